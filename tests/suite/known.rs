//! Answers known without the oracle: the paper's examples, published counts, and the kinds of
//! fault that users of similar tools have met.

use std::cmp::Ordering;

use nclce::{Filter, Node, Order, Squares, Text};

use crate::check::{assert_same, runs_of};
use crate::setup::{ENGINES, Setup};
use crate::texts;

#[track_caller]
fn assert_known_runs(symbols: &[u8], expected: &[(usize, usize, usize)]) {
    for setup in Setup::all() {
        let found = with_text!(setup, symbols, |text| text.runs(&Filter::default())).unwrap();
        assert_same(&found, &runs_of(expected), symbols.escape_ascii(), setup);
    }
}

#[test]
fn the_runs_and_squares_of_the_papers_appendix() {
    let symbols = b"ababaabaabbbaa";
    let runs = [(0, 5, 2), (2, 10, 3), (4, 6, 1), (7, 9, 1), (9, 12, 1), (12, 14, 1)];
    assert_known_runs(symbols, &runs);
    let mut text = Text::new(symbols);
    assert_eq!(text.count_squares(Squares::All), Ok(10));
    assert_eq!(text.count_squares(Squares::Distinct), Ok(7));
}

fn bracketed(symbols: &[u8], nodes: &[Node], start: usize, end: usize) -> String {
    let node = nodes.iter().find(|n| (n.start, n.end) == (start, end));
    match node {
        None => symbols[start..end].escape_ascii().to_string(),
        Some(node) => {
            let left = bracketed(symbols, nodes, start, node.split);
            format!("({left}{})", bracketed(symbols, nodes, node.split, end))
        }
    }
}

#[test]
fn the_lyndon_tree_of_the_papers_appendix() {
    let symbols = b"aaababaabbabb";
    for setup in Setup::all() {
        let nodes = with_text!(setup, symbols, |text| text.lyndon_tree(Order::Ascending));
        let drawn = bracketed(symbols, &nodes.unwrap(), 0, symbols.len());
        assert_eq!(drawn, "(a(((a(ab))(ab))((a((ab)b))((ab)b))))", "{setup}");
    }
}

#[test]
fn texts_that_the_printed_paper_gets_wrong() {
    assert_known_runs(b"a", &[]);
    assert_known_runs(b"aa", &[(0, 2, 1)]);
    assert_known_runs(b"aaaa", &[(0, 4, 1)]);
    assert_known_runs(&[b'a'; 14], &[(0, 14, 1)]);
    // The first of these has its roots in the descending order only.
    assert_known_runs(b"abaababb", &[(0, 6, 3), (2, 4, 1), (3, 7, 2), (6, 8, 1)]);
}

#[test]
fn no_sentinel_is_needed_and_no_value_reserved() {
    assert_known_runs(b"", &[]);
    assert_known_runs(b"a\0\0b", &[(1, 3, 1)]);
    assert_known_runs(b"abab", &[(0, 4, 2)]);
}

#[test]
fn a_run_does_not_depend_on_its_flanks() {
    assert_known_runs(b"GTCCCCCCAG", &[(2, 8, 1)]);
    assert_known_runs(b"AGTCCCCCCAG", &[(3, 9, 1)]);
}

#[test]
fn runs_may_share_symbols() {
    let shared = [(2, 15, 1), (14, 28, 2)];
    assert_known_runs(b"GCAAAAAAAAAAAAAGAGAGAGAGAGAGCT", &shared);
    assert_known_runs(b"xababacacac", &[(1, 6, 2), (5, 11, 2)]);
}

#[test]
fn a_partial_last_copy_counts() {
    assert_known_runs(b"GTCACACACACACACACACGT", &[(2, 19, 2)]);
    assert_known_runs(&[7, 8, 9, 7, 8, 9, 7, 8, 9, 7], &[(0, 10, 3)]);
}

#[test]
fn wide_and_negative_integers() {
    for engine in ENGINES {
        let mut text = Text::new(&[-1_i64, 1 << 40, -1, 1 << 40, 0, 0]);
        text.set_engine(engine);
        let expected = runs_of(&[(0, 4, 2), (4, 6, 1)]);
        assert_eq!(text.runs(&Filter::default()), Ok(expected));
    }
}

