//! Cutting spans into segments, searching those on any threads, and joining what the cuts divide.
//!
//! The cuts depend only on the span and the greatest period, so the rows do not depend on the
//! threads or on other spans. A row may reach a margin beyond its segment, and one that uses most
//! of the margin is aligned once more, without bounds. Such rows do not enter each other further
//! than a margin, so joining takes linear time.

use core::ops::Range;

use super::align::{Aligner, Point};
use super::refine::{record, row_of, strict};
use super::rows::{Row, Rows};
use super::scoring::Rules;
use super::search::{Search, Segment};
use super::select::select;
use crate::Span;
use crate::alphabet::Integers;
use crate::base::{Buffer, Control, Result, heapsort, parallel};

/// The least length of a segment. A task has the segments that start in this many positions.
const SEGMENT: usize = 1 << 17;

/// How one span is cut.
struct Cuts {
    span: Range<usize>,
    length: usize,
    margin: usize,
}

impl Cuts {
    fn new(rules: &Rules, span: &Span) -> Self {
        let max_period = rules.max_period_in(span.length);
        Self {
            span: span.start..span.end(),
            length: SEGMENT.max(max_period.saturating_mul(32)),
            margin: max_period.saturating_mul(4).saturating_add(1024),
        }
    }

    /// The part of the span within a margin of `range`.
    fn around(&self, range: &Range<usize>) -> Range<usize> {
        self.span.start.max(range.start.saturating_sub(self.margin))
            ..self.span.end.min(range.end.saturating_add(self.margin))
    }

    /// The segment that starts in `starts`, which is too short for two.
    fn segment(&self, starts: &Range<usize>) -> Option<Segment> {
        let skipped = starts.start.saturating_sub(self.span.start);
        let start = self.span.start.checked_add(skipped.checked_next_multiple_of(self.length)?)?;
        let own = start..self.span.end.min(start.saturating_add(self.length));
        (start < starts.end.min(self.span.end)).then(|| Segment {
            span: self.span.clone(),
            bounds: self.around(&own),
            own,
        })
    }

    /// Whether a row reaches across a cut, and so far that its bounds may have ended it.
    fn may_have_cut(&self, row: &Row) -> bool {
        let (start, end) = (row.start - self.span.start, row.end - self.span.start);
        row.length() > self.margin / 2 && start / self.length != (end - 1) / self.length
    }
}

/// The rows of all spans, sorted by start, no two of which conflict.
pub fn search(
    text: &Integers,
    control: &Control,
    threads: usize,
    rules: &Rules,
    spans: &[Span],
) -> Result<Rows> {
    let (Some(first), Some(last)) = (spans.first(), spans.last()) else {
        return Ok(Rows::default());
    };
    let count = (last.end() - first.start).div_ceil(SEGMENT);
    let mut parts = control.memory.filled(count, Rows::default)?;
    let task = |(index, part): (usize, &mut Rows), control: &Control| {
        let start = first.start + index * SEGMENT;
        let starts = start..start.saturating_add(SEGMENT);
        control.stage(index..index + 1, count, || {
            search_part(text, control, rules, spans, starts, part)
        })
    };
    control.stage(0..9, 10, || {
        parallel::for_each(control, threads, parts.iter_mut().enumerate(), task)
    })?;

    let mut all = Rows::default();
    for part in parts.iter_mut() {
        all.append(control, &core::mem::take(part))?;
    }
    control.stage(9..10, 10, || join(text, control, rules, spans, &mut all))?;
    select(control, &mut all.rows, &|row| row.merit(rules))?;
    Ok(all)
}

/// Searches the segments that start in `starts`.
fn search_part(
    text: &Integers,
    control: &Control,
    rules: &Rules,
    spans: &[Span],
    starts: Range<usize>,
    part: &mut Rows,
) -> Result<()> {
    let spans = &spans[..spans.partition_point(|span| span.start < starts.end)];
    let spans = &spans[spans.partition_point(|span| span.end() <= starts.start)..];
    let mut search = None;
    for (index, span) in spans.iter().enumerate() {
        control.advance(index, spans.len())?;
        let segment = Cuts::new(rules, span).segment(&starts);
        let Some(segment) = segment.filter(|_| span.length >= rules.min_matches) else { continue };
        let search = match &mut search {
            Some(search) => search,
            None => search.insert(Search::new(*text, control, rules)?),
        };
        control.stage(index..index + 1, spans.len(), || search.run(&segment))?;
        part.append(control, &search.found)?;
    }
    Ok(())
}

/// Adds, for the rows that a cut may have ended, the rows that they grow into.
fn join(
    text: &Integers,
    control: &Control,
    rules: &Rules,
    spans: &[Span],
    all: &mut Rows,
) -> Result<()> {
    let cuts_at = |position: usize| {
        Cuts::new(rules, &spans[spans.partition_point(|span| span.start <= position) - 1])
    };
    let mut open = Buffer::default();
    for row in all.rows.iter() {
        control.step(1)?;
        if cuts_at(row.start).may_have_cut(row) {
            control.memory.push(&mut open, *row)?;
        }
    }
    if open.is_empty() {
        return Ok(());
    }
    // The best grow first. There are a few to a segment, and their ranges are kept in order.
    let rank = |row: &Row| (!row.merit(rules).max(0.0).to_bits(), row.start, row.unit);
    heapsort(control, &mut open, rank)?;
    let mut aligner = Aligner::new(*text, control, false)?;
    let (mut grown, mut unit) = (Buffer::<(usize, usize)>::default(), Buffer::default());
    for (index, row) in open.iter().enumerate() {
        control.advance(index, open.len())?;
        let (cuts, middle) = (cuts_at(row.start), row.start + row.length() / 2);
        let next = grown.partition_point(|&(start, _)| start <= middle);
        let free = grown[..next].last().map_or(0, |&(_, end)| end)
            ..grown.get(next).map_or(usize::MAX, |&(start, _)| start);
        if free.start > middle {
            continue;
        }
        let mut bounds = cuts.around(&free);
        bounds.start = bounds.start.min(row.start);
        unit.clear();
        all.unit(row).try_for_each(|position| control.memory.push(&mut unit, position))?;
        aligner.unit.gather(text, control, &unit)?;
        let (course, anchor) =
            (strict(rules, row.period, row.length()), Point { position: row.start, column: 0 });
        let alignment = aligner.align(course, anchor, &bounds)?;
        let mut range = row.range();
        if let Some(longer) = row_of(rules, &alignment, row.period) {
            record(&aligner, &alignment, longer, all)?;
            range = longer.start.min(row.start)..longer.end.max(row.end);
        }
        control.memory.push(&mut grown, (range.start.max(free.start), range.end.min(free.end)))?;
        grown[next..].rotate_right(1);
    }
    Ok(())
}
