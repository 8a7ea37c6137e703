//! Runs with periods 16 to 1023, by octaves, in O(n) time and a fixed scratch buffer.
//!
//! An *octave* is the periods from 2h to 4h - 1, and h is its *spacing*. Every h-th position is an
//! *anchor*, which stands for the h symbols from there. A run matches itself a period later for at
//! least 2h symbols, and any 2h - 1 hold a whole anchor. So the first anchor of a run recurs a period
//! later. Fingerprints test 64 shifts at a time, and only their *hits* touch the text.
//!
//! Here h is 4, half of the least that is used, and the period is 9:
//!
//! ```text
//! position  0 1 2 3 4 5 6 7 8 9 . . 12. . . 16. . 19. 21
//! text      x y a b c d e f g h i a b c d e f g h i a z
//! anchors         [-----] [-----] [-----] [-----]
//! hit             b c d e <- 9 ---> b c d e
//! match         <|---------------->
//!           left 1        right 9
//! ```
//!
//! The anchor at 3 recurs at 12. From there the text matches for 1 symbol to the left and 9 to the
//! right. Together they reach the period, so [2, 21) is a run. The anchor at 7 recurs as well, but
//! its match goes a whole spacing to the left, so it is not the first, and reports nothing.
//!
//! An anchor recurs at most four times in its octave, unless it has a short period of its own. Then
//! it lies in a *region* of that period, its recurrences come in whole regions too, and the ends of
//! the regions show which shifts can be runs:
//!
//! ```text
//! a a a a a a a a x y a a a a a a a a a a z      Of the seven hits in the second region, only
//!     [-----]         [-----]                    the one that aligns the starts of the regions,
//!                         [-----] ...            or their ends, can match across the gap.
//! ```

use core::ops::Range;

use super::fingerprints::{Fingerprints, Table};
use super::{FIRST_LONG_PERIOD, FIRST_MIDDLE_PERIOD, Limits, Run, Segment, divisors};
use crate::alphabet::{Direction, Integers};
use crate::base::{Buffer, Control, Result};
use crate::kernel::{Job, Simd, block};

/// The starts that share one set of fingerprints, which stays in the first-level cache.
pub(crate) const CHUNK: usize = 16 * 1024;
/// How far past a chunk its last anchor can recur.
const REACH: usize = FIRST_LONG_PERIOD + FIRST_LONG_PERIOD / 2;
const _: () = assert!(CHUNK + REACH <= u16::MAX as usize);

/// An anchor with more hits than this is examined for a period of its own.
const FEW_HITS: usize = 3;
/// Hits are listed first and tried later, which spares branches. This many end a list.
const ENOUGH_HITS: usize = 64 * FEW_HITS + 1;
/// Room for those, and for one more anchor that hits at every shift.
const MOST_HITS: usize = ENOUGH_HITS + FIRST_LONG_PERIOD / 2 + FEW_HITS;

/// Appends the wanted middle runs that start in a segment to `found`.
pub fn find(
    text: &Integers,
    control: &Control,
    limits: &Limits,
    segment: &Segment,
    table: &mut Table,
    found: &mut Buffer<Run>,
) -> Result<()> {
    if limits.periods(FIRST_MIDDLE_PERIOD..FIRST_LONG_PERIOD).is_empty() {
        return Ok(());
    }
    let rest = segment.spans[segment.spans.len() - 1].end() - segment.starts.start;
    table.reserve(control.memory, (CHUNK.min(segment.starts.len()) + REACH).min(rest))?;
    text.kernel.run(Chunks { text, control, limits, segment, table, found })
}

struct Chunks<'a> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    limits: &'a Limits,
    segment: &'a Segment<'a>,
    table: &'a mut Table,
    found: &'a mut Buffer<Run>,
}

