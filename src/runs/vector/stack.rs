//! A stack of increasing positions, in about two bits per position of the text at most.
//!
//! It holds arithmetic progressions. All but the top one are stored as differences, in Elias's gamma
//! code, which takes twice the bits of a number, less one.

use crate::base::{Buffer, Memory, Result};

/// The positions `first`, `first + period` and so on to `last`.
#[derive(Clone, Copy)]
pub struct Progression {
    pub first: usize,
    pub last: usize,
    pub period: usize,
    /// Where the period stops holding. Like `period`, it counts only if `first < last`.
    pub period_end: usize,
}

impl Progression {
    pub fn single(position: usize) -> Self {
        Self { first: position, last: position, period: 0, period_end: position }
    }
}

pub struct Stack<'m> {
    pub top: Option<Progression>,
    /// The bits of the others: whole words, and then the last `count` bits in `recent`.
    below: Buffer<u64>,
    recent: u128,
    count: u32,
    memory: &'m Memory<'m>,
}

impl<'m> Stack<'m> {
    pub fn new(memory: &'m Memory<'m>) -> Self {
        Self { top: None, below: Buffer::default(), recent: 0, count: 0, memory }
    }

    #[inline(always)]
    pub fn push(&mut self, progression: Progression) -> Result<()> {
        let Some(old) = self.top.replace(progression) else {
            return Ok(());
        };
        let several = old.first < old.last;
        if several {
            for number in [old.last - old.first, old.period, old.period_end - old.last] {
                self.write(number)?;
            }
        }
        self.write(progression.first - old.last)?;
        self.push_bits(several.into(), 1)
    }

    /// Removes the whole top progression.
    #[inline(always)]
    pub fn pop(&mut self) {
        let Some(popped) = self.top.take().filter(|_| self.count > 0 || !self.below.is_empty())
        else {
            return;
        };
        let several = self.pop_bits(1) == 1;
        let mut top = Progression::single(popped.first - self.read());
        if several {
            top.period_end += self.read();
            top.period = self.read();
            top.first -= self.read();
        }
        self.top = Some(top);
    }

    /// The bits below the top one go in first, then that one, and then a zero for each of them.
    #[inline(always)]
    fn write(&mut self, number: usize) -> Result<()> {
        let width = number.ilog2();
        self.push_bits(number as u64 ^ 1 << width, width)?;
        self.push_bits(1 << width, width + 1)
    }

    #[inline(always)]
    fn read(&mut self) -> usize {
        self.refill();
        let width = (self.recent as u64).trailing_zeros();
        (self.pop_bits(width + 1) | self.pop_bits(width)) as usize
    }

    #[inline(always)]
    fn push_bits(&mut self, bits: u64, count: u32) -> Result<()> {
        if self.count + count > u128::BITS {
            self.spill()?;
        }
        (self.recent, self.count) = (self.recent << count | u128::from(bits), self.count + count);
        Ok(())
    }

    #[inline(always)]
    fn pop_bits(&mut self, count: u32) -> u64 {
        self.refill();
        let bits = self.recent & ((1 << count) - 1);
        (self.recent, self.count) = (self.recent >> count, self.count - count);
        bits as u64
    }

    #[inline(never)]
    fn spill(&mut self) -> Result<()> {
        self.count -= u64::BITS;
        self.memory.push(&mut self.below, (self.recent >> self.count) as u64)?;
        self.recent &= (1 << self.count) - 1;
        Ok(())
    }

    #[inline(always)]
    fn refill(&mut self) {
        if self.count < u64::BITS
            && let Some(word) = self.below.pop()
        {
            (self.recent, self.count) =
                (self.recent | u128::from(word) << self.count, self.count + u64::BITS);
        }
    }
}
