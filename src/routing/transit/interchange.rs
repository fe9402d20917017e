//! Where one boards: the stop points of some feeds, joined to the streets of a map.

use super::changes::Changes;
use super::moment::cost_of_seconds;
use super::stop_points::{Courses, StopPoint, StopPointId, stop_points_and_courses};
use super::walks::KeptWalks;
use crate::geometry::{Cost, Point};
use crate::map::timetable::{DaySeconds, Feed, Stop};
use crate::routing::{Direction, Location, Roads, Router, Waypoint, Waypoints};
use crate::support::{Control, Result, disk::DiskCache};
use rayon::prelude::*;
use std::sync::Arc;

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

/// What is kept on the disk: the doors, where each joins the street, and the changes.
type OnTheStreets = (Vec<Door>, Vec<Waypoint>, Changes);

pub struct Interchange {
    pub walk: Arc<Roads>,
    pub feeds: Vec<Arc<Feed>>,
    pub max_walk: Cost,
    pub(super) stop_points: Vec<StopPoint>,
    /// In the order of their stop points, and where each joins the street.
    pub(super) doors: Vec<Door>,
    pub(super) waypoints: Waypoints,
    pub(super) courses: Courses,
    pub(super) changes: Changes,
    pub(super) kept_walks: KeptWalks,
    pub(super) disk: DiskCache,
}

impl Interchange {
    /// `disk` is the cache for what depends on the map and the feeds.
    pub fn new(
        walk: Arc<Roads>,
        feeds: Vec<Arc<Feed>>,
        max_walk: Cost,
        disk: &DiskCache,
        control: &Control,
    ) -> Result<Self> {
        control.stage("Walking between the stops")?;
        let disk = disk.under((walk.key(), max_walk));
        let ((stop_points, courses), kept) =
            rayon::join(|| stop_points_and_courses(&feeds), || disk.get::<OnTheStreets>("changes"));
        let mut interchange = Self {
            disk,
            walk,
            feeds,
            max_walk,
            stop_points,
            doors: Vec::new(),
            waypoints: Waypoints::new(Vec::new()),
            courses,
            changes: Changes::default(),
            kept_walks: KeptWalks::default(),
        };
        match kept {
            Some((doors, waypoints, changes)) => {
                interchange.doors = doors;
                interchange.waypoints = Waypoints::new(waypoints);
                interchange.changes = changes;
            }
            None => interchange.join_to_the_streets(control)?,
        }
        Ok(interchange)
    }

    fn join_to_the_streets(&mut self, control: &Control) -> Result<()> {
        let doors = self.stop_points.par_iter().enumerate().flat_map_iter(|(index, StopPoint { feed, side })| {
            doors_of(StopPointId::new(index), &self.feeds[*feed].stops[side.stop.index()], &self.walk)
        });
        let (doors, waypoints): (Vec<Door>, Vec<Waypoint>) = doors.unzip();
        self.doors = doors;
        self.waypoints = Waypoints::new(waypoints.clone());
        let from_doors = self.find_walks(&self.waypoints, Direction::Forward, control)?;
        self.changes = Changes::new(self, &from_doors);
        self.disk.put("changes", &(&self.doors, waypoints, &self.changes));
        Ok(())
    }

    pub(super) fn stop(&self, stop_point: StopPointId) -> &Stop {
        let StopPoint { feed, side } = self.stop_points[stop_point.index()];
        &self.feeds[feed].stops[side.stop.index()]
    }

    /// The indices of a stop point's doors.
    pub(super) fn doors_of(&self, stop_point: StopPointId) -> std::ops::Range<usize> {
        self.doors.partition_point(|door| door.stop_point < stop_point)
            ..self.doors.partition_point(|door| door.stop_point <= stop_point)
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
