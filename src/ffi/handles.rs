//! Making, setting up and freeing handles.

use alloc::boxed::Box;
use core::cell::UnsafeCell;
use core::ffi::{c_char, c_int, c_void};
use core::slice;
use core::sync::atomic::AtomicBool;

use super::arrays::{Out, check_array};
use super::callbacks::{
    Reporter, nclce_allocate_fn, nclce_compare_at_fn, nclce_compare_fn, nclce_release_fn,
};
use super::comparator::{Array, Comparator, Indexed, Ordered};
use super::constants::*;
use super::guard::{Exclusive, guard, to_heap};
use crate::Text;
use crate::base::{Allocator, Buffer, Memory};
use crate::platform::threads::uninterrupted;
use crate::text::Source;

/// A text, with its options and whatever its queries have built so far.
pub struct nclce_text {
    /// Borrows the other two fields, which stay in place for as long as the handle lives.
    pub(super) text: Exclusive<Text<'static, Comparator>>,
    pub(super) cancelled: AtomicBool,
    pub(super) reporter: UnsafeCell<Option<Reporter>>,
}

/// Runs `work` on the text of a handle, unless the handle is NULL or busy.
///
/// # Safety
/// `handle` is NULL, or came from a constructor and has not been freed.
#[inline]
pub(super) unsafe fn with_text<R>(
    handle: *mut nclce_text,
    work: impl FnOnce(&mut Text<'static, Comparator>) -> Status<R>,
) -> Status<R> {
    // SAFETY: by this function's contract.
    let handle = unsafe { handle.as_ref() }.ok_or(NCLCE_ERROR_NULL)?;
    // A callback may reach a cancellation point.
    handle
        .text
        .with(|text| if text.has_callbacks() { uninterrupted(|| work(text)) } else { work(text) })
}

/// The size of a private copy of the symbols, which counts against the memory limit.
fn copied_bytes(source: &Source<'static, Comparator>) -> usize {
    match source {
        Source::Copied(bytes, _) => bytes.len(),
        Source::Opaque(_, Comparator::Keys(keys)) => keys.copied_bytes(),
        _ => 0,
    }
}

/// # Safety
/// `out` is NULL or writable.
pub(super) unsafe fn construct(
    out: *mut *mut nclce_text,
    source: impl FnOnce() -> Status<Source<'static, Comparator>>,
) -> c_int {
    guard(|| {
        // SAFETY: by this function's contract.
        let out = unsafe { Out::clear(out) }?;
        let source = source()?;
        let copied = copied_bytes(&source);
        let handle = to_heap(|| nclce_text {
            text: Exclusive::new(Text::from_source(source)),
            cancelled: AtomicBool::new(false),
            reporter: UnsafeCell::new(None),
        })?;
        out.set(handle);
        // SAFETY: the handle was just made, and its flag lives as long as its text.
        let (text, cancelled) = unsafe { ((*handle).text.get_mut(), &(*handle).cancelled) };
        text.set_cancel_flag(Some(cancelled));
        text.count_copy(copied);
        Ok(())
    })
}

/// Makes a handle over count symbols of size bytes each, in O(1) time and without comparing.
/// The comparator receives pointers into this array. A size of 0 is NCLCE_ERROR_ARGUMENT, and an
/// array larger than half the address space is NCLCE_ERROR_OVERFLOW.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_new(
    symbols: *const c_void,
    count: usize,
    size: usize,
    compare: nclce_compare_fn,
    context: *mut c_void,
    out: *mut *mut nclce_text,
) -> c_int {
    let source = || {
        let compare = compare.ok_or(NCLCE_ERROR_NULL)?;
        let array = Array::new(symbols, count, size, context)?;
        Ok(Source::Opaque(count, Comparator::Ordered(Ordered { array, compare })))
    };
    // SAFETY: the caller keeps the header's rules.
    unsafe { construct(out, source) }
}

/// Makes a handle over count symbols that are known only through comparing their positions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_new_indexed(
    count: usize,
    compare: nclce_compare_at_fn,
    context: *mut c_void,
    out: *mut *mut nclce_text,
) -> c_int {
    let source = || {
        let compare = compare.ok_or(NCLCE_ERROR_NULL)?;
        Ok(Source::Opaque(count, Comparator::Indexed(Indexed { compare, context })))
    };
    // SAFETY: the caller keeps the header's rules.
    unsafe { construct(out, source) }
}

