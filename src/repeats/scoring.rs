//! The weights and limits of a search: as the caller gives them, checked, and scaled to bytes.

use crate::base::{Error, Result};

/// The weights and limits of approximate repeats. A field of 0 takes its default, so
/// `Scoring::default()` has the usual weights of Tandem Repeats Finder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scoring {
    /// Gained for each pair of equal symbols. The default is 2.
    pub reward: usize,
    /// Lost for each pair of unequal symbols. The default is 7.
    pub mismatch: usize,
    /// Lost for each symbol, of the text or of the unit, that has no partner. The default is 7.
    pub gap: usize,
    /// The least score. The default is 50.
    pub min_score: usize,
    /// The least period. The default is 1.
    pub min_period: usize,
    /// The greatest period. The default is 2000.
    pub max_period: usize,
}

/// What an alignment is made of.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub matches: usize,
    pub mismatches: usize,
    pub gaps: usize,
}

/// Weights that fit the bytes of a band. They choose the alignment, whose score then comes from
/// its counts and the caller's weights.
#[derive(Clone, Copy)]
pub struct Weights {
    pub reward: u8,
    pub mismatch: u8,
    pub gap: u8,
}

impl Weights {
    /// What a step loses that has a gap on each side in place of a match.
    #[inline(always)]
    pub fn two_gaps(self) -> u8 {
        2 * self.gap + self.reward
    }
}

/// The greatest reward and penalty of [`Weights`], which leave a byte room for a block of steps.
const MAX_REWARD: usize = 5;
const MAX_PENALTY: u128 = 60;

/// A valid scoring with its defaults filled in, under which no score passes `usize::MAX`.
#[derive(Clone, Copy)]
pub struct Rules {
    scoring: Scoring,
    pub min_period: usize,
    pub max_period: usize,
    /// The fewest matches that reach the least score.
    pub min_matches: usize,
    /// The caller's weights, or their proportions if they are large.
    pub strict: Weights,
    /// For aligning with one copy in place of a consensus, which doubles the errors.
    pub lenient: Weights,
}

impl Rules {
    /// `longest` is the length of the longest span.
    pub fn new(given: &Scoring, longest: usize) -> Result<Self> {
        let or = |value, default| if value == 0 { default } else { value };
        let scoring = Scoring {
            reward: or(given.reward, 2),
            mismatch: or(given.mismatch, 7),
            gap: or(given.gap, 7),
            min_score: or(given.min_score, 50),
            min_period: or(given.min_period, 1),
            max_period: or(given.max_period, 2000),
        };
        if scoring.min_period > scoring.max_period || longest.checked_mul(scoring.reward).is_none()
        {
            return Err(Error::Argument);
        }
        let scaled = |reward: usize, most: [u128; 2]| {
            let scale = |penalty: usize, most| {
                let doubled = 2 * penalty as u128 * reward as u128 / scoring.reward as u128;
                doubled.div_ceil(2).clamp(1, most) as u8
            };
            let (mismatch, gap) = (scale(scoring.mismatch, most[0]), scale(scoring.gap, most[1]));
            Weights { reward: reward as u8, mismatch, gap }
        };
        Ok(Self {
            scoring,
            min_period: scoring.min_period,
            max_period: scoring.max_period,
            min_matches: scoring.min_score.div_ceil(scoring.reward),
            strict: scaled(scoring.reward.min(MAX_REWARD), [MAX_PENALTY; 2]),
            lenient: scaled(2, [4, 6]),
        })
    }

    /// The greatest period that a span of this length can hold.
    pub fn max_period_in(&self, length: usize) -> usize {
        self.max_period.min(length / 19 * 10 + length % 19 * 10 / 19)
    }

    /// The score of an alignment within one span, or 0 if it is negative.
    pub fn score(&self, counts: Counts) -> usize {
        (counts.matches * self.scoring.reward)
            .saturating_sub(counts.mismatches.saturating_mul(self.scoring.mismatch))
            .saturating_sub(counts.gaps.saturating_mul(self.scoring.gap))
    }

    /// A score in matches.
    pub fn worth(&self, score: usize) -> f64 {
        score as f64 / self.scoring.reward as f64
    }

    /// Whether a stretch passes all limits.
    pub fn accept(&self, length: usize, period: usize, score: usize) -> bool {
        (self.min_period..=self.max_period).contains(&period)
            && length >= min_length(period)
            && score >= self.scoring.min_score
    }
}

/// The length of 1.9 periods, rounded up.
pub fn min_length(period: usize) -> usize {
    period.saturating_add(period - period / 10)
}
