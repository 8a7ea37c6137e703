//! Runs with periods 1 to 15, from bit masks, in O(n) time.
//!
//! Comparing 64 symbols with those p further on gives a mask, in which a run of period p is a
//! maximal stretch of at least p ones. Such a *window* decides the runs that start at 48 of its
//! positions: bit 0 shows where a stretch begins, and the last 15 bits show that it is long enough.
//! Windows are independent, so a *batch* of eight goes through the bit logic as one vector.

use core::array;
use core::ops::Range;

use super::bit_list::BitList;
use super::packed::{MAX_LENGTH, Packed};
use super::{FIRST_MIDDLE_PERIOD, Limits, Run, Sink, divisors};
use crate::alphabet::{Direction, Integers};
use crate::base::{Buffer, Control, Result};
use crate::kernel::{Job, Lanes, Simd};

const PERIODS: usize = FIRST_MIDDLE_PERIOD;
const WINDOW: usize = 48;
const LANES: usize = 8;
pub(crate) const BATCH: usize = WINDOW * LANES;
/// The symbols that a batch reads, from the one before its first start.
const SPAN: usize = BATCH - WINDOW + 64 + PERIODS;
/// The bits of a window at which its runs may start.
const OWN_BITS: u64 = ((1 << WINDOW) - 1) << 1;
/// The longest stretch that a window shows whole from each of its own bits.
const VISIBLE: usize = 64 - WINDOW;

/// The runs that start in a batch are runs of the symbols that it reads too, so they are fewer.
const MOST_RUNS: usize = SPAN.next_power_of_two();

/// One mask for each window of a batch.
type Masks = [u64; LANES];

/// Repeats a block for each short period in turn, as a constant, which turns its shifts into immediates.
macro_rules! for_each_period {
    ($period:ident, $body:block) => { for_each_period!($period, $body, 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
    ($period:ident, $body:block, $($value:literal)*) => {$({ const $period: usize = $value; $body })*};
}

/// Appends the wanted short runs that start in `starts` to `packed`, in order. The few that are too
/// long to pack go to the sink.
pub fn find(
    text: &Integers,
    control: &Control,
    limits: &Limits,
    starts: Range<usize>,
    packed: &mut Buffer<Packed>,
    sink: &mut Sink,
) -> Result<()> {
    if limits.periods(1..PERIODS).is_empty() {
        return Ok(());
    }
    text.kernel.run(Segment { text, control, limits, starts, packed, sink })
}

struct Segment<'a, 'b> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    limits: &'a Limits,
    starts: Range<usize>,
    packed: &'a mut Buffer<Packed>,
    sink: &'a mut Sink<'b>,
}

impl Job for Segment<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(mut self, simd: impl Simd) -> Result<()> {
        let periods = self.limits.periods(1..PERIODS);
        // The matches that a run of each period needs, or 0 if the period is not wanted.
        let mut needed = [0; PERIODS];
        for period in periods.clone() {
            needed[period] = self.limits.min_length(period) - period;
        }
        let mut batch = Batch { equal: [[0; LANES]; PERIODS], starts: [[0; LANES]; PERIODS] };
        let mut bits = BitList::new();
        let mut found = [Packed::default(); MOST_RUNS];
        for first in self.starts.clone().step_by(BATCH) {
            self.control.step(BATCH / 16)?;
            match self.text.width() {
                1 => batch.compare::<1>(simd, self.text, first, periods.end),
                2 => batch.compare::<2>(simd, self.text, first, periods.end),
                4 => batch.compare::<4>(simd, self.text, first, periods.end),
                _ => batch.compare::<8>(simd, self.text, first, periods.end),
            }
            let any = batch.find_starts(simd, &needed);
            if any != [0; LANES] {
                batch.transpose(simd);
                bits.fill::<8>(any);
                let count = self.measure(&batch, first, bits.numbers(), &needed, &mut found)?;
                self.control.memory.extend(self.packed, &found[..count])?;
            }
        }
        Ok(())
    }
}

