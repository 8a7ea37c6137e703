//! The stated budgets per symbol: comparator calls, and memory beyond the text and the result.

use std::ops::ControlFlow;

use fastrand::Rng;
use nclce::{Direction, Engine, Filter, Integer, Text};

use crate::queries::query_many;
use crate::setup::Setup;
use crate::texts::{self, HARD_FAMILIES};

/// Long enough that buffers of a fixed size do not hide the cost per symbol.
const N: usize = 1 << 19;

struct PerSymbol {
    calls: f64,
    bytes: f64,
}

fn cost<T: Integer>(symbols: &[T], setup: Setup) -> PerSymbol {
    with_text!(setup, symbols, |text, calls| {
        text.runs_each(&Filter::default(), |_| ControlFlow::Continue(())).unwrap();
        PerSymbol {
            calls: calls.get() as f64 / symbols.len() as f64,
            bytes: text.statistics().peak_bytes as f64 / symbols.len() as f64,
        }
    })
}

#[track_caller]
fn assert_at_most(found: f64, budget: f64, name: &str) {
    assert!(found <= budget, "{name}: {found:.2} per symbol > {budget}");
}

#[test]
fn comparator_calls_on_small_alphabets() {
    for (name, symbols, budget) in [
        ("DNA", texts::dna(N), 2.0),
        ("Fibonacci", texts::fibonacci(N), 2.0),
        ("letters", texts::letters(N), 2.0),
        ("a^n", texts::unary(N), 1.01),
    ] {
        assert_at_most(cost(&symbols, Setup::COMPARATOR).calls, budget, name);
    }
}

#[test]
fn comparator_calls_and_memory_on_words() {
    let cost = cost(&texts::zipf(N, 50_000), Setup::COMPARATOR);
    assert_at_most(cost.calls, 2.0, "calls");
    assert_at_most(cost.bytes, 4.0, "bytes");
}

#[test]
fn memory_on_ordinary_integer_texts() {
    for (name, cost) in [
        ("DNA", cost(&texts::dna(N), Setup::DEFAULT)),
        ("binary", cost(&texts::binary(N), Setup::DEFAULT)),
        ("letters", cost(&texts::letters(N), Setup::DEFAULT)),
        ("words", cost(&texts::zipf(N, 50_000), Setup::DEFAULT)),
    ] {
        assert_at_most(cost.bytes, 2.0, name);
    }
}

#[test]
fn memory_on_any_integer_text() {
    for (name, symbols) in crate::check::hard(N).chain(crate::check::nested(4, 2 * N)) {
        assert_at_most(cost(&symbols, Setup::DEFAULT).bytes, 8.0, &name);
    }
}

#[test]
fn memory_under_a_comparator_that_cannot_be_ranked() {
    for (name, make) in HARD_FAMILIES {
        let family = make(N / 4).into_iter().map(u32::from);
        let symbols: Vec<u32> = family.chain(1000..2000).collect();
        assert_at_most(cost(&symbols, Setup::COMPARATOR).bytes, 24.0, name);
    }
}

#[test]
fn counting_squares_holds_less_than_a_byte_per_symbol() {
    let symbols = texts::fibonacci(100_000);
    let mut text = Text::new(&symbols);
    text.count_squares(nclce::Squares::All).unwrap();
    assert_at_most(text.statistics().peak_bytes as f64 / symbols.len() as f64, 1.0, "bytes");
}

#[test]
fn runs_are_sorted_in_place_where_a_copy_does_not_fit() {
    let (symbols, all) = (texts::fibonacci(20_000), Filter::default());
    let mut text = Text::new(&symbols);
    let expected = text.runs(&all);
    text.set_engine(Engine::Linear);
    text.set_memory_limit(41 * symbols.len());
    assert_eq!(text.runs(&all), expected);
}

#[test]
fn filters_apply_before_anything_is_stored() {
    // Storing all its runs would take 18 bytes per symbol.
    let symbols = texts::fibonacci(N);
    let filter = Filter { min_length: 1000, ..Filter::default() };
    let mut text = Text::new(&symbols);
    assert!(!text.runs(&filter).unwrap().is_empty());
    assert_at_most(text.statistics().peak_bytes as f64 / N as f64, 8.0, "bytes");
}

#[test]
fn short_queries_build_nothing() {
    let symbols = texts::dna(N);
    let rng = &mut Rng::with_seed(0);
    let pairs: Vec<_> = (0..N / 4).map(|_| (rng.usize(..N), rng.usize(..N))).collect();
    let mut text = Text::new(&symbols);
    query_many(&mut text, &pairs, Direction::Forward, 0);
    assert_eq!(text.statistics().peak_bytes, 0);
}

#[test]
fn memory_of_long_crossing_queries() {
    let rng = &mut Rng::with_seed(0);
    let shifts = [987, 10_946, 121_393];
    let pair = |_| {
        let i = rng.usize(..N / 2);
        (i, i + texts::pick(rng, &shifts))
    };
    let pairs: Vec<_> = (0..N / 16).map(pair).collect();
    for (name, symbols) in [("Fibonacci", texts::fibonacci(N)), ("a^n", texts::unary(N))] {
        let mut text = Text::new(&symbols);
        query_many(&mut text, &pairs, Direction::Forward, 0);
        assert_at_most(text.statistics().peak_bytes as f64 / N as f64, 2.0, name);
    }
}
