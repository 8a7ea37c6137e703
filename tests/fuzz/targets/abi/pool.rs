//! An allocator for a handle, which refuses past a budget and leaves its blocks dirty.

use std::alloc::{Layout, alloc, dealloc};
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::ptr;
use std::sync::Mutex;

#[derive(Default)]
pub struct Pool(Mutex<State>);

#[derive(Default)]
struct State {
    /// How many more requests are granted, if there is a limit.
    budget: Option<usize>,
    /// The size of each block, by its address.
    blocks: BTreeMap<usize, usize>,
}

impl Pool {
    pub fn set_budget(&self, requests: Option<usize>) {
        self.0.lock().unwrap().budget = requests;
    }

    pub fn is_exhausted(&self) -> bool {
        self.0.lock().unwrap().budget == Some(0)
    }

    pub fn context(&self) -> *mut c_void {
        ptr::from_ref(self).cast_mut().cast()
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        assert!(self.0.get_mut().unwrap().blocks.is_empty(), "a block was not given back");
    }
}

fn layout(size: usize) -> Layout {
    assert!(size > 0);
    Layout::from_size_align(size, 2 * size_of::<usize>()).unwrap()
}

pub unsafe extern "C" fn allocate(size: usize, context: *mut c_void) -> *mut c_void {
    // SAFETY: the library passes the context back.
    let mut state = unsafe { &*context.cast::<Pool>() }.0.lock().unwrap();
    if state.budget == Some(0) {
        return ptr::null_mut();
    }
    state.budget = state.budget.map(|requests| requests - 1);
    // SAFETY: the layout is not empty, and the block has that size.
    unsafe {
        let block = alloc(layout(size));
        assert!(!block.is_null());
        block.write_bytes(0xa5, size);
        state.blocks.insert(block.addr(), size);
        block.cast()
    }
}

pub unsafe extern "C" fn release(block: *mut c_void, size: usize, context: *mut c_void) {
    // SAFETY: the library passes the context back.
    let mut state = unsafe { &*context.cast::<Pool>() }.0.lock().unwrap();
    assert_eq!(state.blocks.remove(&block.addr()), Some(size));
    // SAFETY: `allocate` made this block with this size.
    unsafe { dealloc(block.cast(), layout(size)) };
}
