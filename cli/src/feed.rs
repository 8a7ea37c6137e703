//! Hands out the batches of the input, in order, to threads that also take turns at reading them.
//!
//! A thread goes on reading for as long as the others keep up, and then takes a batch itself. So
//! where reading is most of the work, it stays on one core and never waits for another to wake.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::Result;

use crate::batch::Batch;
use crate::input::Reader;

/// Nothing more is read while a batch of this many symbols is out. So memory follows the longest
/// record, whatever the threads.
const LONG_BATCH: usize = 1 << 22;

fn is_long(batch: &Batch) -> bool {
    batch.symbols().len() >= LONG_BATCH
}

/// A batch, and how its reading went.
pub struct Part {
    pub batch: Batch,
    pub number: u64,
    pub read: Result<()>,
    pub is_long: bool,
    pub is_last: bool,
}

pub struct Feed<'a> {
    state: Mutex<State<'a>>,
    changed: Condvar,
    most_ready: usize,
}

struct State<'a> {
    /// Absent while a thread is reading.
    reader: Option<Reader<'a>>,
    next_number: u64,
    ready: VecDeque<Part>,
    /// Batches that have been searched, whose memory is used again.
    spare: Vec<Batch>,
    has_long_part: bool,
    is_over: bool,
}

impl<'a> Feed<'a> {
    /// At most `most_ready` batches, which is 1 or more, wait for a thread.
    pub fn new(reader: Reader<'a>, most_ready: usize) -> Self {
        let state = State {
            is_over: reader.is_finished(),
            reader: Some(reader),
            next_number: 0,
            ready: VecDeque::new(),
            spare: Vec::new(),
            has_long_part: false,
        };
        Self { state: Mutex::new(state), changed: Condvar::new(), most_ready }
    }

    /// The first part that no thread has taken, or `None` at the end.
    pub fn take(&self) -> Option<Part> {
        let mut state = self.state();
        // The thread that finds nothing ready is the one to read ahead.
        let mut room = 1;
        loop {
            let may_read = !state.is_over && !state.has_long_part && state.ready.len() < room;
            if let Some(reader) = state.reader.take_if(|_| may_read) {
                state = self.read(state, reader);
                room = self.most_ready;
            } else if let Some(part) = state.ready.pop_front() {
                self.changed.notify_one();
                return Some(part);
            } else if state.is_over {
                return None;
            } else {
                state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
    }

    /// Takes back the batch of a part that is done.
    pub fn give_back(&self, batch: Batch) {
        if is_long(&batch) {
            drop(batch);
            self.state().has_long_part = false;
        } else {
            self.state().spare.push(batch);
        }
    }

    /// Ends the reading, and wakes every thread that waits for a part.
    pub fn close(&self) {
        self.state().is_over = true;
        self.changed.notify_all();
    }

    fn read<'s>(
        &'s self,
        mut state: MutexGuard<'s, State<'a>>,
        mut reader: Reader<'a>,
    ) -> MutexGuard<'s, State<'a>> {
        let mut batch = state.spare.pop().unwrap_or_default();
        let is_any_ready = !state.ready.is_empty();
        drop(state);
        if is_any_ready {
            self.changed.notify_one();
        }
        let read = reader.read(&mut batch);
        let (is_long, is_last) = (is_long(&batch), reader.is_finished());

        let mut state = self.state();
        let number = state.next_number;
        state.ready.push_back(Part { batch, number, read, is_long, is_last });
        state.next_number += 1;
        state.has_long_part = is_long;
        state.is_over |= is_last;
        state.reader = Some(reader);
        state
    }

    fn state(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
