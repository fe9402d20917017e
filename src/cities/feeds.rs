//! The Mobility Database's list of feeds, and which of them may serve an area.
//!
//! All that it says of where a feed runs is a box around its stops, and one stray stop makes that a continent.

use super::addresses::{file_name, is_on_the_web, title};
use super::kept::{Content, Origin};
use super::towns::Town;
use crate::geometry::{Bounds, great_circle, xy};
use crate::scenario::Area;
use crate::support::text::fold;
use serde::Deserialize;

/// From corner to corner of a box, in kilometres: that of a town's network, and of a whole region's.
const LOCAL: f64 = 200.0;
const REGIONAL: f64 = 800.0;
const MOST_RECOMMENDED: usize = 8;
const MOST_OFFERED: usize = 20;

pub struct ListedFeed {
    pub origin: Origin,
    bounds: Bounds,
    country_code: String,
    /// Folded.
    municipality: String,
    is_active: bool,
}

/// Whether a feed is worth getting; the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Recommended,
    Nearby,
    Wide,
    Inactive,
}

impl Standing {
    /// Why it is not ticked.
    pub fn doubt(self) -> Option<&'static str> {
        match self {
            Self::Recommended => None,
            Self::Nearby => Some("runs nearby"),
            Self::Wide => Some("covers far more, and may not stop here"),
            Self::Inactive => Some("probably out of date"),
        }
    }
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

/// The timetables that anyone may download and that say where they run.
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
        let is_open = matches!(row.authentication.as_str(), "" | "0") && is_on_the_web(&row.latest);
        if !is_for_planners || !is_open {
            return None;
        }
        let mut names = vec![row.provider.as_str(), &row.name];
        names.retain(|name| !name.is_empty());
        names.dedup();
        Some(Self {
            bounds: Bounds { min: xy(row.west?, row.south?), max: xy(row.east?, row.north?) },
            municipality: fold(&row.municipality),
            is_active: row.status != "inactive",
            origin: Origin {
                content: Content::Timetable,
                title: title(&if names.is_empty() { row.id.clone() } else { names.join(": ") }),
                file_name: file_name(&row.id, "zip"),
                address: row.latest,
                licence: Some(row.licence)
                    .filter(|address| is_on_the_web(address) && !address.contains(char::is_control)),
            },
            country_code: row.country_code,
        })
    }

    fn kilometres(&self) -> f64 {
        great_circle(self.bounds.min, self.bounds.max) / 1000.0
    }

    /// What its box and the square share, over what they cover together.
    fn likeness(&self, square: Bounds) -> f64 {
        let size = |bounds: Bounds| bounds.size().x * bounds.size().y;
        let shared = size(Bounds { min: square.nearest(self.bounds.min), max: square.nearest(self.bounds.max) });
        shared / (size(self.bounds) + size(square) - shared)
    }

    fn is_in_the_country_of(&self, town: Option<&Town>) -> bool {
        self.country_code.is_empty() || town.is_none_or(|town| town.country_code == self.country_code)
    }

    fn standing(&self, area: Area, town: Option<&Town>) -> Standing {
        let heart = Area { km: area.km / 3.0, ..area }.bounds();
        let is_the_towns = town.is_some_and(|town| town.is_called(&self.municipality));
        if !self.is_active {
            Standing::Inactive
        } else if self.kilometres() > if is_the_towns { REGIONAL } else { LOCAL.max(3.0 * area.km) } {
            Standing::Wide
        } else if self.bounds.meets(heart) || area.contains(self.bounds.centre()) {
            Standing::Recommended
        } else {
            Standing::Nearby
        }
    }
}

/// The best first. `town` is the nearest.
pub fn serving<'a>(feeds: &'a [ListedFeed], area: Area, town: Option<&Town>) -> Vec<(&'a ListedFeed, Standing)> {
    let square = area.bounds();
    let is_plausible = |feed: &&ListedFeed| feed.kilometres() <= REGIONAL || feed.is_in_the_country_of(town);
    let mut near: Vec<&ListedFeed> =
        feeds.iter().filter(|feed| feed.bounds.meets(square)).filter(is_plausible).collect();
    near.sort_by(|a, b| b.likeness(square).total_cmp(&a.likeness(square)));
    let mut offered: Vec<(&ListedFeed, Standing)> = Vec::new();
    for feed in near {
        let recommended = || offered.iter().filter(|(_, standing)| *standing == Standing::Recommended);
        // An agency's feed is often listed twice, by two sources.
        let is_one_more = recommended().count() == MOST_RECOMMENDED
            || recommended().any(|(other, _)| other.origin.title == feed.origin.title && other.bounds == feed.bounds);
        let standing =
            feed.standing(area, town).max(if is_one_more { Standing::Nearby } else { Standing::Recommended });
        if offered.iter().all(|(other, _)| other.origin.file_name != feed.origin.file_name) {
            offered.push((feed, standing));
        }
        if offered.len() == 10 * MOST_OFFERED {
            break;
        }
    }
    // Some towns are only in the feed of their region or country.
    if offered.iter().all(|(_, standing)| *standing != Standing::Recommended) {
        let is_regional = |feed: &ListedFeed| {
            feed.is_active
                && feed.kilometres() <= REGIONAL
                && feed.is_in_the_country_of(town)
                && feed.bounds.contains(area.centre())
        };
        if let Some((_, standing)) = offered.iter_mut().find(|(feed, _)| is_regional(feed)) {
            *standing = Standing::Recommended;
        }
    }
    offered.sort_by_key(|&(_, standing)| standing);
    offered.truncate(MOST_OFFERED);
    offered
}
