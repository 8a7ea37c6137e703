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
use super::reading::count_equal;
use super::{Extensions, Reading};
use crate::alphabet::{Direction, Symbols};
use crate::base::{Index, Result};

/// What each query adds to the comparisons that plain scans may spend.
const SCANNED_PER_QUERY: i64 = 3;

/// A glance ends here.
const GLANCE: usize = 64;

/// What the first few symbols show of a query.
pub enum Glance {
    Settled(usize),
    /// This many match, and more may.
    AtLeast(usize),
}

/// Builds nothing until long matches show the need.
#[derive(Default)]
pub struct Queries<I> {
    extensions: Extensions<I, OnDemand<I>>,
    /// What queries have added for plain scans, less what those have spent. At least -n/4.
    balance: i64,
}

impl<I: Index> Queries<I> {
    /// Begins a query for min(lce(i, j), cap), with i < j and j + cap <= n, in the text as read in
    /// `direction`. It takes constant time and no memory, so it needs no frame around it.
    #[inline(always)]
    pub fn glance(
        &mut self,
        symbols: Symbols,
        direction: Direction,
        (i, j): (usize, usize),
        cap: usize,
    ) -> Result<Glance> {
        let (n, mut reach) = (symbols.len(), cap.min(GLANCE));
        let length = match symbols {
            Symbols::Integers(text) => match direction {
                Direction::Forward => text.match_forward(i, j, reach),
                Direction::Backward => text.match_backward(n - i, n - j, reach),
            },
            Symbols::Opaque(_) => {
                self.balance = self.balance.saturating_add(SCANNED_PER_QUERY);
                reach = self.affordable(n, reach);
                self.spend(reach, || count_equal(symbols, direction, (i, j), reach))?
            }
        };
        let settled = length < reach || length == cap;
        Ok(if settled { Glance::Settled(length) } else { Glance::AtLeast(length) })
    }

    /// Ends a query of which `known` symbols have matched.
    #[inline]
    pub fn resume(
        &mut self,
        text: &Reading,
        (i, j): (usize, usize),
        mut known: usize,
        cap: usize,
    ) -> Result<usize> {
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

    #[inline(always)]
    fn affordable(&self, n: usize, wanted: usize) -> usize {
        (wanted as u64).min(((n / 4) as u64).wrapping_add_signed(self.balance)) as usize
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
