//! Calls that go over the whole text. Each result can go to a new vector or to any [`Output`].

use alloc::vec::Vec;

use super::{Text, collect};
use crate::alphabet::{Compare, Order};
use crate::base::{Output, Result};
use crate::lyndon::{self, Node};
use crate::periods::{self, CriticalCut};
use crate::runs::Span;
use crate::squares::{self, Squares};

impl<C: Compare> Text<'_, C> {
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
    /// there is no cut, which is [`Error::Range`](crate::Error::Range).
    pub fn critical_cut(&mut self) -> Result<CriticalCut> {
        self.call(|call, _| periods::critical_cut(call))
    }

    /// The number of squares, counted from the runs without listing them.
    pub fn count_squares(&mut self, squares: Squares) -> Result<u128> {
        self.call(|call, _| squares::count(call, squares))
    }

    /// One occurrence of each different square, grouped by the primitive root of its half.
    pub fn distinct_squares(&mut self) -> Result<Vec<Span>> {
        collect(|squares| self.distinct_squares_to(squares))
    }

    pub(crate) fn lyndon_array_to(
        &mut self,
        order: Order,
        output: &mut dyn Output<usize>,
    ) -> Result<usize> {
        let count = self.len();
        self.call(|call, _| lyndon::array(call, order, output.allot(count, call.control.memory)?))?;
        Ok(count)
    }

    pub(crate) fn lyndon_factors_to(
        &mut self,
        order: Order,
        output: &mut dyn Output<usize>,
    ) -> Result<usize> {
        self.call(|call, _| lyndon::factors(call, order, output))
    }

    pub(crate) fn lyndon_tree_to(
        &mut self,
        order: Order,
        output: &mut dyn Output<Node>,
    ) -> Result<usize> {
        self.call(|call, _| lyndon::tree(call, order, output))
    }

    pub(crate) fn local_periods_to(&mut self, output: &mut dyn Output<usize>) -> Result<usize> {
        let count = self.len().saturating_sub(1);
        self.call(|call, _| {
            periods::local_periods(call, output.allot(count, call.control.memory)?)
        })?;
        Ok(count)
    }

    pub(crate) fn distinct_squares_to(&mut self, output: &mut dyn Output<Span>) -> Result<usize> {
        self.call(|call, _| squares::list_distinct(call, output))
    }
}
