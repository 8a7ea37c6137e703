//! One pass of each contestant. Each starts from the bare text, and allocates and frees its result.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::ops::ControlFlow;
use std::ptr;

use libsais::SuffixArrayConstruction;
use nclce::{Compare, Direction, Filter, Integer, Run, Text};

use crate::plain;
use crate::stopwatch::Outcome;

/// A pass over `units` symbols that found `answer`.
pub fn outcome(units: usize, answer: Option<usize>) -> Outcome {
    Outcome { units, answer, ..Outcome::default() }
}

/// A pass of nclce, with the memory that its last call took.
pub fn outcome_of<C: Compare>(text: &Text<'_, C>, answer: Option<usize>) -> Outcome {
    Outcome { peak_bytes: text.statistics().peak_bytes, ..outcome(text.len(), answer) }
}

pub fn sorted_runs(mut text: Text<'_>, filter: &Filter) -> Outcome {
    let runs = black_box(text.runs(filter).unwrap());
    outcome_of(&text, Some(runs.len()))
}

pub fn all_runs<T: Integer>(symbols: &[T]) -> Outcome {
    sorted_runs(Text::new(symbols), &Filter::default())
}

pub fn plain_runs<T: Ord>(symbols: &[T], keep: impl Fn(&Run) -> bool) -> Outcome {
    let runs = black_box(plain::runs(symbols, keep));
    outcome(symbols.len(), Some(runs.len()))
}

pub fn all_plain_runs<T: Ord>(symbols: &[T]) -> Outcome {
    plain_runs(symbols, |_| true)
}

/// Counts the runs without storing them.
pub fn visited_runs<C: Compare>(mut text: Text<'_, C>) -> Outcome {
    let mut count = 0;
    let tally = |runs: &[Run]| {
        count += runs.len();
        ControlFlow::Continue(())
    };
    text.runs_each(&Filter::default(), tally).unwrap();
    outcome_of(&text, Some(count))
}

/// Counts the runs through a comparator, and its calls.
pub fn compared_runs<T: Ord>(symbols: &[T]) -> Outcome {
    let calls = Cell::new(0);
    let outcome = visited_runs(Text::with_comparator(symbols, |a: &T, b: &T| {
        calls.set(calls.get() + 1);
        a.cmp(b)
    }));
    Outcome { comparator_calls: calls.get(), ..outcome }
}

type CompareFn = unsafe extern "C" fn(*const c_void, *const c_void, *mut c_void) -> c_int;

// As nclce.h declares them.
unsafe extern "C" {
    fn nclce_new(
        symbols: *const c_void,
        count: usize,
        size: usize,
        compare: Option<CompareFn>,
        context: *mut c_void,
        out: *mut *mut c_void,
    ) -> c_int;
    fn nclce_runs(
        text: *mut c_void,
        filter: *const c_void,
        runs: *mut *mut c_void,
        count: *mut usize,
    ) -> c_int;
    fn nclce_runs_free(runs: *mut c_void);
    fn nclce_free(text: *mut c_void) -> c_int;
}

/// # Safety
/// `a` and `b` each point to a byte.
unsafe extern "C" fn compare_bytes(a: *const c_void, b: *const c_void, _: *mut c_void) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { c_int::from(*a.cast::<u8>()) - c_int::from(*b.cast::<u8>()) }
}

/// Sorted runs as a C program gets them, through a comparator that cannot be inlined.
pub fn c_comparator_runs(symbols: &[u8]) -> Outcome {
    let compare = black_box(Some(compare_bytes as CompareFn));
    let (bytes, n, context) = (symbols.as_ptr().cast(), symbols.len(), ptr::null_mut());
    let (mut text, mut runs, mut count) = (ptr::null_mut(), ptr::null_mut(), 0);
    // SAFETY: the handle covers `n` live bytes, and it and the runs are each freed once.
    unsafe {
        assert_eq!(nclce_new(bytes, n, 1, compare, context, &mut text), 0);
        assert_eq!(nclce_runs(text, ptr::null(), &mut runs, &mut count), 0);
        nclce_runs_free(black_box(runs));
        assert_eq!(nclce_free(text), 0);
    }
    outcome(n, Some(count))
}

/// The first step of the classical method, which has found no run yet.
pub fn suffix_array(symbols: &[u8]) -> Outcome {
    let construction = SuffixArrayConstruction::for_text(symbols).in_owned_buffer32();
    black_box(construction.single_threaded().run().unwrap());
    outcome(symbols.len(), None)
}

/// Pairs of positions in a text.
pub struct Queries {
    pub symbols: Vec<u8>,
    pub i: Vec<usize>,
    pub j: Vec<usize>,
}

impl Queries {
    fn outcome(&self, lengths: Vec<usize>) -> Outcome {
        outcome(self.i.len(), Some(black_box(lengths).iter().sum()))
    }

    pub fn by_nclce(&self) -> Outcome {
        let mut lengths = vec![0; self.i.len()];
        let mut text = Text::new(&self.symbols);
        text.query_many(&self.i, &self.j, Direction::Forward, 0, &mut lengths).unwrap();
        Outcome { peak_bytes: text.statistics().peak_bytes, ..self.outcome(lengths) }
    }

    pub fn by_scanning(&self) -> Outcome {
        let mut lengths = vec![0; self.i.len()];
        for (length, (&i, &j)) in lengths.iter_mut().zip(self.i.iter().zip(&self.j)) {
            *length = plain::lce(&self.symbols, i, j);
        }
        self.outcome(lengths)
    }

    /// Builds the arrays of the classical structure, and answers nothing.
    pub fn suffix_and_lcp_arrays(&self) -> Outcome {
        let construction = SuffixArrayConstruction::for_text(&self.symbols).in_owned_buffer32();
        let suffixes = construction.single_threaded().run().unwrap();
        let permuted = suffixes.plcp_construction().single_threaded().run().unwrap();
        black_box(permuted.lcp_construction().single_threaded().run().unwrap());
        outcome(self.i.len(), None)
    }
}
