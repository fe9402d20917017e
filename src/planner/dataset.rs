//! A map together with its lists and timetables, and what has been worked out on it.

use super::added_places::{add_listed, add_scattered};
use super::cached_files::{read_through, stamp_of};
use super::ground::Spot;
use super::routable::RoutableMap;
use crate::geometry::{Bounds, METRES_PER_DEGREE};
use crate::import::gtfs;
use crate::import::lists::ListFile;
use crate::map::timetable::Feed;
use crate::map::{EdgeId, Finder, Map, Places, PlacesBuilder};
use crate::routing::transit::{Interchange, ServiceDay};
use crate::routing::{JOINING_METRES, Waypoints};
use crate::scenario::{MapFiles, Members, Scatter, ScenarioData};
use crate::solve::{Layer, Memo};
use crate::support::{Control, Error, Result, disk::DiskCache, files::short_name, fingerprint, recent::Recent};
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub struct Dataset {
    pub stamp: u64,
    pub files: MapFiles,
    pub routable: Arc<RoutableMap>,
    pub places: Arc<Places>,
    pub feeds: Vec<Arc<Feed>>,
    /// What was skipped, and what else a person should know of the files.
    pub notes: Vec<String>,
    pub memo: Memo,
    /// Holds the map and all places, in map coordinates.
    pub(super) extent: Bounds,
    pub(super) finder: OnceLock<Finder>,
    feed_files: Vec<Arc<FeedFile>>,
    pub(super) extended_places: Recent<Places, 3>,
    pub(super) joined: Recent<Layer, 64>,
    pub(super) layers: Recent<(Arc<Layer>, usize), 64>,
    pub(super) interchanges: Recent<Interchange, 2>,
    pub(super) timetabled_ferries: Recent<Vec<EdgeId>, 4>,
    pub(super) days: Recent<ServiceDay, 4>,
    pub(super) junctions: Recent<Vec<Spot>, 1>,
    pub(super) spots: Recent<Vec<Spot>, 2>,
    pub(super) grounds: Recent<Waypoints, 5>,
}

/// The feeds of one zip or folder, as far as they serve the map.
struct FeedFile {
    stamp: u64,
    feeds: Vec<Arc<Feed>>,
    /// For all that is worked out from them.
    disk: DiskCache,
}

/// The scenario with its members read from their list, if it names one, and what that list skipped.
pub fn with_members(scenario: &ScenarioData) -> Result<(ScenarioData, Vec<String>)> {
    let Members::File(path) = &scenario.members else { return Ok((scenario.clone(), Vec::new())) };
    let renaming = scenario.map.columns.get(&short_name(path)).cloned().unwrap_or_default();
    let list = ListFile::read(path)?.members(&renaming)?;
    Ok((ScenarioData { members: Members::Listed(list.items), ..scenario.clone() }, list.notes))
}

impl Dataset {
    pub(super) fn stamp(files: &MapFiles) -> u64 {
        let scatter = files.scatter.as_ref().map(|scatter| (scatter.seed, &scatter.sizes));
        fingerprint(&(
            RoutableMap::stamp(&files.network),
            stamp_of(&files.places),
            stamp_of(&files.timetables),
            scatter,
            &files.columns,
        ))
    }

