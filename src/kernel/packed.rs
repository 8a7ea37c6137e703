//! A run of a short period in four bytes, as kernels list it.

/// From the top: the offset of its start from some position, its length, and its period.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(transparent)]
pub struct Packed(u32);

impl Packed {
    pub(super) const LENGTH_SHIFT: u32 = 4;
    pub(super) const OFFSET_SHIFT: u32 = 15;

    /// Each field is less than its bound.
    pub(crate) const OFFSETS: usize = 1 << (u32::BITS - Self::OFFSET_SHIFT);
    pub(crate) const LENGTHS: usize = 1 << (Self::OFFSET_SHIFT - Self::LENGTH_SHIFT);
    pub(crate) const PERIODS: usize = 1 << Self::LENGTH_SHIFT;

    #[inline(always)]
    pub const fn new(offset: usize, length: usize, period: usize) -> Self {
        debug_assert!(offset < Self::OFFSETS && length < Self::LENGTHS && period < Self::PERIODS);
        Self(((offset << Self::OFFSET_SHIFT) + (length << Self::LENGTH_SHIFT) + period) as u32)
    }

    #[inline(always)]
    pub fn offset(self) -> usize {
        (self.0 >> Self::OFFSET_SHIFT) as usize
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        (self.0 >> Self::LENGTH_SHIFT) as usize % Self::LENGTHS
    }

    #[inline(always)]
    pub fn period(self) -> usize {
        self.0 as usize % Self::PERIODS
    }
}