impl Segment<'_, '_> {
    /// Measures the runs that start at some `bits` of a transposed batch, in order of start and
    /// period. Returns how many it has put in `found`.
    #[inline(always)]
    fn measure(
        &mut self,
        batch: &Batch,
        first: usize,
        bits: &[u16],
        needed: &[usize; PERIODS],
        found: &mut [Packed; MOST_RUNS],
    ) -> Result<usize> {
        let (batch_offset, mut count) = (first - self.starts.start, 0);
        for &bit in bits {
            let (lane, bit) = (usize::from(bit / 64) % LANES, usize::from(bit % 64));
            let offset = batch_offset + lane * WINDOW + bit - 1;
            let mut periods = (batch.starts[bit % 16][lane] >> (bit & 48)) as u16;
            while periods != 0 {
                let period = periods.trailing_zeros() as usize;
                periods &= periods - 1;
                let mut matched = (batch.equal[period][lane] >> bit).trailing_ones() as usize;
                if bit + matched == 64 {
                    matched = self.measure_long(offset, period)?;
                }
                found[count % MOST_RUNS] = Packed::new(offset, period + matched, period);
                count += usize::from(matched >= needed[period]);
            }
        }
        Ok(count)
    }

    /// The matches of a run that goes on past its window, or 0 if it has gone to the sink instead.
    #[inline(never)]
    fn measure_long(&mut self, offset: usize, period: usize) -> Result<usize> {
        let start = self.starts.start + offset;
        let cap = self.text.len() - start - period;
        let matched =
            self.text.scan(self.control, Direction::Forward, start, start + period, cap)?;
        if period + matched < MAX_LENGTH {
            return Ok(matched);
        }
        self.sink.push(Run { start, length: period + matched, period })?;
        Ok(0)
    }
}

/// Bit b of lane l is the position 48 l + b - 1 after the first that the batch owns.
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

impl Batch {
    /// Fills `equal` for the periods below `periods`, in the batch that owns the positions from `first`.
    #[inline(always)]
    fn compare<const WIDTH: usize>(
        &mut self,
        simd: impl Simd,
        text: &Integers,
        first: usize,
        periods: usize,
    ) {
        let n = text.len();
        let inside = first > 0 && first - 1 + SPAN <= n;
        let mut padded;
        let bytes = if inside {
            text.slice(first - 1, SPAN)
        } else {
            // At an end of the text, compare a copy, and then clear the bits that are outside.
            padded = [[0; WIDTH]; SPAN];
            let from = first.saturating_sub(1);
            let present = text.slice(from, (first + SPAN - 1).min(n) - from);
            padded[from + 1 - first..].as_flattened_mut()[..present.len()].copy_from_slice(present);
            padded.as_flattened()
        };
        let bytes = &bytes[..SPAN * WIDTH];
        for period in 1..periods.min(PERIODS) {
            let shifted = &bytes[period * WIDTH..][..(SPAN - PERIODS) * WIDTH];
            for lane in 0..LANES {
                let at = lane * WINDOW * WIDTH;
                self.equal[period][lane] =
                    simd.equal_symbols::<WIDTH>(&bytes[at..], &shifted[at..]);
            }
        }
        if !inside {
            self.clear_outside(first == 0, n - first);
        }
    }

    /// Clears the comparisons with the position before the text, or with one past the `left` that remain.
    #[inline(always)]
    fn clear_outside(&mut self, at_start: bool, left: usize) {
        let in_text: [u128; LANES] =
            array::from_fn(|lane| (1 << (left + 1).saturating_sub(lane * WINDOW).min(127)) - 1);
        let (mut low, mut high) =
            (in_text.map(|bits| bits as u64), in_text.map(|bits| (bits >> 64) as u64));
        for equal in &mut self.equal {
            *equal = array::from_fn(|lane| equal[lane] & low[lane]);
            equal[0] &= !u64::from(at_start);
            low = array::from_fn(|lane| low[lane] >> 1 | high[lane] << 63);
            high = high.map(|bits| bits >> 1);
        }
    }

    /// Fills `starts`, and returns their union.
    #[inline(always)]
    fn find_starts(&mut self, simd: impl Simd, needed: &[usize; PERIODS]) -> Masks {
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
                starts = long_enough.and_not(equal.shift_up(1)).and(simd.lanes([OWN_BITS; LANES]));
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
