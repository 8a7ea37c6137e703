//! What the letters of a sequence record mean. All letters here are upper case.

use std::ops::Range;

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Alphabet {
    /// A, C, G, T and U; N and all else is a barrier
    #[value(aliases = ["rna", "nucleotide"])]
    Dna,
    /// Every letter but X, which is a barrier, as are gaps and stops
    Protein,
}

impl Alphabet {
    /// Protein if over 1% of the known letters are no nucleotide code: a stray letter must not
    /// turn the gaps of a chromosome into repeats.
    pub fn guess(letters: &[u8]) -> Self {
        if position(letters, is_protein_only).is_none() {
            return Self::Dna;
        }
        let protein_only = letters.iter().filter(|&&letter| is_protein_only(letter));
        let known = letters.iter().filter(|letter| !b"NX-.".contains(letter));
        if protein_only.count() > known.count() / 100 { Self::Protein } else { Self::Dna }
    }

    /// Whether the letter stands for an unknown, and so equals nothing, not even itself.
    pub fn is_barrier(self, letter: u8) -> bool {
        match self {
            Self::Dna => !is_one_of(letter, b"ACGTU"),
            Self::Protein => is_one_of(letter, b"X*-."),
        }
    }

    /// The maximal stretches without a barrier, from left to right.
    pub fn stretches(self, letters: &[u8]) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = end + letters[end..].iter().position(|&letter| !self.is_barrier(letter))?;
            let length = position(&letters[start..], |letter| self.is_barrier(letter));
            end = length.map_or(letters.len(), |length| start + length);
            Some(start..end)
        })
    }
}

fn is_protein_only(letter: u8) -> bool {
    is_one_of(letter, b"EFIJLOPQZ*")
}

/// Has no branch, so that loops over it are vectorised.
fn is_one_of<const N: usize>(letter: u8, set: &[u8; N]) -> bool {
    set.iter().fold(false, |found, &member| found | (member == letter))
}

/// `Iterator::position` for rare hits: whole blocks are ruled out with vector instructions.
fn position(letters: &[u8], is_hit: impl Fn(u8) -> bool) -> Option<usize> {
    const BLOCK: usize = 32;
    let has_hit =
        |block: &[u8]| block.iter().fold(0, |hits, &letter| hits | u8::from(is_hit(letter))) != 0;
    let skipped = BLOCK * letters.chunks_exact(BLOCK).take_while(|block| !has_hit(block)).count();
    Some(skipped + letters[skipped..].iter().position(|&letter| is_hit(letter))?)
}
