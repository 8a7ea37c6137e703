//! One-byte fingerprints of the substrings of one length, at every position of a piece of text.
//!
//! Equal substrings have equal fingerprints. The converse often fails, so every hit is verified.

use core::hint::select_unpredictable;
use core::ops::Range;

use crate::alphabet::Integers;
use crate::kernel::{Simd, block};

/// Room past the last fingerprint for whole vectors to read and write.
pub(crate) const SLACK: usize = 896;

pub struct Fingerprints<'a> {
    bytes: &'a mut [u8],
    first: usize,
    count: usize,
    /// The length of the substrings. Those that pass the end of the piece have arbitrary fingerprints.
    length: usize,
}

impl<'a> Fingerprints<'a> {
    /// The fingerprints of single symbols, in a `scratch` with room for them and [`SLACK`].
    #[inline(always)]
    pub fn new(text: &Integers, piece: Range<usize>, scratch: &'a mut [u8]) -> Self {
        let symbols = text.slice(piece.start, piece.len());
        match text.width() {
            1 => scratch[..symbols.len()].copy_from_slice(symbols),
            2 => hash_symbols(symbols, scratch, |bytes| u16::from_ne_bytes(bytes).into()),
            4 => hash_symbols(symbols, scratch, u32::from_ne_bytes),
            _ => hash_symbols(symbols, scratch, |bytes| {
                let symbol = u64::from_ne_bytes(bytes);
                (symbol as u32).wrapping_add(((symbol >> 32) as u32).rotate_left(11))
            }),
        }
        Self { bytes: scratch, first: piece.start, count: piece.len(), length: 1 }
    }

    /// Doubles the length of the substrings until it is `length`.
    #[inline(always)]
    pub fn lengthen(&mut self, length: usize) {
        while self.length < length {
            // Rotating by another amount each round spreads a few letters over all the bits.
            match self.length.ilog2() % 3 {
                0 => self.double::<3>(),
                1 => self.double::<5>(),
                _ => self.double::<1>(),
            }
        }
    }

    #[inline(always)]
    fn double<const ROTATION: u32>(&mut self) {
        let (length, blocks) = (self.length, self.count.saturating_sub(self.length).div_ceil(128));
        let bytes = &mut self.bytes[..128 * blocks + length];
        for at in (0..blocks).map(|block| 128 * block) {
            let both = &mut bytes[at..at + 128 + length];
            let (left, right) = (&both[..128], &both[length..][..128]);
            let joined: [u8; 128] =
                core::array::from_fn(|k| left[k].rotate_left(ROTATION).wrapping_add(right[k]));
            both[..128].copy_from_slice(&joined);
        }
        self.length *= 2;
    }

    /// Which of the first 64 `anchors`, taken in steps of two substrings, may recur two to four
    /// steps later.
    #[inline(always)]
    pub fn recurring(&self, simd: impl Simd, anchors: Range<usize>) -> u64 {
        // Nearly all the time of the stage is spent here, so each step gets a loop of its own.
        match 2 * self.length {
            8 => self.recurring_by::<8, 16>(simd, anchors),
            16 => self.recurring_by::<16, 32>(simd, anchors),
            32 => self.recurring_by::<32, 64>(simd, anchors),
            64 => self.recurring_by::<64, 64>(simd, anchors),
            128 => self.recurring_by::<128, 64>(simd, anchors),
            _ => self.recurring_by::<256, 64>(simd, anchors),
        }
    }

    /// Tests the 2 * `STEP` shifts of each anchor, `AT_ONCE` at a time.
    #[inline(always)]
    fn recurring_by<const STEP: usize, const AT_ONCE: usize>(
        &self,
        simd: impl Simd,
        anchors: Range<usize>,
    ) -> u64 {
        debug_assert_eq!(STEP, 2 * self.length);
        let count = anchors.len().div_ceil(STEP).min(64);
        let reach = 2 * STEP + (2 * STEP).max(64) + STEP / 2;
        let mut rest = &self.bytes[anchors.start - self.first..][..count * STEP + reach - 1];
        let (mut recurring, mut bit) = (0, 1);
        while let Some(window) = rest.get(..reach) {
            let mut hits = 0;
            for vector in 0..2 * STEP / AT_ONCE {
                let from = 2 * STEP + AT_ONCE * vector;
                hits |= simd.equal_to::<AT_ONCE>(block(window, from), window[0])
                    & simd.equal_to::<AT_ONCE>(block(window, from + STEP / 2), window[STEP / 2]);
            }
            recurring |= select_unpredictable(hits != 0, bit, 0);
            (bit, rest) = (bit << 1, &rest[STEP..]);
        }
        recurring
    }

    /// Which of the 64 positions from `from` may start the same substring as `anchor`.
    #[inline(always)]
    pub fn first_half_recurrences(&self, simd: impl Simd, anchor: usize, from: usize) -> u64 {
        simd.equal_to::<64>(block(self.bytes, from - self.first), self.bytes[anchor - self.first])
    }

    /// The same for two substrings in a row, which leaves about one false hit in 65,536.
    #[inline(always)]
    pub fn recurrences(&self, simd: impl Simd, anchor: usize, from: usize) -> u64 {
        self.first_half_recurrences(simd, anchor, from)
            & self.first_half_recurrences(simd, anchor + self.length, from + self.length)
    }
}

#[inline(always)]
fn hash_symbols<const WIDTH: usize>(
    symbols: &[u8],
    hashes: &mut [u8],
    fold: impl Fn([u8; WIDTH]) -> u32,
) {
    for (hash, symbol) in hashes.iter_mut().zip(symbols.chunks_exact(WIDTH)) {
        *hash =
            (fold(symbol.try_into().expect("one symbol")).wrapping_mul(0x9e37_79b1) >> 24) as u8;
    }
}
