//! The Mobility Database's list of feeds.

use super::addresses::{file_name, is_on_the_web, title};
use super::kept::{Content, Origin};
use crate::geometry::Bounds;
use crate::support::text::fold;
use serde::Deserialize;

/// An id begins with the register that it comes from. These are each of one country, whatever stop is listed.
const NATIONAL_SOURCES: [(&str, &str); 3] = [("tdg-", "FR"), ("ntd-", "US"), ("jbda-", "JP")];

pub struct ListedFeed {
    pub id: String,
    /// Its address is empty if only its agency has it.
    pub origin: Origin,
    /// Around its stops. One stray stop makes it a continent.
    pub bounds: Option<Bounds>,
    /// These three are of one place that it serves: the first in the alphabet. The last two are folded.
    pub country_code: String,
    pub region: String,
    pub municipality: String,
    pub provider: String,
    pub status: Status,
    pub needs_a_key: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Active,
    /// Its timetable had not begun when it was last looked at.
    Future,
    Inactive,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Row {
    id: String,
    data_type: String,
    status: String,
    provider: String,
    name: String,
    #[serde(rename = "location.country_code")]
    country_code: String,
    #[serde(rename = "location.subdivision_name")]
    region: String,
    #[serde(rename = "location.municipality")]
    municipality: String,
    #[serde(rename = "urls.authentication_type")]
    authentication: String,
    #[serde(rename = "urls.latest")]
    latest: String,
    #[serde(rename = "urls.license")]
    licence: String,
    #[serde(rename = "location.bounding_box.minimum_longitude")]
    west: Option<f64>,
    #[serde(rename = "location.bounding_box.minimum_latitude")]
    south: Option<f64>,
    #[serde(rename = "location.bounding_box.maximum_longitude")]
    east: Option<f64>,
    #[serde(rename = "location.bounding_box.maximum_latitude")]
    north: Option<f64>,
}

/// The timetables, of all that it lists.
pub fn parse(csv: &[u8]) -> Result<Vec<ListedFeed>, String> {
    let mut reader = csv::ReaderBuilder::new().flexible(true).trim(csv::Trim::All).from_reader(csv);
    if !reader.headers().is_ok_and(|headings| headings.iter().any(|heading| heading == "urls.latest")) {
        return Err("it has no column urls.latest".into());
    }
    Ok(reader.deserialize().filter_map(|row| ListedFeed::new(row.ok()?)).collect())
}

impl ListedFeed {
    fn new(row: Row) -> Option<Self> {
        let is_for_planners = row.data_type == "gtfs" && !matches!(row.status.as_str(), "deprecated" | "development");
        let needs_a_key = !matches!(row.authentication.as_str(), "" | "0");
        let is_kept_there = is_on_the_web(&row.latest);
        if !is_for_planners || !is_kept_there && !needs_a_key {
            return None;
        }
        let corners = row.west.zip(row.south).zip(row.east.zip(row.north));
        let source = NATIONAL_SOURCES.iter().find(|(prefix, _)| row.id.starts_with(prefix));
        let mut names = vec![row.provider.as_str(), &row.name];
        names.retain(|name| !name.is_empty());
        names.dedup();
        Some(Self {
            id: title(&row.id),
            needs_a_key,
            provider: fold(&row.provider),
            region: fold(&row.region),
            bounds: corners.map(|(min, max)| Bounds { min: min.into(), max: max.into() }),
            municipality: fold(&row.municipality),
            status: match row.status.as_str() {
                "inactive" => Status::Inactive,
                "future" => Status::Future,
                _ => Status::Active,
            },
            origin: Origin {
                content: Content::Timetable,
                title: title(&if names.is_empty() { row.id.clone() } else { names.join(": ") }),
                file_name: file_name(&row.id, "zip"),
                address: if is_kept_there { row.latest } else { String::new() },
                licence: Some(row.licence)
                    .filter(|address| is_on_the_web(address) && !address.contains(char::is_control)),
            },
            country_code: source.map_or(row.country_code, |(_, country)| (*country).to_owned()),
        })
    }
}
