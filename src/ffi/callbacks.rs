//! The caller's functions, as the traits of the safe interface.

use core::ffi::{c_int, c_void};

use crate::{Progress, Run};

/// Compares two symbols of the caller's array, as for qsort: only the sign counts. It alone defines
/// equality. If it is not an order, calls give unspecified answers or NCLCE_ERROR_ARGUMENT. Symbols
/// without an order go to nclce_new_unordered.
pub type nclce_compare_fn =
    Option<unsafe extern "C" fn(a: *const c_void, b: *const c_void, context: *mut c_void) -> c_int>;

/// Compares the symbols at positions i and j, both below n, under the same rules.
pub type nclce_compare_at_fn =
    Option<unsafe extern "C" fn(i: usize, j: usize, context: *mut c_void) -> c_int>;

/// Non-zero if two symbols of the caller's array are equal. If that is no equivalence, calls give
/// unspecified answers or NCLCE_ERROR_ARGUMENT.
pub type nclce_equal_fn =
    Option<unsafe extern "C" fn(a: *const c_void, b: *const c_void, context: *mut c_void) -> c_int>;

/// Hashes a symbol of the caller's array. Equal symbols hash alike.
pub type nclce_hash_fn =
    Option<unsafe extern "C" fn(symbol: *const c_void, context: *mut c_void) -> usize>;

/// Receives one or more runs, which are valid only until it returns. Non-zero stops the call.
pub type nclce_visit_fn =
    Option<unsafe extern "C" fn(runs: *const Run, count: usize, context: *mut c_void) -> c_int>;

/// Receives progress. Within a call, total is fixed and done never decreases; on success the last
/// report has done == total.
pub type nclce_progress_fn =
    Option<unsafe extern "C" fn(done: usize, total: usize, context: *mut c_void)>;

/// Gives size bytes, more than 0, that are aligned as by malloc and need not be cleared, or NULL.
pub type nclce_allocate_fn =
    Option<unsafe extern "C" fn(size: usize, context: *mut c_void) -> *mut c_void>;

/// Takes back a block, with the size that it was asked for.
pub type nclce_release_fn =
    Option<unsafe extern "C" fn(block: *mut c_void, size: usize, context: *mut c_void)>;

#[derive(Clone, Copy)]
pub(super) struct Reporter {
    pub(super) progress: unsafe extern "C" fn(usize, usize, *mut c_void),
    pub(super) context: *mut c_void,
}

// SAFETY: the context is only ever passed back, on the thread that holds the handle.
unsafe impl Sync for Reporter {}

impl Progress for Reporter {
    fn report(&self, done: usize, total: usize) {
        // SAFETY: the caller of `nclce_set_progress` vouched for the function and its context.
        unsafe { (self.progress)(done, total, self.context) };
    }
}
