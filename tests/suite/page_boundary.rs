//! Texts that touch an unreadable page, where a kernel that loads too much is killed.

use std::{ptr, slice};

use nclce::{Filter, Order, Text};

use crate::alphabets::{Truncated, widened};
use crate::check::assert_same;
use crate::setup::Setup;
use crate::{oracle, texts};

/// Readable memory between two unreadable pages.
struct Fenced {
    mapping: *mut libc::c_void,
    page: usize,
    bytes: usize,
}

impl Fenced {
    fn new(least_bytes: usize) -> Self {
        // SAFETY: `sysconf` has no preconditions.
        let page = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).unwrap();
        let bytes = least_bytes.next_multiple_of(page);
        let (total, flags) = (bytes + 2 * page, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: an anonymous mapping at an address of the system's choice disturbs nothing.
        let mapping = unsafe { libc::mmap(ptr::null_mut(), total, libc::PROT_NONE, flags, -1, 0) };
        assert_ne!(mapping, libc::MAP_FAILED);
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: the range lies inside the mapping just made.
        let status = unsafe { libc::mprotect(mapping.byte_add(page), bytes, access) };
        assert_eq!(status, 0);
        Self { mapping, page, bytes }
    }

    fn symbols<T: Truncated>(&mut self) -> &mut [T] {
        let start = self.mapping.wrapping_byte_add(self.page).cast();
        // SAFETY: the range is mapped, writable, page-aligned and borrowed through `self`, and any
        // bytes are a valid integer.
        unsafe { slice::from_raw_parts_mut(start, self.bytes / size_of::<T>()) }
    }
}

impl Drop for Fenced {
    fn drop(&mut self) {
        // SAFETY: this is the whole mapping, and no borrow of it outlives `self`.
        unsafe { libc::munmap(self.mapping, self.bytes + 2 * self.page) };
    }
}

fn assert_answers<T: Truncated>(symbols: &[T], name: &str) {
    let n = symbols.len();
    let runs = oracle::runs(symbols);
    let lyndon_array = oracle::next_smaller_suffix_distances(symbols, Order::Ascending);
    for setup in Setup::kernels() {
        let mut text = setup.apply(Text::new(symbols));
        assert_same(&text.runs(&Filter::default()).unwrap(), &runs, name, setup);
        let found = text.lyndon_array(Order::Ascending).unwrap();
        assert_same(&found, &lyndon_array, name, setup);
        for shift in [0, 1, 21, n / 2, n].map(|shift| shift.min(n)) {
            let forward = oracle::lce(symbols, 0, shift);
            assert_eq!(text.query(0, shift), Ok(forward), "{name}; {setup}");
            let backward = oracle::lce_backward(symbols, n, n - shift);
            let found = text.query_backward(n, n - shift);
            assert_eq!(found, Ok(backward), "{name}; {setup}");
        }
    }
}

fn assert_no_stray_reads<T: Truncated>() {
    // Each has matches that only the ends of the text stop.
    let families: [texts::Family; 3] = [
        ("a^n", texts::unary),
        ("period 21", |n| texts::cycle(&texts::dna(21), n)),
        ("a square", |n| texts::cycle(&texts::dna(n / 2 + n % 2), n)),
    ];
    let marks = [256, 512, 1024, 2048, 4096, 8192];
    let lengths = (0..=140).chain(marks.into_iter().flat_map(|mark| mark - 1..=mark + 1));
    let mut fenced = Fenced::new(8193 * size_of::<T>());
    let memory = fenced.symbols::<T>();
    for n in lengths {
        for (family, make) in families {
            let symbols = widened::<T>(&make(n), 0, 0);
            for start in [0, memory.len() - n] {
                let placed = &mut memory[start..start + n];
                placed.copy_from_slice(&symbols);
                assert_answers(placed, &format!("{family}, n = {n}, from {start}"));
            }
        }
    }
}

#[test]
fn no_kernel_reads_outside_the_text() {
    assert_no_stray_reads::<u8>();
    assert_no_stray_reads::<u16>();
    assert_no_stray_reads::<u32>();
    assert_no_stray_reads::<u64>();
}
