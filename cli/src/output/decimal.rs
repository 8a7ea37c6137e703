//! Decimal numbers, eight digits at a time and without a branch on how many there are.

/// The bytes that [`put`] may overwrite, which hold the largest number.
pub const ROOM: usize = 20;

const EIGHT_DIGITS: usize = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The digits of each number below 10,000, one to a byte, the first in the lowest.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut number = 1;
    while number < table.len() {
        table[number] = table[number / 10] >> 8 | (number as u32 % 10) << 24;
        number += 1;
    }
    table
};

pub fn push(number: usize, out: &mut Vec<u8>) {
    let mut text = [0; ROOM];
    let length = put(number, &mut text);
    out.extend_from_slice(&text[..length]);
}

/// Writes the number at the start of `room`, and gives its length.
#[inline(always)]
pub fn put(number: usize, room: &mut [u8]) -> usize {
    if number >= EIGHT_DIGITS {
        return put_long(number, room);
    }
    let digits = digits(number);
    // The last digit stays even if it is zero.
    let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    room[..8].copy_from_slice(&((digits | ZEROS) >> (8 * leading_zeros)).to_le_bytes());
    8 - leading_zeros
}

#[inline(never)]
fn put_long(number: usize, room: &mut [u8]) -> usize {
    let length = put(number / EIGHT_DIGITS, room);
    room[length..][..8].copy_from_slice(&(digits(number % EIGHT_DIGITS) | ZEROS).to_le_bytes());
    length + 8
}

#[inline]
fn digits(number: usize) -> u64 {
    u64::from(FOUR_DIGITS[number / 10_000]) | u64::from(FOUR_DIGITS[number % 10_000]) << 32
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_library() {
        let powers = (0..=usize::MAX.ilog10()).map(|exponent| 10_usize.pow(exponent));
        let edges = powers.flat_map(|power| [power - 1, power, power + 1, power / 7]);
        for number in (0..20_000).chain(edges).chain([usize::MAX]) {
            let mut text = b"x".to_vec();
            super::push(number, &mut text);
            assert_eq!(text, format!("x{number}").as_bytes());
        }
    }
}
