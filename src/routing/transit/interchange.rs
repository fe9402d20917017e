//! Where one boards, and the walks between there and other waypoints.
//!
//! A *stop point* is a stop as the rules of `transfers.txt` see it. Where a rule names a line or a trip,
//! that line or trip calls at a stop point of its own, so that a change depends on its two stop points alone.

use super::SECOND;
use super::changes::Changes;
use crate::geometry::{Cost, Point};
use crate::map::timetable::{DaySeconds, Feed, Stop, StopId, TransferSide, TripId};
use crate::routing::{Direction, Location, Roads, Router, Sweep, Waypoint, Waypoints};
use crate::support::recent::Recent;
use crate::support::{Control, Result, fingerprint, id_type, lock};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex};

const STOP_JOINING_METRES: f64 = 500.0;
const MOST_KEPT_WALKS: usize = 100_000;
/// The walks of more waypoints than this are kept as a whole, so that they push out no others.
const LARGE_SET: usize = 5000;

id_type!(StopPointId);

/// Stop points, each with the time that it takes to get there or to come from there.
pub type Walks = Arc<[(StopPointId, Cost)]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StopPoint {
    pub feed: usize,
    pub side: TransferSide,
}

/// A way between a stop point and the street: an entrance of its station, or the stop itself.
#[derive(Clone, Copy)]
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

pub struct Interchange {
    pub walk: Arc<Roads>,
    pub feeds: Vec<Arc<Feed>>,
    pub max_walk: Cost,
    pub(super) stop_points: Vec<StopPoint>,
    /// In the order of their stop points, and where each joins the street.
    pub(super) doors: Vec<Door>,
    pub(super) waypoints: Waypoints,
    /// By feed, trip and call.
    pub(super) stop_points_of_trips: Vec<Vec<Vec<StopPointId>>>,
    pub(super) changes: Changes,
    kept_walks: Mutex<FxHashMap<u64, Walks>>,
    walks_of_large_sets: Recent<Vec<Walks>, 2>,
}

