//! Sorts runs by start and period, in small pieces, so that it can be cancelled.

use super::Run;
use crate::base::{Control, Result};

/// Copies `unsorted`, which are runs of a text of `n` symbols, into `sorted`, of the same length.
///
/// Runs go into buckets by start, four to a bucket on average. In w positions only O(w + log p) runs
/// of period up to p can start, and only O(n / p) runs have a longer one, so the time is O(n).
pub fn sort_into(control: &Control, unsorted: &[Run], n: usize, sorted: &mut [Run]) -> Result<()> {
    let count = unsorted.len();
    if count <= 64 {
        sorted.copy_from_slice(unsorted);
        sorted.sort_unstable_by_key(Run::key);
        return Ok(());
    }
    let shift = (n / (count / 4)).max(1).ilog2();
    let mut cursors = control.memory.zeroed::<usize>((n >> shift) + 1)?;
    for run in unsorted {
        control.step(1)?;
        cursors[run.start >> shift] += 1;
    }
    let mut total = 0;
    for cursor in cursors.iter_mut() {
        control.step(1)?;
        total += core::mem::replace(cursor, total);
    }
    for (done, run) in unsorted.iter().enumerate() {
        control.advance(done, 2 * count)?;
        let cursor = &mut cursors[run.start >> shift];
        sorted[*cursor] = *run;
        *cursor += 1;
    }
    let mut start = 0;
    for &end in cursors.iter() {
        control.step(end - start)?;
        control.advance(count + start, 2 * count)?;
        sorted[start..end].sort_unstable_by_key(Run::key);
        start = end;
    }
    Ok(())
}
