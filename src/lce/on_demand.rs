//! Limited queries that build an [`index`](super::index) once they have shown the need for one.
//!
//! Until then they are scans of integers, and go through [`Classes`] under a comparator. An index
//! is built when that has cost about as much as building does, so neither choice is far from the
//! best. A build that fails changes nothing but what it has spent.

use core::cmp::Ordering;

use super::classes::Classes;
use super::index::{Anchors, Cover};
use super::{FIRST_INTEGER_LEVEL, Limited, PLAIN_SCAN, Reading};
use crate::alphabet::{Direction, Symbols};
use crate::base::{Error, Index, Result};

/// Scanning integers this many times takes about as long as building their index.
const SCANS_BEFORE_BUILDING: u64 = 64;

/// A scan of integers up to this length builds no index.
const MODEST_SCAN: usize = 4096;

/// The side of the cover for integers that anchors do not suit. It takes n/4 bytes at most.
const INTEGER_SIDE: usize = 128;

/// What each long query adds to the comparisons that a build may spend.
const BUILT_PER_QUERY: u64 = 4;

#[derive(Default)]
pub struct OnDemand<I> {
    classes: Classes<I>,
    directions: [Demand<I>; 2],
}

#[derive(Default)]
struct Demand<I> {
    index: Built<I>,
    /// The integers that long scans have matched, or the comparisons that a build may spend.
    earned: u64,
    /// Under a comparator, each build that fails makes the next one wait longer.
    failures: u32,
}

#[derive(Default)]
enum Built<I> {
    #[default]
    NotYet,
    Anchors(Anchors<I>),
    Cover(Cover<I>),
    /// The comparator's signs are no order, so an index saves nothing.
    Never,
}

impl<I: Index> Limited for OnDemand<I> {
    #[inline]
    fn first_level(text: &Reading) -> usize {
        match text.symbols {
            Symbols::Integers(_) => FIRST_INTEGER_LEVEL,
            // The bound on comparisons rests on this: see `queries`.
            Symbols::Opaque(_) => 5,
        }
    }

    #[inline(always)]
    fn limited(&mut self, text: &Reading, i: usize, j: usize, cap: usize) -> Result<usize> {
        if let Symbols::Integers(_) = text.symbols {
            self.directions[text.direction as usize].index_integers(text, cap)?;
        }
        self.answer(text, i, j, cap)
    }

    #[inline]
    fn alone(&mut self, text: &Reading, i: usize, j: usize, cap: usize) -> Result<usize> {
        let length = self.limited(text, i, j, cap)?;
        if let Symbols::Opaque(_) = text.symbols {
            self.index_comparisons(text, length)?;
        }
        Ok(length)
    }
}

impl<I: Index> OnDemand<I> {
    #[inline(always)]
    pub fn anchors(&self, direction: Direction) -> Option<&Anchors<I>> {
        match &self.directions[direction as usize].index {
            Built::Anchors(anchors) => Some(anchors),
            _ => None,
        }
    }

    #[inline(always)]
    fn answer(&mut self, text: &Reading, i: usize, j: usize, cap: usize) -> Result<usize> {
        let demand = &mut self.directions[text.direction as usize];
        let mut unaided = |i, j, cap| match text.symbols {
            Symbols::Integers(_) => {
                let length = text.scan(i, j, cap)?;
                demand.earned += length.saturating_sub(PLAIN_SCAN) as u64;
                Ok(length)
            }
            Symbols::Opaque(_) => self.classes.limited(text, i, j, cap),
        };
        match &demand.index {
            Built::Anchors(anchors) => anchors.limited(text, (i, j), cap),
            Built::Cover(cover) if cap > cover.period() => {
                let (sure, at_end) = cover.at_least(text.control, &mut unaided, (i, j), cap)?;
                // Signs that are no order leave the answer short, which the next symbol shows.
                if at_end || sure == cap || text.scan(i + sure, j + sure, 1)? == 0 {
                    return Ok(sure);
                }
                demand.index = Built::Never;
                Ok(sure + 1 + unaided(i + sure + 1, j + sure + 1, cap - sure - 1)?)
            }
            _ => unaided(i, j, cap),
        }
    }

    /// Notes a query that took `length` through the classes, and builds once that is paid for.
    fn index_comparisons(&mut self, text: &Reading, length: usize) -> Result<()> {
        let demand = &mut self.directions[text.direction as usize];
        let side = side_for_comparisons(text.len());
        if !matches!(demand.index, Built::NotYet)
            || length < side * side
            || !text.symbols.has_order()
        {
            return Ok(());
        }
        demand.earned += BUILT_PER_QUERY;
        let samples = Cover::<I>::samples(text.len(), side) as u64;
        if demand.earned >> demand.failures < samples * u64::from(samples.ilog2() + 3) {
            return Ok(());
        }
        let mut compare = |i, j, cap| {
            // Only the comparison that ends a query is not paid for by a union.
            demand.earned = demand.earned.checked_sub(1).ok_or(Error::NoMemory)?;
            let mut order = Ordering::Equal;
            let mut equal = |a, b| {
                order = text.symbols.compare(a, b)?;
                Ok(order.is_eq())
            };
            let length = self.classes.limited_by(text, &mut equal, (i, j), cap)?;
            Ok((length, order))
        };
        match Cover::build(text, side, &mut compare) {
            Ok(cover) => {
                self.classes.keep_below(text.direction, cover.period());
                demand.index = Built::Cover(cover);
            }
            // Out of memory, or of comparisons. The classes answer as before.
            Err(Error::NoMemory) => demand.failures = (demand.failures + 1).min(u64::BITS - 1),
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl<I: Index> Demand<I> {
    /// Builds the index before a scan up to `cap`, if enough has been scanned.
    #[inline(always)]
    fn index_integers(&mut self, text: &Reading, cap: usize) -> Result<()> {
        let is_due = matches!(self.index, Built::NotYet)
            && cap >= MODEST_SCAN
            && self.earned >= SCANS_BEFORE_BUILDING * text.len() as u64;
        if is_due { self.build(text) } else { Ok(()) }
    }

    #[cold]
    fn build(&mut self, text: &Reading) -> Result<()> {
        let compare = &mut |i, j, cap| text.compare(i, j, cap);
        let built = match Anchors::build(text, compare) {
            Ok(Some(anchors)) => Ok(Built::Anchors(anchors)),
            Ok(None) | Err(Error::NoMemory) => {
                Cover::build(text, INTEGER_SIDE, compare).map(Built::Cover)
            }
            Err(error) => Err(error),
        };
        // Only a short text can be scanned for ever without taking quadratic time.
        let can_wait = text.len() <= 4 * INTEGER_SIDE * INTEGER_SIDE;
        match built {
            Ok(index) => self.index = index,
            Err(Error::NoMemory) if can_wait => self.earned = 0,
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

/// About log² n / 8. The m samples then take O(m log m) = O(n / log n) comparisons to sort, which
/// as many queries earn, and a limited query within the period takes O(log log n) finds.
fn side_for_comparisons(n: usize) -> usize {
    1 << ((n | 1).ilog2().pow(2) / 8).max(8).ilog2()
}
