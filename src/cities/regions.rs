//! Geofabrik's index of extracts, and which of them an area needs.

use std::collections::BTreeSet;

use super::addresses::{file_name, is_on_the_web, title};
use super::kept::{Content, Origin};
use crate::geometry::lines::is_inside;
use crate::geometry::{Bounds, Point, wrapped, xy};
use crate::map::countries;
use crate::scenario::Area;
use crate::support::text::capitalised;
use serde::Deserialize;

const LICENCE: &str = "https://www.openstreetmap.org/copyright";
/// In square degrees. A region of this size that is part of no other is a continent.
const CONTINENT: f64 = 150.0;
const SAMPLES_A_SIDE: usize = 21;
/// About that of western Europe.
const BYTES_A_SQUARE_DEGREE: f64 = 60e6;
/// The smallest so many are weighed against each other.
const MOST_CANDIDATES: usize = 20;

pub struct Region {
    pub id: String,
    is_a_continent: bool,
    pub origin: Origin,
    rings: Vec<Vec<Point>>,
    bounds: Bounds,
    square_degrees: f64,
}

#[derive(Deserialize)]
struct Index {
    features: Vec<serde_json::Value>,
}

#[derive(Deserialize)]
struct Feature {
    properties: Properties,
    geometry: Geometry,
}

#[derive(Deserialize)]
struct Properties {
    id: String,
    name: Option<String>,
    parent: Option<String>,
    urls: Addresses,
}

#[derive(Deserialize)]
struct Addresses {
    pbf: String,
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Polygon(Vec<Vec<[f64; 2]>>),
    MultiPolygon(Vec<Vec<Vec<[f64; 2]>>>),
}

/// The smallest first. A region with no outline or no extract is of no use, and left out.
pub fn parse(json: &[u8]) -> Result<Vec<Region>, String> {
    let index: Index = serde_json::from_slice(json).map_err(|cause| title(&cause.to_string()))?;
    let features = index.features.into_iter().filter_map(|feature| serde_json::from_value(feature).ok());
    let mut regions: Vec<Region> = features.filter_map(Region::new).collect();
    regions.sort_by(|a, b| a.square_degrees.total_cmp(&b.square_degrees));
    if regions.is_empty() { Err("it lists no extract with an outline".into()) } else { Ok(regions) }
}

impl Region {
    fn new(Feature { properties, geometry }: Feature) -> Option<Self> {
        let polygons = match geometry {
            Geometry::Polygon(rings) => vec![rings],
            Geometry::MultiPolygon(polygons) => polygons,
        };
        let square_degrees: f64 = polygons.iter().filter_map(|rings| rings.first()).map(|ring| enclosed(ring)).sum();
        let rings: Vec<Vec<Point>> =
            polygons.into_iter().flatten().map(|ring| ring.into_iter().map(Point::from).collect()).collect();
        let name = properties.name.unwrap_or_else(|| properties.id.clone());
        // The states of the US have their ids for names.
        let name = name
            .strip_prefix("us/")
            .map_or(name.clone(), |state| state.split('-').map(capitalised).collect::<Vec<_>>().join(" "));
        let origin = Origin {
            content: Content::Map,
            title: title(&name),
            file_name: file_name(&properties.id, "osm.pbf"),
            address: Some(properties.urls.pbf).filter(|address| is_on_the_web(address))?,
            licence: Some(LICENCE.into()),
        };
        let is_a_continent = properties.parent.is_none() && square_degrees >= CONTINENT;
        Some(Self {
            id: properties.id,
            is_a_continent,
            origin,
            bounds: Bounds::around(rings.iter().flatten().copied()),
            rings,
            square_degrees,
        })
    }

    fn contains(&self, at: Point) -> bool {
        self.bounds.contains(at) && is_inside(at, &self.rings)
    }
}

