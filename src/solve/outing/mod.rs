//! Everyone visits the same places, together.
//!
//! `cost(i) = arrive(i, first) + through(first, last) + leave(last, i)`, so a plan is a pair of a first
//! and a last stop, and its envy does not depend on `through`.

mod anchors;
pub mod auto;
mod bounds;
mod combinations;
mod distinct;
pub mod ellipse;
mod events;
pub mod exhaustive;
pub mod four_partite;
pub mod gnn;
mod groups;
mod lanes;
mod least;
mod narrator;
mod obstacle;
pub mod own_ways;
mod pairs;
mod regions;
mod rows;
mod search;
mod sieve;
mod staircase;
mod survey;
mod tour;

pub use events::Observer;
pub use least::{earliest_end, least_together};
pub use narrator::Narrator;
pub use regions::regions;
pub use staircase::staircase;
