//! Runs with periods from 1024 on, from their Lyndon roots in one order.
//!
//! A *root* is a longest Lyndon word: it reaches from a position to the next smaller suffix. Both
//! of its ends are smaller than all the suffixes between, so those of a long one are *candidates*.
//! From left to right, each candidate pops the greater suffixes from a stack. A popped position and
//! the candidate bound a root if they are two blocks apart: the least suffix between them is the
//! least of a whole block too, so it was a candidate, and was not smaller.
//!
//! Here the candidates are the positions of `a`, and the periods are small enough to draw:
//!
//! ```text
//! position   0 1 2 3 4 5 6 7 8 9 . . . 13
//! text       z d a b a c d a b a c d a a        candidate   pops    stack
//! root           [-------)                          2               2
//!                2   4     7                        4               2 4
//! match        <|------------>                      7       4, 2    7
//!        left 1       right 6
//! ```
//!
//! The suffix at 7 pops the one at 2 after an *extension* of 6 equal symbols, so [2, 7) is a root.
//! They also match for 1 to the left. Together that reaches the period 5, so [1, 13) is a run.
//!
//! These pairs do not cross, so the paper's block-pairs answer their extensions. That takes
//! O(n log n) vector steps at worst, and far fewer than n on ordinary text.
//!
//! Inside a *region* with a short period, every copy of its root begins with a candidate. Their
//! suffixes fall or rise steadily, as the symbol after the region decides, so they go in bulk:
//!
//! ```text
//! rising    a b a b a b a b z      each stays on the stack: they are one progression
//! falling   b c b c b c b c a      each pops the one before: only the last few are compared
//! ```

use core::ops::Range;

use super::FIRST_LONG_PERIOD;
use super::bit_list::BitList;
use super::candidates::{BLOCK, Candidates};
use super::marks::Marks;
use super::stack::{Progression, Stack};
use crate::alphabet::{Direction, Integers, Order, Symbols};
use crate::base::{Control, Index, Result};
use crate::kernel::{Job, Simd};
use crate::lce::{Extensions, PLAIN_SCAN, Reading, Scans};
use crate::runs::Run;
use crate::runs::root::Root;

const _: () = assert!(FIRST_LONG_PERIOD >= 2 * BLOCK);

/// A region is handled in bulk if it has at least this many more periods to go.
const BULK_PERIODS: usize = 4;

/// One sweep over a text, for the runs of some periods that belong to one order.
pub struct Task<'a> {
    pub text: &'a Integers<'a>,
    pub control: &'a Control<'a>,
    pub order: Order,
    pub periods: Range<usize>,
    /// The symbols that the second copy may lack.
    pub shortfall: usize,
}

/// Gives `take` each run, and some stretches with such a period that are too short to be one.
pub fn find<'a, I: Index>(
    task: Task<'a>,
    marks: Marks<'a>,
    take: &'a mut dyn FnMut(Run) -> Result<()>,
) -> Result<()> {
    let Task { text, control, order, periods, shortfall } = task;
    text.kernel.run(Sweep::<I> {
        text,
        control,
        order,
        periods,
        shortfall,
        marks,
        take,
        candidates: Candidates::new(text, order),
        stack: Stack::new(control.memory),
        extensions: Extensions::default(),
    })
}

struct Sweep<'a, I: Index> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    order: Order,
    periods: Range<usize>,
    shortfall: usize,
    marks: Marks<'a>,
    take: &'a mut dyn FnMut(Run) -> Result<()>,
    candidates: Candidates<'a>,
    stack: Stack<'a>,
    extensions: Extensions<I, Scans>,
}

impl<I: Index> Job for Sweep<'_, I> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(mut self, simd: impl Simd) -> Result<()> {
        let (n, mut next, mut offsets) = (self.text.len(), 0, BitList::new());
        while let Some(block) = self.marks.first_marked(next / BLOCK..n.div_ceil(BLOCK)) {
            self.control.advance(next, n)?;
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
        self.finish()
    }
}

