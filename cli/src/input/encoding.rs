//! Undoes the ways in which editors save text: byte-order marks, UTF-16, old Mac line ends.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use anyhow::{Result, anyhow};

use super::source::{self, Stream};

/// Drops a byte-order mark, and turns what it marks as UTF-16 into UTF-8.
fn decode(mut stream: Stream) -> io::Result<Stream> {
    let (mark_length, unit): (_, Option<UnitDecoder>) = match source::peek(&mut stream, 3)?[..] {
        [0xEF, 0xBB, 0xBF] => (3, None),
        [0xFF, 0xFE, ..] => (2, Some(u16::from_le_bytes)),
        [0xFE, 0xFF, ..] => (2, Some(u16::from_be_bytes)),
        _ => (0, None),
    };
    stream.read_exact(&mut [0; 3][..mark_length])?;
    Ok(match unit {
        Some(unit) => Box::new(Utf16 {
            stream: BufReader::new(stream),
            unit,
            offset: 2,
            pending: VecDeque::new(),
        }),
        None => stream,
    })
}

/// Decodes a file made of lines, which afterwards end in LF or CRLF. A lone CR ends a line only
/// in a file that begins with no LF in sight.
pub fn decode_lines(stream: Stream) -> io::Result<Stream> {
    let mut stream = decode(stream)?;
    let head = source::peek(&mut stream, source::HEAD)?;
    // The last byte of the head may be the first half of a CRLF.
    let has_lone_cr = head.split_last().is_some_and(|(_, rest)| rest.contains(&b'\r'));
    if has_lone_cr && !head.contains(&b'\n') {
        stream = Box::new(CarriageReturns(stream));
    }
    Ok(stream)
}

/// Reads a whole file that must be Unicode text.
pub fn read_text(stream: Stream) -> Result<String> {
    String::from_utf8(source::read_all(decode(stream)?)?).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        anyhow!(
            "{}: byte 0x{:02x} is invalid UTF-8; convert the file, or use --input bytes",
            place_after(&String::from_utf8_lossy(valid)),
            rest[0],
        )
    })
}

/// The line and column that follow `text`, counted from 1 as editors do.
pub fn place_after(text: &str) -> String {
    let line = text.split('\n').count();
    let column = 1 + text.chars().rev().take_while(|&character| character != '\n').count();
    format!("line {line}, column {column}")
}

type UnitDecoder = fn([u8; 2]) -> u16;

struct Utf16 {
    stream: BufReader<Stream>,
    unit: UnitDecoder,
    /// Bytes taken from the stream, for messages.
    offset: u64,
    /// UTF-8 that is decoded but not yet delivered.
    pending: VecDeque<u8>,
}

impl Utf16 {
    fn next_unit(&mut self) -> io::Result<u16> {
        let mut bytes = [0; 2];
        self.stream.read_exact(&mut bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => self.invalid("the file ends inside a character"),
            _ => error,
        })?;
        self.offset += 2;
        Ok((self.unit)(bytes))
    }

    fn next_character(&mut self) -> io::Result<char> {
        let first = self.next_unit()?;
        if let Some(character) = char::from_u32(first.into()) {
            return Ok(character);
        }
        let pair = char::decode_utf16([first, self.next_unit()?]).next();
        pair.and_then(Result::ok).ok_or_else(|| self.invalid("a surrogate has no partner"))
    }

    fn invalid(&self, cause: &str) -> io::Error {
        io::Error::other(format!("near byte {}: invalid UTF-16: {cause}", self.offset))
    }
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.pending.len() < buffer.len().min(1 << 10) && !self.stream.fill_buf()?.is_empty()
        {
            let character = self.next_character()?;
            self.pending.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
        self.pending.read(buffer)
    }
}

/// Turns each CR into an LF.
struct CarriageReturns(Stream);

impl Read for CarriageReturns {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        for byte in buffer[..length].iter_mut().filter(|byte| **byte == b'\r') {
            *byte = b'\n';
        }
        Ok(length)
    }
}
