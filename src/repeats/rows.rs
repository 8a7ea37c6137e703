//! Repeats as the search keeps them.

use core::ops::Range;

use super::scoring::{Counts, Rules};
use crate::base::{Buffer, Control, Result};

#[derive(Clone, Copy)]
pub struct Row {
    pub start: usize,
    pub end: usize,
    pub period: usize,
    pub score: usize,
    pub counts: Counts,
    /// Where its unit starts among those of its [`Rows`]. An exact run has its first copy instead.
    pub unit: Option<usize>,
}

impl Row {
    pub fn length(&self) -> usize {
        self.end - self.start
    }

    /// The number of its positions in `range`.
    pub fn overlap(&self, range: &Range<usize>) -> usize {
        self.end.min(range.end).saturating_sub(self.start.max(range.start))
    }

    /// Whether it holds all of `range`, but for one position in `slack`.
    pub fn holds(&self, range: &Range<usize>, slack: usize) -> bool {
        self.overlap(range) >= range.len() - range.len() / slack
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether two rows share more than half of the shorter.
    pub fn conflicts(&self, other: &Self) -> bool {
        self.overlap(&other.range()) > self.length().min(other.length()) / 2
    }

    pub fn merit(&self, rules: &Rules) -> f64 {
        merit(rules.worth(self.score), self.period)
    }
}

/// How well a unit describes a stretch on which it scores `worth` matches. The first copy would
/// match any text, so it counts for half. Twice the period must then still score 5 to 10% more.
pub fn merit(worth: f64, period: usize) -> f64 {
    // The bits of a float are its logarithm, but for a constant and a bend between powers of 2.
    let octaves = ((period as f64).to_bits() - 1f64.to_bits()) as f64 / (1u64 << 52) as f64;
    (worth - period as f64 / 2.0) / (1.0 + octaves / 10.0)
}

/// Rows with their units.
#[derive(Default)]
pub struct Rows {
    pub rows: Buffer<Row>,
    units: Buffer<usize>,
}

impl Rows {
    /// Adds a row with this unit.
    pub fn push(
        &mut self,
        control: &Control,
        row: Row,
        mut unit: impl Iterator<Item = usize>,
    ) -> Result<()> {
        control.memory.push(&mut self.rows, Row { unit: Some(self.units.len()), ..row })?;
        control.memory.reserve(&mut self.units, row.period)?;
        unit.try_for_each(|position| {
            self.units.push_reserved(position);
            control.step(1)
        })
    }

    /// Adds all rows of `other`, but not the units of those that it has dropped.
    pub fn append(&mut self, control: &Control, other: &Self) -> Result<()> {
        other.rows.iter().try_for_each(|row| self.push(control, *row, other.unit(row)))
    }

    /// Takes back the last row, which must have been the last to be pushed.
    pub fn pop(&mut self) {
        if let Some(Row { unit: Some(unit), .. }) = self.rows.pop() {
            self.units.truncate(unit);
        }
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        self.units.clear();
    }

    /// For each symbol of a row's unit, a position that holds it.
    pub fn unit(&self, row: &Row) -> impl Iterator<Item = usize> {
        let Row { start, unit, .. } = *row;
        (0..row.period).map(move |k| unit.map_or(start + k, |unit| self.units[unit + k]))
    }
}
