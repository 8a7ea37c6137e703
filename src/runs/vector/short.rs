//! Runs with periods 1 to 15, from bit masks, in O(n) time.
//!
//! Comparing 64 symbols with those p further on gives a mask, in which a run of period p is a
//! maximal stretch of at least p ones. Such a *window* decides the runs that start at 48 of its
//! positions: bit 0 shows where a stretch begins, and the last 15 bits show that it is long enough.
//! Windows are independent, so a *batch* of eight goes through the bit logic as one vector.
//! The end of a span is a mismatch like any other, so one window can search many short spans.

use super::bit_list::BitList;
use super::windows::{LANES, Masks, READ, WINDOW, Windows};
use super::{FIRST_MIDDLE_PERIOD, Limits, Packed, Run, Segment, divisors};
use crate::alphabet::{Direction, Integers};
use crate::base::{Buffer, Control, Result};
use crate::kernel::{Job, Lanes, Simd};

const PERIODS: usize = FIRST_MIDDLE_PERIOD;
/// The longest stretch that a window shows whole from each of its own bits.
const VISIBLE: usize = 64 - WINDOW;

/// The runs that start in a window are runs of the symbols that it reads too, so they are fewer.
const MOST_RUNS: usize = (LANES * READ).next_power_of_two();

/// Repeats a block for each short period in turn, as a constant, which turns its shifts into immediates.
macro_rules! for_each_period {
    ($period:ident, $body:block) => { for_each_period!($period, $body, 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
    ($period:ident, $body:block, $($value:literal)*) => {$({ const $period: usize = $value; $body })*};
}

/// Appends the wanted short runs that start in a segment to `packed`, in order. The few that are
/// too long to pack go to `others`.
pub fn find(
    text: &Integers,
    control: &Control,
    limits: &Limits,
    segment: &Segment,
    packed: &mut Buffer<Packed>,
    others: &mut Buffer<Run>,
) -> Result<()> {
    if limits.periods(1..PERIODS).is_empty() {
        return Ok(());
    }
    text.kernel.run(Scan { text, control, limits, segment, packed, others })
}

struct Scan<'a> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    limits: &'a Limits,
    segment: &'a Segment<'a>,
    packed: &'a mut Buffer<Packed>,
    others: &'a mut Buffer<Run>,
}

impl Job for Scan<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(mut self, simd: impl Simd) -> Result<()> {
        let periods = self.limits.periods(1..PERIODS);
        // The matches that a run of each period needs, or 0 if the period is not wanted.
        let mut needed = [0; PERIODS];
        for period in periods.clone() {
            needed[period] = self.limits.min_length(period) - period;
        }
        let is_strict = needed.iter().any(|&matches| matches > VISIBLE);
        let mut windows = Windows::new(self.segment);
        let mut batch = Batch { equal: [[0; LANES]; PERIODS], starts: [[0; LANES]; PERIODS] };
        let mut bits = BitList::new();
        let mut found = [Packed::default(); MOST_RUNS];
        while windows.advance() {
            self.control.step(WINDOW * LANES / 16)?;
            match self.text.width() {
                1 => batch.compare::<1>(simd, self.text, &windows.firsts, periods.end),
                2 => batch.compare::<2>(simd, self.text, &windows.firsts, periods.end),
                4 => batch.compare::<4>(simd, self.text, &windows.firsts, periods.end),
                _ => batch.compare::<8>(simd, self.text, &windows.firsts, periods.end),
            }
            if let Some(joined) = &windows.joined {
                batch.cut(simd, joined, periods.end);
            }
            let any = batch.find_starts(simd, &needed, windows.own_bits);
            if any != [0; LANES] {
                batch.transpose(simd);
                bits.fill::<8>(any);
                let mut count = self.measure(&batch, &windows, bits.numbers(), &mut found)?;
                if is_strict {
                    count = self.keep_wanted(&mut found[..count]);
                }
                self.control.memory.extend(self.packed, &found[..count])?;
            }
        }
        Ok(())
    }
}

