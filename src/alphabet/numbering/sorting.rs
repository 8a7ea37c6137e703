//! Labels for any ordered alphabet, by a merge sort that joins equal symbols as they meet: O(log σ)
//! comparisons per symbol, for σ distinct ones.

use core::cmp::Ordering;

use super::Labels;
use crate::alphabet::Opaque;
use crate::base::{Buffer, Control, Index, Merger, Result, Rules};

struct BySymbol<'a, I> {
    symbols: Opaque<'a>,
    /// For each position, an earlier one with the same symbol, or itself.
    earlier: Buffer<I>,
}

impl<I: Index> Rules<I> for BySymbol<'_, I> {
    fn compare(&mut self, a: &I, b: &I) -> Result<Ordering> {
        self.symbols.compare(a.get(), b.get())
    }

    fn join(&mut self, a: I, b: I) -> I {
        self.earlier[a.max(b).get()] = a.min(b);
        a.min(b)
    }
}

pub fn by_order<I: Index>(symbols: Opaque, control: &Control) -> Result<Labels> {
    let n = symbols.length;
    let mut rules = BySymbol { symbols, earlier: control.memory.zeroed::<I>(n)? };
    let mut merger = Merger::new(control);
    for position in 0..n {
        control.advance(position, n)?;
        rules.earlier[position] = I::new(position);
        merger.push(I::new(position), &mut rules)?;
    }
    let distinct = merger.finish(&mut rules)?.len();

    let mut labels = Labels::new(control, n, 1)?;
    labels.fit(control, distinct, 0)?;
    // From left to right, each link gives way to the label of its position.
    let (mut links, mut next) = (rules.earlier, 0);
    for position in 0..n {
        control.step(1)?;
        let earlier = links[position].get();
        links[position] = if earlier < position { links[earlier] } else { I::new(next) };
        next += usize::from(earlier == position);
        labels.store(position, [links[position].get() as u64].into_iter());
    }
    Ok(labels)
}
