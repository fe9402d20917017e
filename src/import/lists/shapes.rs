//! The spots that stand for a geometry.

use crate::geometry::lines::point_inside;
use crate::geometry::{Point, centroid};
use crate::scenario::Position;
use geo_types::{Geometry, LineString, Polygon};
use wkt::TryFromWkt;

const WKT_KINDS: [&str; 5] = ["POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRYCOLLECTION"];
const MOST_WKT_COLLECTIONS: usize = 16;
/// EPSG's numbers for longitude and latitude.
const IN_DEGREES: [&str; 5] = ["4326", "4258", "4269", "4979", "CRS84"];

/// One for each of several points, and otherwise one that lies on it.
pub fn spots(geometry: &Geometry) -> Vec<Point> {
    let middle = |line: &LineString| match line.0.len() {
        0 => None,
        _ if line.is_closed() => point_inside(std::slice::from_ref(&line.0)),
        2 => Some(centroid(line.0.iter().copied())),
        length => Some(line.0[length / 2]),
    };
    let inside = |polygons: &[Polygon]| {
        let rings = polygons.iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
        point_inside(&rings.map(|ring| ring.0.clone()).collect::<Vec<_>>())
    };
    let mut spots = match geometry {
        Geometry::Point(point) => vec![point.0],
        Geometry::MultiPoint(points) => points.iter().map(|point| point.0).collect(),
        Geometry::LineString(line) => Vec::from_iter(middle(line)),
        Geometry::MultiLineString(lines) => Vec::from_iter(lines.iter().find_map(middle)),
        Geometry::Polygon(polygon) => Vec::from_iter(inside(std::slice::from_ref(polygon))),
        Geometry::MultiPolygon(polygons) => Vec::from_iter(inside(&polygons.0)),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(spots).take(1).collect(),
        Geometry::Line(_) | Geometry::Rect(_) | Geometry::Triangle(_) => Vec::new(),
    };
    spots.retain(|at| at.x.abs() <= Position::FARTHEST && at.y.abs() <= Position::FARTHEST);
    spots
}

/// None if the cell is not meant as WKT. The error goes on from the cell.
pub fn in_wkt(cell: &str) -> Option<Result<Point, String>> {
    let upper = cell.to_ascii_uppercase();
    let (system, shape) = upper.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')).unwrap_or(("4326", &upper));
    if !WKT_KINDS.iter().any(|kind| shape.starts_with(kind)) || !shape.ends_with(')') {
        return None;
    }
    if !is_in_degrees(system) {
        return Some(Err(format!("is in the projection EPSG:{system}, and not in degrees")));
    }
    let is_shallow = shape.matches("GEOMETRYCOLLECTION").count() <= MOST_WKT_COLLECTIONS;
    let geometry = if is_shallow { Geometry::try_from_wkt_str(shape).ok() } else { None };
    Some(geometry.and_then(|geometry| spots(&geometry).first().copied()).ok_or_else(|| "is not readable WKT".into()))
}

pub fn is_in_degrees(system: &str) -> bool {
    IN_DEGREES.iter().any(|known| system.ends_with(known))
}

/// Cells that read back as this spot. Only a plain point gets columns of numbers.
pub fn cells(at: Point, is_a_point: bool) -> Vec<(String, String)> {
    if is_a_point {
        vec![("lat".into(), at.y.to_string()), ("lon".into(), at.x.to_string())]
    } else {
        vec![("coordinates".into(), format!("POINT({} {})", at.x, at.y))]
    }
}
