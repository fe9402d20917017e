//! What an import yields: a network, places, scenery and timetables.

mod conditional;
mod details;
mod finder;
mod gazetteer;
mod hours;
mod places;
mod research;
mod rules;
mod scenery;
mod streets;
pub mod timetable;

pub use conditional::{Condition, Conditional, Hemisphere, InForce};
pub use details::Details;
pub use finder::{Finder, Hit};
pub use gazetteer::{Address, Gazetteer, NEAR_A_STREET_METRES};
pub use hours::Hours;
pub use places::{Approach, Mapped, Place, PlaceId, Places, PlacesBuilder};
pub use research::{Link, Research};
pub use rules::*;
pub use scenery::{Figure, Kind, Scenery, world_grid};
pub use streets::{DirectedEdge, Edge, EdgeId, RulesId, Streets, grid_from_lon_lat, lon_lat_from_grid};

use crate::geometry::{Frame, Point, wrapped};
use serde::{Deserialize, Serialize};

crate::support::id_type!(
    /// A junction of a street map, or a node of a research network.
    NodeId
);

pub const OSM_CREDIT: &str = "© OpenStreetMap contributors";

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
