//! Folding: the loops that write a text with each repeated block once.
//!
//! Runs overlap, and loops must not. The run that *hides* most, in its whole copies after the
//! first, becomes a loop, and the runs that it cuts compete again with what is left of them. Then
//! the first copy of each loop, its *block*, is folded by the same rule.
//!
//! ```text
//! text      a a b b a b b a b b c
//! runs      ---                      period 1, and loses its second symbol
//!             -----------------      period 3, hides 6
//!               ---   ---   ---      period 1
//! depth 0     [a b b] three times
//! depth 1       [b] twice
//! ```
//!
//! The runs of a block are those of the text, cut to it, so the text is searched only once. A run
//! that fits twice in a block ends inside that loop (Fine and Wilf), so it goes on in one block at
//! most. The blocks of one depth hold at most half the symbols of those above, and have fewer runs
//! than symbols. A loop that cuts a run hides no less than it, and so is a third as long or more:
//! a run meets few of them.
//!
//! Time beyond the runs: O(n log n). Space: O(n).

mod heap;
mod taken;

use core::cmp::Reverse;
use core::ops::Range;

use self::heap::Heap;
use self::taken::Taken;
use crate::base::{Buffer, Control, Output, Result};
use crate::call::Call;
use crate::runs::{self, Filter, Run};

/// Stores the loops by start, an outer one before those inside it, and returns their number.
pub fn loops(call: &Call, filter: &Filter, output: &mut dyn Output<Run>) -> Result<usize> {
    let control = call.control;
    let mut runs = Buffer::default();
    control.stage(0..5, 10, || runs::sorted(call, filter, &mut runs))?;
    let loops = control.stage(5..10, 10, || Folder::new(control, filter).fold(runs))?;
    let room = output.allot(loops.len(), control.memory)?;
    for (place, found) in room.iter_mut().zip(loops.iter()) {
        control.step(1)?;
        *place = *found;
    }
    Ok(loops.len())
}

/// A run, or what is left of one. The greatest is folded first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    hidden: usize,
    start: Reverse<usize>,
    period: Reverse<usize>,
    end: usize,
}

impl Candidate {
    /// `stretch` has this period. It is a candidate if its whole copies pass the filter.
    fn new(stretch: Range<usize>, period: usize, filter: &Filter) -> Option<Self> {
        // Most stretches fail this test, which saves a division.
        if stretch.len() / 2 < period {
            return None;
        }
        let copies = stretch.len() / period;
        (copies >= filter.min_copies && copies * period >= filter.min_length).then(|| Self {
            hidden: (copies - 1) * period,
            start: Reverse(stretch.start),
            period: Reverse(period),
            end: stretch.end,
        })
    }

    fn with_partial_copy(self) -> Run {
        Run { start: self.start.0, length: self.end - self.start.0, period: self.period.0 }
    }

    fn whole_copies(self) -> Run {
        Run { length: self.hidden + self.period.0, ..self.with_partial_copy() }
    }
}

struct Folder<'a> {
    control: &'a Control<'a>,
    filter: &'a Filter,
    taken: Taken,
    candidates: Heap<Candidate>,
    /// Start, period and length: sorts loops in steps, where a library sort could not be cancelled.
    in_order: Heap<(Reverse<usize>, usize, usize)>,
    loops: Buffer<Run>,
}

impl<'a> Folder<'a> {
    fn new(control: &'a Control<'a>, filter: &'a Filter) -> Self {
        let (taken, candidates, in_order, loops) = Default::default();
        Self { control, filter, taken, candidates, in_order, loops }
    }

    /// Runs compete only within a *group* that overlaps connect. Most groups are tiny.
    fn fold(mut self, mut runs: Buffer<Run>) -> Result<Buffer<Run>> {
        let (control, count) = (self.control, runs.len());
        let mut first = 0;
        while first < count {
            let (mut next, mut end) = (first + 1, runs[first].end());
            while next < count && runs[next].start < end {
                control.step(1)?;
                (next, end) = (next + 1, end.max(runs[next].end()));
            }
            control.advance(first, count)?;
            let extent = runs[first].start..end;
            self.fold_group(&mut runs[first..next], extent)?;
            first = next;
        }
        Ok(self.loops)
    }

