//! Sharing independent tasks among threads.

use core::iter;

use super::{Control, Result};
use crate::platform::threads::{cores, with_helpers};
use crate::platform::{self, Mutex};

/// More threads than this are never started, so no state is made for them.
const MOST_THREADS: usize = 256;

/// The threads that a setting stands for, in which 0 is one per core.
pub fn threads(setting: usize) -> usize {
    if setting == 0 { cores() } else { setting }.min(MOST_THREADS)
}

/// Runs `work` on every task, on at most `threads` threads (0 is one per core), this one among
/// them. Tasks start in order, and none starts after an error. Only this thread reports progress.
pub fn for_each<T>(
    control: &Control,
    threads: usize,
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T, &Control) -> Result<()> + Sync,
) -> Result<()> {
    let states = iter::repeat_n((), self::threads(threads));
    share(control, states, &mut || Ok(()), tasks, |task, (), control| work(task, control))
}

/// As [`for_each`], with a thread for each of `states`, which it keeps from task to task. This
/// thread does `first` before it joins the others.
pub fn share<S, T>(
    control: &Control,
    states: impl ExactSizeIterator<Item = S> + Send,
    first: &mut dyn FnMut() -> Result<()>,
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T, &mut S, &Control) -> Result<()> + Sync,
) -> Result<()> {
    let threads = states.len().min(tasks.size_hint().1.unwrap_or(usize::MAX));
    // The tasks that are left, or the error that ended the work.
    let (states, queue) = (Mutex::new(states), Mutex::new(Ok(tasks)));
    let fail = |error| *queue.lock() = Err(error);
    let drain = |control: &Control| {
        let Some(mut state) = states.lock().next() else { return 0 };
        let (next, mut longest) = (|| queue.lock().as_mut().ok()?.next(), 0);
        while let Some(task) = next() {
            let before = control.steps();
            work(task, &mut state, control).unwrap_or_else(fail);
            longest = longest.max(control.steps() - before);
        }
        longest
    };
    let helper_steps = together(control, threads, &mut || first().unwrap_or_else(fail), &drain);
    queue.lock().as_ref().map_err(|&error| error)?;
    control.step(helper_steps as usize)
}

/// Runs `first` on this thread and `drain`, which returns the steps of its longest task, on all.
/// Returns the steps of the others.
fn together(
    control: &Control,
    threads: usize,
    first: &mut dyn FnMut(),
    drain: &(dyn Fn(&Control) -> u64 + Sync),
) -> u64 {
    if threads <= 1 {
        first();
        drain(control);
        return 0;
    }
    let (memory, cancel) = (control.memory, control.cancel);
    let (helpers, helper_panic) = (Mutex::new((0, 0)), Mutex::new(None));
    let helper = || {
        let control = Control::new(memory, cancel, None);
        match platform::catch(|| drain(&control)) {
            Ok(own_longest) => {
                let (steps, longest) = &mut *helpers.lock();
                (*steps, *longest) = (*steps + control.steps(), own_longest.max(*longest));
            }
            Err(panic) => *helper_panic.lock() = Some(panic),
        }
    };
    let (before, own_longest) = with_helpers(threads - 1, &helper, || {
        first();
        (control.steps(), drain(control))
    });
    if let Some(panic) = helper_panic.into_inner() {
        panic.resume();
    }
    let (helper_steps, longest) = helpers.into_inner();
    control.note_shared(control.steps() - before + helper_steps, own_longest.max(longest));
    helper_steps
}
