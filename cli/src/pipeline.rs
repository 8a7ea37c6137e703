//! Shares the batches of the input among threads.
//!
//! Each thread reads a batch, searches it and writes its rows, as one numbered part of the output.
//! Only the reading and the last step of the writing go one at a time, so N threads keep N cores
//! busy with no thread to feed them.

use std::sync::Mutex;
use std::thread;

use anyhow::{Result, anyhow};

use crate::batch::Batch;
use crate::input::Reader;
use crate::output::{Output, Turns};
use crate::progress::Progress;
use crate::search::Search;

/// A batch of this many symbols is searched alone, by all threads. So memory follows the longest
/// record, whatever the threads, and the library can be promised all that is left of the limit.
const LONG_BATCH: usize = 1 << 22;

/// More threads than this to a core would only hold memory.
const MAX_THREADS_PER_CORE: usize = 4;

pub struct Pipeline<'a> {
    /// The reader, and the number of its next batch.
    source: Mutex<(Reader<'a>, u64)>,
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
        Self { source: Mutex::new((reader, 0)), threads, header, progress, turns }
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
        let _guard = FailOnPanic(self.turns);
        let (mut batch, mut output) = (Batch::default(), Output::new(self.turns));
        while let Ok(mut source) = self.source.lock()
            && !source.0.is_finished()
            && !self.turns.has_failed()
        {
            let (reader, number) = &mut *source;
            let read = reader.read(&mut batch);
            output.begin(*number);
            if *number == 0 && (read.is_ok() || batch.record_count() > 0) {
                output.buffer().extend_from_slice(self.header.as_bytes());
            }
            *number += 1;

            // After the last batch, the other threads have nothing left to take.
            let is_long = batch.symbols().len() >= LONG_BATCH;
            let threads = if is_long || reader.is_finished() { self.threads } else { 1 };
            let is_alone = is_long || reader.is_finished() && *number == 1;
            let memory_shares = if is_alone { 1 } else { self.threads };
            let search = Search { threads, memory_shares, progress: self.progress };
            let outcome = if is_long {
                let outcome =
                    output.wait_for_turn().and_then(|()| process(&batch, &search, &mut output));
                batch = Batch::default();
                outcome
            } else {
                drop(source);
                process(&batch, &search, &mut output)
            };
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

/// Keeps the other threads from waiting for ever for the turn of one that has panicked.
struct FailOnPanic<'a>(&'a Turns);

impl Drop for FailOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.fail(anyhow!("a thread has panicked"));
        }
    }
}
