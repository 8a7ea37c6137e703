//! From any engine to any caller: a sorted array, a stream in order or in none, or a sum.
//!
//! An engine searches one span at a time, and gives positions within it. It hands over first the
//! runs that it finds in no order, and then those that it finds sorted. Only the former are held,
//! and only if the caller wants order:
//!
//! ```text
//! scattered ──▶ held ──▶ sort ──┐                 ┌──▶ visitor
//!                             merge ──▶ batch ────┼──▶ store ──▶ array
//! in order ─────────────────────┘                 └──▶ sum
//! ```

use core::mem;

use super::sink::BATCH;
use super::store::{Runs, Store};
use super::{Limits, Run, Sink, Visit, sort};
use crate::base::{Buffer, Control, Result, heapsort};
use crate::kernel::Kernel;

/// What a run adds to a sum.
pub type Weight = fn(&Run) -> u128;

/// Takes runs in no order on the thread that found them, with that thread's number and control.
pub type SharedVisit<'a> = dyn Fn(usize, &[Run], &Control) -> Result<()> + Sync + 'a;

/// What the caller wants.
pub enum Goal<'a> {
    Sorted(&'a mut Store),
    /// The visitor runs on the calling thread, in these two.
    Ordered(&'a mut Visit<'a>),
    Unordered(&'a mut Visit<'a>),
    Shared(&'a SharedVisit<'a>),
    /// The sum saturates.
    Sum(Weight, &'a mut u128),
}

pub struct Delivery<'a> {
    control: &'a Control<'a>,
    pub goal: Goal<'a>,
    /// Whether one search is the whole call, so that it may reach the goal by itself.
    pub is_whole: bool,
    /// Where the current span starts.
    offset: usize,
    unsorted: Buffer<Run>,
    held: Buffer<Run>,
    /// How many of the held runs have been passed on.
    released: usize,
    batch: [Run; BATCH],
    count: usize,
}

impl<'a> Delivery<'a> {
    #[inline]
    pub fn new(control: &'a Control<'a>, goal: Goal<'a>) -> Self {
        let (unsorted, held, batch) =
            (Buffer::default(), Buffer::default(), [Run::default(); BATCH]);
        Self {
            control,
            goal,
            is_whole: true,
            offset: 0,
            unsorted,
            held,
            released: 0,
            batch,
            count: 0,
        }
    }

    /// Takes what `search` finds in the span that begins at `start`. Spans come in order.
    pub fn span(
        &mut self,
        start: usize,
        search: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.offset = start;
        search(self)?;
        self.sort()?;
        self.release_before((usize::MAX, 0))?;
        self.held.clear();
        self.released = 0;
        Ok(())
    }

    /// Takes wanted runs in any order. All of these come before any [`Self::in_order`].
    pub fn scattered(&mut self, runs: &[Run]) -> Result<()> {
        match self.goal {
            Goal::Sorted(_) | Goal::Ordered(_) => {
                self.control.memory.extend(&mut self.unsorted, runs)
            }
            Goal::Unordered(_) | Goal::Shared(_) | Goal::Sum(..) => {
                self.pass_all(runs.iter().copied())
            }
        }
    }

    /// Gives an engine that finds runs of `n` symbols in any order a sink that filters them.
    pub fn with_sink(
        &mut self,
        limits: &Limits,
        n: usize,
        search: impl FnOnce(&mut Sink) -> Result<()>,
    ) -> Result<()> {
        let mut scatter = |runs: &[Run]| self.scattered(runs);
        let mut sink = Sink::new(*limits, n, &mut scatter);
        search(&mut sink)?;
        sink.flush()
    }

