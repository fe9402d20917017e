//! GeoJSON of any geometry, and the answers of Overpass.

use crate::geometry::{Point, centroid, xy};
use crate::import::lists::headings::{Column, Part, column_of};
use crate::import::lists::shapes;
use crate::import::lists::table::Table;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;

pub fn is_a_list(opening: &str) -> bool {
    ["\"Feature", "\"features\"", "\"elements\""].iter().any(|mark| opening.contains(mark))
}

pub fn read(content: &str) -> Result<Table, String> {
    let root: Value = serde_json::from_str(content).map_err(|cause| format!("this is not valid JSON: {cause}"))?;
    root["elements"].as_array().map_or_else(|| features(&root), |elements| overpass(elements))
}

fn features(root: &Value) -> Result<Table, String> {
    let system = root["crs"]["properties"]["name"].as_str().filter(|system| !shapes::is_in_degrees(system));
    let projection = system.map(|system| system.trim_start_matches("urn:ogc:def:crs:").replace("::", ":"));
    let mut table = Table { projection, ..Table::default() };
    for (number, feature) in (1..).zip(root["features"].as_array().map_or(std::slice::from_ref(root), Vec::as_slice)) {
        let stated = &feature["geometry"];
        let geometry = if is_whole(stated) { geojson::Geometry::deserialize(stated).ok() } else { None };
        let spots = geometry.and_then(|geometry| geometry.try_into().ok()).map(|shape| shapes::spots(&shape));
        let spots = spots.unwrap_or_default();
        let mut cells = properties(&feature["properties"], !spots.is_empty());
        if !feature["id"].is_null() {
            cells.retain(|(key, _)| !matches!(column_of(key), Some((Column::Id, _))));
            cells.push(("id".into(), text_of(&feature["id"])));
        }
        if spots.is_empty() {
            // With no cell at all, it would pass for an empty row.
            cells.push(("coordinates".into(), "-".into()));
            table.push_named(number, &cells)?;
        }
        for at in spots {
            table.push_named(
                number,
                &[shapes::cells(at, feature["geometry"]["type"] == "Point"), cells.clone()].concat(),
            )?;
        }
    }
    Ok(table)
}

/// Whether every position has two numbers, and every polygon a ring.
fn is_whole(value: &Value) -> bool {
    match value {
        Value::Array(items) => {
            items.len() > usize::from(items.iter().any(Value::is_number)) && items.iter().all(is_whole)
        }
        Value::Object(fields) => fields.values().all(is_whole),
        _ => true,
    }
}

fn overpass(elements: &[Value]) -> Result<Table, String> {
    let point = |value: &Value| Some(xy(value["lon"].as_f64()?, value["lat"].as_f64()?));
    let nodes: FxHashMap<i64, Point> =
        elements.iter().filter_map(|element| Some((element["id"].as_i64()?, point(element)?))).collect();
    let mut table = Table::default();
    // The nodes that only outline a way have no tags.
    for (number, element) in (1..).zip(elements).filter(|(_, element)| element["tags"].is_object()) {
        let items = |key: &str| element[key].as_array().map_or(&[][..], Vec::as_slice).iter();
        let mut line: Vec<Point> = items("geometry").filter_map(point).collect();
        if line.is_empty() {
            line.extend(items("nodes").filter_map(|node| nodes.get(&node.as_i64()?)));
        }
        let corner =
            |lon: &str, lat: &str| Some(xy(element["bounds"][lon].as_f64()?, element["bounds"][lat].as_f64()?));
        let at = point(element)
            .or_else(|| point(&element["center"]))
            .or_else(|| shapes::spots(&geo_types::LineString(line).into()).pop())
            .or_else(|| Some(centroid([corner("minlon", "minlat")?, corner("maxlon", "maxlat")?].into_iter())));
        let mut cells = properties(&element["tags"], at.is_some());
        cells.push(("id".into(), format!("{}/{}", text_of(&element["type"]), text_of(&element["id"]))));
        cells.extend(at.into_iter().flat_map(|at| shapes::cells(at, true)));
        table.push_named(number, &cells)?;
    }
    Ok(table)
}

fn properties(object: &Value, has_geometry: bool) -> Vec<(String, String)> {
    // Some tools put OpenStreetMap's tags in a property of their own.
    let all = [object, &object["tags"]].into_iter().filter_map(Value::as_object).flatten();
    let is_overruled = |key: &str| {
        has_geometry && matches!(column_of(key), Some((Column::At(_, part), _)) if part <= Part::Coordinates)
    };
    all.filter(|(key, _)| !is_overruled(key)).map(|(key, value)| (key.clone(), text_of(value))).collect()
}

fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().to_owned(),
        Value::Number(number) => number.to_string(),
        Value::Array(items) => items.iter().map(text_of).collect::<Vec<_>>().join(";"),
        _ => String::new(),
    }
}
