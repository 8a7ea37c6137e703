//! Indexes for long queries in any order: a sample of the suffixes, sorted, with range minima.
//!
//! A query goes by a limited one to where both of its positions are samples. The extension of two
//! samples is the least common prefix of the neighbours between them in the sorted order.
//!
//! ```text
//!   i ---- limited ----> a =========== range minimum ===========|
//!       j ---- limited ----> b =========== range minimum ===========|
//! ```
//!
//! [`Anchors`] picks the samples by content, and needs integers. [`Cover`] picks them by position,
//! which takes more of them and longer limited queries, but works for any alphabet.

mod anchors;
mod cover;
mod minima;
mod order;
mod suffix_array;
#[cfg(test)]
mod tests;

pub use anchors::Anchors;
pub use cover::Cover;
