//! The search of one octave in one chunk: which anchors recur, and what becomes of their hits.

use core::mem;
use core::ops::Range;

use super::dense::Dense;
use super::fingerprints::{Fingerprints, PeriodSet, lowest};
use super::region::Region;
use super::{FIRST_LONG_PERIOD, REACH, Reporter};
use crate::base::Result;
use crate::kernel::Simd;

/// An anchor with more hits than this is examined for a region.
const FEW_HITS: u32 = 2;
/// Trying one hit costs as much as the dense search of this many bytes.
const BYTES_PER_HIT: usize = 512;
/// Fewer hits than this say little about how often a period hits.
const TELLING_HITS: u16 = 8;

/// What one period has done in the current chunk.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// How far into the chunk its last match went. Anchors before that are not the first.
    settled: u16,
    /// Those that have shown a new match, outside regions.
    hits: u16,
}

/// The periods of the last octave, which has the most.
const MOST_PERIODS: usize = FIRST_LONG_PERIOD / 2;

/// By period, modulo their number.
pub type Tallies = [Tally; MOST_PERIODS];

pub struct Octave<'a, 'b> {
    reporter: &'a mut Reporter<'b>,
    chunk: Range<usize>,
    spacing: usize,
    /// The periods that the dense search has not taken.
    periods: PeriodSet,
    /// That of the last anchor that had one.
    region: Region,
    tallies: &'a mut Tallies,
    /// The hits that the text has refuted, of which the fingerprints have not been told.
    false_hits: usize,
}

impl<'a, 'b> Octave<'a, 'b> {
    #[inline(always)]
    pub fn new(
        reporter: &'a mut Reporter<'b>,
        chunk: Range<usize>,
        spacing: usize,
        tallies: &'a mut Tallies,
    ) -> Self {
        tallies[2 * spacing % MOST_PERIODS..][..2 * spacing].fill(Tally::default());
        let (periods, region) = (PeriodSet::ALL, Region::default());
        Self { reporter, chunk, spacing, periods, region, tallies, false_hits: 0 }
    }

    #[inline(always)]
    pub fn search(mut self, simd: impl Simd, fingerprints: &mut Fingerprints) -> Result<()> {
        let (n, spacing) = (self.reporter.text.len(), self.spacing);
        self.reporter.control.step(1 + self.chunk.len() / 64)?;
        // An anchor reports the runs that start in the spacing which it ends.
        let mut anchors = self.chunk.start + spacing - 1
            ..(self.chunk.end + spacing - 1).min((n + 1).saturating_sub(3 * spacing));
        while !anchors.is_empty() {
            fingerprints.lengthen(&self.reporter.text, spacing / 2);
            let first = anchors.start;
            let mut recurring = fingerprints.recurring(simd, anchors.clone(), &self.periods);
            while recurring != 0 {
                let anchor = first + recurring.trailing_zeros() as usize * spacing;
                recurring &= recurring - 1;
                if anchor >= anchors.start {
                    anchors.start = self.examine(simd, fingerprints, anchor)? + spacing;
                }
            }
            anchors.start = anchors.start.max(first + 64 * spacing);
            fingerprints
                .blame(mem::take(&mut self.false_hits), 64.min((anchors.end - first) / spacing));
        }
        Ok(())
    }

    /// Tries the hits of an anchor. Returns the last anchor that this has dealt with.
    #[inline(always)]
    fn examine(
        &mut self,
        simd: impl Simd,
        fingerprints: &Fingerprints,
        anchor: usize,
    ) -> Result<usize> {
        let (text, spacing) = (self.reporter.text, self.spacing);
        let (first, end) =
            (anchor + 2 * spacing, (anchor + 4 * spacing).min(text.len() - spacing + 1));
        let (mut from, mut count) = (first, 0);
        let mut is_in_region = anchor + spacing <= self.region.end;
        while from < end {
            let mut hits = fingerprints.recurrences(simd, anchor, from) & lowest(end - from);
            if !is_in_region {
                // Only a region makes `from` skip, so it is still a whole number of masks on.
                hits &= self.periods.masks[(from - first) / 64];
                let had_few = count <= FEW_HITS;
                count += hits.count_ones();
                if count > FEW_HITS && had_few {
                    let horizon = text.len().min(self.chunk.end + 6 * spacing);
                    let region =
                        Region::of_anchor(simd, &text, fingerprints, anchor, spacing, horizon);
                    (self.region, is_in_region) = (region.unwrap_or(self.region), region.is_some());
                }
            }
            if is_in_region && hits != 0 {
                if let Some(rest) = self.region.end.checked_sub(anchor + 5 * spacing) {
                    // Hits within one region are whole cycles on, for later anchors too.
                    return Ok(anchor + rest / spacing * spacing);
                }
                from = self.try_region(simd, anchor, from + hits.trailing_zeros() as usize..end)?;
                continue;
            }
            while hits != 0 {
                let period = from - anchor + hits.trailing_zeros() as usize;
                hits &= hits - 1;
                if self.try_period(simd, anchor, period)? {
                    self.count_hit(anchor, period)?;
                }
            }
            from += 64;
        }
        Ok(anchor)
    }

