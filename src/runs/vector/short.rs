//! Runs with periods 1 to 15, from bit masks, in O(n) time and no memory.
//!
//! Comparing 64 symbols with those p further on gives a mask, in which a run of period p is a
//! maximal stretch of at least p ones. Such a *window* decides the runs that start at 48 of its
//! positions: bit 0 shows where a stretch begins, and the last 15 bits show that it is long enough.
//! Windows are independent, so a *batch* of eight goes through the bit logic as one vector.

use std::array;
use std::ops::Range;

use super::{FIRST_MIDDLE_PERIOD, Limits, Run, Sink};
use crate::alphabet::{Direction, Integers};
use crate::base::{Control, Result};
use crate::kernel::{Job, Simd};

const PERIODS: usize = FIRST_MIDDLE_PERIOD;
const WINDOW: usize = 48;
const LANES: usize = 8;
const BATCH: usize = WINDOW * LANES;
/// The symbols that a batch reads, from the one before its first start.
const SPAN: usize = BATCH - WINDOW + 64 + PERIODS;
/// The bits of a window at which its runs may start.
const OWN_BITS: u64 = ((1 << WINDOW) - 1) << 1;
/// The longest stretch that a window shows whole from each of its own bits.
const VISIBLE: usize = 64 - WINDOW;

/// For each period, its quotients by its prime factors. 0 is none.
const DIVISORS: [[u8; 2]; PERIODS] = [
    [0, 0],
    [0, 0],
    [1, 0],
    [1, 0],
    [2, 0],
    [1, 0],
    [3, 2],
    [1, 0],
    [4, 0],
    [3, 0],
    [5, 2],
    [1, 0],
    [6, 4],
    [1, 0],
    [7, 2],
    [5, 3],
];

/// One mask for each window of a batch.
type Lanes = [u64; LANES];

/// The number of wanted short runs that start in `starts`.
pub fn count(
    text: &Integers,
    control: &Control,
    limits: &Limits,
    starts: Range<usize>,
) -> Result<usize> {
    let mut count = Count(0);
    text.kernel.run(Pass { text, control, limits, starts, consumer: &mut count })?;
    Ok(count.0)
}

/// Passes them to the sink.
pub fn each(
    text: &Integers,
    control: &Control,
    limits: &Limits,
    starts: Range<usize>,
    sink: &mut Sink,
) -> Result<()> {
    let mut stream = Stream { sink, runs: [Run::default(); STREAMED], count: 0 };
    text.kernel.run(Pass { text, control, limits, starts, consumer: &mut stream })?;
    stream.flush()
}

/// Fills `places` with them and the sorted runs `longer`, in order. It must have the exact size.
pub fn merge(
    text: &Integers,
    control: &Control,
    limits: &Limits,
    starts: Range<usize>,
    longer: &[Run],
    places: &mut [Run],
) -> Result<()> {
    let mut merge = Merge { longer, places, filled: 0 };
    if merge.places.len() > longer.len() {
        text.kernel.run(Pass { text, control, limits, starts, consumer: &mut merge })?;
    }
    control.step(merge.longer.len())?;
    merge.places[merge.filled..].copy_from_slice(merge.longer);
    Ok(())
}

/// What is done with each batch that has runs.
trait Consumer {
    fn consume(&mut self, batch: &mut Batch, text: &Integers, control: &Control) -> Result<()>;
}

struct Count(usize);

impl Consumer for Count {
    #[inline(always)]
    fn consume(&mut self, batch: &mut Batch, _: &Integers, _: &Control) -> Result<()> {
        for lanes in &batch.starts {
            self.0 += lanes.iter().map(|starts| starts.count_ones() as usize).sum::<usize>();
        }
        Ok(())
    }
}

const STREAMED: usize = 128;

struct Stream<'a, 'b> {
    sink: &'a mut Sink<'b>,
    runs: [Run; STREAMED],
    count: usize,
}

impl Stream<'_, '_> {
    fn flush(&mut self) -> Result<()> {
        self.sink.push_all(&self.runs[..std::mem::take(&mut self.count)])
    }
}

impl Consumer for Stream<'_, '_> {
    #[inline(always)]
    fn consume(&mut self, batch: &mut Batch, text: &Integers, control: &Control) -> Result<()> {
        batch.for_each_run(
            text,
            control,
            #[inline(always)]
            |run| {
                self.runs[self.count] = run;
                self.count += 1;
                if self.count == STREAMED { self.flush() } else { Ok(()) }
            },
        )
    }
}

struct Merge<'a> {
    longer: &'a [Run],
    places: &'a mut [Run],
    filled: usize,
}