#[test]
fn integers_are_ordered_by_value_not_by_their_bytes() {
    for engine in ENGINES {
        let mut wide = Text::new(&[256_u16, 1, 257]);
        wide.set_engine(engine);
        assert_eq!(wide.lyndon_array(Order::Ascending), Ok(vec![1, 2, 1]));
        let mut signed = Text::new(&[0_i8, -1, 1]);
        signed.set_engine(engine);
        assert_eq!(signed.lyndon_array(Order::Ascending), Ok(vec![1, 2, 1]));
    }
}

/// Any answer will do, so long as the call ends soon and asks only about positions in the text.
#[test]
fn an_inconsistent_comparator_ends() {
    let symbols = texts::random(&mut fastrand::Rng::with_seed(3), &[0, 1, 2], 3000);
    let signs = [Ordering::Equal, Ordering::Less, Ordering::Greater];
    for (engine, cyclic) in ENGINES.into_iter().flat_map(|e| [(e, true), (e, false)]) {
        let calls = std::cell::Cell::new(0);
        let mut text = Text::indexed(symbols.len(), |i, j| {
            calls.set(calls.get() + 1);
            assert!(calls.get() < 200 * symbols.len(), "{engine:?} does not end");
            let difference = usize::from(3 + symbols[j] - symbols[i]);
            let draw = fastrand::Rng::with_seed(calls.get() as u64).usize(..3);
            signs[if cyclic { difference % 3 } else { draw }]
        });
        text.set_engine(engine);
        match text.runs(&Filter::default()) {
            Ok(runs) => assert!(runs.iter().all(|run| run.end() <= symbols.len())),
            Err(error) => assert_eq!(error, nclce::Error::Argument),
        }
    }
}

/// Kolpakov and Kucherov counted the runs, Fraenkel and Simpson the distinct squares.
#[test]
fn fibonacci_words_have_their_published_counts() {
    let (mut second_last, mut last) = (2, 3);
    while last < 20_000 {
        let symbols = texts::fibonacci(second_last + last);
        for setup in Setup::engines() {
            with_text!(setup, symbols, |text| {
                let runs = text.runs(&Filter::default()).unwrap();
                assert_eq!(runs.len(), 2 * second_last - 3, "{setup}");
                if symbols.len() >= 8 {
                    let distinct = text.count_squares(Squares::Distinct);
                    assert_eq!(distinct, Ok(2 * (second_last as u128 - 1)), "{setup}");
                }
            });
        }
        (second_last, last) = (last, symbols.len());
    }
}

/// OEIS A006156. Every prefix of a square-free word is square-free, so they grow letter by letter.
#[test]
fn square_free_ternary_words_have_their_published_counts() {
    for setup in Setup::engines() {
        let mut words = vec![Vec::new()];
        for count in [3, 6, 12, 18, 30, 42, 60, 78, 108, 144, 204, 264] {
            let longer = |word: &Vec<u8>| b"abc".map(|letter| [&word[..], &[letter]].concat());
            words = words.iter().flat_map(longer).collect();
            words.retain(|word| {
                with_text!(setup, word, |text| text.count_squares(Squares::All)) == Ok(0)
            });
            assert_eq!(words.len(), count, "{setup}");
        }
    }
}

/// OEIS A027376.
#[test]
fn ternary_lyndon_words_have_their_published_counts() {
    for (setup, order) in Setup::engines().into_iter().zip(crate::check::ORDERS.repeat(2)) {
        for (length, count) in (1..).zip([3, 3, 8, 18, 48, 116, 312, 810]) {
            let is_one_factor = |word: &Vec<u8>| {
                with_text!(setup, word, |text| text.lyndon_factors(order)) == Ok(vec![word.len()])
            };
            let words = texts::all_words(b"abc", length);
            assert_eq!(words.filter(is_one_factor).count(), count, "{setup}");
        }
    }
}
