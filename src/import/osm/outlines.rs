//! The shape of a place that is mapped as an area: a point inside it, and the ways into it.

use super::extract::Extract;
use super::place_tags::Entrance;
use crate::geometry::{Point, great_circle, lerp};
use crate::map::{Approach, grid_from_lon_lat, lon_lat_from_grid};
use rustc_hash::FxHashMap;

/// An edge is sampled this often, or less often if that would take too many samples.
const SAMPLE_METRES: f64 = 20.0;
const MOST_SAMPLES: f64 = 500.0;

/// By the index of the node.
pub type Entrances = FxHashMap<u32, Entrance>;

pub fn entrances(extract: &Extract) -> Entrances {
    let all = extract.batch.entrances.iter();
    all.filter_map(|&(number, entrance)| Some((extract.node_numbered(number)? as u32, entrance))).collect()
}

pub fn located(extract: &Extract, rings: &[Vec<u32>]) -> Vec<Vec<Point>> {
    rings.iter().map(|ring| ring.iter().map(|&node| lon_lat_from_grid(extract.at(node))).collect()).collect()
}

/// The main entrances, else the others, else points along the edge.
pub fn ways_in(
    extract: &Extract,
    rings: &[Vec<u32>],
    entrances: &Entrances,
    is_fenced: bool,
) -> (Approach, Vec<[i32; 2]>) {
    let nodes = || rings.iter().flatten();
    if let Some(best) = nodes().filter_map(|node| entrances.get(node)).min() {
        let doors = nodes().filter(|node| entrances.get(node) == Some(best)).map(|&node| extract.at(node));
        return (Approach::Entrances, doors.collect());
    }
    let rings = located(extract, rings);
    let sides = || rings.iter().flat_map(|ring| ring.windows(2));
    let perimeter: f64 = sides().map(|side| great_circle(side[0], side[1])).sum();
    let spacing = SAMPLE_METRES.max(perimeter / MOST_SAMPLES);
    let mut samples = Vec::new();
    for side in sides() {
        // The corners are kept, since that is where paths meet the edge.
        let pieces = (great_circle(side[0], side[1]) / spacing).ceil().max(1.0) as usize;
        samples
            .extend((0..pieces).map(|piece| grid_from_lon_lat(lerp(side[0], side[1], piece as f64 / pieces as f64))));
    }
    (if is_fenced { Approach::FencedEdge } else { Approach::OpenEdge }, samples)
}
