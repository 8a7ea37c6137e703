//! Queries in any order, within 2n + 8q comparisons after each of them.
//!
//! | Comparisons | At most |
//! | --- | --- |
//! | that join two classes of symbols | n |
//! | that end a query | q |
//! | that end the two queries which a block-pair asks about its period | 3n/4 |
//! | that match in a plain scan, here | n/4 + 3q |
//! | that build an index, in [`super::on_demand`] | 4q |
//!
//! The third row holds because the levels from 5 on have 3n/16 slots in each direction.

use super::on_demand::OnDemand;
use super::reading::{LINES_AHEAD, count_equal, fetch_lines, in_a_word};
use super::{Extensions, Reading, Stage};
use crate::alphabet::{Direction, Integers, Symbols};
use crate::base::{Error, Index, Result};

/// What each query adds to the comparisons that plain scans may spend.
const SCANNED_PER_QUERY: i64 = 3;

/// Plain scans may spend n/4 in advance, but no more than this. A text too long for any tables
/// is then refused soon.
const MOST_ADVANCED: usize = 1 << 16;

/// The symbols that a query looks at before it needs a frame.
const GLANCE: usize = 64;

/// What the first few symbols show of a query.
pub enum Begun {
    Settled(usize),
    Open(Open),
}

/// A query for min(lce(i, j), cap) in a reading, with i < j, j + cap <= n and `known` symbols matched.
#[derive(Clone, Copy)]
pub struct Open {
    pub pair: (usize, usize),
    pub known: usize,
    pub cap: usize,
}

/// Two positions of a caller's, in ascending order and in the text as read in `direction`.
#[inline(always)]
pub fn ascending(n: usize, direction: Direction, (i, j): (usize, usize)) -> Result<(usize, usize)> {
    match (i.min(j), i.max(j)) {
        (_, high) if high > n => Err(Error::Range),
        (low, high) if direction == Direction::Backward => Ok((n - high, n - low)),
        pair => Ok(pair),
    }
}

/// Builds nothing until long matches show the need.
#[derive(Default)]
pub struct Queries<I> {
    extensions: Extensions<I, OnDemand<I>>,
    /// What queries have added for plain scans, less what those have spent. At least -n/4.
    balance: i64,
}

impl<I: Index> Queries<I> {
    /// Begins a query about two positions of a caller's, up to `limit`. It takes constant time and
    /// no memory, so it needs no frame around it.
    #[inline(always)]
    pub fn begin(
        &mut self,
        symbols: Symbols,
        direction: Direction,
        positions: (usize, usize),
        limit: usize,
    ) -> Result<Begun> {
        let n = symbols.len();
        let pair @ (i, j) = ascending(n, direction, positions)?;
        let cap = limit.min(n - j);
        if i == j {
            return Ok(Begun::Settled(cap));
        }
        let mut reach = cap.min(GLANCE);
        let length = match symbols {
            Symbols::Integers(text) => {
                let anchors = self.extensions.limited.anchors(direction);
                if let Some(anchors) = anchors {
                    anchors.prefetch(&text, direction, pair, Stage::First);
                }
                match (in_a_word(&text, direction, pair), direction) {
                    (Some(length), _) => return Ok(Begun::Settled(length.min(cap))),
                    // A longer scan would delay the fetching of their tables.
                    _ if cap >= 8 && anchors.is_some() => {
                        return Ok(Begun::Open(Open { pair, known: 8 / text.width(), cap }));
                    }
                    (None, Direction::Forward) => text.match_forward(i, j, reach),
                    (None, Direction::Backward) => text.match_backward(n - i, n - j, reach),
                }
            }
            Symbols::Opaque(_) => {
                self.balance = self.balance.saturating_add(SCANNED_PER_QUERY);
                reach = self.affordable(n, reach);
                self.spend(reach, || count_equal(symbols, direction, (i, j), reach))?
            }
        };
        let settled = length < reach || length == cap;
        Ok(if settled {
            Begun::Settled(length)
        } else {
            Begun::Open(Open { pair, known: length, cap })
        })
    }

    #[inline]
    pub fn finish(&mut self, text: &Reading, query: Open) -> Result<usize> {
        let Open { pair: (i, j), mut known, cap } = query;
        text.control.step(1)?;
        if let Symbols::Opaque(_) = text.symbols {
            let reach = self.affordable(text.len(), cap - known);
            let length = self.spend(reach, || text.scan(i + known, j + known, reach))?;
            known += length;
            if length < reach || known == cap {
                return Ok(known);
            }
        }
        self.extensions.resume(text, (i, j), known, cap)
    }

    /// Fetches what a long query for i <= j <= n will read.
    #[inline(always)]
    pub fn prefetch(
        &self,
        text: &Integers,
        direction: Direction,
        pair: (usize, usize),
        stage: Stage,
    ) {
        match self.extensions.limited.anchors(direction) {
            Some(anchors) => anchors.prefetch(text, direction, pair, stage),
            None if stage == Stage::First => fetch_lines(text, direction, pair, 0..LINES_AHEAD),
            None => (),
        }
    }

    #[inline(always)]
    fn affordable(&self, n: usize, wanted: usize) -> usize {
        let advance = (n / 4).min(MOST_ADVANCED) as u64;
        (wanted as u64).min(advance.wrapping_add_signed(self.balance)) as usize
    }

    /// Pays first and takes the change afterwards, since a scan that fails cannot say what it used.
    #[inline(always)]
    fn spend(&mut self, reach: usize, scan: impl FnOnce() -> Result<usize>) -> Result<usize> {
        self.balance -= reach as i64;
        let length = scan()?;
        self.balance += (reach - length) as i64;
        Ok(length)
    }
}
