//! The comparison of each symbol with the next: n - 1 calls in a straight line, with no branch on
//! their answers. Every engine for an ordered alphabet needs them.

use super::Symbols;
use crate::base::{Buffer, Control, Result};

const BATCH: usize = 1024;

/// -1, 0 or 1 for each position but the last. The first `constant` are known to be 0.
pub fn signs(symbols: Symbols, control: &Control, constant: usize) -> Result<Buffer<i8>> {
    let mut signs = control.memory.zeroed(symbols.len().saturating_sub(1))?;
    for (first, batch) in (constant..).step_by(BATCH).zip(signs[constant..].chunks_mut(BATCH)) {
        control.step(batch.len())?;
        control.advance(first, symbols.len())?;
        match symbols {
            Symbols::Opaque(opaque) => opaque.neighbours(first, batch)?,
            Symbols::Integers(text) => {
                for (position, sign) in (first..).zip(batch) {
                    *sign = text.value(position).cmp(&text.value(position + 1)) as i8;
                }
            }
        }
    }
    Ok(signs)
}
