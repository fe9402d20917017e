//! The placemarks of KML and the waypoints of GPX.

use crate::geometry::xy;
use crate::import::lists::shapes;
use crate::import::lists::table::Table;
use crate::support::text::count;
use geo_types::{Geometry, LineString, Polygon};
use kml::Kml;
use kml::types::{Coord, Element, Placemark};
use quick_xml::events::Event;

const MOST_DEPTH: usize = 64;

pub fn is_a_list(opening: &str) -> bool {
    root_of(opening).is_some_and(|root| root == "kml" || root == "gpx")
}

fn root_of(content: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(content);
    loop {
        match reader.read_event().ok()? {
            Event::Start(root) | Event::Empty(root) => return root.name().0.rsplit(':').next().map(str::to_owned),
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub fn read(content: &str) -> Result<Table, String> {
    // The text is decoded already, whatever its declaration says.
    let content = content.trim_start();
    let content =
        content.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")).map_or(content, |(_, rest)| rest);
    check_its_nesting(content)?;
    if root_of(content).is_some_and(|root| root == "gpx") {
        return waypoints(content);
    }
    let kml: Kml = content.parse().map_err(|cause| format!("this is not valid KML: {cause}"))?;
    let mut table = Table::default();
    add_placemarks(&mut table, std::slice::from_ref(&kml), "")?;
    Ok(table)
}

/// Both readers call themselves for each level, and one would take a file that is cut short as whole.
fn check_its_nesting(content: &str) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_str(content);
    let mut depth = 0_usize;
    loop {
        match reader.read_event().map_err(|cause| format!("this is not valid XML: {cause}"))? {
            Event::Start(_) if depth == MOST_DEPTH => return Err("it is nested past the limit of 64 levels".into()),
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof if depth > 0 => return Err("the file is cut short".into()),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn waypoints(content: &str) -> Result<Table, String> {
    let gpx = gpx::read(content.as_bytes()).map_err(|cause| format!("this is not valid GPX: {cause}"))?;
    let mut table = Table::default();
    for (number, waypoint) in (1..).zip(&gpx.waypoints) {
        let website = waypoint.links.first().map(|link| link.href.clone());
        let known = [("name", &waypoint.name), ("category", &waypoint.type_), ("website", &website)];
        let mut cells = shapes::cells(waypoint.point().0, true);
        cells.extend(known.map(|(heading, cell)| (heading.to_owned(), cell.clone().unwrap_or_default())));
        table.push_named(number, &cells)?;
    }
    let lines = gpx.tracks.len() + gpx.routes.len();
    if lines > 0 {
        table.remarks.push(format!("ignored {}; only waypoints are places", count(lines, "track")));
    }
    Ok(table)
}

fn add_placemarks(table: &mut Table, elements: &[Kml], folder: &str) -> Result<(), String> {
    for element in elements {
        match element {
            Kml::KmlDocument(document) => add_placemarks(table, &document.elements, folder)?,
            Kml::Document { elements, .. } => add_placemarks(table, elements, folder)?,
            Kml::Folder(inner) => add_placemarks(table, &inner.elements, inner.name.as_deref().unwrap_or(folder))?,
            Kml::Placemark(placemark) => table.push_named(table.records.len() + 1, &cells_of(placemark, folder))?,
            _ => {}
        }
    }
    Ok(())
}

fn cells_of(placemark: &Placemark, folder: &str) -> Vec<(String, String)> {
    let mut cells = vec![("name".into(), placemark.name.clone().unwrap_or_default()), ("folder".into(), folder.into())];
    let at = placemark.geometry.as_ref().and_then(shape).and_then(|shape| shapes::spots(&shape).pop());
    cells.extend(at.map_or_else(|| vec![("coordinates".into(), "-".into())], |at| shapes::cells(at, true)));
    add_data(&mut cells, &placemark.children);
    cells
}

fn add_data(cells: &mut Vec<(String, String)>, elements: &[Element]) {
    for element in elements {
        let value = element.children.iter().find(|child| child.name == "value").unwrap_or(element).content.clone();
        match (element.name.as_str(), element.attrs.get("name")) {
            ("Data" | "SimpleData", Some(name)) if !cells.iter().any(|(known, _)| known.eq_ignore_ascii_case(name)) => {
                cells.push((name.clone(), value.unwrap_or_default()));
            }
            ("address", _) => cells.push(("address".into(), value.unwrap_or_default())),
            _ => add_data(cells, &element.children),
        }
    }
}

fn shape(geometry: &kml::types::Geometry) -> Option<Geometry> {
    use kml::types::Geometry as Drawn;
    let line = |coords: &[Coord]| LineString(coords.iter().map(|at| xy(at.x, at.y)).collect());
    Some(match geometry {
        Drawn::Point(point) => geo_types::Point::new(point.coord.x, point.coord.y).into(),
        Drawn::LineString(drawn) => line(&drawn.coords).into(),
        Drawn::LinearRing(drawn) => line(&drawn.coords).into(),
        Drawn::Polygon(drawn) => {
            Polygon::new(line(&drawn.outer.coords), drawn.inner.iter().map(|ring| line(&ring.coords)).collect()).into()
        }
        Drawn::MultiGeometry(parts) => parts.geometries.iter().find_map(shape)?,
        _ => return None,
    })
}
