//! The vector engine, for integers. It splits the runs by period, and gives each range the method
//! that rejects most of the text with the fewest instructions.
//!
//! | periods        | stage      | method                                             |
//! |----------------|------------|----------------------------------------------------|
//! | 1 to 15        | [`short`]  | bit masks of the text compared with itself         |
//! | 16 to 1023     | [`middle`] | byte fingerprints of anchors, searched by octave   |
//! | 1024 and above | [`long`]   | Lyndon roots among block minima, with block-pairs  |
//!
//! Short runs are the bulk of the output. They are cheap to count and come out in order, so a
//! sorted result takes two passes: one counts them and collects the others, and one writes each
//! segment straight to its place in an array of the exact size.

mod candidates;
mod fingerprints;
mod long;
mod middle;
mod short;
mod stack;

use std::mem;
use std::ops::Range;
use std::sync::Mutex;

use super::{Limits, Run, Sink, sort};
use crate::alphabet::{Integers, Order};
use crate::base::parallel::{self, lock};
use crate::base::{Control, Output, Result};
use crate::call::{Call, with_index};

const FIRST_MIDDLE_PERIOD: usize = 16;
const FIRST_LONG_PERIOD: usize = 1024;

/// The positions of one task: small enough to stay in cache and to share out evenly, and a
/// multiple of the strides of the short and middle stages.
const SEGMENT: usize = 6 * middle::CHUNK;

fn segment(number: usize, n: usize) -> Range<usize> {
    number * SEGMENT..n.min((number + 1) * SEGMENT)
}

/// Passes all runs to the sink, on this thread.
pub fn each(text: &Integers, call: &Call, limits: &Limits, sink: &mut Sink) -> Result<()> {
    let (n, control) = (text.len(), call.control);
    for (pass, order) in long_orders(limits).iter().enumerate() {
        control.stage(pass..pass + 1, 8, || {
            with_index!(call, long::find(text, control, *order, sink))
        })?;
    }
    control.stage(long_orders(limits).len()..8, 8, || {
        for number in 0..n.div_ceil(SEGMENT) {
            control.advance(number * SEGMENT, n)?;
            middle::find(text, control, limits, segment(number, n), sink)?;
            short::each(text, control, limits, segment(number, n), sink)?;
        }
        Ok(())
    })
}

/// Stores the runs sorted by start and period, and returns their number.
pub fn sorted(
    text: &Integers,
    call: &Call,
    limits: &Limits,
    output: &mut dyn Output<Run>,
) -> Result<usize> {
    let (n, control) = (text.len(), call.control);
    let segments = n.div_ceil(SEGMENT);
    // A few segments are done sooner than a thread is started.
    let threads = if segments > 2 { call.threads } else { 1 };

    let mut short_counts = control.memory.zeroed::<usize>(segments)?;
    let longer = {
        let unsorted = Mutex::new(control.memory.buffer());
        control
            .stage(0..2, 3, || survey(text, call, limits, threads, &mut short_counts, &unsorted))?;
        let unsorted = lock(&unsorted);
        let mut sorted = control.memory.zeroed::<Run>(unsorted.len())?;
        control.stage(2..2, 3, || sort::sort_into(control, &unsorted, n, &mut sorted))?;
        sorted
    };

    let count = short_counts.iter().sum::<usize>() + longer.len();
    let (mut free, mut longer) = (output.allot(count, control.memory)?, &longer[..]);
    let tasks = short_counts.iter().enumerate().map(|(number, &short_count)| {
        let starts = segment(number, n);
        let (own_longer, places);
        (own_longer, longer) =
            longer.split_at(longer.partition_point(|run| run.start < starts.end));
        (places, free) = mem::take(&mut free).split_at_mut(short_count + own_longer.len());
        (starts, own_longer, places)
    });
    control.stage(2..3, 3, || {
        parallel::for_each(control, threads, tasks, |(starts, longer, places), control| {
            control.advance(starts.start, n)?;
            short::merge(text, control, limits, starts, longer, places)
        })
    })?;
    Ok(count)
}

fn long_orders(limits: &Limits) -> &'static [Order] {
    if limits.periods(FIRST_LONG_PERIOD..usize::MAX).is_empty() { &[] } else { &Order::BOTH }
}

/// The first pass: counts the short runs of each segment, and collects all the others.
fn survey(
    text: &Integers,
    call: &Call,
    limits: &Limits,
    threads: usize,
    short_counts: &mut [usize],
    longer: &Mutex<crate::base::Buffer<Run>>,
) -> Result<()> {
    enum Task<'a> {
        Long(usize, Order),
        Segment(usize, &'a mut usize),
    }

    let (n, narrow) = (text.len(), call.narrow);
    let orders = long_orders(limits);
    // The two big tasks go first, and the segments fill the time of any thread that is free.
    let long_tasks = orders.iter().enumerate().map(|(pass, &order)| Task::Long(pass, order));
    let segment_tasks =
        short_counts.iter_mut().enumerate().map(|(number, count)| Task::Segment(number, count));
    parallel::for_each(
        call.control,
        threads,
        long_tasks.chain(segment_tasks),
        |task, control: &Control| {
            let mut collect = |runs: &[Run]| control.memory.extend(&mut lock(longer), runs);
            let mut sink = Sink::new(*limits, n, &mut collect);
            match task {
                Task::Long(pass, order) => control.stage(pass..pass + 1, 6, || {
                    let find = if narrow { long::find::<u32> } else { long::find::<usize> };
                    find(text, control, order, &mut sink)
                })?,
                Task::Segment(number, short_count) => {
                    control.stage(orders.len()..6, 6, || control.advance(number * SEGMENT, n))?;
                    middle::find(text, control, limits, segment(number, n), &mut sink)?;
                    *short_count = short::count(text, control, limits, segment(number, n))?;
                }
            }
            sink.flush()
        },
    )
}