impl Consumer for Merge<'_> {
    #[inline(always)]
    fn consume(&mut self, batch: &mut Batch, text: &Integers, control: &Control) -> Result<()> {
        // Locals stay in registers, where fields would be stored after every run.
        let (mut longer, places, mut filled) = (self.longer, &mut *self.places, self.filled);
        let next_start = |runs: &[Run]| runs.first().map_or(usize::MAX, |run| run.start);
        let mut longer_start = next_start(longer);
        batch.for_each_run(
            text,
            control,
            #[inline(always)]
            |run| {
                while longer_start < run.start {
                    places[filled] = longer[0];
                    (longer, filled) = (&longer[1..], filled + 1);
                    longer_start = next_start(longer);
                }
                places[filled] = run;
                filled += 1;
                Ok(())
            },
        )?;
        (self.longer, self.filled) = (longer, filled);
        Ok(())
    }
}

struct Pass<'a, C> {
    text: &'a Integers<'a>,
    control: &'a Control<'a>,
    limits: &'a Limits,
    starts: Range<usize>,
    consumer: &'a mut C,
}

impl<C: Consumer> Job for Pass<'_, C> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Result<()> {
        let Self { text, control, limits, starts, consumer } = self;
        let periods = limits.periods(1..PERIODS);
        if periods.is_empty() {
            return Ok(());
        }
        let mut batch = Batch {
            first: 0,
            equal: [[0; LANES]; PERIODS],
            starts: [[0; LANES]; PERIODS],
            any: [0; LANES],
        };
        for first in starts.step_by(BATCH) {
            control.step(BATCH / 16)?;
            batch.compare(simd, text, first, periods.end);
            if batch.find_starts(text, control, limits, periods.clone())? {
                consumer.consume(&mut batch, text, control)?;
            }
        }
        Ok(())
    }
}

struct Batch {
    /// The first position that it owns. Bit b of lane l is position first + 48 l + b - 1.
    first: usize,
    /// By period: where a symbol equals the one a period later.
    equal: [Lanes; PERIODS],
    /// By period: where a wanted run starts.
    starts: [Lanes; PERIODS],
    /// Where one of any period starts.
    any: Lanes,
}

/// The bits at which `count` ones in a row begin, for `count` from 1 to 16.
#[inline(always)]
fn followed_by_ones(mut lanes: Lanes, count: usize) -> Lanes {
    let mut known = 1;
    while known < count {
        let shift = known.min(count - known);
        lanes = array::from_fn(|lane| lanes[lane] & lanes[lane] >> shift);
        known += shift;
    }
    lanes
}

#[inline(always)]
fn is_empty(lanes: &Lanes) -> bool {
    lanes.iter().fold(0, |any, lane| any | lane) == 0
}

impl Batch {
    /// Fills `equal` for the periods below `periods`.
    #[inline(always)]
    fn compare(&mut self, simd: impl Simd, text: &Integers, first: usize, periods: usize) {
        self.first = first;
        let (n, width) = (text.len(), text.width());
        let inside = first > 0 && first - 1 + SPAN <= n;
        let mut padded;
        let bytes = if inside {
            text.slice(first - 1, SPAN)
        } else {
            // At an end of the text, compare a copy, and then clear the bits that are outside.
            padded = [0; 8 * SPAN];
            let from = first.saturating_sub(1);
            let present = text.slice(from, (first + SPAN - 1).min(n) - from);
            padded[(from + 1 - first) * width..][..present.len()].copy_from_slice(present);
            &padded
        };
        let lanes = LANES.min((n - first).div_ceil(WINDOW));
        match width {
            1 => self.compare_bytes::<1>(simd, bytes, lanes, periods),
            2 => self.compare_bytes::<2>(simd, bytes, lanes, periods),
            4 => self.compare_bytes::<4>(simd, bytes, lanes, periods),
            _ => self.compare_bytes::<8>(simd, bytes, lanes, periods),
        }
        if !inside {
            let in_text: Lanes = array::from_fn(|lane| {
                (n + 1 - first).saturating_sub(lane * WINDOW).min(128) as u64
            });
            for (period, equal) in self.equal.iter_mut().enumerate() {
                for (mask, in_text) in equal.iter_mut().zip(in_text) {
                    let compared = in_text.saturating_sub(period as u64);
                    *mask &= if compared >= 64 { u64::MAX } else { (1 << compared) - 1 };
                }
                equal[0] &= !u64::from(first == 0);
            }
        }
    }

