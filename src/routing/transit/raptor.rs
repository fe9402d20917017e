//! Earliest arrival by rounds (Delling, Pajor and Werneck, "Round-Based Public Transit Routing").
//!
//! Walks do not chain, so a stop point has two times: when a vehicle can set one down there, and when one
//! can be ready to board there. This finds costs only; [`super::journey`] finds the way.
//!
//! Invariants:
//! - After round k, `set_down` holds the earliest arrivals with at most k boardings, for those before the limit.
//! - Every list of walks has the quickest first, so a scan ends at the first that is too long.
//!
//! Cost: O(k (s log r + c)) for k rounds, s stops of all patterns, r runs of a pattern and c changes; and the walks at
//! both ends.

use super::Moment;
use super::pattern::RunIndex;
use super::riding::{Halt, Rider, ride, ride_one_run};
use super::schedule::{PatternStop, Schedule};
use super::stop_points::StopPointId;
use super::walks::{Walk, Walks};
use crate::geometry::Cost;
use crate::routing::Row;

const UNREACHED: Moment = Moment::MAX;
const UNMARKED: u32 = u32::MAX;
/// With so few targets, each round's arrivals are carried to them, which tightens the limit.
pub const FEW_TARGETS: usize = 32;

/// The run of a pattern that one is on, and the source that one set out from.
#[derive(Clone, Copy)]
pub struct Aboard {
    pub run: u32,
    pub source: u32,
}

pub struct Search<'a> {
    pub schedule: &'a Schedule,
    changes: &'a Walks,
    zero: Moment,
    /// Nothing from this moment on can equal a target's cost.
    limit: Moment,
    /// By stop point: the earliest moments, each with the source that it is from.
    pub ready: Vec<Moment>,
    ready_from: Vec<u32>,
    pub set_down: Vec<Moment>,
    set_down_from: Vec<u32>,
    is_stay_taken: Vec<bool>,
    /// By pattern: the earliest run that one has stayed seated into.
    earliest_seated: Vec<u32>,
    /// The least cost at each target so far, and its source unless it is on foot.
    pub costs: Row,
    pub sources: Vec<Option<u32>>,
}

/// A set of stop points that is quick to list and to empty.
pub struct Marks {
    marked: Vec<bool>,
    pub list: Vec<StopPointId>,
}

impl Marks {
    pub fn new(stop_points: usize) -> Self {
        Self { marked: vec![false; stop_points], list: Vec::new() }
    }

    fn add(&mut self, stop_point: StopPointId) {
        if !std::mem::replace(&mut self.marked[stop_point.index()], true) {
            self.list.push(stop_point);
        }
    }

    pub fn clear(&mut self) {
        for stop_point in self.list.drain(..) {
            self.marked[stop_point.index()] = false;
        }
    }
}

impl<'a> Search<'a> {
    pub fn new(schedule: &'a Schedule, changes: &'a Walks, zero: Moment, on_foot: Row, limit: Cost) -> Self {
        let stop_points = changes.len();
        Self {
            schedule,
            changes,
            zero,
            limit: zero.saturating_add_unsigned(limit.0).saturating_add(1),
            ready: vec![UNREACHED; stop_points],
            ready_from: vec![0; stop_points],
            set_down: vec![UNREACHED; stop_points],
            set_down_from: vec![0; stop_points],
            is_stay_taken: vec![false; schedule.stays.len()],
            earliest_seated: vec![UNMARKED; schedule.patterns.len()],
            sources: vec![None; on_foot.len()],
            costs: on_foot,
        }
    }

    pub fn run(&mut self, lane: &[Cost], to_stops: &Walks, from_stops: &Walks) {
        debug_assert_eq!(lane.len(), to_stops.len());
        debug_assert_eq!(self.costs.len(), from_stops.len());
        let boardable = &mut Marks::new(self.ready.len());
        let reached = &mut Marks::new(self.ready.len());
        // By pattern: the first of its stops that is boardable.
        let mut first_stops = vec![UNMARKED; self.schedule.patterns.len()];
        let mut patterns = Vec::new();
        self.tighten_limit();
        for (source, cost) in lane.iter().enumerate() {
            if cost.is_finite() {
                self.walk(self.zero.saturating_add_unsigned(cost.0), &to_stops[source], source as u32, boardable);
            }
        }
        while !boardable.list.is_empty() {
            for point in &boardable.list {
                for &PatternStop { pattern, position } in &self.schedule.boardings[point.index()] {
                    let first = &mut first_stops[pattern as usize];
                    if *first == UNMARKED {
                        patterns.push(pattern);
                    }
                    *first = position.min(*first);
                }
            }
            for pattern in patterns.drain(..) {
                let first = std::mem::replace(&mut first_stops[pattern as usize], UNMARKED);
                if let Some(aboard) = self.ride(pattern, first as usize, boardable, reached) {
                    self.stay_seated(pattern, aboard, reached);
                }
            }
            boardable.clear();
            if self.costs.len() <= FEW_TARGETS {
                self.walk_to_targets(from_stops);
                self.tighten_limit();
            }
            self.change(reached, boardable);
        }
        self.walk_to_targets(from_stops);
    }

