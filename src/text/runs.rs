//! The calls that find runs.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::{Text, collect};
use crate::alphabet::Compare;
use crate::base::{Error, Output, Result};
use crate::runs::{self, Filter, Run};

impl<C: Compare> Text<'_, C> {
    /// The runs that pass the filter, sorted by start and then period.
    pub fn runs(&mut self, filter: &Filter) -> Result<Vec<Run>> {
        collect(|runs| self.runs_to(filter, runs))
    }

    /// As [`Self::runs`], into the start of a buffer. Returns their number, or
    /// [`Error::TooSmall`]. Room for n always suffices.
    pub fn runs_into(&mut self, filter: &Filter, mut runs: &mut [Run]) -> Result<usize> {
        self.runs_to(filter, &mut runs)
    }

    /// Passes the runs to `visit` in batches and in no order, without storing them. It works on
    /// the calling thread alone. Breaking gives [`Error::Stopped`].
    pub fn runs_each(
        &mut self,
        filter: &Filter,
        mut visit: impl FnMut(&[Run]) -> ControlFlow<()>,
    ) -> Result<()> {
        self.call(|call, _| {
            runs::each(call, filter, &mut |runs| {
                let flow = visit(runs);
                call.control.check()?;
                if flow.is_break() { Err(Error::Stopped) } else { Ok(()) }
            })
        })
    }

    pub(crate) fn runs_to(
        &mut self,
        filter: &Filter,
        output: &mut dyn Output<Run>,
    ) -> Result<usize> {
        self.call(|call, _| runs::sorted(call, filter, output))
    }
}
