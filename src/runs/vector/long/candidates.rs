//! The positions at which a long Lyndon word can start or end.
//!
//! The suffix at either end of such a word is smaller than all those inside it, which include a
//! whole neighbouring block. So a *candidate* is a position whose key is at most the greatest of
//! the least keys of its own block and the two beside it. That leaves about one position in 200.
//!
//! Keys are 8 bytes, which a vector compares for many positions at once. Where they tie often, as
//! in a table or over two letters, *long keys* of 64 bytes thin the candidates by the same rule.
//!
//! Keys compare bytes, which orders wide or signed symbols in an odd way. Any order serves for runs.

use core::ops::RangeInclusive;

use crate::alphabet::{Integers, Order};
use crate::kernel::{self, BitList, KEY_PADDING, Simd};

pub(crate) const BLOCK: usize = 512;

/// The numbers of candidates in a block that long keys are worth trying on. More than that are
/// the roots of a region with a short period, which tie on long keys too.
const CROWDED: RangeInclusive<usize> = 5..=BLOCK / 4;

/// Long keys rest for this many blocks after they have failed to halve the candidates, as they do
/// when the records of a table are sorted.
const REST: usize = 32;

#[derive(Clone, Copy, Default)]
struct Least {
    key: u64,
    /// A position of the block with the least long key, once that was needed.
    position: Option<usize>,
}

pub struct Candidates<'a> {
    text: &'a Integers<'a>,
    flip: u64,
    /// The block that `least` is centred on, once there is one.
    block: Option<usize>,
    least: [Least; 3],
    ties: BitList,
    /// The first block in which long keys may be tried again.
    rested_at: usize,
}

impl<'a> Candidates<'a> {
    pub fn new(text: &'a Integers<'a>, order: Order) -> Self {
        let (least, ties) = (Default::default(), BitList::new());
        Self { text, flip: order.flip(), block: None, least, ties, rested_at: 1 }
    }

    /// The key of a position. A suffix shorter than a key is padded to come first.
    #[cfg_attr(not(feature = "freestanding"), inline(always))]
    #[cfg_attr(feature = "freestanding", inline(never))]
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

    /// lce(i, j) for i < j, and whether the suffix at j is the smaller, if their long keys differ.
    #[inline(always)]
    pub fn compare(&self, simd: impl Simd, i: usize, j: usize) -> Option<(usize, bool)> {
        let (bytes, shift) = (self.text.bytes, self.text.width().trailing_zeros());
        let later = bytes.get(j << shift..)?.first_chunk()?;
        let earlier = kernel::block(bytes, i << shift);
        let at = simd.leading_equal(earlier, later);
        let flip = self.flip as u8;
        Some((at >> shift, later.get(at)? ^ flip < earlier[at] ^ flip))
    }

    /// Lists the offsets of the candidates in a block.
    #[inline(always)]
    pub fn list(&mut self, simd: impl Simd, block: usize, offsets: &mut BitList) {
        match self.text.width() {
            1 => self.list_by::<1>(simd, block, offsets),
            2 => self.list_by::<2>(simd, block, offsets),
            4 => self.list_by::<4>(simd, block, offsets),
            _ => self.list_by::<8>(simd, block, offsets),
        }
    }

    #[inline(always)]
    fn list_by<const WIDTH: usize>(&mut self, simd: impl Simd, block: usize, list: &mut BitList) {
        // Going on to the next block needs one new minimum, and a jump needs all three.
        let known = if self.block.is_some_and(|last| last + 1 == block) { 2 } else { 0 };
        for offset in known..3 {
            let [_, own, next] = self.least;
            let key = self.least_key::<WIDTH>(simd, (block + offset).checked_sub(1));
            self.least = [own, next, Least { key, position: None }];
        }
        self.block = Some(block);
        // The sweep reads in bursts, which the CPU does not foresee.
        for line in 0..BLOCK * WIDTH / 64 {
            kernel::prefetch(self.text.bytes, (block + 3) * BLOCK * WIDTH + 64 * line);
        }

        let bound = self.least.iter().fold(0, |bound, least| least.key.max(bound));
        list.fill::<2>(self.keys_at_most::<WIDTH>(simd, block, bound));
        let count = list.numbers().len();
        let has_long_keys = (block + 3) * BLOCK <= self.text.len();
        if block >= self.rested_at && has_long_keys && CROWDED.contains(&count) {
            let bound = self.long_bound::<WIDTH>(simd, block, bound);
            let first = block * BLOCK;
            list.retain(
                #[inline(always)]
                |offset| !self.precedes::<WIDTH>(simd, bound, first + usize::from(offset)),
            );
            if 2 * list.numbers().len() > count {
                self.rested_at = block + REST;
            }
        }
    }

