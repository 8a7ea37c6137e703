//! The kernel for x86-64 with AVX-512 F, BW and VL, where one comparison gives a whole mask.

use std::arch::x86_64::*;

use super::avx2::Avx2;
use super::{Job, Simd};

/// Exists only on a CPU that has the features which [`Avx512::detect`] asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx512(Avx2);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl");
        Avx2::detect().filter(|_| present).map(Self)
    }

    #[inline]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<J: Job>(simd: Avx512, job: J) -> J::Output {
            job.run(simd)
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { enabled(self, job) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the block is 64 bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }
}

impl Simd for Avx512 {
    #[inline(always)]
    fn equal<const WIDTH: usize>(self, a: &[u8; 64], b: &[u8; 64]) -> u64 {
        let (a, b) = (self.load(a), self.load(b));
        // SAFETY: `self` proves AVX-512 F and BW.
        unsafe {
            match WIDTH {
                1 => _mm512_cmpeq_epi8_mask(a, b),
                2 => _mm512_cmpeq_epi16_mask(a, b).into(),
                4 => _mm512_cmpeq_epi32_mask(a, b).into(),
                _ => _mm512_cmpeq_epi64_mask(a, b).into(),
            }
        }
    }

    #[inline(always)]
    fn equal_to(self, bytes: &[u8; 64], byte: u8) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_cmpeq_epi8_mask(self.load(bytes), _mm512_set1_epi8(byte as i8)) }
    }

    // Keys are gathered 16 bytes at a time, so wider registers would save no loads.
    #[inline(always)]
    fn least_key(self, bytes: &[u8], width: usize, flip: u64, count: usize) -> u64 {
        self.0.least_key(bytes, width, flip, count)
    }

    #[inline(always)]
    fn keys_at_most(self, bytes: &[u8], width: usize, flip: u64, bound: u64) -> u64 {
        self.0.keys_at_most(bytes, width, flip, bound)
    }
}
