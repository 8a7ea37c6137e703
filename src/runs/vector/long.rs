//! Runs with periods from 1024 on, from their Lyndon roots in one order.
//!
//! From left to right, each candidate pops the greater suffixes from a stack. A popped position and
//! the candidate bound a longest Lyndon word if they are two blocks apart: the least suffix between
//! them is the least of a whole block too, so it was a candidate, and was not smaller. These pairs
//! do not cross, so the paper's block-pairs answer their extensions. That takes O(n log n) vector
//! steps at worst, and far fewer than n on ordinary text.
//!
//! Inside a region with a short period, every root is a candidate. Their suffixes fall or rise
//! steadily, as the symbol after the region decides, so they are handled in bulk.

use super::FIRST_LONG_PERIOD;
use super::bit_list::BitList;
use super::candidates::{BLOCK, Candidates};
use super::stack::{Progression, Stack};
use crate::alphabet::{Direction, Integers, Order, Symbols};
use crate::base::{Control, Index, Result};
use crate::kernel::{Job, Simd};
use crate::lce::{Extensions, PLAIN_SCAN, Reading, Scans};
use crate::runs::Sink;
use crate::runs::root::Root;

const _: () = assert!(FIRST_LONG_PERIOD >= 2 * BLOCK);

/// A region is handled in bulk if it has at least this many more periods to go.
const BULK_PERIODS: usize = 4;

pub fn find<I: Index>(
    text: &Integers,
    control: &Control,
    order: Order,
    sink: &mut Sink,
) -> Result<()> {
    text.kernel.run(Sweep::<I> {
        text,
        control,
        order,
        sink,
        candidates: Candidates::new(text, order),
        stack: Stack::new(control.memory),
        extensions: Extensions::default(),
    })
}

struct Sweep<'a, 'b, I: Index> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    order: Order,
    sink: &'a mut Sink<'b>,
    candidates: Candidates<'a>,
    stack: Stack<'a>,
    extensions: Extensions<I, Scans>,
}

impl<I: Index> Job for Sweep<'_, '_, I> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(mut self, simd: impl Simd) -> Result<()> {
        let (n, mut next, mut offsets) = (self.text.len(), 0, BitList::new());
        while next < n {
            self.control.advance(next, n)?;
            let block = next / BLOCK;
            self.candidates.list(simd, block, &mut offsets);
            self.control.step(BLOCK / 64 + offsets.numbers().len())?;
            for &offset in offsets.numbers() {
                let candidate = block * BLOCK + usize::from(offset);
                if candidate >= next {
                    next = self.add(simd, candidate)? + 1;
                }
            }
            next = next.max((block + 1) * BLOCK);
        }
        if self.sink.limits().shortfall() > 0 {
            // The only root of a near-square may end the text.
            self.add(simd, n)?;
        }
        Ok(())
    }
}

impl<I: Index> Sweep<'_, '_, I> {
    /// Pops what is greater than the candidate and pushes it. Returns the last position dealt with.
    #[inline(always)]
    fn add(&mut self, simd: impl Simd, candidate: usize) -> Result<usize> {
        // A shift at which the candidate is the next root of a region, and its extension there.
        let repeats = |root: usize, extension: usize| {
            let period = candidate - root;
            // In one block, no position between the two can have been passed over unfairly.
            (root / BLOCK == candidate / BLOCK && extension >= BULK_PERIODS * period)
                .then_some((period, extension))
        };
        let mut falling = None;
        let mut shared_below = 0;
        while let Some(top) = self.stack.top {
            let (extension, popped) = self.compare(simd, top.last, candidate)?;
            if !popped {
                if let Some((period, extension)) = repeats(top.last, extension) {
                    // Rising: each root stays on the stack, above the one before.
                    let last = candidate + (extension / period - 1) * period;
                    let period_end = candidate + extension;
                    self.stack.push(Progression {
                        first: candidate,
                        last,
                        step: period,
                        period_end,
                    })?;
                    return Ok(last);
                }
                shared_below = extension;
                break;
            }
            self.control.step(1)?;
            falling = falling.or(repeats(top.last, extension));
            self.report(Root { start: top.last, end: candidate, right: extension })?;
            self.pop_members(top, candidate, extension)?;
        }

        let mut last = candidate;
        if let Some((period, extension)) = falling {
            // Falling: each root pops only the one before, while the rest of the region is longer
            // than its match with the position below.
            last += extension.saturating_sub(period.max(shared_below + 1)) / period * period;
        }
        self.stack.push(Progression::single(last))?;
        Ok(last)
    }

    /// lce(i, j) for i < j, and whether the suffix at j is the smaller.
    #[inline(always)]
    fn compare(&mut self, simd: impl Simd, i: usize, j: usize) -> Result<(usize, bool)> {
        if let Some(answer) = self.candidates.compare(simd, i, j) {
            return Ok(answer);
        }
        let mut extension = self.text.match_forward_in(simd, i, j, PLAIN_SCAN);
        self.control.step(1 + extension / 64)?;
        if extension == PLAIN_SCAN {
            let text = Reading::forward(Symbols::Integers(*self.text), self.control);
            extension = self.extensions.resume(&text, (i, j), extension, text.len() - j)?;
        }
        let (i, j) = (i + extension, j + extension);
        Ok((extension, j == self.text.len() || self.candidates.key(j) < self.candidates.key(i)))
    }

    #[inline(always)]
    fn report(&mut self, root: Root) -> Result<()> {
        let n = self.text.len();
        let can_repeat = root.right + self.sink.limits().shortfall() > 0;
        if root.end - root.start < FIRST_LONG_PERIOD
            || !can_repeat
            || !root.belongs_to(self.order, n)
        {
            return Ok(());
        }
        let text = Reading::backward(Symbols::Integers(*self.text), self.control);
        let left = self.extensions.lce(&text, (n - root.end, n - root.start))?;
        root.stretch(left).map_or(Ok(()), |run| self.sink.push(run))
    }

    /// Pops the last member of `top`, which matches the candidate for `extension` symbols, and
    /// those before it that are known to go as well and to be no roots of runs.
    #[inline(always)]
    fn pop_members(&mut self, top: Progression, candidate: usize, extension: usize) -> Result<()> {
        let Progression { first, last, step, period_end } = top;
        let mut popped = last;
        // The other members match the candidate for less than a step to the left and not past the
        // region to the right. That makes no square unless the candidate is next to the region.
        if first < last && candidate >= period_end + step + self.sink.limits().shortfall() {
            if extension < period_end - last {
                // The mismatch is inside the region, so it is the same for all.
                popped = first;
            } else if extension == period_end - last {
                // A member goes if the candidate keeps the period for longer than it does. Each one
                // that goes pays for a step of this scan.
                let cap = (period_end - first + 1).min(self.text.len() - candidate) - extension;
                let (text, from) = (self.text, candidate + extension);
                let periodic = extension
                    + text.scan(self.control, Direction::Forward, from - step, from, cap)?;
                popped = last - (periodic - extension).saturating_sub(1) / step * step;
            }
        }
        if popped == first {
            self.stack.pop();
        } else {
            self.stack.top = Some(Progression { last: popped - step, ..top });
        }
        Ok(())
    }
}
