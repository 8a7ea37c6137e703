//! Buffered standard output.

mod decimal;
pub mod rows;
mod tail_cache;

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result};

use crate::progress::Progress;

/// Large enough to make system calls rare, and small enough to stay in the cache.
const FULL: usize = 1 << 16;

/// Callers append whole lines to the buffer, which cannot fail, and then let it drain.
pub struct Output {
    buffer: Vec<u8>,
    /// The bar, if it shares the screen with the output.
    bar_on_screen: Option<Progress>,
}

impl Output {
    pub fn new(progress: Progress) -> Self {
        let bar_on_screen = io::stdout().is_terminal().then_some(progress);
        Self { buffer: Vec::with_capacity(2 * FULL), bar_on_screen }
    }

    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.buffer
    }

    pub fn flush_if_full(&mut self) -> Result<()> {
        if self.buffer.len() >= FULL { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        if let Some(progress) = &self.bar_on_screen {
            progress.clear();
        }
        let mut stdout = io::stdout().lock();
        let written = stdout.write_all(&self.buffer).and_then(|()| stdout.flush());
        self.buffer.clear();
        written.context("cannot write to standard output")
    }
}
