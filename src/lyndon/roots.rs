//! Finds the Lyndon root of any periodic stretch in constant time.
//!
//! Among the positions of one period, the root is the leftmost whose longest Lyndon word ends
//! furthest right. That is a range maximum: a sparse table over blocks of 64 positions, which
//! takes O(n) space, and a walk through the two partial blocks.

use core::ops::Range;

use crate::alphabet::Order;
use crate::base::{Buffer, Control, Index, Result};
use crate::call::Call;

const BLOCK: usize = 64;

#[derive(Default)]
pub struct Roots<I> {
    /// The Lyndon array.
    lengths: Buffer<I>,
    /// Row k holds the answer for the 2^k blocks from each block on.
    table: Buffer<I>,
}

impl<I: Index> Roots<I> {
    pub fn new(call: &Call, order: Order) -> Result<Self> {
        let (n, control) = (call.symbols.len(), call.control);
        let blocks = n / BLOCK;
        let rows = blocks.checked_ilog2().map_or(0, |top| top as usize + 1);
        let memory = control.memory;
        let mut roots = Self { lengths: memory.zeroed(n)?, table: memory.zeroed(rows * blocks)? };
        super::array(call, order, &mut roots.lengths)?;

        for row in 0..rows {
            for block in 0..=blocks - (1 << row) {
                control.step(4)?;
                roots.table[row * blocks + block] = I::new(match row.checked_sub(1) {
                    None => roots.follow(control, block * BLOCK, (block + 1) * BLOCK)?,
                    Some(below) => roots.better(
                        roots.entry(below, block),
                        roots.entry(below, block + (1 << below)),
                    ),
                });
            }
        }
        Ok(roots)
    }

    /// The length of the longest Lyndon word at `position`.
    pub fn length(&self, position: usize) -> usize {
        self.lengths[position].get()
    }

    /// The leftmost position of a non-empty range whose longest Lyndon word ends furthest right.
    pub fn find(&self, control: &Control, range: Range<usize>) -> Result<usize> {
        let (first, last) = (range.start.div_ceil(BLOCK), range.end / BLOCK);
        if first >= last {
            return self.follow(control, range.start, range.end);
        }
        let row = (last - first).ilog2() as usize;
        let head = self.follow(control, range.start, first * BLOCK)?;
        let middle = self.better(self.entry(row, first), self.entry(row, last - (1 << row)));
        self.follow(control, self.better(head, middle), range.end)
    }

    fn entry(&self, row: usize, block: usize) -> usize {
        self.table[row * (self.lengths.len() / BLOCK) + block].get()
    }

    fn better(&self, left: usize, right: usize) -> usize {
        if right + self.length(right) > left + self.length(left) { right } else { left }
    }

    /// The answer for `best..limit`. Lyndon words nest, so a better one starts only where one ends.
    fn follow(&self, control: &Control, mut best: usize, limit: usize) -> Result<usize> {
        loop {
            control.step(1)?;
            let end = best + self.length(best);
            if end >= limit {
                return Ok(best);
            }
            best = end;
        }
    }
}
