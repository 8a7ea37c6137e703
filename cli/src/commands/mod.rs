//! One module for each subcommand.

pub mod fold;
pub mod mask;
pub mod plot;
pub mod repeats;
pub mod runs;
pub mod show;
pub mod stats;
