//! Each errand is done by exactly one member, on the way from their start to their end.

mod assignments;
pub mod auto;
mod dominance;
pub mod ellipse;
mod events;
pub mod independent;
mod narrator;
mod regions;
mod schedule;
mod sharing;
mod shortlist;
mod sweeps;
mod teams;
mod trips;

pub use auto::staircase;
pub use events::Observer;
pub use narrator::Narrator;
pub use sharing::refuse_too_many;
