//! The copies of an alignment vote on the unit, in O(edits + period) time.
//!
//! Only edits vote, since every other copy agrees with the unit. Symbols are only tested for
//! equality, so their values decide nothing.

use super::align::{Aligner, Alignment, Edit, Kind};
use crate::base::{Buffer, Result};

/// A copy with an error next to a gap puts the gap a little to the side, by up to so many columns.
const SCATTER: usize = 3;

/// Boyer and Moore's vote: the wish of the majority, if there is one.
#[derive(Clone, Copy, Default)]
struct Favourite {
    /// Where the text has the wished symbols.
    position: usize,
    length: usize,
    lead: usize,
}

impl Favourite {
    #[inline(always)]
    fn hear(&mut self, position: usize, length: usize, equal: impl Fn(usize, usize) -> bool) {
        if self.lead == 0 {
            (self.position, self.length) = (position, length);
        }
        let agrees = self.length == length && equal(self.position, position);
        self.lead = if agrees { self.lead + 1 } else { self.lead - 1 };
    }
}

/// What the copies want of one column.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// The copies that insert something before it.
    inserting: usize,
    insertion: Favourite,
    deleting: usize,
    changing: usize,
    change: Favourite,
    /// Those of the changing copies that want the favourite.
    support: usize,
}

#[derive(Default)]
pub struct Ballot {
    tallies: Buffer<Tally>,
    /// The consensus as positions of the text, from the column of the anchor on.
    pub consensus: Buffer<usize>,
}

impl Ballot {
    /// Finds the consensus of the aligner's last alignment, which holds the position `anchor`.
    /// Returns by how many edits it should be better than the unit.
    pub fn hold(
        &mut self,
        aligner: &Aligner,
        alignment: &Alignment,
        anchor: usize,
    ) -> Result<usize> {
        let (control, period, start) = (aligner.control, aligner.unit.period(), alignment.start);
        let (mut columns, mut before_anchor) = (alignment.length(), anchor - start.position);
        for edit in aligner.edits.iter() {
            control.step(1)?;
            let more = isize::from(edit.kind == Kind::Deletion)
                - isize::from(edit.kind == Kind::Insertion);
            columns = columns.wrapping_add_signed(more);
            before_anchor =
                before_anchor.wrapping_add_signed(if edit.position < anchor { more } else { 0 });
        }
        let (origin, whole, rest) =
            ((start.column + before_anchor) % period, columns / period, columns % period);
        self.count(aligner)?;

        self.consensus.clear();
        control.memory.reserve(&mut self.consensus, period)?;
        let mut gain = 0;
        for column in (origin..period).chain(0..origin) {
            control.step(1)?;
            let from_start = column + if column < start.column { period } else { 0 } - start.column;
            let (copies, tally) = (whole + usize::from(from_start < rest), &self.tallies[column]);
            // A tie goes to the insertion, which also adds matches.
            let voters = copies - usize::from(copies >= 4);
            let inserted = self.margin(column, voters, |tally| (tally.inserting, tally.deleting));
            if inserted > 0 {
                let Favourite { position, length, .. } = tally.insertion;
                gain += inserted * length;
                (position..position + length)
                    .try_for_each(|at| control.memory.push(&mut self.consensus, at))?;
            }
            let deleted = self.margin(column, copies, |tally| (tally.deleting, tally.inserting));
            let changed = (tally.support + tally.changing + tally.deleting).saturating_sub(copies);
            if deleted > 0 {
                gain += deleted;
            } else if changed > 0 && tally.support > 0 {
                gain += changed;
                control.memory.push(&mut self.consensus, tally.change.position)?;
            } else {
                control.memory.push(&mut self.consensus, aligner.unit.position(column))?;
            }
        }
        Ok(if self.consensus.is_empty() { 0 } else { gain })
    }

    fn count(&mut self, aligner: &Aligner) -> Result<()> {
        let Aligner { text, control, edits, unit, .. } = aligner;
        let equal = |a: usize, b: usize| text.value(a) == text.value(b);
        self.tallies.clear();
        control.memory.reserve(&mut self.tallies, unit.period())?;
        (0..unit.period()).for_each(|_| self.tallies.push_reserved(Tally::default()));
        let inserts_on = |a: &Edit, b: &Edit| {
            a.kind == Kind::Insertion && b.kind == Kind::Insertion && b.position == a.position + 1
        };
        for edits in edits.chunk_by(inserts_on) {
            control.step(1)?;
            let Edit { kind, position, column } = edits[0];
            let tally = &mut self.tallies[column];
            match kind {
                Kind::Mismatch => {
                    tally.changing += 1;
                    tally.change.hear(position, 1, equal);
                }
                Kind::Insertion => {
                    tally.inserting += 1;
                    tally.insertion.hear(position, edits.len(), equal);
                }
                Kind::Deletion => tally.deleting += 1,
            }
        }
        for edit in edits.iter() {
            control.step(1)?;
            let tally = &mut self.tallies[edit.column];
            tally.support += usize::from(
                (edit.kind == Kind::Mismatch) & equal(tally.change.position, edit.position),
            );
        }
        Ok(())
    }

    /// By how many copies a gap at a column has the majority. `votes` gives those for it, and those
    /// for the opposite gap. Where a column has the most votes of its neighbours, it gets theirs.
    #[inline(always)]
    fn margin(
        &self,
        column: usize,
        copies: usize,
        votes: impl Fn(&Tally) -> (usize, usize),
    ) -> usize {
        let (own, period) = (votes(&self.tallies[column]).0, self.tallies.len());
        if own < 2 || 2 * own > copies || own < copies / 8 {
            return (2 * own).saturating_sub(copies);
        }
        let radius = (period / 8).min(SCATTER);
        let (mut pooled, mut against) = (0, 0);
        for near in period + column - radius..=period + column + radius {
            let (alike, opposite) = votes(&self.tallies[near % period]);
            if alike > own || alike == own && near < period + column {
                return 0;
            }
            (pooled, against) = (pooled + alike, against + opposite);
        }
        (2 * pooled).saturating_sub(copies + against)
    }
}
