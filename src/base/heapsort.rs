//! A sort that takes no memory, and can stop after any item.

use super::{Control, Result};

/// Sorts in O(n log n) time. Items with equal keys may change places.
pub fn heapsort<T, K: Ord>(
    control: &Control,
    items: &mut [T],
    key: impl Fn(&T) -> K,
) -> Result<()> {
    let sift = |heap: &mut [T], mut at: usize| {
        while let Some(left) = heap.get(2 * at + 1) {
            let right = heap.get(2 * at + 2).is_some_and(|right| key(right) > key(left));
            let child = 2 * at + 1 + usize::from(right);
            if key(&heap[at]) >= key(&heap[child]) {
                break;
            }
            heap.swap(at, child);
            at = child;
        }
        control.step(1)
    };
    (0..items.len() / 2).rev().try_for_each(|at| sift(items, at))?;
    (1..items.len()).rev().try_for_each(|last| {
        items.swap(0, last);
        sift(&mut items[..last], 0)
    })
}
