//! A stack of increasing positions, in at most about a byte per position of the text.
//!
//! It holds arithmetic progressions. All but the top one are stored as differences, in as few
//! bytes as they need, seven bits to a byte.

use crate::base::{Buffer, Memory, Result};

/// The positions `first`, `first + step` and so on to `last`.
#[derive(Clone, Copy)]
pub struct Progression {
    pub first: usize,
    pub last: usize,
    pub step: usize,
    /// Where the period `step` stops holding. Like `step`, it counts only if `first < last`.
    pub period_end: usize,
}

impl Progression {
    pub fn single(position: usize) -> Self {
        Self { first: position, last: position, step: 0, period_end: position }
    }
}

pub struct Stack<'m> {
    pub top: Option<Progression>,
    below: Buffer<u8>,
    memory: &'m Memory<'m>,
}

impl<'m> Stack<'m> {
    pub fn new(memory: &'m Memory<'m>) -> Self {
        Self { top: None, below: Buffer::default(), memory }
    }

    #[inline(always)]
    pub fn push(&mut self, progression: Progression) -> Result<()> {
        let Some(old) = self.top.replace(progression) else {
            return Ok(());
        };
        let several = old.first < old.last;
        if several {
            for number in [old.last - old.first, old.step, old.period_end - old.last] {
                self.write(number)?;
            }
        }
        self.write((progression.first - old.last) << 1 | usize::from(several))
    }

    /// Removes the whole top progression.
    #[inline(always)]
    pub fn pop(&mut self) {
        let Some(popped) = self.top.take().filter(|_| !self.below.is_empty()) else { return };
        let gap = self.read();
        let mut top = Progression::single(popped.first - (gap >> 1));
        if gap & 1 == 1 {
            top.period_end += self.read();
            top.step = self.read();
            top.first -= self.read();
        }
        self.top = Some(top);
    }

    /// The low bits go in first and unmarked, so that they end the number when it is read back.
    #[inline(always)]
    fn write(&mut self, mut number: usize) -> Result<()> {
        let mut mark = 0;
        loop {
            self.memory.push(&mut self.below, number as u8 & 0x7f | mark)?;
            (number, mark) = (number >> 7, 0x80);
            if number == 0 {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn read(&mut self) -> usize {
        let mut number = 0;
        while let Some(byte) = self.below.pop() {
            number = number << 7 | usize::from(byte & 0x7f);
            if byte < 0x80 {
                break;
            }
        }
        number
    }
}
