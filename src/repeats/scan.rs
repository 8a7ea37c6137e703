//! Where the text resembles itself at some shift: the places that are worth an alignment.
//!
//! Each shift d has a running score, which gains if symbols i and i + d are equal, loses if not,
//! and never falls below 0. A vector holds 32 shifts. A repeat of period d agrees with itself over
//! at least 0.9 d positions, so an octave of long periods looks only at a few windows in each d
//! positions. Every octave then costs the same per symbol, and all of them O(log max_period).

use core::ops::Range;

use super::compare::equal_to;
use super::scoring::{Rules, Weights};
use crate::alphabet::Integers;
use crate::base::{Buffer, Control, Result};
use crate::kernel::{Cells, Job, Simd};

/// The shifts of one vector.
pub const SHIFTS: usize = 32;

/// The positions that are scored between two looks at the scores.
pub const WINDOW: usize = 32;

/// One job compares about this many vectors, between two looks at the cancel flag.
const VECTORS_PER_JOB: usize = 1 << 13;

/// The scores of 32 shifts.
#[derive(Clone, Copy)]
struct Group {
    /// What the last window has left to the next.
    carried: [u8; SHIFTS],
    thresholds: [u8; SHIFTS],
    /// By how much the last window passed the thresholds.
    excess: [u8; SHIFTS],
}

/// The scan of one octave of shifts.
#[derive(Default)]
pub struct Scanner {
    groups: Buffer<Group>,
    first_shift: usize,
    stride: usize,
    /// Where a window must start to go on with the carried scores.
    adjoining: Option<usize>,
}

/// The periods that the rules allow, as 1 to 32, 33 to 64, 65 to 128 and so on.
pub fn octaves(rules: &Rules, max_period: usize) -> impl Iterator<Item = Range<usize>> {
    let min_period = rules.min_period;
    core::iter::successors(Some(0..SHIFTS), |below| Some(below.end..below.end.checked_mul(2)?))
        .take_while(move |octave| octave.start < max_period)
        .map(move |octave| min_period.max(octave.start + 1)..max_period.min(octave.end) + 1)
        .filter(|periods| !periods.is_empty())
}

/// The score that a shift must pass, at 2 for a match.
fn threshold(rules: &Rules, shift: usize) -> u8 {
    // The first copy matches for free, so the rest of the least score must show at this shift. A
    // gap may cut it in two.
    let for_score = rules.min_matches.saturating_sub(shift).min(24) * 4 / 5;
    // Long periods are many, and each has its chance to pass by luck.
    let for_luck = shift.min(30) * 3 / 5;
    for_score.max(for_luck) as u8
}

impl Scanner {
    /// Starts on an octave.
    pub fn tune(&mut self, control: &Control, rules: &Rules, shifts: &Range<usize>) -> Result<()> {
        self.groups.clear();
        for first in shifts.clone().step_by(SHIFTS) {
            control.step(1)?;
            let thresholds = core::array::from_fn(|k| {
                if first + k < shifts.end { threshold(rules, first + k) } else { u8::MAX }
            });
            let group = Group { carried: [0; SHIFTS], thresholds, excess: [0; SHIFTS] };
            control.memory.push(&mut self.groups, group)?;
        }
        self.first_shift = shifts.start;
        self.stride = WINDOW.max(shifts.start.next_power_of_two() / 16);
        self.adjoining = None;
        Ok(())
    }

    /// The distance between the starts of two windows.
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// The first window that starts in `starts` and in which some shift passes its threshold.
    pub fn next(
        &mut self,
        text: &Integers,
        control: &Control,
        weights: Weights,
        mut starts: Range<usize>,
    ) -> Result<Option<usize>> {
        starts.end = starts.end.min(text.len().saturating_sub(self.first_shift));
        let windows = (VECTORS_PER_JOB / WINDOW).div_ceil(self.groups.len());
        while !starts.is_empty() {
            let end = starts.end.min(starts.start.saturating_add(windows * self.stride));
            let scan = Scan { scanner: self, text, weights, starts: starts.start..end };
            let hit = text.kernel.run(scan);
            let done = 1 + (hit.unwrap_or(end) - starts.start) / self.stride;
            control.step(done * self.groups.len() * WINDOW / 8)?;
            if hit.is_some() {
                return Ok(hit);
            }
            starts.start = end;
        }
        Ok(None)
    }

