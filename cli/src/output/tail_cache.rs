//! Remembers how the rows of short runs end. A few thousand tails serve a whole genome.

use nclce::Run;

/// The most bytes of a tail that is kept.
pub const ROOM: usize = 64;

const SLOT_BITS: u32 = 12;
const MAX_PERIOD: usize = 6;
const MAX_LENGTH: usize = 255;

/// All that a tail depends on: six bytes of motif, the length, the period and the kind of record.
#[derive(Clone, Copy, PartialEq)]
pub struct Key(u64);

impl Key {
    /// `None` for a run that does not fit, and for tokens, which have no bytes.
    #[inline]
    pub fn of(run: &Run, bytes: &[u8], is_dna: bool) -> Option<Self> {
        if run.period > MAX_PERIOD || run.length > MAX_LENGTH {
            return None;
        }
        let rest = bytes.get(run.start..).filter(|rest| !rest.is_empty())?;
        let word = match rest.first_chunk() {
            Some(word) => u64::from_le_bytes(*word),
            None => rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let motif = word & ((1 << (8 * run.period)) - 1);
        let shape = (run.length | run.period << 8) as u64 | u64::from(is_dna) << 15;
        Some(Self(motif | shape << 48))
    }

    /// Fibonacci hashing.
    #[inline]
    fn slot(self) -> usize {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize
    }
}

#[derive(Clone)]
pub struct Tail {
    key: Key,
    pub length: usize,
    pub padded: [u8; ROOM],
}

pub struct TailCache(Vec<Tail>);

impl TailCache {
    pub fn new() -> Self {
        // No run has period 0, so none has this key.
        Self(vec![Tail { key: Key(0), length: 0, padded: [0; ROOM] }; 1 << SLOT_BITS])
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<&Tail> {
        self.0.get(key.slot()).filter(|tail| tail.key == key)
    }

    pub fn offer(&mut self, key: Key, text: &[u8]) {
        if text.len() <= ROOM {
            let tail = &mut self.0[key.slot()];
            (tail.key, tail.length) = (key, text.len());
            tail.padded[..text.len()].copy_from_slice(text);
        }
    }
}
