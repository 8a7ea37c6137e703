//! Nothing is quadratic: counted work at n and at 10n, on the hard families.

use std::cell::Cell;

use fastrand::Rng;
use nclce::{Compare, Filter, Order, Squares, Text};

use crate::queries::{DIRECTIONS, query_many};
use crate::setup::Setup;
use crate::texts::{self, HARD_FAMILIES};

/// Ten times the text may take this many times the work. n log n gives 13, n√n 32 and n² 100.
const MOST_GROWTH: u64 = 20;

/// Work per symbol that passes however it grew. Between two lengths a stage or an index may set in,
/// which is a step and no trend. Scanning a^n, even 64 symbols a step, takes five times this.
const MODEST_WORK: u64 = 30;

#[derive(Clone, Copy, Debug)]
enum Function {
    Runs,
    LyndonArray(Order),
    LyndonFactors(Order),
    LyndonTree(Order),
    LocalPeriods,
    CriticalCut,
    Period,
    CountSquares(Squares),
    DistinctSquares,
}

fn call<C: Compare>(text: &mut Text<'_, C>, function: Function) {
    match function {
        Function::Runs => text.runs(&Filter::default()).map(drop),
        Function::LyndonArray(order) => text.lyndon_array(order).map(drop),
        Function::LyndonFactors(order) => text.lyndon_factors(order).map(drop),
        Function::LyndonTree(order) => text.lyndon_tree(order).map(drop),
        Function::LocalPeriods => text.local_periods().map(drop),
        Function::CriticalCut => text.critical_cut().map(drop),
        Function::Period => text.period(0, text.len()).map(drop),
        Function::CountSquares(kind) => text.count_squares(kind).map(drop),
        Function::DistinctSquares => text.distinct_squares().map(drop),
    }
    .unwrap();
}

/// The steps of the last call, and the comparator calls so far.
fn work<C: Compare>(text: &Text<'_, C>, calls: &Cell<u64>) -> u64 {
    text.statistics().steps + calls.get()
}

fn assert_near_linear(n: usize, what: &str, work_on: impl Fn(&[u8]) -> u64) {
    for (family, make) in HARD_FAMILIES {
        let (small, large) = (work_on(&make(n)), work_on(&make(10 * n)));
        assert!(large > 0, "{what} counts no work on {family}");
        let allowed = (MOST_GROWTH * small).max(MODEST_WORK * 10 * n as u64);
        assert!(
            large <= allowed,
            "{what} on {family}: work grows from {small} at n = {n} to {large} at 10n"
        );
    }
}

fn assert_functions(n: usize, functions: &[Function], setups: &[Setup]) {
    for &function in functions {
        for &setup in setups {
            assert_near_linear(n, &format!("{function:?} ({setup})"), |symbols| {
                with_text!(setup, symbols, |text, calls| {
                    call(text, function);
                    work(text, calls)
                })
            });
        }
    }
}

#[test]
fn runs_in_every_engine() {
    assert_functions(4000, &[Function::Runs], &Setup::engines());
}

/// Long enough to show a quadratic term with a small constant.
#[test]
fn runs_in_the_vector_engine() {
    assert_functions(100_000, &[Function::Runs], &[Setup::DEFAULT]);
}

/// A call looks at the cancel flag as it counts steps, so a stage that counts none cannot be stopped.
#[test]
fn each_stage_of_the_vector_engine_counts_its_work() {
    let symbols: Vec<u32> = (0..100_000).collect();
    for (min_period, max_period) in [(1, 15), (16, 1023), (1024, 0)] {
        let mut text = Text::new(&symbols);
        text.runs(&Filter { min_period, max_period, ..Filter::default() }).unwrap();
        let steps = text.statistics().steps as usize;
        let expected = symbols.len() / 64..symbols.len();
        assert!(expected.contains(&steps), "{steps} steps for periods from {min_period}");
    }
}

#[test]
fn lyndon_structures() {
    let functions = [
        Function::LyndonArray(Order::Ascending),
        Function::LyndonArray(Order::Descending),
        Function::LyndonFactors(Order::Ascending),
        Function::LyndonTree(Order::Descending),
    ];
    assert_functions(2000, &functions, &Setup::engines());
}

#[test]
fn periods() {
    let functions = [Function::LocalPeriods, Function::CriticalCut, Function::Period];
    assert_functions(2000, &functions, &Setup::engines());
}

#[test]
fn squares() {
    let functions = [
        Function::CountSquares(Squares::All),
        Function::CountSquares(Squares::Distinct),
        Function::DistinctSquares,
    ];
    assert_functions(2000, &functions, &Setup::engines());
}

/// n/4 crossing queries, at shifts that are periods of several families.
#[test]
fn crossing_queries() {
    for (setup, direction) in [Setup::DEFAULT, Setup::COMPARATOR].into_iter().zip(DIRECTIONS) {
        assert_near_linear(10_000, &format!("queries ({setup})"), |symbols| {
            let n = symbols.len();
            let rng = &mut Rng::with_seed(0);
            let pair = |_| {
                let shift = texts::pick(rng, &[16, 171, n.isqrt(), n / 2]);
                let i = rng.usize(..n - shift);
                (i, i + shift)
            };
            let pairs: Vec<_> = (0..n / 4).map(pair).collect();
            with_text!(setup, symbols, |text, calls| {
                query_many(text, &pairs, direction, 0);
                work(text, calls)
            })
        });
    }
}

#[test]
fn the_period_of_a_substring_takes_constant_work_after_the_first() {
    let symbols = texts::fibonacci(50_000);
    for setup in Setup::engines() {
        with_text!(setup, symbols, |text, calls| {
            call(text, Function::Period);
            for start in (0..symbols.len() / 2).step_by(97) {
                calls.set(0);
                text.period(start, 2 * start).unwrap();
                assert!(work(text, calls) <= 64, "{setup}, from {start}");
            }
        });
    }
}
