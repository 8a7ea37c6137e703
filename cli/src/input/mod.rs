//! Turns files into records.

mod encoding;
mod fasta;
mod fastq;
mod letters;
mod source;
pub mod tokens;

use std::io::{Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;

use crate::alphabet::Alphabet;
use crate::escape::escaped;
use crate::progress::Progress;
use crate::record::{Record, Symbols, Tokens};
use source::Stream;

#[derive(Clone, Copy, ValueEnum)]
pub enum InputFormat {
    /// Sequence records that begin with '>'
    Fasta,
    /// Sequence records of four lines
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

/// Gives `visit` each record of the file as it is read. `None` asks for a guess.
pub fn for_each_record(
    path: &Path,
    format: Option<InputFormat>,
    alphabet: Option<Alphabet>,
    progress: &Progress,
    mut visit: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    let name = source::name(path);
    let place = || escaped(name);
    let mut stream = source::open(path, progress).with_context(place)?;
    let format = choose_format(&mut stream, format, alphabet).with_context(place)?;

    let mut sequences: Box<dyn letters::Sequences> = match format {
        InputFormat::Fasta => Box::new(fasta::Reader::new(stream).with_context(place)?),
        InputFormat::Fastq => Box::new(fastq::Reader::new(stream).with_context(place)?),
        InputFormat::Bytes => {
            let bytes = source::read_all(stream).with_context(place)?;
            return visit(&Record { name, symbols: Symbols::Bytes(&bytes) });
        }
        InputFormat::Chars => return visit_tokens(name, tokens::chars(stream), visit),
        InputFormat::Words => return visit_tokens(name, tokens::words(stream), visit),
        InputFormat::Lines => return visit_tokens(name, tokens::lines(stream), visit),
        InputFormat::Ints => return visit_tokens(name, tokens::ints(stream), visit),
    };
    let mut sequence = letters::Sequence::default();
    while sequences.read(&mut sequence).with_context(place)? {
        let alphabet = alphabet.unwrap_or_else(|| Alphabet::guess(&sequence.letters));
        let symbols = Symbols::Letters(&sequence.letters, alphabet);
        visit(&Record { name: &sequence.name, symbols })?;
    }
    Ok(())
}

/// Reads a whole file that is to be split by [`tokens::split_lines`].
pub fn read_lines(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let read = || {
        let mut stream = source::open(path, progress)?;
        choose_format(&mut stream, Some(InputFormat::Lines), None)?;
        anyhow::Ok(source::read_all(encoding::decode_lines(stream)?)?)
    };
    read().with_context(|| escaped(source::name(path)))
}

fn visit_tokens(
    name: &[u8],
    tokens: Result<Tokens>,
    mut visit: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    let tokens = tokens.with_context(|| escaped(name))?;
    visit(&Record { name, symbols: Symbols::Tokens(&tokens) })
}

fn choose_format(
    stream: &mut Stream,
    wanted: Option<InputFormat>,
    alphabet: Option<Alphabet>,
) -> Result<InputFormat> {
    let head = source::peek(stream, source::HEAD)?;
    if let Some(program) = source::foreign_compressor(&head)
        && !matches!(wanted, Some(InputFormat::Bytes))
    {
        bail!("this is {program} data, and only gzip is unpacked: pipe it through `{program} -dc`");
    }
    // An empty file is valid in every format.
    let is_blank = head.trim_ascii().is_empty();
    let format = wanted.unwrap_or_else(|| recognise(head));
    let is_sequence = matches!(format, InputFormat::Fasta | InputFormat::Fastq);
    if alphabet.is_some() && !is_sequence && !is_blank {
        bail!("--alphabet applies to FASTA and FASTQ, and this is read as neither");
    }
    Ok(format)
}

/// Goes by the first character alone. A stricter test would take a broken sequence file for bytes
/// and give wrong rows, where the parser gives a message.
fn recognise(head: Vec<u8>) -> InputFormat {
    let mut text = Vec::new();
    // The head may end inside a character, or be no text at all: what was decoded is enough.
    let _ = encoding::decode_lines(Box::new(Cursor::new(head)))
        .and_then(|mut decoded| decoded.read_to_end(&mut text));
    let mut lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_start);
    match lines.find(|line| !fasta::is_filler(line)) {
        Some([b'>', ..]) => InputFormat::Fasta,
        Some([b'@', ..]) => InputFormat::Fastq,
        _ => InputFormat::Bytes,
    }
}
