//! The search of one segment: which of the scan's hits get an [`Attempt`].
//!
//! Octaves of periods take turns, the shortest first. An array of period p is a hit at every
//! multiple of p and in every window, so four rules keep it from being aligned again and again:
//!
//! - A period is not tried where it has been tried, and a window gets only its best few.
//! - Inside a row, the scan skips as far as the row has come, so it looks O(log length) times.
//! - Inside a row of many periods, it also skips in proportion to what the last attempt cost.
//! - An octave has a budget of steps for each symbol. That bounds the time on every text.

use core::ops::Range;

use super::align::Aligner;
use super::attempt::Attempt;
use super::refine::Refiner;
use super::rows::{Row, Rows};
use super::scan::{SHIFTS, Scanner, WINDOW, best_spot, octaves};
use super::scoring::{Rules, min_length};
use super::select::select;
use crate::alphabet::Integers;
use crate::base::{Buffer, Control, Result};

/// The steps that an octave may take for each symbol. Genomes need a few.
const BUDGET: u64 = 32;
/// The same, for attempts inside a row of many periods.
const BUDGET_IN_A_ROW: u64 = 2;
/// The shifts of a window that are looked at, and those of the first octave that get an attempt.
/// Other octaves get one.
const LOOKS: usize = 12;
const SHORT_ATTEMPTS: usize = 5;

/// A part of a span that is searched by itself.
pub struct Segment {
    pub span: Range<usize>,
    /// Where its hits start.
    pub own: Range<usize>,
    /// How far its rows may reach.
    pub bounds: Range<usize>,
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
    /// For each window of the segment, the best row so far that touches it, numbered from 1.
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

    fn octave(&mut self, segment: &Segment) -> Result<()> {
        let (control, own, stride) = (self.control, &segment.own, self.scanner.stride());
        // To the scan, the text ends with the span.
        let text = self.text.part(0..segment.span.end);
        let (first_step, mut next, mut paid_at) = (control.steps(), own.start, 0);
        while next < own.end {
            control.advance(next - own.start, own.len())?;
            let starts = next..own.end.min(next.saturating_add(stride.saturating_mul(256)));
            next = starts.end;
            let Some(window) = self.scanner.next(&text, control, self.rules.lenient, starts)?
            else {
                continue;
            };
            next = window + stride;
            // An advance lets the first windows, and short texts, have their share.
            let earned = (window - own.start + own.len() / 4) as u64 + 256 * stride as u64;
            let is_long =
                |row: Row| row.end >= window + WINDOW && row.length() / 3 >= self.periods.end;
            let (in_a_row, before) =
                (self.row_at(own, window).is_some_and(is_long), control.steps());
            if before - first_step > earned * BUDGET || in_a_row && window < paid_at {
                continue;
            }
            self.window(&text, segment, window)?;
            if in_a_row {
                paid_at =
                    window.saturating_add(((control.steps() - before) / BUDGET_IN_A_ROW) as usize);
            }
            if let Some(row) = self.row_at(own, window) {
                let last = row.end.saturating_sub(self.periods.end + WINDOW);
                let skip = window.saturating_sub(row.start).min(last.saturating_sub(window));
                next += skip / stride * stride;
            }
        }
        Ok(())
    }

    /// The best row so far at or near a position.
    fn row_at(&self, own: &Range<usize>, position: usize) -> Option<Row> {
        let number = self.cover[(position.clamp(own.start, own.end - 1) - own.start) / WINDOW];
        self.found.rows.get(number.wrapping_sub(1)).copied()
    }

    /// Tries the best shifts of a window.
    fn window(&mut self, text: &Integers, segment: &Segment, window: usize) -> Result<()> {
        let (rules, Segment { own, bounds, .. }) = (self.rules, segment);
        let mut attempts = if self.periods.start <= SHIFTS { SHORT_ATTEMPTS } else { 1 };
        for _ in 0..LOOKS {
            let Some(shift) = self.scanner.take_best() else { break };
            self.control.step(1 + self.periods.len() / SHIFTS)?;
            if self.is_tried(shift, window + WINDOW) {
                continue;
            }
            let anchor = best_spot(text, rules.lenient, bounds.start, window, shift);
            if self.is_tried(shift, anchor) || anchor + shift > bounds.end {
                continue;
            }
            let period = self.refiner.draft(anchor, shift)?;
            if !self.periods.contains(&period) || self.is_tried(period, anchor) {
                continue;
            }
            let rival = self.row_at(own, anchor + shift.min(WINDOW) / 2);
            let rival = rival.filter(|row| row.end > anchor && row.length() >= shift);
            let attempt = Attempt { rules, draft: anchor..anchor + period, bounds, rival };
            let count = self.found.rows.len();
            let end = attempt.run(&mut self.refiner, &mut self.found)?;
            if let Some(&row) = self.found.rows.get(count) {
                self.note_cover(own, &row)?;
            }
            self.mark_tried(period, end);
            self.mark_tried(self.refiner.period(), end);
            attempts -= 1;
            if attempts == 0 {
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

    /// Notes where the last row is the best so far.
    fn note_cover(&mut self, own: &Range<usize>, row: &Row) -> Result<()> {
        let (rows, merit) = (&self.found.rows, row.merit(self.rules));
        let (start, end) = (row.start.saturating_sub(own.start), row.end.saturating_sub(own.start));
        for number in self.cover.iter_mut().take(end.div_ceil(WINDOW)).skip(start / WINDOW) {
            self.control.step(1)?;
            if rows.get(number.wrapping_sub(1)).is_none_or(|old| old.merit(self.rules) < merit) {
                *number = rows.len();
            }
        }
        Ok(())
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
            let first = self.found.rows[..chosen].partition_point(|other| other.end <= row.start);
            for next in first..=chosen {
                control.step(1)?;
                let (before, after) = self.found.rows[..chosen].split_at(next);
                let (before, after) = (before.last().copied(), after.first().copied());
                self.try_between(row, before, after)?;
                if after.is_none_or(|after| after.end >= row.end) {
                    break;
                }
            }
        }
        select(control, &mut self.found.rows, &|row| row.merit(rules))
    }

    /// Tries the period of a row on what two neighbours leave of it.
    fn try_between(&mut self, row: &Row, before: Option<Row>, after: Option<Row>) -> Result<()> {
        let gap = before.map_or(row.start, |before| before.end.max(row.start))
            ..after.map_or(row.end, |after| after.start.min(row.end));
        // The new row may share less than half of itself and of its neighbours.
        let shared =
            |other: Option<Row>| other.map_or(0, |other| gap.len().min(other.length() / 2));
        let bounds =
            &(row.start.max(gap.start - shared(before))..row.end.min(gap.end + shared(after)));
        if gap.is_empty() || bounds.len() < min_length(row.period).max(self.rules.min_matches) {
            return Ok(());
        }
        let middle = (gap.start + gap.len() / 2).saturating_sub(row.period / 2);
        let anchor = middle.clamp(bounds.start, bounds.end - row.period);
        let draft = anchor..anchor + self.refiner.draft(anchor, row.period)?;
        let attempt = Attempt { rules: self.rules, draft, bounds, rival: None };
        attempt.run(&mut self.refiner, &mut self.found).map(drop)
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
