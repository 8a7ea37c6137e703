//! Ranks as labels, for a text under an order that has few distinct symbols.
//!
//! Each symbol is looked up in a search tree of the symbols seen so far, with the frequent ones
//! near the root. A batch of searches advances side by side with no branch on their answers, so
//! the processor never waits for a comparison. Ranking gives up at one symbol too many, or once it
//! has made too many calls. A sample usually shows that beforehand.

use super::Labels;
use crate::alphabet::Opaque;
use crate::base::{Buffer, Control, Result};

/// A rank is a byte.
pub(crate) const MOST_RANKS: usize = 256;

const BATCH: usize = 256;
const SAMPLES: usize = 32;

/// Where a search goes next, besides to a label: to its end at `FOUND` plus a label, or at `MISSING`.
const FOUND: u16 = 256;
const MISSING: u16 = 2 * FOUND;

/// The ranks of all symbols, or else of those before the one at which ranking gave up.
pub(crate) type Ranks = Result<Labels, Buffer<u8>>;

/// Ranks none if a sample has more than `most` distinct symbols. The first `constant` positions are
/// known to equal their successor, and `calls` are allowed for every two symbols.
pub fn rank(
    symbols: Opaque,
    control: &Control,
    constant: usize,
    most: usize,
    calls: usize,
) -> Result<Ranks> {
    let n = symbols.length;
    // A short text cannot pay for the deep searches of a large tree.
    let mut tree = Tree::new((n / 64).clamp(4, MOST_RANKS));
    // The first symbol comes first, to get the label 0, which the constant start has already.
    let rest = n - constant;
    for sample in 0..SAMPLES.min(rest.div_ceil(16)) {
        let scatter = (sample as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 16;
        let label = tree.find_or_insert(symbols, constant + (scatter % rest as u64) as usize)?;
        if label.is_none() || tree.distinct > most {
            return Ok(Err(Buffer::default()));
        }
    }
    tree.root = tree.build(0, tree.distinct, 1);

    let mut labels = Labels::new(control, n, 1)?;
    // The calls that it may lose before the tree knows the frequencies.
    let warm_up = (n / 8).min(4 * BATCH) as u64;
    let mut start = constant;
    while start < n {
        let size = BATCH.min(n - start).min(8 + (start - constant) / 2);
        control.step(size)?;
        control.advance(start, n)?;
        let labelled = tree.label_batch(symbols, start, &mut labels.bytes[start..start + size])?;
        if !labelled || tree.calls > calls as u64 * (start + size) as u64 / 2 + warm_up {
            labels.bytes.truncate(start);
            break;
        }
        start += size;
    }

    let mut ranks = [0; 256];
    (0..=u8::MAX)
        .zip(&tree.sorted[..tree.distinct])
        .for_each(|(rank, &label)| ranks[usize::from(label)] = rank);
    for piece in labels.bytes.chunks_mut(16 * BATCH) {
        control.step(BATCH)?;
        piece.iter_mut().for_each(|label| *label = ranks[usize::from(*label)]);
    }
    Ok(if start == n { Ok(labels) } else { Err(labels.bytes) })
}

/// The distinct symbols, labelled in the order of their discovery.
struct Tree {
    limit: usize,
    distinct: usize,
    /// By label: a position that holds the symbol, how often it was seen, and where a search goes
    /// after the answers less, equal and greater. A fourth entry spares a multiplication.
    example: [usize; MOST_RANKS],
    seen: [usize; MOST_RANKS],
    next: [[u16; 4]; MOST_RANKS],
    /// The labels in the order of their symbols.
    sorted: [u8; MOST_RANKS],
    root: u16,
    /// The position at which the tree is next rebuilt from fresh frequencies.
    stale_at: usize,
    calls: u64,
}

impl Tree {
    fn new(limit: usize) -> Self {
        Self {
            limit,
            distinct: 0,
            example: [0; MOST_RANKS],
            seen: [0; MOST_RANKS],
            next: [[MISSING; 4]; MOST_RANKS],
            sorted: [0; MOST_RANKS],
            root: MISSING,
            stale_at: 0,
            calls: 0,
        }
    }

    /// Labels the symbols from `start` on, or returns false if one is a symbol too many.
    fn label_batch(&mut self, symbols: Opaque, start: usize, labels: &mut [u8]) -> Result<bool> {
        // An unfinished search is its offset in the batch, and above it the label to compare with.
        let mut searches: [u16; BATCH] =
            core::array::from_fn(|offset| self.root << 8 | offset as u16);
        let (mut outcomes, mut answers) = ([MISSING; BATCH], [0; BATCH]);
        let mut searching = labels.len();
        while searching > 0 {
            self.calls += searching as u64;
            let examples = &self.example[..self.distinct];
            symbols.against(start, examples, &searches[..searching], &mut answers)?;
            let mut kept = 0;
            for k in 0..searching.min(BATCH) {
                let (label, offset) = (usize::from(searches[k] >> 8), searches[k] & 0xff);
                let next = self.next[label][(answers[k] + 1) as usize % 4];
                outcomes[usize::from(offset)] = next;
                searches[kept % BATCH] = next << 8 | offset;
                kept += usize::from(next < FOUND);
            }
            searching = kept;
        }

        let known = self.distinct;
        let outcomes = &outcomes[..labels.len()];
        labels.iter_mut().zip(outcomes).for_each(|(label, &outcome)| *label = outcome as u8);
        if outcomes.iter().fold(0, |all, outcome| all | outcome) & MISSING != 0 {
            for offset in (0..labels.len()).filter(|&offset| outcomes[offset] == MISSING) {
                let Some(found) = self.find_or_insert(symbols, start + offset)? else {
                    return Ok(false);
                };
                labels[offset] = found;
            }
        }
        // Far into the text, one batch in eight shows the frequencies well enough.
        if start < 64 * BATCH || (start / BATCH).is_multiple_of(8) {
            let weight = if start < 64 * BATCH { 1 } else { 8 };
            labels.iter().for_each(|&label| self.seen[usize::from(label)] += weight);
        }
        if self.distinct > known || start >= self.stale_at {
            self.stale_at = start + start / 2;
            self.root = self.build(0, self.distinct, 1 + start / 4096);
        }
        Ok(true)
    }

    fn find_or_insert(&mut self, symbols: Opaque, position: usize) -> Result<Option<u8>> {
        let (mut low, mut high) = (0, self.distinct);
        while low < high {
            let middle = (low + high) / 2;
            let label = self.sorted[middle];
            match symbols.compare(position, self.example[usize::from(label)])? {
                core::cmp::Ordering::Less => high = middle,
                core::cmp::Ordering::Equal => return Ok(Some(label)),
                core::cmp::Ordering::Greater => low = middle + 1,
            }
        }
        if self.distinct == self.limit {
            return Ok(None);
        }
        let label = self.distinct as u8;
        self.example[self.distinct] = position;
        self.sorted.copy_within(low..self.distinct, low + 1);
        self.sorted[low] = label;
        self.distinct += 1;
        Ok(Some(label))
    }

    /// Builds the tree over `sorted[low..high]` by halving its weight. Each symbol weighs at least
    /// `floor`, a fixed share of the whole, so that no path is longer than 14.
    fn build(&mut self, low: usize, high: usize, floor: usize) -> u16 {
        if low == high {
            return MISSING;
        }
        let weight = |rank: usize| self.seen[usize::from(self.sorted[rank])] + floor;
        let half = (low..high).map(weight).sum::<usize>() / 2;
        let (mut middle, mut sum) = (low, weight(low));
        while sum < half {
            middle += 1;
            sum += weight(middle);
        }
        let label = self.sorted[middle];
        self.next[usize::from(label)] = [
            self.build(low, middle, floor),
            FOUND + u16::from(label),
            self.build(middle + 1, high, floor),
            MISSING,
        ];
        label.into()
    }
}
