//! Where engines put runs: filtered at once, and passed on in batches.

use super::{Limits, Run};
use crate::base::{Error, Result};

pub type Visit<'a> = dyn FnMut(&[Run]) -> Result<()> + 'a;

/// The runs that a visitor gets at once, at most.
pub(crate) const BATCH: usize = 64;

pub struct Sink<'a> {
    limits: Limits,
    visit: &'a mut Visit<'a>,
    batch: [Run; BATCH],
    count: usize,
    /// A text has fewer runs than symbols. Only a comparator that is no order can use this up.
    allowance: usize,
}

impl<'a> Sink<'a> {
    pub fn new(limits: Limits, n: usize, visit: &'a mut Visit<'a>) -> Self {
        // Near-squares have one Lyndon root each, in either order.
        let allowance = n.saturating_mul(1 + limits.shortfall());
        Self { limits, visit, batch: [Run::default(); BATCH], count: 0, allowance }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    #[inline]
    pub fn push(&mut self, run: Run) -> Result<()> {
        if self.limits.accept(&run) { self.push_wanted(run) } else { Ok(()) }
    }

    /// Takes a run that is known to pass the filter.
    #[inline]
    pub fn push_wanted(&mut self, run: Run) -> Result<()> {
        self.batch[self.count] = run;
        self.count += 1;
        if self.count == BATCH { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        let count = core::mem::take(&mut self.count);
        self.allowance = self.allowance.checked_sub(count).ok_or(Error::Argument)?;
        if count == 0 { Ok(()) } else { (self.visit)(&self.batch[..count]) }
    }
}
