//! Questions about positions, answered from tables that grow on demand.

use core::ops::Range;

use super::{Tables, Text};
use crate::alphabet::{Compare, Direction, Integers, Symbols};
use crate::base::{Error, Result};
use crate::call::Call;
use crate::lce::PLAIN_SCAN;

/// How many queries ahead the symbols of a batch are fetched.
const LOOK_AHEAD: usize = 32;

/// A text up to this size is likely to stay in cache, where fetching ahead only adds work.
const CACHED_BYTES: usize = 8 << 20;

/// A batch looks at the cancel flag and reports progress between groups of this many queries.
const GROUP: usize = 4096;

impl<C: Compare> Text<'_, C> {
    /// The length of the common prefix of `[i, n)` and `[j, n)`. Above n is [`Error::Range`].
    ///
    /// q queries that do not cross (i < i' < j < j') take O(q + n α(n)) time in all. Crossing ones
    /// take O(log n) amortised finds each. In any order there are at most 2n + 8q comparisons.
    pub fn query(&mut self, i: usize, j: usize) -> Result<usize> {
        self.ask(|call, tables| extension(call, tables, Direction::Forward, (i, j), usize::MAX))
    }

    /// The length of the common suffix of `[0, i)` and `[0, j)`, as [`Self::query`].
    pub fn query_backward(&mut self, i: usize, j: usize) -> Result<usize> {
        self.ask(|call, tables| extension(call, tables, Direction::Backward, (i, j), usize::MAX))
    }

    /// Stores the extension of `i[k]` and `j[k]`, up to `limit` unless that is 0, in `lengths[k]`.
    /// Slices of different lengths are [`Error::Argument`].
    pub fn query_many(
        &mut self,
        i: &[usize],
        j: &[usize],
        direction: Direction,
        limit: usize,
        lengths: &mut [usize],
    ) -> Result<()> {
        if i.len() != j.len() || i.len() != lengths.len() {
            return Err(Error::Argument);
        }
        self.query_each(
            i.len(),
            direction,
            limit,
            |k| (i[k], j[k]),
            |k, length| lengths[k] = length,
        )
    }

    /// As [`Self::query_many`], for arrays that may overlap: answer k is stored after pair k is read.
    pub(crate) fn query_each(
        &mut self,
        count: usize,
        direction: Direction,
        limit: usize,
        pair: impl Fn(usize) -> (usize, usize),
        mut store: impl FnMut(usize, usize),
    ) -> Result<()> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        self.call(|call, tables| {
            for first in (0..count).step_by(GROUP) {
                call.control.step(GROUP)?;
                call.control.advance(first, count)?;
                let (mut k, end) = (first, count.min(first + GROUP));
                while k < end {
                    if let Symbols::Integers(text) = call.symbols {
                        k = match direction {
                            Direction::Forward => {
                                answer_short::<true>(text, limit, k..end, &pair, &mut store)
                            }
                            Direction::Backward => {
                                answer_short::<false>(text, limit, k..end, &pair, &mut store)
                            }
                        };
                    }
                    if k < end {
                        store(k, extension(call, tables, direction, pair(k), limit)?);
                        k += 1;
                    }
                }
            }
            Ok(())
        })
    }

    /// The shortest period of `[start, end)` if it fits twice. Unless `start <= end <= n`, it is
    /// [`Error::Range`].
    ///
    /// The first call finds the runs and keeps O(n) tables. Later ones take constant time.
    pub fn period(&mut self, start: usize, end: usize) -> Result<Option<usize>> {
        self.ask(|call, tables| match tables {
            _ if start > end || end > call.symbols.len() => Err(Error::Range),
            Tables::Narrow(tables) => tables.periods.period(call, start, end),
            Tables::Wide(tables) => tables.periods.period(call, start, end),
        })
    }
}

/// Answers `queries` while a few bytes of the text settle each, and returns the first that is left.
/// Most pairs in real text differ at once. With no branch on where, their cache misses overlap.
#[inline(never)]
fn answer_short<const FORWARD: bool>(
    text: Integers,
    limit: usize,
    queries: Range<usize>,
    pair: impl Fn(usize) -> (usize, usize),
    mut store: impl FnMut(usize, usize),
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

#[inline(always)]
fn extension(
    call: &Call,
    tables: &mut Tables,
    direction: Direction,
    (i, j): (usize, usize),
    limit: usize,
) -> Result<usize> {
    let (n, low, high) = (call.symbols.len(), i.min(j), i.max(j));
    if high > n {
        return Err(Error::Range);
    }
    let cap = limit.min(if direction == Direction::Forward { n - high } else { low });
    if low == high {
        return Ok(cap);
    }
    if let Symbols::Integers(text) = &call.symbols {
        let length = match direction {
            Direction::Forward => text.match_forward(i, j, cap.min(PLAIN_SCAN / 8)),
            Direction::Backward => text.match_backward(i, j, cap.min(PLAIN_SCAN / 8)),
        };
        if length < PLAIN_SCAN / 8 {
            return Ok(length);
        }
    }
    let pair = if direction == Direction::Forward { (low, high) } else { (n - high, n - low) };
    look_up(call, tables, direction, pair, cap)
}

fn look_up(
    call: &Call,
    tables: &mut Tables,
    direction: Direction,
    pair: (usize, usize),
    cap: usize,
) -> Result<usize> {
    let Call { symbols, control, .. } = *call;
    match tables {
        Tables::Narrow(tables) => {
            tables.queries[direction as usize].lce(symbols, control, direction, pair, cap)
        }
        Tables::Wide(tables) => {
            tables.queries[direction as usize].lce(symbols, control, direction, pair, cap)
        }
    }
}
