//! Cells in one AVX2 register. AVX-512 uses these too: a wider band would find no more.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{CELLS, Cells};
use crate::kernel::avx2::Avx2;

/// Made only from an [`Avx2`], so it proves the same.
#[derive(Clone, Copy)]
pub struct Register(__m256i);

impl Register {
    #[inline(always)]
    pub fn new(_: Avx2, bytes: [u8; CELLS]) -> Self {
        // SAFETY: both types are 32 plain bytes.
        Self(unsafe { transmute::<[u8; CELLS], __m256i>(bytes) })
    }
}

macro_rules! pairwise {
    ($($name:ident $instruction:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: `self` proves AVX2.
            Self(unsafe { $instruction(self.0, other.0) })
        }
    )*};
}

impl Cells for Register {
    pairwise!(
        plus _mm256_adds_epu8,
        minus _mm256_subs_epu8,
        larger _mm256_max_epu8,
        smaller _mm256_min_epu8,
        equal _mm256_cmpeq_epi8
    );

    #[inline(always)]
    fn bytes(self) -> [u8; CELLS] {
        // SAFETY: both types are 32 plain bytes.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn filled(self, byte: u8) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_set1_epi8(byte as i8) })
    }

    #[inline(always)]
    fn reversed(self) -> Self {
        const ORDER: [i64; 2] = [0x0001_0203_0405_0607, 0x0809_0a0b_0c0d_0e0f];
        // SAFETY: `self` proves AVX2.
        unsafe {
            let order = _mm256_set_epi64x(ORDER[0], ORDER[1], ORDER[0], ORDER[1]);
            Self(_mm256_permute4x64_epi64::<0b01_00_11_10>(_mm256_shuffle_epi8(self.0, order)))
        }
    }

    #[inline(always)]
    fn moved_down(self) -> Self {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let above = _mm256_permute2x128_si256::<0x81>(self.0, self.0);
            Self(_mm256_alignr_epi8::<1>(above, self.0))
        }
    }

    #[inline(always)]
    fn moved_up<const BY: usize>(self) -> Self {
        const { assert!(matches!(BY, 1..=4 | 8 | 12)) };
        // SAFETY: `self` proves AVX2.
        unsafe {
            // Each half of a register shifts by itself, and is fed from the half below it.
            let below = _mm256_permute2x128_si256::<0x08>(self.0, self.0);
            Self(match BY {
                1 => _mm256_alignr_epi8::<15>(self.0, below),
                2 => _mm256_alignr_epi8::<14>(self.0, below),
                3 => _mm256_alignr_epi8::<13>(self.0, below),
                4 => _mm256_alignr_epi8::<12>(self.0, below),
                8 => _mm256_alignr_epi8::<8>(self.0, below),
                _ => _mm256_alignr_epi8::<4>(self.0, below),
            })
        }
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }

    #[inline(always)]
    fn greatest(self) -> u8 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let high = _mm256_extracti128_si256::<1>(self.0);
            let half = _mm_max_epu8(_mm256_castsi256_si128(self.0), high);
            // The one instruction that looks across a register finds the least of 16-bit numbers.
            let flipped = _mm_xor_si128(half, _mm_set1_epi8(-1));
            let pairs = _mm_min_epu8(flipped, _mm_srli_epi16::<8>(flipped));
            !(_mm_cvtsi128_si32(_mm_minpos_epu16(pairs)) as u8)
        }
    }
}
