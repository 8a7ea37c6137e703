//! Range minima in constant time: a sparse table over blocks, and a look at the two end blocks.

use crate::base::{Buffer, Control, Index, Memory, Result};
use crate::kernel::prefetch;

/// A cache line of narrow values.
const BLOCK: usize = 16;

pub struct Minima<I> {
    values: Buffer<I>,
    /// Row k holds the least value of the 2^k blocks from each block on.
    table: Buffer<I>,
}

impl<I: Index> Minima<I> {
    /// Room for `count` values, in whole blocks.
    pub fn room(memory: &Memory, count: usize) -> Result<Buffer<I>> {
        memory.zeroed(count.next_multiple_of(BLOCK))
    }

    /// `values` came from [`Self::room`].
    pub fn new(control: &Control, values: Buffer<I>) -> Result<Self> {
        let blocks = values.len() / BLOCK;
        let rows = blocks.checked_ilog2().map_or(0, |top| top as usize + 1);
        let mut minima = Self { values, table: control.memory.zeroed(rows * blocks)? };
        for row in 0..rows {
            for block in 0..=blocks - (1 << row) {
                control.step(1)?;
                minima.table[row * blocks + block] = match row.checked_sub(1) {
                    None => minima.within(block, 0, BLOCK - 1),
                    Some(below) => {
                        minima.entry(below, block).min(minima.entry(below, block + (1 << below)))
                    }
                };
            }
        }
        Ok(minima)
    }

    /// The least of the values from `first` to `last`, both included.
    #[inline(always)]
    pub fn least(&self, first: usize, last: usize) -> usize {
        let (left, right) = (first / BLOCK, last / BLOCK);
        if left == right {
            return self.within(left, first % BLOCK, last % BLOCK).get();
        }
        let ends =
            self.within(left, first % BLOCK, BLOCK - 1).min(self.within(right, 0, last % BLOCK));
        let Some(row) = (right - left - 1).checked_ilog2() else { return ends.get() };
        let row = row as usize;
        ends.min(self.entry(row, left + 1)).min(self.entry(row, right - (1 << row))).get()
    }

    /// Fetches what [`Self::least`] will read.
    #[inline(always)]
    pub fn prefetch(&self, first: usize, last: usize) {
        let (left, right) = (first / BLOCK, last / BLOCK);
        // The allocator does not align a block to a cache line.
        for block in [left, right] {
            prefetch(&self.values, block * BLOCK);
            prefetch(&self.values, block * BLOCK + BLOCK - 1);
        }
        if let Some(row) = right.saturating_sub(left + 1).checked_ilog2() {
            let start = row as usize * (self.values.len() / BLOCK);
            prefetch(&self.table, start + left + 1);
            prefetch(&self.table, start + right - (1 << row));
        }
    }

    #[inline(always)]
    fn entry(&self, row: usize, block: usize) -> I {
        self.table[row * (self.values.len() / BLOCK) + block]
    }

    /// Reads the whole block, since no predictor could guess where a loop over the part would end.
    #[inline(always)]
    fn within(&self, block: usize, first: usize, last: usize) -> I {
        let values = &self.values[block * BLOCK..][..BLOCK];
        let (mut least, part) = (values[first], I::new(first)..=I::new(last));
        for (at, &value) in values.iter().enumerate() {
            let is_inside = (*part.start() <= I::new(at)) & (I::new(at) <= *part.end());
            least = least.min(if is_inside { value } else { values[first] });
        }
        least
    }
}
