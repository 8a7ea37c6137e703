//! Questions about positions, answered from tables that grow on demand.

use super::{Tables, TablesOf, Text};
use crate::alphabet::{Compare, Direction};
use crate::base::{Error, Result};
use crate::lce::{Begun, Open, Reading};

/// A batch looks at the cancel flag and reports progress between groups of this many queries.
const GROUP: usize = 4096;

/// Runs `$work` on the queries' tables, whatever their width.
macro_rules! with_queries {
    ($tables:expr, |$queries:ident| $work:expr) => {
        match $tables {
            Tables::Narrow(TablesOf { queries: $queries, .. }) => $work,
            Tables::Wide(TablesOf { queries: $queries, .. }) => $work,
        }
    };
}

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
    pub(crate) fn query_one(
        &mut self,
        direction: Direction,
        pair: (usize, usize),
    ) -> Result<usize> {
        let begun = self.peek(
            #[inline(always)]
            |symbols, tables| {
                with_queries!(tables, |queries| queries.begin(symbols, direction, pair, usize::MAX))
            },
        );
        match begun? {
            Begun::Settled(length) => Ok(length),
            Begun::Open(query) => self.finish_one(direction, query),
        }
    }

    /// Out of line, so that a query which a few symbols settle does not set up its frame.
    #[inline(never)]
    fn finish_one(&mut self, direction: Direction, query: Open) -> Result<usize> {
        self.ask(|call, tables| {
            let text = Reading { symbols: call.symbols, control: call.control, direction };
            with_queries!(tables, |queries| queries.finish(&text, query))
        })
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
            let text = Reading { symbols: call.symbols, control: call.control, direction };
            for first in (0..count).step_by(GROUP) {
                call.control.step(GROUP)?;
                call.control.advance(first, count)?;
                let group = first..count.min(first + GROUP);
                with_queries!(tables, |queries| {
                    queries.answer_each(&text, limit, group, &pair, &mut store)
                })?;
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
    /// to be no order, [`Error::Unsupported`] if the symbols have none, [`Error::NoMemory`] and
    /// [`Error::Cancelled`].
    pub fn period(&mut self, start: usize, end: usize) -> Result<Option<usize>> {
        self.ask(|call, tables| match tables {
            _ if start > end || end > call.symbols.len() => Err(Error::Range),
            Tables::Narrow(tables) => tables.periods.period(call, start, end),
            Tables::Wide(tables) => tables.periods.period(call, start, end),
        })
    }
}
