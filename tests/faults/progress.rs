//! Progress never goes back, ends at its total, and comes neither too often nor too seldom.

use std::sync::Mutex;
use std::thread;

use nclce::{Filter, Text};

use crate::cases::{self, Function, Source, as_both_sources};
use crate::texts;

/// Collects the reports of one call, which must all come on the calling thread.
fn reports_of(call: impl FnOnce(&(dyn Fn(usize, usize) + Sync))) -> Vec<(usize, usize)> {
    let (reports, caller) = (Mutex::new(Vec::new()), thread::current().id());
    call(&|done, total| {
        assert_eq!(thread::current().id(), caller);
        reports.lock().unwrap().push((done, total));
    });
    reports.into_inner().unwrap()
}

fn assert_orderly(reports: &[(usize, usize)], name: &str) {
    let &(last, total) = reports.last().unwrap_or_else(|| panic!("{name}: no report"));
    assert!(last == total && reports.len() <= 1001, "{name}");
    assert!(reports.iter().all(|report| report.1 == total), "{name}: the total changed");
    assert!(reports.is_sorted_by(|a, b| a.0 < b.0), "{name}: no advance");
}

fn assert_every_case(source: Source, least_reports: impl Fn(Function) -> usize) {
    for case in cases::all() {
        let reports = reports_of(|progress| {
            let subject = &mut case.open(source);
            subject.set_progress(&progress);
            case.call(subject).unwrap();
        });
        let single = [Function::Query, Function::QueryBackward, Function::Period];
        if !(reports.is_empty() && single.contains(&case.function)) {
            assert_orderly(&reports, &format!("{case:?}"));
        }
        assert!(reports.len() >= least_reports(case.function), "{case:?}: {reports:?}");
    }
}

#[test]
fn a_short_call_reports_its_end() {
    as_both_sources(b"mississippi", |source| assert_every_case(source, |_| 0));
}

#[test]
fn a_long_call_reports_along_the_way() {
    let least_reports = |function| match function {
        Function::Query | Function::QueryBackward | Function::QueryMany(_) => 0,
        _ => 3,
    };
    as_both_sources(&texts::dna(220_000), |source| assert_every_case(source, least_reports));
}

#[test]
fn it_does_not_go_back_when_ranking_gives_up_at_the_last_symbols() {
    let symbols: Vec<_> = texts::dna(20_000).into_iter().map(u32::from).chain(0..300).collect();
    let compare = |i: usize, j: usize| symbols[i].cmp(&symbols[j]);
    assert_every_case(Source::Ordered(symbols.len(), &compare), |_| 0);
}

#[test]
fn only_the_calling_thread_reports() {
    let symbols = texts::satellite(2_000_000);
    let reports = reports_of(|progress| {
        let mut text = Text::new(&symbols);
        text.set_threads(4);
        text.set_progress(Some(&progress));
        text.runs(&Filter::default()).unwrap();
    });
    assert_orderly(&reports, "four threads");
}
