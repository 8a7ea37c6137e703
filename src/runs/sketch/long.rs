//! The long candidates of a sketch, from left to right. Each is confirmed or else deferred.

use core::ops::Range;

use super::confirm::Confirmer;
use crate::alphabet::{Integers, Opaque};
use crate::base::{Buffer, Error, Result};
use crate::call::Call;
use crate::runs::{Limits, Run, Sink, vector};

/// With a candidate for fewer symbols than this, listing them takes longer than another engine.
const CROWDED: usize = 8;

pub struct Long {
    /// Those of the confirmed candidates, in no order. Some may lie in deferred stretches too.
    pub runs: Buffer<Run>,
    /// The union of the other candidates, as ascending stretches that do not touch.
    pub deferred: Buffer<Range<usize>>,
    deferred_symbols: usize,
    candidates: usize,
}

impl Long {
    /// Gives `None` as soon as three quarters of the text are deferred. A sketch of signs is one
    /// shorter than the text.
    pub fn search(
        call: &Call,
        symbols: Opaque,
        sketch: &Integers,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        let (n, shortfall) = (symbols.length, symbols.length - sketch.len());
        let mut long = Self {
            runs: Buffer::default(),
            deferred: Buffer::default(),
            deferred_symbols: 0,
            candidates: 0,
        };
        let mut confirmer = Confirmer::new(symbols, call.control, limits);
        // Constant signs are a run of period 1, which needs no call, or a slope, which has none.
        if limits.most() <= shortfall {
            return Ok(Some(long));
        }
        let mut visit = |candidates: &[Run]| {
            long.candidates += candidates.len();
            for candidate in candidates.iter().filter(|candidate| candidate.period > shortfall) {
                let candidate = Run { length: candidate.length + shortfall, ..*candidate };
                let is_covered =
                    long.deferred.last().is_some_and(|last| candidate.end() <= last.end);
                if !is_covered && !confirmer.confirm(candidate)? {
                    long.defer(call, candidate)?;
                }
            }
            if long.deferred_symbols > n / 4 * 3 { Err(Error::Stopped) } else { Ok(()) }
        };
        let wanted = match shortfall {
            0 => limits.with_divisors().within(n),
            _ => Limits::near_squares(limits.most(), sketch.len()),
        };
        let mut sink = Sink::new(wanted, sketch.len(), &mut visit);
        match vector::each(sketch, call, &wanted, &mut sink).and_then(|()| sink.flush()) {
            Err(Error::Stopped) => Ok(None),
            result => result.map(|()| Some(Self { runs: confirmer.into_runs(), ..long })),
        }
    }

    /// Whether the sketch of these `n` symbols costs more than it saves.
    pub fn is_crowded(&self, n: usize) -> bool {
        self.candidates > n / CROWDED || self.deferred_symbols > n / 2
    }

    pub fn is_deferred(&self, run: Run) -> bool {
        let before = self.deferred.partition_point(|stretch| stretch.start <= run.start);
        self.deferred[..before].last().is_some_and(|stretch| run.end() <= stretch.end)
    }

    fn defer(&mut self, call: &Call, candidate: Run) -> Result<()> {
        match self.deferred.last_mut() {
            Some(last) if candidate.start <= last.end => {
                self.deferred_symbols +=
                    candidate.end() - core::mem::replace(&mut last.end, candidate.end());
                Ok(())
            }
            _ => {
                self.deferred_symbols += candidate.length;
                call.control.memory.push(&mut self.deferred, candidate.start..candidate.end())
            }
        }
    }
}
