//! Shares the segments among threads, and bounds the memory of those that wait for delivery.

use core::iter::{self, Peekable};

use super::{Families, SEGMENT, Scratch, Search, Segment};
use crate::base::{Buffer, Control, Result, parallel};
use crate::platform::Mutex;
use crate::runs::sink::BATCH;
use crate::runs::store::{Part, Runs, Shelf, Store};
use crate::runs::{Run, SharedVisit, Weight};

/// What a thread holds for each position of its segment, at the very most.
const BYTES_PER_POSITION: usize = 64;

/// Below this, a segment would spend much of its time on the symbols that follow it.
const LEAST_SEGMENT: usize = 4096;

/// A wave this large makes up for starting its threads, and is still freed in no time.
const MOST_WAVE_BYTES: usize = 16 << 20;

#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    pub(super) search: &'a Search<'a>,
    pub long: &'a Families,
    pub control: &'a Control<'a>,
    pub threads: usize,
}

impl Schedule<'_> {
    /// All the runs at once.
    pub fn all(&self) -> Result<Store> {
        let segments = &mut self.search.spans.segments(SEGMENT).peekable();
        self.wave(segments, self.threads, usize::MAX, &mut || Ok(()))
    }

    /// The sum of the weights of all runs, which saturates.
    pub fn sum(&self, weight: Weight) -> Result<u128> {
        let total = Mutex::new(0u128);
        self.each_segment(&|_, runs, control| {
            control.step(runs.len() / 4)?;
            let sum = runs.map(|run| weight(&run)).fold(0, u128::saturating_add);
            let mut total = total.lock();
            *total = total.saturating_add(sum);
            Ok(())
        })?;
        Ok(total.into_inner())
    }

    /// Passes the runs to `visit` in batches.
    pub fn share(&self, visit: &SharedVisit) -> Result<()> {
        let kernel = self.search.text.kernel;
        self.each_segment(&|thread, mut runs, control| {
            let mut batch = [Run::default(); BATCH];
            while let count @ 1.. = runs.unpack_into(kernel, &mut batch) {
                visit(thread, &batch[..count], control)?;
            }
            Ok(())
        })
    }

    /// Passes the runs of each segment to `take`, on the thread that found them.
    fn each_segment(
        &self,
        take: &(dyn Fn(usize, Runs, &Control) -> Result<()> + Sync),
    ) -> Result<()> {
        let Self { search, long, .. } = *self;
        let states = (0..self.threads).map(|thread| (thread, Scratch::default(), Shelf::default()));
        parallel::share(
            self.control,
            states,
            &mut || Ok(()),
            search.spans.segments(self.frugal_segment()),
            |segment, (thread, scratch, shelf), control| {
                shelf.clear();
                search.segment(control, &segment, long, scratch, shelf)?;
                take(*thread, shelf.runs(segment.starts.start), control)
            },
        )
    }

    /// Passes the runs to `deliver` in order, on this thread, in less than a byte per symbol.
    ///
    /// Half of that is for the segments in work. With threads, the rest is for two *waves* of
    /// segments: this thread delivers one, and then joins the others in finding the next.
    pub fn stream(&self, deliver: &mut dyn FnMut(Runs) -> Result<()>) -> Result<()> {
        let Self { search, long, control, .. } = *self;
        let size = self.frugal_segment();
        let threads = self.threads.min(self.positions_in_work() / size);
        let mut segments = search.spans.segments(size).peekable();
        if threads <= 1 {
            let (mut scratch, mut shelf) = (Scratch::default(), Shelf::default());
            return segments.try_for_each(|segment| {
                shelf.clear();
                search.segment(control, &segment, long, &mut scratch, &mut shelf)?;
                deliver(shelf.runs(segment.starts.start))
            });
        }
        let bytes = (search.spans.covered / 8).min(MOST_WAVE_BYTES);
        let mut ready = Store::default();
        while segments.peek().is_some() {
            let deliver_ready = &mut || ready.runs().try_for_each(&mut *deliver);
            ready = self.wave(&mut segments, threads, bytes, deliver_ready)?;
        }
        ready.runs().try_for_each(deliver)
    }

    /// As many as take half a byte per symbol.
    fn positions_in_work(&self) -> usize {
        self.search.spans.covered / (2 * BYTES_PER_POSITION)
    }

    /// The size of a segment, where runs are not kept and so the segments are most of the memory.
    fn frugal_segment(&self) -> usize {
        (self.positions_in_work() / self.threads).clamp(LEAST_SEGMENT, SEGMENT)
    }

    /// Searches segments until their runs take `bytes`. This thread does `first` before it joins in.
    fn wave<'s>(
        &self,
        segments: &mut Peekable<impl Iterator<Item = Segment<'s>> + Send>,
        threads: usize,
        bytes: usize,
        first: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Store> {
        let (Self { search, long, .. }, memory) = (*self, self.control.memory);
        let mut shelves = memory.filled(threads, Shelf::default)?;
        let states = shelves.iter_mut().enumerate().map(|shelf| (shelf, Scratch::default()));

        // The parts so far, and their bytes.
        let done = Mutex::new((Buffer::<Part>::default(), 0));
        let tasks = iter::from_fn(|| segments.next_if(|_| done.lock().1 < bytes)).enumerate();
        parallel::share(
            self.control,
            states,
            first,
            tasks,
            |(number, segment), state, control| {
                let ((shelf_number, shelf), scratch) = state;
                let mut part = Part::begin(segment.starts.start, *shelf_number, shelf);
                search.segment(control, &segment, long, scratch, shelf)?;
                part.extend(shelf);
                let (parts, held) = &mut *done.lock();
                while parts.len() <= number {
                    memory.push(parts, Part::default())?;
                }
                *held += part.bytes();
                parts[number] = part;
                Ok(())
            },
        )?;
        Ok(Store { shelves, parts: done.into_inner().0 })
    }
}
