//! A sort in place that can be cancelled.

use crate::base::{Control, Result, heapsort};

/// Sorting this many items takes a few milliseconds.
const AT_ONCE: usize = 1 << 15;

/// Sorts in O(n log n) time. Items with equal keys may change places.
pub fn sort_by_key<T, K: Ord>(
    control: &Control,
    items: &mut [T],
    key: impl Fn(&T) -> K,
) -> Result<()> {
    control.step(items.len())?;
    if items.len() <= AT_ONCE {
        items.sort_unstable_by_key(key);
        return Ok(());
    }
    heapsort(control, items, key)
}
