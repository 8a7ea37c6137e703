//! Counts the distinct squares of integers on many threads.
//!
//! Runs with different roots share no square, so they can be counted apart:
//!
//! 1. The thread that finds a short run drops it if it is not new, and else finds its root and puts
//!    it in the *bucket* of that root's hash. A long run goes to the bucket of its period.
//! 2. Each bucket is a task, which sorts its runs into groups and counts their squares.
//!
//! The tasks only scan. Where the long periods sum to too much for that, as where a repeat keeps
//! slipping, the long runs are left to [`distinct`] and its tables, on one thread.

use super::groups::Groups;
use super::recent::{Recent, hash};
use super::roots::{Rooted, SHORT_ROOT};
use super::{Source, distinct};
use crate::alphabet::{Integers, Symbols};
use crate::base::{Buffer, Control, Result, parallel};
use crate::call::{Call, with_index};
use crate::platform::Mutex;
use crate::runs::{self, Run, Visit};

/// A shorter text is done before a thread is started.
const SYMBOLS_PER_BUCKET: usize = 1 << 15;
const MOST_BUCKETS: usize = 256;

/// The long periods may sum to this many times the text. Those of a Fibonacci word stay below it.
const SCANNED_TEXTS: u64 = 64;

/// What one thread has kept of the runs that it was given.
struct Tally {
    recent: Recent,
    buckets: Buffer<Bucket>,
    long_periods: u64,
}

#[derive(Default)]
struct Bucket {
    short: Buffer<Rooted>,
    long: Buffer<Run>,
}

impl Tally {
    fn new(text: &Integers, control: &Control) -> Result<Self> {
        let buckets = control.memory.filled(bucket_count(text), Bucket::default)?;
        Ok(Self { recent: Recent::default(), buckets, long_periods: 0 })
    }

    fn add(&mut self, text: &Integers, control: &Control, runs: &[Run]) -> Result<()> {
        control.step(runs.len())?;
        let count = self.buckets.len();
        for &run in runs {
            if run.period > SHORT_ROOT {
                self.long_periods = self.long_periods.saturating_add(run.period as u64);
                control.memory.push(&mut self.buckets[run.period % count].long, run)?;
            } else if self.recent.is_new(text, control, run)? {
                let rooted = Rooted::by_scans(text, control, run)?;
                let bucket = (hash(text, rooted.root, run.period) * count as u64) >> 32;
                control.memory.push(&mut self.buckets[bucket as usize].short, rooted)?;
            }
        }
        Ok(())
    }
}

fn bucket_count(text: &Integers) -> usize {
    (text.len() / SYMBOLS_PER_BUCKET).clamp(1, MOST_BUCKETS)
}

/// The distinct squares of the whole text, which is that of `call`.
pub fn count(call: &Call, text: &Integers) -> Result<usize> {
    let control = call.control;
    let threads = if bucket_count(text) == 1 { 1 } else { parallel::threads(call.threads) };
    let mut tallies = control.memory.reserved(threads)?;
    for _ in 0..threads {
        tallies.push_reserved(Mutex::new(Tally::new(text, control)?));
    }
    let add = |thread: usize, runs: &[Run], control: &Control| {
        tallies[thread].lock().add(text, control, runs)
    };
    control.stage(0..9, 10, || runs::share(&Call { threads, ..*call }, &add))?;
    let mut filled = control.memory.reserved(threads)?;
    while let Some(tally) = tallies.pop() {
        filled.push_reserved(tally.into_inner());
    }
    control.stage(9..10, 10, || total(call, text, &filled))
}

/// The distinct squares of the runs that `source` passes to its visitor.
pub fn count_among(call: &Call, text: &Integers, source: &mut Source) -> Result<usize> {
    let (control, mut tally) = (call.control, Tally::new(text, call.control)?);
    control.stage(0..9, 10, || source(&mut |runs| tally.add(text, control, runs)))?;
    control.stage(9..10, 10, || total(call, text, &[tally]))
}

fn total(call: &Call, text: &Integers, tallies: &[Tally]) -> Result<usize> {
    let long_periods = tallies.iter().map(|tally| tally.long_periods).fold(0, u64::saturating_add);
    let scans_long_runs = long_periods / SCANNED_TEXTS <= text.len() as u64;

    let Call { engine, kernel, threads, narrow, .. } = *call;
    let total = Mutex::new(0usize);
    parallel::for_each(call.control, threads, 0..bucket_count(text), |number, control| {
        let symbols = Symbols::Integers(*text);
        let call = Call { symbols, control, engine, kernel, threads: 1, narrow };
        let parts = tallies.iter().map(|tally| &tally.buckets[number]);
        let mut groups = Groups::by_scans(&call);
        for &rooted in parts.clone().flat_map(|part| part.short.iter()) {
            groups.push(rooted)?;
        }
        if scans_long_runs {
            push_long(text, control, parts.flat_map(|part| part.long.iter()), &mut groups)?;
        }
        let count = groups.count(&mut |_| Ok(()))?;
        let mut total = total.lock();
        *total = total.saturating_add(count);
        Ok(())
    })?;

    let mut long_runs = |visit: &mut Visit| {
        let mut buckets = tallies.iter().flat_map(|tally| tally.buckets.iter());
        buckets.try_for_each(|bucket| visit(&bucket.long))
    };
    let rest = match scans_long_runs {
        true => 0,
        false => with_index!(call, distinct::find(call, &mut long_runs, None))?,
    };
    Ok(total.into_inner().saturating_add(rest))
}

/// Adds the long runs of a bucket. One that alone has its period is a group of its own, and needs
/// no root. That spares a text which is one long square a task of half its length.
fn push_long<'a>(
    text: &Integers,
    control: &Control,
    runs: impl Iterator<Item = &'a Run> + Clone,
    groups: &mut Groups<usize>,
) -> Result<()> {
    let (mut recent, count) = (Recent::default(), runs.clone().count());
    for &run in runs.clone() {
        control.step(1)?;
        if !recent.is_new(text, control, run)? {
            continue;
        }
        let is_alone = count <= run.period && {
            control.step(count)?;
            runs.clone().filter(|other| other.period == run.period).count() == 1
        };
        groups.push(match is_alone {
            true => Rooted { run, root: run.start },
            false => Rooted::by_scans(text, control, run)?,
        })?;
    }
    Ok(())
}
