//! What every algorithm needs: errors, fallible memory, index widths, cancelling and threads.

#[allow(unsafe_code)]
pub mod blank;
mod control;
mod error;
mod index;
mod memory;
mod output;
#[allow(unsafe_code)]
mod pages;
pub mod parallel;
#[allow(unsafe_code)]
mod system;

pub use control::{Control, Progress};
pub use error::{Error, Result};
pub use index::{Index, fits_narrow};
pub use memory::{Buffer, Footprint, Held, Memory};
pub use output::Output;
pub use pages::advise_huge_pages;
pub(crate) use system::zeroable_words;
pub use system::{Zeroable, bytes_of};

#[cfg(test)]
pub use control::unlimited;