impl Job for Chunks<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Result<()> {
        let Self { text, control, limits, segment, table, found } = self;
        let (settled, hits) = (&mut [0; FIRST_LONG_PERIOD], &mut [Hit::default(); MOST_HITS]);
        for span in segment.spans {
            let periods =
                limits.within(span.length).periods(FIRST_MIDDLE_PERIOD..FIRST_LONG_PERIOD);
            if periods.is_empty() {
                continue;
            }
            let text = text.part(span.start..span.end());
            let starts = segment.starts.start.saturating_sub(span.start)
                ..span.length.min(segment.starts.end - span.start);
            for first in starts.clone().step_by(CHUNK) {
                let chunk = first..starts.end.min(first + CHUNK);
                let mut fingerprints =
                    Fingerprints::new(first..span.length.min(chunk.end + REACH), table);
                for spacing in
                    (periods.start.ilog2()..(periods.end - 1).ilog2() + 1).map(|log| 1 << (log - 1))
                {
                    control.step(1 + chunk.len() / 64)?;
                    let mut octave = Octave {
                        text: &text,
                        control,
                        limits,
                        found,
                        span_start: span.start,
                        chunk: chunk.clone(),
                        spacing,
                        region: Region::default(),
                        settled,
                        has_settled: false,
                        hits,
                        hit_count: 0,
                        false_hits: 0,
                    };
                    octave.search(simd, &mut fingerprints)?;
                }
            }
        }
        Ok(())
    }
}

/// An anchor, as an offset into its chunk, that may recur a period later.
#[derive(Clone, Copy, Default)]
struct Hit {
    offset: u16,
    period: u16,
}

/// A stretch with a period of at most half a spacing. `end` is exact unless it is far ahead.
#[derive(Clone, Copy, Default)]
struct Region {
    start: usize,
    end: usize,
    period: usize,
}

/// The search of one octave in one chunk. Its text is the span, and positions count from there.
struct Octave<'a> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    limits: &'a Limits,
    found: &'a mut Buffer<Run>,
    span_start: usize,
    chunk: Range<usize>,
    spacing: usize,
    /// The region of the last anchor that had one.
    region: Region,
    /// By period: how far into the chunk its last match went. Anchors before that are not the first.
    settled: &'a mut [u16; FIRST_LONG_PERIOD],
    has_settled: bool,
    hits: &'a mut [Hit; MOST_HITS],
    hit_count: usize,
    /// The hits that the text has refuted, since the hash was last changed.
    false_hits: usize,
}

