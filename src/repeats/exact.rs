//! Makes sure that rows cover at least half of every exact run that passes the limits.
//!
//! The search finds nearly all such runs, but only nearly, and a better row may push one out. Most
//! texts have a few of these *bare* runs. Adding one can push out a shorter row, and so bare others:
//!
//! ```text
//!   bare run    ====================
//!   row                       ----------
//!   other run                      ======
//! ```
//!
//! So around a bare run, rows and runs are chosen again by length alone. Then a run loses only to
//! something longer, which covers more than half of it. A row that no longer run conflicts with is
//! *safe*, and the runs that safe rows cover, nearly all, need not be stored.

use core::ops::Range;

use super::rows::Row;
use super::scoring::{Counts, Rules};
use super::select::select;
use crate::base::{Buffer, Result};
use crate::call::Call;
use crate::runs::{self, Filter, Run, Spans};

/// Adds to rows that are sorted and do not conflict, and leaves them so.
pub fn complete(call: &Call, rules: &Rules, spans: Spans, rows: &mut Buffer<Row>) -> Result<()> {
    let control = call.control;
    let each_run = |pass: usize, visit: &mut dyn FnMut(Row, Range<usize>) -> Result<()>| {
        let Rules { min_period, max_period, min_matches, .. } = *rules;
        let filter = Filter { min_period, max_period, min_length: min_matches, min_copies: 0 };
        let mut first = 0;
        let mut visit = |runs: &[Run]| {
            runs.iter().try_for_each(|run| {
                first += rows[first..].iter().take_while(|row| row.end <= run.start).count();
                let near = rows[first..].iter().take_while(|row| row.start < run.end()).count();
                control.step(1 + near)?;
                visit(as_row(rules, run), first..first + near)
            })
        };
        control.stage(pass..pass + 1, 2, || runs::each_in(call, &filter, spans, true, &mut visit))
    };

    let (mut in_danger, mut any_bare) = (control.memory.zeroed::<u8>(rows.len())?, false);
    each_run(0, &mut |run, near| {
        any_bare |= is_bare(&run, rows[near.clone()].iter());
        for k in near {
            in_danger[k] |= u8::from(run.length() >= rows[k].length() && run.conflicts(&rows[k]));
        }
        Ok(())
    })?;
    if !any_bare {
        return Ok(());
    }

    // Runs that overlap, or share a row, form a cluster, which is kept only if one of them is bare.
    let (mut runs, mut kept, mut end, mut has_bare) = (Buffer::default(), 0, 0, false);
    each_run(1, &mut |run, near| {
        if !is_bare(&run, near.clone().filter(|&k| in_danger[k] == 0).map(|k| &rows[k])) {
            return Ok(());
        }
        if run.start >= end {
            runs.truncate(kept);
            has_bare = false;
        }
        end = rows[near.clone()].last().map_or(end, |row| row.end.max(end)).max(run.end);
        has_bare |= is_bare(&run, rows[near].iter());
        control.memory.push(&mut runs, run)?;
        kept = if has_bare { runs.len() } else { kept };
        Ok(())
    })?;
    control.memory.extend(rows, &runs[..kept])?;
    drop(runs);
    select(control, rows, &|row| row.length() as f64)
}

fn as_row(rules: &Rules, run: &Run) -> Row {
    let counts = Counts { matches: run.length, ..Counts::default() };
    let score = rules.score(counts);
    Row { start: run.start, end: run.end(), period: run.period, score, counts, unit: None }
}

/// Whether rows, in order, cover less than half of a run.
fn is_bare<'a>(run: &Row, rows: impl Iterator<Item = &'a Row>) -> bool {
    let (covered, _) = rows.fold((0, run.start), |(covered, from), row| {
        (covered + row.overlap(&(from..run.end)), row.end.max(from))
    });
    covered < run.length() - covered
}
