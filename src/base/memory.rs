//! Fallible, metered allocation. Every table of the library comes from here.

use std::mem;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::{Error, Result, Zeroable, pages, system};

/// Counts the bytes held during one call, by all of its threads, against a limit.
pub struct Memory {
    limit: usize,
    held: AtomicUsize,
    peak: AtomicUsize,
    all_dense: AtomicBool,
}

impl Memory {
    /// `limit` 0 means none. `held` is what the text kept from earlier calls.
    pub fn new(limit: usize, held: usize) -> Self {
        Self {
            limit: if limit == 0 { usize::MAX } else { limit },
            held: AtomicUsize::new(held),
            peak: AtomicUsize::new(held),
            all_dense: AtomicBool::new(false),
        }
    }

    pub fn held(&self) -> usize {
        self.held.load(Relaxed)
    }

    pub fn peak(&self) -> usize {
        self.peak.load(Relaxed)
    }

    /// Counts `count` items of `T` as held if the limit allows it and `allocate` succeeds.
    pub fn charge<T, R>(&self, count: usize, allocate: impl FnOnce() -> Option<R>) -> Result<R> {
        let bytes = count.checked_mul(size_of::<T>()).ok_or(Error::NoMemory)?;
        let within_limit = |held: usize| held.checked_add(bytes).filter(|&sum| sum <= self.limit);
        let before = self.held.fetch_update(Relaxed, Relaxed, within_limit);
        let before = before.map_err(|_| Error::NoMemory)?;
        let Some(allocation) = allocate() else {
            self.held.fetch_sub(bytes, Relaxed);
            return Err(Error::NoMemory);
        };
        self.peak.fetch_max(before + bytes, Relaxed);
        Ok(allocation)
    }

    /// Takes over a value that grew through this meter, to give its bytes back when it is dropped.
    pub fn hold<S: Footprint>(&self, value: S) -> Held<'_, S> {
        Held { value, memory: self }
    }

    /// An empty buffer that can grow through [`Self::push`] and [`Self::reserve`].
    pub fn buffer<T>(&self) -> Buffer<'_, T> {
        self.hold(Vec::new())
    }

    /// A table of zeros that will be used throughout.
    pub fn zeroed<T: Zeroable>(&self, count: usize) -> Result<Buffer<'_, T>> {
        self.table(count, true)
    }

    /// A table of zeros whose pages cost nothing until they are touched.
    pub fn zeroed_sparse<T: Zeroable>(&self, count: usize) -> Result<Buffer<'_, T>> {
        self.table(count, self.all_dense.load(Relaxed))
    }

    /// Says that the rest of this call asks queries all over the text, which fill sparse tables too.
    pub fn expect_dense_use(&self) {
        self.all_dense.store(true, Relaxed);
    }

    fn table<T: Zeroable>(&self, count: usize, dense: bool) -> Result<Buffer<'_, T>> {
        let mut table = self.hold(self.charge::<T, _>(count, || system::zeroed(count))?);
        if dense {
            pages::advise_huge_pages(&mut table);
        }
        Ok(table)
    }

    /// Makes room for `additional` more items, growing by half at least.
    pub fn reserve<T>(&self, items: &mut Vec<T>, additional: usize) -> Result<()> {
        let has_room = additional <= items.capacity() - items.len();
        if has_room { Ok(()) } else { self.grow(items, additional) }
    }

    #[cold]
    #[inline(never)]
    fn grow<T>(&self, items: &mut Vec<T>, additional: usize) -> Result<()> {
        let spare = items.capacity() - items.len();
        let growth = (additional - spare).max(items.capacity() / 2).max(8);
        let least = items.capacity().checked_add(growth);
        let capacity = least.and_then(pages::growing_capacity::<T>).ok_or(Error::NoMemory)?;
        let growth = capacity - items.capacity();
        self.charge::<T, _>(growth, || items.try_reserve_exact(spare + growth).ok())?;
        pages::advise_growing(items);
        Ok(())
    }

    #[inline]
    pub fn push<T>(&self, items: &mut Vec<T>, item: T) -> Result<()> {
        if items.len() == items.capacity() {
            self.grow(items, 1)?;
        }
        items.push(item);
        Ok(())
    }

    pub fn extend<T: Copy>(&self, items: &mut Vec<T>, more: &[T]) -> Result<()> {
        self.reserve(items, more.len())?;
        items.extend_from_slice(more);
        Ok(())
    }
}

/// A value that knows how many metered bytes it owns. Its default owns none.
pub trait Footprint: Default {
    fn bytes(&self) -> usize;
}

impl<T> Footprint for Vec<T> {
    fn bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

/// A value whose bytes go back to the meter when it is dropped.
pub struct Held<'m, S: Footprint> {
    value: S,
    memory: &'m Memory,
}

pub type Buffer<'m, T> = Held<'m, Vec<T>>;

impl<S: Footprint> Held<'_, S> {
    /// Hands the value to a new owner. Its bytes stay counted.
    pub fn keep(mut self) -> S {
        mem::take(&mut self.value)
    }
}

impl<S: Footprint> Drop for Held<'_, S> {
    fn drop(&mut self) {
        let bytes = self.value.bytes();
        if bytes > 0 {
            self.memory.held.fetch_sub(bytes, Relaxed);
        }
    }
}

impl<S: Footprint> Deref for Held<'_, S> {
    type Target = S;

    fn deref(&self) -> &S {
        &self.value
    }
}

impl<S: Footprint> DerefMut for Held<'_, S> {
    fn deref_mut(&mut self) -> &mut S {
        &mut self.value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_exact_and_dropping_gives_bytes_back() {
        let memory = Memory::new(1000, 200);
        assert_eq!(memory.zeroed::<u32>(201).err(), Some(Error::NoMemory));
        let table = memory.zeroed::<u32>(200).unwrap();
        assert_eq!(memory.push(&mut memory.buffer(), 0u8), Err(Error::NoMemory));
        drop(table);
        assert_eq!((memory.held(), memory.peak()), (200, 1000));
    }

    #[test]
    fn growth_is_counted_by_capacity() {
        let memory = Memory::new(0, 0);
        let mut items = memory.buffer();
        for item in 0..1000u64 {
            memory.push(&mut items, item).unwrap();
            assert_eq!(memory.held(), items.bytes());
        }
        memory.reserve(&mut items, 5_000_000).unwrap();
        let kept = items.keep();
        assert_eq!(memory.held(), kept.bytes());
    }

    #[test]
    fn an_impossible_size_is_an_error() {
        let memory = Memory::new(0, 0);
        for count in [usize::MAX, usize::MAX / 8] {
            assert_eq!(memory.zeroed::<usize>(count).err(), Some(Error::NoMemory));
        }
        assert_eq!(memory.held(), 0);
    }
}
