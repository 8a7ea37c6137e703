//! The runs of every engine and kernel against the oracle, with and without a filter, spans and folding.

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

/// The oracle folds in cubic time at worst.
const MOST_FOR_FOLDING: usize = 500;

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
        check_one(input, text, symbols, runs);
    }
    if symbols.len() <= MOST_FOR_EVERY_ENGINE {
        for engine in ENGINES {
            let mut text = input.configure(Text::with_comparator(symbols, T::cmp));
            text.set_engine(engine);
            check_one(input, text, symbols, runs);
        }
    }
}

fn check_one<T: Eq>(input: &mut Input, mut text: Text<impl Compare>, symbols: &[T], runs: &[Run]) {
    let filter = if input.one_in(3) { input.filter(text.len()) } else { Filter::default() };
    if input.one_in(8) {
        let spans = input.spans(text.len());
        assert!(
            text.runs_in(&filter, &spans).unwrap()
                == oracle::runs_in_spans(symbols, &filter, &spans)
        );
    }
    if text.len() <= MOST_FOR_FOLDING && input.one_in(4) {
        assert_eq!(text.fold(&filter).unwrap(), oracle::fold(symbols, &filter));
    }
    let mut found = Vec::new();
    if input.one_in(3) {
        let visit = |batch: &[Run]| {
            found.extend_from_slice(batch);
            ControlFlow::Continue(())
        };
        let ordered = input.one_in(2);
        text.set_ordered(ordered);
        text.runs_each(&filter, visit).unwrap();
        if !ordered {
            oracle::sort_runs(&mut found);
        }
    } else {
        found = text.runs(&filter).unwrap();
    }
    assert!(found == oracle::filtered(runs, &filter), "{text:?}, {filter:?}");
}
