//! GeoJSON points, with a category among their properties.

use super::headings::{Column, column_of};
use super::{ListedPlace, Skipped};
use crate::geometry::xy;
use crate::scenario::Position;
use serde_json::Value;

pub fn places(content: &str, skipped: &mut Skipped) -> Result<Vec<ListedPlace>, String> {
    let root: Value = serde_json::from_str(content).map_err(|cause| format!("this is not valid GeoJSON: {cause}"))?;
    let features = root["features"].as_array().map_or(std::slice::from_ref(&root), Vec::as_slice);
    let mut places = Vec::new();
    for (index, feature) in features.iter().enumerate() {
        let property = |wanted: Column| {
            let properties = feature["properties"].as_object().into_iter().flatten();
            let meant = properties
                .filter_map(|(key, value)| Some((column_of(key).filter(|(column, _)| *column == wanted)?.1, value)));
            meant.min_by_key(|&(rank, _)| rank).map(|(_, value)| text_of(value)).unwrap_or_default()
        };
        let geometry = &feature["geometry"];
        let coordinate =
            |axis: usize| geometry["coordinates"][axis].as_f64().filter(|value| value.abs() <= Position::FARTHEST);
        let at = coordinate(0).zip(coordinate(1)).filter(|_| geometry["type"] == "Point");
        match (property(Column::Category), at) {
            (categories, Some((lon, lat))) if !categories.is_empty() => places.push(ListedPlace {
                id: Some(text_of(&feature["id"])).filter(|id| !id.is_empty()).unwrap_or_else(|| property(Column::Id)),
                name: property(Column::Name),
                categories,
                hours: property(Column::Hours),
                position: Position::LonLat(xy(lon, lat)),
            }),
            (_, Some(_)) => skipped.add("without a category", || format!("feature {}", index + 1)),
            (_, None) => skipped.add("without a point", || format!("feature {}", index + 1)),
        }
    }
    Ok(places)
}

fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().to_owned(),
        Value::Number(number) => number.to_string(),
        Value::Array(items) => items.iter().map(text_of).collect::<Vec<_>>().join(";"),
        _ => String::new(),
    }
}
