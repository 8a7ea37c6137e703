//! The suffix array of a text of names, by induced sorting (Nong, Zhang and Chan), in O(m) time.
//!
//! A suffix *rises* if it is smaller than the next, and a *valley* is one that rises after one that
//! does not. From sorted valleys, two passes place all other suffixes. The valleys themselves are
//! sorted through a text of half the length at most, so the recursion is log m deep.

use crate::base::{Buffer, Control, Index, Result};

/// Fills `sorted` with the starts of the suffixes of `text`, whose names are below `names`.
pub fn sort_suffixes<I: Index>(
    control: &Control,
    text: &[I],
    names: usize,
    sorted: &mut [I],
) -> Result<()> {
    if names == text.len() {
        return each(control, 0..names, |start| sorted[text[start].get()] = I::new(start));
    }
    let n = text.len();
    let mut rises = control.memory.zeroed::<u8>(n)?;
    each(control, (1..n).rev(), |next| {
        let order = text[next - 1].cmp(&text[next]);
        rises[next - 1] = if order.is_eq() { rises[next] } else { order.is_lt().into() };
    })?;
    let sorter = Sorter { control, text, names, rises };

    // From valleys in any order, the passes sort each by the names up to the next valley.
    each(control, 0..n, |rank| sorted[rank] = I::new(0))?;
    let mut ends = sorter.buckets(true)?;
    each(control, 0..n, |start| {
        if sorter.is_valley(start) {
            sorter.place_last(start, &mut ends, sorted);
        }
    })?;
    drop(ends);
    sorter.induce(sorted)?;
    let mut count = 0;
    each(control, 0..n, |rank| sorter.list_valley(sorted[rank].get(), sorted, &mut count))?;

    let (valleys, rest) = sorted.split_at_mut(count);
    let distinct = sorter.shorten(valleys, rest)?;
    sort_suffixes(control, &rest[..count], distinct, valleys)?;
    count = 0;
    each(control, 0..n, |start| sorter.list_valley(start, rest, &mut count))?;
    each(control, 0..count, |rank| valleys[rank] = rest[valleys[rank].get()])?;

    each(control, count..n, |rank| sorted[rank] = I::new(0))?;
    let mut ends = sorter.buckets(true)?;
    each(control, (0..count).rev(), |rank| {
        sorter.place_last(core::mem::take(&mut sorted[rank]).get(), &mut ends, sorted);
    })?;
    drop(ends);
    sorter.induce(sorted)
}

#[inline(always)]
fn each(
    control: &Control,
    mut items: impl Iterator<Item = usize>,
    mut work: impl FnMut(usize),
) -> Result<()> {
    items.try_for_each(|item| control.step(1).map(|()| work(item)))
}

struct Sorter<'a, I> {
    control: &'a Control<'a>,
    text: &'a [I],
    names: usize,
    rises: Buffer<u8>,
}

impl<I: Index> Sorter<'_, I> {
    #[inline(always)]
    fn is_valley(&self, start: usize) -> bool {
        start > 0 && self.rises[start] > self.rises[start - 1]
    }

    #[inline(always)]
    fn list_valley(&self, start: usize, list: &mut [I], count: &mut usize) {
        if self.is_valley(start) {
            list[*count] = I::new(start);
            *count += 1;
        }
    }

    /// For each name, the number of suffixes that start with a smaller one, or with that name too.
    fn buckets(&self, ends: bool) -> Result<Buffer<I>> {
        let mut buckets = self.control.memory.zeroed::<I>(self.names)?;
        each(self.control, 0..self.text.len(), |start| {
            let size = &mut buckets[self.text[start].get()];
            *size = I::new(size.get() + 1);
        })?;
        let mut end = 0;
        each(self.control, 0..self.names, |name| {
            let start = end;
            end += buckets[name].get();
            buckets[name] = I::new(if ends { end } else { start });
        })?;
        Ok(buckets)
    }

    #[inline(always)]
    fn place_last(&self, start: usize, ends: &mut [I], sorted: &mut [I]) {
        let end = &mut ends[self.text[start].get()];
        *end = I::new(end.get() - 1);
        sorted[end.get()] = I::new(start);
    }

    /// Places all suffixes, given the valleys at the ends of their buckets. Suffix 0 places no
    /// other, so 0 also serves as the empty slot.
    fn induce(&self, sorted: &mut [I]) -> Result<()> {
        let n = self.text.len();
        let mut starts = self.buckets(false)?;
        // The empty suffix comes before all others.
        each(self.control, 0..n + 1, |rank| {
            let next = rank.checked_sub(1).map_or(n, |rank| sorted[rank].get());
            if next > 0 && self.rises[next - 1] == 0 {
                let slot = &mut starts[self.text[next - 1].get()];
                sorted[slot.get()] = I::new(next - 1);
                *slot = I::new(slot.get() + 1);
            }
        })?;
        drop(starts);
        let mut ends = self.buckets(true)?;
        each(self.control, (0..n).rev(), |rank| {
            let next = sorted[rank].get();
            if next > 0 && self.rises[next - 1] == 1 {
                self.place_last(next - 1, &mut ends, sorted);
            }
        })
    }

    /// Writes to `short`, in the order of the text, a name for the stretch from each valley to the
    /// next. `valleys` is sorted by those stretches. Returns the number of names.
    fn shorten(&self, valleys: &[I], short: &mut [I]) -> Result<usize> {
        each(self.control, 0..short.len(), |slot| short[slot] = I::new(0))?;
        let mut distinct = 0;
        for (rank, valley) in valleys.iter().map(|valley| valley.get()).enumerate() {
            distinct += usize::from(rank == 0 || !self.same(valleys[rank - 1].get(), valley)?);
            // Valleys are never neighbours.
            short[valley / 2] = I::new(distinct);
        }
        let mut count = 0;
        each(self.control, 0..short.len(), |slot| {
            if let Some(name) = short[slot].get().checked_sub(1) {
                short[count] = I::new(name);
                count += 1;
            }
        })?;
        Ok(distinct)
    }

    /// Whether the stretches from two valleys to the next ones are equal.
    fn same(&self, a: usize, b: usize) -> Result<bool> {
        for (k, (x, y)) in self.text[a..].iter().zip(&self.text[b..]).enumerate() {
            self.control.step(1)?;
            let ends = (self.is_valley(a + k), self.is_valley(b + k));
            if x != y || (k > 0 && ends != (false, false)) {
                return Ok(x == y && ends == (true, true));
            }
        }
        Ok(false)
    }
}
