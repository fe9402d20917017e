//! Costs and paths between sets of places.
//!
//! Every solver needs one operation, [`Router::spread`]: given a cost at each waypoint of one set, find the
//! least cost at each waypoint of the next. Networks are directed, so it runs forwards or backwards.

mod components;
mod dijkstra;
mod direction;
mod graph;
pub mod hierarchy;
mod lanes;
mod leg;
mod point_tree;
mod research;
mod roads;
mod router;
mod row;
mod straight;
mod streets;
mod sweep;
pub mod transit;
mod waypoints;

pub use direction::Direction;
pub use lanes::WIDEST;
pub use leg::{Leg, Manner};
pub use roads::Roads;
pub use router::{Router, SharedRouter};
pub use row::{Row, slices};
pub use straight::Straight;
pub use streets::{JOINING_METRES, StreetProfile, Travel};
pub use sweep::{Appointment, Sweep, Waits};
pub use waypoints::{Location, Waypoint, Waypoints};

#[cfg(test)]
mod tests;