impl Scan<'_> {
    /// Measures the runs that start at some `bits` of a transposed batch, in order of start and
    /// period. Returns how many it has put in `found`.
    #[inline(always)]
    fn measure(
        &mut self,
        batch: &Batch,
        windows: &Windows,
        bits: &[u16],
        found: &mut [Packed; MOST_RUNS],
    ) -> Result<usize> {
        let bit_zero =
            windows.firsts.map(|first| first.wrapping_sub(self.segment.starts.start + 1));
        let mut count = 0;
        for &bit in bits {
            let (lane, bit) = (usize::from(bit / 64) % LANES, usize::from(bit % 64));
            let offset = bit_zero[lane].wrapping_add(bit);
            let mut periods = (batch.starts[bit % 16][lane] >> (bit & 48)) as u16;
            while periods != 0 {
                let period = periods.trailing_zeros() as usize;
                periods &= periods - 1;
                let matched = match !batch.equal[period][lane] >> bit {
                    0 => match self.measure_long(offset, period, windows.ends[lane])? {
                        Some(matched) => matched,
                        None => continue,
                    },
                    mismatches => mismatches.trailing_zeros() as usize,
                };
                found[count % MOST_RUNS] = Packed::new(offset, period + matched, period);
                count += 1;
            }
        }
        Ok(count)
    }

    /// The matches of a run that goes on past its window, in a span that ends at `end`, if it can
    /// be packed.
    #[cold]
    #[inline(never)]
    fn measure_long(&mut self, offset: usize, period: usize, end: usize) -> Result<Option<usize>> {
        let start = self.segment.starts.start + offset;
        let cap = end - start - period;
        let matched =
            self.text.scan(self.control, Direction::Forward, start, start + period, cap)?;
        let run = Run { start, length: period + matched, period };
        if run.length >= Packed::LENGTHS && self.limits.accept(&run) {
            self.control.memory.push(self.others, run)?;
        }
        Ok((run.length < Packed::LENGTHS).then_some(matched))
    }

    /// Applies a least length that a window cannot show, and returns how many runs are left.
    #[inline(never)]
    fn keep_wanted(&self, runs: &mut [Packed]) -> usize {
        let mut kept = 0;
        for at in 0..runs.len() {
            let Run { length, period, .. } = runs[at].unpack(0);
            runs[kept] = runs[at];
            kept += usize::from(length >= self.limits.min_length(period));
        }
        kept
    }
}

/// Bit b of a lane is the position b - 1 after the first that its window owns.
#[repr(align(64))]
struct Batch {
    /// By period: where a symbol equals the one a period later.
    equal: [Masks; PERIODS],
    /// By period: where a run starts that may be wanted.
    starts: [Masks; PERIODS],
}

/// The bits at which `count` ones in a row begin, for `count` from 1 to 16.
#[inline(always)]
fn followed_by_ones<L: Lanes>(mut lanes: L, count: usize) -> L {
    for known in [1, 2, 4, 8] {
        if known < count {
            lanes = lanes.and(lanes.shift_down(known.min(count - known)));
        }
    }
    lanes
}

/// Finds the symbols of windows of which some reach outside the text. Those get a copy of its ends.
#[inline(never)]
fn pad<'a, T: Copy>(
    symbols: &'a [T],
    firsts: &[usize; LANES],
    padded: &'a mut [T; 3 * READ],
    windows: &mut [&'a [T; READ]; LANES],
) {
    let (head, tail) = padded.split_at_mut(READ);
    let (tail_start, head_length) =
        (symbols.len().saturating_sub(READ), symbols.len().min(READ - 1));
    head[1..][..head_length].copy_from_slice(&symbols[..head_length]);
    tail[..symbols.len() - tail_start].copy_from_slice(&symbols[tail_start..]);
    let (head, tail) = (&*head, &*tail);
    for (window, &first) in windows.iter_mut().zip(firsts) {
        let from = match first.checked_sub(1) {
            None => head,
            Some(before) if before >= tail_start => &tail[before - tail_start..],
            Some(before) => &symbols[before..],
        };
        *window = from.first_chunk().expect("a whole window");
    }
}

