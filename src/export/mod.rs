//! A plan as a file. Each format carries the map's credit, and in each a person's text stays text.

mod calendar;
mod calendar_zone;
mod choices;
mod departures;
mod geojson;
mod gpx;
mod invitation;
mod maps;
mod navigation;
mod page;
mod preview;
mod replay;
mod sheet;
mod slide;
mod step_slide;
mod step_table;
mod summary;

pub use choices::{choices, save_choices};
pub use preview::Preview;
pub use replay::save_replay;
pub use step_slide::save_step;

use crate::draw::field::FieldPicture;
use crate::draw::picture::Picture;
use crate::draw::svg;
use crate::draw::true_regions::TrueRegions;
use crate::geometry::Point;
use crate::planner::{Figures, Plan, Solved};
use crate::platform::files;
use crate::support::saving;

use crate::support::text::listed;
use crate::support::{Control, Error, Result};
use std::path::Path;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    Png,
    Svg,
    Geojson,
    Gpx,
    Csv,
    Text,
    Calendar,
}

impl Format {
    pub const ALL: [Self; 8] =
        [Self::Html, Self::Text, Self::Calendar, Self::Png, Self::Svg, Self::Geojson, Self::Gpx, Self::Csv];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Geojson => "geojson",
            Self::Gpx => "gpx",
            Self::Csv => "csv",
            Self::Text => "txt",
            Self::Calendar => "ics",
        }
    }

    /// Why this answer cannot be written so.
    pub fn obstacle(self, solved: &Solved) -> Option<&'static str> {
        match self {
            Self::Gpx if !solved.dataset.map().frame.is_on_globe() => {
                Some("GPX needs a map that lies on the globe; use geojson")
            }
            Self::Calendar if solved.scenario.running_clock().is_none() => {
                Some("a calendar entry needs a date and a time: a clock, and the metric time")
            }
            _ => None,
        }
    }

    pub fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let unknown = || {
            Error::file(
                path,
                format!(
                    "the name must end in {}",
                    listed(&Self::ALL.map(|format| format!(".{}", format.extension())), "or")
                ),
            )
        };
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension())).ok_or_else(unknown)
    }
}

pub struct Export<'a> {
    solved: &'a Solved,
    picture: Picture,
    /// Whether pictures show the pruning regions. GeoJSON always has them.
    with_regions: bool,
    /// These two are for the slide.
    true_regions: TrueRegions,
    field: Option<FieldPicture>,
    /// The one member that it is for. It then shows nothing of where the others start, go or end.
    reader: Option<usize>,
    /// Where the trip is kept, if it is.
    trip_file: Option<PathBuf>,
}

impl<'a> Export<'a> {
    pub fn new(solved: &'a Solved, plan: usize, with_regions: bool, control: &Control) -> Result<Self> {
        let picture = Picture::new(solved, plan, control)?;
        let regions = if with_regions { solved.overview.regions.as_slice() } else { &[] };
        let true_regions = TrueRegions::new(solved, regions, slide::view(&picture).world_bounds(0.0), control)?;
        Ok(Self { solved, picture, with_regions, true_regions, field: None, reader: None, trip_file: None })
    }

    pub fn kept_in(self, trip_file: Option<&Path>) -> Self {
        Self { trip_file: trip_file.map(files::real), ..self }
    }

    pub fn for_member(self, member: usize) -> Self {
        // A region's foci are the members' homes.
        let picture = self.picture.only(Some(member));
        Self {
            picture,
            with_regions: false,
            true_regions: TrueRegions::default(),
            field: None,
            reader: Some(member),
            ..self
        }
    }

    /// Those whose trips are shown.
    fn members(&self) -> std::ops::Range<usize> {
        self.reader.map_or(0..self.solved.overview.members.len(), |member| member..member + 1)
    }

    fn plan(&self) -> &Plan {
        &self.picture.plan
    }

    fn figures(&self) -> &Figures {
        &self.plan().summary.figures
    }

    /// Their trip's figure.
    fn trip(&self, member: usize) -> String {
        self.figures().say(self.figures().trips[member])
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let format = Format::of(path)?;
        match format.obstacle(self.solved) {
            Some(obstacle) => Err(Error::file(path, obstacle)),
            None => saving::save(path, &self.content(format)?),
        }
    }

    fn content(&self, format: Format) -> Result<Vec<u8>> {
        Ok(match format {
            Format::Html => self.page()?.into_bytes(),
            Format::Png => svg::png(&self.slide(), 2.0)?,
            Format::Svg => self.slide().into_bytes(),
            Format::Geojson => self.geojson().into_bytes(),
            Format::Gpx => self.gpx()?.into_bytes(),
            Format::Csv => self.csv()?,
            Format::Text => self.summary().into_bytes(),
            Format::Calendar => self.calendar().ok_or_else(|| Error::internal("a plan has no times"))?.into_bytes(),
        })
    }

    fn credit(&self) -> String {
        self.solved.dataset.credit(self.solved.scenario.uses_transit())
    }

    /// Longitude and latitude where the map has them, and otherwise its own coordinates.
    fn located(&self, at: Point) -> Point {
        self.solved.dataset.map().frame.lon_lat(at).unwrap_or(at)
    }

    /// A member's start, and their end if they have one.
    fn ends(&self, member: usize) -> Vec<(&'static str, Point)> {
        let member = &self.solved.overview.members[member];
        std::iter::once(("start", member.start.at)).chain(member.end.map(|end| ("end", end.at))).collect()
    }
}

#[cfg(test)]
mod tests;
