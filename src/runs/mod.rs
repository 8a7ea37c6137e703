//! Runs: maximal stretches that hold at least two copies of their shortest period.
//!
//! Three engines find them. [`paper`] and [`linear`] need only comparisons, and [`vector`] needs
//! integers, which ranking makes out of any small alphabet. All hand their runs to a [`Delivery`].

mod delivery;
mod filter;
mod linear;
mod paper;
mod root;
mod sink;
mod sort;
mod spans;
mod store;
mod vector;

pub use filter::Filter;
pub use sink::Visit;
pub use spans::{Span, Spans};

use delivery::{Delivery, Goal, Weight};
use filter::Limits;
use sink::Sink;
use store::Store;

use crate::alphabet::{Integer, Integers, Symbols, ranking};
use crate::base::{Output, Result};
use crate::call::{Call, Engine, with_index};

/// A maximal stretch that holds at least two copies of its shortest period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Run {
    /// The first position.
    pub start: usize,
    /// The number of symbols, at least twice the period.
    pub length: usize,
    /// The shortest period.
    pub period: usize,
}

crate::base::zeroable_words!(Run, 3);

impl Run {
    /// The position after the run.
    pub fn end(&self) -> usize {
        self.start + self.length
    }

    /// The number of whole copies of the period.
    pub fn copies(&self) -> usize {
        self.length.checked_div(self.period).unwrap_or(0)
    }

    /// What results are sorted by.
    #[inline(always)]
    fn key(&self) -> (usize, usize) {
        (self.start, self.period)
    }
}

/// Passes the runs to `visit` in batches, in no order, on this thread.
pub fn each(call: &Call, filter: &Filter, visit: &mut Visit) -> Result<()> {
    each_in(call, filter, Spans::single(&whole(call)), false, visit)
}

/// Passes the runs of the spans to `visit` in batches, on this thread. If they are `ordered`, by
/// start and period, other threads may help to find them.
pub fn each_in(
    call: &Call,
    filter: &Filter,
    spans: Spans,
    ordered: bool,
    visit: &mut Visit,
) -> Result<()> {
    let limits = Limits::new(filter, spans.longest)?;
    let visit = &mut |runs: &[Run]| visit(runs);
    let goal = if ordered { Goal::Ordered(visit) } else { Goal::Unordered(visit) };
    search(call, &limits, spans, goal)
}

/// Stores the runs sorted by start and period, and returns their number.
pub fn sorted(call: &Call, filter: &Filter, output: &mut dyn Output<Run>) -> Result<usize> {
    let span = whole(call);
    match integers(call) {
        Some(text) if span.length <= vector::BRIEF => {
            vector::sorted_brief(&text, call.control, &Limits::new(filter, span.length)?, output)
        }
        _ => sorted_in(call, filter, Spans::single(&span), output, None),
    }
}

/// As [`sorted`], for the runs of the spans. `firsts` takes the number of runs before each span,
/// and then the number of all.
pub fn sorted_in(
    call: &Call,
    filter: &Filter,
    spans: Spans,
    output: &mut dyn Output<Run>,
    firsts: Option<&mut dyn Output<usize>>,
) -> Result<usize> {
    let (control, limits, mut store) =
        (call.control, Limits::new(filter, spans.longest)?, Store::default());
    control.stage(0..9, 10, || search(call, &limits, spans, Goal::Sorted(&mut store)))?;
    let threads = store.shelves.len().max(1);
    if let Some(firsts) = firsts {
        store.write_firsts(control, threads, spans.list, firsts)?;
    }
    control.stage(9..10, 10, || store.write(control, threads, output))
}

/// The sum of the weights of all runs, which saturates. Threads share the work.
pub fn sum(call: &Call, weight: Weight) -> Result<u128> {
    let (span, mut sum) = (whole(call), 0);
    let limits = Limits::new(&Filter::default(), span.length)?;
    search(call, &limits, Spans::single(&span), Goal::Sum(weight, &mut sum))?;
    Ok(sum)
}

fn whole(call: &Call) -> Span {
    Span { start: 0, length: call.symbols.len() }
}

/// The text, if the vector engine is to search it as it is.
fn integers<'a>(call: &Call<'a>) -> Option<Integers<'a>> {
    match call.symbols {
        Symbols::Integers(text) if call.engine == Engine::Auto => Some(text),
        _ => None,
    }
}

/// Brings the runs of the spans to the goal. The vector engine takes all spans at once.
fn search<'a>(call: &Call<'a>, limits: &Limits, spans: Spans, goal: Goal<'a>) -> Result<()> {
    let mut delivery = Delivery::new(call.control, goal);
    if let Some(text) = integers(call) {
        vector::find(&text, call, limits, spans, &mut delivery)?;
        return delivery.flush();
    }
    delivery.is_whole = spans.list == [whole(call)];
    let mut done = 0;
    for span in spans.list {
        call.control.advance(done, spans.covered)?;
        let own = limits.within(span.length);
        if !own.periods(1..usize::MAX).is_empty() {
            let part = Call { symbols: call.symbols.slice(span.start..span.end()), ..*call };
            call.control.stage(done..done + span.length, spans.covered, || {
                delivery.span(span.start, |delivery| search_span(&part, &own, delivery))
            })?;
        }
        done += span.length;
    }
    delivery.flush()
}

/// Searches the symbols of `call`, which are one span, by comparisons.
fn search_span(call: &Call, limits: &Limits, delivery: &mut Delivery) -> Result<()> {
    let control = call.control;
    if let (Engine::Auto, Symbols::Opaque(symbols)) = (call.engine, call.symbols)
        && let Some(labels) = control.stage(0..2, 3, || ranking::label(symbols, control))?
    {
        let labels = Integers::new(&labels, u8::TYPE, call.kernel);
        return control.stage(2..3, 3, || vector::find_in_labels(&labels, call, limits, delivery));
    }
    delivery.with_sink(limits, call.symbols.len(), |sink| match call.engine {
        Engine::Paper => with_index!(call, paper::find(call, sink)),
        Engine::Auto | Engine::Linear => with_index!(call, linear::find(call, sink)),
    })
}
