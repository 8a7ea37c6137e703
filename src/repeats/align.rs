//! Extending an alignment from an anchor as far as it pays, and reading off what it is made of.
//!
//! A long alignment is a chain of sweeps, each from the peak of the last, so it takes O(1) memory
//! beyond its edits. The counts come from the symbols along the path, never from the cells: they
//! are those of a real alignment even where the band has missed the best one.

use core::ops::Range;

use super::band::{Band, Cell, STEPS};
use super::scoring::{Counts, Weights};
use super::sweep::Sweep;
use super::unit::{OVERHANG, Unit, wrapped};
use crate::alphabet::{Direction, Integers};
use crate::base::{Buffer, Control, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Mismatch,
    /// A symbol of the text, before a column.
    Insertion,
    /// A column, before a symbol of the text.
    Deletion,
}

/// A place where the text departs from the unit.
#[derive(Clone, Copy)]
pub struct Edit {
    pub kind: Kind,
    pub position: usize,
    pub column: usize,
}

/// A point of an alignment: just before a position of the text and a column of the unit.
#[derive(Clone, Copy)]
pub struct Point {
    pub position: usize,
    pub column: usize,
}

#[derive(Clone, Copy)]
pub struct Alignment {
    pub start: Point,
    pub end: Point,
    pub counts: Counts,
}

impl Alignment {
    pub fn length(&self) -> usize {
        self.end.position - self.start.position
    }
}

/// How an alignment is steered.
#[derive(Clone, Copy)]
pub struct Course {
    pub weights: Weights,
    /// It ends once it has lost the reward of this many matches. With none, it goes all the way.
    pub patience: Option<usize>,
}

/// Aligns a text with its current unit.
pub struct Aligner<'a> {
    pub text: Integers<'a>,
    pub control: &'a Control<'a>,
    pub unit: Unit,
    /// Those of the last alignment, in the order of the text, if they are kept.
    pub edits: Buffer<Edit>,
    keeps_edits: bool,
    band: Band,
}

impl<'a> Aligner<'a> {
    pub fn new(text: Integers<'a>, control: &'a Control, keeps_edits: bool) -> Result<Self> {
        Ok(Self {
            text,
            control,
            unit: Unit::default(),
            edits: Buffer::default(),
            keeps_edits,
            band: Band::new(control)?,
        })
    }

    /// The best alignment through `anchor` within `bounds`.
    pub fn align(
        &mut self,
        course: Course,
        anchor: Point,
        bounds: &Range<usize>,
    ) -> Result<Alignment> {
        // Tracing all of it in one direction puts the gaps of all copies in the same columns.
        let (start, _) = self.reach(course, anchor, bounds.start)?;
        let alignment = self.align_from(course, start, bounds.end)?;
        if alignment.end.position > anchor.position || start.position == anchor.position {
            return Ok(alignment);
        }
        // The band has crossed a bad place backwards that it cannot cross forwards.
        self.align_from(course, anchor, bounds.end)
    }

    /// The best alignment from `start` that ends by `limit`.
    pub fn align_from(&mut self, course: Course, start: Point, limit: usize) -> Result<Alignment> {
        let mut counts = Counts::default();
        self.edits.clear();
        let (end, _) = self.extend(course, start, limit, Some(&mut counts))?;
        Ok(Alignment { start, end, counts })
    }

    /// Makes an alignment longer by `more` symbols, at the end where that costs less.
    pub fn lengthen(
        &mut self,
        weights: Weights,
        alignment: Alignment,
        more: usize,
        bounds: &Range<usize>,
    ) -> Result<Alignment> {
        let (course, Alignment { start, end, .. }) =
            (Course { weights, patience: None }, alignment);
        let mut best = None;
        if end.position + more <= bounds.end {
            let (further, score) = self.reach(course, end, end.position + more)?;
            best = Some((start, further, score));
        }
        if start.position >= bounds.start + more {
            let (earlier, score) = self.reach(course, start, start.position - more)?;
            best = best.filter(|best| best.2 >= score).or(Some((earlier, end, score)));
        }
        best.map_or(Ok(alignment), |(start, end, _)| self.align_from(course, start, end.position))
    }

    /// Where the best extension from `from` towards `limit` ends, and its score in the course's
    /// weights.
    pub fn reach(&mut self, course: Course, from: Point, limit: usize) -> Result<(Point, i64)> {
        self.extend(course, from, limit, None)
    }

