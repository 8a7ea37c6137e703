//! The comparison of each symbol with the next: n - 1 calls in a straight line, with no branch on
//! their answers. Every engine for an ordered alphabet needs them.

use core::cmp::Ordering;

use super::Symbols;
use crate::base::{Buffer, Control, Result};

const BATCH: usize = 1024;

/// -1, 0 or 1 for each position but the last. The first `constant` are known to be 0.
pub fn signs(symbols: Symbols, control: &Control, constant: usize) -> Result<Buffer<i8>> {
    let mut signs = control.memory.zeroed(symbols.len().saturating_sub(1))?;
    for (first, batch) in (constant..).step_by(BATCH).zip(signs[constant..].chunks_mut(BATCH)) {
        control.step(batch.len())?;
        control.advance(first, symbols.len())?;
        match symbols {
            Symbols::Opaque(opaque) => opaque.neighbours(first, batch)?,
            Symbols::Integers(text) => {
                for (position, sign) in (first..).zip(batch) {
                    *sign = text.value(position).cmp(&text.value(position + 1)) as i8;
                }
            }
        }
    }
    Ok(signs)
}

/// A byte for each position but the last, which spares calls: its rank before `ranked`, and its sign
/// from there on. So the calls of a ranking that gave up are not lost.
pub struct Known {
    bytes: Buffer<i8>,
    ranked: usize,
}

impl Known {
    /// `ranks`, which are fewer than the symbols, take the place of the first `signs`.
    pub fn new(control: &Control, mut signs: Buffer<i8>, ranks: &[u8]) -> Result<Self> {
        for (bytes, ranks) in signs.chunks_mut(BATCH).zip(ranks.chunks(BATCH)) {
            control.step(BATCH / 16)?;
            bytes.iter_mut().zip(ranks).for_each(|(byte, rank)| *byte = rank.cast_signed());
        }
        Ok(Self { bytes: signs, ranked: ranks.len() })
    }

    pub fn about<'a>(&'a self, symbols: Symbols<'a>) -> Neighbours<'a> {
        Neighbours { symbols, bytes: &self.bytes, ranked: self.ranked }
    }
}

/// Symbols with what is [`Known`] of them, which covers the comparison of neighbours.
pub struct Neighbours<'a> {
    symbols: Symbols<'a>,
    bytes: &'a [i8],
    ranked: usize,
}

impl Neighbours<'_> {
    /// Compares the symbol at `i` with a later one.
    #[inline(always)]
    pub fn compare(&self, i: usize, j: usize) -> Result<Ordering> {
        if j <= self.ranked {
            return self.compare_early(i, j);
        }
        if j == i + 1 { Ok(self.bytes[i].cmp(&0)) } else { self.symbols.compare(i, j) }
    }

    #[cold]
    #[inline(never)]
    fn compare_early(&self, i: usize, j: usize) -> Result<Ordering> {
        let rank = |at: usize| self.bytes[at].cast_unsigned();
        if j < self.ranked { Ok(rank(i).cmp(&rank(j))) } else { self.symbols.compare(i, j) }
    }
}
