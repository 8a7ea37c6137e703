//! Which runs are wanted. The library's filter does what it can, and the rest is sieved here.

use std::cmp::Ordering;

use anyhow::{Result, bail, ensure};
use nclce::{Filter, Run};

use crate::alphabet::{Alphabet, is_base, is_letter};
use crate::escape::quoted;
use crate::record::{Record, Symbols, TokenKind, Tokens};

/// The limits on a run's numbers.
#[derive(Clone)]
pub struct Shape {
    pub filter: Filter,
    /// The least copies of periods 1, 2 and so on. The last holds for longer periods too.
    min_copies: Vec<usize>,
}

impl Shape {
    pub fn new(mut filter: Filter, min_copies: &[usize]) -> Self {
        filter.min_copies = min_copies.iter().copied().min().unwrap_or(0);
        let lengths =
            min_copies.iter().zip(1..).map(|(copies, period)| copies.saturating_mul(period));
        filter.min_length = filter.min_length.max(lengths.min().unwrap_or(0));
        let is_list = min_copies.len() > 1;
        Self { filter, min_copies: if is_list { min_copies.to_vec() } else { Vec::new() } }
    }

    /// Whether a run that has passed the filter is wanted.
    pub fn keeps(&self, run: &Run) -> bool {
        let least = self.min_copies.get(run.period - 1).or(self.min_copies.last());
        least.is_none_or(|&least| run.copies() >= least)
    }
}

/// A shape, and the motifs in the symbols of one file.
pub struct Sieve {
    shape: Shape,
    /// `None` lets every motif pass.
    motifs: Option<Vec<Motif>>,
    unit: Vec<u32>,
}

/// A motif's primitive root, in its least rotation.
struct Motif {
    unit: Vec<u32>,
    /// Nucleotides have entries of their own, for both strands and with T for U.
    is_dna: bool,
}

impl Sieve {
    /// Serves all records of the file that `record` is in.
    pub fn new(shape: &Shape, motifs: &[String], record: &Record) -> Result<Self> {
        let mut sieve = Self { shape: shape.clone(), motifs: None, unit: Vec::new() };
        if motifs.is_empty() {
            return Ok(sieve);
        }
        let mut wanted = Vec::new();
        for motif in motifs {
            match record.symbols {
                Symbols::Bytes(_) => wanted.push(Motif::new(motif.bytes(), false)),
                Symbols::Letters(..) => {
                    for motif in motif.split(',') {
                        push_letters(
                            motif.trim().to_ascii_uppercase().as_bytes(),
                            record,
                            &mut wanted,
                        )?;
                    }
                }
                Symbols::Tokens(tokens) => {
                    wanted.extend(ranks_of(motif, tokens)?.map(|ranks| Motif::new(ranks, false)));
                }
            }
        }
        let periods = || wanted.iter().map(|motif| motif.unit.len());
        let filter = &mut sieve.shape.filter;
        let longest = periods().max().unwrap_or(1);
        if filter.max_period == 0 || filter.max_period > longest {
            filter.max_period = longest.max(filter.min_period);
        }
        let shortest = periods().min().unwrap_or(1);
        filter.min_period = filter.min_period.max(shortest.min(filter.max_period));
        sieve.motifs = Some(wanted);
        Ok(sieve)
    }

    pub fn filter(&self) -> Filter {
        self.shape.filter
    }

    /// Whether the filter does not tell all.
    pub fn is_needed(&self) -> bool {
        self.motifs.is_some() || !self.shape.min_copies.is_empty()
    }

