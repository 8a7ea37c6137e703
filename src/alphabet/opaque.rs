//! Symbols that only callbacks can tell apart.

use core::cmp::Ordering;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::base::{Control, Error, Result};

/// A total order on the symbols of a text. Any `Fn(usize, usize) -> Ordering` is one.
///
/// It alone defines equality. If it is not an order, calls give unspecified answers or
/// [`Error::Argument`], but still end in near-linear time and pass it only valid positions.
pub trait Compare {
    /// Compares the symbols at positions `i` and `j`.
    fn compare(&self, i: usize, j: usize) -> Ordering;

    /// Only the library's own comparators depart from the default.
    #[doc(hidden)]
    fn abilities(&self) -> Abilities<'_> {
        Abilities { order: true, digests: None }
    }

    /// For an enum of comparators, the one that it holds, so that no loop has to tell them apart.
    #[doc(hidden)]
    fn variant(&self) -> Option<&dyn Comparisons> {
        None
    }
}

impl<F: Fn(usize, usize) -> Ordering> Compare for F {
    #[inline]
    fn compare(&self, i: usize, j: usize) -> Ordering {
        self(i, j)
    }
}

/// What a comparator can do besides telling equal from unequal.
#[derive(Clone, Copy)]
pub struct Abilities<'a> {
    /// Whether the sign of an answer means anything.
    pub order: bool,
    pub digests: Option<&'a dyn Digests>,
}

/// A number for each symbol, the same for equal ones.
pub trait Digests {
    fn digest(&self, position: usize) -> u64;

    /// If digests are the symbols themselves, in their order: the bytes that they fit, 1, 2, 4 or 8.
    fn exact_width(&self) -> Option<usize> {
        None
    }

    /// The digests from `first` on. It stops early only if `cancel` is set.
    fn digest_many(&self, first: usize, digests: &mut [u64], cancel: &AtomicBool) {
        for (position, digest) in (first..).zip(digests) {
            *digest = self.digest(position);
            if cancel.load(Relaxed) {
                return;
            }
        }
    }
}

/// A comparator, with the loops over it compiled for its type, where they cost one indirect call.
pub trait Comparisons: Compare {
    /// The sign of each position from `first` on against the next. Stops early if `cancel` is set.
    fn neighbours(&self, first: usize, signs: &mut [i8], cancel: &AtomicBool);

    /// Moves to the front the offsets from `first` whose symbol recurs `shift` later, and returns
    /// their number. Their upper halves just move along. No branch depends on an answer.
    /// Stops early if `cancel` is set.
    fn recurring(
        &self,
        first: usize,
        shift: usize,
        offsets: &mut [u32],
        cancel: &AtomicBool,
    ) -> usize;

    /// The sign of each pair, which is an offset from `first` in its low byte, and in its high one
    /// an offset from `origin` by its place in `examples`. Stops early if `cancel` is set.
    fn against(
        &self,
        origin_and_first: (usize, usize),
        examples: &[usize],
        pairs: &[u16],
        signs: &mut [i8],
        cancel: &AtomicBool,
    );
}

impl<C: Compare> Comparisons for C {
    fn neighbours(&self, first: usize, signs: &mut [i8], cancel: &AtomicBool) {
        for (position, sign) in (first..).zip(signs) {
            *sign = self.compare(position, position + 1) as i8;
            if cancel.load(Relaxed) {
                return;
            }
        }
    }

    fn recurring(
        &self,
        first: usize,
        shift: usize,
        offsets: &mut [u32],
        cancel: &AtomicBool,
    ) -> usize {
        let mut kept = 0;
        for start in (0..offsets.len()).step_by(64) {
            // A store whose place depends on an answer would hold up the next call.
            let mut recurs = 0u64;
            for (bit, &offset) in offsets[start..].iter().take(64).enumerate() {
                let position = first + usize::from(offset as u16);
                recurs |= u64::from(self.compare(position, position + shift).is_eq()) << bit;
                if cancel.load(Relaxed) {
                    return 0;
                }
            }
            while recurs != 0 {
                offsets[kept] = offsets[start + recurs.trailing_zeros() as usize];
                (kept, recurs) = (kept + 1, recurs & (recurs - 1));
            }
        }
        kept
    }

    fn against(
        &self,
        (origin, first): (usize, usize),
        examples: &[usize],
        pairs: &[u16],
        signs: &mut [i8],
        cancel: &AtomicBool,
    ) {
        for (pair, sign) in pairs.iter().zip(signs) {
            let [offset, example] = pair.to_le_bytes().map(usize::from);
            *sign = self.compare(first + offset, origin + examples[example]) as i8;
            if cancel.load(Relaxed) {
                return;
            }
        }
    }
}

/// A stretch of a comparator's text. Each method checks its positions, also in release builds,
/// because a C callback trusts them.
#[derive(Clone, Copy)]
pub struct Opaque<'a> {
    /// Where position 0 lies in the comparator's text.
    first: usize,
    pub length: usize,
    comparator: &'a dyn Comparisons,
    cancel: &'a AtomicBool,
}

impl<'a> Opaque<'a> {
    /// The pairs that [`Self::check_order`] tries both ways round, beyond the two that it must.
    const SPOT_CHECKS: usize = 4;

