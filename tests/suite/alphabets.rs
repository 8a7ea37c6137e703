//! All eight integer types, and alphabets that only a comparator knows.

use std::any::type_name;

use fastrand::Rng;
use nclce::{Engine, Filter, Integer, Order, Text};

use crate::check::{self, ORDERS, assert_runs, assert_same, runs_of, seeds};
use crate::oracle;
use crate::setup::{ENGINES, Handle, Setup};
use crate::texts::{self, Repeats, cycle};

/// An integer type that can be cut from the low bits of a `u64`.
pub trait Truncated: Integer {
    fn truncated(bits: u64) -> Self;
}

macro_rules! truncated {
    ($($type:ty),*) => {$(
        impl Truncated for $type {
            fn truncated(bits: u64) -> Self {
                bits as Self
            }
        }
    )*};
}
truncated!(u8, u16, u32, u64, i8, i16, i32, i64);

/// `bytes` as wide symbols. Each of the first `size_of::<T>()` layouts varies that byte alone; the
/// next gives each byte value unrelated bits.
pub fn widened<T: Truncated>(bytes: &[u8], layout: usize, seed: u64) -> Vec<T> {
    let rng = &mut Rng::with_seed(seed);
    let background = texts::pick(rng, &[0, u64::MAX, 0x8040_2010_0804_0201]);
    let symbol_of: [T; 256] = std::array::from_fn(|byte| {
        T::truncated(if layout < size_of::<T>() {
            background ^ (byte as u64) << (8 * layout)
        } else {
            rng.u64(..)
        })
    });
    bytes.iter().map(|&b| symbol_of[usize::from(b)]).collect()
}

fn assert_type<T: Truncated>() {
    let engines = ENGINES.map(|engine| Setup::new(Handle::Integers, engine));
    let setups = [&Setup::vector()[..], &engines[1..]].concat();
    let layouts = size_of::<T>() as u64 + 1;
    for seed in seeds(18) {
        let bytes = texts::nested(seed, if seed % 2 == 0 { 600 } else { 8000 });
        let symbols = widened::<T>(&bytes, (seed / 2 % layouts) as usize, seed);
        let name = format!("seed {seed} as {}", type_name::<T>());
        let runs = oracle::runs(&symbols);
        let order = ORDERS[seed as usize / 2 % 2];
        let lyndon_array = oracle::next_smaller_suffix_distances(&symbols, order);
        for &setup in &setups {
            let mut text = setup.apply(Text::new(&symbols));
            assert_same(&text.runs(&Filter::default()).unwrap(), &runs, &name, setup);
            let found = text.lyndon_array(order).unwrap();
            assert_same(&found, &lyndon_array, &name, setup);
            for run in runs.iter().step_by(7) {
                let matched = Ok(run.length - run.period);
                let (start, end) = (run.start, run.end());
                assert_eq!(text.query(start, start + run.period), matched, "{name}");
                let backward = text.query_backward(end, end - run.period);
                assert_eq!(backward, matched, "{name}");
            }
        }
    }
}

#[test]
fn unsigned_integers() {
    assert_type::<u8>();
    assert_type::<u16>();
    assert_type::<u32>();
    assert_type::<u64>();
}

#[test]
fn signed_integers() {
    assert_type::<i8>();
    assert_type::<i16>();
    assert_type::<i32>();
    assert_type::<i64>();
}

/// Whatever hashes wide symbols to a byte, about one pair in 256 collides. A text over such a pair
/// looks like a^n.
fn assert_colliding_pairs<T: Truncated>() {
    let bits: Vec<bool> = [Repeats::new(3).nested(1200), texts::fibonacci(1000)]
        .concat()
        .repeat(2)
        .iter()
        .map(|byte| byte % 2 == 1)
        .collect();
    let expected = oracle::runs(&bits);
    for seed in seeds(800) {
        let rng = &mut Rng::with_seed(seed);
        let pair = [rng.u64(..), rng.u64(..)].map(T::truncated);
        if pair[0] != pair[1] {
            let symbols: Vec<T> = bits.iter().map(|&bit| pair[usize::from(bit)]).collect();
            let found = Text::new(&symbols).runs(&Filter::default()).unwrap();
            let name = format_args!("seed {seed} as {}", type_name::<T>());
            assert_same(&found, &expected, name, Setup::DEFAULT);
        }
    }
}

