//! Runs with periods from 1024 on, from their Lyndon roots in each order.
//!
//! A *root* is a longest Lyndon word: it reaches from a position to the next smaller suffix. Both
//! of its ends are smaller than all the suffixes between, so those of a long one are among the few
//! [`candidates`]. From left to right, each candidate pops the greater suffixes from a [`stack`].
//! A popped position and the candidate bound a root if they are two blocks apart: the least suffix
//! between them is the least of a whole block too, so it was a candidate, and was not smaller.
//!
//! Here the candidates are the positions of `a`, and the period is small enough to draw:
//!
//! ```text
//! position   0  1  2  3  4  5  6  7  8  9 10 11 12 13      candidate   pops    stack
//! text       z  d  a  b  a  c  d  a  b  a  c  d  a  a          2               2
//! root             [-----------]                               4               2 4
//! match         <- ---------------->                           7       4, 2    7
//!          left 1    right 6
//! ```
//!
//! The suffix at 7 pops the one at 2 after an *extension* of 6 equal symbols, so [2, 7) is a root.
//! They also match for 1 to the left. Together that reaches the period 5, so [1, 13) is a run.
//!
//! These pairs do not cross, so the paper's block-pairs answer the extensions that are too long to
//! scan. That takes O(n log n) vector steps at worst, and far fewer than n on ordinary text.
//!
//! A [`sweep`] does this for one order, [`tiers`] cut the sweeps into tasks for threads, and the
//! runs wait in [`families`].

mod candidates;
mod extender;
mod families;
mod marks;
mod stack;
mod sweep;
mod tiers;

pub use families::Families;
pub(super) use tiers::find;

use super::{FIRST_LONG_PERIOD, Run, Search};
