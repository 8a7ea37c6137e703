//! Questions about positions, answered from tables that grow on demand.

use core::ops::Range;

use super::{Tables, Text};
use crate::alphabet::{Compare, Direction, Integers, Symbols};
use crate::base::{Error, Result};
use crate::call::Call;
use crate::lce::{Glance, Reading};

/// How many queries ahead the symbols of a batch are fetched.
const LOOK_AHEAD: usize = 32;

/// A text up to this size is likely to stay in cache, where fetching ahead only adds work.
const CACHED_BYTES: usize = 8 << 20;

/// A batch looks at the cancel flag and reports progress between groups of this many queries.
const GROUP: usize = 4096;

impl<C: Compare> Text<'_, C> {
    /// The length of the common prefix of `[i, n)` and `[j, n)`.
    ///
    /// q queries that do not cross (i < i' < j < j') take O(q + n α(n)) time in all. Long ones that
    /// cross build an index once they have cost as much as it does. Each then takes constant time
    /// on integers, and O(log log n) finds of a union-find under a comparator. In any order, there
    /// are at most 2n + 8q comparisons after each query.
    ///
    /// ```
    /// let mut text = nclce::Text::new(b"mississippi");
    /// assert_eq!(text.query(1, 4)?, 4); // issi
    /// assert_eq!(text.query(11, 0)?, 0);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Range`] if a position is above n, [`Error::NoMemory`] and [`Error::Cancelled`].
    #[inline]
    pub fn query(&mut self, i: usize, j: usize) -> Result<usize> {
        self.query_one(Direction::Forward, (i, j))
    }

    /// The length of the common suffix of `[0, i)` and `[0, j)`, at the cost of [`Self::query`].
    ///
    /// ```
    /// let mut text = nclce::Text::new(b"mississippi");
    /// assert_eq!(text.query_backward(5, 8)?, 4); // issi
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Range`] if a position is above n, [`Error::NoMemory`] and [`Error::Cancelled`].
    #[inline]
    pub fn query_backward(&mut self, i: usize, j: usize) -> Result<usize> {
        self.query_one(Direction::Backward, (i, j))
    }

    #[inline(always)]
    fn query_one(&mut self, direction: Direction, pair: (usize, usize)) -> Result<usize> {
        match self.peek(|symbols, tables| begin(symbols, tables, direction, pair, usize::MAX))? {
            Begun::Settled(length) => Ok(length),
            Begun::Open(query) => self.finish_one(query),
        }
    }

    /// Out of line, so that a query which a few symbols settle does not set up its frame.
    #[inline(never)]
    fn finish_one(&mut self, query: Open) -> Result<usize> {
        self.ask(|call, tables| query.finish(call, tables))
    }

    /// Stores the extension of `i[k]` and `j[k]`, up to `limit` unless that is 0, in `lengths[k]`.
    /// On integers that is faster than single queries, since their cache misses overlap.
    ///
    /// ```
    /// use nclce::{Direction, Text};
    ///
    /// let mut lengths = [0; 3];
    /// let mut text = Text::new(b"mississippi");
    /// text.query_many(&[1, 3, 0], &[4, 6, 1], Direction::Forward, 3, &mut lengths)?;
    /// assert_eq!(lengths, [3, 2, 0]); // issi, cut off at the limit; si; nothing
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Argument`] if the slices differ in length, and those of [`Self::query`]. Some
    /// answers may have been stored by then.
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
                        let length = match begin(call.symbols, tables, direction, pair(k), limit)? {
                            Begun::Settled(length) => length,
                            Begun::Open(query) => query.finish(call, tables)?,
                        };
                        store(k, length);
                        k += 1;
                    }
                }
            }
            Ok(())
        })
    }

    /// The shortest period of `[start, end)` if it fits twice.
    ///
    /// The first call finds the runs and keeps O(n) tables. Later ones take constant time.
    ///
    /// ```
    /// let mut text = nclce::Text::new(b"mississippi");
    /// assert_eq!(text.period(1, 8)?, Some(3)); // ississi
    /// assert_eq!(text.period(1, 6)?, None); // issis holds its period less than twice
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Range`] unless `start <= end <= n`, [`Error::Argument`] if the comparator is found
    /// to be no order, [`Error::NoMemory`] and [`Error::Cancelled`].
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

enum Begun {
    Settled(usize),
    Open(Open),
}

/// A query that needs more than a glance. Its positions ascend, in the text as read in `direction`.
#[derive(Clone, Copy)]
struct Open {
    direction: Direction,
    pair: (usize, usize),
    known: usize,
    cap: usize,
}

#[inline(always)]
fn begin(
    symbols: Symbols,
    tables: &mut Tables,
    direction: Direction,
    (i, j): (usize, usize),
    limit: usize,
) -> Result<Begun> {
    let (n, low, high) = (symbols.len(), i.min(j), i.max(j));
    if high > n {
        return Err(Error::Range);
    }
    let pair = if direction == Direction::Forward { (low, high) } else { (n - high, n - low) };
    let cap = limit.min(n - pair.1);
    if low == high {
        return Ok(Begun::Settled(cap));
    }
    let glance = match tables {
        Tables::Narrow(tables) => tables.queries.glance(symbols, direction, pair, cap),
        Tables::Wide(tables) => tables.queries.glance(symbols, direction, pair, cap),
    };
    Ok(match glance? {
        Glance::Settled(length) => Begun::Settled(length),
        Glance::AtLeast(known) => Begun::Open(Open { direction, pair, known, cap }),
    })
}

impl Open {
    fn finish(self, call: &Call, tables: &mut Tables) -> Result<usize> {
        let Self { direction, pair, known, cap } = self;
        let text = Reading { symbols: call.symbols, control: call.control, direction };
        match tables {
            Tables::Narrow(tables) => tables.queries.resume(&text, pair, known, cap),
            Tables::Wide(tables) => tables.queries.resume(&text, pair, known, cap),
        }
    }
}
