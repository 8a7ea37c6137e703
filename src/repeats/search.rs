//! The search of one segment: which of the scan's hits get an alignment, and how long a one.
//!
//! Octaves of periods take turns, the shortest first. An array of period p is a hit at every
//! multiple of p and in every window, so four rules keep it from being aligned again and again:
//!
//! - A period is not tried where it has been tried, and a window gets only its best few.
//! - Inside a row, the scan skips as far as the row has come, so it looks O(log length) times.
//! - A unit is refined on a sample, and goes on only if it beats the row that is already there.
//! - An octave has a budget of steps for each symbol. That bounds the time on every text.

use core::ops::Range;

use super::align::Aligner;
use super::refine::{Outcome, Refiner};
use super::rows::{Row, Rows, merit};
use super::scan::{Scanner, WINDOW, best_spot, octaves};
use super::scoring::{Rules, min_length};
use super::select::select;
use crate::alphabet::Integers;
use crate::base::{Buffer, Control, Result};

/// The steps that an octave may take for each symbol. Genomes need a few.
const BUDGET: u64 = 128;

/// A part of a span that is searched by itself.
pub struct Segment {
    pub span: Range<usize>,
    /// Where its hits start.
    pub own: Range<usize>,
    /// How far its rows may reach.
    pub bounds: Range<usize>,
}

/// The part of a segment's bounds to which a unit is held for now.
struct Sample<'a> {
    range: Range<usize>,
    bounds: &'a Range<usize>,
}

impl<'a> Sample<'a> {
    fn new(core: Range<usize>, reach: usize, bounds: &'a Range<usize>) -> Self {
        let start = bounds.start.max(core.start.saturating_sub(reach));
        Self { range: start..bounds.end.min(core.end.saturating_add(reach)), bounds }
    }

    /// Whether an alignment has come so near to an end of the sample that it might have gone on.
    fn cuts(&self, extent: &Range<usize>) -> bool {
        const NEAR: usize = 48;
        (self.range.start > self.bounds.start && extent.start < self.range.start + NEAR)
            || (self.range.end < self.bounds.end && extent.end + NEAR > self.range.end)
    }
}

/// Searches one segment after another, in the same memory.
pub struct Search<'a> {
    text: Integers<'a>,
    control: &'a Control<'a>,
    rules: &'a Rules,
    scanner: Scanner,
    refiner: Refiner<'a>,
    /// The rows of the last segment, sorted by start.
    pub found: Rows,
    /// For each window of the segment, the best row so far that covers it, numbered from 1.
    cover: Buffer<usize>,
    /// For each period of the octave, the end of what has been tried with it.
    tried: Buffer<usize>,
    periods: Range<usize>,
}

impl<'a> Search<'a> {
    pub fn new(text: Integers<'a>, control: &'a Control, rules: &'a Rules) -> Result<Self> {
        Ok(Self {
            text,
            control,
            rules,
            scanner: Scanner::default(),
            refiner: Refiner::new(Aligner::new(text, control, true)?, rules),
            found: Rows::default(),
            cover: Buffer::default(),
            tried: Buffer::default(),
            periods: 0..0,
        })
    }

    pub fn run(&mut self, segment: &Segment) -> Result<()> {
        let (control, rules) = (self.control, self.rules);
        self.found.clear();
        reset(control, &mut self.cover, segment.own.len().div_ceil(WINDOW))?;
        let max_period = rules.max_period_in(segment.span.len());
        let count = octaves(rules, max_period).count();
        for (index, periods) in octaves(rules, max_period).enumerate() {
            self.scanner.tune(control, rules, &periods)?;
            reset(control, &mut self.tried, periods.len())?;
            self.periods = periods;
            control.stage(index..index + 1, count, || self.octave(segment))?;
        }
        self.choose()
    }

