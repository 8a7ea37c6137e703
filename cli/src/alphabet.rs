//! What the letters of a sequence record mean. All letters here are upper case.

use clap::ValueEnum;
use nclce::Span;

use crate::scan::{self, is_one_of};

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Alphabet {
    /// A, C, G, T and U; N and all else is a barrier
    #[value(aliases = ["rna", "nucleotide"])]
    Dna,
    /// Every letter but X, which is a barrier, as are gaps and stops
    Protein,
}

impl Alphabet {
    /// The maximal stretches without a barrier: a letter that stands for an unknown, and so equals
    /// nothing, not even itself.
    pub fn spans(self, letters: &[u8]) -> impl Iterator<Item = Span> {
        let is_residue = |letter| !is_one_of(letter, b"X*-.");
        let mut end = 0;
        std::iter::from_fn(move || {
            let span = match self {
                Self::Dna => next_span(letters, end, is_base),
                Self::Protein => next_span(letters, end, is_residue),
            };
            end = span.end();
            (span.length > 0).then_some(span)
        })
    }
}

fn next_span(letters: &[u8], from: usize, is_known: impl Fn(u8) -> bool + Copy) -> Span {
    let start = from + scan::prefix(&letters[from..], |letter| !is_known(letter));
    Span { start, length: scan::prefix(&letters[start..], is_known) }
}

pub fn is_base(letter: u8) -> bool {
    is_one_of(letter, b"ACGTU")
}

pub fn is_base_or_n(letter: u8) -> bool {
    is_base(letter) | (letter == b'N')
}

/// Whether the letter is no nucleotide code.
pub fn is_protein_only(letter: u8) -> bool {
    is_one_of(letter, b"EFIJLOPQZ*")
}

/// Whether a byte of a sequence line, in either case, takes a position.
pub fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | is_one_of(byte, b"*-.")
}
