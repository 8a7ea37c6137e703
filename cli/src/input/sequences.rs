//! Parses FASTA and FASTQ, either of which may be wrapped.

use std::mem;

use anyhow::{Result, anyhow, bail, ensure};

use super::encoding::trim_start;
use super::guess::Guesser;
use super::lines::Lines;
use super::recognise::{Layout, Likeness, MAX_TITLE, is_comment};
use super::source::Stream;
use super::{Options, Warnings};
use crate::alphabet::{Alphabet, is_base_or_n, is_letter, is_protein_only};
use crate::batch::Batch;
use crate::escape::quoted;
use crate::memory;
use crate::scan::{self, is_one_of};

/// Every row repeats the name, so with no limit the output could be the square of the input.
const MAX_NAME: usize = 4096;

/// Follows a complaint that may mean the file was never a sequence file.
const OTHER_FORMATS: &str = "if this is no sequence file, say what it is with --input";

pub struct Sequences {
    layout: Layout,
    lines: Lines,
    options: Options,
    guesser: Guesser,
    warnings: Warnings,
    has_odd_line: bool,
    /// The name of the record that is being read.
    name: Vec<u8>,
    /// Whether its lines so far hold only A, C, G and T, which spares most reads a second look.
    is_plain: bool,
}

impl Sequences {
    pub fn new(
        stream: Stream,
        layout: Layout,
        options: Options,
        warnings: Warnings,
    ) -> Result<Self> {
        Ok(Self {
            layout,
            lines: Lines::new(stream)?,
            options,
            guesser: Guesser::default(),
            warnings,
            has_odd_line: false,
            name: Vec::new(),
            is_plain: true,
        })
    }

    /// Fills an empty batch, and tells whether the file goes on. After an error the batch holds
    /// the whole records before it.
    pub fn read(&mut self, batch: &mut Batch) -> Result<bool> {
        self.lines.copy = self.options.keeps_text.then(|| mem::take(&mut batch.verbatim));
        let mut whole_text = 0;
        let outcome = self.read_records(batch, &mut whole_text);
        if let Some(copy) = self.lines.copy.take() {
            batch.verbatim = copy;
            if outcome.is_err() {
                batch.verbatim.text.truncate(whole_text);
                batch.verbatim.sequence_lines.retain(|lines| lines.end <= whole_text);
            }
        }
        outcome
    }

    fn read_records(&mut self, batch: &mut Batch, whole_text: &mut usize) -> Result<bool> {
        if self.name.is_empty() {
            self.skip_title()?;
        }
        while !batch.is_full() {
            let Some(line) = self.read_header()? else { return Ok(false) };
            let start = batch.bytes.len();
            self.read_letters(&mut batch.bytes)?;
            if self.layout == Layout::Fastq {
                self.skip_scores(line, batch.bytes.len() - start)?;
            }
            if self.is_plain {
                batch
                    .push_known_letters(&self.name, self.options.alphabet.unwrap_or(Alphabet::Dna));
            } else {
                let warn = |doubt: &str| self.warnings.give(doubt);
                let guess = || self.guesser.guess(&self.name, batch.new_letters(), warn);
                let alphabet = self.options.alphabet.unwrap_or_else(guess);
                batch.push_letters(&self.name, alphabet)?;
            }
            *whole_text = self.lines.copy.as_ref().map_or(0, |copy| copy.text.len());
        }
        Ok(self.lines.peek()?.is_some())
    }

    /// Moves to the first header. Lines that look like a sequence are no title, and must not be lost.
    fn skip_title(&mut self) -> Result<()> {
        let (mut title_bytes, mut complaint) = (0, None);
        while let (number, Some(line)) = (self.lines.number, self.lines.peek()?) {
            let line = trim_start(line);
            if line.first() == Some(&self.layout.marker()) {
                return Ok(());
            } else if line.is_empty() {
                self.lines.consume()?;
                continue;
            } else if !is_comment(line) {
                title_bytes += line.len();
                if Likeness::of(line) >= Likeness::Good {
                    return Err(no_header(self.layout, number, line));
                }
                complaint.get_or_insert_with(|| no_header(self.layout, number, line));
            }
            if title_bytes > MAX_TITLE {
                break;
            }
            self.lines.consume_line()?;
        }
        complaint.map_or(Ok(()), Err)
    }

    /// Takes the first word of the next header as the name, and gives the number of that line.
    fn read_header(&mut self) -> Result<Option<u64>> {
        while let (number, Some(line)) = (self.lines.number, self.lines.peek()?) {
            let header = match trim_start(line) {
                [marker, header @ ..] if *marker == self.layout.marker() => header.trim_ascii(),
                [] => {
                    self.lines.consume()?;
                    continue;
                }
                line if is_comment(line) => {
                    self.lines.consume_line()?;
                    continue;
                }
                line => return Err(no_header(self.layout, number, line)),
            };
            let name = &header[..scan::prefix(header, |byte| !is_one_of(byte, b" \t\r\x0c"))];
            ensure!(
                name.len() <= MAX_NAME,
                "line {number}: the name {} is longer than the limit of {MAX_NAME} bytes",
                quoted(name),
            );
            self.name.clear();
            // A row needs a name.
            self.name.extend_from_slice(if name.is_empty() { b"." } else { name });
            if header[name.len()..].contains(&b'\r') {
                self.note_odd_line(number, "a CR in the header is not taken for the end of a line");
            }
            self.lines.consume_line()?;
            return Ok(Some(number));
        }
        Ok(None)
    }

