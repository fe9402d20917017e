//! A *stop point* is a stop as the rules of `transfers.txt` see it. Where a rule names a line or a trip,
//! that line or trip calls at a stop point of its own, so that a change depends on its two stop points alone.
//!
//! A *course* is the stop points at which a trip calls. Most trips share theirs with many others.

use crate::map::timetable::{Feed, Stop, StopId, Stopping, TransferSide, TripId};
use crate::support::id_type;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

id_type!(StopPointId);
id_type!(CourseId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StopPoint {
    pub feed: usize,
    pub side: TransferSide,
}

/// The stop points of some feeds.
pub struct StopPoints {
    pub feeds: Vec<Arc<Feed>>,
    pub all: Vec<StopPoint>,
}

impl StopPoints {
    pub fn side(&self, id: StopPointId) -> TransferSide {
        self.all[id.index()].side
    }

    pub fn stop(&self, id: StopPointId) -> &Stop {
        let StopPoint { feed, side } = self.all[id.index()];
        &self.feeds[feed].stops[side.stop.index()]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CourseStop {
    pub stop_point: StopPointId,
    pub may_board: bool,
    pub may_alight: bool,
}

pub struct Courses {
    pub all: Vec<Vec<CourseStop>>,
    /// By feed and trip.
    of_trips: Vec<Vec<CourseId>>,
}

impl Courses {
    pub fn of_trip(&self, feed: usize, trip: TripId) -> CourseId {
        self.of_trips[feed][trip.index()]
    }
}

/// Each is numbered in the order of its first call.
pub fn stop_points_and_courses(feeds: &[Arc<Feed>]) -> (StopPoints, Courses) {
    let mut stop_points = Vec::new();
    let mut stop_point_ids = FxHashMap::default();
    let mut number = |stop_point: StopPoint| {
        *stop_point_ids.entry(stop_point).or_insert_with(|| {
            stop_points.push(stop_point);
            StopPointId::new(stop_points.len() - 1)
        })
    };
    let mut courses = Courses { all: Vec::new(), of_trips: Vec::new() };
    let mut course_ids = FxHashMap::<Vec<CourseStop>, CourseId>::default();
    let mut course = Vec::new();
    for (index, feed) in feeds.iter().enumerate() {
        let sides = feed.transfers.iter().flat_map(|rule| rule.sides);
        let named: FxHashSet<TransferSide> = sides.filter(|side| side.line.is_some() || side.trip.is_some()).collect();
        let is_named = |stop, line, trip| {
            !named.is_empty() && with_station(feed, stop).any(|stop| named.contains(&TransferSide { stop, line, trip }))
        };
        // By stop: its stop point for the trips that no rule names there. It spares millions of lookups.
        let mut usual = vec![None; feed.stops.len()];
        let mut of_trips = Vec::with_capacity(feed.trips.len());
        for (id, trip) in (0..).map(TripId).zip(&feed.trips) {
            course.clear();
            for call in &trip.calls {
                let line = if is_named(call.stop, Some(trip.line), None) { Some(trip.line) } else { None };
                let trip = if is_named(call.stop, None, Some(id)) { Some(id) } else { None };
                let own = StopPoint { feed: index, side: TransferSide { stop: call.stop, line, trip } };
                let stop_point = match (line, trip) {
                    (None, None) => *usual[call.stop.index()].get_or_insert_with(|| number(own)),
                    _ => number(own),
                };
                let [may_board, may_alight] = [call.pickup, call.drop_off].map(|stopping| stopping != Stopping::Never);
                course.push(CourseStop { stop_point, may_board, may_alight });
            }
            let repeats_the_last = of_trips.last().filter(|last: &&CourseId| courses.all[last.index()] == course);
            let known = repeats_the_last.or_else(|| course_ids.get(&course)).copied();
            of_trips.push(known.unwrap_or_else(|| {
                let fresh = CourseId::new(courses.all.len());
                courses.all.push(course.clone());
                course_ids.insert(course.clone(), fresh);
                fresh
            }));
        }
        courses.of_trips.push(of_trips);
    }
    (StopPoints { feeds: feeds.to_vec(), all: stop_points }, courses)
}

pub fn with_station(feed: &Feed, stop: StopId) -> impl Iterator<Item = StopId> + use<> {
    std::iter::once(stop).chain(feed.stops[stop.index()].station)
}