    /// `others` may already hold some of the feeds.
    pub(super) fn new(
        routable: Arc<RoutableMap>,
        files: &MapFiles,
        others: &[Arc<Dataset>],
        control: &Control,
    ) -> Result<Self> {
        let map = &routable.map;
        let stamp = Self::stamp(files);
        let mut places = PlacesBuilder::extending(map.places.clone());
        let mut notes = map.notes.clone();
        for path in &files.places {
            control.stage("Reading the places")?;
            let renaming = files.columns.get(&short_name(path)).cloned().unwrap_or_default();
            notes.extend(add_listed(&mut places, map, &ListFile::read(path)?, &renaming, control)?);
        }
        if let Some(scatter) = &files.scatter {
            add_scattered(&mut places, map, scatter)?;
        }
        let mut feed_files: Vec<Arc<FeedFile>> = Vec::new();
        for path in &files.timetables {
            let stamp = fingerprint(&(routable.stamp, stamp_of([path])));
            if feed_files.iter().any(|file| file.stamp == stamp) {
                continue;
            }
            let file = match others.iter().flat_map(|other| &other.feed_files).find(|file| file.stamp == stamp) {
                Some(known) => known.clone(),
                None => Arc::new(FeedFile::read(&routable, path, stamp, control)?),
            };
            notes.extend(file.feeds.iter().flat_map(|feed| feed.notes.iter().cloned()));
            if file.feeds.iter().all(|feed| feed.trips.is_empty()) {
                notes.push(format!(
                    "{} does not overlap the map: none of its trips calls twice there.",
                    short_name(path)
                ));
            }
            feed_files.push(file);
        }
        let places = Arc::new(places.finish());
        let extent = places.iter().map(|place| map.frame.unwrapped(place.at)).fold(map.frame.bounds, Bounds::with);
        Ok(Self {
            stamp,
            files: files.clone(),
            routable,
            places,
            feeds: feed_files.iter().flat_map(|file| file.feeds.iter().cloned()).collect(),
            notes,
            memo: Memo::default(),
            extent,
            finder: OnceLock::new(),
            feed_files,
            extended_places: Recent::default(),
            joined: Recent::default(),
            layers: Recent::default(),
            interchanges: Recent::default(),
            timetabled_ferries: Recent::default(),
            days: Recent::default(),
            junctions: Recent::default(),
            spots: Recent::default(),
            grounds: Recent::default(),
        })
    }

    pub(super) fn disk_for_timetables(&self) -> DiskCache {
        self.feed_files.iter().fold(self.routable.disk.clone(), |disk, file| disk.under_both(&file.disk))
    }

    /// The same map with invented places instead of its lists and timetables.
    pub fn scattered(&self, scatter: Scatter, control: &Control) -> Result<Arc<Self>> {
        let files = MapFiles { network: self.files.network.clone(), scatter: Some(scatter), ..MapFiles::default() };
        Self::new(self.routable.clone(), &files, &[], control).map(Arc::new)
    }

    pub fn map(&self) -> &Map {
        &self.routable.map
    }

    /// Whom to name wherever the map or a plan on it is shown, and what of it is invented.
    pub fn credit(&self, with_timetables: bool) -> String {
        let feeds = self.feeds.iter().filter(|_| with_timetables).map(|feed| format!("Timetable: {}", feed.name));
        let scattered = self.files.scatter.iter().map(|_| "Invented places".to_owned());
        std::iter::once(self.map().credit.clone()).chain(feeds).chain(scattered).collect::<Vec<_>>().join(" · ")
    }

    /// The first and last days on which any feed has service.
    pub fn service_dates(&self) -> Option<(jiff::civil::Date, jiff::civil::Date)> {
        self.feeds.iter().filter_map(|feed| feed.service_dates()).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}

impl FeedFile {
    fn read(routable: &RoutableMap, path: &Path, stamp: u64, control: &Control) -> Result<Self> {
        if !routable.map.has_streets() {
            return Err(Error::file(path, "timetables need an OpenStreetMap map, for the walks"));
        }
        control.stage("Reading the timetable")?;
        let bounds = routable.map.frame.bounds;
        let margin = JOINING_METRES / METRES_PER_DEGREE / bounds.centre().y.to_radians().cos().max(0.01);
        let files = gtfs::files_of(path);
        // Where the files lie tells the feeds of a folder apart, and appears in the notes.
        let disk = routable.disk.under(files.iter().map(|file| std::path::absolute(file).ok()).collect::<Vec<_>>());
        let (feeds, disk) = read_through(&disk, &files, 0, || gtfs::read(path, Some(bounds.grown(margin)), control))?;
        let feeds = feeds.into_iter().map(|feed| Arc::new(Feed { file: path.to_owned(), ..feed })).collect();
        Ok(Self { stamp, feeds, disk })
    }
}
