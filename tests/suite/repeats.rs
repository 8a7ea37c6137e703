//! Approximate repeats: their promises, and what the search should find.

use std::hash::RandomState;
use std::iter;

use fastrand::Rng;
use nclce::{Error, Repeat, Repeats, Scoring, Span, Text};

use crate::check::{self, seeds};
use crate::promises::{assert_kept, best_score};
use crate::setup::Setup;
use crate::texts::{self, pick, worn_copies};

const DNA: &[u8] = b"ACGT";

fn repeats(symbols: &[u8], scoring: &Scoring) -> Repeats {
    Text::new(symbols).repeats(scoring).unwrap()
}

/// At least `n` symbols of worn arrays, of every period and state, with noise between some.
fn arrays(rng: &mut Rng, n: usize) -> Vec<u8> {
    let (alphabet, mut text) = (pick(rng, &[DNA, DNA, b"AAATTTCG", b"abcdefghijkl"]), Vec::new());
    while text.len() < n {
        let (period, noise) = (1 + texts::awkward_size(rng, n.min(3000) / 8), rng.usize(..60));
        let unit = texts::random(rng, alphabet, period);
        let (copies, wear) = (rng.usize(2..5 + 100 / period), pick(rng, &[0.0, 0.02, 0.06, 0.15]));
        text.extend(worn_copies(rng, alphabet, (&unit, copies), (wear, wear / 3.0)));
        text.extend(texts::random(rng, alphabet, noise.saturating_sub(20)));
    }
    text
}

fn any_scoring(rng: &mut Rng) -> Scoring {
    let (reward, min_period) = (pick(rng, &[0, 0, 1, 3, 10, 1000]), pick(rng, &[0, 0, 0, 2, 40]));
    Scoring {
        reward,
        mismatch: pick(rng, &[0, 0, 1, 3, 200, 3000]),
        gap: pick(rng, &[0, 0, 1, 5, 200, 3000]),
        min_score: reward.max(1) * pick(rng, &[0, 0, 1, 12, 100]),
        min_period,
        max_period: min_period + pick(rng, &[1, 6, 32, 33, 500, 1 << 30]),
    }
}

#[test]
fn the_promises_hold_on_worn_arrays() {
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let (text, scoring) = (arrays(rng, 1500), any_scoring(rng));
        for scoring in [Scoring::default(), scoring] {
            assert_kept(&text, &scoring, &repeats(&text, &scoring), &format!("seed {seed}"));
        }
    }
}

#[test]
fn the_promises_hold_on_nested_and_hard_texts() {
    let rng = &mut Rng::with_seed(0);
    for (name, text) in check::nested(200, 1500).chain(check::hard(3000)) {
        for scoring in [Scoring::default(), any_scoring(rng)] {
            assert_kept(
                &text,
                &scoring,
                &repeats(&text, &scoring),
                &format!("{name}, {scoring:?}"),
            );
        }
    }
}

#[test]
fn the_promises_hold_on_every_short_word() {
    let scoring = Scoring { reward: 3, mismatch: 1, gap: 2, min_score: 1, ..Scoring::default() };
    for (name, text) in check::exhaustive(b"ab", 10).chain(check::exhaustive(b"abc", 6)) {
        assert_kept(&text, &scoring, &repeats(&text, &scoring), &name);
    }
}

#[test]
fn nearly_every_row_has_the_best_alignment_with_its_unit() {
    let (scoring, text) = (Scoring::default(), arrays(&mut Rng::with_seed(1), 60_000));
    let is_best = |row: &Repeat| {
        let unit: Vec<u8> = row.unit.iter().map(|&position| text[position]).collect();
        row.score as i128 == best_score(&text[row.start..row.end()], &unit, &scoring)
    };
    let rows = repeats(&text, &scoring);
    assert!(rows.len() > 50 && 100 * rows.iter().filter(is_best).count() >= 97 * rows.len());
}

