//! The kernel for little-endian AArch64. Keys use the shared scalar code.

use core::arch::aarch64::*;

use super::{Front, Simd, cells};

/// Exists only where the whole program is compiled with NEON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neon(());

impl Neon {
    pub fn detect() -> Option<Self> {
        cfg!(target_feature = "neon").then_some(Self(()))
    }

    #[inline(always)]
    fn equal_bytes(self, a: &[u8; 64], b: uint8x16x4_t) -> [uint8x16_t; 4] {
        // SAFETY: `self` proves NEON, and the block is 64 bytes.
        unsafe {
            let a = vld1q_u8_x4(a.as_ptr());
            [vceqq_u8(a.0, b.0), vceqq_u8(a.1, b.1), vceqq_u8(a.2, b.2), vceqq_u8(a.3, b.3)]
        }
    }

    /// One bit from each of 64 bytes that are all ones or all zeros.
    #[inline(always)]
    fn byte_mask(self, [a, b, c, d]: [uint8x16_t; 4]) -> u64 {
        // SAFETY: `self` proves NEON.
        unsafe {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let low = vpaddq_u8(vandq_u8(a, weights), vandq_u8(b, weights));
            let high = vpaddq_u8(vandq_u8(c, weights), vandq_u8(d, weights));
            let sums = vpaddq_u8(low, high);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
        }
    }
}

impl Simd for Neon {
    #[inline(always)]
    fn front(self, bytes: [u8; 16]) -> impl Front {
        cells::neon::Register::new(self, bytes)
    }

    #[inline(always)]
    fn equal<const WIDTH: usize>(self, a: &[u8; 64], b: &[u8; 64]) -> u64 {
        // SAFETY: `self` proves NEON, and the block is 64 bytes.
        unsafe {
            let mut equal = self.equal_bytes(a, vld1q_u8_x4(b.as_ptr()));
            // Each round joins neighbours, until one byte stands for a whole symbol.
            let none = vdupq_n_u8(0);
            for _ in 0..WIDTH.ilog2() {
                equal = [vpminq_u8(equal[0], equal[1]), vpminq_u8(equal[2], equal[3]), none, none];
            }
            self.byte_mask(equal)
        }
    }

    #[inline(always)]
    fn equal_to<const COUNT: usize>(self, bytes: &[u8; 64], byte: u8) -> u64 {
        // SAFETY: `self` proves NEON.
        let byte = unsafe { vdupq_n_u8(byte) };
        let equal = self.equal_bytes(bytes, uint8x16x4_t(byte, byte, byte, byte));
        self.byte_mask(equal) & u64::MAX >> (64 - COUNT)
    }
}
