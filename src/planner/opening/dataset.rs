//! A map together with its lists and timetables, and what has been worked out on it.

use super::added_places::{add_listed, add_scattered};
use super::cached_files::stamp_of;
use super::feed_file::FeedFile;
use super::routable::RoutableMap;
use crate::geometry::Bounds;
use crate::import::lists::ListFile;
use crate::map::Locality;
use crate::map::RideDays;
use crate::map::timetable::Feed;
use crate::map::{EdgeId, Finder, Map, Places, PlacesBuilder};
use crate::planner::solving::ground::{Part, Spot};
use crate::routing::Waypoints;
use crate::routing::transit::{Interchange, ServiceDay};
use crate::scenario::{MapFiles, Members, Scatter, ScenarioData};
use crate::solve::{Layer, Memo, Tuning};
use crate::support::{Control, Result, disk::DiskCache, fingerprint, paths::short_name, recent::Recent};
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
    pub(in crate::planner) tuning: Tuning,
    /// Holds the map and all places, in map coordinates.
    pub(in crate::planner) extent: Bounds,
    pub(in crate::planner) finder: OnceLock<Finder>,
    pub(in crate::planner) feed_files: Vec<Arc<FeedFile>>,
    pub(in crate::planner) extended_places: Recent<Places, 3>,
    pub(in crate::planner) joined: Recent<Layer, 64>,
    pub(in crate::planner) layers: Recent<(Arc<Layer>, usize), 64>,
    pub(in crate::planner) interchanges: Recent<Interchange, 3>,
    pub(in crate::planner) timetabled_ferries: Recent<Vec<EdgeId>, 4>,
    pub(in crate::planner) ride_days: Recent<RideDays, 4>,
    pub(in crate::planner) days: Recent<ServiceDay, 4>,
    pub(in crate::planner) junctions: Recent<Vec<Spot>, 1>,
    pub(in crate::planner) parts_in_view: Recent<Part, 2>,
    pub(in crate::planner) grounds: Recent<Waypoints, 5>,
}

/// The scenario with its members read from their list, if it names one, and what that list skipped.
pub fn with_members(scenario: &ScenarioData) -> Result<(ScenarioData, Vec<String>)> {
    let Members::File(path) = &scenario.members else { return Ok((scenario.clone(), Vec::new())) };
    let renaming = scenario.map.columns.get(&short_name(path)).cloned().unwrap_or_default();
    let list = ListFile::read(path)?.members(&renaming)?;
    Ok((ScenarioData { members: Members::Listed(list.items), ..scenario.clone() }, list.notes))
}

impl Dataset {
    pub(in crate::planner) fn stamp(files: &MapFiles) -> u64 {
        let scatter = files.scatter.as_ref().map(|scatter| (scatter.seed, &scatter.sizes));
        fingerprint(&(
            RoutableMap::stamp(files),
            stamp_of(&files.places),
            stamp_of(&files.timetables),
            scatter,
            &files.columns,
        ))
    }

    /// Some of the feeds may be `at_hand` already.
    pub(in crate::planner) fn new(
        routable: Arc<RoutableMap>,
        files: &MapFiles,
        at_hand: &[Arc<FeedFile>],
        tuning: Tuning,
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
            let stamp = FeedFile::stamp(routable.stamp, path);
            if feed_files.iter().any(|file| file.stamp == stamp) {
                continue;
            }
            let file = match at_hand.iter().find(|file| file.stamp == stamp) {
                Some(known) => known.clone(),
                None => Arc::new(FeedFile::open(&routable, path, control)?),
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
            tuning,
            extent,
            finder: OnceLock::new(),
            feed_files,
            extended_places: Recent::default(),
            joined: Recent::default(),
            layers: Recent::default(),
            interchanges: Recent::default(),
            timetabled_ferries: Recent::default(),
            days: Recent::default(),
            ride_days: Recent::default(),
            junctions: Recent::default(),
            parts_in_view: Recent::default(),
            grounds: Recent::default(),
        })
    }

    pub(in crate::planner) fn disk_for_timetables(&self) -> DiskCache {
        self.feed_files.iter().fold(self.routable.disk.clone(), |disk, file| disk.under_both(&file.disk))
    }

    /// The same map with invented places instead of its lists and timetables.
    pub fn scattered(&self, scatter: Scatter, control: &Control) -> Result<Arc<Self>> {
        let files = MapFiles { scatter: Some(scatter), ..self.files.bare() };
        Self::new(self.routable.clone(), &files, &[], self.tuning, control).map(Arc::new)
    }

    pub fn map(&self) -> &Map {
        &self.routable.map
    }

    pub fn locality(&self) -> &Locality {
        self.routable.locality()
    }

    /// Whom to name wherever the map or a plan on it is shown, and what of it is invented.
    pub fn credit(&self, with_timetables: bool) -> String {
        let mut parts = vec![self.map().credit.clone()];
        if with_timetables {
            parts.extend(self.feeds.iter().map(|feed| format!("Timetable: {}", feed.name)));
        }
        if self.files.scatter.is_some() {
            parts.push("Invented places".into());
        }
        parts.join(" · ")
    }

    /// The first and last days on which any feed has service.
    pub fn service_dates(&self) -> Option<(jiff::civil::Date, jiff::civil::Date)> {
        self.feeds.iter().filter_map(|feed| feed.service_dates()).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}
