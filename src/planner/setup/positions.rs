//! Where on the map a scenario's position is.

use crate::geometry::{Point, Surface, xy};
use crate::map::Map;
use crate::routing::Location;
use crate::scenario::Position;

/// The error goes on from the name of whoever is there.
pub fn locate(map: &Map, position: Position) -> Result<Location, String> {
    let at = match position {
        Position::Node(number) => {
            return match map.find_nodes(&[number])[0] {
                Some((at, node)) => Ok(Location { at, node }),
                None => Err(format!("is at node {number}, which this map does not have")),
            };
        }
        Position::LonLat(at) | Position::Plane(at) => at,
    };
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
