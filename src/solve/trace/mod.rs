//! A search as it is played back: its steps, its regions, and the fate of each place.
//!
//! Geometry is in the plane. Steps are snapshots, so a long trace can be thinned by dropping some;
//! what happened to places and tree nodes is kept apart, by the serial number of its step.

mod bound;
mod conclusion;
mod listing;
mod record;
mod region;
mod step;
mod tables;

pub use bound::Bound;
pub use listing::{Line, Listing};
pub use record::*;
pub use region::{Region, Role, THEOREM_1, THEOREM_2, excluded_by};
pub use step::{Sketch, Step, Tally};
pub use tables::Tables;
