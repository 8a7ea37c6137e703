//! The few services for which the standard library has no safe form that survives a lack of memory.

use std::alloc::{Layout, alloc_zeroed};
use std::slice;

/// Plain data.
///
/// # Safety
/// The type must have no padding, and all-zero bytes must be a value of it.
pub unsafe trait Zeroable: Copy {}

macro_rules! zeroable {
    ($($integer:ty)*) => {$(
        // SAFETY: an integer has no padding, and zero is one.
        unsafe impl Zeroable for $integer {}
    )*};
}
zeroable!(u8 u16 u32 u64 usize i8 i16 i32 i64);

// SAFETY: an array adds no padding to its items.
unsafe impl<T: Zeroable, const N: usize> Zeroable for [T; N] {}

/// Marks a `repr(C)` struct whose only fields are `$words` of `usize`.
macro_rules! zeroable_words {
    ($record:ty, $words:literal) => {
        const _: () = assert!(size_of::<$record>() == size_of::<[usize; $words]>());
        #[allow(unsafe_code)]
        // SAFETY: the fields are integers, and the assertion leaves no room for padding.
        unsafe impl $crate::base::Zeroable for $record {}
    };
}
pub(crate) use zeroable_words;

pub fn bytes_of<T: Zeroable>(items: &[T]) -> &[u8] {
    // SAFETY: the items have no padding, so each of their bytes is initialised.
    unsafe { slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) }
}

/// A vector of zeros that the system hands over untouched, where filling it would be one more
/// pass over memory, and one that could not be cancelled.
pub fn zeroed<T: Zeroable>(count: usize) -> Option<Vec<T>> {
    let layout = Layout::array::<T>(count).ok()?;
    if layout.size() == 0 {
        return Some(Vec::new());
    }
    // SAFETY: the layout is not empty.
    let items = unsafe { alloc_zeroed(layout) }.cast::<T>();
    // SAFETY: the global allocator gave room for exactly `count` items, and zeros are valid ones.
    (!items.is_null()).then(|| unsafe { Vec::from_raw_parts(items, count, count) })
}

/// The number of cores that this thread may run on.
pub fn cores() -> usize {
    #[cfg(target_os = "linux")]
    // SAFETY: a CPU set is plain bits, and the call is told its true size.
    unsafe {
        let mut set = std::mem::zeroed::<libc::cpu_set_t>();
        if libc::sched_getaffinity(0, size_of_val(&set), &mut set) == 0 {
            return libc::CPU_COUNT(&set).max(1) as usize;
        }
    }
    #[cfg(unix)]
    // SAFETY: the call takes no pointers.
    return unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as usize;
    #[cfg(not(unix))]
    return std::thread::available_parallelism().map_or(1, usize::from);
}

pub(crate) const MAX_HELPERS: usize = 255;

/// Runs `helper` on up to `count` new threads while `main` runs on this one, and waits for them
/// all. Threads that cannot start are done without. `helper` must not panic.
///
/// `std::thread` is no use here: it aborts the process if its own allocations fail.
#[cfg(unix)]
pub fn with_helpers<R>(count: usize, helper: &(dyn Fn() + Sync), main: impl FnOnce() -> R) -> R {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    extern "C" fn start(helper: *mut c_void) -> *mut c_void {
        // SAFETY: this is the address of `helper` below, which outlives the joining of the thread.
        unsafe { (*helper.cast::<&(dyn Fn() + Sync)>())() };
        ptr::null_mut()
    }

    /// Joins on drop, so that the threads end before their borrows even if `main` unwinds.
    struct Threads([Option<libc::pthread_t>; MAX_HELPERS]);

    impl Drop for Threads {
        fn drop(&mut self) {
            for &thread in self.0.iter().flatten() {
                // SAFETY: the thread was started below, and is joined only here.
                unsafe { libc::pthread_join(thread, ptr::null_mut()) };
            }
        }
    }

    let argument = ptr::from_ref(&helper).cast_mut().cast();
    let mut threads = Threads([None; MAX_HELPERS]);
    for slot in threads.0.iter_mut().take(count) {
        let mut thread = MaybeUninit::uninit();
        // SAFETY: `helper` is `Sync` and outlives `threads`. Success initialises `thread`.
        unsafe {
            if libc::pthread_create(thread.as_mut_ptr(), ptr::null(), start, argument) != 0 {
                break;
            }
            *slot = Some(thread.assume_init());
        }
    }
    main()
}

#[cfg(not(unix))]
pub fn with_helpers<R>(count: usize, helper: &(dyn Fn() + Sync), main: impl FnOnce() -> R) -> R {
    std::thread::scope(|scope| {
        for _ in 0..count.min(MAX_HELPERS) {
            if std::thread::Builder::new().spawn_scoped(scope, helper).is_err() {
                break;
            }
        }
        main()
    })
}