    /// Keeps one row for each locus. A row that loses gets another try where it leaves a gap.
    fn choose(&mut self) -> Result<()> {
        let (control, rules) = (self.control, self.rules);
        let mut all = Buffer::default();
        control.memory.extend(&mut all, &self.found.rows)?;
        select(control, &mut self.found.rows, &|row| row.merit(rules))?;
        let chosen = self.found.rows.len();
        if chosen == all.len() {
            return Ok(());
        }
        for row in all.iter() {
            let mut next =
                self.found.rows[..chosen].partition_point(|other| other.end <= row.start);
            loop {
                control.step(1)?;
                let rows = &self.found.rows[..chosen];
                let (before, after) = (rows[..next].last(), rows.get(next));
                let gap = before.map_or(0, |before| before.end).max(row.start)
                    ..after.map_or(usize::MAX, |after| after.start).min(row.end);
                let is_last = after.is_none_or(|after| after.end >= row.end);
                // The new row may share less than half of itself and of its neighbours.
                let shared = |other: Option<&Row>| {
                    other.map_or(0, |other| gap.len().min(other.length() / 2))
                };
                let bounds = row.start.max(gap.start - shared(before).min(gap.start))
                    ..row.end.min(gap.end + shared(after));
                if !gap.is_empty() && bounds.len() >= min_length(row.period).max(rules.min_matches)
                {
                    let middle = (gap.start + gap.len() / 2).saturating_sub(row.period / 2);
                    let anchor = middle.clamp(bounds.start, bounds.end - row.period);
                    self.refiner.draft(anchor, row.period)?;
                    self.attempt(&bounds, anchor, None)?;
                }
                if is_last {
                    break;
                }
                next += 1;
            }
        }
        select(control, &mut self.found.rows, &|row| row.merit(rules))
    }

    fn octave(&mut self, segment: &Segment) -> Result<()> {
        let (control, own, stride) = (self.control, &segment.own, self.scanner.stride());
        // To the scan, the text ends with the span.
        let mut text = self.text;
        text.bytes = text.slice(0, segment.span.end);
        let (first_step, mut next) = (control.steps(), own.start);
        while next < own.end {
            control.advance(next - own.start, own.len())?;
            let starts = next..own.end.min(next.saturating_add(256 * stride));
            next = starts.end;
            let Some(window) = self.scanner.next(&text, control, self.rules.lenient, starts)?
            else {
                continue;
            };
            next = window + stride;
            let earned = (window - own.start + own.len() / 4 + 64 * stride) as u64 * BUDGET;
            if control.steps() - first_step > earned {
                continue;
            }
            self.window(&text, segment, window)?;
            if let Some(row) = self.row_over(segment, window) {
                let last = row.end.saturating_sub(self.periods.end + WINDOW);
                let skip = (window - row.start).min(last.saturating_sub(window));
                next += skip / stride * stride;
            }
        }
        Ok(())
    }

    /// The best row so far that covers a window.
    fn row_over(&self, segment: &Segment, window: usize) -> Option<Row> {
        let number = self.cover[(window - segment.own.start) / WINDOW];
        self.found.rows.get(number.wrapping_sub(1)).copied()
    }

    /// Tries the best shifts of a window.
    fn window(&mut self, text: &Integers, segment: &Segment, window: usize) -> Result<()> {
        let mut tries = 0;
        for _ in 0..12 {
            let Some(shift) = self.scanner.take_best() else { break };
            self.control.step(1 + self.periods.len() / WINDOW)?;
            if self.is_tried(shift, window + WINDOW) {
                continue;
            }
            let anchor = best_spot(text, self.rules.lenient, segment.bounds.start, window, shift);
            if self.is_tried(shift, anchor) || anchor + shift > segment.bounds.end {
                continue;
            }
            let rival = self.row_over(segment, window).filter(|row| row.end >= anchor + shift);
            let period = self.refiner.draft(anchor, shift)?;
            if !self.periods.contains(&period) || self.is_tried(period, anchor) {
                continue;
            }
            let count = self.found.rows.len();
            let end = self.attempt(&segment.bounds, anchor, rival)?;
            if let Some(&row) = self.found.rows.get(count) {
                self.note_cover(segment, &row)?;
            }
            self.mark_tried(period, end);
            self.mark_tried(self.refiner.aligner.unit.period(), end);
            tries += 1;
            if tries == if shift <= 32 { 5 } else { 1 } {
                break;
            }
        }
        Ok(())
    }

    /// Whether an alignment with this period has covered `position` and the copy after it.
    fn is_tried(&self, period: usize, position: usize) -> bool {
        self.tried[period - self.periods.start] >= position + period
    }

