//! Sorted runs as they wait for delivery, most of them in four bytes.
//!
//! A [`Store`] is a sequence of *parts*, in order of position. Each part lies on the [`Shelf`] of
//! the thread that found it, so threads share no buffer, and a large result is a few large blocks,
//! which get huge pages and which a cancelled call can free in time.

use core::ops::Range;

use super::{Run, Span};
use crate::base::blank::Blank;
use crate::base::{Buffer, Control, Error, Memory, Output, Result, parallel};
use crate::kernel::{Job, Kernel, Packed, Simd};

/// The packed runs that are unpacked at once.
const GROUP: usize = 8;

/// The run, given the first position of its part.
#[inline(always)]
fn unpack(run: Packed, first: usize) -> Run {
    Run { start: first + run.offset(), length: run.length(), period: run.period() }
}

/// The parts of one thread, one after the other.
#[derive(Default)]
pub struct Shelf {
    pub packed: Buffer<Packed>,
    pub others: Buffer<Run>,
}

impl Shelf {
    pub fn clear(&mut self) {
        self.packed.clear();
        self.others.clear();
    }

    /// The runs of a shelf with a single part, which begins at `first`.
    #[inline]
    pub fn runs(&self, first: usize) -> Runs<'_> {
        Runs::new(first, &self.packed, &self.others)
    }
}

/// Where the runs that start from `first` on, and before the next part, lie.
#[derive(Clone, Default)]
pub struct Part {
    first: usize,
    shelf: usize,
    packed: Range<usize>,
    others: Range<usize>,
}

impl Part {
    /// An empty part at the end of the shelf with this number.
    pub fn begin(first: usize, number: usize, shelf: &Shelf) -> Self {
        let (packed, others) = (shelf.packed.len(), shelf.others.len());
        Self { first, shelf: number, packed: packed..packed, others: others..others }
    }

    /// Takes in what has been put on its shelf since.
    #[inline]
    pub fn extend(&mut self, shelf: &Shelf) {
        (self.packed.end, self.others.end) = (shelf.packed.len(), shelf.others.len());
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.packed.len() * size_of::<Packed>()
            + self.others.len() * size_of::<Run>()
    }
}

/// The runs of one part, in order.
///
/// Of two runs with one start, the one with the greater period is the longer, so a packed run goes
/// before any other with its start.
#[derive(Clone)]
pub struct Runs<'a> {
    first: usize,
    packed: &'a [Packed],
    others: &'a [Run],
    /// The offset of the next of the others.
    bound: usize,
}

impl<'a> Runs<'a> {
    #[inline(always)]
    pub fn new(first: usize, packed: &'a [Packed], others: &'a [Run]) -> Self {
        let bound = others.first().map_or(usize::MAX, |run| run.start - first);
        Self { first, packed, others, bound }
    }

    /// Moves the next runs to the front of `room`, and returns their number. It may leave a few
    /// places unused, so `room` should have many.
    #[inline]
    pub fn unpack_into(&mut self, kernel: Kernel, room: &mut [Run]) -> usize {
        kernel.run(Unpacking { runs: self, room })
    }

    /// Fills `room`, which has their size.
    fn write(mut self, kernel: Kernel, mut room: Blank<Run>) {
        let mut some = [Run::default(); 256];
        while let count @ 1.. = self.unpack_into(kernel, &mut some) {
            room.take(count).finish(some.iter().copied());
        }
    }

    /// Skips the runs that start before `position`.
    #[inline]
    fn skip_before(&mut self, position: usize) {
        let offset = position.saturating_sub(self.first);
        let packed = self.packed.iter().take_while(|run| run.offset() < offset).count();
        let others = self.others.iter().take_while(|run| run.start < position).count();
        *self = Self::new(self.first, &self.packed[packed..], &self.others[others..]);
    }
}

impl Iterator for Runs<'_> {
    type Item = Run;

    #[inline(always)]
    fn next(&mut self) -> Option<Run> {
        if let [run, rest @ ..] = self.packed
            && run.offset() <= self.bound
        {
            self.packed = rest;
            return Some(unpack(*run, self.first));
        }
        let (run, rest) = self.others.split_first()?;
        *self = Self::new(self.first, self.packed, rest);
        Some(*run)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.packed.len() + self.others.len();
        (count, Some(count))
    }
}

impl ExactSizeIterator for Runs<'_> {}

struct Unpacking<'a, 'b> {
    runs: &'a mut Runs<'b>,
    room: &'a mut [Run],
}

impl Job for Unpacking<'_, '_> {
    type Output = usize;

