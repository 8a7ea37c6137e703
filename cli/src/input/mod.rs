//! Turns files into batches of records.

mod encoding;
mod guess;
mod gzip;
mod lines;
mod packing;
mod recognise;
mod sequences;
mod source;
pub mod tokens;

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::alphabet::Alphabet;
use crate::batch::Batch;
use crate::escape::escaped;
use crate::memory;
use crate::progress::Progress;
use crate::record::TokenKind;
use recognise::{Layout, Verdict, recognise};
use sequences::Sequences;
use source::Stream;

/// A gzip file can unpack to itself, so there must be a limit.
const MAX_GZIP_LAYERS: usize = 4;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum InputFormat {
    /// Sequence records that begin with '>'
    Fasta,
    /// Sequence records that begin with '@', and have quality scores
    Fastq,
    /// Every byte as it is
    Bytes,
    /// Unicode characters
    Chars,
    /// Words between white space
    Words,
    /// Whole lines
    Lines,
    /// Decimal integers between white space or commas, or a JSON array
    Ints,
}

/// `None` asks for a guess.
#[derive(Clone, Copy)]
pub struct Options {
    pub format: Option<InputFormat>,
    pub alphabet: Option<Alphabet>,
    /// Whether each batch comes with its part of the file, which must then be a sequence file.
    pub keeps_text: bool,
}

pub struct Reader<'a> {
    paths: &'a [PathBuf],
    options: Options,
    progress: &'a Progress,
    /// The parser of `paths[0]`, if that is a sequence file and open.
    sequences: Option<Sequences>,
    records_read: u64,
}

/// Gives warnings about one file.
struct Warnings {
    file: String,
    progress: Progress,
}

impl Warnings {
    fn give(&self, warning: &str) {
        self.progress.warn(&format!("{}: {warning}", self.file));
    }
}

impl<'a> Reader<'a> {
    pub fn new(paths: &'a [PathBuf], options: Options, progress: &'a Progress) -> Self {
        Self { paths, options, progress, sequences: None, records_read: 0 }
    }

    pub fn is_finished(&self) -> bool {
        self.paths.is_empty()
    }

    /// Replaces the batch by the next, which is empty only at the end. An error is the end too,
    /// and leaves in the batch the whole records before it.
    pub fn read(&mut self, batch: &mut Batch) -> Result<()> {
        batch.restart(self.records_read);
        while let [path, later_paths @ ..] = self.paths
            && batch.record_count() == 0
            && batch.verbatim.text.is_empty()
        {
            self.paths = match self.read_from(path, batch) {
                Ok(true) => self.paths,
                Ok(false) => later_paths,
                Err(error) => {
                    self.paths = &[];
                    return Err(error.context(escaped(source::name(path))));
                }
            };
        }
        self.records_read += batch.record_count() as u64;
        Ok(())
    }

    /// Tells whether the file goes on.
    fn read_from(&mut self, path: &Path, batch: &mut Batch) -> Result<bool> {
        if self.sequences.is_none() {
            self.sequences = self.open(path, batch)?;
        }
        if let Some(sequences) = &mut self.sequences
            && !sequences.read(batch)?
        {
            self.sequences = None;
        }
        // The next file's first line must not join this one's last.
        let text = &mut batch.verbatim.text;
        if self.paths.len() > 1 && text.last().is_some_and(|byte| !b"\r\n".contains(byte)) {
            text.push(b'\n');
        }
        Ok(self.sequences.is_some())
    }

    /// Gives the parser for a sequence file, and reads any other file whole.
    fn open(&self, path: &Path, batch: &mut Batch) -> Result<Option<Sequences>> {
        let (name, options) = (source::name(path), self.options);
        let warnings = Warnings { file: escaped(name), progress: self.progress.clone() };
        let (stream, head) = unpack(path, options.format, self.progress)?;
        let check_options = || {
            // An empty file is valid in every format.
            let is_blank = encoding::trim_start(&head).is_empty();
            ensure!(!options.keeps_text, "this is read as neither FASTA nor FASTQ");
            ensure!(
                is_blank || options.alphabet.is_none(),
                "--alphabet applies to FASTA and FASTQ, and this is read as neither",
            );
            Ok(())
        };
        let mut read_tokens = |stream, kind| {
            check_options()?;
            batch.set_tokens(name, tokens::read(stream, kind)?);
            Ok(None)
        };
        let content = match options.format {
            Some(InputFormat::Chars) => return read_tokens(stream, TokenKind::Chars),
            Some(InputFormat::Words) => return read_tokens(stream, TokenKind::Words),
            Some(InputFormat::Lines) => return read_tokens(stream, TokenKind::Lines),
            Some(InputFormat::Ints) => return read_tokens(stream, TokenKind::Ints),
            Some(InputFormat::Bytes) => Content::Bytes(memory::read_all(stream)?),
            Some(InputFormat::Fasta) => Content::Sequences(stream, Layout::Fasta),
            Some(InputFormat::Fastq) => Content::Sequences(stream, Layout::Fastq),
            None => guess_content(stream, &head, &warnings)?,
        };
        match content {
            Content::Sequences(stream, layout) => {
                Sequences::new(stream, layout, options, warnings).map(Some)
            }
            Content::Bytes(bytes)
                if options.keeps_text && encoding::trim_start(&bytes).is_empty() =>
            {
                Sequences::new(Box::new(Cursor::new(bytes)), Layout::Fasta, options, warnings)
                    .map(Some)
            }
            Content::Bytes(bytes) => {
                check_options()?;
                batch.set_bytes(name, bytes);
                Ok(None)
            }
        }
    }
}

/// Reads a whole file that is to be split by [`tokens::split_lines`].
pub fn read_lines(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let read = || anyhow::Ok(encoding::read_lines(unpack(path, None, progress)?.0)?);
    read().with_context(|| escaped(source::name(path)))
}

/// The content of the file, and a copy of its head.
fn unpack(
    path: &Path,
    format: Option<InputFormat>,
    progress: &Progress,
) -> Result<(Stream, Vec<u8>)> {
    let is_raw = format == Some(InputFormat::Bytes);
    let mut stream = source::open(path, if is_raw { 1 } else { MAX_GZIP_LAYERS }, progress)?;
    let head = source::peek(&mut stream, source::HEAD)?;
    if !is_raw {
        packing::refuse(&head)?;
    }
    Ok((stream, head))
}

enum Content {
    Sequences(Stream, Layout),
    Bytes(Vec<u8>),
}

fn guess_content(stream: Stream, head: &[u8], warnings: &Warnings) -> Result<Content> {
    let mut text = Vec::new();
    // The head may end inside a character, or be no text at all: what was decoded is enough.
    let _ = encoding::decode(Box::new(Cursor::new(head.to_vec())))
        .and_then(|mut decoded| decoded.read_to_end(&mut text));
    let verdict = recognise(&text);
    if let Verdict::Sequences(layout) = verdict {
        return Ok(Content::Sequences(stream, layout));
    }
    // Bytes are read whole, and that may bring a header to light after long comments.
    let bytes = memory::read_all(stream)?;
    match (recognise(&bytes), verdict) {
        (Verdict::Sequences(layout), _) => {
            return Ok(Content::Sequences(Box::new(Cursor::new(bytes)), layout));
        }
        (Verdict::Doubt(format), _) | (_, Verdict::Doubt(format)) => warnings.give(&format!(
            "this may be {format}, but is read as bytes; say what it is with --input"
        )),
        _ => {}
    }
    Ok(Content::Bytes(bytes))
}
