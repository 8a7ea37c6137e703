//! From Lyndon roots to runs, each exactly once.
//!
//! Take the order in which the symbol after a run is smaller than the one a period before it.
//! Then every Lyndon rotation of the period inside the run, a *root*, is the longest Lyndon word at
//! its position (Bannai et al.). A run that ends the text has such roots in both orders.

use super::Run;
use crate::alphabet::Order;

/// A longest Lyndon word `[start, end)`, with `right` = lce(start, end).
#[derive(Clone, Copy)]
pub struct Root {
    pub start: usize,
    pub end: usize,
    pub right: usize,
}

impl Root {
    /// Whether the extension to the left is worth asking for.
    #[inline]
    pub fn is_promising(&self, order: Order, n: usize) -> bool {
        self.right > 0 && self.belongs_to(order, n)
    }

    /// A run that ends the text of `n` symbols is left to the ascending order.
    #[inline]
    pub fn belongs_to(&self, order: Order, n: usize) -> bool {
        order == Order::Ascending || self.end + self.right < n
    }

    /// The run whose first root this is, given the common suffix of `[0, start)` and `[0, end)`.
    #[inline]
    pub fn run(&self, left: usize) -> Option<Run> {
        self.stretch(left).filter(|run| run.length >= 2 * run.period)
    }

    /// As [`Self::run`], however short the stretch with this period is.
    #[inline]
    pub fn stretch(&self, left: usize) -> Option<Run> {
        let period = self.end - self.start;
        (left < period).then(|| Run {
            start: self.start - left,
            length: left + period + self.right,
            period,
        })
    }
}
