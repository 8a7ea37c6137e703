//! `nclce stats`: a summary of each record.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;

use anyhow::{Context, Result};
use nclce::{Filter, Order, Run, Squares, Text};

use crate::alphabet::Alphabet;
use crate::arguments::{StatsArguments, SummaryFormat};
use crate::escape::{escaped, push_json};
use crate::input;
use crate::output::Output;
use crate::progress::Progress;
use crate::record::{Record, Symbols};
use crate::search::Search;

pub fn execute(arguments: &StatsArguments, progress: &Progress, output: &mut Output) -> Result<()> {
    let inputs = &arguments.inputs;
    let search = Search { threads: arguments.threads, progress };
    let mut is_first = true;
    for path in &inputs.files {
        input::for_each_record(path, inputs.input, inputs.alphabet, progress, |record| {
            let summary = Summary::of(record, &search)?;
            let out = output.buffer();
            match arguments.output {
                SummaryFormat::Jsonl => summary.write_json(record, out)?,
                SummaryFormat::Text => {
                    if !std::mem::take(&mut is_first) {
                        out.push(b'\n');
                    }
                    summary.write_text(record, out)?;
                }
            }
            output.flush_if_full()
        })?;
    }
    Ok(())
}

#[derive(Default)]
struct Summary {
    runs_by_period: BTreeMap<usize, usize>,
    /// The first of the longest.
    longest_run: Option<Run>,
    squares: u128,
    primitive_squares: u128,
    distinct_squares: u128,
    lyndon_factors: usize,
}

impl Summary {
    fn of(record: &Record, search: &Search) -> Result<Self> {
        let name = record.name;
        let mut summary = match record.symbols {
            Symbols::Letters(letters, alphabet)
                if letters.iter().any(|&letter| alphabet.is_barrier(letter)) =>
            {
                search.ask(name, &with_unique_barriers(letters, alphabet)?, Self::of_repetitions)?
            }
            Symbols::Bytes(bytes) | Symbols::Letters(bytes, _) => {
                search.ask(name, bytes, Self::of_repetitions)?
            }
            Symbols::Tokens(tokens) => search.ask(name, &tokens.ranks, Self::of_repetitions)?,
        };
        let count_factors = |text: &mut Text| Ok(text.lyndon_factors(Order::Ascending)?.len());
        summary.lyndon_factors = match record.symbols {
            Symbols::Bytes(bytes) | Symbols::Letters(bytes, _) => {
                search.ask(name, bytes, count_factors)?
            }
            Symbols::Tokens(tokens) => search.ask(name, &tokens.ranks, count_factors)?,
        };
        Ok(summary)
    }

    fn of_repetitions(text: &mut Text) -> Result<Self, nclce::Error> {
        let mut summary = Self {
            squares: text.count_squares(Squares::All)?,
            primitive_squares: text.count_squares(Squares::Primitive)?,
            distinct_squares: text.count_squares(Squares::Distinct)?,
            ..Self::default()
        };
        text.runs_each(&Filter::default(), |runs| {
            for run in runs {
                *summary.runs_by_period.entry(run.period).or_default() += 1;
            }
            let contenders = runs.iter().copied().chain(summary.longest_run);
            summary.longest_run = contenders.max_by_key(|run| (run.length, Reverse(run.start)));
            ControlFlow::Continue(())
        })?;
        Ok(summary)
    }

    fn runs(&self) -> usize {
        self.runs_by_period.values().sum()
    }

    fn write_text(&self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        writeln!(out, "name               {}", escaped(record.name))?;
        writeln!(out, "length             {}", record.symbols.len())?;
        writeln!(out, "runs               {}", self.runs())?;
        for (period, count) in &self.runs_by_period {
            writeln!(out, "  period {period:<9} {count}")?;
        }
        if let Some(run) = &self.longest_run {
            let motif = escaped(&motif(record, run));
            writeln!(
                out,
                "longest run        {}..{}, period {}: {motif}",
                run.start,
                run.end(),
                run.period
            )?;
        }
        writeln!(out, "squares            {}", self.squares)?;
        writeln!(out, "  primitive        {}", self.primitive_squares)?;
        writeln!(out, "  distinct         {}", self.distinct_squares)?;
        writeln!(out, "Lyndon factors     {}", self.lyndon_factors)
    }

    fn write_json(&self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        write!(out, r#"{{"name":"#)?;
        push_json(record.name, out);
        write!(
            out,
            r#","length":{},"runs":{},"runs_by_period":"#,
            record.symbols.len(),
            self.runs()
        )?;
        serde_json::to_writer(&mut *out, &self.runs_by_period)?;
        write!(out, r#","longest_run":"#)?;
        if let Some(run) = &self.longest_run {
            write!(out, r#"{{"start":{},"end":{},"#, run.start, run.end())?;
            write!(out, r#""period":{},"copies":{},"motif":"#, run.period, run.copies())?;
            push_json(&motif(record, run), out);
            write!(out, "}}")?;
        } else {
            write!(out, "null")?;
        }
        write!(out, r#","squares":{}"#, self.squares)?;
        write!(out, r#","primitive_squares":{}"#, self.primitive_squares)?;
        write!(out, r#","distinct_squares":{}"#, self.distinct_squares)?;
        writeln!(out, r#","lyndon_factors":{}}}"#, self.lyndon_factors)
    }
}

fn motif(record: &Record, run: &Run) -> Vec<u8> {
    let mut motif = Vec::new();
    record.symbols.spell_motif(run, &mut motif);
    motif
}

/// Makes each barrier a symbol of its own. Counting stretch by stretch would not do: a square
/// that occurs in two of them is one distinct square.
fn with_unique_barriers(letters: &[u8], alphabet: Alphabet) -> Result<Vec<u32>> {
    let mut unused = 256..=u32::MAX;
    let symbol = |&letter: &u8| {
        if alphabet.is_barrier(letter) { unused.next() } else { Some(letter.into()) }
    };
    letters.iter().map(symbol).collect::<Option<_>>().context("a record has too many barriers")
}
