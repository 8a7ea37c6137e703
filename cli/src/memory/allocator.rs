//! The system's allocator, with a meter.
//!
//! Rust aborts when an allocation fails, and offers no stable hook for that. So where the caller
//! has not said that it can handle a failure, the allocator itself gives the message and exits.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::{fmt, panic, ptr};

use crate::progress;

/// What the system's allocator adds to a block, roughly. It counts where the blocks are words.
const OVERHEAD: usize = 24;

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
static HELD: AtomicUsize = AtomicUsize::new(0);
/// Whether standard output has been set up. That allocates, so `exit` must not be the first to.
static HAS_STDOUT: AtomicBool = AtomicBool::new(false);

thread_local! {
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
}

pub fn set_limit(bytes: usize) {
    let _ = io::stdout();
    HAS_STDOUT.store(true, Relaxed);
    // A new thread maps a stack for signals by itself. Where that fails, its panic would abort.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let cause = info.payload().downcast_ref::<String>();
        if cause.is_some_and(|cause| cause.contains("alternative stack")) {
            exit()
        } else {
            report(info)
        }
    }));
    LIMIT.store(bytes, Relaxed);
}

/// The bytes that may still be allocated.
pub fn left() -> usize {
    LIMIT.load(Relaxed).saturating_sub(HELD.load(Relaxed))
}

/// Runs `allocate`, in which allocations may fail.
pub fn fallibly<T>(allocate: impl FnOnce() -> T) -> T {
    MAY_FAIL.set(true);
    let outcome = allocate();
    MAY_FAIL.set(false);
    outcome
}

/// The message for a lack of memory.
#[derive(Debug)]
pub struct Shortage;

impl fmt::Display for Shortage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("out of memory")?;
        match LIMIT.load(Relaxed) {
            usize::MAX => Ok(()),
            bytes @ ..0x10_0000 => write!(f, ", or past the --memory-limit of {bytes} bytes"),
            bytes => write!(f, ", or past the --memory-limit of {} MiB", bytes >> 20),
        }
    }
}

impl std::error::Error for Shortage {}

struct Metered;

#[global_allocator]
static ALLOCATOR: Metered = Metered;

// SAFETY: each block comes from `System` and goes back to it, with the caller's layout. Nothing
// here unwinds or allocates.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: `System` asks of its caller what we ask of ours.
        charge(layout.size() + OVERHEAD, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        charge(layout.size() + OVERHEAD, || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`, and the block is one of `System`'s.
        let resize = || unsafe { System.realloc(block, layout, size) };
        let resized = charge(size.saturating_sub(layout.size()), resize);
        if !resized.is_null() {
            HELD.fetch_sub(layout.size().saturating_sub(size), Relaxed);
        }
        resized
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) };
        HELD.fetch_sub(layout.size() + OVERHEAD, Relaxed);
    }
}

fn charge(bytes: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let within_limit =
        |held: usize| held.checked_add(bytes).filter(|&sum| sum <= LIMIT.load(Relaxed));
    if HELD.fetch_update(Relaxed, Relaxed, within_limit).is_ok() {
        let block = allocate();
        if !block.is_null() {
            return block;
        }
        HELD.fetch_sub(bytes, Relaxed);
    }
    if MAY_FAIL.get() { ptr::null_mut() } else { exit() }
}

#[cold]
fn exit() -> ! {
    // With this lock held, no other thread is in the middle of a row, or gives the message too.
    let _stdout = HAS_STDOUT.load(Relaxed).then(|| io::stdout().lock());
    let _ = writeln!(io::stderr(), "{}nclce: {Shortage}", progress::eraser());
    #[cfg(unix)]
    // SAFETY: the call takes no pointer. It skips the runtime's clean-up, which would wait for a
    // standard output that is being set up, and has nothing to flush.
    unsafe {
        libc::_exit(1)
    }
    #[cfg(not(unix))]
    std::process::exit(1)
}
