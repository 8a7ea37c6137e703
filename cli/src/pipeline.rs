//! Shares the batches of the input among threads.
//!
//! Each thread takes a batch, searches it and writes its rows, as one numbered part of the output.
//! Only the reading and the last step of the writing go one at a time, so N threads keep N cores
//! busy with no further thread to feed them.

use std::thread;

use anyhow::{Result, anyhow};

use crate::batch::Batch;
use crate::feed::{Feed, Part};
use crate::input::Reader;
use crate::output::{Output, Turns};
use crate::progress::Progress;
use crate::search::Search;

/// More threads than this to a core would only hold memory.
const MAX_THREADS_PER_CORE: usize = 4;

pub struct Pipeline<'a> {
    feed: Feed<'a>,
    threads: usize,
    header: &'a str,
    progress: &'a Progress,
    turns: &'a Turns,
}

impl<'a> Pipeline<'a> {
    /// 0 threads are one for each core. `header` opens the output, unless nothing can be read.
    pub fn new(
        reader: Reader<'a>,
        threads: usize,
        header: &'a str,
        progress: &'a Progress,
        turns: &'a Turns,
    ) -> Self {
        let threads = thread_count(threads);
        Self { feed: Feed::new(reader, 2 * threads - 1), threads, header, progress, turns }
    }

    /// Each thread makes its own tools, and calls `process` on batches. An error stays with the turns.
    pub fn run<Tools>(
        &self,
        new_tools: impl Fn() -> Tools + Sync,
        process: impl Fn(&mut Tools, &Batch, &Search, &mut Output) -> Result<()> + Sync,
    ) {
        let work = || {
            let mut tools = new_tools();
            self.work(&mut |batch, search, output| process(&mut tools, batch, search, output));
        };
        thread::scope(|scope| {
            for _ in 1..self.threads {
                // Where the system refuses a thread, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }

    fn work(&self, process: &mut dyn FnMut(&Batch, &Search, &mut Output) -> Result<()>) {
        let _leaving = Leaving(self);
        let mut output = Output::new(self.turns);
        while !self.turns.has_failed()
            && let Some(Part { batch, number, read, is_long, is_last }) = self.feed.take()
        {
            output.begin(number);
            if number == 0 && (read.is_ok() || batch.record_count() > 0) {
                output.buffer().extend_from_slice(self.header.as_bytes());
            }
            // A long batch is searched alone, so the library can be promised all that is left of
            // the limit. There and at the end, the other threads have nothing to take.
            let threads = if is_long || is_last { self.threads } else { 1 };
            let is_alone = is_long || is_last && number == 0;
            let memory_shares = if is_alone { 1 } else { self.threads };
            let search = Search { threads, memory_shares, progress: self.progress };
            let turn = if is_long { output.wait_for_turn() } else { Ok(()) };
            let outcome = turn.and_then(|()| process(&batch, &search, &mut output));
            self.feed.give_back(batch);
            output.finish(outcome.and(read));
        }
    }
}

pub fn thread_count(wanted: usize) -> usize {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    match wanted {
        0 => cores(),
        1 => 1,
        _ => wanted.min(MAX_THREADS_PER_CORE * cores()),
    }
}

/// Keeps the other threads from waiting for ever for one that has left, by a panic too.
struct Leaving<'a, 'b>(&'a Pipeline<'b>);

impl Drop for Leaving<'_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.turns.fail(anyhow!("a thread has panicked"));
        }
        self.0.feed.close();
    }
}
