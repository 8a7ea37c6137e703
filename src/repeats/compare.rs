//! One symbol against 32. Only this file's loops depend on the width of a symbol.

use crate::kernel::{CELLS, Cells, Simd};

/// Which of the 32 symbols of `others` from `k` on equal symbol `own` of `text`.
#[inline(always)]
pub fn equal_to(
    simd: impl Simd,
    width: usize,
    (text, own): (&[u8], usize),
    (others, k): (&[u8], usize),
) -> [u8; CELLS] {
    match width {
        1 => {
            let others = simd.cells(others[k..k + CELLS].try_into().expect("32 bytes"));
            others.equal(others.filled(text[own])).bytes()
        }
        2 => equal_wide(u16::from_ne_bytes, text.as_chunks().0[own], others, k),
        4 => equal_wide(u32::from_ne_bytes, text.as_chunks().0[own], others, k),
        _ => equal_wide(u64::from_ne_bytes, text.as_chunks().0[own], others, k),
    }
}

#[inline(always)]
fn equal_wide<const WIDTH: usize, T: Eq>(
    read: impl Fn([u8; WIDTH]) -> T,
    symbol: [u8; WIDTH],
    others: &[u8],
    first: usize,
) -> [u8; CELLS] {
    let (others, mut equal) = (&others.as_chunks().0[first..first + CELLS], [0; CELLS]);
    for k in 0..CELLS {
        equal[k] = if read(others[k]) == read(symbol) { u8::MAX } else { 0 };
    }
    equal
}
