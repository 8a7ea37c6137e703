//! Queries, Lyndon structures, periods and squares against the oracle, in every engine.

#![no_main]

use std::collections::BTreeSet;

use libfuzzer_sys::fuzz_target;
use nclce::{Compare, Direction, Integer, Squares, Text};
use nclce_fuzz::{ENGINES, Input, ORDERS, oracle, with_any_type};

/// Up to this length, the oracle can afford everything.
const SHORT: usize = 150;

fuzz_target!(|data: &[u8]| {
    let mut input = Input(data);
    let most = input.pick(&[20, 70, SHORT, SHORT, 1000, 4000, 12_000]);
    let bytes = input.text(most);
    with_any_type!(input, bytes, check_any_handle);
});

fn check_any_handle<T: Integer>(input: &mut Input, symbols: &[T]) {
    if input.one_in(2) {
        check(input, Text::with_comparator(symbols, T::cmp), symbols);
    } else {
        check(input, Text::new(symbols), symbols);
    }
}

fn check<T: Ord>(input: &mut Input, text: Text<impl Compare>, symbols: &[T]) {
    let text = &mut input.configure(text);
    text.set_engine(input.pick(&ENGINES));
    let order = input.pick(&ORDERS);
    match input.up_to(if symbols.len() <= SHORT { 5 } else { 2 }) {
        0 => check_queries(input, text, symbols),
        1 => check_substring_periods(input, text, symbols),
        2 => {
            let expected = oracle::next_smaller_suffix_distances(symbols, order);
            assert!(text.lyndon_array(order).unwrap() == expected);
        }
        3 => {
            assert_eq!(text.lyndon_factors(order).unwrap(), oracle::lyndon_factors(symbols, order));
            let mut nodes = text.lyndon_tree(order).unwrap();
            nodes.sort_by_key(|node| (node.start, node.end));
            assert_eq!(nodes, oracle::lyndon_tree(symbols, order));
        }
        4 => {
            assert_eq!(text.local_periods().unwrap(), oracle::local_periods(symbols));
            let critical = text.critical_cut().ok().map(|found| (found.cut, found.period));
            assert_eq!(critical, oracle::critical_cut(symbols));
        }
        _ => check_squares(text, symbols),
    }
}

/// Rows of queries that slide along the text, so that they nest, cross and share blocks.
fn check_queries<T: Eq>(input: &mut Input, text: &mut Text<impl Compare>, symbols: &[T]) {
    let n = symbols.len();
    for _ in 0..=input.up_to(7) {
        let [i, j] = [(); 2].map(|()| {
            let (first, stride) = (input.up_to(n), input.size(n + 1) - 1);
            (0..64).map(|k| (first + k * stride) % (n + 1)).collect::<Vec<_>>()
        });
        let direction = input.pick(&[Direction::Forward, Direction::Backward]);
        let limit = if input.one_in(3) { input.size(n + 1) } else { 0 };
        let mut lengths = [0; 64];
        text.query_many(&i, &j, direction, limit, &mut lengths).unwrap();
        for (k, found) in lengths.into_iter().enumerate() {
            let whole = match direction {
                Direction::Forward => oracle::lce(symbols, i[k], j[k]),
                Direction::Backward => oracle::lce_backward(symbols, i[k], j[k]),
            };
            assert_eq!(found, if limit == 0 { whole } else { whole.min(limit) });
        }
    }
}

fn check_substring_periods<T: Eq>(input: &mut Input, text: &mut Text<impl Compare>, symbols: &[T]) {
    for _ in 0..=input.up_to(15) {
        let start = input.up_to(symbols.len());
        let end = start + input.size(symbols.len() - start + 1) - 1;
        assert_eq!(text.period(start, end).unwrap(), oracle::period(&symbols[start..end]));
    }
}

fn check_squares<T: Ord>(text: &mut Text<impl Compare>, symbols: &[T]) {
    let distinct = oracle::distinct_squares(symbols);
    for (kind, expected) in [
        (Squares::All, oracle::squares(symbols).count()),
        (Squares::Primitive, oracle::primitive_squares(symbols).count()),
        (Squares::Distinct, distinct.len()),
    ] {
        assert_eq!(text.count_squares(kind).unwrap(), expected as u128);
    }
    let spans = text.distinct_squares().unwrap();
    let words: BTreeSet<_> =
        spans.iter().map(|span| &symbols[span.start..][..span.length]).collect();
    assert!(spans.len() == distinct.len() && words == distinct);
}
