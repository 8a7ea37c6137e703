//! The one way in which a watcher allocates.

use crate::base::{Memory, Result};

/// An empty vector with room for `count` items. Its pages cost nothing until they are used.
pub(super) fn reserved<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    Memory::new(0, 0).reserve(&mut items, count)?;
    Ok(items)
}
