//! Downloads what was chosen from an offer, and keeps the timetables that are of use.

use super::client::Client;
use super::download::{Outcome, download};
use super::kept::{Content, Kept, Origin};
use super::towns;
use crate::geometry::Bounds;
use crate::import::{self, gtfs};
use crate::map::Locality;
use crate::map::timetable::Feed;
use crate::map::timetable::ended_on;
use crate::platform::clock;
use crate::platform::files;
use crate::scenario::{Area, MapFiles, NetworkFiles};
use crate::support::text::count;
use crate::support::{Control, Error, ErrorKind, Result};
use jiff::civil::Date;
use jiff::civil::Weekday;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Most towns have five or more trips a day for each thousand people.
const THIN_TRIPS_A_THOUSAND: usize = 1;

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
    /// None if no timetable was ordered.
    pub service: Option<Service>,
}

/// How much the delivered timetables run in the area, on an ordinary Tuesday.
#[derive(Clone, Copy, Default)]
pub struct Service {
    trips: usize,
    stops: usize,
    pub is_thin: bool,
}

impl std::fmt::Display for Service {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let verdict = if self.is_thin { " That is thin for a town of its size." } else { "" };
        write!(
            formatter,
            "The area has {} on a weekday, at {}.{verdict}",
            count(self.trips, "trip"),
            count(self.stops, "stop")
        )
    }
}

impl Order {
    /// It fails without its maps. A timetable that fails, or has no stop in the area, is left out with a warning.
    pub fn deliver(&self, client: &Client, control: &Control) -> Result<Delivery> {
        let new_folders: Vec<&Path> = self.folder.ancestors().take_while(|folder| !files::exists(folder)).collect();
        files::make_folder(&self.folder).map_err(|cause| Error::io(&self.folder, &cause))?;
        let delivery = self.fill_the_folder(client, control);
        if delivery.is_err() {
            for folder in new_folders {
                // One that holds a part to resume stays.
                let _ = files::remove_empty_folder(folder);
            }
        }
        delivery
    }

    fn fill_the_folder(&self, client: &Client, control: &Control) -> Result<Delivery> {
        let mut warnings = Vec::new();
        for origin in &self.maps {
            let outcome = self.get(origin, client, control, import::check_pbf);
            if outcome.map_err(|error| error.led_by(&format!("The map of {} could not be had.", origin.title)))?
                == Outcome::FetchedWithoutDigest
            {
                warnings.push(format!("The server has no digest for {}, so only its form was checked.", origin.title));
            }
        }
        let mut timetables = Vec::new();
        let mut service = Service::default();
        for origin in &self.feeds {
            match self.get_feed(origin, client, control) {
                Ok(FeedCheck { ended, trips, stops }) => {
                    service.trips += trips;
                    service.stops += stops;
                    timetables.push(self.folder.join(&origin.file_name));
                    warnings.extend(ended.map(|last| format!("The timetable of {} ended on {last}.", origin.title)));
                }
                Err(error) if error.kind() == ErrorKind::Cancelled || error.is_on_our_disk() => return Err(error),
                Err(error) => warnings.push(format!("The timetable of {} is left out. {error}", origin.title)),
            }
        }
        let paths = self.maps.iter().map(|origin| self.folder.join(&origin.file_name)).collect();
        let network = NetworkFiles::new(paths).map_err(|cause| Error::limit(format!("{cause}.")))?;
        let thousands = towns::largest_in(self.area).map_or(0, |town| town.thousands as usize);
        service.is_thin = service.trips <= thousands * THIN_TRIPS_A_THOUSAND;
        let service = (!self.feeds.is_empty()).then_some(service);
        Ok(Delivery {
            map: MapFiles { network, area: Some(self.area), timetables, ..MapFiles::default() },
            warnings,
            service,
        })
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

    fn get_feed(&self, origin: &Origin, client: &Client, control: &Control) -> Result<FeedCheck> {
        let found = std::cell::Cell::new(FeedCheck::default());
        let check = |path: &Path| check_feed(path, Some(self.area.bounds()), control).map(|check| found.set(check));
        if self.get(origin, client, control, check)? == Outcome::Unchanged {
            // It may have been fetched for another town.
            check(&self.folder.join(&origin.file_name))?;
        }
        Ok(found.get())
    }
}

#[derive(Clone, Copy, Default)]
struct FeedCheck {
    /// Its last day of service, if that is past.
    ended: Option<Date>,
    trips: usize,
    stops: usize,
}

fn check_feed(path: &Path, area: Option<Bounds>, control: &Control) -> Result<FeedCheck> {
    let feeds = gtfs::read(path, area, control)?;
    if feeds.iter().all(|feed| feed.trips.is_empty()) {
        return Err(Error::file(path, "none of its trips stops twice in the area"));
    }
    let today = clock::local_time().date();
    let tuesday = today.nth_weekday(1, Weekday::Tuesday).unwrap_or(today);
    let trips_of = |feed: &Feed| feed.ordinary_day(tuesday, &Locality::default()).map_or(0, |day| feed.trips_on(day));
    let stops_of = |feed: &Feed| {
        feed.trips.iter().flat_map(|trip| &trip.calls).map(|call| call.stop).collect::<BTreeSet<_>>().len()
    };
    Ok(FeedCheck {
        ended: ended_on(&feeds),
        trips: feeds.iter().map(trips_of).sum(),
        stops: feeds.iter().map(stops_of).sum(),
    })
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
        Content::Timetable => check_feed(path, None, control).map(|check| ended.set(check.ended)),
    };
    let folder = path.parent().unwrap_or(Path::new("."));
    Ok(match download(client, origin, folder, control, check)? {
        Outcome::Unchanged => Refreshed::NothingNewer,
        _ => ended.get().map_or(Refreshed::Renewed, Refreshed::EndedOn),
    })
}
