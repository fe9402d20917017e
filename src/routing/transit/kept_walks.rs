//! The walks between waypoints and the stop points near them: found once, and kept.

use super::walk_search::WalkSearch;
use super::walks::Walks;
use crate::routing::{Direction, Waypoint, Waypoints};
use crate::support::recent::Recent;
use crate::support::{Result, disk::DiskCache, fingerprint, lock};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex};

const MOST_KEPT_BYTES: usize = 128 << 20;
/// The walks of so few waypoints are quickly put together again.
const SMALL_SET: usize = 32;
const LEAST_SET_ON_THE_DISK: usize = 200;

pub struct KeptWalks {
    disk: DiskCache,
    by_set: Recent<Walks, 24>,
    by_waypoint: Mutex<ByWaypoint>,
}

/// Lets a part of a known set, such as a category less one place, be put together with no search.
#[derive(Default)]
struct ByWaypoint {
    lists: FxHashMap<u64, (Arc<Walks>, usize)>,
    bytes: usize,
}

impl KeptWalks {
    pub fn new(disk: DiskCache) -> Self {
        Self { disk, by_set: Recent::default(), by_waypoint: Mutex::default() }
    }

    /// `search` finds those that are not kept yet.
    pub fn get(&self, search: &WalkSearch<'_>, waypoints: &Waypoints, direction: Direction) -> Result<Arc<Walks>> {
        if waypoints.len() <= SMALL_SET {
            return self.gather(search, waypoints, direction);
        }
        self.by_set.get_shared((waypoints.key(), direction), || self.gather(search, waypoints, direction))
    }

    fn gather(&self, search: &WalkSearch<'_>, waypoints: &Waypoints, direction: Direction) -> Result<Arc<Walks>> {
        // One position may stand in a set both joined and cut off, as the end of a rider and of a driver.
        let key = |waypoint: &Waypoint| {
            fingerprint(&(waypoint.at.x.to_bits(), waypoint.at.y.to_bits(), waypoint.component(), direction))
        };
        let keys: Vec<u64> = waypoints.iter().map(key).collect();
        let mut known: Vec<Option<(Arc<Walks>, usize)>> = {
            let kept = lock(&self.by_waypoint);
            keys.iter().map(|key| kept.lists.get(key).cloned()).collect()
        };
        let missing: Vec<usize> = (0..waypoints.len()).filter(|&index| known[index].is_none()).collect();
        if !missing.is_empty() {
            let are_all_missing = missing.len() == waypoints.len();
            let sought = if are_all_missing { waypoints } else { &waypoints.subset(&missing) };
            let disk = self.disk.only_if(sought.len() >= LEAST_SET_ON_THE_DISK);
            let find = || search.find(sought, direction);
            let found = Arc::new(disk.get_or_make(("walks", sought.key(), direction), find)?);
            let mut kept = lock(&self.by_waypoint);
            if kept.bytes > MOST_KEPT_BYTES {
                *kept = ByWaypoint::default();
            }
            kept.bytes += found.bytes();
            for (list, &index) in missing.iter().enumerate() {
                kept.lists.insert(keys[index], (found.clone(), list));
                known[index] = Some((found.clone(), list));
            }
            if are_all_missing {
                return Ok(found);
            }
        }
        Ok(Arc::new(known.iter().flatten().map(|(lists, list)| lists[*list].iter().copied()).collect()))
    }
}
