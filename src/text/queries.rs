//! Questions about positions, answered from tables that grow on demand.

use super::{Kind, Tables, Text};
use crate::alphabet::{Compare, Direction, Symbols};
use crate::base::{Error, Result};
use crate::call::Call;
use crate::kernel::prefetch;
use crate::lce::PLAIN_SCAN;

/// How many queries ahead the symbols of a batch are fetched.
const LOOK_AHEAD: usize = 16;

impl<C: Compare> Text<'_, C> {
    /// The length of the common prefix of `[i, n)` and `[j, n)`. Above n is [`Error::Range`].
    ///
    /// q queries that do not cross (i < i' < j < j') take O(q + n α(n)) time in all. Crossing ones
    /// take O(log n) amortised finds each. In any order there are at most 2n + 8q comparisons.
    pub fn query(&mut self, i: usize, j: usize) -> Result<usize> {
        self.call(Kind::Single, |call, tables| {
            extension(call, tables, Direction::Forward, (i, j), usize::MAX)
        })
    }

    /// The length of the common suffix of `[0, i)` and `[0, j)`, as [`Self::query`].
    pub fn query_backward(&mut self, i: usize, j: usize) -> Result<usize> {
        self.call(Kind::Single, |call, tables| {
            extension(call, tables, Direction::Backward, (i, j), usize::MAX)
        })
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
        self.call(Kind::Batch, |call, tables| {
            for k in 0..count {
                call.control.round(k, count)?;
                if let (Symbols::Integers(text), true) = (call.symbols, k + LOOK_AHEAD < count) {
                    let (i, j) = pair(k + LOOK_AHEAD);
                    prefetch(text.bytes, i.wrapping_mul(text.width()));
                    prefetch(text.bytes, j.wrapping_mul(text.width()));
                }
                store(k, extension(call, tables, direction, pair(k), limit)?);
            }
            Ok(())
        })
    }

    /// The shortest period of `[start, end)` if it fits twice. Unless `start <= end <= n`, it is
    /// [`Error::Range`].
    ///
    /// The first call finds the runs and keeps O(n) tables. Later ones take constant time.
    pub fn period(&mut self, start: usize, end: usize) -> Result<Option<usize>> {
        self.call(Kind::Single, |call, tables| match tables {
            _ if start > end || end > call.symbols.len() => Err(Error::Range),
            Tables::Narrow(tables) => tables.periods.period(call, start, end),
            Tables::Wide(tables) => tables.periods.period(call, start, end),
        })
    }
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
    // Most pairs in real text differ at once, and those should cost no more than a bare scan.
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
