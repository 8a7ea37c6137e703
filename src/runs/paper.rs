//! The paper's engine: runs from the Lyndon trees of both orders, in O(n α(n)) time and O(n) space.
//!
//! The queries that build a tree are also its right extensions. They do not cross, and neither do
//! its left extensions. The two orders cross each other, so each starts with fresh block-pairs.
//!
//! A query enters the structure only after a plain scan of 48 symbols. That adds a constant to its
//! time, and leaves out the four lowest levels, which would hold 15 of every 16 block-pairs.

use super::Sink;
use super::root::Root;
use crate::alphabet::Order;
use crate::base::{Index, Result};
use crate::call::Call;
use crate::lce::{Classes, Extensions, Reading};
use crate::lyndon::chain;

pub fn find<I: Index>(call: &Call, sink: &mut Sink) -> Result<()> {
    let Call { symbols, control, .. } = *call;
    let n = symbols.len();
    let mut lengths = control.memory.zeroed::<I>(n)?;
    let mut extensions = Extensions::new(Classes::<I>::dense());
    let backward = Reading::backward(symbols, control);
    for (pass, order) in Order::BOTH.into_iter().enumerate() {
        extensions.begin_group();
        let extend = |extensions: &mut Extensions<_, _>, start, end, right| {
            let root = Root { start, end, right };
            if !root.is_promising(order, n) {
                return Ok(());
            }
            let left = extensions.lce(&backward, (n - end, n - start))?;
            root.run(left).map_or(Ok(()), |run| sink.push(run))
        };
        control.stage(pass..pass + 1, 2, || {
            chain::by_queries(call, &mut extensions, order, &mut lengths, extend)
        })?;
    }
    Ok(())
}