impl Interchange {
    pub fn new(walk: Arc<Roads>, feeds: Vec<Arc<Feed>>, max_walk: Cost, control: &Control) -> Result<Self> {
        control.stage("Walking between the stops")?;
        let mut stop_points = Vec::new();
        let mut ids = FxHashMap::default();
        let mut stop_points_of_trips = Vec::new();
        for (index, feed) in feeds.iter().enumerate() {
            let named: FxHashSet<TransferSide> = feed.transfers.iter().flat_map(|rule| rule.sides).collect();
            let is_named = |stop, line, trip| {
                !named.is_empty()
                    && with_station(feed, stop).any(|stop| named.contains(&TransferSide { stop, line, trip }))
            };
            let of_trip = |(id, trip): (TripId, &crate::map::timetable::Trip)| {
                let of_call = |stop: StopId| {
                    let line = Some(trip.line).filter(|&line| is_named(stop, Some(line), None));
                    let stop_point = StopPoint {
                        feed: index,
                        side: TransferSide { stop, line, trip: Some(id).filter(|&id| is_named(stop, None, Some(id))) },
                    };
                    *ids.entry(stop_point).or_insert_with(|| {
                        stop_points.push(stop_point);
                        StopPointId::new(stop_points.len() - 1)
                    })
                };
                trip.calls.iter().map(|call| call.stop).map(of_call).collect()
            };
            stop_points_of_trips.push((0..).map(TripId).zip(&feed.trips).map(of_trip).collect());
        }
        let mut doors = Vec::new();
        let mut waypoints = Vec::new();
        for (id, stop_point) in (0..).map(StopPointId).zip(&stop_points) {
            for (door, waypoint) in doors_of(id, &feeds[stop_point.feed].stops[stop_point.side.stop.index()], &walk) {
                doors.push(door);
                waypoints.push(waypoint);
            }
        }
        let mut interchange = Self {
            walk,
            feeds,
            max_walk,
            stop_points,
            doors,
            waypoints: Waypoints::new(waypoints),
            stop_points_of_trips,
            changes: Default::default(),
            kept_walks: Mutex::default(),
            walks_of_large_sets: Recent::default(),
        };
        let from_doors = interchange.find_walks(&interchange.waypoints, Direction::Forward, control)?;
        interchange.changes = Changes::new(&interchange, &from_doors);
        Ok(interchange)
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

    /// For each waypoint: forwards the walks to stop points, backwards the walks from them.
    pub(super) fn walks(&self, waypoints: &Waypoints, direction: Direction, control: &Control) -> Result<Vec<Walks>> {
        if waypoints.len() > LARGE_SET {
            let find = || self.find_walks(waypoints, direction, control);
            return Ok(self.walks_of_large_sets.get((waypoints.key(), direction), find)?.to_vec());
        }
        // One position may stand in a set both joined and cut off, as the end of a rider and of a driver.
        let key = |waypoint: &Waypoint| {
            fingerprint(&(waypoint.at.x.to_bits(), waypoint.at.y.to_bits(), waypoint.component(), direction))
        };
        let mut known: Vec<Option<Walks>> = {
            let kept = lock(&self.kept_walks);
            waypoints.iter().map(|waypoint| kept.get(&key(waypoint)).cloned()).collect()
        };
        let missing: Vec<usize> = (0..waypoints.len()).filter(|&index| known[index].is_none()).collect();
        if !missing.is_empty() {
            let found = self.find_walks(&waypoints.subset(&missing), direction, control)?;
            let mut kept = lock(&self.kept_walks);
            if kept.len() > MOST_KEPT_WALKS {
                kept.clear();
            }
            for (index, walks) in missing.into_iter().zip(found) {
                kept.insert(key(&waypoints[index]), walks.clone());
                known[index] = Some(walks);
            }
        }
        Ok(known.into_iter().flatten().collect())
    }

    fn find_walks(&self, waypoints: &Waypoints, direction: Direction, control: &Control) -> Result<Vec<Walks>> {
        // The searches start from the smaller set, and in pieces, so that the full table is never held.
        let from_the_doors = waypoints.len() > self.waypoints.len();
        let (sources, targets, sweeping) = if from_the_doors {
            (&self.waypoints, waypoints, direction.reversed())
        } else {
            (waypoints, &self.waypoints, direction)
        };
        let mut walks: Vec<Vec<(StopPointId, Cost)>> = vec![Vec::new(); waypoints.len()];
        for piece in (0..sources.len()).collect::<Vec<_>>().chunks(128) {
            let from = sources.subset(piece);
            let sweep = Sweep::new(&from, targets, sweeping, control).within(self.max_walk);
            for (&source, row) in piece.iter().zip(self.walk.table(sweep, Cost::ZERO)?) {
                for (target, on_the_street) in row.into_iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                    let (door, waypoint) = if from_the_doors { (source, target) } else { (target, source) };
                    let door = &self.doors[door];
                    let time = on_the_street + door.time(direction);
                    match walks[waypoint].last_mut() {
                        Some((known, least)) if *known == door.stop_point => *least = time.min(*least),
                        _ if time.is_finite() => walks[waypoint].push((door.stop_point, time)),
                        _ => {}
                    }
                }
            }
        }
        Ok(walks.into_iter().map(quickest_first).collect())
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

pub fn cost_of_seconds(seconds: DaySeconds) -> Cost {
    Cost::capped(u64::from(seconds.unsigned_abs()) * SECOND as u64)
}

fn quickest_first(mut walks: Vec<(StopPointId, Cost)>) -> Walks {
    walks.sort_unstable_by_key(|&(stop_point, time)| (time, stop_point));
    walks.into()
}

pub fn with_station(feed: &Feed, stop: StopId) -> impl Iterator<Item = StopId> + use<> {
    std::iter::once(stop).chain(feed.stops[stop.index()].station)
}
