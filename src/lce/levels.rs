//! Whole queries from limited ones: the paper's main structure.
//!
//! Level i cuts the text into blocks of 2^i symbols. It answers a query by a limited one with cap
//! 3 * 2^i, or else from what is known about its pair of blocks. A block-pair asks the next level
//! at most four times, and non-crossing queries meet at most three pairs per block, so level i is
//! asked at most 24n / 2^i times. The recursion is at most log n deep.
//!
//! A state is written only after the queries that it rests on have succeeded, so an error leaves
//! the structure valid.

use super::block_pairs::{BlockPairs, State};
use crate::base::{Buffer, Control, Index, Result};

#[derive(Default)]
pub struct Levels<I> {
    pairs: Buffer<BlockPairs<I>>,
    /// Set for good once queries are known to cross. Limited queries then do all the work.
    crossed: bool,
    #[cfg(test)]
    pub asked: std::collections::BTreeMap<usize, usize>,
}

impl<I: Index> Levels<I> {
    /// lce(a, b) for a < b <= n, entering at level `first` with `known` symbols matched.
    /// `limited(i, j, cap)` is asked only with i < j and j + cap <= n.
    #[inline]
    pub fn lce(
        &mut self,
        limited: &mut impl FnMut(usize, usize, usize) -> Result<usize>,
        control: &Control,
        n: usize,
        first: usize,
        (a, b): (usize, usize),
        known: usize,
    ) -> Result<usize> {
        Query { levels: self, limited, control, n }.level(first, a, b, known)
    }

    pub fn crossed(&self) -> bool {
        self.crossed
    }

    #[cfg(test)]
    pub fn states(&self, level: usize) -> impl Iterator<Item = State<I>> {
        self.pairs[level].records.iter().map(|record| record.state)
    }
}

struct Query<'a, I, L> {
    levels: &'a mut Levels<I>,
    limited: &'a mut L,
    control: &'a Control<'a>,
    n: usize,
}

impl<I: Index, L: FnMut(usize, usize, usize) -> Result<usize>> Query<'_, I, L> {
    /// lce(a, b), of which `known` symbols have matched already.
    #[inline]
    fn level(&mut self, level: usize, a: usize, b: usize, known: usize) -> Result<usize> {
        #[cfg(test)]
        {
            *self.levels.asked.entry(level).or_default() += 1;
        }
        let left = self.n - b;
        let cap = if self.levels.crossed || left >> level < 3 { left } else { 3 << level };
        let mut length = known;
        if known < cap {
            length += (self.limited)(a + known, b + known, cap - known)?;
        }
        if length < 3usize.saturating_mul(1 << level) || self.levels.crossed {
            return Ok(length);
        }
        // Only a comparator that is no order can take the answer out of these bounds.
        Ok(self.long(level, a, b, length)?.clamp(length, left))
    }

    /// lce(a, b), which is at least `known`, and that at least 3 * 2^level.
    #[inline(never)]
    fn long(&mut self, level: usize, a: usize, b: usize, known: usize) -> Result<usize> {
        let memory = self.control.memory;
        self.control.step(1)?;
        while self.levels.pairs.len() <= level {
            memory.push(&mut self.levels.pairs, BlockPairs::default())?;
        }
        let blocks = self.n >> level;
        let Some(record) = self.levels.pairs[level].find(memory, blocks, a >> level, b >> level)?
        else {
            (self.levels.pairs, self.levels.crossed) = (Buffer::default(), true);
            return self.level(level, a, b, known);
        };

        let (end_a, end_b, beyond) = match self.levels.pairs[level].records[record].state {
            State::Initial => {
                let length = self.level(level + 1, a, b, known)?;
                self.set(
                    level,
                    record,
                    State::Visited { a: I::new(a), b: I::new(b), length: I::new(length) },
                );
                return Ok(length);
            }
            State::Visited { a: first_a, b: first_b, length } => {
                let period = (b - a).abs_diff(first_b.get() - first_a.get());
                if period == 0 {
                    // Both queries end at the same mismatch. The paper prints the opposite sign.
                    return Ok(first_a.get() + length.get() - a);
                }
                // Two long matches at different shifts make their difference a period of both sides.
                let end_a = self.end_of_period(level, a, period)?;
                let end_b = self.end_of_period(level, b, period)?;
                self.set(level, record, State::Full { end_a: I::new(end_a), end_b: I::new(end_b) });
                (end_a, end_b, None)
            }
            State::Full { end_a, end_b } => (end_a.get(), end_b.get(), None),
            State::FullPlus { end_a, end_b, beyond } => {
                (end_a.get(), end_b.get(), Some(beyond.get()))
            }
        };

        let (periodic_a, periodic_b) = (end_a - a, end_b - b);
        if periodic_a != periodic_b {
            return Ok(periodic_a.min(periodic_b));
        }
        if let Some(beyond) = beyond {
            return Ok(periodic_a + beyond);
        }
        let length = self.level(level + 1, a, b, known)?;
        let beyond = I::new(length.saturating_sub(periodic_a));
        self.set(
            level,
            record,
            State::FullPlus { end_a: I::new(end_a), end_b: I::new(end_b), beyond },
        );
        Ok(length)
    }

    /// Where `period` stops holding, from the last position of the block of `position` on.
    fn end_of_period(&mut self, level: usize, position: usize, period: usize) -> Result<usize> {
        let last = position | ((1 << level) - 1);
        Ok(last + period + self.level(level + 1, last, last + period, 0)?)
    }

    fn set(&mut self, level: usize, record: usize, state: State<I>) {
        // A crossing found on a higher level has cleared the records.
        if !self.levels.crossed {
            self.levels.pairs[level].records[record].state = state;
        }
    }
}
