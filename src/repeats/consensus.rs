//! The copies of an alignment vote on the unit.
//!
//! Only edits vote, since every other copy agrees with the unit. A column can change only if most
//! copies have an edit there, so counting comes first, and just those few edits are sorted. Ties go
//! to the unit and then to the earlier copy: the values of the symbols decide nothing.

use super::align::{Aligner, Alignment, Edit, Kind};
use super::sort::sort_by_key;
use crate::base::{Buffer, Control, Result};

/// One copy's wish for one place.
#[derive(Clone, Copy)]
struct Vote {
    /// The column, counted from the anchor.
    column: usize,
    /// For an insertion, how many come just before it. [`ON_COLUMN`] for other edits.
    depth: usize,
    /// Nothing, to delete the column.
    symbol: Option<u64>,
    position: usize,
}

/// Sorts after the insertions before the column.
const ON_COLUMN: usize = usize::MAX;

#[derive(Default)]
pub struct Ballot {
    /// For each column, the copies with an insertion before it and those with an edit on it.
    tallies: Buffer<[usize; 2]>,
    votes: Buffer<Vote>,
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
        let (control, edits, period) = (aligner.control, &aligner.edits, aligner.unit.period());
        let start = alignment.start;
        let columns_before = |end: usize| {
            let before = edits.iter().take_while(|edit| edit.position < end);
            before.fold(end - start.position, |columns, edit| match edit.kind {
                Kind::Mismatch => columns,
                Kind::Insertion => columns - 1,
                Kind::Deletion => columns + 1,
            })
        };
        let columns = columns_before(alignment.end.position);
        let origin = (start.column + columns_before(anchor)) % period;
        let from = |first: usize, column: usize| {
            if column >= first { column - first } else { column + period - first }
        };
        let (whole, rest) = (columns / period, columns % period);
        let copies = |column: usize| whole + usize::from(from(start.column, column) < rest);

        self.tallies.clear();
        control.memory.reserve(&mut self.tallies, period)?;
        (0..period).for_each(|_| self.tallies.push_reserved([0; 2]));
        for (edit, depth) in with_depths(edits) {
            control.step(1)?;
            let on_column = depth == ON_COLUMN;
            self.tallies[edit.column][usize::from(on_column)] +=
                usize::from(on_column || depth == 0);
        }
        self.pool_insertions(control, &copies)?;
        self.votes.clear();
        for (&Edit { kind, position, column }, depth) in with_depths(edits) {
            control.step(1)?;
            if 2 * self.tallies[column][usize::from(depth == ON_COLUMN)] > copies(column) {
                let symbol = (kind != Kind::Deletion).then(|| aligner.text.value(position));
                let vote = Vote { column: from(origin, column), depth, symbol, position };
                control.memory.push(&mut self.votes, vote)?;
            }
        }
        if self.votes.is_empty() {
            return Ok(0);
        }
        sort_by_key(control, &mut self.votes, |v| (v.column, v.depth, v.symbol, v.position))?;

        let mut places = self.votes.chunk_by(|a, b| (a.column, a.depth) == (b.column, b.depth));
        let (mut place, mut gain) = (places.next(), 0);
        self.consensus.clear();
        for (turned, column) in (origin..period).chain(0..origin).enumerate() {
            control.step(1)?;
            let mut kept = Some(aligner.unit.position(column));
            while let Some(votes) = place.filter(|votes| votes[0].column == turned) {
                place = places.next();
                let (winner, support) = plurality(votes);
                let cast = if winner.depth == 0 { self.tallies[column][0] } else { votes.len() };
                let content = copies(column).saturating_sub(cast);
                if winner.depth != ON_COLUMN && cast > content {
                    gain += cast - content;
                    control.memory.push(&mut self.consensus, winner.position)?;
                } else if winner.depth == ON_COLUMN && support > content {
                    gain += support - content;
                    kept = winner.symbol.map(|_| winner.position);
                }
            }
            control.memory.extend(&mut self.consensus, kept.as_slice())?;
        }
        Ok(if self.consensus.is_empty() { 0 } else { gain })
    }

    /// A copy with an error next to a missing symbol inserts it a little to the side. So where most
    /// copies insert near a column, and more of them there than elsewhere, all count for it.
    fn pool_insertions(
        &mut self,
        control: &Control,
        copies: &dyn Fn(usize) -> usize,
    ) -> Result<()> {
        let period = self.tallies.len();
        let radius = ((period - 1) / 2).min(4);
        for column in 0..period {
            control.step(1)?;
            let own = self.tallies[column][0];
            if own < 2 || 2 * own > copies(column) {
                continue;
            }
            let near = (period - radius..=period + radius).map(|offset| (column + offset) % period);
            let near = near.map(|column| self.tallies[column][0]);
            let pooled = near.clone().sum::<usize>();
            if near.max() == Some(own) && 2 * pooled > copies(column) {
                self.tallies[column][0] = pooled;
            }
        }
        Ok(())
    }
}

/// Each edit with its [`Vote::depth`].
fn with_depths(edits: &[Edit]) -> impl Iterator<Item = (&Edit, usize)> {
    // The position that would go on with the last insertion, and its depth.
    edits.iter().scan((0, 0), |next, edit| {
        if edit.kind != Kind::Insertion {
            return Some((edit, ON_COLUMN));
        }
        let depth = if edit.position == next.0 { next.1 } else { 0 };
        *next = (edit.position + 1, depth + 1);
        Some((edit, depth))
    })
}

/// The first vote for the most wanted symbol of one place, and the number of votes for it.
fn plurality(votes: &[Vote]) -> (Vote, usize) {
    let parties = votes.chunk_by(|a, b| a.symbol == b.symbol);
    let largest = parties.max_by_key(|party| (party.len(), usize::MAX - party[0].position));
    largest.map(|party| (party[0], party.len())).expect("a place has votes")
}
