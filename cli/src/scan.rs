//! Loops over bytes that the compiler turns into vector instructions, if the test has no branch.

const BLOCK: usize = 16;

pub fn is_one_of<const N: usize>(byte: u8, set: &[u8; N]) -> bool {
    set.iter().fold(false, |found, &member| found | (member == byte))
}

#[inline]
pub fn all(bytes: &[u8], test: impl Fn(u8) -> bool + Copy) -> bool {
    // A last block that overlaps the others is cheaper than a loop over what they leave.
    match bytes.last_chunk() {
        Some(last) => bytes.as_chunks().0.iter().chain([last]).all(|block| all_of(block, test)),
        None => bytes.iter().all(|&byte| test(byte)),
    }
}

/// The length of the longest prefix whose bytes all pass the test.
#[inline]
pub fn prefix(bytes: &[u8], test: impl Fn(u8) -> bool + Copy) -> usize {
    let blocks = bytes.as_chunks().0.iter().take_while(|block| all_of(block, test));
    let length = BLOCK * blocks.count();
    length + bytes[length..].iter().take_while(|&&byte| test(byte)).count()
}

#[inline]
pub fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let count_in = |chunk: &[u8]| chunk.iter().fold(0, |sum, &byte| sum + u8::from(test(byte)));
    bytes.chunks(8 * BLOCK).map(|chunk| usize::from(count_in(chunk))).sum()
}

#[inline]
fn all_of(block: &[u8; BLOCK], test: impl Fn(u8) -> bool) -> bool {
    block.iter().fold(0, |failures, &byte| failures | u8::from(!test(byte))) == 0
}
