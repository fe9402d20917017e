//! A ride, as a leg of a plan tells it.

use crate::geometry::Cost;
use crate::map::timetable::Line;

#[derive(Clone, Debug, PartialEq)]
pub struct Ride {
    pub line: Line,
    pub headsign: String,
    pub trip: String,
    pub invented: bool,
    /// From boarding to alighting.
    pub stops: Vec<RideStop>,
    pub boarding: Boarding,
    pub must_be_booked: bool,
    /// If the line keeps a headway, and no exact times.
    pub about_every: Option<Cost>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RideStop {
    pub name: String,
    /// Empty if it has none.
    pub platform: String,
    /// Both in one.
    pub label: String,
}

/// How one comes to be on a vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Boarding {
    First,
    Change {
        spare: Cost,
    },
    /// It waits for the vehicle before.
    TimedChange,
    /// It is the vehicle before.
    StayOn,
}