    #[inline(always)]
    fn compare_bytes<const WIDTH: usize>(
        &mut self,
        simd: impl Simd,
        bytes: &[u8],
        lanes: usize,
        periods: usize,
    ) {
        let bytes = &bytes[..SPAN * WIDTH];
        for lane in 0..lanes.min(LANES) {
            let window = &bytes[lane * WINDOW * WIDTH..][..(64 + PERIODS) * WIDTH];
            for period in 1..periods.min(PERIODS) {
                self.equal[period][lane] =
                    simd.equal_symbols::<WIDTH>(window, &window[period * WIDTH..]);
            }
        }
    }

    /// Fills `starts` and `any`, and says whether there are any.
    #[inline(always)]
    fn find_starts(
        &mut self,
        text: &Integers,
        control: &Control,
        limits: &Limits,
        periods: Range<usize>,
    ) -> Result<bool> {
        self.starts = [[0; LANES]; PERIODS];
        let mut any = [0; LANES];
        for period in periods {
            let equal = self.equal[period];
            let needed = limits.min_length(period) - period;
            let long_enough = followed_by_ones(equal, needed.min(VISIBLE));
            let mut starts: Lanes =
                array::from_fn(|lane| long_enough[lane] & !(equal[lane] << 1) & OWN_BITS);
            // A stretch whose period is a power belongs to the run of a divisor.
            for divisor in DIVISORS[period].into_iter().filter(|&divisor| divisor > 0) {
                let power = followed_by_ones(
                    self.equal[usize::from(divisor)],
                    period - usize::from(divisor),
                );
                starts = array::from_fn(|lane| starts[lane] & !power[lane]);
            }
            self.starts[period] = starts;
            if needed > VISIBLE && !is_empty(&starts) {
                self.drop_too_short(text, control, period, needed)?;
            }
            any = array::from_fn(|lane| any[lane] | self.starts[period][lane]);
        }
        self.any = any;
        Ok(!is_empty(&any))
    }

    /// Measures the runs of a period whose filter asks for more than a window shows.
    fn drop_too_short(
        &mut self,
        text: &Integers,
        control: &Control,
        period: usize,
        needed: usize,
    ) -> Result<()> {
        for (lane, starts) in self.starts[period].iter_mut().enumerate() {
            let mut unmeasured = *starts;
            while unmeasured != 0 {
                let bit = unmeasured.trailing_zeros() as usize;
                unmeasured &= unmeasured - 1;
                let start = self.first + lane * WINDOW + bit - 1;
                let cap = needed.min(text.len() - start - period);
                if text.scan(control, Direction::Forward, start, start + period, cap)? < needed {
                    *starts &= !(1 << bit);
                }
            }
        }
        Ok(())
    }

    /// Turns `starts` from a mask per period into a set of periods per position: that of bit b is
    /// then the 16-bit field b / 16 of row b % 16. Each field is a 16 by 16 matrix to transpose.
    #[inline(always)]
    fn transpose(&mut self) {
        for (size, fields) in [
            (8, 0x00ff_00ff_00ff_00ff),
            (4, 0x0f0f_0f0f_0f0f_0f0f),
            (2, 0x3333_3333_3333_3333),
            (1, 0x5555_5555_5555_5555u64),
        ] {
            for pair in 0..PERIODS / 2 {
                let row = pair / size * 2 * size + pair % size;
                let (upper, lower) = (self.starts[row], self.starts[row + size]);
                let swapped: Lanes =
                    array::from_fn(|lane| (upper[lane] >> size ^ lower[lane]) & fields);
                self.starts[row] = array::from_fn(|lane| upper[lane] ^ swapped[lane] << size);
                self.starts[row + size] = array::from_fn(|lane| lower[lane] ^ swapped[lane]);
            }
        }
    }

    /// Visits the runs in order of start and period.
    #[inline(always)]
    fn for_each_run(
        &mut self,
        text: &Integers,
        control: &Control,
        mut visit: impl FnMut(Run) -> Result<()>,
    ) -> Result<()> {
        self.transpose();
        for lane in 0..LANES {
            let before = (self.first + lane * WINDOW).wrapping_sub(1);
            let mut bits = self.any[lane];
            while bits != 0 {
                let bit = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let start = before.wrapping_add(bit);
                let mut periods = (self.starts[bit % 16][lane] >> (bit & 48)) as u16;
                while periods != 0 {
                    let period = periods.trailing_zeros() as usize;
                    periods &= periods - 1;
                    let mut matched = (self.equal[period][lane] >> bit).trailing_ones() as usize;
                    if bit + matched == 64 {
                        matched += beyond_window(text, control, start + matched, period)?;
                    }
                    visit(Run { start, length: period + matched, period })?;
                }
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn beyond_window(
    text: &Integers,
    control: &Control,
    position: usize,
    period: usize,
) -> Result<usize> {
    text.scan(
        control,
        Direction::Forward,
        position,
        position + period,
        text.len() - position - period,
    )
}
