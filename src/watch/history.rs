//! The end of a stream as one slice, in bounded memory and O(1) amortized time per symbol.

use crate::base::{Buffer, Memory, Result};

pub(super) struct History<T> {
    /// Grows to twice `reach`, then drops its older half.
    symbols: Buffer<T>,
    reach: usize,
    len: usize,
}

impl<T: Copy> History<T> {
    pub(super) fn new(memory: &Memory, reach: usize) -> Result<Self> {
        Ok(Self { symbols: memory.reserved(reach.saturating_mul(2))?, reach, len: 0 })
    }

    #[inline]
    pub(super) fn push(&mut self, symbol: T) {
        if self.symbols.len() == 2 * self.reach {
            self.symbols.copy_within(self.reach.., 0);
            self.symbols.truncate(self.reach);
        }
        self.symbols.push_reserved(symbol);
        self.len += 1;
    }

    /// The whole stream, or a suffix of it that is longer than `reach`.
    pub(super) fn recent(&self) -> &[T] {
        &self.symbols
    }

    /// The length of the whole stream.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn clear(&mut self) {
        self.symbols.clear();
        self.len = 0;
    }
}
