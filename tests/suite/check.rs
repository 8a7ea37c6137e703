//! Seeds, and assertions whose failures stay readable on long texts.

use std::fmt::{Debug, Display};
use std::ops::{ControlFlow, Range};

use nclce::{Compare, Filter, Integer, Order, Run, Text};

use crate::oracle;
use crate::setup::Setup;
use crate::texts::{self, HARD_FAMILIES};

pub const ORDERS: [Order; 2] = [Order::Ascending, Order::Descending];

fn number_from_environment(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    let number = value.parse();
    Some(number.unwrap_or_else(|_| panic!("{name} must be a number, not {value:?}")))
}

/// The seeds of a test that usually tries `count`.
pub fn seeds(count: u64) -> Range<u64> {
    match number_from_environment("NCLCE_SEED") {
        Some(seed) => seed..seed + 1,
        None => 0..count * number_from_environment("NCLCE_SEED_FACTOR").unwrap_or(1),
    }
}

/// A text, and how to name it in a failure.
pub type Sample = (String, Vec<u8>);

/// Every word over `alphabet` of at most `length` symbols.
pub fn exhaustive(alphabet: &[u8], length: u32) -> impl Iterator<Item = Sample> {
    texts::all_words_up_to(alphabet, length).map(|word| (word.escape_ascii().to_string(), word))
}

/// Nested repeats of up to `most` symbols, for `count` seeds.
pub fn nested(count: u64, most: usize) -> impl Iterator<Item = Sample> {
    seeds(count).map(move |seed| (format!("seed {seed}"), texts::nested(seed, most)))
}

/// Each hard family at length `n`.
pub fn hard(n: usize) -> impl Iterator<Item = Sample> {
    let sample = move |(name, make): &texts::Family| (format!("{name}, n = {n}"), make(n));
    HARD_FAMILIES.iter().map(sample)
}

/// Texts short enough for the slowest definitions of the oracle.
pub fn short() -> impl Iterator<Item = Sample> {
    let words = exhaustive(b"ab", 10).chain(exhaustive(b"abc", 6));
    words.chain(nested(100, 200)).chain(hard(130))
}

/// Runs from (start, end, period).
pub fn runs_of(triples: &[(usize, usize, usize)]) -> Vec<Run> {
    let run = |&(start, end, period)| Run { start, length: end - start, period };
    triples.iter().map(run).collect()
}

/// Like `assert_eq!`, but shows only the first difference.
#[track_caller]
pub fn assert_same<T: PartialEq + Debug>(
    found: &[T],
    expected: &[T],
    name: impl Display,
    setup: Setup,
) {
    if found != expected {
        let pairs = found.iter().zip(expected);
        let index = pairs.take_while(|(a, b)| a == b).count();
        panic!(
            "{name}; {setup}\n at index {index}\n    found {:?} (of {})\n expected {:?} (of {})",
            found.get(index),
            found.len(),
            expected.get(index),
            expected.len(),
        );
    }
}

/// Holds the runs of `symbols` against the oracle's, in each setup.
#[track_caller]
pub fn assert_runs<T: Integer>(symbols: &[T], name: impl Display, setups: &[Setup]) {
    let expected = oracle::runs(symbols);
    for &setup in setups {
        let found = with_text!(setup, symbols, |text| text.runs(&Filter::default()));
        assert_same(&found.unwrap(), &expected, &name, setup);
    }
}

/// What `runs_each` delivers, sorted.
pub fn visited_runs<C: Compare>(text: &mut Text<'_, C>, filter: &Filter) -> Vec<Run> {
    let mut runs = Vec::new();
    let collect = |batch: &[Run]| {
        runs.extend_from_slice(batch);
        ControlFlow::Continue(())
    };
    text.runs_each(filter, collect).unwrap();
    oracle::sort_runs(&mut runs);
    runs
}
