//! Huge pages under large tables. With small ones, the first touch of a table can cost more than
//! the algorithm, and freeing it keeps a cancelled call from returning.

const PAGE: usize = 4096;
const HUGE_PAGE: usize = 2 << 20;

/// From this size on, the C allocator gives a block a mapping of its own.
const OWN_MAPPING: usize = 16 * HUGE_PAGE;

/// For a table that keeps its size.
pub fn advise_huge_pages<T>(table: &mut [T]) {
    let start = table.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let length = size_of_val(table).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        advise(start.wrapping_add(skipped), length);
    }
}

/// The capacity for a growing vector that needs `least`. A large one fills whole huge pages, but
/// for the allocator's header, so that they stay whole when the system moves them.
pub fn growing_capacity<T>(least: usize) -> Option<usize> {
    let bytes = least.checked_mul(size_of::<T>())?;
    if bytes < OWN_MAPPING {
        return Some(least);
    }
    let mapping = bytes.checked_add(PAGE / 2)?.checked_next_multiple_of(HUGE_PAGE)?;
    Some((mapping - PAGE / 2) / size_of::<T>())
}

/// For a vector of such a capacity. The advice covers its first and last page too: a mapping that
/// is advised in part cannot be moved, and would be copied to grow.
pub fn advise_growing<T>(items: &mut Vec<T>) {
    let bytes = items.capacity() * size_of::<T>();
    if bytes >= OWN_MAPPING {
        let start = items.as_mut_ptr().cast::<u8>();
        let before = start.addr() % PAGE;
        advise(start.wrapping_sub(before), before + bytes);
    }
}

fn advise(_start: *mut u8, _length: usize) {
    #[cfg(all(target_os = "linux", not(miri)))]
    // SAFETY: this advice changes no byte, whatever the range.
    unsafe {
        libc::madvise(_start.cast(), _length, libc::MADV_HUGEPAGE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_capacity_ends_just_short_of_a_huge_page() {
        type Item = [u8; 24];
        assert_eq!(growing_capacity::<Item>(1000), Some(1000));
        assert_eq!(growing_capacity::<Item>(usize::MAX / 24), None);
        for least in (OWN_MAPPING.div_ceil(24)..).take(2 * HUGE_PAGE / 24) {
            let capacity = growing_capacity::<Item>(least).unwrap();
            assert!((least..=least + HUGE_PAGE / 24).contains(&capacity));
            assert!((64..PAGE).contains(&(HUGE_PAGE - capacity * 24 % HUGE_PAGE)));
        }
    }
}