    #[inline]
    pub fn new(length: usize, comparator: &'a impl Compare, cancel: &'a AtomicBool) -> Self {
        Self { first: 0, length, comparator: comparator.variant().unwrap_or(comparator), cancel }
    }

    /// A part of the text, as a text of its own.
    #[inline]
    pub fn slice(self, part: Range<usize>) -> Self {
        assert!(part.start <= part.end && part.end <= self.length);
        Self { first: self.first + part.start, length: part.len(), ..self }
    }

    pub fn has_order(&self) -> bool {
        self.comparator.abilities().order
    }

    pub fn has_digests(&self) -> bool {
        self.comparator.abilities().digests.is_some()
    }

    /// See [`Digests::exact_width`].
    pub fn exact_width(&self) -> Option<usize> {
        self.comparator.abilities().digests?.exact_width()
    }

    /// A callback that cancels returns garbage, which must not get out.
    #[inline(always)]
    fn unless_cancelled<T>(&self, answer: T) -> Result<T> {
        if self.cancel.load(Relaxed) { Err(Error::Cancelled) } else { Ok(answer) }
    }

    #[inline(always)]
    pub fn compare(&self, i: usize, j: usize) -> Result<Ordering> {
        assert!(i < self.length && j < self.length);
        self.unless_cancelled(self.comparator.compare(self.first + i, self.first + j))
    }

    #[inline(always)]
    pub fn equal(&self, i: usize, j: usize) -> Result<bool> {
        Ok(self.compare(i, j)?.is_eq())
    }

    /// See [`Comparisons::neighbours`].
    pub fn neighbours(&self, first: usize, signs: &mut [i8]) -> Result<()> {
        assert!(first + signs.len() < self.length);
        self.comparator.neighbours(self.first + first, signs, self.cancel);
        self.unless_cancelled(())
    }

    /// See [`Comparisons::recurring`].
    pub fn recurring(&self, first: usize, shift: usize, offsets: &mut [u32]) -> Result<usize> {
        let Some(furthest) = offsets.iter().map(|&offset| offset as u16).max() else {
            return Ok(0);
        };
        assert!(first + usize::from(furthest) + shift < self.length);
        self.unless_cancelled(self.comparator.recurring(
            self.first + first,
            shift,
            offsets,
            self.cancel,
        ))
    }

    /// See [`Comparisons::against`].
    pub fn against(
        &self,
        first: usize,
        examples: &[usize],
        pairs: &[u16],
        signs: &mut [i8],
    ) -> Result<()> {
        let furthest = pairs.iter().fold(0, |furthest, &pair| furthest.max(pair as u8));
        assert!(first + usize::from(furthest) < self.length);
        assert!(examples.iter().all(|&example| example < self.length));
        let starts = (self.first, self.first + first);
        self.comparator.against(starts, examples, pairs, signs, self.cancel);
        self.unless_cancelled(())
    }

    /// Passes the digests of all symbols to `take`, in batches, each with its first position.
    pub fn digests(
        &self,
        control: &Control,
        mut take: impl FnMut(usize, &[u64]) -> Result<bool>,
    ) -> Result<bool> {
        let digests = self.comparator.abilities().digests.ok_or(Error::Unsupported)?;
        let mut room = [0; 256];
        for first in (0..self.length).step_by(room.len()) {
            let count = room.len().min(self.length - first);
            control.step(count)?;
            control.advance(first, self.length)?;
            digests.digest_many(self.first + first, &mut room[..count], self.cancel);
            if !take(first, self.unless_cancelled(&room[..count])?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Swaps a few comparisons, to refuse a test for equality that poses as an order. Returns the
    /// number of positions at the start that equal their successor, which it has to find.
    ///
    /// `a != b` fails on any unequal pair. `a > b` fails at the first fall, and a text with no fall
    /// shows it between its two ends.
    pub fn check_order(&self, control: &Control) -> Result<usize> {
        let Some(last) = self.length.checked_sub(1).filter(|&last| last > 0) else { return Ok(0) };
        let constant = self.constant_start(control)?;
        let must = if constant < last { (constant, constant + 1) } else { (0, last) };
        let spots = (0..Self::SPOT_CHECKS.min(last / 64))
            .map(|spot| (last / Self::SPOT_CHECKS * spot + spot, last - spot));
        for (i, j) in [must].into_iter().chain(spots) {
            if self.compare(i, j)? != self.compare(j, i)?.reverse() {
                return Err(Error::Argument);
            }
        }
        Ok(constant)
    }

    /// Batches grow with the answer, so that few calls go past it.
    fn constant_start(&self, control: &Control) -> Result<usize> {
        let (last, mut constant, mut room) = (self.length - 1, 0, [0; 256]);
        while constant < last {
            let signs = &mut room[..(1 + constant / 8).min(256).min(last - constant)];
            control.step(signs.len())?;
            control.advance(constant, last)?;
            self.neighbours(constant, signs)?;
            match signs.iter().position(|&sign| sign != 0) {
                Some(zeros) => return Ok(constant + zeros),
                None => constant += signs.len(),
            }
        }
        Ok(constant)
    }
}