    /// The bytes from a block on, if a kernel can read all its keys.
    #[inline(always)]
    fn whole_block(&self, block: usize) -> Option<&'a [u8]> {
        let size = BLOCK * self.text.width();
        self.text.bytes.get(block * size..(block + 1) * size + KEY_PADDING)
    }

    fn positions(&self, block: usize) -> core::ops::Range<usize> {
        block * BLOCK..self.text.len().min((block + 1) * BLOCK)
    }

    /// The least key of a block, or 0 if the text has no such block.
    #[inline(always)]
    fn least_key<const WIDTH: usize>(&self, simd: impl Simd, block: Option<usize>) -> u64 {
        let Some(block) = block else { return 0 };
        match self.whole_block(block) {
            Some(bytes) => simd.least_key::<WIDTH>(bytes, self.flip, BLOCK),
            None => self.positions(block).map(|position| self.key(position)).min().unwrap_or(0),
        }
    }

    #[cfg_attr(not(feature = "freestanding"), inline(always))]
    #[cfg_attr(feature = "freestanding", inline(never))]
    fn keys_at_most<const WIDTH: usize>(
        &self,
        simd: impl Simd,
        block: usize,
        bound: u64,
    ) -> [u64; BLOCK / 64] {
        let mut masks = [0; BLOCK / 64];
        if let Some(bytes) = self.whole_block(block) {
            for (word, mask) in masks.iter_mut().enumerate() {
                *mask = simd.keys_at_most::<WIDTH>(&bytes[64 * word * WIDTH..], self.flip, bound);
            }
        } else {
            for (offset, position) in self.positions(block).enumerate() {
                masks[offset / 64] |= u64::from(self.key(position) <= bound) << (offset % 64);
            }
        }
        masks
    }

    /// A position with the greatest of the three least long keys around `block`, given its key.
    #[inline(always)]
    fn long_bound<const WIDTH: usize>(&mut self, simd: impl Simd, block: usize, key: u64) -> usize {
        let mut bound = None;
        for neighbour in 0..3 {
            let least = self.least[neighbour];
            if least.key == key {
                let position = match least.position {
                    Some(position) => position,
                    None => self.least_of_ties::<WIDTH>(simd, block + neighbour - 1, key),
                };
                self.least[neighbour].position = Some(position);
                if bound.is_none_or(|bound| self.precedes::<WIDTH>(simd, bound, position)) {
                    bound = Some(position);
                }
            }
        }
        bound.expect("the key is one of the three")
    }

    /// A position with the least long key in a block whose least key is `key`.
    #[inline(always)]
    fn least_of_ties<const WIDTH: usize>(
        &mut self,
        simd: impl Simd,
        block: usize,
        key: u64,
    ) -> usize {
        self.ties.fill::<2>(self.keys_at_most::<WIDTH>(simd, block, key));
        let position = |offset: u16| block * BLOCK + usize::from(offset);
        let mut least = position(self.ties.numbers()[0]);
        for &offset in &self.ties.numbers()[1..] {
            if self.precedes::<WIDTH>(simd, position(offset), least) {
                least = position(offset);
            }
        }
        least
    }

    /// Whether the long key at `i` is less than the one at `j`.
    #[cfg_attr(not(feature = "freestanding"), inline(always))]
    #[cfg_attr(feature = "freestanding", inline(never))]
    fn precedes<const WIDTH: usize>(&self, simd: impl Simd, i: usize, j: usize) -> bool {
        let (a, b) =
            (kernel::block(self.text.bytes, i * WIDTH), kernel::block(self.text.bytes, j * WIDTH));
        // Equal keys wrap round to their first bytes, which are equal too.
        let at = simd.leading_equal(a, b) % 64;
        a[at] ^ (self.flip as u8) < b[at] ^ (self.flip as u8)
    }
}
