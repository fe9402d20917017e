//! Where one boards: the stop points of some feeds, joined to the streets of a map.

use super::changes::Changes;
use super::doors::{Door, Doors};
use super::kept_walks::KeptWalks;
use super::stop_points::{Courses, StopPoints, stop_points_and_courses};
use super::walk_search::WalkSearch;
use super::walks::Walks;
use crate::geometry::Cost;
use crate::map::timetable::Feed;
use crate::routing::{Direction, Roads, Router, Waypoint, Waypoints};
use crate::support::{Control, Result, disk::DiskCache};
use std::sync::Arc;

/// What is kept on the disk: the doors, where each joins the street, and the changes.
type OnTheStreets = (Vec<Door>, Vec<Waypoint>, Changes);

pub struct Interchange {
    pub walk: Arc<Roads>,
    pub feeds: Vec<Arc<Feed>>,
    pub max_walk: Cost,
    pub(super) stop_points: StopPoints,
    pub(super) doors: Doors,
    pub(super) courses: Courses,
    pub(super) changes: Changes,
    kept_walks: KeptWalks,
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
        let (doors, changes) = match kept {
            Some((all, waypoints, changes)) => (Doors { all, waypoints: Waypoints::new(waypoints) }, changes),
            None => {
                let doors = Doors::new(&stop_points, &walk);
                let search = WalkSearch { walk: &walk, doors: &doors, max_walk, control };
                let from_doors = search.find(&doors.waypoints, Direction::Forward)?;
                let changes = Changes::new(&stop_points, &doors.all, &from_doors);
                disk.put("changes", &(&doors.all, doors.waypoints.to_vec(), &changes));
                (doors, changes)
            }
        };
        Ok(Self { walk, feeds, max_walk, stop_points, doors, courses, changes, kept_walks: KeptWalks::new(disk) })
    }

    /// Forwards the walks to stop points, backwards the walks from them.
    pub(super) fn walks(&self, waypoints: &Waypoints, direction: Direction, control: &Control) -> Result<Arc<Walks>> {
        let search = WalkSearch { walk: &self.walk, doors: &self.doors, max_walk: self.max_walk, control };
        self.kept_walks.get(&search, waypoints, direction)
    }
}
