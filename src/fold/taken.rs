//! The stretches that the loops of one depth have taken, as a set of their edges.
//!
//! A stretch [a, b) has the edges 2a + 1 and 2b. So the first edge after 2p tells all about position
//! p: an even one ends the stretch that holds p, and an odd one starts the next. The set is a tree of
//! bits, 64 to a node, since the runs that ask can be n in number and each n long.

use core::ops::Range;

use crate::base::{Buffer, Control, Error, Result};

const BITS: usize = u64::BITS as usize;
const MOST_LEVELS: usize = usize::BITS.div_ceil(BITS.ilog2()) as usize;

#[derive(Default)]
pub(super) struct Taken {
    /// The position that edges count from.
    origin: usize,
    /// Level 0 has a bit per edge. Each further one has a bit per word below, set if that is not 0.
    levels: [Buffer<u64>; MOST_LEVELS],
    height: usize,
}

impl Taken {
    /// Makes all of `extent` free. Later calls must stay inside it.
    pub(super) fn reset(&mut self, extent: Range<usize>, control: &Control) -> Result<()> {
        let mut last = extent.len().checked_mul(2).ok_or(Error::NoMemory)?;
        (self.origin, self.height) = (extent.start, 0);
        while last > 0 {
            last /= BITS;
            let level = &mut self.levels[self.height];
            level.clear();
            control.memory.reserve(level, last + 1)?;
            for _ in 0..=last {
                control.step(1)?;
                level.push_reserved(0);
            }
            self.height += 1;
        }
        Ok(())
    }

    /// `stretch` must be free.
    pub(super) fn take(&mut self, stretch: Range<usize>) {
        for mut bit in [2 * (stretch.start - self.origin) + 1, 2 * (stretch.end - self.origin)] {
            for level in &mut self.levels[..self.height] {
                level[bit / BITS] |= 1 << (bit % BITS);
                bit /= BITS;
            }
        }
    }

    /// The free positions at the start of `range`, which may be none, and where to look next.
    #[inline]
    pub(super) fn next_free(&self, range: Range<usize>) -> (Range<usize>, usize) {
        let position = |edge| range.end.min(self.origin + edge / 2);
        match self.edge_from(2 * (range.start - self.origin) + 1) {
            None => (range.clone(), range.end),
            Some(end) if end % 2 == 0 => (range.start..range.start, position(end)),
            Some(start) => (
                range.start..position(start),
                self.edge_from(start + 1).map_or(range.end, position),
            ),
        }
    }

    /// The first edge at `bit` or after it.
    #[inline]
    fn edge_from(&self, mut bit: usize) -> Option<usize> {
        let levels = &self.levels[..self.height];
        for (height, level) in levels.iter().enumerate() {
            let later = level.get(bit / BITS)? >> (bit % BITS);
            if later != 0 {
                let first_below = |bit: usize, level: &Buffer<u64>| {
                    bit * BITS + level[bit].trailing_zeros() as usize
                };
                let found = bit + later.trailing_zeros() as usize;
                return Some(levels[..height].iter().rfold(found, first_below));
            }
            bit = bit / BITS + 1;
        }
        None
    }
}
