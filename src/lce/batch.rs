//! Many queries at once. The answers are those of single ones, but their cache misses overlap.

use core::ops::Range;

use super::queries::ascending;
use super::{Begun, Queries, Reading, Stage};
use crate::alphabet::{Direction, Integers, Symbols};
use crate::base::{Index, Result};

/// How many queries ahead the symbols of a batch are fetched.
const LOOK_AHEAD: usize = 32;

/// A text up to this size is likely to stay in cache, where fetching ahead only adds work.
const CACHED_BYTES: usize = 8 << 20;

/// How many queries ahead each stage of a long one is fetched.
const STAGES: [(Stage, usize); 3] = [(Stage::First, 9), (Stage::Second, 6), (Stage::Third, 3)];

impl<I: Index> Queries<I> {
    /// Answers the pairs with the given `numbers`, up to `limit`. No pair is read after its answer
    /// is stored.
    pub fn answer_each(
        &mut self,
        text: &Reading,
        limit: usize,
        numbers: Range<usize>,
        pair: &impl Fn(usize) -> (usize, usize),
        store: &mut impl FnMut(usize, usize),
    ) -> Result<()> {
        let (Range { start: mut k, end }, n) = (numbers, text.len());
        let mut was_long = false;
        while k < end {
            match text.symbols {
                // Long queries come in company.
                Symbols::Integers(integers) if was_long => {
                    for (stage, ahead) in STAGES {
                        let later = (k + ahead < end)
                            .then(|| ascending(n, text.direction, pair(k + ahead)));
                        if let Some(Ok(later)) = later {
                            self.prefetch(&integers, text.direction, later, stage);
                        }
                    }
                }
                Symbols::Integers(integers) => {
                    k = match text.direction {
                        Direction::Forward => {
                            answer_short::<true>(integers, limit, k..end, pair, store)
                        }
                        Direction::Backward => {
                            answer_short::<false>(integers, limit, k..end, pair, store)
                        }
                    };
                    if k == end {
                        break;
                    }
                }
                Symbols::Opaque(_) => (),
            }
            let begun = self.begin(text.symbols, text.direction, pair(k), limit)?;
            was_long = matches!(begun, Begun::Open(_));
            let length = match begun {
                Begun::Settled(length) => length,
                Begun::Open(query) => self.finish(text, query)?,
            };
            store(k, length);
            k += 1;
        }
        Ok(())
    }
}

/// Answers `queries` while a few bytes of the text settle each, and returns the first that is left.
/// Most pairs in real text differ at once. With no branch on where, their cache misses overlap.
#[inline(never)]
fn answer_short<const FORWARD: bool>(
    text: Integers,
    limit: usize,
    queries: Range<usize>,
    pair: &impl Fn(usize) -> (usize, usize),
    store: &mut impl FnMut(usize, usize),
) -> usize {
    let fetched_until = if text.bytes.len() > CACHED_BYTES { queries.end } else { 0 };
    for k in queries.clone() {
        if k + LOOK_AHEAD < fetched_until {
            let (i, j) = pair(k + LOOK_AHEAD);
            text.prefetch(i);
            text.prefetch(j);
        }
        let (i, j) = pair(k);
        // Half a word settles nearly as many, and is half as likely to straddle two cache lines.
        let length = match i.max(j) <= text.len() {
            true if FORWARD => text.mismatch_after::<4>(i, j),
            true => text.mismatch_before::<4>(i, j),
            false => None,
        };
        let Some(length) = length else { return k };
        store(k, length.min(limit));
    }
    queries.end
}
