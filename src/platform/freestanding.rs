//! The platform with only `malloc` and `abort`: one thread, no mappings, and a panic ends the program.

#[path = "no_pages.rs"]
pub mod pages;
#[path = "no_threads.rs"]
pub mod threads;

use core::alloc::{GlobalAlloc, Layout};
use core::cell::{RefCell, RefMut};
use core::ffi::c_void;

unsafe extern "C" {
    fn malloc(size: usize) -> *mut c_void;
    fn calloc(count: usize, size: usize) -> *mut c_void;
    fn realloc(block: *mut c_void, size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
    safe fn abort() -> !;
}

struct Malloc;

#[global_allocator]
static HEAP: Malloc = Malloc;

// SAFETY: each request goes to the C heap, whose alignment suits every type that the library stores.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: any size may be asked for.
        unsafe { malloc(layout.size()) }.cast()
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: any size may be asked for.
        unsafe { calloc(1, layout.size()) }.cast()
    }

    unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from this heap.
        unsafe { realloc(block.cast(), size) }.cast()
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block came from this heap.
        unsafe { free(block.cast()) };
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

/// No panic is ever caught here.
pub enum Panic {}

impl Panic {
    pub fn resume(self) -> ! {
        match self {}
    }
}

#[inline]
pub fn catch<R>(work: impl FnOnce() -> R) -> Result<R, Panic> {
    Ok(work())
}

#[cfg(feature = "ffi")]
pub fn silence_panics() {}

/// A lock among the threads of one call, of which there is only one.
#[derive(Default)]
pub struct Mutex<T>(RefCell<T>);

// SAFETY: a lock lives inside one call, and this platform never gives a call a second thread.
unsafe impl<T: Send> Sync for Mutex<T> {}

impl<T> Mutex<T> {
    pub const fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    pub fn lock(&self) -> RefMut<'_, T> {
        self.0.borrow_mut()
    }

    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}