    /// Takes the most promising shift out of the last window's.
    pub fn take_best(&mut self) -> Option<usize> {
        let mut best = (0, 0);
        for (index, group) in self.groups.iter().enumerate() {
            let excess = group.excess.into_iter().fold(0, u8::max);
            best = if excess > best.0 { (excess, index) } else { best };
        }
        let (excess, index) = Some(best).filter(|best| best.0 > 0)?;
        let cells = &mut self.groups[index].excess;
        let mut cell = cells.iter().position(|&own| own == excess)?;
        // In the first octave, a multiple of the period may be ahead by chance.
        let shift = self.first_shift + SHIFTS * index + cell;
        if shift <= SHIFTS {
            let divides = |&k: &usize| cells[k] > 0 && shift.is_multiple_of(self.first_shift + k);
            cell = (0..cell).find(divides).unwrap_or(cell);
        }
        cells[cell] = 0;
        Some(self.first_shift + SHIFTS * index + cell)
    }
}

struct Scan<'a> {
    scanner: &'a mut Scanner,
    text: &'a Integers<'a>,
    weights: Weights,
    starts: Range<usize>,
}

impl Job for Scan<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Option<usize> {
        match self.text.width() {
            1 => self.windows(simd, 1),
            width => self.windows(simd, width),
        }
    }
}

impl Scan<'_> {
    #[inline(always)]
    fn windows(self, simd: impl Simd, width: usize) -> Option<usize> {
        let Self { scanner, text, weights, starts } = self;
        let (bytes, numbers) = (text.bytes, simd.cells(core::array::from_fn(|k| k as u8)));
        let none = simd.cells([0; SHIFTS]);
        let (gain, loss) =
            (none.filled(weights.reward + weights.mismatch), none.filled(weights.mismatch));
        for start in starts.step_by(scanner.stride) {
            let adjoins = scanner.adjoining.replace(start + WINDOW) == Some(start);
            let (mut first, mut any) = (start + scanner.first_shift, none);
            for group in scanner.groups.iter_mut() {
                let mut score = if adjoins { simd.cells(group.carried) } else { none };
                let mut peak = none;
                let own = &bytes[start * width..];
                let others = bytes.get(first * width..).unwrap_or_default();
                if let Some(others) = others.get(..(WINDOW + SHIFTS) * width) {
                    let own = &own[..WINDOW * width];
                    for k in 0..WINDOW {
                        let equal = simd.cells(equal_to(
                            simd,
                            width,
                            &own[k * width..],
                            &others[k * width..],
                        ));
                        score = score.plus(equal.and(gain)).minus(loss);
                        peak = peak.larger(score);
                    }
                } else {
                    // Past the end of the text nothing matches.
                    let (mut padded, left) = ([0; 8 * (WINDOW + SHIFTS)], others.len() / width);
                    padded[..others.len()].copy_from_slice(others);
                    for k in 0..WINDOW.min(left) {
                        let equal = simd.cells(equal_to(
                            simd,
                            width,
                            &own[k * width..],
                            &padded[k * width..],
                        ));
                        let inside = none.filled((left - k) as u8).minus(numbers);
                        let equal = inside.equal(none).clears(equal);
                        score = score.plus(equal.and(gain)).minus(loss);
                        peak = peak.larger(score);
                    }
                }
                let thresholds = simd.cells(group.thresholds);
                let excess = peak.minus(thresholds);
                // A window must earn its own hit, however good the last ones were.
                let most = thresholds.minus(none.filled(weights.reward));
                group.carried = score.minus(score.minus(most)).bytes();
                group.excess = excess.bytes();
                any = any.larger(excess);
                first += SHIFTS;
            }
            if any.equal(none).mask() != u32::MAX {
                return Some(start);
            }
        }
        None
    }
}

/// The middle of the stretch that agrees best at `shift`, in or just before the window at `start`.
pub fn best_spot(
    text: &Integers,
    weights: Weights,
    floor: usize,
    start: usize,
    shift: usize,
) -> usize {
    let from = start.saturating_sub(WINDOW / 2).max(floor);
    let (mut score, mut first, mut best) = (0, from, (0, start));
    for at in from..(start + WINDOW).min(text.len() - shift) {
        let equal = text.value(at) == text.value(at + shift);
        score += if equal { i32::from(weights.reward) } else { -i32::from(weights.mismatch) };
        (score, first) = if score > 0 { (score, first) } else { (0, at + 1) };
        best = if score > best.0 && at >= start { (score, (first + at).div_ceil(2)) } else { best };
    }
    best.1
}
