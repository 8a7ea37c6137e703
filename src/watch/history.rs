//! The end of a stream as one slice, in bounded memory and O(1) amortized time per symbol.

use alloc::vec::Vec;

use crate::base::{Error, Result};

pub(super) struct History<T> {
    /// Grows to twice `reach`, then drops its older half. It is no `Buffer`, since the caller's
    /// type may have any size and alignment.
    symbols: Vec<T>,
    reach: usize,
    len: usize,
}

impl<T: Copy> History<T> {
    pub(super) fn new(reach: usize) -> Result<Self> {
        let mut symbols = Vec::new();
        symbols.try_reserve_exact(reach.saturating_mul(2)).map_err(|_| Error::NoMemory)?;
        Ok(Self { symbols, reach, len: 0 })
    }

    /// Takes on the state of a history of the same reach.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.symbols.clear();
        self.symbols.extend_from_slice(&other.symbols);
        self.len = other.len;
    }

    #[inline]
    pub(super) fn push(&mut self, symbol: T) {
        if self.symbols.len() == 2 * self.reach {
            self.symbols.copy_within(self.reach.., 0);
            self.symbols.truncate(self.reach);
        }
        self.symbols.push(symbol);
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
