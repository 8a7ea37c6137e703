//! Counting and listing squares.

use nclce::{Engine, Span, Squares, Text};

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

/// The count takes other ways than the list: buckets, threads, and roots by scans. The linear
/// engine takes none of them.
#[test]
fn long_texts_have_as_many_distinct_squares_on_any_threads() {
    let (n, rng) = (200_000, &mut fastrand::Rng::with_seed(1));
    let mut slipping = Vec::new();
    let mut rotated = Vec::new();
    let mut root = texts::random(rng, b"ab", 1500);
    while rotated.len() < n {
        slipping.extend(texts::cycle(b"ab", 2 * rng.usize(1400..1404) + 1));
        root.rotate_left(rng.usize(..3));
        rotated.extend(texts::cycle(&root, rng.usize(3000..7000)));
        rotated.push(b'c');
    }
    let square = texts::dna(n / 2).repeat(2);
    for symbols in [texts::dna(n), texts::fibonacci(n), slipping, rotated, square] {
        let mut reference = Text::new(&symbols);
        reference.set_engine(Engine::Linear);
        let listed = reference.distinct_squares().unwrap();
        for threads in [1, 3] {
            let mut text = Setup::DEFAULT.threads(threads).apply(Text::new(&symbols));
            assert_eq!(text.count_squares(Squares::Distinct), Ok(listed.len() as u128));
        }
        assert!(Text::new(&symbols).distinct_squares().unwrap() == listed);
    }
}
