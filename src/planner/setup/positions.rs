//! Where on the map a scenario's position is.

use crate::geometry::{Point, Surface, xy};
use crate::map::{Finder, Map, Network, grid_from_lon_lat, lon_lat_from_grid};
use crate::planner::Dataset;
use crate::routing::Location;
use crate::scenario::{Position, pasted_position};
use crate::support::text::clipped;

impl Dataset {
    pub fn finder(&self) -> &Finder {
        self.finder.get_or_init(|| Finder::new(self.map(), &self.places))
    }

    /// What a scenario says for a spot in map coordinates.
    pub fn position_of(&self, at: Point) -> Position {
        match (&self.map().network, self.map().frame.surface) {
            (Network::Research(network), Surface::Layout) => Position::Node(network.number(network.nearest_node(at))),
            (Network::Research(_), _) => Position::Plane(at),
            // A centimetre is exact enough, and keeps the file readable.
            _ => Position::LonLat(lon_lat_from_grid(grid_from_lon_lat(at))),
        }
    }

    /// The error goes on from the name of whoever is there.
    pub fn locate(&self, position: &Position) -> Result<Location, String> {
        let map = self.map();
        match position {
            Position::LonLat(at) | Position::Plane(at) => on_the_surface(map, *at),
            Position::Node(number) => match map.find_nodes(&[*number])[0] {
                Some((at, node)) => Ok(Location { at, node }),
                None => Err(format!("is at node {number}, which this map does not have")),
            },
            Position::Address(text) => {
                let found = match pasted_position(text, Some(map.frame.bounds.centre())) {
                    Some(pasted) => pasted,
                    None => self.finder().locate(map, &self.places, text),
                };
                on_the_surface(map, found.map_err(|cause| format!("is at \"{}\", which {cause}", clipped(text, 80)))?)
            }
        }
    }
}

fn on_the_surface(map: &Map, at: Point) -> Result<Location, String> {
    match map.frame.surface {
        Surface::Layout => Err("is given by coordinates, and this network has none; give a node".into()),
        Surface::Earth if at.x.abs() > 180.0 || at.y.abs() > 90.0 => {
            let advice = swap_advice(map, at).unwrap_or("");
            Err(format!("is at latitude {} and longitude {}, which is not on the globe{advice}", at.y, at.x))
        }
        _ => Ok(Location { at, node: None }),
    }
}

pub fn swap_advice(map: &Map, at: Point) -> Option<&'static str> {
    let bounds = map.frame.bounds.grown(0.02);
    let fits_swapped = bounds.contains(xy(at.y, at.x)) && !bounds.contains(at);
    fits_swapped.then_some("; it would fit if you swap latitude and longitude")
}