#[test]
fn two_symbols_with_one_hash_stay_different() {
    assert_colliding_pairs::<u16>();
    assert_colliding_pairs::<u32>();
    assert_colliding_pairs::<u64>();
}

/// One symbol of each copy takes a new value, so some copies differ only where their hashes agree.
#[test]
fn copies_that_differ_in_one_symbol_with_the_same_hash() {
    for seed in seeds(1) {
        let rng = &mut Rng::with_seed(seed);
        for period in [1, 3, 15, 16, 70, 1030] {
            let root: Vec<u32> = (0..period).map(|_| rng.u32(..)).collect();
            let mut symbols = cycle(&root, 800 * (period + period / 2 + 2));
            for stretch in symbols.chunks_mut(period + period / 2 + 2) {
                stretch[0] = rng.u32(..);
            }
            let name = format_args!("seed {seed}, period {period}");
            assert_runs(&symbols, name, &Setup::kernels());
        }
    }
}

/// Ranking gives up past 256 distinct symbols, which may show at once or at the very end.
#[test]
fn alphabets_around_the_limit_of_ranking() {
    let setups = [Setup::COMPARATOR, Setup::new(Handle::Indexed, Engine::Auto)];
    for seed in seeds(2) {
        // On a much shorter text it gives up sooner.
        let body = Repeats::new(seed).nested(17_000);
        let body: Vec<u32> = body.iter().map(|&byte| u32::from(byte % 3) * 70).collect();
        for distinct in [254, 255, 256, 257, 258, 1000] {
            let mut alphabet: Vec<u32> = (0..distinct).collect();
            if seed % 2 == 1 {
                Rng::with_seed(seed).shuffle(&mut alphabet);
            }
            let square = alphabet.repeat(2);
            for symbols in [[&square[..], &body].concat(), [&body[..], &square].concat()] {
                let name = format!("seed {seed}, {distinct} distinct symbols");
                assert_runs(&symbols, &name, &setups);
                let expected = oracle::next_smaller_suffix_distances(&symbols, Order::Ascending);
                let found =
                    with_text!(setups[0], symbols, |text| text.lyndon_array(Order::Ascending));
                assert_same(&found.unwrap(), &expected, name, setups[0]);
            }
        }
    }
}

#[test]
fn large_alphabets_with_nested_repeats() {
    for (name, bytes) in check::nested(6, 20_000) {
        // Windows repeat where the bytes do, and take many more values.
        let window = |w: &[u8]| w.iter().fold(0, |id: u32, &b| id.rotate_left(3) ^ u32::from(b));
        let symbols: Vec<u32> = bytes.windows(10).map(window).collect();
        assert_runs(&symbols, name, &Setup::engines());
    }
}

#[test]
fn the_comparator_alone_defines_equality_and_order() {
    let words = ["to", "Be", "TO", "be", "To", "or", "OR"].map(String::from);
    for engine in ENGINES {
        let mut text = Text::with_comparator(&words, |a: &String, b: &String| {
            a.to_lowercase().cmp(&b.to_lowercase())
        });
        text.set_engine(engine);
        let runs = text.runs(&Filter::default()).unwrap();
        assert_eq!(runs, runs_of(&[(0, 5, 2), (5, 7, 1)]));
        assert_eq!(text.query(0, 2), Ok(3));
        assert_eq!(text.lyndon_factors(Order::Ascending), Ok(vec![1, 7]));
    }
}

#[test]
fn chars_and_machine_words_are_symbols() {
    let expected = Ok(runs_of(&[(0, 5, 2)]));
    assert_eq!(Text::new(&['é', '😀', 'é', '😀', 'é']).runs(&Filter::default()), expected);
    assert_eq!(
        Text::new(&[usize::MAX, 1, usize::MAX, 1, usize::MAX]).runs(&Filter::default()),
        expected
    );
    assert_eq!(Text::new(&[-1_isize, 1]).lyndon_factors(Order::Ascending), Ok(vec![2]));
}

#[test]
fn a_constructor_never_compares() {
    let symbols = texts::dna(1000);
    for setup in Setup::all() {
        with_text!(setup, symbols, |text, calls| {
            assert_eq!((text.len(), calls.get()), (1000, 0), "{setup}");
        });
    }
}
