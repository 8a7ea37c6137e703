//! One module for each subcommand.

pub mod fold;
pub mod runs;
pub mod show;
pub mod stats;
