//! New squares of the shortest periods, from one counter per period. O(1) time and space.

/// The periods 1 to `PERIODS` are counted. Their counters fill one vector register.
pub(super) const PERIODS: usize = 16;

/// The period of each counter. They descend, to line up with the symbols before the last one.
const PERIOD_OF: [u8; PERIODS] = [16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1];

#[derive(Clone, Copy, Default)]
pub(super) struct ShortPeriods {
    /// How many symbols in a row have equalled the symbol one period before them, up to 255.
    streaks: [u8; PERIODS],
}

impl ShortPeriods {
    /// Takes in the last symbol of `recent`, and reports each period whose streak has just
    /// become as long as the period.
    #[inline]
    pub(super) fn advance<T: Eq>(&mut self, recent: &[T], on_square: &mut impl FnMut(usize)) {
        let Some((symbol, before)) = recent.split_last() else { return };
        // The same step twice: with a known length, the first compiles to vector code.
        match before.last_chunk::<PERIODS>() {
            Some(before) => count(&mut self.streaks, before, symbol),
            None => count(&mut self.streaks[PERIODS - before.len()..], before, symbol),
        }
        let counters = || self.streaks.iter().zip(PERIOD_OF);
        if counters().fold(false, |any, (&streak, period)| any | (streak == period)) {
            for (&streak, period) in counters() {
                if streak == period {
                    on_square(usize::from(period));
                }
            }
        }
    }
}

#[inline(always)]
fn count<T: Eq>(streaks: &mut [u8], before: &[T], symbol: &T) {
    for (streak, earlier) in streaks.iter_mut().zip(before) {
        *streak = if earlier == symbol { streak.saturating_add(1) } else { 0 };
    }
}
