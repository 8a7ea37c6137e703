//! Runs.

use std::ffi::{c_int, c_void};
use std::mem::{self, MaybeUninit};
use std::ops::ControlFlow;
use std::{ptr, slice};

use super::arrays::{CallerArray, Out};
use super::callbacks::nclce_visit_fn;
use super::constants::*;
use super::guard::guard;
use super::handles::{nclce_text, with_text};
use crate::base::blank::{self, Writer};
use crate::base::{Memory, Output, Result, advise_huge_pages};
use crate::{Filter, Run};

/// Selects runs. Start from NCLCE_FILTER_INIT. A NULL filter, or a field of 0, sets no limit.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct nclce_filter {
    /// sizeof(nclce_filter). Less, or more than 4096, is NCLCE_ERROR_ARGUMENT. A larger struct is
    /// accepted if its extra bytes are zero, and is NCLCE_ERROR_UNSUPPORTED if not.
    pub struct_size: usize,
    /// The least period. Above a non-zero max_period it is NCLCE_ERROR_ARGUMENT.
    pub min_period: usize,
    /// The greatest period. A small one lets the vector engine skip most of its work.
    pub max_period: usize,
    /// The least number of symbols.
    pub min_length: usize,
    /// The least number of whole copies: length / period, rounded down.
    pub min_copies: usize,
}

/// A size beyond this is an uninitialised field, and reading that far could fault.
const MAX_FILTER_SIZE: usize = 4096;

/// # Safety
/// `filter` is NULL, or readable for as many bytes as its first field says.
pub(super) unsafe fn read_filter(filter: *const nclce_filter) -> Status<Filter> {
    if filter.is_null() {
        return Ok(Filter::default());
    }
    // SAFETY: by this function's contract. Nothing past the stated size is read.
    unsafe {
        let size = filter.cast::<usize>().read_unaligned();
        if !(size_of::<nclce_filter>()..=MAX_FILTER_SIZE).contains(&size) {
            return Err(NCLCE_ERROR_ARGUMENT);
        }
        let extra =
            slice::from_raw_parts(filter.add(1).cast::<u8>(), size - size_of::<nclce_filter>());
        if extra.iter().any(|&byte| byte != 0) {
            return Err(NCLCE_ERROR_UNSUPPORTED);
        }
        let nclce_filter { min_period, max_period, min_length, min_copies, .. } =
            filter.read_unaligned();
        Ok(Filter { min_period, max_period, min_length, min_copies })
    }
}

/// Runs in memory from the C allocator, which can free them without being told their number.
struct Allocated(*mut Run);

impl Allocated {
    /// # Safety
    /// `allocate` gives NULL or room for `count` runs.
    unsafe fn room(
        &mut self,
        count: usize,
        memory: &Memory,
        allocate: impl FnOnce() -> *mut c_void,
    ) -> Result<&mut [MaybeUninit<Run>]> {
        if count == 0 {
            return Ok(&mut []);
        }
        self.0 = memory.charge::<Run, _>(count, || ptr::NonNull::new(allocate()))?.as_ptr().cast();
        // SAFETY: the block is aligned for any C type, and has room for `count` runs.
        let room = unsafe { slice::from_raw_parts_mut(self.0.cast(), count) };
        advise_huge_pages(room);
        Ok(room)
    }
}

impl Output<Run> for Allocated {
    fn allot(&mut self, count: usize, memory: &Memory) -> Result<&mut [Run]> {
        // SAFETY: `calloc` gives room for `count` runs, and zeros are valid ones.
        unsafe {
            let room = self.room(count, memory, || libc::calloc(count, size_of::<Run>()))?;
            Ok(slice::from_raw_parts_mut(room.as_mut_ptr().cast(), count))
        }
    }

    fn write(&mut self, count: usize, memory: &Memory, writer: Writer<Run>) -> Result<()> {
        // SAFETY: `malloc` gives room for `count` runs, whose size the meter has found to fit.
        let room = unsafe { self.room(count, memory, || libc::malloc(count * size_of::<Run>())) };
        blank::fill(room?, writer)
    }
}

impl Drop for Allocated {
    fn drop(&mut self) {
        // SAFETY: the pointer is NULL or from the C allocator, and was not handed out.
        unsafe { nclce_runs_free(self.0) };
    }
}

/// Stores a new array of the runs that pass the filter, sorted by start and then period, and their
/// number. Free it with nclce_runs_free. With no runs, the array is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_runs(
    text: *mut nclce_text,
    filter: *const nclce_filter,
    runs: *mut *mut Run,
    count: *mut usize,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let (runs, count) = (Out::clear(runs), Out::clear(count));
        let (runs, count) = (runs?, count?);
        let mut array = Allocated(ptr::null_mut());
        with_text(text, |text| count.set_count(text.runs_to(&read_filter(filter)?, &mut array)))?;
        runs.set(mem::take(&mut array.0));
        Ok(())
    })
}

/// Frees the result of nclce_runs, which may outlive its handle. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_runs_free(runs: *mut Run) {
    // SAFETY: the array is NULL or came from the C allocator in `nclce_runs`.
    unsafe { libc::free(runs.cast()) };
}

/// As nclce_runs, into the caller's array. A capacity of n always suffices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_runs_into(
    text: *mut nclce_text,
    filter: *const nclce_filter,
    runs: *mut Run,
    capacity: usize,
    count: *mut usize,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let (count, mut runs) = (Out::clear(count)?, CallerArray::new(runs, capacity)?);
        with_text(text, |text| count.set_count(text.runs_to(&read_filter(filter)?, &mut runs)))
    })
}

/// Passes the runs to visit in batches and in no order, without storing them. It works on the
/// calling thread alone. If visit returns non-zero, the status is NCLCE_ERROR_STOPPED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_runs_each(
    text: *mut nclce_text,
    filter: *const nclce_filter,
    visit: nclce_visit_fn,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller keeps the header's rules, and vouches for `visit` and its context.
    guard(|| unsafe {
        let visit = visit.ok_or(NCLCE_ERROR_NULL)?;
        let pass_on = |runs: &[Run]| match visit(runs.as_ptr(), runs.len(), context) {
            0 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        };
        with_text(text, |text| Ok(text.runs_each(&read_filter(filter)?, pass_on)?))
    })
}
