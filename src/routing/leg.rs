//! The parts of a way that is shown.

use super::transit::Ride;
use crate::geometry::{Cost, Point};
use crate::map::Traffic;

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

    pub fn ride(&self) -> Option<&Ride> {
        if let Manner::Ride(ride) = &self.manner { Some(ride) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Manner {
    /// On streets, or with no kind of traffic on a research network.
    Street(Option<Traffic>),
    /// On a ferry of the map, which has no timetable.
    Ferry,
    Park,
    Wait,
    /// At a place that is not open yet.
    WaitForOpening,
    Ride(Box<Ride>),
}
