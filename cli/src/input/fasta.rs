//! FASTA records, through needletail.

use std::io::{BufRead, BufReader, Cursor, Read};

use anyhow::{Result, anyhow, bail};
use needletail::FastxReader;
use needletail::parser::FastaReader;

use super::encoding;
use super::letters::{Sequence, Sequences};
use super::source::Stream;
use super::tokens::split_lines;
use crate::escape::quoted;

pub struct Reader {
    records: FastaReader<Stream>,
    /// Lines before the first header, which the parser does not see.
    skipped_lines: u64,
}

/// Whether the line is blank or a comment.
pub fn is_filler(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [] | [b';', ..])
}

impl Reader {
    pub fn new(stream: Stream) -> Result<Self> {
        let mut stream = BufReader::new(encoding::decode_lines(stream)?);
        let mut line = Vec::new();
        let mut skipped_lines = 0;
        while stream.read_until(b'\n', &mut line)? > 0 && is_filler(&line) {
            line.clear();
            skipped_lines += 1;
        }
        let stream: Stream = match line.trim_ascii_start() {
            [] => Box::new(std::io::empty()),
            // The parser takes a last header with no line after it for a truncated file.
            header @ [b'>', ..] => {
                Box::new(Cursor::new(header.to_vec()).chain(stream).chain(&b"\n\n"[..]))
            }
            other => bail!(
                "line {}: expected a FASTA header, which begins with '>', but found {}",
                skipped_lines + 1,
                quoted(other.trim_ascii_end()),
            ),
        };
        Ok(Self { records: FastaReader::new(stream), skipped_lines })
    }
}

impl Sequences for Reader {
    fn read(&mut self, sequence: &mut Sequence) -> Result<bool> {
        let Some(record) = self.records.next() else {
            return Ok(false);
        };
        // Only reading can fail here, and those messages name their place.
        let record = record.map_err(|error| anyhow!(error.msg))?;
        sequence.begin(record.id());
        sequence.letters.reserve(record.raw_seq().len());
        let first_line = self.skipped_lines + record.start_line_number() + 1;
        for (number, line) in (first_line..).zip(split_lines(record.raw_seq())) {
            if !is_filler(line) {
                sequence.push_line(line, number)?;
            }
        }
        Ok(true)
    }
}
