//! Arithmetic on 32 bytes at once, which is a row of an alignment or a score for each of 32 shifts.
//!
//! The form here is plain Rust, in loops that a compiler turns into SSE2 or NEON.

#[cfg(x86_kernels)]
pub(super) mod avx2;

use core::array;

/// The number of cells in a vector.
pub const CELLS: usize = 32;

/// Unsigned bytes, whose sums and differences saturate.
pub trait Cells: Copy {
    fn bytes(self) -> [u8; CELLS];
    /// A vector of the same form with `byte` in each cell.
    fn filled(self, byte: u8) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn larger(self, other: Self) -> Self;
    fn smaller(self, other: Self) -> Self;
    /// 255 where the two are equal, and 0 elsewhere.
    fn equal(self, other: Self) -> Self;
    fn reversed(self) -> Self;
    /// Cell k takes the value of cell k + 1, and the last one 0.
    fn moved_down(self) -> Self;
    /// Cell k takes the value of cell k - `BY`, and the first ones 0. `BY` is 1 to 4, 8 or 12.
    fn moved_up<const BY: usize>(self) -> Self;
    fn greatest(self) -> u8;
    /// The top bit of each cell.
    fn mask(self) -> u32;
}

impl Cells for [u8; CELLS] {
    #[inline(always)]
    fn bytes(self) -> [u8; CELLS] {
        self
    }

    #[inline(always)]
    fn filled(self, byte: u8) -> Self {
        [byte; CELLS]
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        pairwise(self, other, u8::saturating_add)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        pairwise(self, other, u8::saturating_sub)
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        pairwise(self, other, u8::max)
    }

    #[inline(always)]
    fn smaller(self, other: Self) -> Self {
        pairwise(self, other, u8::min)
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        pairwise(self, other, |a, b| if a == b { u8::MAX } else { 0 })
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        array::from_fn(|k| self[CELLS - 1 - k])
    }

    #[inline(always)]
    fn moved_down(self) -> Self {
        let mut moved = [0; CELLS];
        moved[..CELLS - 1].copy_from_slice(&self[1..]);
        moved
    }

    #[inline(always)]
    fn moved_up<const BY: usize>(self) -> Self {
        let mut moved = [0; CELLS];
        moved[BY..].copy_from_slice(&self[..CELLS - BY]);
        moved
    }

    #[inline(always)]
    fn greatest(self) -> u8 {
        self.into_iter().fold(0, u8::max)
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        super::portable::pack(&self.map(|cell| cell >> 7)) as u32
    }
}

#[inline(always)]
fn pairwise(mut a: [u8; CELLS], b: [u8; CELLS], join: impl Fn(u8, u8) -> u8) -> [u8; CELLS] {
    for k in 0..CELLS {
        a[k] = join(a[k], b[k]);
    }
    a
}
