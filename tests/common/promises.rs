//! What is promised of approximate repeats, checked from the definitions.

use nclce::{Filter, Repeat, Repeats, Scoring};

use crate::oracle;

/// A row whose table has more cells than this is not aligned.
const MOST_CELLS: usize = 3_000_000;

fn with_defaults(given: &Scoring) -> Scoring {
    let or = |value, default| if value == 0 { default } else { value };
    Scoring {
        reward: or(given.reward, 2),
        mismatch: or(given.mismatch, 7),
        gap: or(given.gap, 7),
        min_score: or(given.min_score, 50),
        min_period: or(given.min_period, 1),
        max_period: or(given.max_period, 2000),
    }
}

/// The best score of all of `stretch` against some part of `unit` repeated for ever.
pub fn best_score<T: Eq>(stretch: &[T], unit: &[T], scoring: &Scoring) -> i128 {
    let Scoring { reward, mismatch, gap, .. } = with_defaults(scoring);
    let [reward, mismatch, gap] = [reward, mismatch, gap].map(|weight| weight as i128);
    let period = unit.len();
    // For each column, the best alignment so far that ends just before it.
    let mut scores = vec![0; period];
    for symbol in stretch {
        let above = scores.clone();
        for column in 0..period {
            let next = (column + 1) % period;
            let pair = if *symbol == unit[column] { reward } else { -mismatch };
            scores[next] = (above[column] + pair).max(above[next] - gap);
        }
        for column in (0..period).chain(0..period) {
            let next = (column + 1) % period;
            scores[next] = scores[next].max(scores[column] - gap);
        }
    }
    scores.into_iter().max().unwrap()
}

/// Whether an alignment from the start of the unit has exactly these counts, with few mismatches.
fn has_alignment<T: Eq>(
    stretch: &[T],
    unit: &[T],
    [changed, inserted, deleted]: [usize; 3],
) -> bool {
    // Bit m of `table[i][d]`: the symbols so far align with m mismatches and i and d gaps.
    let mut table = vec![vec![0u128; deleted + 1]; inserted + 1];
    table[0].fill(1);
    for (read, symbol) in stretch.iter().enumerate() {
        for i in (0..=inserted.min(read + 1)).rev() {
            for d in 0..=deleted {
                let differs = i <= read && *symbol != unit[(read - i + d) % unit.len()];
                table[i][d] = table[i][d] << u8::from(differs)
                    | if i > 0 { table[i - 1][d] } else { 0 }
                    | if d > 0 { table[i][d - 1] } else { 0 };
            }
        }
    }
    table[inserted][deleted] >> changed & 1 == 1
}

fn assert_sound<T: Copy + Eq>(text: &[T], scoring: &Scoring, row: &Repeat, name: &str) {
    let &Repeat { length, period, score, matches, mismatches, gaps, .. } = row;
    let stretch = &text[row.start..row.end()];
    let unit: Vec<T> = row.unit.iter().map(|&position| text[position]).collect();
    let root = oracle::shortest_period(&unit);
    assert!(unit.len() == period && (root == period || period % root != 0), "{name}: {row:?}");
    assert!((scoring.min_period..=scoring.max_period).contains(&period), "{name}: {row:?}");
    assert!(10 * length >= 19 * period && score >= scoring.min_score, "{name}: {row:?}");
    let lost = mismatches * scoring.mismatch + gaps * scoring.gap;
    assert_eq!(score + lost, matches * scoring.reward, "{name}: {row:?}");

    assert!(
        (matches + mismatches..=matches + mismatches + gaps).contains(&length),
        "{name}: {row:?}"
    );
    let inserted = length - matches - mismatches;
    let deleted = gaps - inserted;
    if mismatches < 128 && length * (inserted + 1) * (deleted + 1) <= MOST_CELLS {
        assert!(has_alignment(stretch, &unit, [mismatches, inserted, deleted]), "{name}: {row:?}");
    } else if length * period <= MOST_CELLS {
        assert!(score as i128 <= best_score(stretch, &unit, scoring), "{name}: {row:?}");
    }
}

/// The rows are sound, sorted and of different loci, and they cover half of each exact run.
pub fn assert_kept<T: Copy + Eq>(text: &[T], scoring: &Scoring, repeats: &Repeats, name: &str) {
    let (scoring, rows) = (&with_defaults(scoring), repeats.iter().collect::<Vec<_>>());
    assert!(rows.is_sorted_by_key(|row| (row.start, row.period)), "{name}: not sorted");
    let mut covered = vec![false; text.len()];
    for (index, row) in rows.iter().enumerate() {
        assert_sound(text, scoring, row, name);
        for later in rows[index + 1..].iter().take_while(|later| later.start < row.end()) {
            let shared = row.end().min(later.end()) - later.start;
            assert!(2 * shared <= row.length.min(later.length), "{name}: {row:?} and {later:?}");
        }
        covered[row.start..row.end()].fill(true);
    }
    let filter = Filter {
        min_period: scoring.min_period,
        max_period: scoring.max_period,
        min_length: scoring.min_score.div_ceil(scoring.reward),
        min_copies: 0,
    };
    for run in oracle::filtered(&oracle::runs(text), &filter) {
        let inside = covered[run.start..run.end()].iter().filter(|&&it| it).count();
        assert!(2 * inside >= run.length, "{name}: only {inside} of {run:?} are covered");
    }
}
