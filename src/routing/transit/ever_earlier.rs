//! One search that sets out again and again, each time earlier, and keeps its times throughout (range RAPTOR).
//!
//! Invariant: no stretch of a pattern is ridden again but on an earlier run, and no arrival ever gets later.
//!
//! Cost: O(h (c + log r)) for all departures together, as each of the h hops of all runs is taken once at most. A stop
//! point has c changes, and a pattern r runs.

use super::Moment;
use super::raptor::{Aboard, Marks, Search};
use super::riding::{Halt, Rider, ride};
use super::schedule::{PatternStop, Schedule};
use super::stop_points::StopPointId;
use super::walks::Walks;
use crate::geometry::Cost;
use crate::routing::Row;

/// A run at one of its stops.
#[derive(Clone, Copy)]
pub struct RunAtStop {
    pub stop: PatternStop,
    pub run: u32,
}

pub struct EverEarlier<'a> {
    /// Once a stop point has been looked at, its `ready` is just after the latest departure that is still untaken.
    search: Search<'a>,
    /// By pattern and stop: the earliest run that has been ridden from there, or else the number of runs.
    earliest_runs: Vec<u32>,
    /// Where each pattern begins in that.
    offsets: Vec<usize>,
    boardable: Marks,
    reached: Marks,
}

impl<'a> EverEarlier<'a> {
    /// No arrival after `latest` counts.
    pub fn new(schedule: &'a Schedule, changes: &'a Walks, latest: Moment) -> Self {
        let mut earliest_runs = Vec::new();
        let mut offsets = Vec::new();
        for pattern in &schedule.patterns {
            offsets.push(earliest_runs.len());
            earliest_runs.resize(earliest_runs.len() + pattern.stops.len(), pattern.runs.len() as u32);
        }
        Self {
            search: Search::new(schedule, changes, latest, Row::new(), Cost::ZERO),
            earliest_runs,
            offsets,
            boardable: Marks::new(changes.len()),
            reached: Marks::new(changes.len()),
        }
    }

    /// `sooner` hears of each stop point at which one is now set down sooner.
    pub fn set_out(&mut self, boarding: RunAtStop, mut sooner: impl FnMut(StopPointId, Moment)) {
        self.ride(boarding);
        while !self.reached.list.is_empty() {
            for &stop_point in &self.reached.list {
                sooner(stop_point, self.search.set_down[stop_point.index()]);
            }
            self.search.change(&mut self.reached, &mut self.boardable);
            for index in 0..self.boardable.list.len() {
                self.board_at(self.boardable.list[index]);
            }
            self.boardable.clear();
        }
    }

    fn board_at(&mut self, stop_point: StopPointId) {
        let schedule = self.search.schedule;
        let ready = self.search.ready[stop_point.index()];
        let mut latest_untaken = Moment::MIN;
        for &stop in &schedule.boardings[stop_point.index()] {
            let halt = schedule.halt(stop);
            let mut earliest = self.earliest_runs[self.offsets[stop.pattern as usize] + halt.position];
            if let Some(run) = halt.catch_before(earliest, ready) {
                self.ride(RunAtStop { stop, run });
                earliest = run;
            }
            if let Some(&departure) = halt.departures()[..earliest as usize].last() {
                latest_untaken = latest_untaken.max(departure);
            }
        }
        self.search.ready[stop_point.index()] = latest_untaken + 1;
    }

    fn ride(&mut self, RunAtStop { stop, run }: RunAtStop) {
        let pattern = &self.search.schedule.patterns[stop.pattern as usize];
        let earliest_runs = &mut self.earliest_runs[self.offsets[stop.pattern as usize]..];
        let mut rider = OnAnEarlierRun { search: &mut self.search, reached: &mut self.reached, earliest_runs, run };
        let came_to_the_end = ride(pattern, stop.position as usize, &mut rider);
        if came_to_the_end {
            self.search.stay_seated(stop.pattern, Aboard { run, source: 0 }, &mut self.reached);
        }
    }
}

/// Keeps to one run, as far as no run that is as early has been ridden.
struct OnAnEarlierRun<'r, 'a> {
    search: &'r mut Search<'a>,
    reached: &'r mut Marks,
    /// By stop of this pattern.
    earliest_runs: &'r mut [u32],
    run: u32,
}

impl Rider for OnAnEarlierRun<'_, '_> {
    #[inline]
    fn leave(&mut self, halt: Halt<'_>) -> bool {
        if self.earliest_runs[halt.position] <= self.run {
            return false;
        }
        self.earliest_runs[halt.position] = self.run;
        true
    }

    #[inline]
    fn alight(&mut self, halt: Halt<'_>) {
        self.search.get_off(halt.stop_point(), halt.arrival(self.run), 0, self.reached);
    }
}
