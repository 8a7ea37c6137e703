//! Longest common extensions.

use core::ffi::c_int;

use super::arrays::{Out, check_array};
use super::constants::*;
use super::guard::guard;
use super::handles::{nclce_text, with_text};
use crate::Direction;

/// Most queries take a few nanoseconds, so the way to their answer has no call on it.
///
/// # Safety
/// As for `nclce_query`.
#[inline(always)]
unsafe fn query<const FORWARD: bool>(
    text: *mut nclce_text,
    pair: (usize, usize),
    length: *mut usize,
) -> c_int {
    // SAFETY: by this function's contract.
    guard(
        #[inline(always)]
        || unsafe {
            let length = Out::clear(length)?;
            with_text(
                text,
                #[inline(always)]
                |text| {
                    let direction = if FORWARD { Direction::Forward } else { Direction::Backward };
                    length.set_count(text.query_one(direction, pair))
                },
            )
        },
    )
}

/// Stores the length of the common prefix of [i, n) and [j, n). i and j come in either order, and
/// above n they are NCLCE_ERROR_RANGE.
///
/// q queries that do not cross (i < i' < j < j') take O(q + n alpha(n)) time in all. Long ones that
/// cross build an index once they have cost as much as it does. In any order they take O(n) memory,
/// and after each query there have been at most 2n + 8q comparator calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_query(
    text: *mut nclce_text,
    i: usize,
    j: usize,
    length: *mut usize,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    unsafe { query::<true>(text, (i, j), length) }
}

/// Stores the length of the common suffix of [0, i) and [0, j), under the rules of nclce_query.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_query_backward(
    text: *mut nclce_text,
    i: usize,
    j: usize,
    length: *mut usize,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    unsafe { query::<false>(text, (i, j), length) }
}

/// For each k below count, stores the extension of `i[k]` and `j[k]` in `lengths[k]`, up to limit
/// unless that is 0. direction is NCLCE_FORWARD or NCLCE_BACKWARD. lengths may be i or j.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_query_many(
    text: *mut nclce_text,
    i: *const usize,
    j: *const usize,
    count: usize,
    direction: c_int,
    limit: usize,
    lengths: *mut usize,
) -> c_int {
    // SAFETY: the caller keeps the header's rules. The arrays are checked, and k is below `count`.
    guard(|| unsafe {
        with_text(text, |text| {
            for array in [i, j, lengths] {
                check_array(array, count, size_of::<usize>())?;
            }
            let pair = |k| (i.add(k).read(), j.add(k).read());
            let store = |k, length| lengths.add(k).write(length);
            Ok(text.query_each(count, to_direction(direction)?, limit, pair, store)?)
        })
    })
}
