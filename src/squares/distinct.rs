//! Distinct squares, in O(n log n) limited queries. Comparisons alone cannot do it in linear time.
//!
//! Two runs hold equal squares only if they have the same Lyndon root, so runs are sorted by root.
//! In a group, a square is named by its length and its *phase*: its offset from a root. Let the
//! longest square of a group have 2K copies. Every phase occurs with fewer copies. With 2K, each
//! run covers a cyclic interval of phases, and their union counts.

use core::cmp::Ordering;

use super::Span;
use crate::alphabet::{Order, Symbols};
use crate::base::{Buffer, Error, Index, Merger, Output, Result, Rules};
use crate::call::Call;
use crate::lce::{Open, Queries, Reading};
use crate::lyndon::Roots;
use crate::runs::{self, Filter, Run, Visit};

/// Roots are scanned this far before they become queries. Few are longer.
const SHORT_ROOT: usize = 64;

#[derive(Clone, Copy)]
struct Rooted {
    run: Run,
    /// The start of its first root in ascending order.
    root: usize,
}

impl Rooted {
    fn phase(&self) -> usize {
        if self.root == self.run.start { 0 } else { self.run.period - (self.root - self.run.start) }
    }
}

/// Orders runs by period, root and phase. Of equal ones, the longest holds all their squares.
struct ByRoot<'a, I: Index> {
    call: &'a Call<'a>,
    queries: Queries<I>,
}

impl<I: Index> ByRoot<'_, I> {
    fn compare_roots(&mut self, a: &Rooted, b: &Rooted) -> Result<Ordering> {
        let Call { symbols, control, .. } = *self.call;
        let period = a.run.period;
        if period != b.run.period || a.root == b.root {
            return Ok(period.cmp(&b.run.period));
        }
        let text = Reading::forward(symbols, control);
        let (known, order) = text.compare(a.root, b.root, period.min(SHORT_ROOT))?;
        if order.is_ne() || known == period {
            return Ok(order);
        }
        let pair = (a.root.min(b.root), a.root.max(b.root));
        match self.queries.finish(&text, Open { pair, known, cap: period })? {
            common if common < period => symbols.compare(a.root + common, b.root + common),
            _ => Ok(Ordering::Equal),
        }
    }
}

impl<I: Index> Rules<Rooted> for ByRoot<'_, I> {
    fn compare(&mut self, a: &Rooted, b: &Rooted) -> Result<Ordering> {
        Ok(self.compare_roots(a, b)?.then(a.phase().cmp(&b.phase())))
    }

    fn join(&mut self, a: Rooted, b: Rooted) -> Rooted {
        if outranks(&a.run, &b.run) { a } else { b }
    }
}

/// The start breaks ties, so the order in which an engine finds runs does not show.
fn outranks(a: &Run, b: &Run) -> bool {
    (a.length, b.start) > (b.length, a.start)
}

/// The best run so far for some short first periods of integers, by their hash. A text has few of
/// those, so this spares most runs the sort.
struct Recent(Buffer<Run>);

impl Recent {
    fn new(call: &Call) -> Result<Self> {
        let slots = match call.symbols {
            Symbols::Integers(text) => (text.len() / 256).min(1 << 13),
            Symbols::Opaque(_) => 0,
        };
        call.control.memory.zeroed(slots).map(Self)
    }

