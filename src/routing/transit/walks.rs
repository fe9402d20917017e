//! The walks between waypoints and the stop points near them: found once, and kept.

use super::interchange::Interchange;
use super::stop_points::StopPointId;
use crate::geometry::{Bounds, Cost};
use crate::routing::{Direction, Router, Sweep, Waypoint, Waypoints};
use crate::support::lists::Lists;
use crate::support::recent::Recent;
use crate::support::{Control, Result, fingerprint, lock};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

const MOST_KEPT_BYTES: usize = 128 << 20;
/// The walks of so few waypoints are quickly put together again.
const SMALL_SET: usize = 32;
const LEAST_SET_ON_THE_DISK: usize = 200;
/// Searches made at a time, so that the full table is never held.
const SEARCHES_AT_ONCE: usize = 128;

/// The time that it takes to get to a stop point, or to come from there.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Walk {
    pub stop_point: StopPointId,
    pub time: Cost,
}

/// A list for each waypoint of a set, the quickest walk first.
pub type Walks = Lists<Walk>;

#[derive(Default)]
pub struct KeptWalks {
    by_set: Recent<Walks, 24>,
    by_waypoint: Mutex<ByWaypoint>,
}

/// Lets a part of a known set, such as a category less one place, be put together with no search.
#[derive(Default)]
struct ByWaypoint {
    lists: FxHashMap<u64, (Arc<Walks>, usize)>,
    bytes: usize,
}

impl Interchange {
    /// Forwards the walks to stop points, backwards the walks from them.
    pub(super) fn walks(&self, waypoints: &Waypoints, direction: Direction, control: &Control) -> Result<Arc<Walks>> {
        let gather = || self.gather_walks(waypoints, direction, control);
        if waypoints.len() <= SMALL_SET {
            return gather();
        }
        self.kept_walks.by_set.get_shared((waypoints.key(), direction), gather)
    }

    fn gather_walks(&self, waypoints: &Waypoints, direction: Direction, control: &Control) -> Result<Arc<Walks>> {
        // One position may stand in a set both joined and cut off, as the end of a rider and of a driver.
        let key = |waypoint: &Waypoint| {
            fingerprint(&(waypoint.at.x.to_bits(), waypoint.at.y.to_bits(), waypoint.component(), direction))
        };
        let keys: Vec<u64> = waypoints.iter().map(key).collect();
        let mut known: Vec<Option<(Arc<Walks>, usize)>> = {
            let kept = lock(&self.kept_walks.by_waypoint);
            keys.iter().map(|key| kept.lists.get(key).cloned()).collect()
        };
        let missing: Vec<usize> = (0..waypoints.len()).filter(|&index| known[index].is_none()).collect();
        if !missing.is_empty() {
            let some = (missing.len() < waypoints.len()).then(|| waypoints.subset(&missing));
            let sought = some.as_ref().unwrap_or(waypoints);
            let disk = self.disk.only_if(sought.len() >= LEAST_SET_ON_THE_DISK);
            let find = || self.find_walks(sought, direction, control);
            let found = Arc::new(disk.get_or_make(("walks", sought.key(), direction), find)?);
            let mut kept = lock(&self.kept_walks.by_waypoint);
            if kept.bytes > MOST_KEPT_BYTES {
                *kept = ByWaypoint::default();
            }
            kept.bytes += found.bytes();
            for (list, &index) in missing.iter().enumerate() {
                kept.lists.insert(keys[index], (found.clone(), list));
                known[index] = Some((found.clone(), list));
            }
            if some.is_none() {
                return Ok(found);
            }
        }
        Ok(Arc::new(known.iter().flatten().map(|(lists, list)| lists[*list].iter().copied()).collect()))
    }

    /// Works through the map square by square, each with only the doors that are near enough.
    pub(super) fn find_walks(&self, waypoints: &Waypoints, direction: Direction, control: &Control) -> Result<Walks> {
        let reach = f64::from(self.max_walk.0) / self.walk.length_factor() * 1.001 + 1.0;
        let side = (4.0 * reach).max(2000.0);
        let mut squares = BTreeMap::<[i32; 2], Vec<usize>>::new();
        for (index, waypoint) in waypoints.iter().enumerate() {
            let square = [waypoint.plane.x, waypoint.plane.y].map(|metres| (metres / side).floor() as i32);
            squares.entry(square).or_default().push(index);
        }
        let squares: Vec<Vec<usize>> = squares.into_values().collect();
        let of_square = |own: &Vec<usize>| {
            let area = Bounds::around(own.iter().map(|&index| waypoints[index].plane)).grown(reach);
            self.walks_within(area, &waypoints.subset(own), direction, control)
        };
        let found: Vec<Vec<Vec<Walk>>> = squares.par_iter().map(of_square).collect::<Result<_>>()?;
        let mut lists = vec![Vec::new(); waypoints.len()];
        for (&index, list) in squares.iter().flatten().zip(found.into_iter().flatten()) {
            lists[index] = list;
        }
        Ok(lists.into_iter().collect())
    }

    fn walks_within(
        &self,
        area: Bounds,
        waypoints: &Waypoints,
        direction: Direction,
        control: &Control,
    ) -> Result<Vec<Vec<Walk>>> {
        let mut doors: Vec<usize> =
            (0..self.doors.len()).filter(|&door| area.contains(self.waypoints[door].plane)).collect();
        // A pass over all the doors of a town takes less time than cutting some out of the hierarchy.
        let takes_all = doors.len() * 2 > self.doors.len() || self.doors.len() < 2000;
        if takes_all {
            doors = (0..self.doors.len()).collect();
        }
        let some = (!takes_all).then(|| self.waypoints.subset(&doors));
        let at_the_doors = some.as_ref().unwrap_or(&self.waypoints);
        // The searches start from the smaller set.
        let from_the_doors = waypoints.len() > doors.len();
        let (sources, targets, sweeping) = if from_the_doors {
            (at_the_doors, waypoints, direction.reversed())
        } else {
            (waypoints, at_the_doors, direction)
        };
        let mut walks: Vec<Vec<Walk>> = vec![Vec::new(); waypoints.len()];
        for piece in (0..sources.len()).collect::<Vec<_>>().chunks(SEARCHES_AT_ONCE) {
            let from = sources.subset(piece);
            let sweep = Sweep::new(&from, targets, sweeping, control).within(self.max_walk);
            for (&source, row) in piece.iter().zip(self.walk.table(sweep, Cost::ZERO)?) {
                for (target, on_the_street) in row.into_iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                    let (door, waypoint) = if from_the_doors { (source, target) } else { (target, source) };
                    let door = &self.doors[doors[door]];
                    let time = on_the_street + door.time(direction);
                    match walks[waypoint].last_mut() {
                        Some(known) if known.stop_point == door.stop_point => known.time = time.min(known.time),
                        _ if time.is_finite() => walks[waypoint].push(Walk { stop_point: door.stop_point, time }),
                        _ => {}
                    }
                }
            }
        }
        walks.par_iter_mut().with_min_len(64).for_each(|list| {
            list.sort_unstable_by_key(|walk| u64::from(walk.time.0) << 32 | u64::from(walk.stop_point.0));
        });
        Ok(walks)
    }
}
