//! A global allocator that counts for each thread, and fails when it is told to.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// What a thread has asked of the allocator since [`watch`] began.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub requests: usize,
    pub held: isize,
    pub peak: isize,
    failing: Option<usize>,
}

const UNUSED: Usage = Usage { requests: 0, held: 0, peak: 0, failing: None };

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(UNUSED) };
}

/// Runs `work`, in which the request numbered `failing`, from 0, is refused.
pub fn watch<R>(failing: Option<usize>, work: impl FnOnce() -> R) -> (R, Usage) {
    USAGE.set(Usage { failing, ..UNUSED });
    (work(), USAGE.replace(UNUSED))
}

fn record(change: isize) {
    let usage = USAGE.get();
    let held = usage.held + change;
    USAGE.set(Usage { held, peak: usage.peak.max(held), ..usage });
}

fn request(change: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let usage = USAGE.get();
    USAGE.set(Usage { requests: usage.requests + 1, ..usage });
    let block = if usage.failing == Some(usage.requests) { ptr::null_mut() } else { allocate() };
    if !block.is_null() {
        record(change);
    }
    block
}

pub struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: each request goes to the system's allocator unchanged, or is refused.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        request(layout.size() as isize, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        request(layout.size() as isize, || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let growth = size as isize - layout.size() as isize;
        // SAFETY: the caller's contract is the same.
        request(growth, || unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as isize));
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(block, layout) };
    }
}