/// Makes a handle over count integers in the machine's byte order, which takes the vector paths.
/// type is one of NCLCE_U8 to NCLCE_I64, and flags is 0 or NCLCE_COPY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_new_integers(
    symbols: *const c_void,
    count: usize,
    r#type: c_int,
    flags: c_int,
    out: *mut *mut nclce_text,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    unsafe { construct(out, || integers(symbols, count, r#type, flags)) }
}

/// # Safety
/// `symbols` is NULL, or holds `count` integers that stay unchanged while they are borrowed.
pub(super) unsafe fn integers(
    symbols: *const c_void,
    count: usize,
    r#type: c_int,
    flags: c_int,
) -> Status<Source<'static, Comparator>> {
    let kind = to_integer_type(r#type)?;
    let bytes = match check_array(symbols, count, kind.width)? {
        0 => &[],
        // SAFETY: by this function's contract, and the array is not NULL.
        length => unsafe { slice::from_raw_parts(symbols.cast::<u8>(), length) },
    };
    match flags {
        0 => Ok(Source::Integers(bytes, kind)),
        NCLCE_COPY => {
            let mut copy = Buffer::default();
            Memory::unlimited(|memory| memory.extend(&mut copy, bytes))?;
            Ok(Source::Copied(copy, kind))
        }
        _ => Err(NCLCE_ERROR_ARGUMENT),
    }
}

/// Frees a handle. NULL is fine. A handle that is inside a call is left alone: NCLCE_ERROR_BUSY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_free(text: *mut nclce_text) -> c_int {
    // SAFETY: a handle comes from `to_heap`, and once it is seized no call is using it.
    guard(|| unsafe {
        if !text.is_null() {
            (*text).text.seize()?;
            let mut handle = Box::from_raw(text);
            if handle.text.get_mut().has_callbacks() {
                uninterrupted(|| drop(handle));
            }
        }
        Ok(())
    })
}

/// Sets an NCLCE_OPTION_ for later calls. An unknown option is NCLCE_ERROR_UNSUPPORTED, and an
/// unknown engine NCLCE_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_set_option(
    text: *mut nclce_text,
    option: c_int,
    value: usize,
) -> c_int {
    let set = |text: &mut Text<Comparator>| {
        match option {
            NCLCE_OPTION_ENGINE => {
                text.set_engine(to_engine(value.try_into().unwrap_or(c_int::MAX))?)
            }
            NCLCE_OPTION_THREADS => text.set_threads(value),
            NCLCE_OPTION_MEMORY_LIMIT => text.set_memory_limit(value),
            NCLCE_OPTION_ORDERED if value > 1 => return Err(NCLCE_ERROR_ARGUMENT),
            NCLCE_OPTION_ORDERED => text.set_ordered(value == 1),
            _ => return Err(NCLCE_ERROR_UNSUPPORTED),
        }
        Ok(())
    };
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe { with_text(text, set) })
}

/// Takes all later tables, working memory and results from allocate, and gives them back through
/// release. Only the handle itself and the copy of NCLCE_COPY come from elsewhere. Both NULL restores
/// the default, and one alone is NCLCE_ERROR_NULL. Once the handle keeps tables, the status is
/// NCLCE_ERROR_ARGUMENT.
///
/// The callbacks and their context must stay valid until the handle and all its results are freed.
/// With more than one thread they may run on any of them, also at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_set_allocator(
    text: *mut nclce_text,
    allocate: nclce_allocate_fn,
    release: nclce_release_fn,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller keeps the header's rules, and vouches for the callbacks and their context.
    guard(|| unsafe {
        with_text(text, |text| {
            Ok(text.set_allocator(match (allocate, release) {
                (Some(allocate), Some(release)) => {
                    Some(Allocator::from_callbacks(allocate, release, context))
                }
                (None, None) => None,
                _ => return Err(NCLCE_ERROR_NULL),
            })?)
        })
    })
}

/// Describes any status in a static string. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nclce_status_message(status: c_int) -> *const c_char {
    let message = match status {
        NCLCE_OK => c"success",
        NCLCE_ERROR_NULL => c"a required pointer is NULL",
        NCLCE_ERROR_ARGUMENT => c"invalid argument, or a comparator that is not an order",
        NCLCE_ERROR_RANGE => c"position out of range",
        NCLCE_ERROR_NO_MEMORY => c"out of memory, or over the memory limit",
        NCLCE_ERROR_TOO_SMALL => c"output array too small",
        NCLCE_ERROR_OVERFLOW => c"a size or count does not fit its type",
        NCLCE_ERROR_BUSY => c"the handle is in use by another call",
        NCLCE_ERROR_CANCELLED => c"cancelled",
        NCLCE_ERROR_STOPPED => c"stopped by the visitor",
        NCLCE_ERROR_UNSUPPORTED => {
            c"not supported by this version of the library, or by this kind of handle"
        }
        NCLCE_ERROR_INTERNAL => c"internal error in the library",
        _ => c"unknown status",
    };
    message.as_ptr()
}

/// The NCLCE_VERSION_NUMBER of the library that is linked.
#[unsafe(no_mangle)]
pub extern "C" fn nclce_version() -> c_int {
    let part = |digits: &str| digits.parse::<c_int>().unwrap_or(0);
    10_000 * part(env!("CARGO_PKG_VERSION_MAJOR"))
        + 100 * part(env!("CARGO_PKG_VERSION_MINOR"))
        + part(env!("CARGO_PKG_VERSION_PATCH"))
}
