//! The runs of every engine and kernel against the oracle, with and without a filter.

#![no_main]

use std::ops::ControlFlow;

use libfuzzer_sys::fuzz_target;
use nclce::{Compare, Filter, Integer, Kernel, Run, Text};
use nclce_fuzz::{ENGINES, Input, oracle, with_any_type};

/// Mostly just long enough for the long periods; now and then past three segments, for threads.
const LENGTHS: [usize; 8] = [60, 500, 3000, 5000, 5000, 9000, 9000, 20_000];
const THREADED_LENGTH: usize = 210_000;

/// The other engines have no stages, so they learn nothing new from longer texts.
const MOST_FOR_EVERY_ENGINE: usize = 3000;

fuzz_target!(|data: &[u8]| {
    let mut input = Input(data);
    let most = if input.one_in(255) { THREADED_LENGTH } else { input.pick(&LENGTHS) };
    let bytes = input.text(most);
    with_any_type!(input, bytes, check_all);
});

fn check_all<T: Integer>(input: &mut Input, symbols: &[T]) {
    let runs = &oracle::runs(symbols);
    for kernel in Kernel::available() {
        let mut text = input.configure(Text::new(symbols));
        text.set_kernel(kernel);
        check_one(input, text, runs);
    }
    if symbols.len() <= MOST_FOR_EVERY_ENGINE {
        for engine in ENGINES {
            let mut text = input.configure(Text::with_comparator(symbols, T::cmp));
            text.set_engine(engine);
            check_one(input, text, runs);
        }
    }
}

fn check_one(input: &mut Input, mut text: Text<impl Compare>, runs: &[Run]) {
    let filter = if input.one_in(3) { input.filter(text.len()) } else { Filter::default() };
    let mut found = Vec::new();
    if input.one_in(3) {
        let visit = |batch: &[Run]| {
            found.extend_from_slice(batch);
            ControlFlow::Continue(())
        };
        text.runs_each(&filter, visit).unwrap();
        oracle::sort_runs(&mut found);
    } else {
        found = text.runs(&filter).unwrap();
    }
    assert!(found == oracle::filtered(runs, &filter), "{text:?}, {filter:?}");
}
