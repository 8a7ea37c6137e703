//! The set bits of eight masks as a list, which a loop can walk with one unpredictable exit.

/// Room for every bit, and for what is written past the last.
const CAPACITY: usize = 8 * 64 + 8;

pub struct BitList {
    numbers: [u16; CAPACITY],
    count: usize,
}

impl BitList {
    pub const fn new() -> Self {
        Self { numbers: [0; CAPACITY], count: 0 }
    }

    /// The numbers of the bits, counted through all the masks, in increasing order.
    #[inline(always)]
    pub fn numbers(&self) -> &[u16] {
        &self.numbers[..self.count]
    }

    /// Lists the bits of `masks`, without a branch on those that have at most `USUAL` bits.
    #[cfg_attr(not(feature = "freestanding"), inline(always))]
    #[cfg_attr(feature = "freestanding", inline(never))]
    pub fn fill<const USUAL: usize>(&mut self, masks: [u64; 8]) {
        let mut count = 0;
        for (word, mut mask) in masks.into_iter().enumerate() {
            let mut at = count;
            count += mask.count_ones() as usize;
            loop {
                for number in &mut self.numbers[at..at + USUAL] {
                    *number = (64 * word) as u16 + mask.trailing_zeros() as u16;
                    mask &= mask.wrapping_sub(1);
                }
                at += USUAL;
                if mask == 0 {
                    break;
                }
            }
        }
        self.count = count;
    }

    #[inline(always)]
    pub fn retain(&mut self, keep: impl Fn(u16) -> bool) {
        let mut kept = 0;
        for at in 0..self.count {
            let number = self.numbers[at];
            self.numbers[kept] = number;
            kept += usize::from(keep(number));
        }
        self.count = kept;
    }
}
