//! The three queries. Each algorithm has a file of its own, and reads like its paper.
//! `algorithms/table.rs` lists them all.
//!
//! An algorithm writes no caption. It reports typed events (each query's `events.rs`) to an observer, and
//! the query's `narrator.rs` is the observer that makes a [`Trace`] of them.
//!
//! Each algorithm's header gives its cost. There `m` is the number of members, `k` of stops or errands, and `p` of
//! places in one category. A *search* is one lane of a spread: at most one Dijkstra, or one pass over the hierarchy.

mod algorithms;
mod burden;
mod chain;
mod choice;
mod context;
mod errands;
mod field;
mod floors;
mod goal;
mod layer;
mod meetup;
mod memo;
mod outcome;
mod outing;
mod planting;
mod problem;
mod question;
mod reach;
mod retrieval;
mod subset;
pub mod trace;
mod tuning;
mod unwatched;

pub use algorithms::{AlgorithmEntry, solve, solve_and_trace, staircase};
pub use choice::{ABSURD_EXTRA, Stair, knee};
pub use context::Context;
pub use field::Field;
pub use goal::{Criterion, Goal, Rank, Score};
pub use layer::{LATEST_VISIT, Layer, Spells, Visit, places_in, stays_at};
pub use meetup::searches_from_each_venue;
pub use memo::Memo;
pub use outcome::{Outcome, Solution, Work};
pub use outing::{earliest_end, least_together};
pub use problem::{Problem, Traveller, WayHome};
pub use question::{Approximation, Baseline, Errands, Homeward, Meetup, Outing, Question};
pub use reach::{bounds_the_first_stop_only, true_region};
pub use subset::Subset;
pub use tuning::Tuning;

use unwatched::Unwatched;

#[cfg(test)]
mod tests;
