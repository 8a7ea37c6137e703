//! What is done to a unit: probe, align, vote, and align again.

use core::ops::Range;

use super::align::{Aligner, Alignment, Course, Point};
use super::consensus::Ballot;
use super::rows::{Row, Rows};
use super::scoring::{Rules, min_length};
use crate::base::Result;

/// The most alignments that a unit gets on one stretch.
const ROUNDS: usize = 5;

/// The course for a consensus of this period. The longer a row is `known` to be, the worse the
/// places that it may cross.
pub fn strict(rules: &Rules, period: usize, known: usize) -> Course {
    let patience = 20 + period.min(200) / 8 + (known / 32).min(300);
    Course { weights: rules.strict, patience: Some(patience) }
}

/// The course for a unit that is one copy.
fn lenient(rules: &Rules, period: usize) -> Course {
    Course { weights: rules.lenient, patience: Some(12 + period.min(200) / 8) }
}

/// Adds the aligner's last alignment to `rows`, with the unit as it starts there.
pub fn record(aligner: &Aligner, alignment: &Alignment, row: Row, rows: &mut Rows) -> Result<()> {
    let (unit, first) = (&aligner.unit, alignment.start.column);
    let columns = (first..unit.period()).chain(0..first);
    rows.push(aligner.control, row, columns.map(|column| unit.position(column)))
}

/// The row of an alignment, if it passes the limits.
pub fn row_of(rules: &Rules, alignment: &Alignment, period: usize) -> Option<Row> {
    let Alignment { start, end, counts } = *alignment;
    let score = rules.score(counts);
    let row = Row { start: start.position, end: end.position, period, score, counts, unit: None };
    (rules.accept(row.length(), period, score) && convinces(rules, &row)).then_some(row)
}

/// A long unit passes the least score with its first copy alone, which would match any text. So
/// if there are few others, they must score by themselves, with each gap costing one more match:
/// 4% of their length, or 22% if the row has been stretched to its least length. At the default
/// weights, that is about where Tandem Repeats Finder draws the line.
fn convinces(rules: &Rules, row: &Row) -> bool {
    let share = if row.length() == min_length(row.period) { 0.22 } else { 0.04 };
    let earned = rules.worth(row.score) - (row.period + row.counts.gaps) as f64;
    row.period < 24
        || row.length() / 5 >= row.period
        || earned >= share * (row.length() - row.period) as f64
}

/// Works on one unit at a time, whose column 0 stays at the anchor.
pub struct Refiner<'a> {
    aligner: Aligner<'a>,
    rules: &'a Rules,
    ballot: Ballot,
    anchor: usize,
}

/// How a draft fares beyond its own copy.
pub struct Probe {
    pub extent: Range<usize>,
    /// Where in the unit the extent starts.
    column: usize,
    /// The score in matches. It is about what a consensus would get under the caller's weights.
    pub gain: usize,
}

/// What became of a unit on a stretch.
pub struct Outcome {
    /// How far the last alignment went.
    pub extent: Range<usize>,
    /// The best row that passed the limits. It is the last of the rows.
    pub row: Option<Row>,
}

impl<'a> Refiner<'a> {
    pub fn new(aligner: Aligner<'a>, rules: &'a Rules) -> Self {
        Self { aligner, rules, ballot: Ballot::default(), anchor: 0 }
    }

    pub fn period(&self) -> usize {
        self.aligner.unit.period()
    }

    /// Takes the root of the `length` symbols from `anchor` as the unit, and returns its period.
    pub fn draft(&mut self, anchor: usize, length: usize) -> Result<usize> {
        let Aligner { text, control, unit, .. } = &mut self.aligner;
        self.anchor = anchor;
        unit.copy(text, control, anchor, length)?;
        Ok(unit.period())
    }

    /// Extends the draft both ways from its own copy, which is not aligned. So a draft that leads
    /// nowhere costs O(1) however long it is.
    pub fn probe(&mut self, bounds: &Range<usize>) -> Result<Probe> {
        let period = self.period();
        let course = lenient(self.rules, period);
        let at = |position| Point { position, column: 0 };
        let (start, left) = self.aligner.reach(course, at(self.anchor), bounds.start)?;
        let (end, right) = self.aligner.reach(course, at(self.anchor + period), bounds.end)?;
        let gain = ((left + right) / i64::from(course.weights.reward)) as usize;
        Ok(Probe { extent: start.position..end.position, column: start.column, gain })
    }

    /// Lets the copies of a draft vote before any has to meet the caller's weights.
    pub fn settle(&mut self, probe: &Probe, sample: &Range<usize>) -> Result<()> {
        let course = lenient(self.rules, self.period());
        let alignment = if probe.extent.start < sample.start {
            self.align(course, sample)?
        } else {
            let start = Point { position: probe.extent.start, column: probe.column };
            self.aligner.align_from(course, start, probe.extent.end.min(sample.end))?
        };
        self.vote(&alignment, 0).map(drop)
    }

    /// Aligns and votes until the unit stays as it is, and adds its best row to `rows`. That is
    /// `known` to be of some length, or 0.
    pub fn refine(
        &mut self,
        bounds: &Range<usize>,
        known: usize,
        rows: &mut Rows,
    ) -> Result<Outcome> {
        let mut outcome = Outcome { extent: 0..0, row: None };
        for round in 1..=ROUNDS {
            let period = self.period();
            let course = strict(self.rules, period, known);
            let mut alignment = self.align(course, bounds)?;
            let lacking = min_length(period).saturating_sub(alignment.length());
            if lacking > 0 && period > 64 && lacking <= period / 12 {
                // Two copies that differ near an end become a row at a small loss.
                alignment = self.aligner.lengthen(course.weights, alignment, lacking, bounds)?;
            }
            outcome.extent = alignment.start.position..alignment.end.position;
            if let Some(row) = row_of(self.rules, &alignment, period) {
                let merit = row.merit(self.rules);
                let best = outcome.row.map_or(f64::MIN, |best| best.merit(self.rules));
                if merit > best {
                    if outcome.row.replace(row).is_some() {
                        rows.pop();
                    }
                    record(&self.aligner, &alignment, row, rows)?;
                } else if merit <= 0.97 * best {
                    // A smaller loss may be a symbol in the wrong place, which a vote mends.
                    break;
                }
            }
            // An array of many copies is not aligned again for a trifle.
            let trifle =
                if alignment.length() / 32 > period { alignment.length() / 100 } else { 0 };
            if round == ROUNDS || !self.vote(&alignment, trifle)? {
                break;
            }
        }
        Ok(outcome)
    }

    fn align(&mut self, course: Course, bounds: &Range<usize>) -> Result<Alignment> {
        self.aligner.align(course, Point { position: self.anchor, column: 0 }, bounds)
    }

    /// Takes the consensus as the unit, if that saves more than `trifle` edits.
    fn vote(&mut self, alignment: &Alignment, trifle: usize) -> Result<bool> {
        let anchor = self.anchor.min(alignment.end.position);
        // Two copies can only tie.
        let better = alignment.length() > 2 * self.period()
            && self.ballot.hold(&self.aligner, alignment, anchor)? > trifle;
        if better {
            let Aligner { text, control, unit, .. } = &mut self.aligner;
            self.anchor = anchor;
            unit.gather(text, control, &self.ballot.consensus)?;
        }
        Ok(better)
    }
}
