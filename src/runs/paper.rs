//! The paper's engine: runs from the Lyndon trees of both orders, in O(n α(n)) time and O(n) space.
//!
//! The queries that build a tree are also its right extensions. They do not cross, and neither do
//! its left extensions. The two orders cross each other, so each starts with fresh block-pairs.

use super::Sink;
use super::root::Root;
use crate::alphabet::{Direction, Order};
use crate::base::{Index, Result};
use crate::call::Call;
use crate::lce::Paper;
use crate::lyndon::chain;

pub fn find<I: Index>(call: &Call, sink: &mut Sink) -> Result<()> {
    let Call { symbols, control, .. } = *call;
    let n = symbols.len();
    let mut lengths = control.memory.zeroed::<I>(n)?;
    let mut forward = Paper::<I>::dense();
    let mut backward = Paper::<I>::dense();
    for (pass, order) in Order::BOTH.into_iter().enumerate() {
        forward.begin_group();
        backward.begin_group();
        let extend = |start, end, right| {
            let root = Root { start, end, right };
            if !root.is_promising(order, n) {
                return Ok(());
            }
            let left =
                backward.lce(symbols, control, Direction::Backward, (n - end, n - start), start)?;
            root.run(left).map_or(Ok(()), |run| sink.push(run))
        };
        control.stage(pass..pass + 1, 2, || {
            chain::by_queries(call, &mut forward, order, &mut lengths, extend)
        })?;
    }
    Ok(())
}
