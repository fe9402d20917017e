//! Trips whose time is fixed at their far end, for many far ends from one search.
//!
//! The departures near the home are taken from the latest back, as far as some far end could still gain by it.
//!
//! Invariant: at a stop point, each arrival that is kept leaves home no later than the one before, and is set down
//! sooner. So the first that is in time is the best.
//!
//! Cost: one [`EverEarlier`] search, and for each window O(a w log d), with a open appointments, w walks from each
//! and d departures in the window.

use super::ever_earlier::{EverEarlier, RunAtStop};
use super::schedule::Schedule;
use super::side_by_side::Searches;
use super::walks::{Walk, Walks};
use super::{Moment, SECOND, Transit};
use crate::geometry::Cost;
use crate::routing::{Appointment, Router, Row, Sweep, WIDEST, Waits, slices};
use crate::support::Result;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::ops::Range;

/// Departures are looked through this far back at a time, or a quarter as far as before if that is more.
const STEP: Moment = 1800 * SECOND;

/// Looking through so long a span takes about as long as searching back from [`WIDEST`] far ends.
const AS_SLOW_AS_A_PASS: u32 = 2 * 3600 * SECOND as u32;

#[derive(Clone, Copy)]
struct Departure {
    leaves_home: Moment,
    on: RunAtStop,
}

#[derive(Clone, Copy)]
struct Arrival {
    leaves_home: Moment,
    set_down: Moment,
}

/// An appointment whose cost an earlier departure could still lower.
struct Open {
    index: usize,
    appointment: Appointment,
    deadline: Moment,
    cost: Cost,
}

impl Transit {
    pub(super) fn profile(&self, sweep: Sweep<'_>, appointments: &[Appointment]) -> Result<Row> {
        debug_assert_eq!(sweep.from.len(), 1);
        let direction = sweep.direction;
        let mut costs = self.interchange.walk.by_appointment(sweep, appointments)?;
        let from_home = self.interchange.walks(sweep.from, direction, sweep.control)?;
        let to_targets = self.interchange.walks(sweep.to, direction.reversed(), sweep.control)?;
        let mut open = Vec::new();
        for (index, &appointment) in appointments.iter().enumerate() {
            if appointment.clock.is_finite() && !to_targets[appointment.slot].is_empty() {
                let deadline = -self.zero(direction.reversed()).saturating_add_unsigned(appointment.clock.0);
                open.push(Open { index, appointment, deadline, cost: costs[index] });
            }
        }
        let Some(earliest) = open.iter().map(|open| open.deadline).min() else { return Ok(costs) };
        let latest = open.iter().map(|open| open.deadline).fold(earliest, Moment::max);

        let schedule = self.day.schedule(direction);
        let changes = self.interchange.changes.times(direction);
        let mut search = EverEarlier::new(schedule, changes, latest);
        // By stop point: those of the last window, the latest departure first.
        let mut arrivals: Vec<Vec<Arrival>> = vec![Vec::new(); changes.len()];
        let mut window = earliest.saturating_sub(STEP)..latest.saturating_add(1);
        while has_departure_before(schedule, &from_home[0], window.end) {
            let passes = if window.end > latest { 1 } else { latest.abs_diff(window.end) / AS_SLOW_AS_A_PASS };
            if open.len() <= WIDEST * passes as usize {
                for (open, cost) in open.iter().zip(self.back_from_each(sweep, &open, &from_home, &to_targets)?) {
                    costs[open.index] = cost;
                }
                break;
            }
            for Departure { leaves_home, on } in departures(schedule, &from_home[0], &window) {
                sweep.control.check()?;
                search.set_out(on, |point, set_down| arrivals[point.index()].push(Arrival { leaves_home, set_down }));
            }
            open.par_iter_mut().with_min_len(2048).for_each(|open| {
                open.cost = by_riding(&arrivals, &to_targets[open.appointment.slot], open.deadline, open.cost);
            });
            for open in &open {
                costs[open.index] = open.cost;
            }
            open.retain(|open| open.cost.0 > open.deadline.abs_diff(window.start));
            arrivals.iter_mut().for_each(Vec::clear);
            let step = STEP.max(earliest.saturating_sub(window.start) / 4);
            window = window.start.saturating_sub(step)..window.start;
        }
        Ok(costs)
    }

