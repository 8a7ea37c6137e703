//! What FASTA and FASTQ have in common.

use anyhow::{Result, bail};

use crate::escape::quoted;

/// Follows a complaint that may mean the file was never a sequence file.
pub const OTHER_FORMATS: &str = "if this is no sequence file, say what it is with --input";

pub trait Sequences {
    /// Replaces `sequence` by the next record, and tells whether there was one.
    fn read(&mut self, sequence: &mut Sequence) -> Result<bool>;
}

#[derive(Default)]
pub struct Sequence {
    pub name: Vec<u8>,
    pub letters: Vec<u8>,
}

impl Sequence {
    /// Begins a record, named by the first word of its header. A row needs a name, so a bare
    /// header gives `.`.
    pub fn begin(&mut self, header: &[u8]) {
        let mut words = header.split(u8::is_ascii_whitespace);
        self.name.clear();
        self.name.extend_from_slice(words.find(|word| !word.is_empty()).unwrap_or(b"."));
        self.letters.clear();
    }

    /// Appends line `number` of the file, in upper case and without white space.
    pub fn push_line(&mut self, line: &[u8], number: u64) -> Result<()> {
        let line = line.trim_ascii_end();
        // Without an early exit, the usual line is checked with vector instructions.
        if line.iter().fold(true, |all, byte| all & byte.is_ascii_alphabetic()) {
            self.letters.extend(line.iter().map(u8::to_ascii_uppercase));
            return Ok(());
        }
        for (index, &byte) in line.iter().enumerate() {
            if byte.is_ascii_alphabetic() || b"*-.".contains(&byte) {
                self.letters.push(byte.to_ascii_uppercase());
            } else if !byte.is_ascii_whitespace() {
                bail!(
                    "line {number}, column {}: {} is no sequence letter (record {}); {OTHER_FORMATS}",
                    index + 1,
                    quoted(&[byte]),
                    quoted(&self.name),
                );
            }
        }
        Ok(())
    }
}
