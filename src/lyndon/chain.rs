//! The Lyndon array as the paper builds it: from right to left, each position swallows the chain
//! of Lyndon words after it while their suffixes are greater than its own.
//!
//! That is fewer than 2n comparisons of suffixes, and their pairs of positions do not cross.

use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::ops::Range;

use crate::alphabet::{Integers, Order, Symbols};
use crate::base::{Control, Index, Result};
use crate::call::Call;
use crate::lce::{Extensions, Paper, Reading, Scans};

/// The positions whose first comparisons are made together.
const GROUP: usize = 256;

/// Whether the suffix at `next` is the smaller, given its `extension` with the one at `start`.
#[inline(always)]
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

/// Through the paper's structure, in O(n α(n)) time. From right to left, each longest Lyndon word
/// `[start, end)` with `end < n` goes to `found`, with lce(start, end) and the means to ask backwards.
pub fn by_queries<I: Index, L: Index>(
    call: &Call,
    extensions: &mut Paper<I>,
    order: Order,
    lengths: &mut [L],
    mut found: impl FnMut(&mut Paper<I>, Reading, Range<usize>, usize) -> Result<()>,
) -> Result<()> {
    // One copy of the loop for each kind of symbols, which then never asks for the kind.
    match call.symbols {
        symbols @ Symbols::Integers(_) => {
            sweep(symbols, call.control, extensions, order, lengths, &mut found)
        }
        symbols @ Symbols::Opaque(_) => {
            sweep(symbols, call.control, extensions, order, lengths, &mut found)
        }
    }
}

#[inline(always)]
fn sweep<I: Index, L: Index>(
    symbols: Symbols,
    control: &Control,
    extensions: &mut Paper<I>,
    order: Order,
    lengths: &mut [L],
    found: &mut impl FnMut(&mut Paper<I>, Reading, Range<usize>, usize) -> Result<()>,
) -> Result<()> {
    let (text, n) = (Reading::forward(symbols, control), lengths.len());
    let plain = Paper::<I>::plain_scan(&text);
    for start in (0..n).rev() {
        let mut end = start + 1;
        while end < n {
            control.step(1)?;
            let (extension, sign) = match extensions.recall(&text, (start, end))? {
                Some(extension) => (extension, Ordering::Equal),
                // Most pairs differ within a few symbols, and that comparison gives their order too.
                None => match text.compare(start, end, plain.min(n - end))? {
                    (known, Ordering::Equal) if known == plain => (
                        extensions.resume(&{ text }, (start, end), known, n - end)?,
                        Ordering::Equal,
                    ),
                    answer => answer,
                },
            };
            let is_smaller = match sign {
                Ordering::Equal => decide(symbols, order, start, end, extension)?,
                _ => order.apply(sign).is_gt(),
            };
            if is_smaller {
                found(extensions, Reading::backward(symbols, control), start..end, extension)?;
                break;
            }
            end += lengths[end].get();
        }
        lengths[start] = L::new(end - start);
        control.round(n - start, n)?;
    }
    Ok(())
}

/// For integers: one comparison of words settles most pairs, and block-pairs the rest.
pub fn by_scans<I: Index, L: Index>(
    text: &Integers,
    control: &Control,
    order: Order,
    lengths: &mut [L],
) -> Result<()> {
    let mut extensions = Extensions::<I, Scans>::default();
    let mut settle_tie = |start: usize, next: usize| {
        let text = Reading::forward(Symbols::Integers(*text), control);
        decide(text.symbols, order, start, next, extensions.lce(&text, (start, next))?)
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
    let (text, flip, n) = (*text, order.flip(), lengths.len());
    let Some(last) = lengths.last_mut() else { return Ok(()) };
    *last = L::new(1);
    let (mut rises, mut is_rise) = ([0; GROUP + 1], false);
    // No predictor could guess the answer of a comparison, so neither loop branches on one.
    for group in (0..(n - 1).div_ceil(GROUP)).rev() {
        control.step(2 * GROUP)?;
        control.advance(n - group * GROUP, n)?;

        // Only a *rise*, whose suffix is smaller than the next one, starts a word longer than 1.
        let (positions, mut count) = (group * GROUP..(n - 1).min((group + 1) * GROUP), 0);
        let mut next = text.value_of::<WIDTH>(positions.end) ^ flip;
        for position in positions.rev() {
            let own = text.value_of::<WIDTH>(position) ^ flip;
            is_rise = (own < next) | ((own == next) & is_rise);
            (lengths[position], rises[count % GROUP], next) = (L::new(1), position, own);
            count += usize::from(is_rise);
        }
        if count == 0 {
            continue;
        }

        let (mut done, mut start) = (0, rises[0]);
        let mut end = start + 1 + lengths[start + 1].get();
        while done < count {
            lengths[start] = L::new(end - start);
            let (finished, further) = match lengths.get(end) {
                None => (true, end),
                Some(length) => {
                    let words =
                        text.prefix_value::<WIDTH>(start).zip(text.prefix_value::<WIDTH>(end));
                    let finished = match words {
                        Some((own, next)) if own != next => next ^ flip < own ^ flip,
                        _ => settle_tie(start, end)?,
                    };
                    (finished, end + length.get())
                }
            };
            // The next rise first swallows the word after it: this one, or a single symbol.
            let rise = rises[done + 1];
            let swallowed = select_unpredictable(rise + 1 == start, end, rise + 2);
            end = select_unpredictable(finished, swallowed, further);
            start = select_unpredictable(finished, rise, start);
            done += usize::from(finished);
        }
    }
    Ok(())
}
