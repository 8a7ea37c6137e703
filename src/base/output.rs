//! Where a result goes: a new vector, or the caller's buffer.

use super::{Error, Memory, Result, Zeroable};

/// A destination that is asked for room once, when the size of the result is known.
pub trait Output<T> {
    /// Room for exactly `count` items, with unspecified contents.
    fn allot(&mut self, count: usize, memory: &Memory) -> Result<&mut [T]>;
}

impl<T: Zeroable> Output<T> for Vec<T> {
    fn allot(&mut self, count: usize, memory: &Memory) -> Result<&mut [T]> {
        *self = memory.zeroed(count)?.keep();
        Ok(self)
    }
}

impl<T> Output<T> for &mut [T] {
    fn allot(&mut self, count: usize, _: &Memory) -> Result<&mut [T]> {
        self.get_mut(..count).ok_or(Error::TooSmall { needed: count })
    }
}