#[test]
fn every_kernel_engine_and_handle_gives_the_same_rows() {
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let text = [arrays(rng, 3000), texts::nested(seed, 500)].concat();
        let scoring = &if seed % 2 == 0 { Scoring::default() } else { any_scoring(rng) };
        let expected = Ok(repeats(&text, scoring));
        let wide: Vec<_> = text.iter().map(|&byte| -i64::from(byte) << 40).collect();
        let middle: Vec<_> = text.iter().map(|&byte| u32::from(byte) << 16).collect();
        let narrow: Vec<_> = text.iter().map(|&byte| u16::from(!byte) << 8).collect();
        for setup in Setup::kernels().into_iter().chain(Setup::engines()) {
            let found = [
                with_text!(setup, text, |text| text.repeats(scoring)),
                with_text!(setup, narrow, |text| text.repeats(scoring)),
                with_text!(setup, middle, |text| text.repeats(scoring)),
                with_text!(setup, wide, |text| text.repeats(scoring)),
            ];
            assert!(found.iter().all(|found| *found == expected), "seed {seed}, {setup}");
        }
        assert!(Text::with_key(&wide, |&key| key).repeats(scoring) == expected, "seed {seed}");
        assert!(
            Text::hashed(&wide, RandomState::new()).repeats(scoring) == expected,
            "seed {seed}"
        );
    }
}

#[test]
fn a_large_alphabet_needs_an_order_or_a_hash() {
    let (ids, scoring) = (texts::loop_trace(30_000), &Scoring::default());
    let expected = Text::new(&ids).repeats(scoring);
    assert!(expected.as_ref().is_ok_and(|rows| rows.len() > 30));
    assert!(Text::with_comparator(&ids, u32::cmp).repeats(scoring) == expected);
    assert!(Text::hashed(&ids, RandomState::new()).repeats(scoring) == expected);
    assert_eq!(Text::unordered(&ids, u32::eq).repeats(scoring), Err(Error::Unsupported));
    assert_eq!(
        Text::unordered_with_hash(&ids, u32::eq, |_| 7).repeats(scoring),
        Err(Error::Unsupported)
    );
}

#[test]
fn threads_give_the_same_rows_and_a_long_array_is_one() {
    let (rng, scoring) =
        (&mut Rng::with_seed(4), &Scoring { max_period: 200, ..Scoring::default() });
    let array = worn_copies(rng, DNA, (&texts::dna(171), 2000), (0.1, 0.01));
    let text = [arrays(rng, 150_000), array, arrays(rng, 50_000)].concat();
    let expected = repeats(&text, scoring);
    assert_kept(&text, scoring, &expected, "one thread");
    assert!(expected.iter().any(|row| row.period == 171 && row.length > 340_000));
    for threads in [2, 5] {
        let found = with_text!(Setup::DEFAULT.threads(threads), text, |text| text.repeats(scoring));
        assert!(found.unwrap() == expected, "{threads} threads");
    }
}

#[test]
fn each_span_is_a_text_of_its_own() {
    fn shifted(row: Repeat, by: usize) -> (Repeat<'static>, Vec<usize>) {
        let unit: Vec<_> = row.unit.iter().map(|position| position + by).collect();
        let Repeat { start, length, period, score, matches, mismatches, gaps, .. } = row;
        (
            Repeat {
                start: start + by,
                length,
                period,
                score,
                matches,
                mismatches,
                gaps,
                unit: &[],
            },
            unit,
        )
    }
    for seed in seeds(20) {
        let rng = &mut Rng::with_seed(seed);
        let (text, scoring) =
            (arrays(rng, if seed == 0 { 300_000 } else { 3000 }), &Scoring::default());
        let mut cuts: Vec<_> = iter::repeat_with(|| rng.usize(..=text.len())).take(6).collect();
        cuts.sort_unstable();
        let spans = cuts.windows(2).map(|cut| Span { start: cut[0], length: cut[1] - cut[0] });
        let spans: Vec<_> = spans.filter(|_| rng.u8(..4) > 0).collect();
        let mut expected = Vec::new();
        for span in &spans {
            let own = repeats(&text[span.start..span.end()], scoring);
            expected.extend(own.iter().map(|row| shifted(row, span.start)));
        }
        let found = Text::new(&text).repeats_in(scoring, &spans).unwrap();
        assert!(found.iter().map(|row| shifted(row, 0)).eq(expected), "seed {seed}");
    }
}

#[test]
fn bad_limits_and_spans_are_refused() {
    let (mut text, default) = (Text::new(&[0u8; 100]), Scoring::default());
    for min_period in [2001, usize::MAX] {
        assert_eq!(text.repeats(&Scoring { min_period, ..default }), Err(Error::Argument));
    }
    let span = |start, length| Span { start, length };
    assert_eq!(text.repeats_in(&default, &[span(0, 50), span(49, 9)]), Err(Error::Argument));
    assert_eq!(text.repeats_in(&default, &[span(1, 100)]), Err(Error::Range));
    assert_eq!(text.repeats_in(&default, &[]), Ok(Repeats::default()));
}

