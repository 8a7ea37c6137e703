//! Decimal numbers, eight digits at a time and without a branch on how many there are.

use super::push_prefix;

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

#[inline]
pub fn push(number: usize, out: &mut Vec<u8>) {
    if number >= EIGHT_DIGITS {
        return push_long(number, out);
    }
    let digits = digits(number);
    // The last digit stays even if it is zero.
    let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    let text = (digits | ZEROS) >> (8 * leading_zeros);
    push_prefix(&text.to_le_bytes(), 8 - leading_zeros, out);
}

#[inline(never)]
fn push_long(number: usize, out: &mut Vec<u8>) {
    push(number / EIGHT_DIGITS, out);
    out.extend_from_slice(&(digits(number % EIGHT_DIGITS) | ZEROS).to_le_bytes());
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
