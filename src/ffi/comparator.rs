//! The ways in which C tells symbols apart, as one [`Compare`].
//!
//! Whoever made the handle vouched for each callback, its context and the array. Positions come
//! only from `Opaque`, which has checked them.

use core::cmp::Ordering;
use core::ffi::{c_int, c_void};

use super::arrays::check_array;
use super::callbacks::nclce_hash_fn;
use super::constants::*;
use super::keys::Keys;
use crate::alphabet::records::equal_or_not;
use crate::alphabet::{Abilities, Compare, Digests};

type OnSymbols = unsafe extern "C" fn(*const c_void, *const c_void, *mut c_void) -> c_int;

/// The caller's symbols, and the context of the callbacks that read them.
pub(super) struct Array {
    symbols: *const c_void,
    size: usize,
    context: *mut c_void,
}

impl Array {
    pub(super) fn new(
        symbols: *const c_void,
        count: usize,
        size: usize,
        context: *mut c_void,
    ) -> Status<Self> {
        check_array(symbols, count, size)?;
        if size == 0 { Err(NCLCE_ERROR_ARGUMENT) } else { Ok(Self { symbols, size, context }) }
    }

    #[inline(always)]
    fn symbol(&self, position: usize) -> *const c_void {
        self.symbols.wrapping_byte_add(position * self.size)
    }

    #[inline(always)]
    fn ask(&self, callback: OnSymbols, i: usize, j: usize) -> c_int {
        // SAFETY: see the top of this file.
        unsafe { callback(self.symbol(i), self.symbol(j), self.context) }
    }
}

pub(super) struct Unordered {
    pub(super) array: Array,
    pub(super) equal: OnSymbols,
    pub(super) hash: nclce_hash_fn,
}

impl Digests for Unordered {
    #[inline(always)]
    fn digest(&self, position: usize) -> u64 {
        let Self { array, hash, .. } = self;
        // SAFETY: see the top of this file.
        hash.map_or(0, |hash| unsafe { hash(array.symbol(position), array.context) } as u64)
    }
}

pub(super) enum Comparator {
    Array(Array, OnSymbols),
    Indexed(unsafe extern "C" fn(usize, usize, *mut c_void) -> c_int, *mut c_void),
    Unordered(Unordered),
    Keys(Keys),
}

impl Compare for Comparator {
    #[inline(always)]
    fn compare(&self, i: usize, j: usize) -> Ordering {
        match self {
            Self::Array(array, compare) => array.ask(*compare, i, j).cmp(&0),
            // SAFETY: see the top of this file.
            Self::Indexed(compare, context) => unsafe { compare(i, j, *context) }.cmp(&0),
            Self::Unordered(it) => equal_or_not(it.array.ask(it.equal, i, j) != 0),
            Self::Keys(keys) => keys.compare(i, j),
        }
    }

    #[inline]
    fn abilities(&self) -> Abilities<'_> {
        match self {
            Self::Array(..) | Self::Indexed(..) => Abilities { order: true, digests: None },
            Self::Unordered(it) => Abilities { order: false, digests: it.hash.and(Some(it)) },
            Self::Keys(keys) => Abilities { order: true, digests: Some(keys) },
        }
    }
}
