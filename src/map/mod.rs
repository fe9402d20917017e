//! What an import yields: a network, places, scenery and timetables.

mod borrowing;
mod conditional;
pub mod countries;
mod details;
mod finder;
mod gazetteer;
mod hours;

mod ids;
pub mod kinds;
mod locality;
mod naming;
mod place_kinds;
mod places;
mod research;
mod rules;
mod scenery;
mod streets;
pub mod timetable;

pub use borrowing::RideDays;
pub use conditional::{Condition, ConditionSet, Conditional, InForce};
pub use details::Details;
pub use finder::{Finder, Hit};
pub use gazetteer::{Address, Centre, District, DistrictSort, Gazetteer};
pub use hours::Hours;
pub use ids::{DirectedEdge, EdgeId, NodeId};
pub use locality::{Holiday, Locality};
pub use naming::NEAR_A_STREET_METRES;
pub use places::{Approach, Mapped, Place, PlaceId, Places, PlacesBuilder};
pub use research::{Link, Research};
pub use rules::*;
pub use scenery::{Figure, Kind, Scenery, SceneryBuilder, world_grid};
pub use streets::{Edge, RulesId, Streets, grid_from_lon_lat, lon_lat_from_grid};

use crate::geometry::{Bounds, Frame, Point, great_circle, wrapped};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const OSM_CREDIT: &str = "© OpenStreetMap contributors";
const SAMPLED_EDGES: usize = 4000;
const CELL_DEGREES: f64 = 0.01;
const BUSIEST_PART_METRES: f64 = 3000.0;

#[derive(Serialize, Deserialize)]
pub struct Map {
    pub frame: Frame,
    pub network: Network,
    pub places: Places,
    pub scenery: Scenery,
    pub gazetteer: Gazetteer,
    /// Whom to name wherever the map is shown.
    pub credit: String,
    /// What the import had to skip.
    pub notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Network {
    Streets(Streets),
    Research(Research),
}

impl Map {
    pub fn has_streets(&self) -> bool {
        matches!(self.network, Network::Streets(_))
    }

    /// It has no roads at all.
    pub fn is_a_plane(&self) -> bool {
        matches!(&self.network, Network::Research(network) if network.links.is_empty())
    }

    pub fn node_count(&self) -> usize {
        match &self.network {
            Network::Streets(streets) => streets.junction_count,
            Network::Research(network) => network.node_count(),
        }
    }

    /// Where each of the file's own node numbers is, and its node if it is one of a research network.
    pub fn find_nodes(&self, numbers: &[i64]) -> Vec<Option<(Point, Option<NodeId>)>> {
        match &self.network {
            Network::Research(network) => {
                let found = |node| (network.point(node), Some(node));
                numbers.iter().map(|&number| network.node_numbered(number).map(found)).collect()
            }
            Network::Streets(streets) => {
                let place = |number: i64| Some(self.places.get(self.places.with_id(&format!("node/{number}"))?).at);
                let on_streets = streets.find_nodes(numbers).into_iter().zip(numbers);
                on_streets.map(|(at, &number)| at.or_else(|| place(number)).map(|at| (wrapped(at), None))).collect()
            }
        }
    }

    /// Every junction or node, with the file's own number for it.
    pub fn junctions(&self) -> Vec<(i64, Point, Option<NodeId>)> {
        let streets = match &self.network {
            Network::Streets(streets) => streets,
            Network::Research(network) => {
                let nodes = (0..network.node_count()).map(NodeId::new);
                return nodes.map(|node| (network.number(node), network.point(node), Some(node))).collect();
            }
        };
        let mut junctions = vec![None; streets.junction_count];
        for edge in &streets.edges {
            let points = [edge.first_point, edge.first_point + edge.point_count - 1];
            for (end, point) in edge.ends.into_iter().zip(points) {
                let at = wrapped(lon_lat_from_grid(streets.points[point as usize]));
                junctions[end.index()] = Some((streets.point_numbers[point as usize], at, None));
            }
        }
        junctions.into_iter().flatten().collect()
    }

    /// Where the streets are densest, and a few kilometres around, in world coordinates.
    pub fn busiest_part(&self) -> Bounds {
        let Network::Streets(streets) = &self.network else { return self.frame.world_bounds() };
        let edges = streets.edges.iter().step_by(streets.edges.len() / SAMPLED_EDGES + 1);
        let sample: Vec<Point> = edges.map(|edge| lon_lat_from_grid(streets.shape(edge)[0])).collect();
        let mut counts = BTreeMap::<[i32; 2], usize>::new();
        for at in &sample {
            let [column, row] = [at.x, at.y].map(|degrees| (degrees / CELL_DEGREES).round() as i32);
            for neighbour in (-1..=1).flat_map(|east| (-1..=1).map(move |north| [column + east, row + north])) {
                *counts.entry(neighbour).or_default() += if neighbour == [column, row] { 2 } else { 1 };
            }
        }
        let Some((cell, _)) = counts.into_iter().max_by_key(|&(_, count)| count) else {
            return self.frame.world_bounds();
        };
        let middle = Point::from(cell.map(|number| f64::from(number) * CELL_DEGREES));
        let near = sample.into_iter().filter(|&at| great_circle(at, middle) < BUSIEST_PART_METRES);
        let part = Bounds::around(near.map(|at| self.frame.world_from_map(at)));
        let is_most_of_it = part.longer_side() > self.frame.world_bounds().longer_side() * 0.7;
        if part.is_empty() || is_most_of_it { self.frame.world_bounds() } else { part }
    }

    /// A position on the network for any number; random numbers give positions spread as its nodes are.
    pub fn location_numbered(&self, number: u64) -> (Point, Option<NodeId>) {
        match &self.network {
            Network::Research(network) => {
                let node = NodeId((number % network.node_count() as u64) as u32);
                (network.point(node), Some(node))
            }
            Network::Streets(streets) => {
                let edge = &streets.edges[(number % streets.edges.len() as u64) as usize];
                (wrapped(lon_lat_from_grid(streets.shape(edge)[0])), None)
            }
        }
    }
}
