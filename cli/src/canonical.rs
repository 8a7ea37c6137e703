//! The canonical motif of a DNA run: the least of its rotations and their reverse complements.
//!
//! Only the first k = min(period, 64) bases are shown. A run holds two copies of its motif, so the
//! k-mers that start in the first copy are the beginnings of all rotations, and their reverse
//! complements those of the other strand. The answer is thus a range minimum over k-mers, each
//! packed into an integer. Minima of aligned blocks are remembered, which makes the work
//! O(n) for the record and O(log n) for each run, however long the motifs are.

use std::ops::Range;

use foldhash::HashMap;
use nclce::Run;

use crate::record::{ELLIPSIS, MOTIF_SYMBOLS};

/// Two bits a base, the first base highest, so that integer order is alphabetical order.
type Kmer = u128;
const _: () = assert!(2 * MOTIF_SYMBOLS <= Kmer::BITS as usize);

/// Ranges of up to this many k-mers are scanned.
const SCAN_LIMIT: usize = 256;

pub struct CanonicalMotifs<'a> {
    bases: &'a [u8],
    /// The least longest k-mer of each block met so far. A block's size is a power of two that
    /// divides its start.
    block_minima: HashMap<Range<usize>, Kmer>,
    #[cfg(test)]
    scanned: usize,
}

impl<'a> CanonicalMotifs<'a> {
    pub fn new(bases: &'a [u8]) -> Self {
        Self {
            bases,
            block_minima: HashMap::default(),
            #[cfg(test)]
            scanned: 0,
        }
    }

    /// Appends the canonical motif, shortened like any other. U is written as T.
    pub fn spell(&mut self, run: &Run, out: &mut Vec<u8>) {
        let k = run.period.min(MOTIF_SYMBOLS);
        let least = self.least(run.start..run.start + run.period, k);
        out.extend((0..k).rev().map(|place| b"ACGT"[(least >> (2 * place)) as usize & 3]));
        if k < run.period {
            out.extend_from_slice(ELLIPSIS);
        }
    }

    /// The least k-mer of either strand among those at `starts`.
    fn least(&mut self, starts: Range<usize>, k: usize) -> Kmer {
        if starts.len() <= SCAN_LIMIT {
            return self.scan(starts, k);
        }
        let is_block = starts.len().is_power_of_two() && starts.start.is_multiple_of(starts.len());
        if is_block && let Some(&least) = self.block_minima.get(&starts) {
            return least;
        }
        // Splitting at the roundest position leaves O(log n) pieces that are not blocks.
        let last = starts.end - 1;
        let level = (starts.start ^ last).ilog2();
        let middle = last >> level << level;
        let least = self.least(starts.start..middle, k).min(self.least(middle..starts.end, k));
        if is_block {
            self.block_minima.insert(starts, least);
        }
        least
    }

    fn scan(&mut self, starts: Range<usize>, k: usize) -> Kmer {
        let bases = &self.bases[starts.start..starts.end + k - 1];
        #[cfg(test)]
        {
            self.scanned += bases.len();
        }
        let mask = Kmer::MAX >> (Kmer::BITS as usize - 2 * k);
        let (mut forward, mut reverse, mut least) = (0, 0, Kmer::MAX);
        for (index, &base) in bases.iter().enumerate() {
            let code = Kmer::from(code(base));
            forward = (forward << 2 | code) & mask;
            reverse = reverse >> 2 | (3 - code) << (2 * (k - 1));
            if index + 1 >= k {
                least = least.min(forward).min(reverse);
            }
        }
        least
    }
}

/// 0 for A, 1 for C, 2 for G, and 3 for T and U.
fn code(base: u8) -> u8 {
    u8::from(base > b'A') + u8::from(base > b'C') + u8::from(base > b'G')
}

#[cfg(test)]
mod tests {
    use nclce::{Filter, Text};

    use super::*;

    #[test]
    fn work_is_linear_where_the_periods_sum_to_a_square() {
        let bases = ["AC".repeat(10_000), "CA".repeat(10_000)].concat().into_bytes();
        let runs = Text::new(&bases).runs(&Filter::default()).unwrap();
        assert!(runs.iter().map(|run| run.period).sum::<usize>() > 2_000 * bases.len());

        let mut motifs = CanonicalMotifs::new(&bases);
        for run in &runs {
            motifs.spell(run, &mut Vec::new());
        }
        let two_ends = 2 * (SCAN_LIMIT + MOTIF_SYMBOLS);
        assert!(motifs.scanned <= 2 * bases.len() + two_ends * runs.len());
    }
}