    /// Goes on from the stop points that are `reached`, which it empties.
    pub fn change(&mut self, reached: &mut Marks, boardable: &mut Marks) {
        for point in reached.list.iter().map(|stop_point| stop_point.index()) {
            self.walk(self.set_down[point], &self.changes[point], self.set_down_from[point], boardable);
        }
        reached.clear();
    }

    fn tighten_limit(&mut self) {
        let latest = self.costs.iter().max().map_or(0, |cost| cost.0);
        self.limit = self.limit.min(self.zero.saturating_add_unsigned(latest).saturating_add(1));
    }

    fn walk(&mut self, from: Moment, walks: &[Walk], source: u32, boardable: &mut Marks) {
        debug_assert!(walks.is_sorted_by_key(|walk| walk.time));
        let time_left = self.limit.saturating_sub(from);
        let ready = self.ready.as_mut_slice();
        for &Walk { stop_point, time } in walks.iter().take_while(|walk| (walk.time.0 as Moment) < time_left) {
            let moment = from + time.0 as Moment;
            if moment < ready[stop_point.index()] {
                ready[stop_point.index()] = moment;
                self.ready_from[stop_point.index()] = source;
                boardable.add(stop_point);
            }
        }
    }

    #[inline]
    pub fn get_off(&mut self, stop_point: StopPointId, moment: Moment, source: u32, reached: &mut Marks) {
        if moment < self.set_down[stop_point.index()].min(self.limit) {
            self.set_down[stop_point.index()] = moment;
            self.set_down_from[stop_point.index()] = source;
            reached.add(stop_point);
        }
    }

    /// Goes along a pattern on the earliest run that can be caught. Returns the one that one is on at its end.
    fn ride(&mut self, index: u32, first: usize, boardable: &Marks, reached: &mut Marks) -> Option<Aboard> {
        let pattern = &self.schedule.patterns[index as usize];
        let mut rider = OnTheEarliestRun { search: self, boardable, reached, aboard: None };
        ride(pattern, first, &mut rider);
        rider.aboard
    }

    /// Goes on into every run that the vehicle, or a later one of its pattern, becomes. That takes no round.
    pub fn stay_seated(&mut self, pattern: u32, aboard: Aboard, reached: &mut Marks) {
        let schedule = self.schedule;
        let boarded = RunIndex { pattern, run: aboard.run };
        let mut stays: Vec<usize> = schedule.stays_from(boarded, true, self.limit).collect();
        let mut next = 0;
        while let Some(&stay) = stays.get(next) {
            next += 1;
            if std::mem::replace(&mut self.is_stay_taken[stay], true) {
                continue;
            }
            let seated = schedule.stays[stay].to;
            stays.extend(schedule.stays_from(seated, false, self.limit));
            if seated.run < self.earliest_seated[seated.pattern as usize] {
                self.earliest_seated[seated.pattern as usize] = seated.run;
                let pattern = &schedule.patterns[seated.pattern as usize];
                ride_one_run(pattern, 0, seated.run, |halt, arrival| {
                    self.get_off(halt.stop_point(), arrival, aboard.source, reached);
                });
            }
        }
    }

    fn walk_to_targets(&mut self, from_stops: &Walks) {
        for (target, walks) in from_stops.iter().enumerate() {
            let mut earliest = UNREACHED;
            let mut alights_at = None;
            for walk in walks {
                let moment = self.set_down[walk.stop_point.index()].saturating_add(walk.time.0 as Moment);
                if moment < earliest {
                    earliest = moment;
                    alights_at = Some(walk.stop_point);
                }
            }
            let Some(point) = alights_at else { continue };
            let by_riding = Cost::capped(earliest.abs_diff(self.zero).into());
            if by_riding < self.costs[target] {
                self.costs[target] = by_riding;
                self.sources[target] = Some(self.set_down_from[point.index()]);
            }
        }
    }
}

/// Changes to an earlier run wherever the round before makes one ready for it.
struct OnTheEarliestRun<'r, 'a> {
    search: &'r mut Search<'a>,
    boardable: &'r Marks,
    reached: &'r mut Marks,
    aboard: Option<Aboard>,
}

impl Rider for OnTheEarliestRun<'_, '_> {
    #[inline]
    fn board(&mut self, halt: Halt<'_>) {
        let point = halt.stop_point().index();
        if !self.boardable.marked[point] {
            return;
        }
        let ready = self.search.ready[point];
        let caught = match self.aboard {
            Some(aboard) => halt.catch_before(aboard.run, ready),
            None => halt.catch(ready),
        };
        if let Some(run) = caught {
            self.aboard = Some(Aboard { run, source: self.search.ready_from[point] });
        }
    }

    #[inline]
    fn alight(&mut self, halt: Halt<'_>) {
        if let Some(Aboard { run, source }) = self.aboard {
            self.search.get_off(halt.stop_point(), halt.arrival(run), source, self.reached);
        }
    }
}