impl<I: Index> Sweep<'_, I> {
    /// The end of the text pops all that is left.
    #[inline(never)]
    fn finish(&mut self) -> Result<()> {
        // No run has its first root there, but the only root of a near-square may be.
        let is_needed = self.shortfall > 0 || self.marks.marking.is_some();
        while let Some(top) = self.stack.top.filter(|_| is_needed) {
            self.control.step(1)?;
            self.marks.mark(top.first..=top.last);
            self.report(Root { start: top.last, end: self.text.len(), right: 0 })?;
            self.stack.pop();
        }
        Ok(())
    }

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
        let (n, mut falling) = (self.text.len(), None);
        // The end of the text decided some comparison, which a longer text might decide otherwise.
        let mut is_open = false;
        let mut shared_below = 0;
        while let Some(top) = self.stack.top {
            let (extension, popped) = self.compare(simd, top.last, candidate)?;
            if !popped {
                if let Some((period, extension)) = repeats(top.last, extension) {
                    // Rising: each root stays on the stack, above the one before.
                    let last = candidate + (extension / period - 1) * period;
                    let period_end = candidate + extension;
                    self.stack.push(Progression { first: candidate, last, period, period_end })?;
                    return Ok(last);
                }
                shared_below = extension;
                break;
            }
            self.control.step(1)?;
            falling = falling.or(repeats(top.last, extension));
            self.report(Root { start: top.last, end: candidate, right: extension })?;
            let earliest = self.pop_members(top, candidate, extension)?;
            is_open |= candidate + extension == n;
            if is_open || candidate - earliest >= self.marks.far {
                self.marks.mark(earliest..=top.last);
            }
        }

        let mut last = candidate;
        if let Some((period, extension)) = falling {
            // Falling: each root pops only the one before, while the rest of the region is longer
            // than its match with the position below.
            last += extension.saturating_sub(period.max(shared_below + 1)) / period * period;
        }
        if is_open || self.stack.top.is_none_or(|below| last - below.last >= self.marks.far) {
            self.marks.mark(candidate..=last);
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
        let can_repeat = root.right + self.shortfall > 0;
        if !self.periods.contains(&(root.end - root.start))
            || !can_repeat
            || !root.belongs_to(self.order, n)
        {
            return Ok(());
        }
        let text = Reading::backward(Symbols::Integers(*self.text), self.control);
        let left = self.extensions.lce(&text, (n - root.end, n - root.start))?;
        root.stretch(left).map_or(Ok(()), &mut self.take)
    }

    /// Pops the last member of `top`, which matches the candidate for `extension` symbols, and
    /// those before it that are known to go as well and to be no roots of runs. Returns the earliest.
    #[inline(always)]
    fn pop_members(
        &mut self,
        top: Progression,
        candidate: usize,
        extension: usize,
    ) -> Result<usize> {
        let Progression { first, last, period, period_end } = top;
        let mut popped = last;
        // The other members match the candidate for less than a period to the left and not past the
        // region to the right. That makes no square unless the candidate is next to the region.
        if first < last && candidate >= period_end + period + self.shortfall {
            if extension < period_end - last {
                // The mismatch is inside the region, so it is the same for all.
                popped = first;
            } else if extension == period_end - last {
                // A member goes if the candidate keeps the period for longer than it does. Each one
                // that goes pays for one period of this scan.
                let cap = (period_end - first + 1).min(self.text.len() - candidate) - extension;
                let (text, from) = (self.text, candidate + extension);
                let periodic = extension
                    + text.scan(self.control, Direction::Forward, from - period, from, cap)?;
                popped = last - (periodic - extension).saturating_sub(1) / period * period;
            }
        }
        if popped == first {
            self.stack.pop();
        } else {
            self.stack.top = Some(Progression { last: popped - period, ..top });
        }
        Ok(popped)
    }
}
