//! The symbols of a text. Algorithms reach them only through this module.

mod integers;
pub mod ranking;

use core::cmp::Ordering;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub use integers::{Integer, IntegerType, Integers};

use crate::base::{Error, Result};

/// A total order on the symbols of a text. Any `Fn(usize, usize) -> Ordering` is one.
///
/// It alone defines equality. If it is not an order, calls give unspecified answers or
/// [`Error::Argument`], but still end in near-linear time and pass it only valid positions.
pub trait Compare {
    /// Compares the symbols at positions `i` and `j`.
    fn compare(&self, i: usize, j: usize) -> Ordering;
}

impl<F: Fn(usize, usize) -> Ordering> Compare for F {
    #[inline]
    fn compare(&self, i: usize, j: usize) -> Ordering {
        self(i, j)
    }
}

/// The order of the alphabet. A proper prefix is smaller than the whole word in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// As the comparator or the integer type has it.
    Ascending,
    /// The reverse.
    Descending,
}

impl Order {
    pub(crate) const BOTH: [Self; 2] = [Self::Ascending, Self::Descending];

    #[inline(always)]
    pub(crate) fn apply(self, ascending: Ordering) -> Ordering {
        if self == Self::Ascending { ascending } else { ascending.reverse() }
    }

    /// XORing unsigned keys with this puts them in this order.
    pub(crate) fn flip(self) -> u64 {
        if self == Self::Ascending { 0 } else { u64::MAX }
    }
}

/// The way that an extension goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The common prefix of `[i, n)` and `[j, n)`.
    Forward,
    /// The common suffix of `[0, i)` and `[0, j)`.
    Backward,
}

/// A text as one call sees it.
#[derive(Clone, Copy)]
pub enum Symbols<'a> {
    Integers(Integers<'a>),
    Opaque(Opaque<'a>),
}

/// Symbols that only a comparator can tell apart.
#[derive(Clone, Copy)]
pub struct Opaque<'a> {
    /// Where position 0 lies in the comparator's text.
    pub first: usize,
    pub length: usize,
    pub comparator: &'a dyn Compare,
    pub cancel: &'a AtomicBool,
}

impl Opaque<'_> {
    #[inline(always)]
    pub fn compare(&self, i: usize, j: usize) -> Result<Ordering> {
        // A C comparator trusts its positions, so this holds in release builds too.
        assert!(i < self.length && j < self.length);
        let answer = self.comparator.compare(self.first + i, self.first + j);
        // A comparator that cancels returns garbage, which must not get out.
        if self.cancel.load(Relaxed) { Err(Error::Cancelled) } else { Ok(answer) }
    }
}

impl Symbols<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(integers) => integers.len(),
            Self::Opaque(opaque) => opaque.length,
        }
    }

    /// A part of the text, as a text of its own.
    #[inline]
    #[allow(dead_code)]
    pub fn slice(mut self, part: Range<usize>) -> Self {
        assert!(part.start <= part.end && part.end <= self.len());
        match &mut self {
            Self::Integers(integers) => integers.bytes = integers.slice(part.start, part.len()),
            Self::Opaque(opaque) => {
                (opaque.first, opaque.length) = (opaque.first + part.start, part.len());
            }
        }
        self
    }

    /// Compares two symbols in ascending order.
    #[inline(always)]
    pub fn compare(&self, i: usize, j: usize) -> Result<Ordering> {
        match self {
            Self::Integers(integers) => Ok(integers.value(i).cmp(&integers.value(j))),
            Self::Opaque(opaque) => opaque.compare(i, j),
        }
    }

    /// Whether two symbols are equal, in the text as read in `direction`.
    #[inline(always)]
    pub fn equal(&self, direction: Direction, i: usize, j: usize) -> Result<bool> {
        let answer = match direction {
            Direction::Forward => self.compare(i, j),
            Direction::Backward => self.compare(self.len() - 1 - i, self.len() - 1 - j),
        };
        Ok(answer?.is_eq())
    }
}
