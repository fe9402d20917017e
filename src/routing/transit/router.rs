//! Hands each of a router's questions to the search that answers it.

use super::journey::WayBack;
use super::raptor::Search;
use super::side_by_side::Searches;
use super::{Moment, SECOND, Transit};
use crate::geometry::Cost;
use crate::routing::{
    Appointment, Direction, Leg, Location, Router, Row, SharedRouter, Sweep, WIDEST, Waypoint, Waypoints,
};
use crate::support::{Control, Error, Result, fingerprint};
use rayon::prelude::*;
use std::sync::Arc;

impl Transit {
    /// One search, which can tell by what way it came.
    fn search(&self, sweep: Sweep<'_>, lane: &[Cost]) -> Result<Search<'_>> {
        sweep.control.check()?;
        self.search_to_beat(sweep, lane, self.interchange.walk.spread_one(sweep, lane)?)
    }

    pub(super) fn search_to_beat(&self, sweep: Sweep<'_>, lane: &[Cost], on_foot: Row) -> Result<Search<'_>> {
        let to_stops = self.interchange.walks(sweep.from, sweep.direction, sweep.control)?;
        let from_stops = self.interchange.walks(sweep.to, sweep.direction.reversed(), sweep.control)?;
        let schedule = self.day.schedule(sweep.direction);
        let changes = self.interchange.changes.times(sweep.direction);
        let mut search = Search::new(schedule, changes, self.zero(sweep.direction), on_foot, sweep.limit);
        search.run(lane, &to_stops, &from_stops);
        Ok(search)
    }

    /// Improves each lane's costs on foot with what riding allows.
    pub(super) fn spread_on(&self, arch: pulp::Arch, sweep: Sweep<'_>, lanes: &[&[Cost]]) -> Result<Vec<Row>> {
        let on_foot = self.interchange.walk.spread(sweep, lanes)?;
        let to_stops = self.interchange.walks(sweep.from, sweep.direction, sweep.control)?;
        let from_stops = self.interchange.walks(sweep.to, sweep.direction.reversed(), sweep.control)?;
        let pass = |(begun, on_foot)| {
            arch.dispatch(Searches {
                schedule: self.day.schedule(sweep.direction),
                changes: self.interchange.changes.times(sweep.direction),
                changes_reversed: self.interchange.changes.times(sweep.direction.reversed()),
                zero: self.zero(sweep.direction),
                waits: sweep.waits,
                limit: sweep.limit,
                begun,
                to_stops: &to_stops,
                on_foot,
                from_stops: &from_stops,
                control: sweep.control,
            })
        };
        let passes = lanes.par_chunks(WIDEST).zip(on_foot.par_chunks(WIDEST)).map(pass);
        let mut rows: Vec<Row> = passes.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        sweep.trim(&mut rows);
        Ok(rows)
    }

    /// `search` has gone between the single waypoints of `sweep`, from the cost `clock`.
    pub(super) fn legs_with_rides(&self, sweep: Sweep<'_>, clock: Cost, search: &Search<'_>) -> Result<Vec<Leg>> {
        let [set_out, reached] = [clock, search.costs[0]].map(|cost| self.zero(sweep.direction) + cost.0 as Moment);
        let direction = sweep.direction.reversed();
        let way_back = WayBack {
            first: Some(search),
            most_boardings: usize::MAX,
            direction,
            schedule: self.day.schedule(direction),
            changes: &self.interchange.changes,
            begins: -reached,
            deadline: -set_out,
        };
        let setting_out = &self.interchange.walks(sweep.to, direction, sweep.control)?[0];
        let ending = &self.interchange.walks(sweep.from, sweep.direction, sweep.control)?[0];
        let stages = way_back.stages(setting_out, ending, sweep.control)?;
        let stages = stages.ok_or_else(|| Error::internal("a journey could not be retraced"))?;
        match sweep.direction {
            Direction::Forward => self.itinerary(sweep, &stages, set_out, reached),
            Direction::Backward => self.itinerary(sweep, &stages, -reached, -set_out),
        }
    }
}

impl Router for Transit {
    fn key(&self) -> u64 {
        fingerprint(&(self.interchange.walk.key(), self.interchange.max_walk, &self.day.days, self.start))
    }

    fn join(&self, spot: Location, metres: f64) -> Option<Waypoint> {
        self.interchange.walk.join(spot, metres)
    }

    fn length_factor(&self) -> f64 {
        0.0
    }

    /// The timetable's few days are nothing beside what a cost can hold, so the walk decides.
    fn dearest_trip(&self) -> u64 {
        self.interchange.walk.dearest_trip().max(3 * 86_400 * SECOND as u64)
    }

    fn is_timetabled(&self) -> bool {
        true
    }

    fn free_lanes(&self) -> usize {
        self.interchange.walk.free_lanes()
    }

    fn prepare(&self, waypoints: &Waypoints, control: &Control) -> Result<()> {
        self.interchange.walks(waypoints, Direction::Forward, control)?;
        self.interchange.walks(waypoints, Direction::Backward, control).map(drop)
    }

    fn spread(&self, sweep: Sweep<'_>, lanes: &[&[Cost]]) -> Result<Vec<Row>> {
        self.spread_on(pulp::Arch::new(), sweep, lanes)
    }

    fn by_appointment(&self, sweep: Sweep<'_>, appointments: &[Appointment]) -> Result<Row> {
        self.profile(sweep, appointments)
    }

    fn starting_later(&self, by: Cost) -> Option<SharedRouter> {
        let start = self.start.checked_add_unsigned(by.0).filter(|&start| start < Moment::MAX / 4)?;
        Some(Arc::new(Self { interchange: self.interchange.clone(), day: self.day.clone(), start }))
    }

    fn origin(&self, sweep: Sweep<'_>, lane: &[Cost], reached: Cost) -> Result<usize> {
        match self.search(sweep, lane)?.sources[0] {
            Some(source) => Ok(source as usize),
            None => self.interchange.walk.origin(sweep, lane, reached),
        }
    }

    fn legs(&self, sweep: Sweep<'_>, clock: Cost) -> Result<Vec<Leg>> {
        let search = self.search(sweep, &[clock])?;
        match search.sources[0] {
            Some(_) => self.legs_with_rides(sweep, clock, &search),
            // Walking is as quick, and takes the fewest vehicles.
            None => self.interchange.walk.legs(sweep, clock),
        }
    }
}
