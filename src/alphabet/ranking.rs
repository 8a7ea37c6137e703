//! Turns a text under a comparator into bytes, if it has few distinct symbols.
//!
//! Each symbol is looked up in a search tree of the symbols seen so far, with the frequent ones
//! near the root. A batch of searches advances side by side with no branch on their answers, so
//! the processor never waits for a comparison. Giving up at a fixed number of distinct symbols
//! keeps the time linear, and a large alphabet usually shows within a few hundred symbols.

use super::Opaque;
use crate::base::{Buffer, Control, Result};

const MAX_DISTINCT: usize = 256;
const BATCH: usize = 256;

/// Where a search goes next, besides to a label: to its end at `FOUND` plus a label, or at `MISSING`.
const FOUND: u16 = MAX_DISTINCT as u16;
const MISSING: u16 = 2 * FOUND;

/// A byte for each symbol, equal exactly where the symbols are, or `None` if there are too many.
pub fn label(symbols: Opaque, control: &Control) -> Result<Option<Buffer<u8>>> {
    let n = symbols.length;
    let mut labels = control.memory.zeroed::<u8>(n)?;
    // A short text cannot pay for the deep searches of a large tree.
    let mut tree = Tree::new((n / 64).clamp(4, MAX_DISTINCT));
    let mut start = 0;
    while start < n {
        let size = BATCH.min(n - start).min(1 + start / 2);
        control.step(size)?;
        control.advance(start, n)?;
        if !tree.label_batch(symbols, start, &mut labels[start..start + size])? {
            return Ok(None);
        }
        start += size;
    }
    Ok(Some(labels))
}

/// The distinct symbols, labelled in the order of their discovery.
struct Tree {
    limit: usize,
    distinct: usize,
    /// By label: a position that holds the symbol, how often it was seen, and where a search goes
    /// after the answers less, equal and greater.
    example: [usize; MAX_DISTINCT],
    seen: [usize; MAX_DISTINCT],
    next: [[u16; 3]; MAX_DISTINCT],
    /// The labels in the order of their symbols.
    sorted: [u8; MAX_DISTINCT],
    root: u16,
    /// The position at which the tree is next rebuilt from fresh frequencies.
    stale_at: usize,
}

impl Tree {
    fn new(limit: usize) -> Self {
        Self {
            limit,
            distinct: 0,
            example: [0; MAX_DISTINCT],
            seen: [0; MAX_DISTINCT],
            next: [[MISSING; 3]; MAX_DISTINCT],
            sorted: [0; MAX_DISTINCT],
            root: MISSING,
            stale_at: 0,
        }
    }

    /// Labels the symbols from `start` on, or returns false if one is a symbol too many.
    fn label_batch(&mut self, symbols: Opaque, start: usize, labels: &mut [u8]) -> Result<bool> {
        // An unfinished search is its offset in the batch, and above it the label to compare with.
        let mut searches: [u16; BATCH] =
            core::array::from_fn(|offset| self.root << 8 | offset as u16);
        let mut outcomes = [MISSING; BATCH];
        let mut searching = if self.distinct == 0 { 0 } else { labels.len() };
        while searching > 0 {
            let mut kept = 0;
            for k in 0..searching.min(BATCH) {
                let (label, offset) = (usize::from(searches[k] >> 8), searches[k] & 0xff);
                let answer = symbols.compare(start + usize::from(offset), self.example[label])?;
                let next = self.next[label][(answer as i8 + 1) as usize];
                outcomes[usize::from(offset)] = next;
                searches[kept % BATCH] = next << 8 | offset;
                kept += usize::from(next < FOUND);
            }
            searching = kept;
        }

        let known = self.distinct;
        for ((position, label), outcome) in (start..).zip(labels).zip(outcomes) {
            *label = outcome as u8;
            if outcome == MISSING {
                let Some(found) = self.find_or_insert(symbols, position)? else {
                    return Ok(false);
                };
                *label = found;
            }
            self.seen[usize::from(*label)] += 1;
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
        ];
        label.into()
    }
}