    /// For an anchor in a region, tries those of its `hits` that share a region with the first.
    /// Returns the position after them.
    #[inline(always)]
    fn try_region(&mut self, simd: impl Simd, anchor: usize, hits: Range<usize>) -> Result<usize> {
        let (text, spacing, own) = (self.reporter.text, self.spacing, self.region);
        self.reporter.control.step(1)?;
        if text.match_forward_in(simd, anchor, hits.start, spacing) < spacing {
            self.false_hits += 1;
            return Ok(hits.start + 1);
        }
        if hits.start + spacing <= own.end {
            return Ok(own.end - spacing + 1);
        }
        let other = own.of_hit(simd, &text, anchor, hits.start, spacing);
        let end = hits.end.min(other.end - spacing + 1);
        let periods = hits.start - anchor..end - anchor;
        if other.start <= own.end + self.reporter.limits.shortfall() {
            // The regions touch, so a run may lie wholly inside the two.
            for period in periods.step_by(own.cycle) {
                self.try_period(simd, anchor, period)?;
            }
        } else {
            // If the two are one, the first try settles it.
            for period in [other.start - own.start, other.end - own.end] {
                if periods.contains(&period) {
                    self.try_period(simd, anchor, period)?;
                }
            }
        }
        Ok(end)
    }

    /// Reports the run with this period whose first anchor this is, if there is one. Returns
    /// whether the anchor does recur, in a match that was not known.
    #[inline(always)]
    fn try_period(&mut self, simd: impl Simd, anchor: usize, period: usize) -> Result<bool> {
        let Reporter { text, control, .. } = *self.reporter;
        let (spacing, offset) = (self.spacing, anchor - self.chunk.start);
        let tally = &mut self.tallies[period % MOST_PERIODS];
        if offset < tally.settled.into() {
            return Ok(false);
        }
        let cap = self.chunk.len().saturating_sub(offset) + REACH;
        let right = text.match_forward_in(simd, anchor, anchor + period, cap);
        control.step(1 + right / 64)?;
        tally.settled = (offset + right) as u16;
        self.false_hits += usize::from(right < spacing);
        let needed = self.reporter.needed(period);
        if right + spacing > needed {
            let left = text.match_backward_in(simd, anchor, anchor + period, spacing);
            if left < spacing && left + right >= needed && anchor - left < self.chunk.end {
                self.reporter.report(simd, anchor - left, left + right, period)?;
            }
        }
        Ok(right >= spacing)
    }

    /// Hands the rest of the chunk to the dense search, for a period that hits often enough.
    #[inline(always)]
    fn count_hit(&mut self, anchor: usize, period: usize) -> Result<()> {
        let text = self.reporter.text;
        let Tally { settled, hits } = &mut self.tallies[period % MOST_PERIODS];
        *hits += 1;
        let is_frequent = *hits >= TELLING_HITS
            && usize::from(*hits) * BYTES_PER_HIT > usize::from(*settled) * text.width();
        if !is_frequent || anchor + BYTES_PER_HIT > self.chunk.end {
            return Ok(());
        }
        *settled = u16::MAX;
        self.periods.remove(period - 2 * self.spacing);
        let starts = anchor + 1..self.chunk.end;
        text.kernel.run(Dense { reporter: self.reporter, period, starts })
    }
}
