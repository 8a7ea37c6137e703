//! A binary heap in metered memory, which that of the standard library cannot use.

use crate::base::{Buffer, Memory, Result};

/// No item is less than its children, at 2k + 1 and 2k + 2.
pub(super) struct Heap<T>(Buffer<T>);

impl<T> Default for Heap<T> {
    fn default() -> Self {
        Self(Buffer::default())
    }
}

impl<T: Copy + Ord> Heap<T> {
    pub(super) fn push(&mut self, item: T, memory: &Memory) -> Result<()> {
        let hole = self.0.len();
        memory.push(&mut self.0, item)?;
        self.rise(hole, item);
        Ok(())
    }

    /// Removes the greatest item.
    pub(super) fn pop(&mut self) -> Option<T> {
        let last = self.0.pop()?;
        let items = &mut *self.0;
        let Some(&greatest) = items.first() else { return Some(last) };
        // The last item belongs near the bottom, so sinking the hole first saves comparisons.
        let mut hole = 0;
        while 2 * hole + 1 < items.len() {
            let left = 2 * hole + 1;
            let child = left + usize::from(items.get(left + 1) > Some(&items[left]));
            items[hole] = items[child];
            hole = child;
        }
        self.rise(hole, last);
        Some(greatest)
    }

    fn rise(&mut self, mut hole: usize, item: T) {
        let items = &mut *self.0;
        while hole > 0 && items[(hole - 1) / 2] < item {
            items[hole] = items[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        items[hole] = item;
    }
}
