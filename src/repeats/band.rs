//! The alignment of a text with a unit that repeats for ever, in a band that follows the best cell.
//!
//! Row r has read r symbols of the text, and its cell on diagonal k has read r + k of the unit. A
//! row is one vector of 32 diagonals, so a symbol costs O(1) whatever the period:
//!
//! ```text
//!              k-1    k    k+1
//!   row r-1           P     I       P pairs two symbols
//!   row r       D  -> *             I skips one of the text, D one of the unit
//! ```
//!
//! A cell is a byte: its score, less a base that moves with the band. So scores have no bound, and
//! a cell that falls far behind saturates at 0, which is as good as lost.

use super::compare::equal_to;
use super::scoring::Weights;
use super::unit::{OVERHANG, Unit};
use crate::alphabet::{Direction, Integers};
use crate::kernel::{CELLS, Cells, Job, Simd};

/// The most rows of one sweep. They stay in the first cache until they are traced back.
pub const ROWS: usize = 768;
/// The band and its base move after this many rows.
const BLOCK: usize = OVERHANG - CELLS;
const CENTRE: usize = CELLS / 2;
/// The band stays while its best cell is this near to its middle.
const SLACK: isize = 2;

/// The rows of the last sweep.
pub struct Band<'a> {
    /// Row r is at r + r / BLOCK as the next row reads it, and one before as it was computed.
    pub rows: &'a mut [[u8; CELLS]],
    /// For each block, the diagonal of its middle cell.
    pub centres: &'a mut [isize],
}

impl Band<'_> {
    pub const ROOM: usize = ROWS + ROWS / BLOCK;
    pub const BLOCKS: usize = ROWS / BLOCK;

    /// The cells that lead to a diagonal of a row: by a pair, by an insertion and by a deletion.
    #[inline]
    pub fn before(&self, row: usize, diagonal: isize) -> [u8; 3] {
        let block = (row - 1) / BLOCK;
        let cell = (diagonal - self.centres[block] + CENTRE as isize) as usize;
        let read = |at: usize, cell: usize| self.rows[at].get(cell).copied().unwrap_or(0);
        let (above, own) = (row - 1 + block, row + block);
        [read(above, cell), read(above, cell.wrapping_add(1)), read(own, cell.wrapping_sub(1))]
    }
}

/// The best cell of a sweep.
#[derive(Clone, Copy, Default)]
pub struct Peak {
    pub row: usize,
    pub diagonal: isize,
    pub score: i32,
    /// Whether the sweep ended because the score had fallen.
    pub dropped: bool,
}

/// Fills up to `rows` rows, starting between symbols: before `position` and before `column`.
pub struct Sweep<'a, 'b> {
    pub text: &'a Integers<'a>,
    pub unit: &'a Unit,
    pub band: &'a mut Band<'b>,
    pub weights: Weights,
    pub direction: Direction,
    pub position: usize,
    pub column: usize,
    pub rows: usize,
    /// The sweep ends once it is this far below its peak. With none, its peak is in the last row.
    pub drop: Option<i32>,
}

impl Job for Sweep<'_, '_> {
    type Output = Peak;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Peak {
        // Bytes get loops of their own, which never ask for the width or the direction.
        match (self.text.width(), self.direction) {
            (1, Direction::Forward) => self.fill(simd, 1, true),
            (1, Direction::Backward) => self.fill(simd, 1, false),
            (width, direction) => self.fill(simd, width, direction == Direction::Forward),
        }
    }
}