    /// Whether `run` may hold a square that no earlier one does.
    #[inline]
    fn is_new(&mut self, symbols: Symbols, run: Run) -> bool {
        let Symbols::Integers(text) = symbols else { return true };
        let word = text.bytes[run.start * text.width()..].first_chunk();
        let Some(word) = word.filter(|_| run.period <= SHORT_ROOT) else { return true };
        let key = u64::from_le_bytes(*word) << (64 - 8 * (run.period * text.width()).min(8));
        let hash = (key ^ key >> 32 ^ run.period as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let slot = (hash * self.0.len() as u64) >> 32;
        let Some(best) = self.0.get_mut(slot as usize) else { return true };
        let is_held = best.period == run.period
            && outranks(best, &run)
            && text.match_forward(best.start, run.start, run.period) == run.period;
        if !is_held {
            *best = run;
        }
        !is_held
    }
}

/// Squares of one length at consecutive starts.
#[derive(Clone, Copy)]
struct Row {
    first: Span,
    count: usize,
}

/// Counts the distinct squares, and stores one occurrence of each if there is an `output`.
pub fn find<I: Index>(call: &Call, output: Option<&mut dyn Output<Span>>) -> Result<usize> {
    find_among::<I>(call, &mut |visit| runs::each(call, &Filter::default(), visit), output)
}

/// As [`find`], for the squares of the runs that `source` passes to its visitor.
pub fn find_among<I: Index>(
    call: &Call,
    source: &mut dyn FnMut(&mut Visit) -> Result<()>,
    output: Option<&mut dyn Output<Span>>,
) -> Result<usize> {
    let (n, control) = (call.symbols.len(), call.control);
    let mut by_root = ByRoot::<I> { call, queries: Queries::default() };
    let mut merger = Merger::new(control);
    let roots = control.stage(0..1, 3, || Roots::<I>::new(call, Order::Ascending))?;
    let mut recent = Recent::new(call)?;
    let mut add = |runs: &[Run]| {
        for &run in runs.iter().filter(|&&run| recent.is_new(call.symbols, run)) {
            let root = roots.find(control, run.start..run.start + run.period)?;
            merger.push(Rooted { run, root }, &mut by_root)?;
        }
        Ok(())
    };
    control.stage(1..3, 3, || source(&mut add))?;
    drop((roots, recent));
    let sorted = merger.finish(&mut by_root)?;

    let mut rows = Buffer::default();
    let mut total = 0usize;
    let mut rest = &sorted[..];
    while let Some(first) = rest.first() {
        let mut size = 1;
        while size < rest.len() && by_root.compare_roots(first, &rest[size])?.is_eq() {
            control.step(1)?;
            size += 1;
        }
        let group;
        (group, rest) = rest.split_at(size);
        rows_of_group(group, |row| {
            control.step(1)?;
            total += row.count;
            // A text has fewer than n distinct squares (Brlek and Li), if there is an order.
            if total > n {
                return Err(Error::Argument);
            }
            if output.is_some() { control.memory.push(&mut rows, row) } else { Ok(()) }
        })?;
    }

    if let Some(output) = output {
        let squares = rows.iter().flat_map(|&Row { first, count }| {
            (first.start..first.start + count).map(move |start| Span { start, ..first })
        });
        for (slot, square) in output.allot(total, control.memory)?.iter_mut().zip(squares) {
            control.step(1)?;
            *slot = square;
        }
    }
    Ok(total)
}

/// The squares of a group of runs with one root, which is sorted by phase.
fn rows_of_group(group: &[Rooted], mut emit: impl FnMut(Row) -> Result<()>) -> Result<()> {
    let longest = group
        .iter()
        .map(|rooted| rooted.run)
        .max_by_key(|run| run.length)
        .expect("no group is empty");
    let period = longest.period;
    let top = longest.length - longest.length % (2 * period);
    for length in (2 * period..top).step_by(2 * period) {
        emit(Row { first: Span { start: longest.start, length }, count: period })?;
    }

    let reaching = || group.iter().filter(|rooted| rooted.run.length >= top);
    let end_phase = |rooted: &Rooted| rooted.phase() + period.min(rooted.run.length - top + 1);
    // The interval that wraps furthest covers the first phases, so the sweep starts after them.
    let mut covered = reaching().map(end_phase).fold(period, usize::max) - period;
    for rooted in reaching() {
        let (from, to) = (covered.max(rooted.phase()), end_phase(rooted));
        if from < to {
            let start = rooted.run.start + from - rooted.phase();
            emit(Row { first: Span { start, length: top }, count: to - from })?;
            covered = to;
        }
    }
    Ok(())
}