    fn fold_group(&mut self, mut runs: &mut [Run], extent: Range<usize>) -> Result<()> {
        let (first_loop, mut depths) = (self.loops.len(), 0);
        while let Some(best) = self.best_of(runs)? {
            let first_of_depth = self.loops.len();
            depths += 1;
            if runs.len() == 1 {
                self.control.memory.push(&mut self.loops, best.whole_copies())?;
                break;
            }
            self.taken.reset(extent.clone(), self.control)?;
            self.choose(best, runs)?;
            self.sort_from(first_of_depth)?;
            runs = self.cut_to_blocks(runs, &self.loops[first_of_depth..])?;
        }
        if depths > 1 { self.sort_from(first_loop) } else { Ok(()) }
    }

    fn best_of(&self, runs: &[Run]) -> Result<Option<Candidate>> {
        runs.iter().try_fold(None, |best: Option<Candidate>, run| {
            self.control.step(1)?;
            Ok(best.max(Candidate::new(run.start..run.end(), run.period, self.filter)))
        })
    }

    /// Adds the loops of one depth. Most runs usually lie inside the best, and never enter the heap.
    fn choose(&mut self, best: Candidate, runs: &[Run]) -> Result<()> {
        self.take(best.whole_copies())?;
        for &run in runs {
            self.offer(run)?;
        }
        while let Some(best) = self.candidates.pop() {
            self.control.step(1)?;
            let found = best.whole_copies();
            if self.taken.next_free(found.start..found.end()).0.len() == found.length {
                self.take(found)?;
            } else {
                self.offer(best.with_partial_copy())?;
            }
        }
        Ok(())
    }

    fn take(&mut self, found: Run) -> Result<()> {
        self.taken.take(found.start..found.end());
        self.control.memory.push(&mut self.loops, found)
    }

    /// Lets each free stretch of a run compete.
    fn offer(&mut self, run: Run) -> Result<()> {
        let mut from = run.start;
        while (run.end() - from) / 2 >= run.period {
            self.control.step(1)?;
            let (free, next) = self.taken.next_free(from..run.end());
            if let Some(candidate) = Candidate::new(free, run.period, self.filter) {
                self.candidates.push(candidate, self.control.memory)?;
            }
            from = next;
        }
        Ok(())
    }

    /// Keeps of each run what lies in the block of the loop that it ends in. `loops` are sorted.
    fn cut_to_blocks<'r>(&self, runs: &'r mut [Run], loops: &[Run]) -> Result<&'r mut [Run]> {
        let mut kept = 0;
        for at in 0..runs.len() {
            self.control.step(1)?;
            let run = runs[at];
            let begun = &loops[..loops.partition_point(|found| found.start < run.end())];
            let Some(outer) = begun.last() else { continue };
            let inside = run.start.max(outer.start)..run.end().min(outer.start + outer.period);
            if let Some(candidate) = Candidate::new(inside, run.period, self.filter) {
                runs[kept] = candidate.with_partial_copy();
                kept += 1;
            }
        }
        Ok(&mut runs[..kept])
    }

    fn sort_from(&mut self, first: usize) -> Result<()> {
        let loops = &mut self.loops[first..];
        if loops.len() < 2 {
            return Ok(());
        }
        for &Run { start, length, period } in loops.iter() {
            self.control.step(1)?;
            self.in_order.push((Reverse(start), period, length), self.control.memory)?;
        }
        for (place, (Reverse(start), period, length)) in
            loops.iter_mut().zip(core::iter::from_fn(|| self.in_order.pop()))
        {
            self.control.step(1)?;
            *place = Run { start, length, period };
        }
        Ok(())
    }
}
