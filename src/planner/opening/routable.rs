//! One imported map, and its road networks with their hierarchies.

use super::cached_files::{CachedFiles, stamp_of};
use crate::import;
use crate::map::Locality;
use crate::map::Traffic;
use crate::map::{InForce, Map, Network};
use crate::platform::threads;
use crate::routing::StreetProfile;
use crate::routing::{Roads, Travel};
use crate::scenario::MapFiles;
use crate::support::{Control, Result, disk::DiskCache, fingerprint, recent::Recent};
use jiff::civil::DateTime;
use std::sync::Arc;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// Smaller things are built sooner than they are read.
const LEAST_CACHED_BYTES: u64 = 200_000;
const LEAST_CACHED_NODES: usize = 2000;
/// The first answer has every core for so long, before a hierarchy is begun in the background.
const HEAD_START: Duration = Duration::from_millis(120);

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum HierarchyUse {
    /// Build it while Dijkstra answers
    Background,
    /// Build it before answering
    Wait,
    /// Answer with Dijkstra alone
    Never,
}

pub struct RoutableMap {
    pub stamp: u64,
    pub map: Arc<Map>,
    locality: OnceLock<Locality>,
    /// For all that is worked out on this map.
    pub(in crate::planner) disk: DiskCache,
    /// A hierarchy depends on its graph alone, and so outlives edits of the map's other parts.
    hierarchies: DiskCache,
    hierarchy: HierarchyUse,
    roads: Recent<Roads, 12>,
    in_force: Recent<InForce, 8>,
    background: Control,
    building: Arc<AtomicUsize>,
}

impl RoutableMap {
    pub fn stamp(files: &MapFiles) -> u64 {
        fingerprint(&(stamp_of(&import::map_files(&files.network)), files.area.map(|area| area.key())))
    }

    pub fn cached_files(files: &MapFiles, disk: &DiskCache) -> CachedFiles {
        let disk = disk.under(files.area.map(|area| area.key()));
        CachedFiles::new(&disk, import::map_files(&files.network), LEAST_CACHED_BYTES)
    }

    pub fn open(
        files: &MapFiles,
        mut cached: CachedFiles,
        disk: &DiskCache,
        hierarchy: HierarchyUse,
        control: &Control,
    ) -> Result<Self> {
        let stamp = Self::stamp(files);
        let map = match cached.kept() {
            Some(map) => map,
            None => {
                let map = import::read_map(&files.network, files.area, control)?;
                control.stage("Keeping the map for next time")?;
                cached.keep(&map);
                map
            }
        };
        Ok(Self {
            stamp,
            map: Arc::new(map),
            locality: OnceLock::new(),
            disk: cached.disk,
            hierarchies: disk.under("hierarchies"),
            hierarchy,
            roads: Recent::default(),
            in_force: Recent::default(),
            background: Control::default(),
            building: Arc::default(),
        })
    }

    pub fn locality(&self) -> &Locality {
        self.locality.get_or_init(|| Locality::of(&self.map))
    }

    /// Whether a hierarchy is being built in the background.
    pub fn is_building(&self) -> bool {
        self.building.load(Ordering::Relaxed) > 0
    }

    /// How `profile` travels at a date and time, or with none by the rules that hold when no condition does.
    pub fn travel(&self, profile: StreetProfile, by_time: bool, when: Option<DateTime>) -> Result<Travel> {
        let Network::Streets(streets) = &self.map.network else { return Ok(Travel::new(Traffic::Foot, false)) };
        let mut travel = Travel { profile, ..Travel::new(profile.traffic, by_time) };
        if let Some(when) = when {
            let judge = || {
                let conditions = streets.conditions(travel.traffic()).into_iter();
                Ok(conditions.filter(|condition| condition.holds_at(when, self.locality())).cloned().collect())
            };
            travel.in_force = self.in_force.get((travel.traffic(), when), judge)?.as_ref().clone();
        }
        Ok(travel)
    }

    pub fn roads(&self, travel: &Travel, control: &Control) -> Result<Arc<Roads>> {
        self.roads.get_shared(travel, || self.build_roads(travel, control))
    }

    fn build_roads(&self, travel: &Travel, control: &Control) -> Result<Arc<Roads>> {
        control.stage("Preparing the streets")?;
        let roads = Arc::new(Roads::new(self.map.clone(), travel, &self.disk)?);
        let disk = self.hierarchies.only_if(roads.node_count() >= LEAST_CACHED_NODES);
        if self.hierarchy != HierarchyUse::Never
            && let Some(stored) = disk.get(roads.digest())
        {
            roads.adopt(stored);
        }
        match self.hierarchy {
            HierarchyUse::Never => {}
            _ if roads.has_hierarchy() => {}
            HierarchyUse::Wait => contract(&roads, &disk, control)?,
            HierarchyUse::Background => {
                let roads = roads.clone();
                let control = self.background.clone();
                let building = self.building.clone();
                building.fetch_add(1, Ordering::Relaxed);
                // Should the thread not start or the build fail, Dijkstra goes on serving.
                let _ = threads::spawn("hierarchy", move || {
                    threads::sleep(HEAD_START);
                    let _ = contract(&roads, &disk, &control);
                    building.fetch_sub(1, Ordering::Relaxed);
                });
            }
        }
        Ok(roads)
    }
}

impl Drop for RoutableMap {
    fn drop(&mut self) {
        self.background.cancel();
    }
}

fn contract(roads: &Roads, disk: &DiskCache, control: &Control) -> Result<()> {
    if let Some(hierarchy) = roads.contract(control)? {
        disk.put(roads.digest(), &hierarchy);
        roads.adopt(hierarchy);
    }
    Ok(())
}