    /// Whether a run of `symbols` that has passed the filter is wanted.
    pub fn keeps(&mut self, symbols: Symbols, run: &Run) -> bool {
        let Some(motifs) = &self.motifs else { return self.shape.keeps(run) };
        let is_dna = symbols.bases().is_some();
        let is_rival = |motif: &&Motif| motif.is_dna == is_dna && motif.unit.len() == run.period;
        let mut rivals = motifs.iter().filter(is_rival).peekable();
        if rivals.peek().is_none() || !self.shape.keeps(run) {
            return false;
        }
        let copy = run.start..run.start + run.period;
        self.unit.clear();
        match symbols {
            Symbols::Letters(bases, Alphabet::Dna) => {
                self.unit.extend(bases[copy].iter().map(|&base| u32::from(as_dna(base))));
            }
            Symbols::Bytes(bytes) | Symbols::Letters(bytes, _) => {
                self.unit.extend(bytes[copy].iter().map(|&byte| u32::from(byte)));
            }
            Symbols::Tokens(tokens) => self.unit.extend_from_slice(&tokens.ranks[copy]),
        }
        rotate_to_least(&mut self.unit);
        rivals.any(|motif| motif.unit == self.unit)
    }
}

impl Motif {
    fn new(symbols: impl IntoIterator<Item: Into<u32>>, is_dna: bool) -> Self {
        let mut unit: Vec<u32> = symbols.into_iter().map(Into::into).collect();
        let length = unit.len();
        let is_root =
            |&root: &usize| length.is_multiple_of(root) && unit[root..] == unit[..length - root];
        unit.truncate((1..length).find(is_root).unwrap_or(length));
        rotate_to_least(&mut unit);
        Self { unit, is_dna }
    }
}

fn push_letters(letters: &[u8], record: &Record, motifs: &mut Vec<Motif>) -> Result<()> {
    ensure!(
        !letters.is_empty() && letters.iter().all(|&letter| is_letter(letter)),
        "--motif {} is no word of sequence letters",
        quoted(letters),
    );
    motifs.push(Motif::new(letters.iter().copied(), false));
    if letters.iter().all(|&letter| is_base(letter)) {
        let bases = || letters.iter().map(|&base| as_dna(base));
        motifs.push(Motif::new(bases(), true));
        motifs.push(Motif::new(bases().rev().map(complement), true));
    } else if record.number == 0 && record.symbols.bases().is_some() {
        bail!(
            "--motif {} has a letter that no run of DNA holds; for proteins, use --alphabet protein",
            quoted(letters),
        );
    }
    Ok(())
}

/// The ranks of the motif's tokens, if the file has them all.
fn ranks_of(motif: &str, tokens: &Tokens) -> Result<Option<Vec<u32>>> {
    let words: Vec<String> = match tokens.kind {
        TokenKind::Chars => motif.chars().map(String::from).collect(),
        TokenKind::Words => motif.split_whitespace().map(String::from).collect(),
        TokenKind::Lines => motif.split('\n').map(String::from).collect(),
        TokenKind::Ints => {
            let words = motif.split([',', ' ']).filter(|word| !word.is_empty());
            let integers = words.map(|word| Some(word.parse::<i128>().ok()?.to_string()));
            integers.collect::<Option<_>>().unwrap_or_default()
        }
    };
    ensure!(
        !words.is_empty(),
        "--motif {} holds no symbols of this input",
        quoted(motif.as_bytes())
    );
    let rank_of = |word: &String| {
        let mut ranks = tokens.spellings.iter().zip(0..=u32::MAX);
        ranks.find_map(|(spelling, rank)| (spelling == word.as_bytes()).then_some(rank))
    };
    Ok(words.iter().map(rank_of).collect())
}

fn as_dna(base: u8) -> u8 {
    if base == b'U' { b'T' } else { base }
}

fn complement(base: u8) -> u8 {
    match base {
        b'A' => b'T',
        b'C' => b'G',
        b'G' => b'C',
        _ => b'A',
    }
}

/// Takes linear time. When the rotations at two starts first differ after `matched` symbols, the
/// greater one's start and the `matched` after it cannot be the least.
fn rotate_to_least(unit: &mut [u32]) {
    let length = unit.len();
    let (mut least, mut rival, mut matched) = (0, 1, 0);
    while rival < length && matched < length {
        match unit[(least + matched) % length].cmp(&unit[(rival + matched) % length]) {
            Ordering::Equal => matched += 1,
            Ordering::Less => (rival, matched) = (rival + matched + 1, 0),
            Ordering::Greater => {
                least = rival.max(least + matched + 1);
                (rival, matched) = (least + 1, 0);
            }
        }
    }
    unit.rotate_left(least.min(length));
}
