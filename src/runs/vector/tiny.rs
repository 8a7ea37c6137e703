//! The runs of a text so short that one batch of windows would take longer than a plain loop.

use super::{Limits, Packed, divisors};
use crate::alphabet::Integers;

/// A text has fewer runs than symbols, so this bounds both.
pub(crate) const LONGEST: usize = 16;

/// The wanted runs of a text of at most [`LONGEST`] symbols, in order, in the front of `room`.
pub fn find<'a>(text: &Integers, limits: &Limits, room: &'a mut [Packed; LONGEST]) -> &'a [Packed] {
    let n = text.len().min(LONGEST);
    let mut symbols = [0; LONGEST];
    (0..n).for_each(|position| symbols[position] = text.value(position));

    // By period: where a symbol equals the one a period later. By position: the periods that start.
    let (mut equal, mut periods_at) = ([0u32; LONGEST / 2 + 1], [0u16; LONGEST]);
    let (periods, mut any) = (limits.periods(1..n / 2 + 1), 0u32);
    for period in 1..periods.end {
        let pairs = symbols[..n - period].iter().zip(&symbols[period..n]);
        equal[period] = pairs.rev().fold(0, |mask, (a, b)| mask << 1 | u32::from(a == b));
        if period < periods.start {
            continue;
        }
        let mask = equal[period];
        let needed = limits.min_length(period) - period;
        let mut starts = (1..needed).fold(mask & !(mask << 1), |starts, by| starts & mask >> by);
        while starts != 0 {
            let start = starts.trailing_zeros() as usize;
            starts &= starts - 1;
            let is_period =
                |divisor: usize| (equal[divisor] >> start).trailing_ones() as usize >= period;
            if !divisors::maximal(period).any(is_period) {
                periods_at[start] |= 1 << period;
                any |= 1 << start;
            }
        }
    }

    let mut count = 0;
    while any != 0 {
        let start = any.trailing_zeros() as usize;
        let period = periods_at[start].trailing_zeros() as usize;
        periods_at[start] &= periods_at[start] - 1;
        any ^= u32::from(periods_at[start] == 0) << start;
        let matched = (equal[period] >> start).trailing_ones() as usize;
        room[count] = Packed::new(start, period + matched, period);
        count += 1;
    }
    &room[..count]
}
