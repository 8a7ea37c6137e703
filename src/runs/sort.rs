//! Sorts runs by start and period, in small pieces, so that it can be cancelled.

use super::Run;
use crate::base::{Buffer, Control, Result};

/// More runs than this are not sorted by insertion.
const FEW: usize = 24;

/// Appends `unsorted` to `sorted`, in order.
#[inline(never)]
pub fn runs(control: &Control, unsorted: &[Run], sorted: &mut Buffer<Run>) -> Result<()> {
    append(control, unsorted, |run| run, sorted)
}

/// Appends `unsorted`, each of which stands for its `run`, to `sorted`, in order.
///
/// They go into buckets by start, about one to a bucket, and a pass of insertion finishes the work.
/// At most O(log n) runs share a start, so that takes O(n log n) time at worst.
pub fn append<T: Copy>(
    control: &Control,
    unsorted: &[T],
    run: impl Fn(&T) -> &Run,
    sorted: &mut Buffer<T>,
) -> Result<()> {
    let (before, count) = (sorted.len(), unsorted.len());
    control.memory.reserve(sorted, count)?;
    let (mut least, mut greatest) = (usize::MAX, 0);
    for some in unsorted.chunks(1024) {
        control.step(some.len())?;
        control.memory.extend(sorted, some)?;
        for start in some.iter().map(|item| run(item).start) {
            (least, greatest) = (least.min(start), greatest.max(start));
        }
    }
    let sorted = &mut sorted[before..];
    if count > FEW {
        let shift = ((greatest - least) / count).max(1).ilog2();
        let bucket = |item: &T| (run(item).start - least) >> shift;
        let mut cursors = control.memory.zeroed::<usize>(((greatest - least) >> shift) + 1)?;
        in_rounds(control, count, |at| cursors[bucket(&unsorted[at])] += 1)?;
        let (mut total, mut fullest) = (0, 0);
        in_rounds(control, cursors.len(), |at| {
            fullest = cursors[at].max(fullest);
            total += core::mem::replace(&mut cursors[at], total);
        })?;
        in_rounds(control, count, |at| {
            let cursor = &mut cursors[bucket(&unsorted[at])];
            sorted[*cursor] = unsorted[at];
            *cursor += 1;
        })?;
        if fullest > FEW {
            let mut start = 0;
            for &end in cursors.iter() {
                control.step(1 + end - start)?;
                if end - start > FEW {
                    sorted[start..end].sort_unstable_by_key(|item| run(item).key());
                }
                start = end;
            }
        }
    }
    in_rounds(control, count, |mut at| {
        let item = sorted[at];
        while at > 0 && run(&sorted[at - 1]).key() > run(&item).key() {
            sorted[at] = sorted[at - 1];
            at -= 1;
        }
        sorted[at] = item;
    })
}

/// A tight loop from 0 to `count` that can be cancelled.
#[inline(always)]
fn in_rounds(control: &Control, count: usize, mut body: impl FnMut(usize)) -> Result<()> {
    const ROUND: usize = 1024;
    (0..count).step_by(ROUND).try_for_each(|from| {
        let round = from..count.min(from + ROUND);
        control.step(round.len() / 4)?;
        round.for_each(&mut body);
        Ok(())
    })
}