impl Batch {
    /// Fills `equal` for the periods below `periods`, in the windows that own the positions from
    /// `firsts`, which ascend.
    #[inline(always)]
    fn compare<const WIDTH: usize>(
        &mut self,
        simd: impl Simd,
        text: &Integers,
        firsts: &[usize; LANES],
        periods: usize,
    ) {
        let (symbols, _) = text.bytes.as_chunks::<WIDTH>();
        let mut padded;
        let mut windows = [&[[0; WIDTH]; READ]; LANES];
        if firsts[0] > 0 && firsts[LANES - 1] - 1 + READ <= symbols.len() {
            for (window, first) in windows.iter_mut().zip(firsts) {
                *window = symbols[first - 1..].first_chunk().expect("a whole window");
            }
        } else {
            padded = [[0; WIDTH]; 3 * READ];
            pad(symbols, firsts, &mut padded, &mut windows);
        }
        for period in 1..periods.min(PERIODS) {
            for (equal, window) in self.equal[period].iter_mut().zip(windows) {
                *equal = simd
                    .equal_symbols::<WIDTH>(window.as_flattened(), window[period..].as_flattened());
            }
        }
    }

    /// Clears the comparisons of two positions that do not lie in one span.
    #[inline(always)]
    fn cut(&mut self, simd: impl Simd, joined: &[Masks; 2], periods: usize) {
        let (mut low, mut high) = (simd.lanes(joined[0]), simd.lanes(joined[1]));
        let mut within = low;
        for equal in &mut self.equal[1..periods.min(PERIODS)] {
            *equal = simd.lanes(*equal).and(within).masks();
            (low, high) = (low.shift_down(1).or(high.shift_up(63)), high.shift_down(1));
            within = within.and(low);
        }
    }

    /// Fills `starts`, and returns their union.
    #[inline(always)]
    fn find_starts(
        &mut self,
        simd: impl Simd,
        needed: &[usize; PERIODS],
        own_bits: Masks,
    ) -> Masks {
        let none = simd.lanes([0; LANES]);
        let mut any = none;
        self.starts[0] = none.masks();
        for_each_period!(PERIOD, {
            let mut starts = none;
            if needed[PERIOD] > 0 {
                let equal = simd.lanes(self.equal[PERIOD]);
                let long_enough = if needed[PERIOD] == PERIOD {
                    followed_by_ones(equal, PERIOD)
                } else {
                    followed_by_ones(equal, needed[PERIOD].min(VISIBLE))
                };
                starts = long_enough.and_not(equal.shift_up(1)).and(simd.lanes(own_bits));
                // A stretch whose period is a power belongs to the run of a divisor.
                let [first, second, ..] = const { divisors::quotients(PERIOD) };
                for divisor in [usize::from(first), usize::from(second)] {
                    if divisor > 0 {
                        let equal = simd.lanes(self.equal[divisor]);
                        starts = starts.and_not(followed_by_ones(equal, PERIOD - divisor));
                    }
                }
            }
            self.starts[PERIOD] = starts.masks();
            any = any.or(starts);
        });
        any.masks()
    }

    /// Turns `starts` from a mask per period into a set of periods per position: that of bit b is
    /// then the 16-bit field b / 16 of row b % 16. Each field is a 16 by 16 matrix to transpose.
    #[inline(always)]
    fn transpose(&mut self, simd: impl Simd) {
        self.swap_corners::<8>(simd, 0x00ff_00ff_00ff_00ff);
        self.swap_corners::<4>(simd, 0x0f0f_0f0f_0f0f_0f0f);
        self.swap_corners::<2>(simd, 0x3333_3333_3333_3333);
        self.swap_corners::<1>(simd, 0x5555_5555_5555_5555);
    }

    /// In every square of twice `SIZE` bits a side, swaps the two corners off the diagonal.
    #[inline(always)]
    fn swap_corners<const SIZE: usize>(&mut self, simd: impl Simd, left_halves: u64) {
        let left_halves = simd.lanes([left_halves; LANES]);
        for pair in 0..PERIODS / 2 {
            let row = pair / SIZE * 2 * SIZE + pair % SIZE;
            let (upper, lower) =
                (simd.lanes(self.starts[row]), simd.lanes(self.starts[row + SIZE]));
            let swapped = upper.shift_down(SIZE).xor(lower).and(left_halves);
            self.starts[row] = upper.xor(swapped.shift_up(SIZE)).masks();
            self.starts[row + SIZE] = lower.xor(swapped).masks();
        }
    }
}
