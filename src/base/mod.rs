//! What every algorithm needs: errors, fallible memory, index widths, cancelling and threads.

mod control;
mod error;
mod index;
mod memory;
mod output;
pub mod parallel;
#[allow(unsafe_code)]
mod system;

pub use control::{Control, Progress};
pub use error::{Error, Result};
pub use index::{Index, fits_narrow};
pub use memory::{Buffer, Footprint, Held, Memory};
pub use output::Output;
pub(crate) use system::zeroable_words;
pub use system::{Zeroable, advise_huge_pages, bytes_of};

#[cfg(test)]
pub use control::unlimited;
