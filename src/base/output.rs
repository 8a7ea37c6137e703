//! Where a result goes: a new vector, or the caller's buffer.

use super::blank::{self, Writer};
use super::{Error, Memory, Result, Zeroable, advise_huge_pages};

/// A destination that is asked for room once, when the size of the result is known.
pub trait Output<T: Copy> {
    /// Room for exactly `count` items, with unspecified contents.
    fn allot(&mut self, count: usize, memory: &Memory) -> Result<&mut [T]>;

    /// As [`Self::allot`], for items that are only written, so that new room need not be cleared.
    fn write(&mut self, count: usize, memory: &Memory, writer: Writer<T>) -> Result<()> {
        blank::overwrite(self.allot(count, memory)?, writer)
    }
}

impl<T: Zeroable> Output<T> for Vec<T> {
    fn allot(&mut self, count: usize, memory: &Memory) -> Result<&mut [T]> {
        *self = memory.zeroed(count)?.keep();
        Ok(self)
    }

    fn write(&mut self, count: usize, memory: &Memory, writer: Writer<T>) -> Result<()> {
        *self = Vec::new();
        memory.charge::<T, _>(count, || self.try_reserve_exact(count).ok())?;
        advise_huge_pages(self.spare_capacity_mut());
        blank::append(self, count, writer)
    }
}

impl<T: Copy> Output<T> for &mut [T] {
    fn allot(&mut self, count: usize, _: &Memory) -> Result<&mut [T]> {
        self.get_mut(..count).ok_or(Error::TooSmall { needed: count })
    }
}
