//! Nothing is quadratic: counted work at n and at 10n, on the hard families.

use std::cell::Cell;

use fastrand::Rng;
use nclce::{Compare, Direction, Engine, Filter, Order, Squares, Text};

use crate::check;
use crate::queries::{DIRECTIONS, far_pairs, query_many};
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

/// Long queries from one position to each other one.
#[test]
fn queries_that_do_not_cross_take_constant_steps_each() {
    for setup in [Setup::DEFAULT, Setup::COMPARATOR] {
        let steps = [1 << 13, 1 << 18].map(|n: usize| {
            let symbols = texts::cycle(&texts::unary_then_larger(n / 2), n - 1);
            let pairs: Vec<_> = (2..n - 1).map(|j| (1, j)).collect();
            with_text!(setup, symbols, |text, calls| {
                query_many(text, &pairs, Direction::Forward, 0);
                work(text, calls) as f64 / n as f64
            })
        });
        assert!(steps[1] <= 1.25 * steps[0], "{setup}: {steps:?}");
    }
}

/// The steps for each of `count` long crossing queries, with all building, and for each of as
/// many more after those.
fn steps_per_query<C: Compare>(mut text: Text<'_, C>, count: usize) -> [u64; 2] {
    let pairs = far_pairs(text.len(), count);
    [(); 2].map(|()| {
        query_many(&mut text, &pairs, Direction::Forward, 0);
        text.statistics().steps / count as u64
    })
}

/// Without the index, which signs that are no order rule out, the steps grow with log n.
#[test]
fn n_crossing_queries_under_a_comparator_take_log_log_n_steps_each() {
    let figures = [10, 14, 18].map(|bits| {
        let symbols = texts::fibonacci(1 << bits);
        let [first, later] = steps_per_query(Text::with_comparator(&symbols, u8::cmp), 1 << bits);
        let unequal = |a: &u8, b: &u8| u8::from(a != b).cmp(&0);
        let [_, unaided] = steps_per_query(Text::with_comparator(&symbols, unequal), 1 << 14);
        (f64::from(bits).log2(), first as f64, later as f64, unaided as f64)
    });
    for (log_log, first, later, unaided) in figures {
        assert!(
            first <= 14.0 * log_log && later <= 3.5 * log_log && unaided > 3.5 * log_log,
            "{figures:?}"
        );
    }
    assert!(figures[2].1 <= figures[0].1, "building grows faster than n: {figures:?}");
}

#[test]
fn a_long_query_on_integers_takes_constant_steps_in_half_a_byte_per_symbol() {
    for n in [1 << 16, 1 << 19, 1 << 22] {
        let symbols = texts::fibonacci(n);
        let [_, later] = steps_per_query(Text::new(&symbols), 2000);
        assert!((2..=6).contains(&later), "{later} steps at n = {n}");
        let mut text = Text::new(&symbols);
        query_many(&mut text, &far_pairs(n, 2000), Direction::Forward, 0);
        assert!(text.statistics().peak_bytes <= n / 2, "{:?} at n = {n}", text.statistics());
    }
}

#[test]
fn the_papers_engine_takes_at_most_100_bytes_per_symbol() {
    let n = 1 << 16;
    let rng = &mut Rng::with_seed(0);
    let sparse = [60, 300, 2000].map(|gap| {
        (format!("a one in {gap}"), (0..n).map(|_| u8::from(rng.usize(..gap) == 0)).collect())
    });
    for (name, symbols) in check::hard(n).chain(sparse) {
        let mut text = Text::new(&symbols);
        text.set_engine(Engine::Paper);
        text.runs(&Filter::default()).unwrap();
        let bytes = text.statistics().peak_bytes / n;
        assert!(bytes < 100, "{name}: {bytes} bytes per symbol");
    }
}

#[test]
fn the_period_of_a_substring_takes_constant_work_after_the_first() {
    // In each order, a walk through two blocks of 64 at most.
    const MOST: u64 = 2 * 2 * 65;
    for symbols in [texts::fibonacci(50_000), texts::unary(50_000)] {
        with_text!(Setup::COMPARATOR, symbols, |text, calls| {
            call(text, Function::Period);
            for start in (2..symbols.len() / 2).step_by(97) {
                calls.set(0);
                text.period(start, 2 * start).unwrap();
                let steps = text.statistics().steps;
                assert!((1..=MOST).contains(&steps), "{steps} steps from {start}");
                assert_eq!(calls.get(), 0);
            }
        });
    }
}
