//! The calls that find runs.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::{Text, collect};
use crate::alphabet::Compare;
use crate::base::{Error, Output, Result};
use crate::runs::{self, Filter, Run, Span, Spans};

impl<C: Compare> Text<'_, C> {
    /// The runs that pass the filter, sorted by start and then period.
    ///
    /// ```
    /// use nclce::{Filter, Run, Text};
    ///
    /// let filter = Filter { min_period: 2, ..Filter::default() };
    /// let runs = Text::new(b"mississippi").runs(&filter)?;
    /// assert_eq!(runs, [Run { start: 1, length: 7, period: 3 }]);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Argument`] if the filter's least period is above its greatest, or if a comparator is
    /// found to be no order.
    pub fn runs(&mut self, filter: &Filter) -> Result<Vec<Run>> {
        collect(|runs| self.runs_to(filter, runs))
    }

    /// As [`Self::runs`], into the start of a buffer. Returns their number.
    ///
    /// ```
    /// use nclce::{Error, Filter, Run, Text};
    ///
    /// let (mut text, all) = (Text::new(b"mississippi"), Filter::default());
    /// let mut runs = [Run::default(); 11];
    /// assert_eq!(text.runs_into(&all, &mut runs[..2]), Err(Error::TooSmall { needed: 4 }));
    /// assert_eq!(text.runs_into(&all, &mut runs), Ok(4));
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::runs`], and [`Error::TooSmall`]. Room for n runs always suffices.
    pub fn runs_into(&mut self, filter: &Filter, mut runs: &mut [Run]) -> Result<usize> {
        self.runs_to(filter, &mut runs)
    }

    /// The runs of each span, searched as a text of its own, and where each span's runs begin.
    ///
    /// Spans may be empty, touch or leave gaps, and a comparator is not asked about the gaps.
    /// Positions are those of the whole text, and the runs are sorted as by [`Self::runs`]. Those of
    /// span k are `runs[first[k]..first[k + 1]]`.
    ///
    /// ```
    /// use nclce::{Filter, Run, Span, Text};
    ///
    /// let spans = [Span { start: 0, length: 3 }, Span { start: 3, length: 5 }];
    /// let (runs, first) = Text::new(b"abababab").runs_in(&Filter::default(), &spans)?;
    /// assert_eq!(runs, [Run { start: 3, length: 5, period: 2 }]);
    /// assert_eq!(first, [0, 0, 1]);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::runs`], [`Error::Range`] if a span ends past the text, and
    /// [`Error::Argument`] if one starts before the end of the one before it.
    pub fn runs_in(&mut self, filter: &Filter, spans: &[Span]) -> Result<(Vec<Run>, Vec<usize>)> {
        let mut first = Vec::new();
        let runs = collect(|runs| self.runs_in_to(filter, spans, runs, Some(&mut first)))?;
        Ok((runs, first))
    }

    /// Makes [`Self::runs_each`] and [`Self::runs_each_in`] deliver in the order of [`Self::runs`],
    /// and lets them use the text's threads for the search. The default is `false`.
    ///
    /// On integers that holds less than a byte per symbol, beyond 256 kB.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use nclce::{Filter, Text};
    ///
    /// let (mut text, mut starts) = (Text::new(b"mississippi"), Vec::new());
    /// text.set_ordered(true);
    /// text.runs_each(&Filter::default(), |runs| {
    ///     starts.extend(runs.iter().map(|run| run.start));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(starts, [1, 2, 5, 8]);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    pub fn set_ordered(&mut self, ordered: bool) {
        self.settings.ordered = ordered;
    }

    /// Passes the runs to `visit` in batches, on the calling thread, without storing them. Unless
    /// [`Self::set_ordered`] says otherwise, they come in no order, and no other thread works.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use nclce::{Filter, Text};
    ///
    /// let mut longest = 0;
    /// Text::new(b"mississippi").runs_each(&Filter::default(), |runs| {
    ///     longest = runs.iter().fold(longest, |longest, run| run.length.max(longest));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(longest, 7);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::runs`], and [`Error::Stopped`] if `visit` breaks.
    pub fn runs_each(
        &mut self,
        filter: &Filter,
        visit: impl FnMut(&[Run]) -> ControlFlow<()>,
    ) -> Result<()> {
        self.runs_each_in(filter, &[Span { start: 0, length: self.len() }], visit)
    }

    /// As [`Self::runs_each`], for the runs of [`Self::runs_in`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use nclce::{Filter, Span, Text};
    ///
    /// let known = [Span { start: 0, length: 4 }, Span { start: 8, length: 3 }];
    /// let mut count = 0;
    /// Text::new(b"ACACNNNNGGT").runs_each_in(&Filter::default(), &known, |runs| {
    ///     count += runs.len();
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(count, 2);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::runs_in`], and [`Error::Stopped`] if `visit` breaks.
    pub fn runs_each_in(
        &mut self,
        filter: &Filter,
        spans: &[Span],
        mut visit: impl FnMut(&[Run]) -> ControlFlow<()>,
    ) -> Result<()> {
        let ordered = self.settings.ordered;
        self.call(|call, _| {
            let spans = Spans::new(spans, call.symbols.len(), call.control)?;
            runs::each_in(call, filter, spans, ordered, &mut |runs| {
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

    pub(crate) fn runs_in_to(
        &mut self,
        filter: &Filter,
        spans: &[Span],
        output: &mut dyn Output<Run>,
        first: Option<&mut dyn Output<usize>>,
    ) -> Result<usize> {
        self.call(|call, _| {
            let spans = Spans::new(spans, call.symbols.len(), call.control)?;
            runs::sorted_in(call, filter, spans, output, first)
        })
    }
}
