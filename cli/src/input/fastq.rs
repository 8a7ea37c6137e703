//! FASTQ records, through noodles, which unlike needletail lets us skip blank lines between them.

use std::io::{self, BufRead, BufReader, ErrorKind};

use anyhow::{Result, bail};

use super::encoding;
use super::letters::{OTHER_FORMATS, Sequence, Sequences};
use super::source::Stream;
use crate::escape::quoted;

pub struct Reader {
    records: noodles_fastq::io::Reader<BufReader<Stream>>,
    record: noodles_fastq::Record,
    /// The number of the next line.
    line: u64,
}

impl Reader {
    pub fn new(stream: Stream) -> io::Result<Self> {
        let stream = BufReader::with_capacity(1 << 16, encoding::decode_lines(stream)?);
        let records = noodles_fastq::io::Reader::new(stream);
        Ok(Self { records, record: noodles_fastq::Record::default(), line: 1 })
    }

    /// Skips white space, and gives the byte after it.
    fn next_visible_byte(&mut self) -> io::Result<Option<u8>> {
        let stream = self.records.get_mut();
        loop {
            match stream.fill_buf()?.first() {
                Some(&byte) if byte.is_ascii_whitespace() => {
                    self.line += u64::from(byte == b'\n');
                    stream.consume(1);
                }
                other => return Ok(other.copied()),
            }
        }
    }
}

impl Sequences for Reader {
    fn read(&mut self, sequence: &mut Sequence) -> Result<bool> {
        match self.next_visible_byte()? {
            None => return Ok(false),
            Some(b'@') => {}
            Some(byte) => bail!(
                "line {}: expected a FASTQ header, which begins with '@', but found {}",
                self.line,
                quoted(&[byte]),
            ),
        }
        let line = self.line;
        self.line += 4;

        let outcome = self.records.read_record(&mut self.record);
        let (name, description) = (self.record.name(), self.record.description());
        sequence.begin(if name.is_empty() { description } else { name });
        let name = || quoted(&sequence.name);
        match outcome {
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => bail!(
                "line {line}: FASTQ record {} is truncated before its '+' line; {OTHER_FORMATS}",
                name(),
            ),
            Err(error) if error.kind() == ErrorKind::InvalidData => bail!(
                "line {}: expected '+' on the third line of FASTQ record {}; {OTHER_FORMATS}",
                line + 2,
                name(),
            ),
            Err(error) => return Err(error.into()),
        }

        sequence.push_line(self.record.sequence(), line + 1)?;
        let (letters, scores) =
            (sequence.letters.len(), self.record.quality_scores().trim_ascii().len());
        if letters != scores {
            bail!(
                "line {}: FASTQ record {} has {letters} letters but {scores} quality scores",
                line + 3,
                quoted(&sequence.name),
            );
        }
        Ok(true)
    }
}
