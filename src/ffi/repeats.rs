//! Approximate repeats.

use core::ffi::c_int;

use super::arrays::{Out, read_sized};
use super::constants::*;
use super::guard::guard;
use super::handles::{nclce_text, with_text};
use super::runs::read_spans;
use crate::base::Handed;
use crate::repeats::RECORD;
use crate::{Scoring, Span};

/// The weights and limits of approximate repeats. Start from NCLCE_SCORING_INIT. A NULL scoring, or
/// a field of 0, takes the default.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct nclce_scoring {
    /// sizeof(nclce_scoring). Other sizes are treated as in nclce_filter.
    pub struct_size: usize,
    /// Gained for each pair of equal symbols. The default is 2.
    pub r#match: usize,
    /// Lost for each pair of unequal symbols. The default is 7.
    pub mismatch: usize,
    /// Lost for each symbol, of the text or of the unit, that has no partner. The default is 7.
    pub gap: usize,
    /// The least score. The default is 50.
    pub min_score: usize,
    /// The least period. The default is 1.
    pub min_period: usize,
    /// The greatest period. The default is 2000.
    pub max_period: usize,
}

/// A stretch of at least 1.9 periods, aligned with its unit repeated for ever.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct nclce_repeat {
    /// The first position.
    pub start: usize,
    /// The number of symbols.
    pub length: usize,
    /// The length of the unit.
    pub period: usize,
    /// The reward for the matches, less the penalties for the mismatches and the gaps.
    pub score: usize,
    /// The pairs of equal symbols.
    pub matches: usize,
    /// The pairs of unequal symbols.
    pub mismatches: usize,
    /// The symbols, of the stretch or of the unit, that have no partner.
    pub gaps: usize,
    /// The consensus of the copies, a primitive word that begins where the stretch does: period
    /// positions of the text, each holding that symbol of it. It is freed with the repeats.
    pub unit: *const usize,
}

const _: () = assert!(size_of::<nclce_repeat>() == RECORD * size_of::<usize>());

/// # Safety
/// `scoring` is NULL, or readable for as many bytes as its first field says.
unsafe fn read_scoring(scoring: *const nclce_scoring) -> Status<Scoring> {
    // SAFETY: by this function's contract, and the struct is plain words.
    Ok(unsafe { read_sized(scoring) }?.map_or_else(Scoring::default, |given| {
        let nclce_scoring { mismatch, gap, min_score, min_period, max_period, .. } = given;
        Scoring { reward: given.r#match, mismatch, gap, min_score, min_period, max_period }
    }))
}

/// Stores a new array of the tandem repeats with mismatches and gaps, sorted by start, and their
/// number. Free it with nclce_repeats_free. With no repeats, the array is NULL. spans are as in
/// nclce_runs_in, except that NULL with a count of 0 is the whole text.
///
/// The search is a heuristic, in near-linear time. The counts are always those of a real alignment,
/// an exact run that passes the limits is at least half covered, no two repeats overlap by more
/// than half of the shorter, and the result does not depend on the threads.
///
/// It is NCLCE_ERROR_ARGUMENT if min_period is above max_period, or if match times the length of a
/// span does not fit a size_t. Symbols with neither an order nor a useful hash give
/// NCLCE_ERROR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_repeats(
    text: *mut nclce_text,
    scoring: *const nclce_scoring,
    spans: *const Span,
    span_count: usize,
    repeats: *mut *mut nclce_repeat,
    count: *mut usize,
) -> c_int {
    // SAFETY: the caller keeps the header's rules.
    guard(|| unsafe {
        let (repeats, count) = (Out::clear(repeats), Out::clear(count));
        let (repeats, count, given) = (repeats?, count?, read_spans(spans, span_count)?);
        with_text(text, |text| {
            let whole = [Span { start: 0, length: text.len() }];
            let (spans, mut words) =
                (if spans.is_null() { &whole } else { given }, Handed::default());
            let found = text.repeats_to(&read_scoring(scoring)?, spans, &mut words)?;
            let words = words.into_raw();
            // The last word of each record turns from the index of its unit into the address.
            for record in 1..=found {
                let unit = words.add(record * RECORD - 1);
                unit.cast::<*const usize>().write(words.add(unit.read()));
            }
            repeats.set(words.cast());
            count.set(found);
            Ok(())
        })
    })
}

/// Frees an array of repeats and their units, as nclce_runs_free does for runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nclce_repeats_free(repeats: *mut nclce_repeat) {
    // SAFETY: the array is NULL, or was handed out and has not been freed.
    unsafe { Handed::free(repeats) };
}
