//! An allocator of the caller's.

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::c_void;
use core::ptr::{self, NonNull};

/// No type that the library stores needs more, and every `malloc` gives as much.
pub const ALIGNMENT: usize = align_of::<u64>();

/// Where a text gets its tables and working memory: see [`Text::set_allocator`](crate::Text::set_allocator).
#[derive(Clone, Copy, Debug)]
pub struct Allocator {
    allocate: unsafe extern "C" fn(usize, *mut c_void) -> *mut c_void,
    release: unsafe extern "C" fn(*mut c_void, usize, *mut c_void),
    context: *mut c_void,
}

// SAFETY: both constructors require that the functions may be called on any thread.
unsafe impl Send for Allocator {}
// SAFETY: the same.
unsafe impl Sync for Allocator {}

impl Allocator {
    /// Takes memory from `allocator`.
    ///
    /// ```
    /// let allocator = nclce::Allocator::new(&std::alloc::System);
    /// nclce::Text::new(b"banana").set_allocator(Some(allocator))?;
    /// # Ok::<(), nclce::Error>(())
    /// ```
    pub fn new<A: GlobalAlloc + Sync>(allocator: &'static A) -> Self {
        unsafe extern "C" fn allocate<A: GlobalAlloc>(size: usize, it: *mut c_void) -> *mut c_void {
            // SAFETY: the context is the allocator, and the library asks for 1 to `isize::MAX` bytes.
            unsafe { (*it.cast::<A>()).alloc(Layout::from_size_align_unchecked(size, ALIGNMENT)) }
                .cast()
        }
        unsafe extern "C" fn release<A: GlobalAlloc>(
            at: *mut c_void,
            size: usize,
            it: *mut c_void,
        ) {
            // SAFETY: the context is the allocator, which gave this block with this layout.
            unsafe {
                let layout = Layout::from_size_align_unchecked(size, ALIGNMENT);
                (*it.cast::<A>()).dealloc(at.cast(), layout);
            }
        }
        let context = ptr::from_ref(allocator).cast_mut().cast();
        Self { allocate: allocate::<A>, release: release::<A>, context }
    }

    /// # Safety
    /// The functions keep the contract of `nclce_set_allocator` for as long as a block is out.
    #[cfg(feature = "ffi")]
    pub(crate) unsafe fn from_callbacks(
        allocate: unsafe extern "C" fn(usize, *mut c_void) -> *mut c_void,
        release: unsafe extern "C" fn(*mut c_void, usize, *mut c_void),
        context: *mut c_void,
    ) -> Self {
        Self { allocate, release, context }
    }

    pub(super) fn allocate(self, layout: Layout) -> Option<NonNull<u8>> {
        assert!(layout.size() > 0 && layout.align_to(ALIGNMENT).is_ok());
        // SAFETY: by the contract of the constructors, for a size that is valid at this alignment.
        NonNull::new(unsafe { (self.allocate)(layout.size(), self.context) }.cast())
    }

    /// # Safety
    /// This allocator gave `start` for `bytes`, and it is not used again.
    pub(super) unsafe fn release(self, start: NonNull<u8>, bytes: usize) {
        // SAFETY: by this function's contract and that of the constructors.
        unsafe { (self.release)(start.as_ptr().cast(), bytes, self.context) };
    }
}
