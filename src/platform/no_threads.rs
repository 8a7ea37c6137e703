//! Where the library starts no threads, the calling one does all the work.

pub fn cores() -> usize {
    1
}

pub fn with_helpers<R>(_count: usize, _helper: &(dyn Fn() + Sync), main: impl FnOnce() -> R) -> R {
    main()
}

#[cfg(feature = "ffi")]
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    work()
}
