//! The positions at which a long Lyndon word can start or end.
//!
//! The suffix at either end of such a word is smaller than all those inside it, which include a
//! whole neighbouring block. So a *candidate* is a position whose key is at most the greatest of
//! the least keys of its own block and the two beside it. That leaves about one position in 200.
//!
//! Keys compare bytes, which orders wide or signed symbols in an odd way. Any order serves for runs.

use crate::alphabet::{Integers, Order};
use crate::kernel::{Job, KEY_PADDING, Simd};

pub(crate) const BLOCK: usize = 512;

pub struct Candidates<'a> {
    text: &'a Integers<'a>,
    flip: u64,
    /// The block that `least` is centred on, once there is one.
    block: Option<usize>,
    least: [u64; 3],
}

impl<'a> Candidates<'a> {
    pub fn new(text: &'a Integers<'a>, order: Order) -> Self {
        Self { text, flip: order.flip(), block: None, least: [0; 3] }
    }

    /// The key of a position. A suffix shorter than a key is padded to come first.
    #[inline]
    pub fn key(&self, position: usize) -> u64 {
        let rest = &self.text.bytes[position * self.text.width()..];
        match rest.first_chunk() {
            Some(&bytes) => u64::from_be_bytes(bytes) ^ self.flip,
            None => {
                let mut bytes = self.flip.to_be_bytes();
                bytes[..rest.len()].copy_from_slice(rest);
                u64::from_be_bytes(bytes) ^ self.flip
            }
        }
    }

    /// A mask of the candidates for each 64 positions of a block.
    pub fn of_block(&mut self, block: usize) -> [u64; BLOCK / 64] {
        self.text.kernel.run(OfBlock(self, block))
    }

    /// The bytes from a block on, if a kernel can read all its keys.
    #[inline(always)]
    fn whole_block(&self, block: usize) -> Option<&'a [u8]> {
        let size = BLOCK * self.text.width();
        self.text.bytes.get(block * size..(block + 1) * size + KEY_PADDING)
    }

    fn positions(&self, block: usize) -> std::ops::Range<usize> {
        block * BLOCK..self.text.len().min((block + 1) * BLOCK)
    }

    /// The least key of a block, or 0 if the text has no such block.
    #[inline(always)]
    fn least_key(&self, simd: impl Simd, block: Option<usize>) -> u64 {
        let Some(block) = block else { return 0 };
        match self.whole_block(block) {
            Some(bytes) => simd.least_key(bytes, self.text.width(), self.flip, BLOCK),
            None => self.positions(block).map(|position| self.key(position)).min().unwrap_or(0),
        }
    }
}

struct OfBlock<'a, 'b>(&'a mut Candidates<'b>, usize);

impl Job for OfBlock<'_, '_> {
    type Output = [u64; BLOCK / 64];

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Self::Output {
        let Self(candidates, block) = self;
        // Going on to the next block needs one new minimum, and a jump needs all three.
        let known = if candidates.block.is_some_and(|last| last + 1 == block) { 2 } else { 0 };
        for offset in known..3 {
            let [_, own, next] = candidates.least;
            candidates.least =
                [own, next, candidates.least_key(simd, (block + offset).checked_sub(1))];
        }
        candidates.block = Some(block);

        let bound = candidates.least.into_iter().fold(0, u64::max);
        let mut masks = [0; BLOCK / 64];
        if let Some(bytes) = candidates.whole_block(block) {
            let width = candidates.text.width();
            for (word, mask) in masks.iter_mut().enumerate() {
                *mask =
                    simd.keys_at_most(&bytes[64 * word * width..], width, candidates.flip, bound);
            }
        } else {
            for (offset, position) in candidates.positions(block).enumerate() {
                masks[offset / 64] |= u64::from(candidates.key(position) <= bound) << (offset % 64);
            }
        }
        masks
    }
}
