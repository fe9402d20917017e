//! A plan as a file. Each format carries the map's credit, and in each a person's text stays text.

mod geojson;
mod gpx;
mod html;
mod sheet;
mod slide;
mod summary;

use crate::draw::picture::Picture;
use crate::draw::svg;
use crate::geometry::Point;
use crate::planner::Solved;
use crate::scenario::QueryKind;
use crate::solve::Plan;
use crate::support::text::listed;
use crate::support::{Control, Error, Result, files};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    Png,
    Svg,
    Geojson,
    Gpx,
    Csv,
    Text,
}

impl Format {
    pub const ALL: [Self; 7] = [Self::Html, Self::Png, Self::Svg, Self::Geojson, Self::Gpx, Self::Csv, Self::Text];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Geojson => "geojson",
            Self::Gpx => "gpx",
            Self::Csv => "csv",
            Self::Text => "txt",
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
}

impl<'a> Export<'a> {
    pub fn new(solved: &'a Solved, plan: &Plan, with_regions: bool, control: &Control) -> Result<Self> {
        Ok(Self { solved, picture: Picture::new(solved, plan, control)?, with_regions })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let content = match Format::of(path)? {
            Format::Html => self.html()?.into_bytes(),
            Format::Png => svg::png(&self.slide(), 2.0)?,
            Format::Svg => self.slide().into_bytes(),
            Format::Geojson => self.geojson().into_bytes(),
            Format::Gpx => self
                .gpx()
                .ok_or_else(|| Error::file(path, "GPX needs a map that lies on the globe; use geojson"))?
                .into_bytes(),
            Format::Csv => self.csv()?,
            Format::Text => self.summary().into_bytes(),
        };
        files::save(path, &content)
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
        let member = &self.solved.problem.members[member];
        let mut ends = vec![("start", member.start[0].at)];
        if self.solved.kind() != QueryKind::Meetup {
            ends.push(("end", member.end[0].at));
        }
        ends
    }

    /// The total, the longest trip and the gap, in words.
    fn figures(&self) -> String {
        self.solved.figures(&self.picture.plan)
    }
}

#[cfg(test)]
mod tests;
