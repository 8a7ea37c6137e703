//! The Lyndon array as the paper builds it: from right to left, each position swallows the chain
//! of Lyndon words after it while their suffixes are greater than its own.
//!
//! That is fewer than 2n comparisons of suffixes, and their pairs of positions do not cross.

use std::hint::select_unpredictable;

use crate::alphabet::{Direction, Integers, Order, Symbols};
use crate::base::{Control, Index, Result};
use crate::call::Call;
use crate::lce::{NonCrossing, Paper};

const ROUNDS_PER_REPORT: usize = 64;

/// `is_smaller(start, next)` says whether the suffix at `next` is smaller than the one at `start`.
#[inline(always)]
fn build<L: Index>(
    control: &Control,
    lengths: &mut [L],
    mut is_smaller: impl FnMut(usize, usize) -> Result<bool>,
) -> Result<()> {
    let n = lengths.len();
    let (mut start, mut end) = (n.wrapping_sub(1), n);
    // One comparison per round and no branch on its answer, which no predictor could guess.
    while start < n {
        control.step(ROUNDS_PER_REPORT)?;
        control.advance(n - start, n)?;
        for _ in 0..ROUNDS_PER_REPORT {
            let Some(length) = lengths.get_mut(start) else { break };
            *length = L::new(end - start);
            (start, end) = match lengths.get(end) {
                None => (start.wrapping_sub(1), start),
                Some(next) => {
                    let finished = is_smaller(start, end)?;
                    (
                        start.wrapping_sub(finished.into()),
                        select_unpredictable(finished, start, end + next.get()),
                    )
                }
            };
        }
    }
    Ok(())
}

/// Whether the suffix at `next` is the smaller, given its `extension` with the one at `start`.
#[inline]
fn decide(
    symbols: Symbols,
    order: Order,
    start: usize,
    next: usize,
    extension: usize,
) -> Result<bool> {
    Ok(next + extension == symbols.len()
        || order.apply(symbols.compare(next + extension, start + extension)?).is_lt())
}

/// Through the paper's structure, in O(n α(n)) time. For each longest Lyndon word `[start, end)`
/// with `end < n`, from right to left, it calls `found(start, end, lce(start, end))`.
pub fn by_queries<I: Index, L: Index>(
    call: &Call,
    queries: &mut Paper<I>,
    order: Order,
    lengths: &mut [L],
    mut found: impl FnMut(usize, usize, usize) -> Result<()>,
) -> Result<()> {
    let Call { symbols, control, .. } = *call;
    build(control, lengths, |start, next| {
        let extension = queries.lce(
            symbols,
            control,
            Direction::Forward,
            (start, next),
            symbols.len() - next,
        )?;
        let smaller = decide(symbols, order, start, next, extension)?;
        if smaller {
            found(start, next, extension)?;
        }
        Ok(smaller)
    })
}

/// For integers: one comparison of words settles most pairs, and block-pairs the rest.
pub fn by_scans<I: Index, L: Index>(
    text: &Integers,
    control: &Control,
    order: Order,
    lengths: &mut [L],
) -> Result<()> {
    let mut queries = control.memory.hold(NonCrossing::<I>::default());
    // The last long answer. Moving both positions one to the left keeps it if the symbols there
    // are equal, which spares a stretch of one letter a look-up per position.
    let mut last = (0, 0, false);
    let mut settle_tie = |start: usize, next: usize| {
        if (start + 1, next + 1) != (last.0, last.1) || text.value(start) != text.value(next) {
            let extension = queries.lce(text, control, Direction::Forward, start, next)?;
            last.2 = decide(Symbols::Integers(*text), order, start, next, extension)?;
        }
        last = (start, next, last.2);
        Ok(last.2)
    };
    match text.width() {
        1 => by_words::<1, L>(text, control, order, lengths, &mut settle_tie),
        2 => by_words::<2, L>(text, control, order, lengths, &mut settle_tie),
        4 => by_words::<4, L>(text, control, order, lengths, &mut settle_tie),
        _ => by_words::<8, L>(text, control, order, lengths, &mut settle_tie),
    }
}

fn by_words<const WIDTH: usize, L: Index>(
    text: &Integers,
    control: &Control,
    order: Order,
    lengths: &mut [L],
    settle_tie: &mut dyn FnMut(usize, usize) -> Result<bool>,
) -> Result<()> {
    let (text, flip) = (*text, order.flip());
    build(control, lengths, |start, next| {
        match (text.prefix_value::<WIDTH>(start), text.prefix_value::<WIDTH>(next)) {
            (Some(here), Some(there)) if here != there => Ok(there ^ flip < here ^ flip),
            _ => settle_tie(start, next),
        }
    })
}
