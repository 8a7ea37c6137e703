//! Local periods, the critical cut, and the period of a substring.

use fastrand::Rng;
use nclce::{CriticalCut, Error, Text};

use crate::check::{self, assert_same};
use crate::oracle;
use crate::setup::Setup;
use crate::texts::{awkward_size, pick};

fn assert_cuts(symbols: &[u8], name: &str, setups: &[Setup]) {
    let periods = oracle::local_periods(symbols);
    let critical = oracle::critical_cut(symbols)
        .map(|(cut, period)| CriticalCut { cut, period })
        .ok_or(Error::Range);
    for &setup in setups {
        with_text!(setup, symbols, |text| {
            assert_same(&text.local_periods().unwrap(), &periods, name, setup);
            assert_eq!(text.critical_cut(), critical, "{name}; {setup}");
        });
    }
}

#[test]
fn local_periods_and_the_critical_cut_of_short_texts() {
    let setups = Setup::all();
    for (name, symbols) in check::short() {
        assert_cuts(&symbols, &name, &setups);
    }
}

#[test]
fn local_periods_and_the_critical_cut_of_longer_texts() {
    for (name, symbols) in check::hard(2500).chain(check::nested(16, 5000)) {
        assert_cuts(&symbols, &name, &Setup::engines());
    }
}

#[test]
fn a_square_may_overhang_either_end() {
    assert_eq!(Text::new(b"abaab").local_periods(), Ok(vec![2, 3, 1, 3]));
}

/// The later of the two maximal suffixes of this text starts at 4, which is critical too.
#[test]
fn the_critical_cut_is_the_leftmost() {
    let leftmost = CriticalCut { cut: 2, period: 6 };
    assert_eq!(Text::new(b"aababb").critical_cut(), Ok(leftmost));
}

fn assert_periods(symbols: &[u8], ranges: &[(usize, usize)], name: &str, setups: &[Setup]) {
    let defined =
        |&(start, end): &(usize, usize)| (start, end, oracle::period(&symbols[start..end]));
    let expected: Vec<_> = ranges.iter().map(defined).collect();
    for &setup in setups {
        let found: Vec<_> = with_text!(setup, symbols, |text| {
            let ask =
                |&(start, end): &(usize, usize)| (start, end, text.period(start, end).unwrap());
            ranges.iter().map(ask).collect()
        });
        assert_same(&found, &expected, name, setup);
    }
}

#[test]
fn the_period_of_every_substring_of_short_texts() {
    for (name, symbols) in check::short() {
        let ending_at = |end| (0..=end).map(move |start| (start, end));
        let ranges: Vec<_> = (0..=symbols.len()).flat_map(ending_at).collect();
        assert_periods(&symbols, &ranges, &name, &Setup::engines());
    }
}

#[test]
fn the_period_of_substrings_that_just_fit_or_miss_a_run() {
    let setups = [Setup::engines(), vec![Setup::DEFAULT.wide()]].concat();
    for (name, symbols) in check::hard(5000).chain(check::nested(16, 12_000)) {
        let n = symbols.len();
        let rng = &mut Rng::with_seed(n as u64);
        let mut runs = oracle::runs(&symbols);
        runs.sort_by_key(|run| std::cmp::Reverse(run.period));
        let mut ranges = vec![(0, n)];
        for _ in 0..runs.len().min(1) * 300 {
            let run = runs[awkward_size(rng, runs.len()) - 1];
            let inside = rng.usize(run.start..=run.end() - 2 * run.period);
            let start = pick(rng, &[run.start.saturating_sub(1), run.start, inside]);
            let square = start + 2 * run.period;
            let ends = [square - 1, square, rng.usize(square..=n), run.end(), run.end() + 1];
            ranges.push((start, pick(rng, &ends).min(n)));
        }
        assert_periods(&symbols, &ranges, &name, &setups);
    }
}

#[test]
fn a_range_outside_the_text_or_backwards_is_refused() {
    let mut text = Text::new(b"abab");
    for (start, end) in [(0, 5), (5, 5), (3, 2), (0, usize::MAX)] {
        assert_eq!(text.period(start, end), Err(Error::Range), "{start}..{end}");
    }
    assert_eq!(text.period(0, 4), Ok(Some(2)));
}
