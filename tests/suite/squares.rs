//! Counting and listing squares.

use nclce::{Span, Squares, Text};

use crate::check::{self, assert_same};
use crate::setup::Setup;
use crate::{oracle, texts};

fn assert_squares(symbols: &[u8], name: &str, setups: &[Setup]) {
    let distinct = Vec::from_iter(oracle::distinct_squares(symbols));
    let counts = [
        (Squares::All, oracle::squares(symbols).count()),
        (Squares::Primitive, oracle::primitive_squares(symbols).count()),
        (Squares::Distinct, distinct.len()),
    ];

    // Which occurrence stands for a square is open, but every setup must choose the same.
    let listed = Text::new(symbols).distinct_squares().unwrap();
    let word = |square: &Span| &symbols[square.start..][..square.length];
    let mut words: Vec<&[u8]> = listed.iter().map(word).collect();
    words.sort_unstable();
    assert_same(&words, &distinct, name, Setup::DEFAULT);

    for &setup in setups {
        with_text!(setup, symbols, |text| {
            for (kind, count) in counts {
                let found = text.count_squares(kind);
                assert_eq!(found, Ok(count as u128), "{name}, {kind:?}; {setup}");
            }
            assert_same(&text.distinct_squares().unwrap(), &listed, name, setup);
        });
    }
}

#[test]
fn short_texts_match_the_definitions() {
    let setups = Setup::all();
    for (name, symbols) in check::short() {
        assert_squares(&symbols, &name, &setups);
    }
}

#[test]
fn longer_texts_match_the_definitions() {
    for (name, symbols) in check::hard(600).chain(check::nested(10, 2500)) {
        assert_squares(&symbols, &name, &Setup::engines());
    }
}

/// Runs of one root that start at different phases share some squares and not others.
#[test]
fn runs_of_one_root_in_different_phases() {
    for seed in check::seeds(100) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let period = rng.usize(2..10);
        let mut root = texts::random(rng, b"abc", period);
        let mut symbols = Vec::new();
        for separator in 0..rng.u8(2..8) {
            root.rotate_left(rng.usize(..period));
            symbols.extend(texts::cycle(&root, rng.usize(2 * period..5 * period)));
            symbols.push(separator);
        }
        assert_squares(&symbols, &format!("seed {seed}"), &Setup::engines());
    }
}

#[test]
fn counts_go_past_32_bits() {
    let n = 140_001;
    let symbols = texts::unary(n);
    let n = n as u128;
    assert!(n * n / 4 > u32::MAX.into());
    for setup in Setup::engines() {
        with_text!(setup, symbols, |text| {
            assert_eq!(text.count_squares(Squares::All), Ok(n * n / 4));
            assert_eq!(text.count_squares(Squares::Primitive), Ok(n - 1));
            assert_eq!(text.count_squares(Squares::Distinct), Ok(n / 2));
        });
    }
}