/// The regions that have a part of an area's land.
pub struct Cover<'a> {
    pub candidates: Vec<&'a Region>,
    /// For each spot that must be on the map, the candidates that hold it, with one bit for each.
    holders: BTreeSet<u32>,
    /// Some of the land is in none of them.
    pub has_a_gap: bool,
}

impl<'a> Cover<'a> {
    pub fn new(regions: &'a [Region], area: Area) -> Self {
        // No one needs a neighbour's map for its sea.
        let mut spots: Vec<Point> = samples(area).filter(|&at| countries::outline_around(at).is_some()).collect();
        if spots.is_empty() {
            spots = samples(area).collect();
        }
        spots.push(area.centre());
        let mut candidates: Vec<&Region> =
            regions.iter().filter(|region| spots.iter().any(|&at| region.contains(at))).collect();
        // What lies in a continent and in none of its countries is a rock or a sliver.
        if candidates.iter().any(|region| !region.is_a_continent && region.contains(area.centre())) {
            candidates.retain(|region| !region.is_a_continent);
        }
        candidates.truncate(MOST_CANDIDATES);
        // So is what lies in a vast region and in none of the states that it is made of, such as a great lake.
        if let Some(&home) = candidates.iter().find(|region| region.contains(area.centre())) {
            let is_a_union = |region: &Region| {
                region.square_degrees >= CONTINENT.max(2.0 * home.square_degrees)
                    && region.contains(home.bounds.centre())
            };
            candidates.retain(|region| !is_a_union(region));
        }
        let holders_of = |&at: &Point| {
            (0..candidates.len()).filter(|&index| candidates[index].contains(at)).map(|index| 1 << index).sum()
        };
        let mut holders: BTreeSet<u32> = spots.iter().map(holders_of).collect();
        let has_a_gap = holders.remove(&0);
        Self { candidates, holders, has_a_gap }
    }

    /// For a candidate whose server does not say: as dense as the next larger one whose `bytes` are known.
    pub fn guessed_bytes(&self, candidate: usize, bytes: &[Option<u64>]) -> u64 {
        let density = |index: usize| Some(bytes[index]? as f64 / self.candidates[index].square_degrees);
        let density = (candidate..bytes.len()).find_map(density).unwrap_or(BYTES_A_SQUARE_DEGREE);
        (self.candidates[candidate].square_degrees * density) as u64
    }

    /// The candidates that hold all spots in the fewest `bytes`, which are by candidate.
    pub fn cheapest(&self, bytes: &[u64]) -> Vec<usize> {
        let mut best = (u64::MAX, 0);
        self.complete(0, 0, bytes, &mut best);
        (0..self.candidates.len()).filter(|index| best.1 >> index & 1 == 1).collect()
    }

    /// Tries each holder of the first spot that the `taken` ones leave out.
    fn complete(&self, taken: u32, so_far: u64, bytes: &[u64], best: &mut (u64, u32)) {
        if so_far >= best.0 {
            return;
        }
        let Some(holders) = self.holders.iter().find(|&holders| holders & taken == 0) else {
            return *best = (so_far, taken);
        };
        for index in (0..bytes.len()).filter(|index| holders >> index & 1 == 1) {
            self.complete(taken | 1 << index, so_far.saturating_add(bytes[index]).min(u64::MAX - 1), bytes, best);
        }
    }
}

fn samples(area: Area) -> impl Iterator<Item = Point> {
    let square = area.bounds();
    let share = |step: usize| step as f64 / (SAMPLES_A_SIDE - 1) as f64;
    (0..SAMPLES_A_SIDE * SAMPLES_A_SIDE).map(move |index| {
        let [east, north] = [share(index % SAMPLES_A_SIDE), share(index / SAMPLES_A_SIDE)];
        wrapped(square.min + xy(square.size().x * east, square.size().y * north))
    })
}

fn enclosed(ring: &[[f64; 2]]) -> f64 {
    ring.windows(2).map(|side| side[0][0] * side[1][1] - side[1][0] * side[0][1]).sum::<f64>().abs() / 2.0
}