    /// Takes wanted runs that are sorted, and come after those of earlier calls.
    pub fn in_order(&mut self, runs: &[Run]) -> Result<()> {
        self.sort()?;
        let mut rest = runs;
        while let Some(&held) = self.held.get(self.released) {
            let earlier;
            (earlier, rest) =
                rest.split_at(rest.iter().take_while(|run| run.key() <= held.key()).count());
            self.pass_all(earlier.iter().copied())?;
            let Some(next) = rest.first() else { break };
            self.release_before(next.key())?;
        }
        self.pass_all(rest.iter().copied())
    }

    /// Takes runs from an engine that gives all of them in order.
    pub fn pass_packed(&mut self, kernel: Kernel, mut runs: Runs) -> Result<()> {
        loop {
            let room = &mut self.batch[self.count..];
            let count = runs.unpack_into(kernel, room);
            if self.offset > 0 {
                room[..count].iter_mut().for_each(|run| run.start += self.offset);
            }
            self.count += count;
            if runs.len() == 0 {
                return Ok(());
            }
            self.flush()?;
        }
    }

    #[inline]
    fn pass_all(&mut self, mut runs: impl Iterator<Item = Run>) -> Result<()> {
        loop {
            let (offset, mut count) = (self.offset, self.count);
            for (place, run) in self.batch[count..].iter_mut().zip(&mut runs) {
                *place = Run { start: offset + run.start, ..run };
                count += 1;
            }
            self.count = count;
            if count < BATCH {
                return Ok(());
            }
            self.flush()?;
        }
    }

    /// Passes on what is left, after the last span.
    pub fn flush(&mut self) -> Result<()> {
        let runs = &self.batch[..mem::take(&mut self.count)];
        self.control.step(runs.len() / 4)?;
        match &mut self.goal {
            _ if runs.is_empty() => Ok(()),
            Goal::Sorted(store) => store.extend(self.control.memory, runs),
            Goal::Ordered(visit) | Goal::Unordered(visit) => visit(runs),
            Goal::Shared(visit) => visit(0, runs, self.control),
            Goal::Sum(weight, sum) => {
                **sum = runs.iter().map(*weight).fold(**sum, u128::saturating_add);
                Ok(())
            }
        }
    }

    fn sort(&mut self) -> Result<()> {
        if self.unsorted.is_empty() {
            return Ok(());
        }
        // The fast sort needs a copy and its buckets.
        if self.control.memory.available() / 2 < size_of_val(&self.unsorted[..]) {
            self.held = mem::take(&mut self.unsorted);
            return heapsort(self.control, &mut self.held, Run::key);
        }
        sort::runs(self.control, &self.unsorted, &mut self.held)?;
        self.unsorted.clear();
        Ok(())
    }

    fn release_before(&mut self, key: (usize, usize)) -> Result<()> {
        while let Some(&run) = self.held.get(self.released).filter(|run| run.key() < key) {
            self.released += 1;
            self.pass_all([run].into_iter())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::base::unlimited;

    #[test]
    fn scattered_runs_are_merged_into_the_sorted_ones_of_their_span() {
        let run = |start, period| Run { start, length: 2 * period, period };
        let mut found = Vec::new();
        let mut collect = |runs: &[Run]| {
            found.extend(runs.iter().map(Run::key));
            Ok(())
        };
        unlimited(|control| {
            let mut delivery = Delivery::new(control, Goal::Ordered(&mut collect));
            let first = |delivery: &mut Delivery| {
                delivery.scattered(&[run(9, 20), run(0, 30), run(2, 40), run(5, 20)])?;
                delivery.in_order(&[run(1, 1), run(2, 3)])?;
                delivery.in_order(&[run(3, 1), run(7, 2)])
            };
            delivery.span(0, first).unwrap();
            delivery.span(100, |delivery| delivery.scattered(&[run(4, 1), run(0, 2)])).unwrap();
            delivery.flush().unwrap();
        });
        let starts: Vec<_> = found.iter().map(|key| key.0).collect();
        assert_eq!(starts, [0, 1, 2, 2, 3, 5, 7, 9, 100, 104]);
        assert!(found.is_sorted());
    }
}
