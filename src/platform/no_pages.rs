//! Where the library makes no mappings, every block comes from the heap.

use core::ptr::NonNull;

pub const LEAST_BYTES: usize = usize::MAX;

pub fn is_mapped(_address: usize) -> bool {
    true
}

pub fn map(_bytes: usize) -> Option<NonNull<u8>> {
    None
}

pub unsafe fn grow(_start: NonNull<u8>, _bytes: usize, _larger: usize) -> Option<NonNull<u8>> {
    None
}

pub unsafe fn unmap(_start: NonNull<u8>, _bytes: usize) {}
