//! Keeps Rust's printing of backtraces out of the shipped C libraries, whose panics are silent.
//!
//! It reads debug information, which takes over 200 kB of code, and is reached only through a
//! callback of this function. Given one that never calls back, LTO drops it all. Unwinding does not
//! use this function.
//!
//! The host must not get this definition. The shared library hides it and sealing makes it local,
//! so cargo's own archive is fit only to be sealed.

use core::ffi::{c_int, c_void};

core::arch::global_asm!(".hidden _Unwind_Backtrace");

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Backtrace(_visit: *const c_void, _context: *mut c_void) -> c_int {
    const END_OF_STACK: c_int = 5;
    END_OF_STACK
}
