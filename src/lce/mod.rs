//! Longest common extensions: lce(i, j) is the length of the common prefix of `[i, n)` and `[j, n)`.
//!
//! From the top: [`levels`] answers whole queries through [`block_pairs`] and *limited* queries,
//! which stop at a cap. Those come from [`classes`] under a comparator, and from a vector scan or
//! [`sampled`] for integers. A backward extension is a forward one in the text read backwards.

mod block_pairs;
mod classes;
mod levels;
mod sampled;
#[cfg(test)]
mod tests;
mod union_find;

use classes::Classes;
use levels::Levels;
use sampled::Sampled;

use crate::alphabet::{Direction, Integers, Symbols};
use crate::base::{Control, Index, Result};

/// Integers enter the levels here. Below it, a scan is faster than a look-up.
const FIRST_INTEGER_LEVEL: usize = 8;

/// The length up to which integer queries are plain scans that remember nothing.
pub(crate) const PLAIN_SCAN: usize = 3 << FIRST_INTEGER_LEVEL;

/// The paper's structure, for one direction. It uses equality tests alone.
///
/// q non-crossing queries take O(q + n α(n)) time. Any q queries are answered rightly in O(n)
/// memory with at most 2n + 8q comparisons, and O(log n) amortised finds each.
#[derive(Default)]
pub struct Paper<I> {
    levels: Levels<I>,
    classes: Classes<I>,
}

impl<I: Index> Paper<I> {
    /// For queries all over the text, which fill the tables. Those of the default cost nothing
    /// until they are touched.
    pub fn dense() -> Self {
        Self { levels: Levels::default(), classes: Classes::dense() }
    }

    /// min(lce(i, j), cap) for i < j and j + cap <= n, in the text as read in `direction`.
    pub fn lce(
        &mut self,
        symbols: Symbols,
        control: &Control,
        direction: Direction,
        (i, j): (usize, usize),
        cap: usize,
    ) -> Result<usize> {
        let n = symbols.len();
        let equal = |i, j| symbols.equal(direction, i, j);
        let mut limited = |i, j, cap| self.classes.limited(&equal, control, n, i, j, cap);
        if j + cap < n {
            limited(i, j, cap)
        } else {
            self.levels.lce(&mut limited, control, n, 0, (i, j), 0)
        }
    }

    /// Forgets the block-pairs, so that a new group of non-crossing queries can begin.
    pub fn begin_group(&mut self) {
        self.levels.clear();
    }
}

/// The paper's levels over a vector scan, for one direction. Queries must not cross.
///
/// Beyond [`PLAIN_SCAN`] symbols for each query, it scans O(n) symbols on each of log n levels.
#[derive(Default)]
pub struct NonCrossing<I>(Levels<I>);

impl<I: Index> NonCrossing<I> {
    /// lce(i, j) for i < j <= n, in the text as read in `direction`.
    #[inline(always)]
    pub fn lce(
        &mut self,
        text: &Integers,
        control: &Control,
        direction: Direction,
        i: usize,
        j: usize,
    ) -> Result<usize> {
        let length = match direction {
            Direction::Forward => text.match_forward(i, j, PLAIN_SCAN),
            Direction::Backward => text.match_backward(text.len() - i, text.len() - j, PLAIN_SCAN),
        };
        control.step(1 + length / 64)?;
        if length < PLAIN_SCAN { Ok(length) } else { self.long_lce(text, control, direction, i, j) }
    }

    /// As [`Self::lce`], where [`PLAIN_SCAN`] symbols are known to match.
    #[inline(never)]
    pub fn long_lce(
        &mut self,
        text: &Integers,
        control: &Control,
        direction: Direction,
        i: usize,
        j: usize,
    ) -> Result<usize> {
        let mut scan = |i, j, cap| text.scan(control, direction, i, j, cap);
        let length =
            self.0.lce(&mut scan, control, text.len(), FIRST_INTEGER_LEVEL, (i, j), PLAIN_SCAN);
        debug_assert!(!self.0.crossed());
        length
    }
}

/// Answers any queries in one direction, and builds nothing until a long match shows the need.
#[derive(Default)]
pub struct Queries<I> {
    compared: Paper<I>,
    levels: Levels<I>,
    sampled: Sampled<I>,
}

impl<I: Index> Queries<I> {
    /// min(lce(i, j), cap) for i < j and j + cap <= n, in the text as read in `direction`.
    pub fn lce(
        &mut self,
        symbols: Symbols,
        control: &Control,
        direction: Direction,
        (i, j): (usize, usize),
        cap: usize,
    ) -> Result<usize> {
        let Symbols::Integers(text) = symbols else {
            return self.compared.lce(symbols, control, direction, (i, j), cap);
        };
        let n = text.len();
        let mut limited = |i, j, cap| self.sampled.limited(&text, control, direction, i, j, cap);
        if j + cap < n {
            limited(i, j, cap)
        } else {
            self.levels.lce(&mut limited, control, n, FIRST_INTEGER_LEVEL, (i, j), 0)
        }
    }
}
