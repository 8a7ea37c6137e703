//! Windows threads. `std::thread` is no use here: it aborts the process if its own allocations fail.

use core::ffi::c_void;
use core::ptr::{self, NonNull};

const MAX_HELPERS: usize = 255;
const INFINITE: u32 = u32::MAX;

type Handle = NonNull<c_void>;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CreateThread(
        attributes: *mut c_void,
        stack_size: usize,
        start: extern "system" fn(*mut c_void) -> u32,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> Option<Handle>;
    fn WaitForSingleObject(handle: Handle, milliseconds: u32) -> u32;
    fn CloseHandle(handle: Handle) -> i32;
}

/// The number of cores that this thread may run on.
pub fn cores() -> usize {
    super::std::thread::available_parallelism().map_or(1, usize::from)
}

/// Runs `helper` on up to `count` new threads while `main` runs on this one, and waits for them
/// all. Threads that cannot start are done without. `helper` must not panic.
pub fn with_helpers<R>(count: usize, helper: &(dyn Fn() + Sync), main: impl FnOnce() -> R) -> R {
    extern "system" fn start(helper: *mut c_void) -> u32 {
        // SAFETY: this is the address of `helper` below, which outlives the wait for the thread.
        unsafe { (*helper.cast::<&(dyn Fn() + Sync)>())() };
        0
    }

    /// Waits on drop, so that the threads end before their borrows even if `main` unwinds.
    struct Threads([Option<Handle>; MAX_HELPERS]);

    impl Drop for Threads {
        fn drop(&mut self) {
            for &thread in self.0.iter().flatten() {
                // SAFETY: the thread was started below, and its handle is closed only here.
                unsafe {
                    WaitForSingleObject(thread, INFINITE);
                    CloseHandle(thread);
                }
            }
        }
    }

    let argument = ptr::from_ref(&helper).cast_mut().cast();
    let mut threads = Threads([None; MAX_HELPERS]);
    for slot in threads.0.iter_mut().take(count) {
        // SAFETY: `helper` is `Sync` and outlives `threads`, and the other pointers may be NULL.
        *slot = unsafe { CreateThread(ptr::null_mut(), 0, start, argument, 0, ptr::null_mut()) };
        if slot.is_none() {
            break;
        }
    }
    main()
}

/// Windows has no cancellation points.
#[cfg(feature = "ffi")]
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    work()
}