impl Octave<'_> {
    #[inline(always)]
    fn search(&mut self, simd: impl Simd, fingerprints: &mut Fingerprints) -> Result<()> {
        let (n, spacing) = (self.text.len(), self.spacing);
        // An anchor reports the runs that start in the spacing which it ends.
        let mut anchors = self.chunk.start + spacing - 1
            ..(self.chunk.end + spacing - 1).min((n + 1).saturating_sub(3 * spacing));
        while !anchors.is_empty() {
            fingerprints.lengthen(self.text, spacing / 2);
            let (first, mut recurring) =
                (anchors.start, fingerprints.recurring(simd, anchors.clone()));
            while recurring != 0 && self.hit_count < ENOUGH_HITS {
                let anchor = first + recurring.trailing_zeros() as usize * spacing;
                recurring &= recurring - 1;
                if anchor >= anchors.start {
                    anchors.start = self.list_hits(simd, fingerprints, anchor)? + spacing;
                }
            }
            if recurring == 0 {
                anchors.start = anchors.start.max(first + 64 * spacing);
            }
            self.try_hits(simd)?;
            // This many have cost more than new fingerprints do.
            if self.false_hits > 32 + self.chunk.len() / 16 {
                fingerprints.change_hash();
                self.false_hits = 0;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn hit(&self, anchor: usize, period: usize) -> Hit {
        Hit { offset: (anchor - self.chunk.start) as u16, period: period as u16 }
    }

    #[inline(always)]
    fn list(&mut self, anchor: usize, period: usize) {
        self.hits[self.hit_count] = self.hit(anchor, period);
        self.hit_count += 1;
    }

    /// Lists the hits of an anchor. Returns the last anchor that this has dealt with.
    #[inline(always)]
    fn list_hits(
        &mut self,
        simd: impl Simd,
        fingerprints: &Fingerprints,
        anchor: usize,
    ) -> Result<usize> {
        let (spacing, before) = (self.spacing, self.hit_count);
        let end = (anchor + 4 * spacing).min(self.text.len() - spacing + 1);
        let (mut from, mut count) = (anchor + 2 * spacing, before);
        while from < end {
            let mut hits = fingerprints.recurrences(simd, anchor, from) & lowest(end - from);
            let (more, first) = (hits.count_ones() as usize, self.hit(anchor, from - anchor));
            if count + more > before + FEW_HITS {
                return self.list_many_hits(simd, fingerprints, anchor, end);
            }
            for place in &mut self.hits[count..count + FEW_HITS] {
                *place = Hit { period: first.period + hits.trailing_zeros() as u16, ..first };
                hits &= hits.wrapping_sub(1);
            }
            (from, count) = (from + 64, count + more);
        }
        self.hit_count = count;
        Ok(anchor)
    }

    /// The same for an anchor with many hits before `end`, which may well lie in a region.
    #[inline(always)]
    fn list_many_hits(
        &mut self,
        simd: impl Simd,
        fingerprints: &Fingerprints,
        anchor: usize,
        end: usize,
    ) -> Result<usize> {
        let spacing = self.spacing;
        let is_periodic =
            anchor + spacing <= self.region.end || self.find_region(simd, fingerprints, anchor);
        if is_periodic && let Some(rest) = self.region.end.checked_sub(anchor + 5 * spacing) {
            // Shifts within one region are multiples of its period, for later anchors too.
            return Ok(anchor + rest / spacing * spacing);
        }
        let mut from = anchor + 2 * spacing;
        while from < end {
            let mut hits = fingerprints.recurrences(simd, anchor, from) & lowest(end - from);
            let mut next = from + 64;
            while hits != 0 {
                let recurrence = from + hits.trailing_zeros() as usize;
                hits &= hits - 1;
                if is_periodic {
                    self.control.step(1)?;
                    next = self.list_region(anchor, recurrence, end);
                    break;
                }
                self.list(anchor, recurrence - anchor);
            }
            from = next;
        }
        Ok(anchor)
    }

    /// Looks for a period of the anchor that fits twice, and sets `region` if there is one.
    #[inline(always)]
    fn find_region(&mut self, simd: impl Simd, fingerprints: &Fingerprints, anchor: usize) -> bool {
        let (text, spacing) = (self.text, self.spacing);
        for from in (1..=spacing / 2).step_by(64) {
            let mut hits = fingerprints.first_half_recurrences(simd, anchor, anchor + from)
                & lowest(spacing / 2);
            while hits != 0 {
                let period = from + hits.trailing_zeros() as usize;
                hits &= hits - 1;
                let cap = text.len().min(self.chunk.end + 6 * spacing) - anchor - period;
                let end = anchor + period + text.match_forward(anchor, anchor + period, cap);
                if end >= anchor + spacing {
                    let start =
                        anchor - text.match_backward(anchor, anchor + period, anchor.min(spacing));
                    self.region = Region { start, end, period };
                    return true;
                }
            }
        }
        false
    }

    /// Lists the hits of a periodic anchor that can be runs, in the region of one `recurrence` and
    /// from there up to `end`. Returns the position after them.
    #[inline(always)]
    fn list_region(&mut self, anchor: usize, recurrence: usize, end: usize) -> usize {
        let (text, spacing, own) = (self.text, self.spacing, self.region);
        if text.match_forward(anchor, recurrence, spacing) < spacing {
            self.false_hits += 1;
            return recurrence + 1;
        }
        if recurrence + spacing <= own.end {
            return own.end - spacing + 1;
        }
        let next = recurrence + own.period;
        let other_end = next
            + text.match_forward(recurrence, next, text.len().min(own.end + 4 * spacing) - next);
        let other_start = recurrence - text.match_backward(recurrence, next, recurrence - anchor);
        let recurrences = recurrence..end.min(other_end - spacing + 1);
        if other_start <= own.end + self.limits.shortfall() {
            // The regions touch, so a run may lie wholly inside the two.
            for recurrence in recurrences.clone().step_by(own.period) {
                self.list(anchor, recurrence - anchor);
            }
        } else {
            // A run must bridge the gap, and a match leaves a region only where both begin or end.
            let (starts_aligned, ends_aligned) = (other_start - own.start, other_end - own.end);
            if recurrences.contains(&(anchor + starts_aligned)) {
                self.list(anchor, starts_aligned);
            }
            if ends_aligned != starts_aligned && recurrences.contains(&(anchor + ends_aligned)) {
                self.list(anchor, ends_aligned);
            }
        }
        recurrences.end
    }

    /// Empties the list of hits.
    #[inline(always)]
    fn try_hits(&mut self, simd: impl Simd) -> Result<()> {
        let count = core::mem::take(&mut self.hit_count);
        if count == 0 {
            return Ok(());
        }
        self.control.step(count)?;
        if !core::mem::replace(&mut self.has_settled, true) {
            self.settled[2 * self.spacing..4 * self.spacing].fill(0);
        }
        let kept = self.sift(simd, count);
        for at in 0..kept {
            let Hit { offset, period } = self.hits[at];
            if offset >= self.settled[usize::from(period)] {
                self.try_period(simd, self.chunk.start + usize::from(offset), period.into())?;
            }
        }
        Ok(())
    }

    /// Drops the hits that the bytes around them rule out, without a branch on any. In repetitive
    /// text that is most. Returns how many are left.
    #[inline(always)]
    fn sift(&mut self, simd: impl Simd, count: usize) -> usize {
        let (bytes, width) = (self.text.bytes, self.text.width());
        let (spacing, shortfall) = (self.spacing * width, self.limits.shortfall() * width);
        let mut kept = 0;
        for at in 0..count {
            let hit = self.hits[at];
            let (anchor, period) = (
                (self.chunk.start + usize::from(hit.offset)) * width,
                usize::from(hit.period) * width,
            );
            let mut keep = true;
            if anchor >= 64 && anchor + period + 128 <= bytes.len() {
                let (a, b) = (&bytes[anchor - 64..][..192], &bytes[anchor + period - 64..][..192]);
                let left = simd.trailing_equal(block(a, 0), block(b, 0));
                let mut right = simd.leading_equal(block(a, 64), block(b, 64));
                self.false_hits += usize::from(right < spacing.min(64));
                let mut seen = 64;
                if spacing > 16 {
                    right += right / 64 * simd.leading_equal(block(a, 128), block(b, 128));
                    seen = 128;
                }
                keep = (left < spacing)
                    & ((left == 64) | (right == seen) | (left + right + shortfall >= period));
            } else {
                self.false_hits +=
                    usize::from(bytes[anchor..][..width] != bytes[anchor + period..][..width]);
            }
            self.hits[kept] = hit;
            kept += usize::from(keep);
        }
        kept
    }

    /// Reports the run with this period whose first anchor this is, if there is one.
    #[inline(always)]
    fn try_period(&mut self, simd: impl Simd, anchor: usize, period: usize) -> Result<()> {
        let (text, spacing) = (self.text, self.spacing);
        let cap = self.chunk.end + REACH - anchor;
        let right = text.match_forward_in(simd, anchor, anchor + period, cap);
        self.control.step(1 + right / 64)?;
        self.settled[period] = (anchor + right - self.chunk.start) as u16;
        let needed = period - self.limits.shortfall();
        if right < spacing || right + spacing <= needed {
            return Ok(());
        }
        let left = text.match_backward_in(simd, anchor, anchor + period, spacing);
        let start = anchor - left;
        if left == spacing || left + right < needed || start >= self.chunk.end {
            return Ok(());
        }
        for divisor in divisors::maximal(period) {
            if text.match_forward_in(simd, start, start + divisor, period) == period {
                return Ok(());
            }
        }
        let mut end = anchor + period + right;
        if right == cap {
            end +=
                text.scan(self.control, Direction::Forward, end - period, end, text.len() - end)?;
        }
        let run = Run { start: self.span_start + start, length: end - start, period };
        if self.limits.accept(&run) { self.control.memory.push(self.found, run) } else { Ok(()) }
    }
}

/// The mask of the first `count` bits, of 64 at most, for a `count` above 0.
#[inline(always)]
fn lowest(count: usize) -> u64 {
    u64::MAX >> 64usize.saturating_sub(count)
}
