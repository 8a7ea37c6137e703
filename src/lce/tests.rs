//! What the public interface cannot show: the states of block-pairs, and the load on each part.

use std::collections::BTreeSet;

use super::block_pairs::State;
use super::union_find::{find, unite};
use super::{Classes, Extensions, Limited, Paper, Reading};
use crate::alphabet::{Integer, Integers, Symbols};
use crate::base::{Result, unlimited};
use crate::kernel::Kernel;

/// The structure as printed, where every query enters at level 0.
type Printed = Extensions<u32, FromLevelZero>;

#[derive(Default)]
struct FromLevelZero(Classes<u32>);

impl Limited for FromLevelZero {
    fn first_level(_: &Reading) -> usize {
        0
    }

    fn limited(&mut self, text: &Reading, i: usize, j: usize, cap: usize) -> Result<usize> {
        self.0.limited(text, i, j, cap)
    }
}

pub(super) fn as_symbols<T: Integer>(text: &[T]) -> Symbols<'_> {
    Symbols::Integers(Integers::new(crate::base::bytes_of(text), T::TYPE, Kernel::best()))
}

/// Asks the queries of a fresh structure, and checks each answer against a scan.
fn ask(text: &[u8], queries: impl IntoIterator<Item = (usize, usize)>) -> Printed {
    let mut paper = Printed::default();
    unlimited(|control| {
        for (i, j) in queries {
            let scanned = text[i..].iter().zip(&text[j..]).take_while(|(a, b)| a == b).count();
            let answer = paper.resume(
                &Reading::forward(as_symbols(text), control),
                (i, j),
                0,
                text.len() - j,
            );
            assert_eq!(answer, Ok(scanned), "({i}, {j})");
        }
    });
    paper
}

fn assert_the_papers_bound<L>(paper: &Extensions<u32, L>, n: usize) {
    assert!(!paper.levels[0].crossed());
    assert!(paper.levels[0].asked.len() > 4);
    for (&level, &asked) in paper.levels[0].asked.range(1..) {
        assert!((1..=(24 * n) >> level).contains(&asked), "level {level} was asked {asked} times");
    }
}

fn state_names<L>(paper: &Extensions<u32, L>, level: usize) -> BTreeSet<&'static str> {
    let name = |state| match state {
        State::Initial => "initial",
        State::Visited { .. } => "visited",
        State::Full { .. } => "full",
        State::FullPlus { .. } => "full+",
    };
    paper.levels[0].states(level).map(name).collect()
}

fn one_b_in_the_middle(side: usize) -> Vec<u8> {
    [vec![b'a'; side], vec![b'b'], vec![b'a'; side]].concat()
}

#[test]
fn the_visited_state_subtracts_the_offset() {
    ask(&[b'a'; 9], [(0, 2), (1, 3)]);
    ask(&[b'a'; 14], [(0, 1), (1, 2)]);
}

#[test]
fn one_record_passes_through_every_state_on_every_level() {
    for level in 1..8 {
        let side = 16 << level;
        let text = one_b_in_the_middle(side - 1);
        // Within one pair of blocks, but in different blocks of each lower level.
        let half = 1 << (level - 1);
        let queries =
            [(0, side + half), (half, side + half + half - 1), (0, side), (half, side + half)];
        let states = |count| state_names(&ask(&text, queries[..count].iter().copied()), level);
        assert!(states(1).contains("visited"), "level {level}");
        assert!(states(4).contains("full+"), "level {level}");
        let unaligned = ask(&text, [(0, side + half), (half, side)]);
        assert!(state_names(&unaligned, level).contains("full"), "level {level}");
    }
}

#[test]
fn a_fan_of_queries_reaches_full_and_full_plus_on_every_level_within_the_bound() {
    let text = one_b_in_the_middle((1 << 11) - 1);
    let paper = ask(&text, (2..text.len()).map(|b| (1, b)));
    for level in 1..=9 {
        assert!(state_names(&paper, level).is_superset(&["full", "full+"].into()), "level {level}");
    }
    assert_the_papers_bound(&paper, text.len());
}

#[test]
fn the_engine_reaches_them_too_on_every_level_above_its_plain_scan() {
    let symbols = one_b_in_the_middle((1 << 11) - 1);
    let mut paper = Paper::<u32>::default();
    unlimited(|control| {
        let text = Reading::forward(as_symbols(&symbols), control);
        for b in 2..symbols.len() {
            assert_eq!(paper.lce(&text, (1, b)), text.scan(1, b, symbols.len() - b));
        }
    });
    assert!(state_names(&paper, 3).is_empty());
    for level in 4..=9 {
        assert!(state_names(&paper, level).is_superset(&["full", "full+"].into()), "level {level}");
    }
    assert_the_papers_bound(&paper, symbols.len());
}

