//! Finds the walks between waypoints and the stop points near them.
//!
//! Invariants: a stop point's doors are next to each other, so a list gets it once. Each list has the quickest first.
//!
//! Cost: for each square of the map, a table of costs between its waypoints and the doors near it.

use super::doors::Doors;
use super::walks::{Walk, Walks};
use crate::geometry::{Bounds, Cost};
use crate::routing::{Direction, Roads, Router, Sweep, Waypoints};
use crate::support::{Control, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Searches made at a time, so that the full table is never held.
const SEARCHES_AT_ONCE: usize = 128;

pub struct WalkSearch<'a> {
    pub walk: &'a Roads,
    pub doors: &'a Doors,
    pub max_walk: Cost,
    pub control: &'a Control,
}

impl WalkSearch<'_> {
    /// Works through the map square by square, each with only the doors that are near enough.
    pub fn find(&self, waypoints: &Waypoints, direction: Direction) -> Result<Walks> {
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
            self.walks_within(area, &waypoints.subset(own), direction)
        };
        let found: Vec<Vec<Vec<Walk>>> = squares.par_iter().map(of_square).collect::<Result<_>>()?;
        let mut lists = vec![Vec::new(); waypoints.len()];
        for (&index, list) in squares.iter().flatten().zip(found.into_iter().flatten()) {
            lists[index] = list;
        }
        Ok(lists.into_iter().collect())
    }

    fn walks_within(&self, area: Bounds, waypoints: &Waypoints, direction: Direction) -> Result<Vec<Vec<Walk>>> {
        let mut doors: Vec<usize> =
            (0..self.doors.all.len()).filter(|&door| area.contains(self.doors.waypoints[door].plane)).collect();
        // A pass over all the doors of a town takes less time than cutting some out of the hierarchy.
        let takes_all = doors.len() * 2 > self.doors.all.len() || self.doors.all.len() < 2000;
        if takes_all {
            doors = (0..self.doors.all.len()).collect();
        }
        let at_the_doors = if takes_all { &self.doors.waypoints } else { &self.doors.waypoints.subset(&doors) };
        // The searches start from the smaller set.
        let from_the_doors = waypoints.len() > doors.len();
        let (sources, targets, sweeping) = if from_the_doors {
            (at_the_doors, waypoints, direction.reversed())
        } else {
            (waypoints, at_the_doors, direction)
        };
        debug_assert!(doors.is_sorted_by_key(|&door| self.doors.all[door].stop_point));
        let mut walks: Vec<Vec<Walk>> = vec![Vec::new(); waypoints.len()];
        for piece in (0..sources.len()).collect::<Vec<_>>().chunks(SEARCHES_AT_ONCE) {
            let from = sources.subset(piece);
            let sweep = Sweep::new(&from, targets, sweeping, self.control).within(self.max_walk);
            for (&source, row) in piece.iter().zip(self.walk.table(sweep, Cost::ZERO)?) {
                for (target, on_the_street) in row.into_iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                    let (door, waypoint) = if from_the_doors { (source, target) } else { (target, source) };
                    let door = &self.doors.all[doors[door]];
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
