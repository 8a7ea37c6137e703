//! Calls that go over the whole text. Each result can go to a new vector or to any [`Output`].

use std::ops::ControlFlow;

use super::{Kind, Text};
use crate::alphabet::{Compare, Order};
use crate::base::{Error, Output, Result};
use crate::lyndon::{self, Node};
use crate::periods::{self, CriticalCut};
use crate::runs::{self, Filter, Run};
use crate::squares::{self, Span, Squares};

fn collect<T>(fill: impl FnOnce(&mut Vec<T>) -> Result<usize>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    fill(&mut items)?;
    Ok(items)
}

impl<C: Compare> Text<'_, C> {
    /// The runs that pass the filter, sorted by start and then period.
    pub fn runs(&mut self, filter: &Filter) -> Result<Vec<Run>> {
        collect(|runs| self.runs_to(filter, runs))
    }

    /// As [`Self::runs`], into the start of a buffer. Returns their number, or
    /// [`Error::TooSmall`]. Room for n always suffices.
    pub fn runs_into(&mut self, filter: &Filter, mut runs: &mut [Run]) -> Result<usize> {
        self.runs_to(filter, &mut runs)
    }

    /// Passes the runs to `visit` in batches and in no order, without storing them. It works on
    /// the calling thread alone. Breaking gives [`Error::Stopped`].
    pub fn runs_each(
        &mut self,
        filter: &Filter,
        mut visit: impl FnMut(&[Run]) -> ControlFlow<()>,
    ) -> Result<()> {
        self.call(Kind::Pass, |call, _| {
            runs::each(call, filter, &mut |runs| {
                let flow = visit(runs);
                call.control.check()?;
                if flow.is_break() { Err(Error::Stopped) } else { Ok(()) }
            })
        })
    }

    /// The length of the longest Lyndon word at each position.
    pub fn lyndon_array(&mut self, order: Order) -> Result<Vec<usize>> {
        collect(|lengths| self.lyndon_array_to(order, lengths))
    }

    /// The end of each factor in the factorization into non-increasing Lyndon words.
    pub fn lyndon_factors(&mut self, order: Order) -> Result<Vec<usize>> {
        collect(|ends| self.lyndon_factors_to(order, ends))
    }

    /// The inner nodes of the Lyndon trees of the factors, children before parents.
    ///
    /// The paper's single tree of `$w` joins the factors to the sentinel from left to right.
    pub fn lyndon_tree(&mut self, order: Order) -> Result<Vec<Node>> {
        collect(|nodes| self.lyndon_tree_to(order, nodes))
    }

    /// For the cut after each symbol but the last, the half-length of the shortest square centred
    /// there. The square may overhang either end of the text.
    pub fn local_periods(&mut self) -> Result<Vec<usize>> {
        collect(|periods| self.local_periods_to(periods))
    }

    /// The leftmost cut whose local period is the period of the text. With fewer than two symbols
    /// there is no cut, which is [`Error::Range`].
    pub fn critical_cut(&mut self) -> Result<CriticalCut> {
        self.call(Kind::Pass, |call, _| periods::critical_cut(call))
    }

    /// The number of squares, counted from the runs without listing them.
    pub fn count_squares(&mut self, squares: Squares) -> Result<u128> {
        self.call(Kind::Pass, |call, _| squares::count(call, squares))
    }

    /// One occurrence of each different square, grouped by the primitive root of its half.
    pub fn distinct_squares(&mut self) -> Result<Vec<Span>> {
        collect(|squares| self.distinct_squares_to(squares))
    }

    pub(crate) fn runs_to(
        &mut self,
        filter: &Filter,
        output: &mut dyn Output<Run>,
    ) -> Result<usize> {
        self.call(Kind::Pass, |call, _| runs::sorted(call, filter, output))
    }

    pub(crate) fn lyndon_array_to(
        &mut self,
        order: Order,
        output: &mut dyn Output<usize>,
    ) -> Result<usize> {
        let count = self.len();
        self.call(Kind::Pass, |call, _| {
            lyndon::array(call, order, output.allot(count, call.control.memory)?)
        })?;
        Ok(count)
    }

    pub(crate) fn lyndon_factors_to(
        &mut self,
        order: Order,
        output: &mut dyn Output<usize>,
    ) -> Result<usize> {
        self.call(Kind::Pass, |call, _| lyndon::factors(call, order, output))
    }

    pub(crate) fn lyndon_tree_to(
        &mut self,
        order: Order,
        output: &mut dyn Output<Node>,
    ) -> Result<usize> {
        self.call(Kind::Pass, |call, _| lyndon::tree(call, order, output))
    }

    pub(crate) fn local_periods_to(&mut self, output: &mut dyn Output<usize>) -> Result<usize> {
        let count = self.len().saturating_sub(1);
        self.call(Kind::Pass, |call, _| {
            periods::local_periods(call, output.allot(count, call.control.memory)?)
        })?;
        Ok(count)
    }

    pub(crate) fn distinct_squares_to(&mut self, output: &mut dyn Output<Span>) -> Result<usize> {
        self.call(Kind::Pass, |call, _| squares::list_distinct(call, output))
    }
}
