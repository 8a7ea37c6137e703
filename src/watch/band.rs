//! The periods of one band that may complete a square before its next checkpoint.
//!
//! A band is at most one stride wide, and each candidate marks an earlier occurrence of the last
//! stride of symbols. Occurrences that close overlap, so by the lemma of Fine and Wilf they are
//! evenly spaced inside one periodic stretch. If the first and the last of them both go on
//! matching, the stretch has kept its period and all between match too. So any number of
//! candidates is followed by testing the two ends of an arithmetic progression.
//!
//! Time: O(stride) from one checkpoint to the next. Space: O(stride).

use core::ops::Range;

use crate::base::{Buffer, Memory, Result};

pub(super) struct Band {
    stride: usize,
    periods: Range<usize>,
    /// The squares that the candidates would complete, the soonest last.
    expected: Buffer<Square>,
    /// The periods whose streaks have lasted from the checkpoint to `checked`.
    matching: Progression,
    checked: usize,
}

#[derive(Clone, Copy)]
struct Square {
    end: usize,
    period: usize,
}

/// `first`, `first + step` and so on up to `last`. Empty if `first` is above `last`.
#[derive(Clone, Copy)]
struct Progression {
    first: usize,
    last: usize,
    step: usize,
}

impl Progression {
    const EMPTY: Self = Self { first: 1, last: 0, step: 1 };

    fn is_empty(self) -> bool {
        self.first > self.last
    }

    fn prepend(&mut self, value: usize) {
        if self.is_empty() {
            self.last = value;
        } else {
            self.step = self.first - value;
        }
        self.first = value;
    }

    /// Drops values from both ends until they pass the test.
    fn trim(&mut self, keep: impl Fn(usize) -> bool) {
        while !self.is_empty() && !keep(self.first) {
            self.first += self.step;
        }
        while self.first < self.last && !keep(self.last) {
            self.last -= self.step;
        }
    }
}

impl Band {
    pub(super) fn new(memory: &Memory, stride: usize, periods: Range<usize>) -> Result<Self> {
        let expected = memory.reserved(periods.len())?;
        Ok(Self { stride, periods, expected, matching: Progression::EMPTY, checked: 0 })
    }

    /// Takes on the state of the same band of another watcher.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.expected.clear();
        other.expected.iter().for_each(|&square| self.expected.push_reserved(square));
        (self.matching, self.checked) = (other.matching, other.checked);
    }

    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    pub(super) fn clear(&mut self) {
        self.expected.clear();
    }

    /// Where the next expected square would end, or `usize::MAX`.
    #[inline]
    pub(super) fn next_due(&self) -> usize {
        self.expected.last().map_or(usize::MAX, |square| square.end)
    }

    /// Picks the candidates at the checkpoint `end`, given the streak of each period there.
    pub(super) fn expect(&mut self, streaks: &[usize], end: usize) {
        debug_assert!(self.expected.is_empty(), "every square is due by the next checkpoint");
        self.matching = Progression::EMPTY;
        self.checked = end;
        for period in self.periods.clone().rev() {
            let streak = streaks[period];
            if streak > self.stride {
                self.matching.prepend(period);
                if streak < period && period - streak <= self.stride {
                    self.insert(Square { end: end + (period - streak), period });
                }
            }
        }
    }

    /// A streak stops where either copy leaves its periodic stretch, so shorter periods are due
    /// sooner. Only the one period at which both copies leave together can be out of turn, and
    /// this insertion sort is linear overall.
    fn insert(&mut self, square: Square) {
        let before = self.expected.iter().rposition(|other| other.end >= square.end);
        self.expected.push_reserved(square);
        self.expected[before.map_or(0, |index| index + 1)..].rotate_right(1);
    }

    /// Reports the squares expected at `end`, the end of `recent`, that have come true.
    #[inline]
    pub(super) fn settle<T: Eq>(
        &mut self,
        recent: &[T],
        end: usize,
        on_square: &mut impl FnMut(usize),
    ) {
        if self.next_due() != end {
            return;
        }
        for at in recent.len() - (end - self.checked)..recent.len() {
            self.matching.trim(|period| recent[at - period] == recent[at]);
            if self.matching.is_empty() {
                return self.clear();
            }
        }
        self.checked = end;
        while let Some(&square) = self.expected.last().filter(|square| square.end == end) {
            self.expected.pop();
            if (self.matching.first..=self.matching.last).contains(&square.period) {
                on_square(square.period);
            }
        }
    }
}
