//! Short runs in four bytes each, as they wait for the size of the result to be known.

use crate::base::blank::Blank;
use crate::runs::Run;

const PERIOD_BITS: u32 = 4;
const LENGTH_BITS: u32 = 11;

/// A packed run starts less than this far into its segment.
pub(crate) const MAX_OFFSET: usize = 1 << (u32::BITS - PERIOD_BITS - LENGTH_BITS);
/// A packed run is shorter than this.
pub(crate) const MAX_LENGTH: usize = 1 << LENGTH_BITS;

#[derive(Clone, Copy, Default)]
pub struct Packed(u32);

impl Packed {
    #[inline(always)]
    pub fn new(offset: usize, length: usize, period: usize) -> Self {
        debug_assert!(offset < MAX_OFFSET && length < MAX_LENGTH && period < 1 << PERIOD_BITS);
        Self(((offset << LENGTH_BITS | length) << PERIOD_BITS | period) as u32)
    }

    /// The run, given the first position of its segment.
    #[inline(always)]
    pub fn unpack(self, first: usize) -> Run {
        let bits = self.0 as usize;
        Run {
            start: first + (bits >> (LENGTH_BITS + PERIOD_BITS)),
            length: (bits >> PERIOD_BITS) % MAX_LENGTH,
            period: bits % (1 << PERIOD_BITS),
        }
    }
}

/// Fills `room` with the packed runs of the segment at `first` and its `others`, both sorted.
pub fn merge(first: usize, packed: &[Packed], others: &[Run], mut room: Blank<Run>) {
    let mut packed = packed.iter().map(|run| run.unpack(first)).peekable();
    for other in others {
        while let Some(run) = packed.next_if(|run| run.key() < other.key()) {
            room.push(run);
        }
        room.push(*other);
    }
    room.finish(packed);
}
