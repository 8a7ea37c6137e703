use core::sync::atomic::AtomicBool;
use std::alloc::System;

use super::ledger::LEDGER_BYTES;
use super::{Account, Allocator, Buffer, Memory};
use crate::base::Error;

static NEVER: AtomicBool = AtomicBool::new(false);

#[test]
fn the_limit_is_exact_and_dropping_gives_bytes_back() {
    let mut account = Account::default();
    let memory = Memory::new(&account, &NEVER, 1000 + LEDGER_BYTES, 200);
    assert_eq!(memory.zeroed::<u32>(201).err(), Some(Error::NoMemory));
    let table = memory.zeroed::<u32>(200).unwrap();
    assert_eq!(memory.push(&mut Buffer::default(), 0u8), Err(Error::NoMemory));
    drop(table);
    assert_eq!((memory.available(), memory.peak()), (800, 1000 + LEDGER_BYTES));
    account.settle();
    assert_eq!(account.held(), 0);
}

#[test]
fn growth_keeps_the_items_and_is_counted_in_every_origin() {
    for allocator in [None, Some(Allocator::new(&System))] {
        let mut account = Account::default();
        account.allocator = allocator;
        let memory = Memory::new(&account, &NEVER, 0, 0);
        let mut items = Buffer::default();
        (0..1000u64).for_each(|item| memory.push(&mut items, item).unwrap());
        // Past the size at which a block may move to a mapping, and then on within that.
        for count in [5_000_000, 10_000_000] {
            memory.reserve(&mut items, count - 1000).unwrap();
            assert_eq!(memory.held(), LEDGER_BYTES + 8 * count);
            assert!(items.iter().copied().eq(0..1000));
        }
    }
}

#[test]
fn buffers_may_nest_and_outlive_their_account() {
    let rows = Memory::unlimited(|memory| {
        let mut rows = Buffer::default();
        for length in 0..20 {
            memory.push(&mut rows, memory.zeroed::<u8>(length).unwrap()).unwrap();
        }
        let held = memory.held();
        rows.truncate(19);
        assert_eq!(memory.held(), held - 19);
        rows
    });
    assert_eq!(rows[18][..], [0; 18]);
}

#[test]
fn an_impossible_size_is_an_error() {
    Memory::unlimited(|memory| {
        for count in [usize::MAX, usize::MAX / 8, usize::MAX / 16] {
            assert_eq!(memory.zeroed::<u64>(count).err(), Some(Error::NoMemory));
        }
        assert!(memory.held() <= LEDGER_BYTES);
    });
}
