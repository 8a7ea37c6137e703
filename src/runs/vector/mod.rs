//! The vector engine, for integers. It splits the runs by period, and gives each range the method
//! that rejects most of the text with the fewest instructions.
//!
//! | periods        | stage      | method                                             |
//! |----------------|------------|----------------------------------------------------|
//! | 1 to 15        | [`short`]  | bit masks of the text compared with itself         |
//! | 16 to 1023     | [`middle`] | byte fingerprints of anchors, searched by octave   |
//! | 1024 and above | [`long`]   | Lyndon roots among block minima, with block-pairs  |
//!
//! Short runs are the bulk of the output, and come out in order. For a sorted result they wait
//! packed, segment by segment, and only the others are sorted. Each segment is then written
//! straight to its place in an array of the exact size.

mod bit_list;
mod candidates;
mod divisors;
mod fingerprints;
mod long;
mod middle;
mod packed;
mod short;
mod stack;
#[cfg(test)]
mod tests;

use core::ops::Range;

use packed::Packed;

use super::{Limits, Run, Sink, sort};
use crate::alphabet::{Integers, Order};
use crate::base::parallel;
use crate::base::{Buffer, Control, Output, Result};
use crate::call::Call;
use crate::platform::Mutex;

const FIRST_MIDDLE_PERIOD: usize = 16;
const FIRST_LONG_PERIOD: usize = 1024;

/// The positions of one task: few enough to stay in cache and to share out evenly.
const SEGMENT: usize = 3 * middle::CHUNK;
const _: () = assert!(SEGMENT.is_multiple_of(short::BATCH) && SEGMENT <= packed::MAX_OFFSET);

/// Passes all runs to the sink, on this thread.
pub fn each(text: &Integers, call: &Call, limits: &Limits, sink: &mut Sink) -> Result<()> {
    let (stages, control) = (Stages { text, limits, narrow: call.narrow }, call.control);
    for &order in stages.long_orders() {
        stages.long(control, order, sink)?;
    }
    let mut packed = Buffer::default();
    for first in (0..text.len()).step_by(SEGMENT) {
        packed.clear();
        stages.segment(control, first, &mut packed, sink)?;
        packed.iter().try_for_each(|run| sink.push_wanted(run.unpack(first)))?;
    }
    Ok(())
}

/// Stores the runs sorted by start and period, and returns their number.
pub fn sorted(
    text: &Integers,
    call: &Call,
    limits: &Limits,
    output: &mut dyn Output<Run>,
) -> Result<usize> {
    let (n, control, memory) = (text.len(), call.control, call.control.memory);
    let stages = Stages { text, limits, narrow: call.narrow };
    // A few segments are done sooner than a thread is started.
    let threads = if n > 2 * SEGMENT { call.threads } else { 1 };

    let mut segments = memory.zeroed::<[usize; 2]>(n.div_ceil(SEGMENT))?;
    let (packed, unsorted) =
        control.stage(0..8, 10, || stages.collect(control, threads, &mut segments))?;
    let mut others = memory.zeroed::<Run>(unsorted.len())?;
    control.stage(8..9, 10, || sort::sort_into(control, &unsorted, n, &mut others))?;
    drop(unsorted);

    let count = packed.len() + others.len();
    output.write(count, memory, &mut |mut free| {
        let mut others = &others[..];
        let tasks = segments.iter().enumerate().map(|(number, &[from, to])| {
            let (first, packed) = (number * SEGMENT, &packed[from..to]);
            let own_others;
            (own_others, others) =
                others.split_at(others.partition_point(|run| run.start < first + SEGMENT));
            (first, packed, own_others, free.take(packed.len() + own_others.len()))
        });
        control.stage(9..10, 10, || {
            parallel::for_each(control, threads, tasks, |(first, packed, others, room), control| {
                control.step(packed.len() + others.len())?;
                control.advance(first, n)?;
                packed::merge(first, packed, others, room);
                Ok(())
            })
        })
    })?;
    Ok(count)
}

struct Stages<'a> {
    text: &'a Integers<'a>,
    limits: &'a Limits,
    narrow: bool,
}

impl Stages<'_> {
    /// For progress, each long order counts as one of this many parts, and the segments as the rest.
    const PARTS: usize = 6;

    fn long_orders(&self) -> &'static [Order] {
        if self.limits.periods(FIRST_LONG_PERIOD..usize::MAX).is_empty() {
            &[]
        } else {
            &Order::BOTH
        }
    }

    fn long(&self, control: &Control, order: Order, sink: &mut Sink) -> Result<()> {
        let find = if self.narrow { long::find::<u32> } else { long::find::<usize> };
        let part = order as usize;
        control.stage(part..part + 1, Self::PARTS, || find(self.text, control, order, sink))
    }

    /// The short and middle runs that start in the segment at `first`.
    fn segment(
        &self,
        control: &Control,
        first: usize,
        packed: &mut Buffer<Packed>,
        sink: &mut Sink,
    ) -> Result<()> {
        let Self { text, limits, .. } = *self;
        let starts: Range<usize> = first..text.len().min(first + SEGMENT);
        control.stage(self.long_orders().len()..Self::PARTS, Self::PARTS, || {
            control.advance(first, text.len())
        })?;
        middle::find(text, control, limits, starts.clone(), sink)?;
        short::find(text, control, limits, starts, packed, sink)
    }

    /// Returns the packed runs and all the others, and notes where each segment's packed ones lie.
    fn collect(
        &self,
        control: &Control,
        threads: usize,
        segments: &mut [[usize; 2]],
    ) -> Result<(Buffer<Packed>, Buffer<Run>)> {
        enum Task<'a> {
            Long(Order),
            Segment(usize, &'a mut [usize; 2]),
        }

        // One buffer for all segments gets huge pages, which a cancelled call can free in time.
        let memory = control.memory;
        let (packed, others) = (Mutex::new(Buffer::default()), Mutex::new(Buffer::default()));
        // The two big tasks go first, and the segments fill the time of any thread that is free.
        let long_tasks = self.long_orders().iter().map(|&order| Task::Long(order));
        let segment_tasks = segments
            .iter_mut()
            .enumerate()
            .map(|(number, bounds)| Task::Segment(number * SEGMENT, bounds));
        parallel::for_each(control, threads, long_tasks.chain(segment_tasks), |task, control| {
            let mut collect = |runs: &[Run]| memory.extend(&mut others.lock(), runs);
            let mut sink = Sink::new(*self.limits, self.text.len(), &mut collect);
            match task {
                Task::Long(order) => self.long(control, order, &mut sink)?,
                Task::Segment(first, bounds) => {
                    let mut own = Buffer::default();
                    self.segment(control, first, &mut own, &mut sink)?;
                    let mut all = packed.lock();
                    *bounds = [all.len(), all.len() + own.len()];
                    if all.is_empty() {
                        *all = own;
                    } else {
                        memory.extend(&mut all, &own)?;
                    }
                }
            }
            sink.flush()
        })?;
        Ok((packed.into_inner(), others.into_inner()))
    }
}