    /// The final costs, by a lane for each.
    fn back_from_each(&self, sweep: Sweep<'_>, open: &[Open], from_home: &Walks, to_targets: &Walks) -> Result<Row> {
        let passes = open.par_chunks(WIDEST).map(|open| self.pass_back(sweep, open, from_home, to_targets));
        Ok(passes.collect::<Result<Vec<_>>>()?.concat())
    }

    /// For as many as fit side by side.
    fn pass_back(&self, sweep: Sweep<'_>, open: &[Open], from_home: &Walks, to_targets: &Walks) -> Result<Row> {
        let direction = sweep.direction.reversed();
        let mut begun = vec![vec![Cost::NEVER; open.len()]; open.len()];
        for (lane, open) in open.iter().enumerate() {
            begun[lane][lane] = open.appointment.clock;
        }
        let rows = pulp::Arch::new().dispatch(Searches {
            schedule: self.day.schedule(direction),
            changes: self.interchange.changes.times(direction),
            changes_reversed: self.interchange.changes.times(sweep.direction),
            zero: self.zero(direction),
            waits: Waits::Counted,
            limit: Cost::NEVER,
            begun: &slices(&begun),
            to_stops: &open.iter().map(|open| to_targets[open.appointment.slot].iter().copied()).collect(),
            on_foot: &Vec::from_iter(open.iter().map(|open| vec![open.appointment.clock + open.cost])),
            from_stops: from_home,
            control: sweep.control,
        })?;
        Ok(rows.iter().zip(open).map(|(row, open)| (row[0] - open.appointment.clock).min(open.cost)).collect())
    }
}

/// The least time from leaving home to `deadline`, if that is under `best`.
fn by_riding(arrivals: &[Vec<Arrival>], walks: &[Walk], deadline: Moment, mut best: Cost) -> Cost {
    debug_assert!(walks.is_sorted_by_key(|walk| walk.time));
    for &Walk { stop_point, time } in walks {
        if time >= best {
            break;
        }
        let arrivals = &arrivals[stop_point.index()];
        let latest = deadline.saturating_sub_unsigned(time.0);
        if arrivals.last().is_some_and(|soonest| soonest.set_down <= latest) {
            debug_assert!(arrivals.is_sorted_by(|a, b| a.leaves_home >= b.leaves_home && a.set_down > b.set_down));
            let arrival = arrivals[arrivals.partition_point(|arrival| arrival.set_down > latest)];
            best = best.min(Cost::capped(deadline.abs_diff(arrival.leaves_home).into()));
        }
    }
    best
}

/// The departures near the home for which one leaves it within `window`, the latest first.
fn departures(schedule: &Schedule, from_home: &[Walk], window: &Range<Moment>) -> Vec<Departure> {
    let mut found = Vec::new();
    for walk in from_home {
        let walking = walk.time.0 as Moment;
        for &stop in &schedule.boardings[walk.stop_point.index()] {
            let halt = schedule.halt(stop);
            let Some(first) = halt.catch(window.start.saturating_add(walking)) else { continue };
            for (run, departure) in (first..).zip(&halt.departures()[first as usize..]) {
                let leaves_home = departure - walking;
                if leaves_home >= window.end {
                    break;
                }
                found.push(Departure { leaves_home, on: RunAtStop { stop, run } });
            }
        }
    }
    found.sort_unstable_by_key(|departure| Reverse(departure.leaves_home));
    found
}

/// Whether there is any departure for which one leaves home before `moment`.
fn has_departure_before(schedule: &Schedule, from_home: &[Walk], moment: Moment) -> bool {
    for walk in from_home {
        for &stop in &schedule.boardings[walk.stop_point.index()] {
            if let Some(first) = schedule.halt(stop).departures().first()
                && first - (walk.time.0 as Moment) < moment
            {
                return true;
            }
        }
    }
    false
}
