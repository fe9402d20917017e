//! One search that sets out again and again, each time earlier, and keeps its times throughout (range RAPTOR).
//!
//! No stretch of a pattern is ridden again but on an earlier run, so all departures together take each hop of each
//! run once at most.

use super::Moment;
use super::raptor::{Aboard, Marks, Search};
use super::schedule::{PatternStop, Schedule};
use super::stop_points::StopPointId;
use super::walks::Walks;
use crate::geometry::Cost;
use crate::routing::Row;

/// A run at one of its stops.
#[derive(Clone, Copy)]
pub struct RunAtStop {
    pub pattern: u32,
    pub position: u32,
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
        for &PatternStop { pattern, position } in &schedule.boardings[stop_point.index()] {
            let earliest = self.earliest_runs[self.offsets[pattern as usize] + position as usize];
            let mut untaken =
                &schedule.patterns[pattern as usize].departures_at(position as usize)[..earliest as usize];
            if untaken.last().is_some_and(|&departs| departs >= ready) {
                untaken = &untaken[..untaken.partition_point(|&departs| departs < ready)];
                self.ride(RunAtStop { pattern, position, run: untaken.len() as u32 });
            }
            latest_untaken = untaken.last().map_or(latest_untaken, |&departs| departs.max(latest_untaken));
        }
        self.search.ready[stop_point.index()] = latest_untaken + 1;
    }

    fn ride(&mut self, RunAtStop { pattern: index, position, run }: RunAtStop) {
        let pattern = &self.search.schedule.patterns[index as usize];
        let earliest_runs = &mut self.earliest_runs[self.offsets[index as usize]..];
        for (next, stop) in pattern.stops.iter().enumerate().skip(position as usize + 1) {
            if earliest_runs[next - 1] <= run {
                return;
            }
            earliest_runs[next - 1] = run;
            if stop.may_alight {
                self.search.get_off(stop.stop_point, pattern.arrival(next, run), 0, &mut self.reached);
            }
        }
        self.search.stay_seated(index, Aboard { run, source: 0 }, &mut self.reached);
    }
}
