//! From a draft to a row, giving up as early as possible.
//!
//! A draft is probed, then refined on a sample, and the sample grows eightfold for as long as the
//! alignment fills it. At each stage it must beat its *rival*, the row that is already there.

use core::ops::Range;

use super::refine::{Outcome, Probe, Refiner};
use super::rows::{Row, Rows, merit};
use super::scoring::{Rules, min_length};
use crate::base::Result;

/// The first sample reaches this far beyond three periods, and the first look at a rival this far.
const REACH: usize = 128;

/// The part of the bounds to which a unit is held for now.
struct Sample<'a> {
    range: Range<usize>,
    bounds: &'a Range<usize>,
}

impl Sample<'_> {
    /// Whether an alignment has come so near to an end of the sample that it might have gone on.
    fn cuts(&self, extent: &Range<usize>) -> bool {
        const NEAR: usize = 48;
        (self.range.start > self.bounds.start && extent.start < self.range.start + NEAR)
            || (self.range.end < self.bounds.end && extent.end + NEAR > self.range.end)
    }
}

/// A try with the draft that the refiner holds.
pub struct Attempt<'a> {
    pub rules: &'a Rules,
    /// The copy that is the draft.
    pub draft: Range<usize>,
    pub bounds: &'a Range<usize>,
    pub rival: Option<Row>,
}

impl Attempt<'_> {
    /// Adds at most one row, and returns the position up to which the draft has been followed.
    pub fn run(&self, refiner: &mut Refiner, rows: &mut Rows) -> Result<usize> {
        let period = self.draft.len();
        let mut reach = period.saturating_mul(3).saturating_add(REACH);
        let (probe, is_promising) = self.probe(refiner, reach)?;
        let extent = &probe.extent;
        if !is_promising {
            return Ok(extent.end);
        }
        if extent.len() / 2 >= period {
            refiner.settle(&probe, &self.sample(reach).range)?;
            let root = refiner.period();
            let is_its_root = |rival: Row| rival.period == root && rival.holds(extent, 4);
            if root < period && self.rival.is_some_and(is_its_root) {
                return Ok(extent.end);
            }
        }

        let mut known = 0;
        loop {
            let sample = self.sample(reach);
            let Outcome { extent, row } = refiner.refine(&sample.range, known, rows)?;
            if !sample.cuts(&extent) {
                return Ok(row.map_or(extent.end.max(self.draft.end), |row| row.end));
            }
            if let Some(row) = row {
                rows.pop();
                if self.is_beaten(&sample, &row.range(), row.period, self.rules.worth(row.score)) {
                    return Ok(row.end);
                }
            }
            (known, reach) = (extent.len(), reach.saturating_mul(8));
        }
    }

    fn sample(&self, reach: usize) -> Sample<'_> {
        let Self { draft, bounds, .. } = self;
        let start = bounds.start.max(draft.start.saturating_sub(reach));
        Sample { range: start..bounds.end.min(draft.end.saturating_add(reach)), bounds }
    }

    /// The probe of the draft, and whether it is worth refining, which costs ten times as much.
    fn probe(&self, refiner: &mut Refiner, reach: usize) -> Result<(Probe, bool)> {
        let period = self.draft.len();
        let (mut glance, enough) = match self.rival {
            Some(rival) => (REACH, reach.max(rival.length() / 8)),
            None => (reach, reach),
        };
        loop {
            let sample = self.sample(glance);
            let probe = refiner.probe(&sample.range)?;
            let worth = period + probe.gain;
            if self.is_beaten(&sample, &probe.extent, period, worth as f64) {
                return Ok((probe, false));
            }
            if glance >= enough || !sample.cuts(&probe.extent) {
                // Refining may still add a little to the score and to the length.
                let is_near = worth + worth / 16 >= self.rules.min_matches
                    && probe.extent.len() + period / 10 >= min_length(period);
                let is_promising = is_near || sample.cuts(&probe.extent);
                return Ok((probe, is_promising));
            }
            glance = glance.saturating_mul(4);
        }
    }

    /// Whether an alignment that is `worth` so many matches lies within the rival and loses to it.
    /// One that the sample has cut short is taken to go on as well as it began.
    // Inlined, it is partly worked out before the test for a rival, and Valgrind reports that.
    #[inline(never)]
    fn is_beaten(&self, sample: &Sample, extent: &Range<usize>, period: usize, worth: f64) -> bool {
        let Some(rival) = self.rival.filter(|rival| rival.holds(extent, 8)) else { return false };
        let beyond_first = |length: usize| length.saturating_sub(period).max(1) as f64;
        let length = if sample.cuts(extent) { rival.length() } else { extent.len() };
        let growth = beyond_first(length) / beyond_first(extent.len());
        let worth = period as f64 + (worth - period as f64) * growth;
        // A clearly shorter period has the benefit of the doubt, and others must promise more.
        let margin = if period < rival.period - rival.period / 4 { 0.5 } else { 1.1 };
        merit(worth, period) <= margin * rival.merit(self.rules)
    }
}
