//! Tests of the `nclce` binary, as a user runs it.

mod bad_input;
mod cases;
mod fold;
mod genome;
#[cfg(unix)]
mod manual;
mod process;
mod rows;
mod saved_files;
mod sequences;
mod summaries;
mod support;