    /// Unpacks a whole group, and then overwrites the runs that have come too early.
    #[inline(always)]
    fn run(self, _: impl Simd) -> usize {
        let (mut runs, mut count) = (self.runs.clone(), 0);
        while let Some(places) = self.room[count..].first_chunk_mut::<GROUP>() {
            let mut in_time = 0;
            if let Some(&group) = runs.packed.first_chunk::<GROUP>() {
                for (place, run) in places.iter_mut().zip(group) {
                    *place = unpack(run, runs.first);
                }
                if group[GROUP - 1].offset() <= runs.bound {
                    (runs.packed, count) = (&runs.packed[GROUP..], count + GROUP);
                    continue;
                }
                in_time = group.iter().filter(|run| run.offset() <= runs.bound).count();
                runs.packed = &runs.packed[in_time..];
            }
            let Some(run) = runs.next() else { break };
            places[in_time] = run;
            count += in_time + 1;
        }
        *self.runs = runs;
        count
    }
}

#[derive(Default)]
pub struct Store {
    pub shelves: Buffer<Shelf>,
    pub parts: Buffer<Part>,
}

impl Store {
    /// Appends runs that come in order, after all that it holds.
    pub fn extend(&mut self, memory: &Memory, runs: &[Run]) -> Result<()> {
        if self.shelves.is_empty() {
            self.shelves = memory.filled(1, Shelf::default)?;
        }
        let shelf = &mut self.shelves[0];
        let mut rest = runs;
        while let Some(run) = rest.first() {
            let fits = |first: usize, run: &Run| run.start.wrapping_sub(first) < Packed::OFFSETS;
            match self.parts.last() {
                Some(part) if fits(part.first, run) => {}
                // Only a comparator that is no order can make an engine go back.
                Some(part) if run.start < part.first => return Err(Error::Argument),
                _ => memory.push(&mut self.parts, Part::begin(run.start, 0, shelf))?,
            }
            let part = self.parts.last_mut().expect("a part was begun");
            while let Some((run, later)) =
                rest.split_first().filter(|(run, _)| fits(part.first, run))
            {
                if run.period < Packed::PERIODS && run.length < Packed::LENGTHS {
                    let packed = Packed::new(run.start - part.first, run.length, run.period);
                    memory.push(&mut shelf.packed, packed)?;
                } else {
                    memory.push(&mut shelf.others, *run)?;
                }
                rest = later;
            }
            part.extend(shelf);
        }
        Ok(())
    }

    /// The runs, part by part.
    pub fn runs(&self) -> impl Iterator<Item = Runs<'_>> {
        self.parts.iter().map(|part| {
            let Shelf { packed, others } = &self.shelves[part.shelf];
            Runs::new(part.first, &packed[part.packed.clone()], &others[part.others.clone()])
        })
    }

    fn len(&self) -> usize {
        self.shelves.iter().map(|shelf| shelf.packed.len() + shelf.others.len()).sum()
    }

    /// Writes each part straight to its place in an array of the exact size, and returns that size.
    pub fn write(
        &self,
        control: &Control,
        kernel: Kernel,
        threads: usize,
        output: &mut dyn Output<Run>,
    ) -> Result<usize> {
        output.write(self.len(), control.memory, &mut |mut free| {
            let tasks = self.runs().map(|runs| (free.take(runs.len()), runs)).enumerate();
            parallel::for_each(control, threads, tasks, |(number, (room, runs)), control| {
                control.step(runs.len() / 4)?;
                control.advance(number, self.parts.len())?;
                runs.write(kernel, room);
                Ok(())
            })
        })?;
        Ok(self.len())
    }

    /// Writes the number of runs that start before each span, and then the number of all.
    pub fn write_firsts(
        &self,
        control: &Control,
        threads: usize,
        spans: &[Span],
        output: &mut dyn Output<usize>,
    ) -> Result<()> {
        output.write(spans.len() + 1, control.memory, &mut |mut free| {
            let (mut rest, mut counted) = (spans, 0);
            // A part answers for the spans that start before the next one does.
            let limits = self.parts.iter().skip(1).map(|part| part.first).chain([usize::MAX]);
            let tasks = self.runs().zip(limits).map(|(runs, limit)| {
                let own;
                (own, rest) = rest.split_at(rest.partition_point(|span| span.start < limit));
                counted += runs.len();
                (free.take(own.len()), own, runs, counted)
            });
            parallel::for_each(
                control,
                threads,
                tasks,
                |(room, spans, mut runs, counted), control| {
                    room.finish(spans.iter().map(|span| {
                        runs.skip_before(span.start);
                        counted - runs.len()
                    }));
                    control.step(spans.len())
                },
            )?;
            free.finish(core::iter::repeat(counted));
            Ok(())
        })
    }
}
