//! Squares: substrings made of two equal halves. Each occurrence lies in exactly one run.

mod census;
mod distinct;

use crate::base::{Output, Result};
use crate::call::{Call, with_index};
use crate::runs::{self, Run, Span};
pub use census::{SquareCounts, census};

/// Which squares to count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Squares {
    /// Every occurrence of every square. There are up to n² / 4.
    All,
    /// The occurrences of squares whose half is not itself a power.
    Primitive,
    /// Each different square once. There are fewer than n.
    Distinct,
}

pub fn count(call: &Call, squares: Squares) -> Result<u128> {
    match squares {
        Squares::All => runs::sum(call, all_in),
        Squares::Primitive => runs::sum(call, primitive_in),
        Squares::Distinct => Ok(with_index!(call, distinct::find(call, None))? as u128),
    }
}

/// Stores one occurrence of each different square, and returns their number.
pub fn list_distinct(call: &Call, output: &mut dyn Output<Span>) -> Result<usize> {
    with_index!(call, distinct::find(call, Some(output)))
}

fn primitive_in(run: &Run) -> u128 {
    (run.length - 2 * run.period + 1) as u128
}

/// The sum, over the multiples kp of the period that fit twice, of the length - 2kp + 1 starts.
fn all_in(run: &Run) -> u128 {
    let multiples = run.copies() / 2;
    multiples as u128 * (run.length - run.period * (multiples + 1) + 1) as u128
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_letter_has_a_quarter_of_n_squared_even_past_64_bits() {
        for length in [2, 3, 10, 131_073, usize::MAX / 2, usize::MAX] {
            assert_eq!(all_in(&Run { start: 0, length, period: 1 }), (length as u128).pow(2) / 4);
        }
    }
}
