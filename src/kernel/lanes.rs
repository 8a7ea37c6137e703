//! Bit logic on eight masks at once.
//!
//! Left to itself, the compiler vectorises such logic across the wrong loop, with gathers and
//! scatters that cost more than all the rest. So a kernel that has those names its register.

use core::array;

pub(crate) const LANES: usize = 8;

pub type Masks = [u64; LANES];

/// Eight 64-bit masks. Shifts are by less than 64, within each mask.
pub trait Lanes: Copy {
    fn masks(self) -> [u64; 8];
    fn and(self, other: Self) -> Self;
    fn and_not(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn shift_up(self, bits: usize) -> Self;
    fn shift_down(self, bits: usize) -> Self;
}

impl Lanes for [u64; 8] {
    #[inline(always)]
    fn masks(self) -> [u64; 8] {
        self
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        array::from_fn(|lane| self[lane] & other[lane])
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        array::from_fn(|lane| self[lane] & !other[lane])
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        array::from_fn(|lane| self[lane] | other[lane])
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        array::from_fn(|lane| self[lane] ^ other[lane])
    }

    #[inline(always)]
    fn shift_up(self, bits: usize) -> Self {
        array::from_fn(|lane| self[lane] << bits)
    }

    #[inline(always)]
    fn shift_down(self, bits: usize) -> Self {
        array::from_fn(|lane| self[lane] >> bits)
    }
}
