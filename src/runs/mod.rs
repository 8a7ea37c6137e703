//! Runs: maximal stretches that hold at least two copies of their shortest period.
//!
//! Three engines find them. [`paper`] and [`linear`] need only comparisons, and [`vector`] needs
//! integers, which ranking makes out of any small alphabet.

mod filter;
mod linear;
mod paper;
mod root;
mod sink;
mod sort;
mod vector;

pub use filter::Filter;
pub use sink::Visit;

use filter::Limits;
use sink::Sink;

use crate::alphabet::{Integer, Integers, Symbols, ranking};
use crate::base::{Buffer, Output, Result};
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
    let limits = Limits::new(filter, call.symbols.len())?;
    let mut sink = Sink::new(limits, call.symbols.len(), visit);
    let vectorised = with_integers(call, |text| vector::each(text, call, &limits, &mut sink))?;
    if vectorised.is_none() {
        by_comparisons(call, &mut sink)?;
    }
    sink.flush()
}

/// Stores the runs sorted by start and period, and returns their number.
pub fn sorted(call: &Call, filter: &Filter, output: &mut dyn Output<Run>) -> Result<usize> {
    let (n, control) = (call.symbols.len(), call.control);
    let limits = Limits::new(filter, n)?;
    if let Some(count) = with_integers(call, |text| vector::sorted(text, call, &limits, output))? {
        return Ok(count);
    }
    let mut unsorted = Buffer::default();
    let mut collect = |runs: &[Run]| control.memory.extend(&mut unsorted, runs);
    let mut sink = Sink::new(limits, n, &mut collect);
    control.stage(0..9, 10, || by_comparisons(call, &mut sink))?;
    sink.flush()?;
    let runs = output.allot(unsorted.len(), control.memory)?;
    control.stage(9..10, 10, || sort::sort_into(control, &unsorted, n, runs))?;
    Ok(unsorted.len())
}

/// Runs `work` on the text as integers, if the engine allows that and the text can be seen so.
fn with_integers<R>(call: &Call, work: impl FnOnce(&Integers) -> Result<R>) -> Result<Option<R>> {
    match call.symbols {
        _ if call.engine != Engine::Auto => Ok(None),
        Symbols::Integers(text) => work(&text).map(Some),
        Symbols::Opaque(symbols) => {
            let Some(labels) =
                call.control.stage(0..2, 3, || ranking::label(symbols, call.control))?
            else {
                return Ok(None);
            };
            let text = Integers::new(&labels, u8::TYPE, call.kernel);
            call.control.stage(2..3, 3, || work(&text)).map(Some)
        }
    }
}

fn by_comparisons(call: &Call, sink: &mut Sink) -> Result<()> {
    match call.engine {
        Engine::Paper => with_index!(call, paper::find(call, sink)),
        Engine::Auto | Engine::Linear => with_index!(call, linear::find(call, sink)),
    }
}
