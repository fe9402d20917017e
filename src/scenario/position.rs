//! Where a member starts or ends.

use crate::geometry::{Point, xy};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Fields", into = "Fields")]
pub enum Position {
    LonLat(Point),
    Plane(Point),
    /// The file's own node number.
    Node(i64),
    /// Or a place's name, to be found on the map.
    Address(String),
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Fields {
    #[serde(skip_serializing_if = "Option::is_none")]
    lat: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lon: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    node: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<String>,
}

impl Position {
    /// Coordinates past this are refused, so that their squares and sums stay finite.
    pub const FARTHEST: f64 = 1e15;

    pub fn is_address(&self) -> bool {
        matches!(self, Self::Address(_))
    }

    pub fn coordinates(&self) -> Option<Point> {
        match self {
            Self::LonLat(at) | Self::Plane(at) => Some(*at),
            Self::Node(_) | Self::Address(_) => None,
        }
    }
}

impl TryFrom<Fields> for Position {
    type Error = &'static str;

    fn try_from(fields: Fields) -> Result<Self, Self::Error> {
        let position = match (fields.lon, fields.lat, fields.x, fields.y, fields.node, fields.address) {
            (Some(lon), Some(lat), None, None, None, None) => Self::LonLat(xy(lon, lat)),
            (None, None, Some(x), Some(y), None, None) => Self::Plane(xy(x, y)),
            (None, None, None, None, Some(node), None) => Self::Node(node),
            (None, None, None, None, None, Some(address)) => Self::Address(address),
            _ => return Err("a position has lat and lon, or x and y, or node, or address"),
        };
        let too_far = position.coordinates().is_some_and(|at| at.x.abs().max(at.y.abs()) > Self::FARTHEST);
        if too_far { Err("these coordinates are too large") } else { Ok(position) }
    }
}

impl From<Position> for Fields {
    fn from(position: Position) -> Self {
        match position {
            Position::LonLat(at) => Self { lat: Some(at.y), lon: Some(at.x), ..Self::default() },
            Position::Plane(at) => Self { x: Some(at.x), y: Some(at.y), ..Self::default() },
            Position::Node(node) => Self { node: Some(node), ..Self::default() },
            Position::Address(address) => Self { address: Some(address), ..Self::default() },
        }
    }
}
