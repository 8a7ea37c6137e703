//! Periods read off the runs: of each cut, and of any substring.

mod local;
mod substring;

pub use local::{CriticalCut, critical_cut, local_periods};
pub use substring::SubstringPeriods;
