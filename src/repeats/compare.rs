//! Which of many pairs of symbols are equal. Only these loops depend on the width of a symbol.

use crate::kernel::{Cells, Front, Simd};

/// Which of the first 32 symbols of `others` equal the first of `own`.
#[inline(always)]
pub fn equal_to(simd: impl Simd, width: usize, own: &[u8], others: &[u8]) -> [u8; 32] {
    if width > 1 {
        return equal_wide(width, own, others, |_| 0);
    }
    let others = simd.cells(*others.first_chunk().expect("32 bytes"));
    others.equal(others.filled(own[0])).bytes()
}

/// Which of the first 16 symbols of `others` equal those of `own`, read backwards.
#[inline(always)]
pub fn equal_crosswise(simd: impl Simd, width: usize, own: &[u8], others: &[u8]) -> [u8; 16] {
    if width > 1 {
        return equal_wide(width, own, others, |k| 15 - k);
    }
    let own = simd.front(*own.first_chunk().expect("16 bytes"));
    own.reversed().equal(simd.front(*others.first_chunk().expect("16 bytes"))).bytes()
}

#[inline(always)]
fn equal_wide<const N: usize>(
    width: usize,
    own: &[u8],
    others: &[u8],
    partner: impl Fn(usize) -> usize,
) -> [u8; N] {
    match width {
        2 => equal_as(u16::from_ne_bytes, own, others, partner),
        4 => equal_as(u32::from_ne_bytes, own, others, partner),
        _ => equal_as(u64::from_ne_bytes, own, others, partner),
    }
}

#[inline(always)]
fn equal_as<const N: usize, const WIDTH: usize, T: Eq>(
    read: impl Fn([u8; WIDTH]) -> T,
    own: &[u8],
    others: &[u8],
    partner: impl Fn(usize) -> usize,
) -> [u8; N] {
    let (own, others) = (&own.as_chunks().0[..=partner(0)], &others.as_chunks().0[..N]);
    let mut equal = [0; N];
    for k in 0..N {
        equal[k] = if read(others[k]) == read(own[partner(k)]) { u8::MAX } else { 0 };
    }
    equal
}
