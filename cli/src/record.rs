//! One named sequence, whatever file it came from.

use std::ops::Range;

use nclce::Run;

use crate::alphabet::Alphabet;

/// Most symbols shown of a motif. The periods of a text's runs can sum to the square of its
/// length, so whole motifs would make the output quadratic.
pub const MOTIF_SYMBOLS: usize = 64;
/// Most bytes shown of a motif, since one word or line can be of any length.
const MOTIF_BYTES: usize = 4 * MOTIF_SYMBOLS;
/// Ends a motif that was shortened.
pub const ELLIPSIS: &[u8] = b"...";

pub struct Record<'a> {
    pub name: &'a [u8],
    pub symbols: Symbols<'a>,
}

#[derive(Clone, Copy)]
pub enum Symbols<'a> {
    Bytes(&'a [u8]),
    /// The upper-case letters of a FASTA or FASTQ record.
    Letters(&'a [u8], Alphabet),
    Tokens(&'a Tokens),
}

/// Characters, words, lines or integers, each replaced by its rank among the distinct ones.
pub struct Tokens {
    pub ranks: Vec<u32>,
    /// The text of each rank.
    pub spellings: Vec<Vec<u8>>,
    /// What stands between two tokens of a motif.
    pub separator: &'static [u8],
}

impl<'a> Symbols<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Bytes(bytes) | Self::Letters(bytes, _) => bytes.len(),
            Self::Tokens(tokens) => tokens.ranks.len(),
        }
    }

    /// The symbols, if each is one byte.
    pub fn bytes(self) -> Option<&'a [u8]> {
        match self {
            Self::Bytes(bytes) | Self::Letters(bytes, _) => Some(bytes),
            Self::Tokens(_) => None,
        }
    }

    /// The symbols, if they are nucleotides.
    pub fn bases(self) -> Option<&'a [u8]> {
        match self {
            Self::Letters(bases, Alphabet::Dna) => Some(bases),
            _ => None,
        }
    }

    /// Replaces `motif` by the run's first copy, shortened if long, and not yet escaped.
    pub fn spell_motif(self, run: &Run, motif: &mut Vec<u8>) {
        motif.clear();
        let shown = run.start..run.start + run.period.min(MOTIF_SYMBOLS);
        let all_fitted = match self {
            Self::Bytes(bytes) | Self::Letters(bytes, _) => {
                motif.extend_from_slice(&bytes[shown]);
                true
            }
            Self::Tokens(tokens) => tokens.spell(shown, motif),
        };
        if !all_fitted || run.period > MOTIF_SYMBOLS {
            motif.extend_from_slice(ELLIPSIS);
        }
    }
}

impl Tokens {
    /// Spells the tokens in `range` up to the byte limit, and tells whether they all fitted.
    fn spell(&self, range: Range<usize>, motif: &mut Vec<u8>) -> bool {
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        let pieces = self.ranks[range].iter();
        let pieces = pieces.flat_map(|&rank| [self.separator, &self.spellings[rank as usize]]);
        for piece in pieces.skip(1) {
            let room = MOTIF_BYTES - motif.len();
            if piece.len() > room {
                let cut = (0..=room).rfind(|&cut| !is_continuation(piece[cut]));
                motif.extend_from_slice(&piece[..cut.unwrap_or(room)]);
                return false;
            }
            motif.extend_from_slice(piece);
        }
        true
    }
}
