//! The one table of algorithms, whether one fits a scenario, and running it.

mod entry;
mod fit;
mod run;
mod table;

pub use entry::AlgorithmEntry;
pub use run::{solve, solve_and_trace, staircase};