#[test]
fn neighbouring_shifts_stay_within_the_bound() {
    let text = b"aaaaaaaaaaaaaaab".repeat(256);
    let queries = (1..text.len() - 16).step_by(16).flat_map(|a| [(a, a + 15), (a, a + 16)]);
    assert_the_papers_bound(&ask(&text, queries), text.len());
}

#[test]
fn a_whole_triangulation_stays_within_the_bound() {
    fn split(i: usize, j: usize, seed: usize, queries: &mut Vec<(usize, usize)>) {
        queries.push((i, j));
        if j - i > 1 {
            let seed = (seed * 1103 + 12_345) % 65_521;
            let middle = i + 1 + seed % (j - i - 1);
            split(i, middle, seed, queries);
            split(middle, j, seed + 1, queries);
        }
    }
    for text in [vec![b'a'; 4000], b"ab".repeat(2000), one_b_in_the_middle(2000)] {
        for seed in 0..5 {
            let mut queries = Vec::new();
            split(0, text.len(), seed, &mut queries);
            assert_the_papers_bound(&ask(&text, queries), text.len());
        }
    }
}

#[test]
fn a_pair_without_a_slot_shows_a_crossing_and_is_still_answered() {
    let queries = [(0, 3), (1, 3), (0, 2), (1, 2), (2, 5)];
    assert!(!ask(&[b'a'; 9], queries[..3].iter().copied()).levels[0].crossed());
    assert!(ask(&[b'a'; 9], queries).levels[0].crossed());
}

#[test]
fn a_new_group_forgets_the_pairs_and_their_crossing() {
    let mut paper = ask(&[b'a'; 9], [(0, 3), (1, 3), (0, 2), (1, 2), (2, 5)]);
    paper.begin_group();
    assert!(!paper.levels[0].crossed());
    assert!(paper.levels[0].asked.is_empty());
}

/// How many entries a find from `item` rewrites, which is half of the path that it walks.
fn rewritten_by_find(entries: &[u32], item: usize) -> usize {
    let mut after = entries.to_vec();
    find(&mut after, item);
    after.iter().zip(entries).filter(|(new, old)| new != old).count()
}

#[test]
fn union_by_rank_keeps_paths_short_and_a_find_halves_them() {
    const N: usize = 256;
    let longest_after = |unions: &mut dyn Iterator<Item = (usize, usize)>| {
        let mut entries = [0u32; N];
        for (a, b) in unions {
            // On a copy, so that no path is halved yet.
            let [a, b] = [a, b].map(|item| find(&mut entries.clone(), item));
            unite(&mut entries, a, b);
        }
        (0..N).map(|item| rewritten_by_find(&entries, item)).max()
    };
    assert_eq!(longest_after(&mut (1..N).map(|item| (item, 0))), Some(0));
    assert_eq!(longest_after(&mut (1..N).map(|item| (0, item))), Some(0));
    let round = |bit: u32| (0..N).step_by(2 << bit).map(move |item| (item, item + (1 << bit)));
    assert_eq!(longest_after(&mut (0..N.ilog2()).flat_map(round)), Some(N.ilog2() as usize / 2));
}

#[test]
fn a_short_match_takes_few_finds_even_where_every_digit_invites_a_climb() {
    let n = 1 << 20;
    let (i, j) = (0x15555, 0x55555);
    let mut symbols = vec![0u8; n];
    symbols[j + 5] = 1;
    unlimited(|control| {
        let text = Reading::forward(as_symbols(&symbols), control);
        assert_eq!(Classes::<u32>::default().limited(&text, i, j, n - j), Ok(5));
        // Down from level 4, and the five symbols and one block that match.
        assert_eq!(control.steps(), 5 + 6);
    });
}

#[test]
fn a_limited_query_that_was_asked_before_takes_logarithmic_work_and_no_comparison() {
    let n = 1 << 16;
    let random = &mut fastrand::Rng::with_seed(0);
    let mut classes = Classes::<u32>::default();
    let zeros = vec![0u8; n];
    unlimited(|control| {
        let text = Reading::forward(as_symbols(&zeros), control);
        for _ in 0..300 {
            let (i, j) = (random.usize(..n / 4), random.usize(n / 4..n / 2));
            let cap = random.usize(1..n / 2) >> random.u32(..12) | 1;
            assert_eq!(classes.limited(&text, i, j, cap), Ok(cap));
            let before = control.steps();
            let again =
                classes.limited_by(&text, &mut |_, _| panic!("compared twice"), (i, j), cap);
            assert_eq!(again, Ok(cap));
            // Two blocks a level on the way up, and three on the way down.
            let levels = u64::from(cap.ilog2() / 2 + 1);
            assert!(control.steps() - before <= 5 * levels, "({i}, {j}) up to {cap}");
        }
    });
}