    /// Appends the letters up to the next header or `+` line, in upper case.
    fn read_letters(&mut self, letters: &mut Vec<u8>) -> Result<()> {
        let start = letters.len();
        self.is_plain = true;
        while let (number, column, Some(piece)) =
            (self.lines.number, self.lines.column, self.lines.peek()?)
        {
            let line = piece.trim_ascii_end();
            match (self.layout, if column == 0 { trim_start(line) } else { b"" }) {
                (Layout::Fasta, [b'>', ..]) | (Layout::Fastq, [b'+', ..]) => break,
                (Layout::Fasta, line) if is_comment(line) => {
                    self.lines.consume_line()?;
                    continue;
                }
                (Layout::Fastq, [b'@', ..]) => bail!(
                    "line {number}: expected the '+' line of FASTQ record {}; {OTHER_FORMATS}",
                    quoted(&self.name),
                ),
                _ => {}
            }
            memory::reserve(letters, line.len())?;
            let (line_start, mut is_title) = (letters.len(), false);
            if self.is_plain && scan::all(line, |byte| is_one_of(byte, b"ACGT")) {
                letters.extend_from_slice(line);
            } else if scan::all(line, is_letter) {
                self.is_plain = false;
                letters.extend(line.iter().map(u8::to_ascii_uppercase));
            } else {
                self.is_plain = false;
                let words = if column == 0 { trim_start(line) } else { line };
                let is_foreign = |byte: &u8| !is_letter(*byte) && !byte.is_ascii_whitespace();
                if let Some(index) = words.iter().position(is_foreign) {
                    let hint = match trim_start(&words[index..]) {
                        [b'>', ..] => {
                            "if files were joined here, the first lacks its last line end"
                        }
                        _ => OTHER_FORMATS,
                    };
                    bail!(
                        "line {number}, column {}: {} is no sequence letter (record {}); {hint}",
                        column + line.len() - words.len() + index + 1,
                        quoted(&words[index..=index]),
                        quoted(&self.name),
                    );
                }
                let visible = words.iter().filter(|byte| !byte.is_ascii_whitespace());
                letters.extend(visible.map(u8::to_ascii_uppercase));
                is_title = looks_like_prose(words);
            }
            if is_title
                || !self.is_plain
                    && breaks_off_dna(&letters[start..line_start], &letters[line_start..])
            {
                self.note_odd_line(number, "this looks like a title, but is read as a sequence");
            }
            self.lines.consume_letters()?;
        }
        Ok(())
    }

    /// Moves past the `+` line and the scores. A line of scores may open with any character, so
    /// only their number tells where they end.
    fn skip_scores(&mut self, header_line: u64, letters: usize) -> Result<()> {
        ensure!(
            self.lines.peek()?.is_some(),
            "line {header_line}: FASTQ record {} is truncated before its '+' line; {OTHER_FORMATS}",
            quoted(&self.name),
        );
        let first_line = self.lines.number + 1;
        self.lines.consume_line()?;
        let (mut scores, mut cause) = (0, "");
        while scores < letters || self.lines.column > 0 && scores == letters {
            let Some(piece) = self.lines.peek()?.map(<[u8]>::trim_ascii) else {
                cause = ": the file is truncated";
                break;
            };
            if scores > 0 && scores + piece.len() > letters && piece.starts_with(b"@") {
                // More likely the next header than too many scores.
                break;
            }
            scores += piece.len();
            self.lines.consume()?;
        }
        ensure!(
            scores == letters,
            "line {first_line}: FASTQ record {} has {letters} letters but {scores} quality scores{cause}",
            quoted(&self.name),
        );
        Ok(())
    }

    fn note_odd_line(&mut self, number: u64, oddity: &str) {
        if !mem::replace(&mut self.has_odd_line, true) {
            self.warnings.give(&format!("line {number}: {oddity}"));
        }
    }
}

fn no_header(layout: Layout, number: u64, line: &[u8]) -> anyhow::Error {
    anyhow!(
        "line {number}: expected a {} header, which begins with '{}', but found {}",
        layout.name(),
        char::from(layout.marker()),
        quoted(line.trim_ascii_end()),
    )
}

/// Words with small letters that are no nucleotides. Where files were joined, a
/// title can come to stand inside a record.
fn looks_like_prose(line: &[u8]) -> bool {
    let mut lengths = line.split(|&byte| byte == b' ').map(<[u8]>::len);
    // Sequences are set out in blocks of ten, or letter by letter.
    !matches!(lengths.next(), Some(1 | 10))
        && lengths.any(|length| length > 1)
        && line
            .iter()
            .any(|byte| byte.is_ascii_lowercase() && is_protein_only(byte.to_ascii_uppercase()))
}

/// Whether a line that is plainly no DNA follows letters that plainly are.
#[inline]
fn breaks_off_dna(before: &[u8], line: &[u8]) -> bool {
    let before = &before[before.len().saturating_sub(64)..];
    before.len() >= 4
        && 5 * scan::count(line, is_protein_only) > line.len()
        && scan::all(before, is_base_or_n)
}
