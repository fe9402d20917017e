//! How long each change takes: its walk, by the street or inside the station, and the rules of `transfers.txt`.
//!
//! Invariant: the changes from a stop point have the quickest first, and their efforts are in the same order.
//!
//! Cost: O(c log c) for c changes, and one step for each pair of stop points that a rule applies to.

use super::doors::Door;
use super::moment::{SECOND, cost_of_seconds};
use super::stop_points::{StopPointId, StopPoints, with_station};
use super::walks::{Walk, Walks};
use crate::geometry::{Cost, great_circle};
use crate::map::Speed;
use crate::map::timetable::{Change, StopId, TransferSide};
use crate::routing::Direction;
use crate::support::lists::Lists;
use rustc_hash::FxHashMap;

const USUAL_CHANGE: Cost = Cost(60 * SECOND as u32);

/// What a change asks of the rider.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Effort {
    pub walk: Cost,
    /// The time below which it is missed; endless if the next vehicle waits.
    pub needs: Cost,
}

/// By direction, then by the stop point at which one gets off. Backwards, each change is reversed.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub struct Changes {
    times: [Walks; 2],
    /// In the order of `times`. Kept apart, since only the journeys that are shown need them.
    efforts: [Lists<Effort>; 2],
}

/// What is known of a change so far.
#[derive(Clone, Copy)]
struct Known {
    walk: Cost,
    rule: Change,
    /// How specific that rule is.
    rank: u8,
}

impl Known {
    fn on_foot(walk: Cost) -> Self {
        Self { walk, rule: Change::Usual, rank: 0 }
    }
}

impl Changes {
    /// `from_doors` holds the walks from each of `doors`.
    pub fn new(stop_points: &StopPoints, doors: &[Door], from_doors: &Walks) -> Self {
        debug_assert_eq!(doors.len(), from_doors.len());
        let at = StopPointsAt::new(stop_points);
        let mut known = walks(stop_points, doors, from_doors, &at);
        apply_rules(stop_points, &at, &mut known);
        let mut forward = vec![Vec::new(); known.len()];
        let mut backward = forward.clone();
        for (from, known) in (0..).map(StopPointId).zip(known) {
            for (to, known) in known {
                if let Some((time, effort)) = settle(stop_points, [from, to], known) {
                    forward[from.index()].push((time, to, effort));
                    backward[to.index()].push((time, from, effort));
                }
            }
        }
        let mut changes = Self::default();
        for (direction, lists) in [forward, backward].into_iter().enumerate() {
            for mut list in lists {
                list.sort_unstable_by_key(|&(time, other, _)| (time, other));
                changes.times[direction].push(list.iter().map(|&(time, stop_point, _)| Walk { stop_point, time }));
                changes.efforts[direction].push(list.iter().map(|&(.., effort)| effort));
            }
        }
        changes
    }

    pub fn times(&self, direction: Direction) -> &Walks {
        &self.times[direction as usize]
    }

    /// Each change from a stop point, the quickest first.
    pub fn from(&self, stop_point: StopPointId, direction: Direction) -> impl Iterator<Item = (Walk, Effort)> {
        let efforts = &self.efforts[direction as usize][stop_point.index()];
        debug_assert_eq!(efforts.len(), self.times(direction)[stop_point.index()].len());
        self.times(direction)[stop_point.index()].iter().copied().zip(efforts.iter().copied())
    }
}

/// The stop points at each stop or station, by feed.
struct StopPointsAt(FxHashMap<(usize, StopId), Vec<StopPointId>>);

impl StopPointsAt {
    fn new(stop_points: &StopPoints) -> Self {
        let mut at = FxHashMap::<_, Vec<_>>::default();
        for (id, stop_point) in (0..).map(StopPointId).zip(&stop_points.all) {
            for stop in with_station(&stop_points.feeds[stop_point.feed], stop_point.side.stop) {
                at.entry((stop_point.feed, stop)).or_default().push(id);
            }
        }
        Self(at)
    }

