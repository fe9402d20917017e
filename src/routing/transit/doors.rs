//! Where the stop points meet the streets.

use super::moment::cost_of_seconds;
use super::stop_points::{StopPointId, StopPoints};
use crate::geometry::{Cost, Point};
use crate::map::timetable::{DaySeconds, Stop};
use crate::routing::{Direction, Location, Roads, Router, Waypoint, Waypoints};
use rayon::prelude::*;
use std::ops::Range;

const STOP_JOINING_METRES: f64 = 500.0;

/// A way between a stop point and the street: an entrance of its station, or the stop itself.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Door {
    pub stop_point: StopPointId,
    inwards: Cost,
    outwards: Cost,
}

impl Door {
    /// Forwards the time from the street to the platform; backwards that from the platform to the street.
    pub fn time(&self, direction: Direction) -> Cost {
        if direction == Direction::Forward { self.inwards } else { self.outwards }
    }
}

pub struct Doors {
    /// In the order of their stop points.
    pub all: Vec<Door>,
    /// By door: where it joins the street.
    pub waypoints: Waypoints,
}

impl Doors {
    pub fn new(stop_points: &StopPoints, walk: &Roads) -> Self {
        let ids = (0..stop_points.all.len()).into_par_iter().map(StopPointId::new);
        let (all, waypoints) = ids.flat_map_iter(|id| doors_of(id, stop_points.stop(id), walk)).unzip();
        Self { all, waypoints: Waypoints::new(waypoints) }
    }

    /// The indices of a stop point's doors.
    pub fn of(&self, stop_point: StopPointId) -> Range<usize> {
        debug_assert!(self.all.is_sorted_by_key(|door| door.stop_point));
        let first = self.all.partition_point(|door| door.stop_point < stop_point);
        first..self.all.partition_point(|door| door.stop_point <= stop_point)
    }
}

/// The entrances that join a street. If there is no way in or none out by them, the stop stands on the street.
fn doors_of(stop_point: StopPointId, stop: &Stop, walk: &Roads) -> Vec<(Door, Waypoint)> {
    let join = |at: Point| walk.join(Location { at, node: None }, STOP_JOINING_METRES);
    let time = |seconds: Option<DaySeconds>| seconds.map_or(Cost::NEVER, cost_of_seconds);
    let mut doors = Vec::new();
    for door in &stop.doors {
        if let Some(waypoint) = join(door.at) {
            doors.push((Door { stop_point, inwards: time(door.inwards), outwards: time(door.outwards) }, waypoint));
        }
    }
    let if_lacking = |direction| {
        if doors.iter().any(|(door, _)| door.time(direction).is_finite()) { Cost::NEVER } else { Cost::ZERO }
    };
    let itself =
        Door { stop_point, inwards: if_lacking(Direction::Forward), outwards: if_lacking(Direction::Backward) };
    if itself.inwards.is_finite() || itself.outwards.is_finite() {
        doors.push((itself, join(stop.at).unwrap_or(Waypoint::cut_off(stop.at, stop.at))));
    }
    doors
}
