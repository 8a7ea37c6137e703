//! A watcher fed in uneven batches and replaced by its copies, against the oracle's runs of the whole stream.

use std::ptr;

use nclce::ffi::*;
use nclce::{Filter, Run};
use nclce_fuzz::{Input, oracle};

use crate::calls;

pub fn drive(input: &mut Input) {
    let (c_filter, filter, (invalid, _)) = calls::filter(input, 1000);
    let mut watcher = ptr::dangling_mut();
    // SAFETY: both pointers are to local variables.
    let status = unsafe { nclce_watcher_new(NCLCE_U8, &c_filter, &mut watcher) };
    let expected = match filter.max_period {
        _ if invalid => NCLCE_ERROR_ARGUMENT,
        0 => NCLCE_ERROR_ARGUMENT,
        period if period > usize::MAX / 2 => NCLCE_ERROR_NO_MEMORY,
        _ => NCLCE_OK,
    };
    assert_eq!((status, watcher.is_null()), (expected, expected != NCLCE_OK));
    // SAFETY: the watcher is alive, and each batch lies inside the stream.
    unsafe {
        for _ in 0..if status == NCLCE_OK { 2 } else { 0 } {
            let stream = input.text(3000);
            let (reports, batch) = (reports(&stream, &filter), input.size(3000));
            let mut length = 0;
            while length < stream.len() {
                if input.one_in(4) {
                    let original = watcher;
                    assert_eq!(nclce_watcher_copy(original, &mut watcher), NCLCE_OK);
                    assert_eq!(nclce_watcher_free(original), NCLCE_OK);
                }
                let (symbols, count) =
                    (stream[length..].as_ptr(), batch.min(stream.len() - length));
                let (mut taken, mut run) = (0, Run::default());
                let status =
                    nclce_watcher_push(watcher, symbols.cast(), count, &mut taken, &mut run);
                let first = reports[length..][..count].iter().position(Option::is_some);
                assert_eq!((status, taken), (NCLCE_OK, first.map_or(count, |before| before + 1)));
                length += taken;
                assert_eq!(run, reports[length - 1].unwrap_or_default());
            }
            assert_eq!(nclce_watcher_length(watcher, &mut length), NCLCE_OK);
            assert_eq!((length, nclce_watcher_reset(watcher)), (stream.len(), NCLCE_OK));
        }
        assert_eq!(nclce_watcher_free(watcher), NCLCE_OK);
    }
}

/// For each symbol, the run that passed the filter first among those that reach it.
fn reports(stream: &[u8], filter: &Filter) -> Vec<Option<Run>> {
    let passes_at =
        |run: &Run| run.start + filter.min_length.max(filter.min_copies.max(2) * run.period);
    let mut runs = oracle::filtered(&oracle::runs(stream), filter);
    runs.sort_by_key(|run| (passes_at(run), run.period));
    let mut reports = vec![None; stream.len()];
    for run in runs {
        for end in passes_at(&run)..=run.end() {
            reports[end - 1].get_or_insert(Run { length: end - run.start, ..run });
        }
    }
    reports
}