    fn get(&self, feed: usize, stop: StopId) -> impl Iterator<Item = StopPointId> {
        self.0.get(&(feed, stop)).into_iter().flatten().copied()
    }

    /// Those that one side of a rule applies to.
    fn matching(&self, stop_points: &StopPoints, feed: usize, side: TransferSide) -> impl Iterator<Item = StopPointId> {
        self.get(feed, side.stop).filter(move |&stop_point| {
            let own = stop_points.side(stop_point);
            (side.line.is_none() || side.line == own.line) && (side.trip.is_none() || side.trip == own.trip)
        })
    }
}

fn walks(
    stop_points: &StopPoints,
    doors: &[Door],
    from_doors: &Walks,
    at: &StopPointsAt,
) -> Vec<FxHashMap<StopPointId, Known>> {
    let mut known = vec![FxHashMap::<StopPointId, Known>::default(); stop_points.all.len()];
    for (door, walks) in doors.iter().zip(from_doors.iter()) {
        for &Walk { stop_point: to, time } in walks.iter() {
            let walk = door.time(Direction::Backward) + time;
            let least = &mut known[door.stop_point.index()].entry(to).or_insert(Known::on_foot(walk)).walk;
            *least = walk.min(*least);
        }
    }
    // Inside a station, and at one stop, the street plays no part.
    for (from, stop_point) in (0..).map(StopPointId).zip(&stop_points.all) {
        for &(stop, seconds) in stop_points.stop(from).passages.iter().chain(&[(stop_point.side.stop, 0)]) {
            for to in at.get(stop_point.feed, stop).filter(|to| stop_points.side(*to).stop == stop) {
                known[from.index()].insert(to, Known::on_foot(cost_of_seconds(seconds)));
            }
        }
    }
    known
}

fn apply_rules(stop_points: &StopPoints, at: &StopPointsAt, known: &mut [FxHashMap<StopPointId, Known>]) {
    for (index, feed) in stop_points.feeds.iter().enumerate() {
        for rule in &feed.transfers {
            let [from_side, to_side] = rule.sides;
            for from in at.matching(stop_points, index, from_side) {
                for to in at.matching(stop_points, index, to_side) {
                    let rank = rank_of(from_side, stop_points.side(from)) + rank_of(to_side, stop_points.side(to));
                    let known = known[from.index()].entry(to).or_insert(Known::on_foot(Cost::NEVER));
                    if rank >= known.rank {
                        known.rule = rule.change;
                        known.rank = rank;
                    }
                }
            }
        }
    }
}

/// Trips outrank lines, as in the GTFS reference; after that a stop outranks its station.
fn rank_of(rule: TransferSide, stop_point: TransferSide) -> u8 {
    9 * u8::from(rule.trip.is_some()) + 3 * u8::from(rule.line.is_some()) + u8::from(rule.stop == stop_point.stop)
}

/// The least time between the two vehicles, and what it asks; none if the change cannot be made.
fn settle(stop_points: &StopPoints, [from, to]: [StopPointId; 2], known: Known) -> Option<(Cost, Effort)> {
    // Where the streets know no way, or a slower one, the rule has vouched for a passage.
    let straight = || {
        let metres = great_circle(stop_points.stop(from).at, stop_points.stop(to).at);
        Cost::at_least(metres * Speed::WALKING.pace())
    };
    let (time, walk, needs) = match known.rule {
        Change::Usual => (known.walk.max(USUAL_CHANGE), known.walk, known.walk),
        Change::AtLeast(seconds) => {
            let needs = known.walk.max(cost_of_seconds(seconds));
            (needs.max(USUAL_CHANGE), known.walk, needs)
        }
        Change::Timed => (Cost::ZERO, if known.walk.is_finite() { known.walk } else { straight() }, Cost::NEVER),
        Change::Takes(seconds) => {
            let time = cost_of_seconds(seconds);
            (time, if known.walk <= time { known.walk } else { straight().min(time) }, time)
        }
        Change::Forbidden => return None,
    };
    time.is_finite().then_some((time, Effort { walk, needs }))
}
