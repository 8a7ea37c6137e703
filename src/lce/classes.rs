//! Limited queries by union-find: Lemma 1 of the paper.
//!
//! S_k is the set of positions whose k lowest base-4 digits are all non-zero. Level k keeps a
//! union-find over S_k, where a class holds positions whose next 4^k symbols are known to be
//! equal. The sets shrink by a quarter per level, so all tables hold about 4n entries.
//!
//! A query with cap l takes O(log l) finds, plus work that unions pay for. Each comparison either
//! joins two classes of level 0 or ends the query, so q queries make fewer than n + q. They may cross.

use super::union_find::{different_roots, unite};
use crate::base::{Buffer, Control, Index, Result};
use crate::kernel::prefetch;

const PREFETCHED_LEVELS: usize = 4;

#[derive(Default)]
pub struct Classes<I> {
    /// One union-find per level, made when a query first climbs there.
    tables: Buffer<Buffer<I>>,
    dense: bool,
}

impl<I: Index> Classes<I> {
    pub fn dense() -> Self {
        Self { dense: true, ..Self::default() }
    }

    /// min(lce(i, j), cap) in a text of `n` symbols, for i != j where both have `cap` symbols left.
    /// Nothing past the cap is compared.
    pub fn limited(
        &mut self,
        equal: &impl Fn(usize, usize) -> Result<bool>,
        control: &Control,
        n: usize,
        i: usize,
        j: usize,
        cap: usize,
    ) -> Result<usize> {
        // Each level's entries for a query lie close together, so their cache misses can overlap.
        for (level, table) in self.tables.iter().enumerate().take(PREFETCHED_LEVELS) {
            for position in [i, j] {
                prefetch(table, ((position >> (2 * level)) + 1) * POWERS_OF_THREE[level]);
            }
        }
        let (mut length, mut level) = (0, 0);
        while length < cap {
            let (i, j, left) = (i + length, j + length, cap - length);
            // Of any three steps on a level, one starts where both next digits are non-zero.
            while left >> (2 * level) >= 4
                && (i >> (2 * level)) & 3 != 0
                && (j >> (2 * level)) & 3 != 0
            {
                level += 1;
            }
            while left >> (2 * level) == 0 {
                level -= 1;
            }
            while self.tables.len() <= level {
                self.add_level(control, n)?;
            }
            let matched = self.block(equal, control, level, i, j)?;
            length += matched;
            if matched < 1 << (2 * level) {
                break;
            }
        }
        Ok(length)
    }

    /// min(lce(i, j), 4^level), for positions of S_level that both have 4^level symbols left.
    fn block(
        &mut self,
        equal: &impl Fn(usize, usize) -> Result<bool>,
        control: &Control,
        level: usize,
        i: usize,
        j: usize,
    ) -> Result<usize> {
        control.step(1)?;
        let size = 1 << (2 * level);
        let table = &mut self.tables[level];
        let Some((a, b)) = different_roots(table, rank(i, level), rank(j, level)) else {
            return Ok(size);
        };
        if level == 0 {
            if !equal(i, j)? {
                return Ok(0);
            }
        } else {
            for offset in [0, 1, 2, 3].map(|quarter| quarter * size / 4) {
                let matched = self.block(equal, control, level - 1, i + offset, j + offset)?;
                if matched < size / 4 {
                    return Ok(offset + matched);
                }
            }
        }
        unite(&mut self.tables[level], a, b);
        Ok(size)
    }

    #[cold]
    fn add_level(&mut self, control: &Control, n: usize) -> Result<()> {
        let level = self.tables.len();
        let entries = (n >> (2 * level)) * POWERS_OF_THREE[level];
        let memory = control.memory;
        let table = if self.dense { memory.zeroed(entries) } else { memory.zeroed_sparse(entries) };
        memory.push(&mut self.tables, table?)
    }
}

const POWERS_OF_THREE: [usize; usize::BITS as usize / 2] = {
    let mut powers = [1; usize::BITS as usize / 2];
    let mut level = 1;
    while level < powers.len() {
        powers[level] = 3 * powers[level - 1];
        level += 1;
    }
    powers
};

/// The number of members of S_level below `position`, which is one of them. Constant time.
#[inline(always)]
fn rank(position: usize, level: usize) -> usize {
    let low = (1u64 << (2 * level)) - 1;
    // Lower each digit to 0, 1 or 2, then read them in base 3 by joining ever wider fields.
    let mut digits = (position as u64 & low) - (0x5555_5555_5555_5555 & low);
    for (bits, fields, weight) in [
        (2, 0x3333_3333_3333_3333, 3),
        (4, 0x0f0f_0f0f_0f0f_0f0f, 9),
        (8, 0x00ff_00ff_00ff_00ff, 81),
        (16, 0x0000_ffff_0000_ffff, 6561),
        (32, 0x0000_0000_ffff_ffff, 43_046_721),
    ] {
        digits = (digits & fields) + (digits >> bits & fields) * weight;
    }
    (position >> (2 * level)) * POWERS_OF_THREE[level] + digits as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rank_counts_the_members_below() {
        for level in 0..8 {
            let members =
                (0..1usize << 16).filter(|i| (0..level).all(|digit| i >> (2 * digit) & 3 != 0));
            for (count, position) in members.enumerate() {
                assert_eq!(rank(position, level), count);
            }
        }
        for (level, &size) in POWERS_OF_THREE.iter().enumerate() {
            assert_eq!(rank((1 << (2 * level)) - 1, level), size - 1);
        }
    }
}