    fn extend(
        &mut self,
        course: Course,
        mut from: Point,
        limit: usize,
        mut counts: Option<&mut Counts>,
    ) -> Result<(Point, i64)> {
        let (direction, sign) =
            if limit < from.position { (Direction::Backward, -1) } else { (Direction::Forward, 1) };
        let mut score = 0;
        loop {
            let (room, weights) = (limit.abs_diff(from.position), course.weights);
            // A piece of an alignment that goes all the way must end within its sweep.
            let rows = if course.patience.is_some() { room } else { room.min(STEPS / 2) };
            let swept = self.text.kernel.run(Sweep {
                text: &self.text,
                unit: &self.unit,
                band: &mut self.band,
                weights,
                direction,
                position: from.position,
                column: from.column,
                rows,
                drop: course
                    .patience
                    .map_or(i32::MAX, |lost| lost as i32 * i32::from(weights.reward)),
            });
            self.control.step(swept.steps)?;
            let (peak, goes_on) = match course.patience {
                // A peak early in a whole sweep is a plateau, which would be swept again and again.
                Some(_) => (swept.peak, swept.unfinished && swept.peak.row >= STEPS / 8),
                None => match self.band.best_in(weights, rows, swept.steps) {
                    Some(cell) => (cell, rows < room),
                    None => (swept.peak, false),
                },
            };
            if let Some(counts) = &mut counts {
                self.trace(course.weights, from, peak, counts)?;
            }
            score += i64::from(peak.score);
            let columns = sign * (peak.row as isize + peak.diagonal);
            from = Point {
                position: from.position.wrapping_add_signed(sign * peak.row as isize),
                column: wrapped(from.column as isize + columns, self.unit.period()),
            };
            if !goes_on {
                return Ok((from, score));
            }
        }
    }

    /// Walks back from the peak of a forward sweep to its start, and notes the edits.
    fn trace(
        &mut self,
        weights: Weights,
        from: Point,
        peak: Cell,
        counts: &mut Counts,
    ) -> Result<()> {
        let (text, period, width) = (&self.text, self.unit.period(), self.text.width());
        let unit = self.unit.bytes();
        let (mut row, mut diagonal) = (peak.row, peak.diagonal);
        let mut column = wrapped(from.column as isize + row as isize + diagonal, period);
        if !self.keeps_edits {
            self.edits.clear();
        }
        let laps = period * (OVERHANG / period).max(1);
        let earlier = self.edits.len();
        while row > 0 || diagonal > 0 {
            // No gap is better than a match, so only an edit needs a look at the cells.
            // The overhang lets a short unit be compared a word at a time.
            let end = if column + laps <= period + OVERHANG { column + laps } else { column };
            let most = row.min(end).min(row.wrapping_add_signed(diagonal));
            let symbols = &text.bytes[..(from.position + row) * width];
            let matches = most
                .min(common_suffix(symbols, &unit[..end * width], most * width) >> width.ilog2());
            if matches > 0 {
                (row, column) = (row - matches, wrapped((end - matches) as isize, period));
                counts.matches += matches;
                continue;
            }
            let previous = if column == 0 { period } else { column } - 1;
            let kind = if row == 0 {
                Kind::Deletion
            } else if row as isize + diagonal == 0 {
                Kind::Insertion
            } else {
                let [paired, inserted, deleted] = self.band.ways_to(weights, row, diagonal);
                match paired.max(inserted).max(deleted) {
                    best if best == paired => Kind::Mismatch,
                    best if best == deleted => Kind::Deletion,
                    _ => Kind::Insertion,
                }
            };
            match kind {
                Kind::Mismatch => (row, column) = (row - 1, previous),
                Kind::Insertion => (row, diagonal) = (row - 1, diagonal + 1),
                Kind::Deletion => (column, diagonal) = (previous, diagonal - 1),
            }
            *if kind == Kind::Mismatch { &mut counts.mismatches } else { &mut counts.gaps } += 1;
            let edit = Edit { kind, position: from.position + row, column };
            self.control.memory.push(&mut self.edits, edit)?;
        }
        self.edits[earlier..].reverse();
        Ok(())
    }
}

/// The number of equal bytes at the ends of two slices. It may stop counting at `enough`.
#[inline(always)]
fn common_suffix(mut a: &[u8], mut b: &[u8], enough: usize) -> usize {
    let mut length = 0;
    while let (Some(of_a), Some(of_b)) = (a.split_last_chunk(), b.split_last_chunk()) {
        let difference = u64::from_le_bytes(*of_a.1) ^ u64::from_le_bytes(*of_b.1);
        length += difference.leading_zeros() as usize / 8;
        if difference != 0 || length >= enough {
            return length;
        }
        (a, b) = (of_a.0, of_b.0);
    }
    length + a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count()
}
