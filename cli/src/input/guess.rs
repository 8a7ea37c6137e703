//! Guesses whether the records of a file are DNA or protein, and notices when it may be wrong.

use crate::alphabet::{Alphabet, is_base, is_protein_only};
use crate::escape::quoted;
use crate::scan::{count, is_one_of};

/// The nucleotide codes for two or three bases, of which all but B are common amino acids too.
const AMBIGUITY_CODES: &[u8; 10] = b"RYSWKMBDHV";

#[derive(Default)]
pub struct Guesser {
    has_protein: bool,
    /// The first record taken for DNA that would lose barriers as a protein.
    possible_protein: Option<Vec<u8>>,
    has_warned: bool,
}

impl Guesser {
    /// Protein if over 1% of the known letters are no nucleotide code: a stray letter must not
    /// turn the gaps of a chromosome into repeats. The file's first doubt goes to `warn`.
    pub fn guess(&mut self, name: &[u8], letters: &[u8], warn: impl FnOnce(&str)) -> Alphabet {
        let bases = count(letters, is_base);
        let unknown_bases = count(letters, |letter| letter == b'N');
        let known = letters.len() - count(letters, |letter| is_one_of(letter, b"NX-."));
        let is_protein = known > bases && count(letters, is_protein_only) > known / 100;
        let alphabet = if is_protein { Alphabet::Protein } else { Alphabet::Dna };
        if self.has_warned {
            return alphabet;
        }

        let doubt = if is_protein {
            self.has_protein = true;
            let others = known - bases;
            let stray_limit = (known + unknown_bases) / if unknown_bases > 0 { 5 } else { 20 };
            (others <= stray_limit).then_some((name, "protein, but may be DNA"))
        } else {
            let has_barriers = bases < known + unknown_bases;
            if has_barriers && self.possible_protein.is_none() && !letters.contains(&b'U') {
                self.possible_protein = Some(name.to_vec());
            }
            has_many_codes(letters, bases, known).then_some((name, "DNA, but may be protein"))
        };
        let among_proteins = self.possible_protein.as_deref().filter(|_| self.has_protein);
        let among_proteins = among_proteins.map(|name| (name, "DNA, but others as protein"));
        if let Some((name, reading)) = doubt.or(among_proteins) {
            warn(&format!(
                "record {} is read as {reading}; say which with --alphabet",
                quoted(name)
            ));
            self.has_warned = true;
        }
        alphabet
    }
}

/// Whether over a tenth of the known letters are no base. A minority of one code among all four
/// bases does not count: that is a mask, and no protein is made so.
fn has_many_codes(letters: &[u8], bases: usize, known: usize) -> bool {
    let kinds = |set: &[u8]| set.iter().filter(|letter| letters.contains(letter)).count();
    let is_masked = || bases > known / 2 && kinds(b"ACGT") == 4 && kinds(AMBIGUITY_CODES) == 1;
    known - bases > known / 10 && !is_masked()
}
