//! Downloads what was chosen from an offer, and keeps the timetables that are of use.

use super::client::Client;
use super::download::{Outcome, download};
use super::kept::{Content, Kept, Origin};
use crate::geometry::Bounds;
use crate::import::{self, gtfs};
use crate::map::timetable::ended_on;
use crate::platform::files;
use crate::scenario::{Area, MapFiles, NetworkFiles};
use crate::support::{Control, Error, ErrorKind, Result};
use jiff::civil::Date;
use std::path::{Path, PathBuf};

/// What to do about a file that was downloaded before.
#[derive(Clone, Copy, PartialEq)]
pub enum IfKept {
    UseIt,
    AskForANewer,
}

pub struct Order {
    pub area: Area,
    pub maps: Vec<Origin>,
    pub feeds: Vec<Origin>,
    pub folder: PathBuf,
    pub if_kept: IfKept,
}

pub struct Delivery {
    pub map: MapFiles,
    pub warnings: Vec<String>,
}

impl Order {
    /// It fails without its maps. A timetable that fails, or has no stop in the area, is left out with a warning.
    pub fn deliver(&self, client: &Client, control: &Control) -> Result<Delivery> {
        files::make_folder(&self.folder).map_err(|cause| Error::io(&self.folder, &cause))?;
        let mut warnings = Vec::new();
        for origin in &self.maps {
            if self.get(origin, client, control, import::check_pbf)? == Outcome::FetchedWithoutDigest {
                warnings.push(format!("The server has no digest for {}, so only its form was checked.", origin.title));
            }
        }
        let mut timetables = Vec::new();
        for origin in &self.feeds {
            match self.get_feed(origin, client, control) {
                Ok(ended) => {
                    timetables.push(self.folder.join(&origin.file_name));
                    warnings.extend(ended.map(|last| format!("The timetable of {} ended on {last}.", origin.title)));
                }
                Err(error) if error.kind() == ErrorKind::Cancelled || error.is_on_our_disk() => return Err(error),
                Err(error) => warnings.push(format!("The timetable of {} is left out. {error}", origin.title)),
            }
        }
        let paths = self.maps.iter().map(|origin| self.folder.join(&origin.file_name)).collect();
        let network = NetworkFiles::new(paths).map_err(|cause| Error::limit(format!("{cause}.")))?;
        Ok(Delivery { map: MapFiles { network, area: Some(self.area), timetables, ..MapFiles::default() }, warnings })
    }

    fn get(
        &self,
        origin: &Origin,
        client: &Client,
        control: &Control,
        check: impl Fn(&Path) -> Result<()>,
    ) -> Result<Outcome> {
        let is_kept =
            Kept::at(&self.folder.join(&origin.file_name)).is_some_and(|kept| kept.origin.address == origin.address);
        if is_kept && self.if_kept == IfKept::UseIt {
            return Ok(Outcome::Unchanged);
        }
        download(client, origin, &self.folder, control, check)
    }

    /// Returns its last day of service, if that is past.
    fn get_feed(&self, origin: &Origin, client: &Client, control: &Control) -> Result<Option<Date>> {
        let last_day = std::cell::Cell::new(None);
        let check = |path: &Path| check_feed(path, Some(self.area.bounds()), control).map(|last| last_day.set(last));
        if self.get(origin, client, control, check)? == Outcome::Unchanged {
            // It may have been fetched for another town.
            check(&self.folder.join(&origin.file_name))?;
        }
        Ok(last_day.get())
    }
}

/// Returns its last day of service, if that is past.
fn check_feed(path: &Path, area: Option<Bounds>, control: &Control) -> Result<Option<Date>> {
    let feeds = gtfs::read(path, area, control)?;
    if feeds.iter().all(|feed| feed.trips.is_empty()) {
        return Err(Error::file(path, "none of its trips stops twice in the area"));
    }
    Ok(ended_on(&feeds))
}

#[derive(Debug, PartialEq)]
pub enum Refreshed {
    NothingNewer,
    Renewed,
    /// A timetable came whose last day is past too.
    EndedOn(Date),
}

/// Gets the newest version of a file, or the rest of one. `path` is that of the file or of its part.
pub fn refresh(origin: &Origin, path: &Path, client: &Client, control: &Control) -> Result<Refreshed> {
    let ended = std::cell::Cell::new(None);
    let check = |path: &Path| match origin.content {
        Content::Map => import::check_pbf(path),
        Content::Timetable => check_feed(path, None, control).map(|last| ended.set(last)),
    };
    let folder = path.parent().unwrap_or(Path::new("."));
    Ok(match download(client, origin, folder, control, check)? {
        Outcome::Unchanged => Refreshed::NothingNewer,
        _ => ended.get().map_or(Refreshed::Renewed, Refreshed::EndedOn),
    })
}
