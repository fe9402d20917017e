//! The ferries of the map that a feed has a timetable for. A rider takes those by the timetable only.

use crate::geometry::{Point, great_circle};
use crate::map::RideDays;
use crate::map::timetable::{Feed, LineId};
use crate::map::{EdgeId, Map, Network, NodeId, Setting, Streets, lon_lat_from_grid};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A feed's stop and the map's landing are the same pier within this.
const SAME_PIER_METRES: f64 = 300.0;
/// Some feeds call a harbour shuttle a bus. A line that only goes between two stops this near landings is one.
const ON_THE_PIER_METRES: f64 = 100.0;

/// The stops of a line that may be a ferry, and how near a landing must be to count as one of them.
struct Piers {
    at: Vec<Point>,
    metres: f64,
}

/// The edges that end a crossing between two piers of one line, ascending. Only feeds that are in force count.
pub fn timetabled_ferries(map: &Map, feeds: &[Arc<Feed>], days: &RideDays) -> Vec<EdgeId> {
    let Network::Streets(streets) = &map.network else { return Vec::new() };
    let lines = piers_by_line(feeds, days);
    if lines.is_empty() {
        return Vec::new();
    }
    let waters = Waters::new(streets);
    let mut timetabled = BTreeSet::new();
    for piers in lines {
        let nearest_pier = |at: Point| {
            let gaps = piers.at.iter().enumerate().map(|(index, &pier)| (great_circle(pier, at), index));
            gaps.filter(|&(gap, _)| gap <= piers.metres).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index)
        };
        let served: BTreeMap<NodeId, usize> =
            waters.landings.iter().filter_map(|(&landing, &at)| Some((landing, nearest_pier(at)?))).collect();
        for (&landing, pier) in &served {
            let is_another_pier = |junction: &NodeId| served.get(junction).is_some_and(|other| other != pier);
            // Each edge into another pier, for the two directions may be mapped as ways of their own.
            for junction in waters.explore(landing) {
                for &(_, last) in waters.neighbours[&junction].iter().filter(|(next, _)| is_another_pier(next)) {
                    timetabled.insert(last);
                }
            }
        }
    }
    timetabled.into_iter().collect()
}

fn piers_by_line(feeds: &[Arc<Feed>], days: &RideDays) -> Vec<Piers> {
    let mut lines = Vec::new();
    for (index, feed) in feeds.iter().enumerate() {
        if !feed.covers(days.running(index, feed, 0)) {
            continue;
        }
        let is_ferry = |line: LineId| feed.lines[line.index()].vehicle == "ferry";
        let mut stops = BTreeMap::<LineId, BTreeSet<_>>::new();
        for trip in feed.trips.iter().filter(|trip| is_ferry(trip.line) || trip.calls.len() == 2) {
            stops.entry(trip.line).or_default().extend(trip.calls.iter().map(|call| call.stop));
        }
        for trip in feed.trips.iter().filter(|trip| !is_ferry(trip.line) && trip.calls.len() > 2) {
            stops.remove(&trip.line);
        }
        for (line, stops) in stops {
            let at = stops.iter().map(|stop| feed.stops[stop.index()].at).collect();
            lines.push(Piers { at, metres: if is_ferry(line) { SAME_PIER_METRES } else { ON_THE_PIER_METRES } });
        }
    }
    lines
}

/// The map's ferry edges.
struct Waters {
    neighbours: FxHashMap<NodeId, Vec<(NodeId, EdgeId)>>,
    /// Where they meet other ways.
    landings: BTreeMap<NodeId, Point>,
}

impl Waters {
    fn new(streets: &Streets) -> Self {
        let is_ferry =
            |edge: &crate::map::Edge| streets.way_rules[edge.rules.index()].usual().setting == Setting::Ferry;
        let mut neighbours = FxHashMap::<NodeId, Vec<_>>::default();
        for (id, edge) in (0..).map(EdgeId).zip(&streets.edges).filter(|(_, edge)| is_ferry(edge)) {
            let [first, last] = edge.ends;
            neighbours.entry(first).or_default().push((last, id));
            neighbours.entry(last).or_default().push((first, id));
        }
        let mut landings = BTreeMap::new();
        for edge in streets.edges.iter().filter(|edge| !is_ferry(edge)) {
            let shape = streets.shape(edge);
            for (end, at) in edge.ends.into_iter().zip([shape[0], shape[shape.len() - 1]]) {
                if neighbours.contains_key(&end) {
                    landings.insert(end, lon_lat_from_grid(at));
                }
            }
        }
        Self { neighbours, landings }
    }

    /// `start`, and the junctions on the water that are reached from it without touching land.
    fn explore(&self, start: NodeId) -> BTreeSet<NodeId> {
        let mut reached = BTreeSet::from([start]);
        let mut open = vec![start];
        while let Some(here) = open.pop() {
            for &(next, _) in &self.neighbours[&here] {
                if !self.landings.contains_key(&next) && reached.insert(next) {
                    open.push(next);
                }
            }
        }
        reached
    }
}
