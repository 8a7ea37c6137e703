//! Runs with periods 16 to 1023, by octaves, in O(n) time and a fixed scratch buffer.
//!
//! For the periods from 2h to 4h - 1, every h-th position is an *anchor*, which stands for the h
//! symbols from there. A run matches itself a period later for at least 2h symbols, so its first
//! anchor recurs there. Fingerprints test 64 shifts at a time, and only hits touch the text.
//!
//! An anchor recurs at most four times in its octave, unless it has a short period of its own. Then
//! it lies in a *region* of that period, its recurrences come in whole regions too, and the ends of
//! the regions show which shifts can be runs.

use core::ops::Range;

use super::fingerprints::{Fingerprints, SLACK};
use super::{FIRST_LONG_PERIOD, FIRST_MIDDLE_PERIOD, Limits, Run, Sink, divisors};
use crate::alphabet::{Direction, Integers};
use crate::base::{Control, Result};
use crate::kernel::{Job, Simd};

/// The starts that share one set of fingerprints, which stays in the first-level cache.
pub(crate) const CHUNK: usize = 16 * 1024;
/// How far past a chunk its last anchor can recur.
const REACH: usize = FIRST_LONG_PERIOD + FIRST_LONG_PERIOD / 2;
const _: () = assert!(CHUNK + REACH <= u16::MAX as usize);

/// Passes the middle runs that start in `starts`, which begins at a multiple of [`CHUNK`], to the sink.
pub fn find(
    text: &Integers,
    control: &Control,
    limits: &Limits,
    starts: Range<usize>,
    sink: &mut Sink,
) -> Result<()> {
    let periods = limits.periods(FIRST_MIDDLE_PERIOD..FIRST_LONG_PERIOD);
    if periods.is_empty() {
        return Ok(());
    }
    let mut scratch = control.memory.zeroed::<u8>((CHUNK + REACH).min(text.len()) + SLACK)?;
    let search = Search {
        text,
        control,
        sink,
        chunk: 0..0,
        step: 0,
        region: Region::default(),
        settled: &mut [0; FIRST_LONG_PERIOD],
    };
    text.kernel.run(Chunks { search, periods, starts, scratch: &mut scratch })
}

struct Chunks<'a, 'b> {
    search: Search<'a, 'b>,
    periods: Range<usize>,
    starts: Range<usize>,
    scratch: &'a mut [u8],
}

impl Job for Chunks<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Result<()> {
        let Self { mut search, periods, starts, scratch } = self;
        let n = search.text.len();
        for first in starts.clone().step_by(CHUNK) {
            search.chunk = first..starts.end.min(first + CHUNK);
            let mut fingerprints =
                Fingerprints::new(search.text, first..n.min(search.chunk.end + REACH), scratch);
            for octave in periods.start.ilog2()..=(periods.end - 1).ilog2() {
                search.control.step(search.chunk.len() / 64)?;
                (search.step, search.region) = (1 << (octave - 1), Region::default());
                search.settled[1 << octave..2 << octave].fill(0);
                fingerprints.lengthen(search.step / 2);
                search.octave(simd, &fingerprints)?;
            }
        }
        Ok(())
    }
}

/// A stretch with a period of at most half a step. `end` is exact unless it is far ahead.
#[derive(Clone, Copy, Default)]
struct Region {
    start: usize,
    end: usize,
    period: usize,
}

struct Search<'a, 'b> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    sink: &'a mut Sink<'b>,
    chunk: Range<usize>,
    /// The distance between anchors, and their length.
    step: usize,
    /// The region of the last anchor that had one.
    region: Region,
    /// By period: how far into the chunk its last match went. Anchors before that are not the first.
    settled: &'a mut [u16; FIRST_LONG_PERIOD],
}

impl Search<'_, '_> {
    #[inline(always)]
    fn octave(&mut self, simd: impl Simd, fingerprints: &Fingerprints) -> Result<()> {
        let (n, step) = (self.text.len(), self.step);
        // An anchor reports the runs that start in the step which it ends, so all are in the chunk.
        let mut anchors = self.chunk.start + step - 1
            ..(self.chunk.end + step - 1).min((n + 1).saturating_sub(3 * step));
        while !anchors.is_empty() {
            let (first, mut recurring) =
                (anchors.start, fingerprints.recurring(simd, anchors.clone()));
            while recurring != 0 {
                let anchor = first + recurring.trailing_zeros() as usize * step;
                recurring &= recurring - 1;
                if anchor >= anchors.start {
                    let end = (anchor + 4 * step).min(n - step + 1);
                    anchors.start = self.examine(simd, fingerprints, anchor, end)? + step;
                }
            }
            anchors.start = anchors.start.max(first + 64 * step);
        }
        Ok(())
    }

