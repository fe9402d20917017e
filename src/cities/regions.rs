//! Geofabrik's index of extracts, and which of them an area needs.

use super::addresses::{file_name, is_on_the_web, title};
use super::kept::{Content, Origin};
use crate::geometry::lines::{is_inside, share_inside};
use crate::geometry::{Bounds, Point, wrapped, xy};
use crate::scenario::Area;
use crate::support::text::capitalised;
use serde::Deserialize;

const LICENCE: &str = "https://www.openstreetmap.org/copyright";
/// In square degrees. A town on a border lies in no region smaller than a continent, and takes several instead.
const CONTINENT: f64 = 150.0;
const SAMPLES_A_SIDE: usize = 9;

pub struct Region {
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
        let square_degrees = polygons.iter().filter_map(|rings| rings.first()).map(|ring| enclosed(ring)).sum();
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
        Some(Self { origin, bounds: Bounds::around(rings.iter().flatten().copied()), rings, square_degrees })
    }

    fn contains(&self, at: Point) -> bool {
        self.bounds.contains(at) && is_inside(at, &self.rings)
    }

    fn holds(&self, area: Area) -> bool {
        let square = area.bounds();
        // An outline runs along the antimeridian only because it has to end there.
        let is_a_border = |side: &&[Point]| side.iter().any(|at| at.x.abs() < 179.99);
        let mut sides = self.rings.iter().flat_map(|ring| ring.windows(2)).filter(is_a_border);
        samples(area).all(|at| self.contains(at)) && !sides.any(|side| share_inside(side[0], side[1], square).is_some())
    }
}

/// The smallest region that holds the area. If only a continent does, or none, those that share it.
pub fn covering(regions: &[Region], area: Area) -> Vec<&Region> {
    let holder = regions.iter().find(|region| region.holds(area));
    let is_modest = |region: &&Region| region.square_degrees < CONTINENT;
    if let Some(holder) = holder.filter(is_modest) {
        return vec![holder];
    }
    let smallest_at = |at: Point| regions.iter().find(|region| region.contains(at));
    let Some(at_the_centre) = smallest_at(area.centre()) else { return Vec::new() };
    if !is_modest(&at_the_centre) {
        return vec![holder.unwrap_or(at_the_centre)];
    }
    // What lies in a continent and in none of its countries is sea.
    let mut parts = vec![at_the_centre];
    for at in samples(area) {
        if !parts.iter().any(|part| part.contains(at)) {
            parts.extend(smallest_at(at).filter(is_modest));
        }
    }
    parts
}

pub fn leave_a_gap(parts: &[&Region], area: Area) -> bool {
    !samples(area).all(|at| parts.iter().any(|part| part.contains(at)))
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
