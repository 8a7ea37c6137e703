//! Folding, against a plain version of its rule.

use fastrand::Rng;
use nclce::{Error, Filter, Run, Text};

use crate::check::{self, assert_same};
use crate::oracle;
use crate::setup::Setup;
use crate::texts::{self, HARD_FAMILIES};

const ALL: Filter = Filter { min_period: 0, max_period: 0, min_length: 0, min_copies: 0 };

/// Writes a loop as `3(ab)`.
fn folded(word: &str, filter: Filter) -> String {
    let loops = Text::new(word.as_bytes()).fold(&filter).unwrap();
    let (mut loops, mut open) = (loops.iter().peekable(), Vec::new());
    let (mut written, mut at) = (String::new(), 0);
    while at < word.len() {
        while let Some(found) = loops.next_if(|found| found.start == at) {
            written += &format!("{}(", found.copies());
            open.push(found);
        }
        written += &word[at..=at];
        at += 1;
        while let Some(found) = open.pop_if(|found| found.start + found.period == at) {
            written += ")";
            at = found.end();
        }
    }
    assert_eq!(loops.next(), None, "a loop is hidden, or out of order");
    written
}

#[test]
fn each_clause_of_the_rule() {
    for (word, expected) in [
        ("", ""),
        ("xababacacac", "x2(ab)3(ac)"),
        ("aabcdabcd", "a2(abcd)"),
        ("ababcbc", "2(ab)cbc"),
        ("aaaabaaab", "a2(3(a)b)"),
        ("abababababcbcbc", "5(ab)2(cb)c"),
        ("aaabababab", "2(a)4(ab)"),
        ("aabaabcaabaabc", "2(2(2(a)b)c)"),
    ] {
        assert_eq!(folded(word, ALL), expected);
    }
}

#[test]
fn the_filter_holds_for_whole_copies_at_every_depth() {
    assert_eq!(folded("xxabbabbabb", Filter { min_copies: 3, ..ALL }), "xx3(abb)");
    assert_eq!(folded("ababaccccc", Filter { min_length: 5, ..ALL }), "ababa5(c)");
    assert_eq!(folded("aaaabbabb", Filter { min_period: 2, ..ALL }), "aaa2(abb)");
    assert_eq!(folded("abbabb", Filter { max_period: 2, ..ALL }), "a2(b)a2(b)");
    let backwards = Filter { min_period: 3, max_period: 2, ..ALL };
    assert_eq!(Text::new(b"aa").fold(&backwards), Err(Error::Argument));
}

fn assert_loops(symbols: &[u8], filter: &Filter, name: &str, setups: &[Setup]) {
    let expected: Vec<Run> = oracle::fold(symbols, filter);
    for &setup in setups {
        let found = with_text!(setup, symbols, |text| text.fold(filter)).unwrap();
        assert_same(&found, &expected, format_args!("{name}, {filter:?}"), setup);
    }
}

#[test]
fn agrees_with_the_rule_on_short_texts() {
    for (name, symbols) in check::short() {
        assert_loops(&symbols, &ALL, &name, &Setup::engines());
    }
}

#[test]
fn agrees_with_the_rule_under_any_filter() {
    let rng = &mut Rng::with_seed(1);
    for (name, symbols) in check::nested(150, 1200).chain(check::hard(700)) {
        let [min_period, more, min_length, min_copies] = [20, 100, 100, 4]
            .map(|most| if rng.bool() { texts::awkward_size(rng, most) } else { 0 });
        let max_period = if more == 0 { 0 } else { min_period + more };
        for filter in [ALL, Filter { min_period, max_period, min_length, min_copies }] {
            assert_loops(&symbols, &filter, &name, &[Setup::DEFAULT]);
        }
    }
}

#[test]
fn choosing_takes_few_steps_per_symbol_on_every_family() {
    let n = 100_000;
    // Each square overlaps the next, so all compete in one group.
    let chain = (0..n).map(|k| (k / 3 + k % 3 % 2) as u8).collect::<Vec<_>>();
    let families = HARD_FAMILIES.iter().map(|(name, make)| (*name, make(n)));
    for (name, symbols) in families.chain([("a chain", chain)]) {
        let mut text = Text::new(&symbols);
        text.runs(&ALL).unwrap();
        let searching = text.statistics().steps;
        text.fold(&ALL).unwrap();
        let choosing = text.statistics().steps - searching;
        assert!(choosing <= 12 * n as u64, "{choosing} steps on {name}");
    }
}
