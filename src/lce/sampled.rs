//! Limited queries on integers: a plain scan, until scanning has proved too dear.
//!
//! From then on, long matches go through the union-find of [`Classes`], over a much shorter text.
//! Its symbols are the blocks of `BLOCK` integers that start at a difference cover: a set of
//! residues into which any two positions can be shifted together. One row per residue lists those
//! blocks in order, and the cap keeps a query inside its rows.
//!
//! A query then costs two scans below `BLOCK` symbols and O(log n) amortised finds. The tables hold
//! about 4 * 63 / 1024 entries per symbol.

use core::cell::Cell;

use super::PLAIN_SCAN;
use super::classes::Classes;
use crate::alphabet::{Direction, Integers};
use crate::base::{Control, Index, Result};

/// The cover is the residues below `SIDE` and the multiples of `SIDE`.
const SIDE: usize = 32;
const BLOCK: usize = SIDE * SIDE;
const ROWS: usize = 2 * SIDE - 1;

/// Filling the tables can scan the text about `ROWS` times, so that much is spent before starting.
const FREE_SCANS: u64 = 64;

#[derive(Default)]
pub struct Sampled<I> {
    /// Symbols that long plain scans have matched so far.
    scanned: u64,
    classes: Classes<I>,
}

impl<I: Index> Sampled<I> {
    /// min(lce(i, j), cap) for i < j and j + cap <= n, in the text as read in `direction`.
    pub fn limited(
        &mut self,
        text: &Integers,
        control: &Control,
        direction: Direction,
        i: usize,
        j: usize,
        cap: usize,
    ) -> Result<usize> {
        let n = text.len();
        let scan = |i, j, cap| text.scan(control, direction, i, j, cap);
        if cap < 4 * BLOCK || self.scanned < FREE_SCANS * n as u64 {
            let length = scan(i, j, cap)?;
            self.scanned += length.saturating_sub(PLAIN_SCAN) as u64;
            return Ok(length);
        }

        // After this shift, i has a residue below SIDE and j is a multiple of SIDE.
        let shift = (i.wrapping_sub(j) % SIDE).wrapping_sub(i) % BLOCK;
        let head = scan(i, j, shift)?;
        if head < shift {
            return Ok(head);
        }
        let rows = Rows { columns: n / BLOCK + 1 };
        // A failed comparison is the last, and has found the mismatch.
        let tail = Cell::new(None);
        let equal = |a, b| {
            let length = scan(rows.position(a), rows.position(b), BLOCK)?;
            tail.set(Some(length).filter(|&length| length < BLOCK));
            Ok(length == BLOCK)
        };
        let (a, b) = (rows.index(i + shift), rows.index(j + shift));
        let blocks = self.classes.limited(
            &equal,
            control,
            ROWS * rows.columns,
            a,
            b,
            (cap - shift) / BLOCK,
        )?;
        let length = shift + blocks * BLOCK;
        Ok(length + tail.get().map_or_else(|| scan(i + length, j + length, cap - length), Ok)?)
    }
}

/// Converts between covered positions and indices in the text of blocks.
struct Rows {
    columns: usize,
}

impl Rows {
    fn index(&self, position: usize) -> usize {
        let residue = position % BLOCK;
        let row = if residue < SIDE { residue } else { SIDE - 1 + residue / SIDE };
        row * self.columns + position / BLOCK
    }

    fn position(&self, index: usize) -> usize {
        let row = index / self.columns;
        let residue = if row < SIDE { row } else { (row + 1 - SIDE) * SIDE };
        index % self.columns * BLOCK + residue
    }
}
