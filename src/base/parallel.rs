//! Sharing independent tasks among threads.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Control, Result, system};

/// Locks a mutex even if its holder panicked: that panic reaches the caller anyway.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the value out of a mutex, as tolerant as [`lock`].
pub fn unlock<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on every task, on at most `threads` threads (0 is one per core), this one among
/// them. Tasks start in order, and none starts after an error. Only this thread reports progress.
pub fn for_each<T>(
    control: &Control,
    threads: usize,
    mut tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T, &Control) -> Result<()> + Sync,
) -> Result<()> {
    let threads = if threads == 0 { system::cores() } else { threads };
    let threads = threads.min(tasks.size_hint().1.unwrap_or(usize::MAX));
    if threads <= 1 {
        return tasks.try_for_each(|task| work(task, control));
    }

    // The tasks that are left, or the error that ended the work.
    let queue = Mutex::new(Ok(tasks));
    let drain = |control: &Control| {
        let next = || lock(&queue).as_mut().ok()?.next();
        if let Err(error) = std::iter::from_fn(next).try_for_each(|task| work(task, control)) {
            *lock(&queue) = Err(error);
        }
    };
    let (memory, cancel) = (control.memory, control.cancel);
    let (helper_steps, helper_panic) = (Mutex::new(0), Mutex::new(None));
    let helper = || {
        let control = Control::new(memory, cancel, None);
        match catch_unwind(AssertUnwindSafe(|| drain(&control))) {
            Ok(()) => *lock(&helper_steps) += control.steps(),
            Err(panic) => *lock(&helper_panic) = Some(panic),
        }
    };
    system::with_helpers(threads - 1, &helper, || drain(control));

    if let Some(panic) = lock(&helper_panic).take() {
        resume_unwind(panic);
    }
    lock(&queue).as_ref().map_err(|&error| error)?;
    control.step(*lock(&helper_steps) as usize)
}
