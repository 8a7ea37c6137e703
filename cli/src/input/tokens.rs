//! Files of characters, words, lines or integers.

use std::hash::Hash;
use std::num::{IntErrorKind, ParseIntError};

use anyhow::{Context, Result, anyhow, bail};
use foldhash::HashMap;

use super::encoding::{self, place_after};
use super::source::Stream;
use crate::escape::quoted;
use crate::memory;
use crate::record::{TokenKind, Tokens};

pub fn read(stream: Stream, kind: TokenKind) -> Result<Tokens> {
    match kind {
        TokenKind::Chars => chars(stream),
        TokenKind::Words => words(stream),
        TokenKind::Lines => lines(stream),
        TokenKind::Ints => ints(stream),
    }
}

fn chars(stream: Stream) -> Result<Tokens> {
    let text = encoding::read_text(stream, b"\r\n")?.replace("\r\n", "\n");
    rank(text.chars().map(Ok), TokenKind::Chars, |character| character.to_string().into_bytes())
}

fn words(stream: Stream) -> Result<Tokens> {
    let text = encoding::read_text(stream, b"\r\n\t ")?;
    rank(text.split_whitespace().map(Ok), TokenKind::Words, Vec::from)
}

fn lines(stream: Stream) -> Result<Tokens> {
    let text = encoding::read_lines(stream)?;
    rank(split_lines(&text).map(Ok), TokenKind::Lines, Vec::from)
}

fn ints(stream: Stream) -> Result<Tokens> {
    let text = encoding::read_text(stream, b"\r\n\t ,")?;
    let mut list = text.trim();
    if let Some(inside) = list.strip_prefix('[') {
        let Some((inside, after)) = inside.split_once(']') else {
            bail!("{}: the JSON array is truncated: it has no ']'", place_after(text.trim_end()));
        };
        if !after.is_empty() {
            let place = place_of(after.trim_start(), &text);
            bail!("{place}: expected one flat JSON array, but more follows the first ']'");
        }
        list = inside;
    }
    let words = list.split(|character: char| character == ',' || character.is_whitespace());
    let mut gap_start = 0;
    let integers = words.filter(|word| !word.is_empty()).map(|word| {
        let gap = &list[gap_start..offset_of(word, list)];
        gap_start += gap.len() + word.len();
        parse_integer(gap, word).map_err(|cause| {
            anyhow!("{}: {} {cause}", place_of(word, &text), quoted(word.as_bytes()))
        })
    });
    rank(integers, TokenKind::Ints, |integer| integer.to_string().into_bytes())
}

/// `gap` is what stands between the word and the one before it.
fn parse_integer(gap: &str, word: &str) -> Result<i128, &'static str> {
    // Skipping an empty cell would join its neighbours. Commas that pad a row's end are harmless.
    let gap_in_line = gap.bytes().rev().take_while(|byte| !b"\r\n".contains(byte));
    if gap_in_line.filter(|&byte| byte == b',').count() > 1 {
        return Err("follows two commas with no integer between them");
    }
    word.parse().map_err(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => "does not fit in 128 bits",
        _ => "is not a decimal integer",
    })
}

/// The lines without their LF or CRLF, up to the last that is not empty: editors leave such lines.
pub fn split_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let end = text.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1);
    let mut text = &text[..end];
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let length = memchr::memchr(b'\n', text).unwrap_or(text.len());
        let line = &text[..length];
        text = text.get(length + 1..).unwrap_or_default();
        Some(line.strip_suffix(b"\r").unwrap_or(line))
    })
}

/// Numbers the tokens from 0, in order of first appearance.
pub struct Vocabulary<T>(HashMap<T, u32>);

impl<T: Hash + Eq> Vocabulary<T> {
    pub fn new() -> Self {
        Self(HashMap::default())
    }

    pub fn id(&mut self, token: T) -> Result<u32> {
        let next = u32::try_from(self.0.len()).context("more than 2^32 distinct tokens")?;
        Ok(*self.0.entry(token).or_insert(next))
    }
}

/// Ranks keep the tokens' own order, on which the Lyndon factors depend.
fn rank<T: Hash + Ord>(
    tokens: impl Iterator<Item = Result<T>>,
    kind: TokenKind,
    spell: impl Fn(T) -> Vec<u8>,
) -> Result<Tokens> {
    let mut vocabulary = Vocabulary::new();
    let mut ids = Vec::new();
    for token in tokens {
        memory::extend(&mut ids, &[vocabulary.id(token?)?])?;
    }

    let mut sorted: Vec<_> = vocabulary.0.into_iter().collect();
    sorted.sort_unstable();
    let mut rank_of = vec![0; sorted.len()];
    for (&(_, id), rank) in sorted.iter().zip(0..=u32::MAX) {
        rank_of[id as usize] = rank;
    }
    Ok(Tokens {
        kind,
        ranks: ids.into_iter().map(|id| rank_of[id as usize]).collect(),
        spellings: sorted.into_iter().map(|(token, _)| spell(token)).collect(),
    })
}

fn place_of(part: &str, text: &str) -> String {
    place_after(&text[..offset_of(part, text)])
}

/// Where `part`, a slice of `text`, begins.
fn offset_of(part: &str, text: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