    /// The band has covered the periods nearby too.
    fn mark_tried(&mut self, period: usize, end: usize) {
        let reach = (period / 24).min(16);
        let near =
            (period - reach).max(self.periods.start)..self.periods.end.min(period + reach + 1);
        for period in near {
            let tried = &mut self.tried[period - self.periods.start];
            *tried = end.max(*tried);
        }
    }

    /// Makes what it can of the draft at `anchor`, and returns how far that went.
    fn attempt(
        &mut self,
        bounds: &Range<usize>,
        anchor: usize,
        rival: Option<Row>,
    ) -> Result<usize> {
        let period = self.refiner.aligner.unit.period();
        let around = |reach: usize| Sample::new(anchor..anchor + period, reach, bounds);
        let mut reach = period.saturating_mul(3).saturating_add(128);

        // A probe costs a tenth of refining, so a challenger must first win by probes alone.
        let mut glance = if rival.is_some() { 128 } else { reach };
        let probe = loop {
            let sample = around(glance);
            let probe = self.refiner.probe(&sample.range)?;
            let Some(rival) = &rival else { break probe };
            if self.is_beaten(&sample, &probe.extent, period, (period + probe.gain) as f64, rival) {
                return Ok(probe.extent.end);
            }
            if !sample.cuts(&probe.extent) || glance >= reach.max(rival.length() / 8) {
                break probe;
            }
            glance = glance.saturating_mul(4);
        };
        let (extent, gain) = (&probe.extent, probe.gain);
        if (period + gain) * 17 / 16 < self.rules.min_matches
            || extent.len() + period / 10 < min_length(period)
        {
            return Ok(extent.end);
        }
        if extent.len() > period * 2 {
            self.refiner.settle(&probe, &around(reach).range)?;
        }

        let mut known = 0;
        loop {
            let sample = around(reach);
            let Outcome { extent, row } =
                self.refiner.refine(&sample.range, known, &mut self.found)?;
            match row {
                None if !sample.cuts(&extent) => return Ok(extent.end.max(anchor + period)),
                None => {}
                Some(row) if !sample.cuts(&extent) => return Ok(row.end),
                Some(row) => {
                    self.found.pop();
                    let worth = self.rules.worth(row.score);
                    let beats =
                        |rival| self.is_beaten(&sample, &row.range(), row.period, worth, &rival);
                    if rival.is_some_and(beats) {
                        return Ok(row.end);
                    }
                }
            }
            (known, reach) = (extent.len(), reach.saturating_mul(8));
        }
    }

    /// Whether an alignment that is `worth` so many matches lies within a rival and loses to it.
    /// One that the sample has cut short is taken to go on as well as it began.
    fn is_beaten(
        &self,
        sample: &Sample,
        extent: &Range<usize>,
        period: usize,
        worth: f64,
        rival: &Row,
    ) -> bool {
        let beyond_first = |length: usize| length.saturating_sub(period).max(1) as f64;
        let growth = if sample.cuts(extent) {
            beyond_first(rival.length()) / beyond_first(extent.len())
        } else {
            1.0
        };
        let worth = period as f64 + (worth - period as f64) * growth;
        rival.overlap(extent) >= extent.len() - extent.len() / 8
            && merit(worth, period) <= rival.merit(self.rules)
    }

    /// Notes where the last row is the best so far.
    fn note_cover(&mut self, segment: &Segment, row: &Row) -> Result<()> {
        let windows = |position: usize| position.saturating_sub(segment.own.start);
        let (rows, merit) = (&self.found.rows, row.merit(self.rules));
        let covered = self.cover.iter_mut().take(windows(row.end) / WINDOW);
        for number in covered.skip(windows(row.start).div_ceil(WINDOW)) {
            self.control.step(1)?;
            if rows.get(number.wrapping_sub(1)).is_none_or(|old| old.merit(self.rules) < merit) {
                *number = rows.len();
            }
        }
        Ok(())
    }
}

/// Makes `table` hold `count` zeros.
fn reset(control: &Control, table: &mut Buffer<usize>, count: usize) -> Result<()> {
    table.clear();
    control.memory.reserve(table, count)?;
    (0..count).try_for_each(|_| {
        table.push_reserved(0);
        control.step(1)
    })
}
