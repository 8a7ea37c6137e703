//! Sharing independent tasks among threads.

use super::{Control, Result};
use crate::platform::{
    self, Mutex,
    threads::{cores, with_helpers},
};

/// Runs `work` on every task, on at most `threads` threads (0 is one per core), this one among
/// them. Tasks start in order, and none starts after an error. Only this thread reports progress.
pub fn for_each<T>(
    control: &Control,
    threads: usize,
    mut tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T, &Control) -> Result<()> + Sync,
) -> Result<()> {
    let threads = if threads == 0 { cores() } else { threads };
    let threads = threads.min(tasks.size_hint().1.unwrap_or(usize::MAX));
    if threads <= 1 {
        return tasks.try_for_each(|task| work(task, control));
    }

    // The tasks that are left, or the error that ended the work.
    let queue = Mutex::new(Ok(tasks));
    let drain = |control: &Control| {
        let next = || queue.lock().as_mut().ok()?.next();
        if let Err(error) = core::iter::from_fn(next).try_for_each(|task| work(task, control)) {
            *queue.lock() = Err(error);
        }
    };
    let (memory, cancel) = (control.memory, control.cancel);
    let (helper_steps, helper_panic) = (Mutex::new(0), Mutex::new(None));
    let helper = || {
        let control = Control::new(memory, cancel, None);
        match platform::catch(|| drain(&control)) {
            Ok(()) => *helper_steps.lock() += control.steps(),
            Err(panic) => *helper_panic.lock() = Some(panic),
        }
    };
    with_helpers(threads - 1, &helper, || drain(control));

    if let Some(panic) = helper_panic.lock().take() {
        panic.resume();
    }
    queue.lock().as_ref().map_err(|&error| error)?;
    control.step(*helper_steps.lock() as usize)
}