#[test]
fn no_score_overflows() {
    let (text, most) = (texts::cycle(b"CAG", 300_000), usize::MAX);
    let reward = most / text.len();
    let scoring =
        Scoring { reward, mismatch: most, gap: most, max_period: most, ..Scoring::default() };
    let rows = repeats(&text, &scoring);
    assert!(rows.iter().map(|row| (row.period, row.score)).eq([(3, reward * text.len())]));
    assert!(repeats(&text, &Scoring { min_score: most, ..scoring }).is_empty());
    assert!(repeats(&text, &Scoring { min_period: most, ..scoring }).is_empty());
    let refused = Text::new(&text).repeats(&Scoring { reward: reward + 1, ..scoring });
    assert_eq!(refused, Err(Error::Argument));

    let worn = worn_copies(&mut Rng::with_seed(0), DNA, (b"GATTACA", 300), (0.05, 0.02));
    for (mismatch, gap) in [(most, most), (1, most), (most, 1), (1, 1)] {
        let scoring = Scoring { reward: most / worn.len(), mismatch, gap, ..scoring };
        assert_kept(&worn, &scoring, &repeats(&worn, &scoring), "huge weights");
    }
}

#[test]
fn a_loop_with_a_counter_is_one_row() {
    let scoring = Scoring { reward: 2, mismatch: 2, gap: 3, min_score: 20, ..Scoring::default() };
    for (step, period) in [("Step #: open the box. ", 5), ("Step # : open the box . ", 7)] {
        for steps in [4, 5, 10, 40, 1000] {
            let body: String = (1..=steps).map(|k| step.replace('#', &k.to_string())).collect();
            let story = format!("Here is what to do. {body}That is all there is to it.");
            let words: Vec<_> = story.split(' ').collect();
            let rows = Text::hashed(&words, RandomState::new()).repeats(&scoring).unwrap();
            let is_loop = |row: Repeat| row.period == period && row.length + 2 >= steps * period;
            assert!(rows.iter().map(is_loop).eq([true]), "{steps} steps: {rows:?}");
        }
    }
}

#[test]
fn planted_arrays_are_one_row_with_their_period() {
    for period in [7, 20, 64, 171, 1500] {
        let (rng, count) = (&mut Rng::with_seed(period as u64), 40 + 2000 / period);
        let is_found = |_: &usize| {
            let unit = texts::random(rng, DNA, period);
            let array = worn_copies(rng, DNA, (&unit, 10), (0.06, 0.02));
            let text = [texts::random(rng, DNA, 200), array, texts::random(rng, DNA, 200)].concat();
            let rows = repeats(&text, &Scoring::default());
            let mut rows = rows.iter().filter(|row| row.length >= 5 * period);
            rows.next().is_some_and(|row| row.period == period) && rows.next().is_none()
        };
        let found = (0..count).filter(is_found).count();
        assert!(100 * found >= 90 * count, "period {period}: {found} of {count}");
    }
}

#[test]
fn random_dna_has_next_to_no_rows() {
    let rows = repeats(&texts::dna(500_000), &Scoring::default());
    assert!(rows.iter().map(|row| row.length).sum::<usize>() < 100, "{rows:?}");
}

#[test]
fn steps_and_memory_per_symbol_stay_level() {
    let alpha_satellite: texts::Family = ("a worn 171-mer", |n| texts::mutated_copies(n, 171, 5));
    let scoring = Scoring { max_period: 500, ..Scoring::default() };
    for (name, make) in texts::HARD_FAMILIES.iter().chain([&alpha_satellite]) {
        let [small, large] = [140_000, 700_000].map(|n| {
            let symbols = make(n);
            let mut text = Text::new(&symbols);
            text.repeats(&scoring).unwrap();
            (text.statistics().steps / n as u64, text.statistics().peak_bytes / n)
        });
        assert!(large.0 <= 10 + small.0 * 3 / 2 && large.1 < 8, "{name}: {small:?}, {large:?}");
    }
}

#[test]
fn the_budget_holds_where_everything_aligns() {
    let lax = Scoring { mismatch: 1, gap: 1, min_score: 1, ..Scoring::default() };
    for scoring in [Scoring::default(), lax] {
        let symbols = texts::binary(100_000);
        let mut text = Text::new(&symbols);
        text.repeats(&scoring).unwrap();
        let steps = text.statistics().steps / symbols.len() as u64;
        assert!(steps < 500, "{steps} steps for each symbol, {scoring:?}");
    }
}
