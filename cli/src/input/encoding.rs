//! Undoes the ways in which editors save text: byte-order marks, UTF-16, old Mac line ends.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use anyhow::{Result, anyhow};

use super::source::{self, Stream};
use crate::memory;

/// The byte-order mark in UTF-8. Where files were joined, it may open any line.
const MARK: &[u8] = "\u{feff}".as_bytes();

/// Turns what a byte-order mark declares as UTF-16 into UTF-8.
pub fn decode(mut stream: Stream) -> io::Result<Stream> {
    let unit: UnitDecoder = match source::peek(&mut stream, 2)?[..] {
        [0xFF, 0xFE] => u16::from_le_bytes,
        [0xFE, 0xFF] => u16::from_be_bytes,
        _ => return Ok(stream),
    };
    stream.read_exact(&mut [0; 2])?;
    Ok(Box::new(Utf16 {
        stream: BufReader::new(stream),
        unit,
        offset: 2,
        pending: VecDeque::new(),
    }))
}

/// Whether a lone CR ends a line: only in a file that begins with no LF in sight.
pub fn ends_lines_with_cr(text: &[u8]) -> bool {
    let head = &text[..text.len().min(source::HEAD)];
    // The last byte of the head may be the first half of a CRLF.
    !head.contains(&b'\n') && head.split_last().is_some_and(|(_, rest)| rest.contains(&b'\r'))
}

/// The line from its first byte that is neither white space nor a byte-order mark.
pub fn trim_start(mut line: &[u8]) -> &[u8] {
    while let Some(rest) = line.trim_ascii_start().strip_prefix(MARK) {
        line = rest;
    }
    line.trim_ascii_start()
}

/// Reads a whole file made of lines, which afterwards end in LF or CRLF.
pub fn read_lines(stream: Stream) -> io::Result<Vec<u8>> {
    let mut text = memory::read_all(decode(stream)?)?;
    if ends_lines_with_cr(&text) {
        text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    drop_marks(&mut text, b"\n");
    Ok(text)
}

/// Drops the byte-order marks that open the text or follow one of `separators`.
fn drop_marks(text: &mut Vec<u8>, separators: &[u8]) {
    let finder = memchr::memmem::Finder::new(MARK);
    let Some(mut kept) = finder.find(text) else { return };
    let mut mark = kept;
    while mark < text.len() {
        let after = mark + MARK.len();
        let next = finder.find(&text[after..]).map_or(text.len(), |offset| after + offset);
        let is_dropped = text[..kept].last().is_none_or(|byte| separators.contains(byte));
        let from = if is_dropped { after } else { mark };
        text.copy_within(from..next, kept);
        (kept, mark) = (kept + next - from, next);
    }
    text.truncate(kept);
}

/// Reads a whole file that must be Unicode text. A joined file may begin after `separators`.
pub fn read_text(stream: Stream, separators: &[u8]) -> Result<String> {
    let mut text = memory::read_all(decode(stream)?)?;
    drop_marks(&mut text, separators);
    String::from_utf8(text).map_err(|error| {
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