    /// Tries the hits of an anchor before `end`. Returns the last anchor that this has settled.
    #[inline(always)]
    fn examine(
        &mut self,
        simd: impl Simd,
        fingerprints: &Fingerprints,
        anchor: usize,
        end: usize,
    ) -> Result<usize> {
        let step = self.step;
        let (mut from, mut tried) = (anchor + 2 * step, 0);
        let mut periodic = anchor + step <= self.region.end;
        while from < end {
            let mut hits = fingerprints.recurrences(simd, anchor, from)
                & u64::MAX >> 64usize.saturating_sub(end - from);
            let mut next = from + 64;
            while hits != 0 {
                let hit = from + hits.trailing_zeros() as usize;
                hits &= hits - 1;
                if tried == 2 && !periodic {
                    periodic = self.find_region(simd, fingerprints, anchor);
                }
                tried += 1;
                if !periodic {
                    self.try_period(simd, anchor, hit - anchor)?;
                } else if let Some(slack) = self.region.end.checked_sub(anchor + 5 * step) {
                    // Shifts within one region are multiples of its period, for later anchors too.
                    return Ok(anchor + slack / step * step);
                } else {
                    next = self.try_region(simd, anchor, hit, end)?;
                    break;
                }
            }
            from = next;
        }
        Ok(anchor)
    }

    /// Looks for a period of the anchor that fits twice, and sets `region` if there is one.
    #[inline(always)]
    fn find_region(&mut self, simd: impl Simd, fingerprints: &Fingerprints, anchor: usize) -> bool {
        let (text, step) = (self.text, self.step);
        for from in (1..=step / 2).step_by(64) {
            let mut hits = fingerprints.first_half_recurrences(simd, anchor, anchor + from)
                & u64::MAX >> 64usize.saturating_sub(step / 2);
            while hits != 0 {
                let period = from + hits.trailing_zeros() as usize;
                hits &= hits - 1;
                let cap = text.len().min(self.chunk.end + 6 * step) - anchor - period;
                let end = anchor + period + text.match_forward(anchor, anchor + period, cap);
                if end >= anchor + step {
                    let start =
                        anchor - text.match_backward(anchor, anchor + period, anchor.min(step));
                    self.region = Region { start, end, period };
                    return true;
                }
            }
        }
        false
    }

    /// Tries all the recurrences of a periodic anchor in the region of `hit`, from there up to
    /// `end`, and returns the position after them.
    #[inline(always)]
    fn try_region(
        &mut self,
        simd: impl Simd,
        anchor: usize,
        hit: usize,
        end: usize,
    ) -> Result<usize> {
        let (text, step, own) = (self.text, self.step, self.region);
        self.control.step(1)?;
        if text.match_forward(anchor, hit, step) < step {
            return Ok(hit + 1);
        }
        if hit + step <= own.end {
            return Ok(own.end - step + 1);
        }
        let cap = text.len().min(own.end + 4 * step) - hit - own.period;
        let other_end = hit + own.period + text.match_forward(hit, hit + own.period, cap);
        let other_start = hit - text.match_backward(hit, hit + own.period, hit - anchor);
        let hits = hit..end.min(other_end - step + 1);
        if other_start <= own.end + self.sink.limits().shortfall() {
            // The regions touch, so a run may lie wholly inside the two.
            for hit in hits.clone().step_by(own.period) {
                self.try_period(simd, anchor, hit - anchor)?;
            }
        } else {
            // A run must bridge the gap, and a match leaves a region only where both begin or end.
            let (starts_aligned, ends_aligned) = (other_start - own.start, other_end - own.end);
            if hits.contains(&(anchor + starts_aligned)) {
                self.try_period(simd, anchor, starts_aligned)?;
            }
            if ends_aligned != starts_aligned && hits.contains(&(anchor + ends_aligned)) {
                self.try_period(simd, anchor, ends_aligned)?;
            }
        }
        Ok(hits.end)
    }

    /// Reports the run with this period whose first anchor this is, if there is one.
    #[inline(always)]
    fn try_period(&mut self, simd: impl Simd, anchor: usize, period: usize) -> Result<()> {
        if anchor - self.chunk.start < usize::from(self.settled[period]) {
            return Ok(());
        }
        let (text, step) = (self.text, self.step);
        let cap = self.chunk.end + REACH - anchor;
        let right = text.match_forward_in(simd, anchor, anchor + period, cap);
        self.control.step(1 + right / 64)?;
        self.settled[period] = (anchor + right - self.chunk.start) as u16;
        let needed = period - self.sink.limits().shortfall();
        if right < step || right + step <= needed {
            return Ok(());
        }
        let left = text.match_backward_in(simd, anchor, anchor + period, step);
        let start = anchor - left;
        let is_period = |divisor| text.match_forward(start, start + divisor, period) == period;
        if left == step || left + right < needed || divisors::maximal(period).any(is_period) {
            return Ok(());
        }
        let mut end = anchor + period + right;
        if right == cap {
            end +=
                text.scan(self.control, Direction::Forward, end - period, end, text.len() - end)?;
        }
        self.sink.push(Run { start, length: end - start, period })
    }
}
