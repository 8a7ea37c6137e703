//! Tells sequence files from other text.
//!
//! A file that opens with `>` or `@` is one, on that alone: a stricter test would take a broken
//! sequence file for bytes and give wrong rows, where the parser gives a message. After a title,
//! `>` may as well open a quotation, so the more text comes first, the more the next line must
//! look like a sequence.

use super::encoding::trim_start;
use crate::alphabet::{is_base_or_n, is_letter};
use crate::scan::count;

/// The most bytes that may come before the first header, comments and blank lines aside.
pub const MAX_TITLE: usize = 1 << 20;
const SHORT_TITLE_LINES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Fasta,
    Fastq,
}

impl Layout {
    /// The first byte of a header.
    pub fn marker(self) -> u8 {
        match self {
            Self::Fasta => b'>',
            Self::Fastq => b'@',
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fasta => "FASTA",
            Self::Fastq => "FASTQ",
        }
    }
}

pub enum Verdict {
    Sequences(Layout),
    /// Holds what the file may be, other than text.
    Doubt(&'static str),
    Other,
}

/// How much a line looks like a sequence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    None,
    /// One word.
    Faint,
    /// Capitals.
    Fair,
    /// Nucleotides, with few other characters.
    Good,
    /// A word too long for prose.
    Sure,
}

impl Likeness {
    pub fn of(line: &[u8]) -> Self {
        let words = || line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let letters = count(line, |byte| byte.is_ascii_alphabetic());
        let visible = count(line, |byte| !byte.is_ascii_whitespace());
        let is_valid = letters > 0 && count(line, is_letter) == visible;
        let nucleotides = count(line, |byte| is_base_or_n(byte.to_ascii_uppercase()));
        let has_only_capitals = !line.iter().any(u8::is_ascii_lowercase);
        let is_one_word = words().nth(1).is_none();

        if is_valid && is_one_word && letters >= 30 {
            Self::Sure
        } else if nucleotides >= 4 && 10 * nucleotides >= 9 * visible {
            Self::Good
        } else if is_valid && has_only_capitals && letters >= if is_one_word { 3 } else { 20 } {
            Self::Fair
        } else if is_valid && is_one_word {
            Self::Faint
        } else {
            Self::None
        }
    }
}

/// Whether a line, trimmed at its start, is a comment in one of the dialects of FASTA.
pub fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b';' | b'#' | b'!', ..])
}

pub fn recognise(text: &[u8]) -> Verdict {
    let lines = text.split(|&byte| byte == b'\n' || byte == b'\r').map(trim_start);
    let mut lines = lines.filter(|line| !line.is_empty());
    let (mut needed, mut title_lines, mut title_bytes) = (Likeness::None, 0, 0);
    let (mut awaits_fasta, mut awaits_fastq) = (true, true);
    let mut verdict = Verdict::Other;

    while let Some(line) = lines.next()
        && title_bytes <= MAX_TITLE
    {
        let mut rest = lines.clone().filter(|line| !is_comment(line));
        match line {
            [b';', ..] => continue,
            // Unlike `;`, these open many other files too.
            [b'#' | b'!', ..] => {
                if title_lines == 0 {
                    needed = Likeness::Faint;
                }
                continue;
            }
            // Reports of alignments and interpreters' prompts have these.
            [b'>', b'>', ..] if title_lines > 0 => awaits_fasta = false,
            [b'>', ..] if std::mem::take(&mut awaits_fasta) => {
                let mut likenesses = rest.filter(|line| !line.starts_with(b">")).map(Likeness::of);
                let likeness = likenesses.next().unwrap_or(Likeness::None);
                // A quotation has a space after its mark, and is not followed by single words alone.
                let mut is_all_records = || {
                    (needed, likeness) == (Likeness::Fair, Likeness::Faint)
                        && !line.starts_with(b"> ")
                        && likenesses.all(|likeness| likeness > Likeness::None)
                };
                if likeness >= needed || is_all_records() {
                    return Verdict::Sequences(Layout::Fasta);
                } else if likeness > Likeness::None || title_lines == 0 {
                    verdict = Verdict::Doubt("FASTA");
                }
            }
            [b'@', ..] if std::mem::take(&mut awaits_fastq) => {
                let likeness = rest.clone().next().map_or(Likeness::None, Likeness::of);
                let after = rest.find(|line| Likeness::of(line) == Likeness::None);
                let has_plus = after.is_some_and(|line| line.starts_with(b"+"));
                // A patch has such lines too, but opens each part with two marks.
                if needed == Likeness::None || has_plus && !line.starts_with(b"@@") {
                    if likeness >= needed.min(Likeness::Fair) {
                        return Verdict::Sequences(Layout::Fastq);
                    }
                    verdict = Verdict::Doubt("FASTQ");
                }
            }
            _ if title_lines == 0 && line.starts_with(b"LOCUS   ") => {
                return Verdict::Doubt("GenBank");
            }
            _ if title_lines == 0 && line.starts_with(b"ID   ") => return Verdict::Doubt("EMBL"),
            _ => {}
        }
        (title_lines, title_bytes) = (title_lines + 1, title_bytes + line.len());
        needed = if title_lines <= SHORT_TITLE_LINES { Likeness::Fair } else { Likeness::Sure };
    }
    verdict
}
