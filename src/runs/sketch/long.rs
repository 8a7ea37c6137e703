//! The long candidates of a sketch, from left to right. Each is confirmed or else deferred.

use core::ops::Range;

use super::confirm::Confirmer;
use super::kinks;
use crate::alphabet::{Integer, Integers, Opaque};
use crate::base::{Buffer, Error, Result, bytes_of};
use crate::call::Call;
use crate::method::{Outlook, Sketch};
use crate::runs::{Limits, Run, Sink, vector};

/// With a candidate for fewer symbols than this, listing them takes longer than another engine.
const CROWDED: usize = 8;

/// About what the linear engine spends on a symbol.
const CALLS_IF_DEFERRED: usize = 4;

pub struct Long {
    /// Those of the confirmed candidates, in no order. Some may lie in deferred stretches too.
    pub runs: Buffer<Run>,
    /// The union of the other candidates, as ascending stretches that do not touch.
    pub deferred: Buffer<Range<usize>>,
    deferred_symbols: usize,
    candidates: usize,
    calls: usize,
    misses: usize,
}

impl Long {
    /// Gives `None` as soon as three quarters of the text are deferred, or if [`kinks`] crowd it.
    pub fn search(
        call: &Call,
        symbols: Opaque,
        sketch: &Sketch,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        if let Sketch::Signs(signs) = sketch
            && kinks::candidates(call.control, signs, limits.most())? > signs.len() / CROWDED
        {
            return Ok(None);
        }
        let sketch = &match sketch {
            Sketch::Signs(signs) => Integers::new(bytes_of(signs), i8::TYPE, call.kernel),
            Sketch::Hashes(hashes) => hashes.integers(call.kernel),
        };
        // There is one sign fewer than there are symbols.
        let (n, shortfall) = (symbols.length, symbols.length - sketch.len());
        let mut long = Self {
            runs: Buffer::default(),
            deferred: Buffer::default(),
            deferred_symbols: 0,
            candidates: 0,
            calls: 0,
            misses: 0,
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
            result => result.map(|()| {
                let (calls, misses) = (confirmer.calls(), confirmer.misses);
                Some(Self { calls, misses, runs: confirmer.into_runs(), ..long })
            }),
        }
    }

    /// What a sample of `n` symbols promises.
    pub fn outlook(&self, n: usize) -> Outlook {
        let cost = self.calls + CALLS_IF_DEFERRED * self.deferred_symbols;
        if self.candidates > n / CROWDED || cost > 2 * n {
            return Outlook::Crowded;
        }
        if cost <= n / 4 * 3 {
            return Outlook::Clear;
        }
        if self.misses > n / 2 { Outlook::Misled } else { Outlook::Busy }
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
