//! Hands records to the library.

use std::ops::Range;

use anyhow::{Context, Result};
use nclce::{Filter, Integer, Run, Text};

use crate::alphabet::Alphabet;
use crate::escape::{escaped, quoted};
use crate::progress::Progress;
use crate::record::{Record, Symbols};

/// Shorter texts are done before a bar of their own could be read.
const LONG_TEXT: usize = 1 << 20;
/// Stretches between barriers are searched together until they span this many letters.
const BATCH: usize = 1 << 16;

pub struct Search<'a> {
    pub threads: usize,
    pub progress: &'a Progress,
}

impl Search<'_> {
    /// Gives `visit` the record's runs in batches, sorted by (start, period).
    pub fn runs(
        &self,
        record: &Record,
        filter: &Filter,
        mut visit: impl FnMut(&[Run]) -> Result<()>,
    ) -> Result<()> {
        let name = record.name;
        match record.symbols {
            Symbols::Bytes(bytes) => visit(&self.ask(name, bytes, |text| text.runs(filter))?),
            Symbols::Tokens(tokens) => {
                visit(&self.ask(name, &tokens.ranks, |text| text.runs(filter))?)
            }
            Symbols::Letters(letters, alphabet) => {
                for_each_batch(letters, alphabet, |span, stretches| {
                    let mut runs =
                        self.ask(name, &letters[span.clone()], |text| text.runs(filter))?;
                    if span.len() < letters.len() || stretches.len() > 1 {
                        keep_within(stretches, span.start, &mut runs);
                    }
                    visit(&runs)
                })
            }
        }
    }

    /// Puts a question to the library about `symbols`, which belong to the record `name`.
    pub fn ask<T: Integer, Answer>(
        &self,
        name: &[u8],
        symbols: &[T],
        question: impl FnOnce(&mut Text) -> Result<Answer, nclce::Error>,
    ) -> Result<Answer> {
        let report = |done: usize, total: usize| {
            let task = format!("searching {}", escaped(name));
            self.progress.report(&task, done as u64, Some(total as u64));
        };
        let mut text = Text::new(symbols);
        text.set_threads(self.threads);
        if self.progress.is_enabled() && symbols.len() >= LONG_TEXT {
            text.set_progress(Some(&report));
        }
        question(&mut text).with_context(|| format!("cannot search {}", quoted(name)))
    }
}

/// Groups the stretches between barriers, so that neither a long gap is searched nor each of many
/// short stretches pays for a call of its own. `visit` gets a group's span and its members.
fn for_each_batch(
    letters: &[u8],
    alphabet: Alphabet,
    mut visit: impl FnMut(Range<usize>, &[Range<usize>]) -> Result<()>,
) -> Result<()> {
    let mut stretches = alphabet.stretches(letters).filter(|stretch| stretch.len() >= 2).peekable();
    let mut batch = Vec::new();
    while let Some(first) = stretches.next() {
        let mut span = first.clone();
        batch.clear();
        batch.push(first);
        while let Some(next) = stretches.next_if(|next| next.end - span.start <= BATCH) {
            span.end = next.end;
            batch.push(next);
        }
        visit(span, &batch)?;
    }
    Ok(())
}

/// Moves the runs by `offset` and drops those that hold a barrier. None needs trimming: a run
/// that reaches a barrier has one in every copy, so less than a period of it lies between two.
fn keep_within(mut stretches: &[Range<usize>], offset: usize, runs: &mut Vec<Run>) {
    runs.retain_mut(|run| {
        run.start += offset;
        while stretches[0].end <= run.start {
            stretches = &stretches[1..];
        }
        stretches[0].start <= run.start && run.end() <= stretches[0].end
    });
}