impl Sweep<'_, '_> {
    #[inline(always)]
    fn fill(self, simd: impl Simd, width: usize, forward: bool) -> Peak {
        let Self { band: Band { rows: stored, centres }, weights, position, .. } = self;
        let (text, unit, period) = (self.text.bytes, self.unit.bytes(), self.unit.period());
        let none = simd.cells([0; CELLS]);
        // A pair is free if it matches, and the base gains the reward in every row.
        let reward = none.filled(weights.reward);
        let unequal = reward.plus(none.filled(weights.mismatch));
        let gap = none.filled(weights.gap);
        let insertion = reward.plus(gap);
        let forgotten = if self.drop.is_some() { reward } else { none.filled(u8::MAX) };

        let mut first = [0; CELLS];
        first[CENTRE] = u8::MAX;
        let mut cells = with_deletions(simd.cells(first), gap);
        let (mut base, mut centre) = (-i32::from(u8::MAX), 0);
        // The lowest column that the block reads.
        let lowest = CENTRE + if forward { 0 } else { BLOCK - 1 };
        let mut column = wrapped(self.column as isize - lowest as isize, period);
        let (mut peak, mut peak_block) = (Peak::default(), None);
        for (block, room) in stored.chunks_exact_mut(BLOCK + 1).enumerate() {
            let (done, rows) = (block * BLOCK, self.rows.saturating_sub(block * BLOCK).min(BLOCK));
            if rows == 0 {
                break;
            }
            let start = if forward { position + done } else { position - done - rows };
            let symbols = &text[start * width..][..rows * width];
            let columns = &unit[column * width..][..OVERHANG * width];
            (centres[block], room[0]) = (centre, cells.bytes());
            // The best of each diagonal in this block, against the base of its latest row.
            let mut best = none;
            for k in 0..rows {
                let (own, first) = if forward { (k, k) } else { (rows - 1 - k, BLOCK - 1 - k) };
                let equal = simd.cells(equal_to(simd, width, (symbols, own), (columns, first)));
                let equal = if forward { equal } else { equal.reversed() };
                let paired = cells.minus(unequal.minus(equal));
                cells = with_deletions(paired.larger(cells.moved_down().minus(insertion)), gap);
                best = best.minus(forgotten).larger(cells);
                room[k + 1] = cells.bytes();
            }
            base += rows as i32 * i32::from(weights.reward);
            let (top, best) = (cells.greatest(), best.greatest());
            if best > 0 && (base + i32::from(best) > peak.score || self.drop.is_none()) {
                (peak.score, peak_block) = (base + i32::from(best), Some((block, rows, best)));
            }
            if top == 0 || self.drop.is_some_and(|drop| peak.score - (base + i32::from(top)) > drop)
            {
                peak.dropped = true;
                break;
            }
            let shift = offset_of(simd, &room[rows], top);
            let shift = if shift.abs() > SLACK { shift } else { 0 };
            if shift != 0 {
                let mut padded = [0; 3 * CELLS];
                padded[CELLS..2 * CELLS].copy_from_slice(&room[rows]);
                let moved = &padded[CELLS.wrapping_add_signed(shift)..][..CELLS];
                cells = simd.cells(moved.try_into().expect("32 bytes"));
                centre += shift;
            }
            let onward = BLOCK as isize + shift;
            column = wrapped(column as isize + if forward { onward } else { -onward }, period);
            // Cells that are lost stay so.
            cells = cells.plus(none.filled(u8::MAX - top)).minus(cells.equal(none));
            base -= i32::from(u8::MAX - top);
        }
        if let Some((block, rows, best)) = peak_block {
            for k in (1..=rows).rev() {
                let row = &stored[block * (BLOCK + 1) + k];
                let top = simd.cells(*row).greatest();
                if top.checked_sub((rows - k) as u8 * weights.reward) == Some(best) {
                    peak.row = block * BLOCK + k;
                    peak.diagonal = centres[block] + offset_of(simd, row, top);
                    break;
                }
            }
        }
        peak
    }
}

/// Lets each cell be reached from the 15 before it, at one gap for each step.
#[inline(always)]
fn with_deletions<C: Cells>(cells: C, gap: C) -> C {
    let two_gaps = gap.plus(gap);
    let four_gaps = two_gaps.plus(two_gaps);
    let eight_gaps = four_gaps.plus(four_gaps);
    let near = cells.larger(cells.moved_up::<1>().minus(gap)).larger(
        (cells.moved_up::<2>().minus(two_gaps))
            .larger(cells.moved_up::<3>().minus(two_gaps.plus(gap))),
    );
    near.larger(near.moved_up::<4>().minus(four_gaps)).larger(
        (near.moved_up::<8>().minus(eight_gaps))
            .larger(near.moved_up::<12>().minus(eight_gaps.plus(four_gaps))),
    )
}

/// How far from the middle of a row the nearest cell with this value is.
#[inline(always)]
fn offset_of(simd: impl Simd, row: &[u8; CELLS], value: u8) -> isize {
    let row = simd.cells(*row);
    let holders = row.equal(row.filled(value)).mask();
    let above = (holders >> CENTRE).trailing_zeros() as isize;
    let below = (holders << CENTRE).leading_zeros() as isize + 1;
    if above <= below { above } else { -below }
}

/// The column that is `index` symbols from column 0.
#[inline(always)]
pub fn wrapped(index: isize, period: usize) -> usize {
    match (i32::try_from(index), i32::try_from(period)) {
        _ if (index as usize) < period => index as usize,
        // A narrow division is several times faster.
        (Ok(index), Ok(period)) => index.rem_euclid(period) as usize,
        _ => index.rem_euclid(period as isize) as usize,
    }
}
