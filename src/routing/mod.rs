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
pub use roads::Roads;
pub use router::{Router, SharedRouter};
pub use row::{Row, slices};
pub use straight::Straight;
pub use streets::{JOINING_METRES, Travel};
pub use sweep::{Appointment, Sweep, Waits};
pub use waypoints::{Location, Waypoint, Waypoints};

use crate::geometry::{Cost, Point};
use crate::scenario::Mode;

/// A stretch of a trip in one manner.
#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    pub manner: Manner,
    pub cost: Cost,
    /// In map coordinates.
    pub path: Vec<Point>,
}

impl Leg {
    pub fn total_cost<'a>(legs: impl IntoIterator<Item = &'a Self>) -> Cost {
        legs.into_iter().fold(Cost::ZERO, |sum, leg| sum + leg.cost)
    }

    pub fn ride(&self) -> Option<&transit::Ride> {
        if let Manner::Ride(ride) = &self.manner { Some(ride) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Manner {
    /// On streets, or with no mode on a research network.
    Street(Option<Mode>),
    /// On a ferry of the map, which has no timetable.
    Ferry,
    Park,
    Wait,
    /// At a place that is not open yet.
    WaitForOpening,
    Ride(Box<transit::Ride>),
}

#[cfg(test)]
mod tests;
