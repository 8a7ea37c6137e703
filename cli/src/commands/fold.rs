//! `nclce fold`: a log with each repeated block once.
//!
//! The blocks of one depth hold at most half the lines of the depth above. So the recursion is at
//! most log n deep, and all depths together search at most 2n lines.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::io::Write;

use anyhow::Result;
use nclce::{Filter, Run};
use regex::bytes::{NoExpand, Regex};

use crate::arguments::FoldArguments;
use crate::input::{self, tokens};
use crate::output::Output;
use crate::progress::Progress;
use crate::search::Search;

/// Stands before a line once for each block that it is in.
const MARGIN: &[u8] = b"| ";

pub fn execute(arguments: &FoldArguments, progress: &Progress, output: &mut Output) -> Result<()> {
    let text = input::read_lines(&arguments.file, progress)?;
    let lines: Vec<_> = tokens::split_lines(&text).collect();
    let ids = identify(&lines, &arguments.ignore, progress)?;
    let search = Search { threads: 1, progress };
    Folder { search, min_copies: arguments.min_copies.max(2), output }.write(&lines, &ids, 0)
}

/// Gives equal ids to the lines that are equal without their ignored parts.
fn identify(lines: &[&[u8]], ignored: &[Regex], progress: &Progress) -> Result<Vec<u32>> {
    let mut vocabulary = tokens::Vocabulary::new();
    let mut ids = Vec::with_capacity(lines.len());
    for &line in lines {
        if ids.len().is_multiple_of(1 << 12) {
            progress.report("comparing lines", ids.len() as u64, Some(lines.len() as u64));
        }
        let mut line = Cow::Borrowed(line);
        for pattern in ignored {
            if let Cow::Owned(shorter) = pattern.replace_all(&line, NoExpand(b"")) {
                line = Cow::Owned(shorter);
            }
        }
        ids.push(vocabulary.id(line)?);
    }
    Ok(ids)
}

struct Folder<'a> {
    search: Search<'a>,
    min_copies: usize,
    output: &'a mut Output,
}

impl Folder<'_> {
    fn write(&mut self, lines: &[&[u8]], ids: &[u32], depth: usize) -> Result<()> {
        let filter = Filter { min_copies: self.min_copies, ..Filter::default() };
        let runs = self.search.ask(b"the log", ids, |text| text.runs(&filter))?;
        let mut next = 0;
        for fold in choose_folds(&runs, self.min_copies) {
            self.write_plain(&lines[next..fold.start], depth)?;
            let noun = if fold.period == 1 { "line" } else { "lines" };
            let out = self.begin_line(depth);
            writeln!(out, "[{} {noun} repeated {} times]", fold.period, fold.copies())?;
            let block = fold.start..fold.start + fold.period;
            self.write(&lines[block.clone()], &ids[block], depth + 1)?;
            next = fold.end();
        }
        self.write_plain(&lines[next..], depth)
    }

    fn write_plain(&mut self, lines: &[&[u8]], depth: usize) -> Result<()> {
        for line in lines {
            let out = self.begin_line(depth);
            out.extend_from_slice(line);
            out.push(b'\n');
            self.output.flush_if_full()?;
        }
        Ok(())
    }

    fn begin_line(&mut self, depth: usize) -> &mut Vec<u8> {
        let out = self.output.buffer();
        out.extend(std::iter::repeat_n(MARGIN, depth).flatten());
        out
    }
}

/// A run, or what is left of one. The greatest is folded first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    hidden_lines: usize,
    start: Reverse<usize>,
    period: Reverse<usize>,
    end: usize,
}

/// Picks folds that do not overlap, each a whole number of copies, from left to right.
fn choose_folds(runs: &[Run], min_copies: usize) -> impl Iterator<Item = Run> + use<> {
    let candidate = |start: usize, end: usize, period: usize| {
        let copies = end.saturating_sub(start) / period;
        (copies >= min_copies).then(|| Candidate {
            hidden_lines: (copies - 1) * period,
            start: Reverse(start),
            period: Reverse(period),
            end,
        })
    };
    let mut candidates: BinaryHeap<_> =
        runs.iter().filter_map(|run| candidate(run.start, run.end(), run.period)).collect();
    let mut folds = BTreeMap::<usize, Run>::new();

    while let Some(best) = candidates.pop() {
        let Candidate { hidden_lines, start: Reverse(start), period: Reverse(period), end } = best;
        let last_before_end = folds.range(..end).next_back().map(|(_, fold)| fold);
        if let Some(fold) = last_before_end.filter(|fold| fold.end() > start) {
            // That fold hid no fewer lines, so it takes a fixed share of a candidate that it splits.
            candidates.extend(candidate(start, fold.start, period));
            candidates.extend(candidate(fold.end(), end, period));
        } else {
            folds.insert(start, Run { start, length: hidden_lines + period, period });
        }
    }
    folds.into_values()
}
