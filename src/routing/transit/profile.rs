//! Trips whose time is fixed at their far end, for many far ends from one search (range RAPTOR, from the same paper).
//!
//! The departures near the home are taken from the latest back, and the search keeps its times throughout: a stop
//! point that one reaches no sooner by leaving earlier needs no second look.

use super::raptor::{Rounds, Search};
use super::schedule::Schedule;
use super::stop_points::StopPointId;
use super::walks::Walk;
use super::{Moment, SECOND, Transit};
use crate::geometry::Cost;
use crate::routing::{Appointment, Row, Sweep};
use crate::support::Result;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::ops::Range;

/// Departures are looked through this far back, and then twice as far each time while that can help.
const FIRST_SPAN: Moment = 3600 * SECOND;

#[derive(Clone, Copy)]
struct Departure {
    leaves_home: Moment,
    stop_point: StopPointId,
    departs: Moment,
}

#[derive(Clone, Copy)]
struct Arrival {
    leaves_home: Moment,
    set_down: Moment,
}

impl Transit {
    pub(super) fn profile(&self, sweep: Sweep<'_>, appointments: &[Appointment]) -> Result<Row> {
        let direction = sweep.direction;
        let on_foot = crate::routing::Router::by_appointment(self.interchange.walk.as_ref(), sweep, appointments)?;
        let from_home = &self.interchange.walks(sweep.from, direction, sweep.control)?[0];
        let to_targets = self.interchange.walks(sweep.to, direction.reversed(), sweep.control)?;
        let deadline = |appointment: &Appointment| {
            let can_ride = appointment.clock.is_finite() && !to_targets[appointment.slot].is_empty();
            can_ride.then(|| -self.zero(direction.reversed()).saturating_add_unsigned(appointment.clock.0))
        };
        let deadlines: Vec<Option<Moment>> = appointments.iter().map(deadline).collect();
        let known = || deadlines.iter().flatten().copied();
        let Some((earliest, latest)) = known().min().zip(known().max()) else { return Ok(on_foot) };

        let schedule = self.day.schedule(direction);
        let changes = self.interchange.changes.times(direction);
        let mut search = Search::new(schedule, changes, latest, Row::new(), Cost::ZERO);
        let mut rounds = Rounds::new(&search);
        // By stop point, the latest first.
        let mut arrivals: Vec<Vec<Arrival>> = vec![Vec::new(); changes.len()];
        let mut costs = on_foot;
        let mut span = FIRST_SPAN;
        let mut window = earliest.saturating_sub(span)..latest.saturating_add(1);
        loop {
            for Departure { leaves_home, stop_point, departs } in departures(schedule, from_home, &window) {
                sweep.control.check()?;
                search.board(stop_point, departs, &mut rounds, |point, set_down| {
                    arrivals[point.index()].push(Arrival { leaves_home, set_down });
                });
            }
            let lower = |((cost, appointment), deadline): ((&mut Cost, &Appointment), &Option<Moment>)| {
                let Some(deadline) = *deadline else { return false };
                *cost = by_riding(&arrivals, &to_targets[appointment.slot], deadline, *cost);
                cost.0 > deadline.abs_diff(window.start)
            };
            let each = costs.par_iter_mut().zip(appointments).zip(&deadlines).with_min_len(512);
            let earlier_may_help = each.map(lower).filter(|&may_help| may_help).count() > 0;
            if !earlier_may_help || !has_earlier_departure(schedule, from_home, window.start) {
                return Ok(costs);
            }
            span = span.saturating_mul(2);
            window = earliest.saturating_sub(span)..window.start;
        }
    }
}

/// The least time from leaving home to `deadline`, if that is under `best`.
fn by_riding(arrivals: &[Vec<Arrival>], walks: &[Walk], deadline: Moment, mut best: Cost) -> Cost {
    for &Walk { stop_point: point, time: walk } in walks.iter() {
        if walk >= best {
            break;
        }
        let arrivals = &arrivals[point.index()];
        let latest = deadline.saturating_sub_unsigned(walk.0);
        if let Some(arrival) = arrivals.get(arrivals.partition_point(|arrival| arrival.set_down > latest)) {
            best = best.min(Cost::capped(deadline.abs_diff(arrival.leaves_home).into()));
        }
    }
    best
}

/// Each stop point near the home, with the walk to it and the departures of one of its patterns.
fn boardings<'a>(
    schedule: &'a Schedule,
    from_home: &'a [Walk],
) -> impl Iterator<Item = (StopPointId, Moment, &'a [Moment])> {
    from_home.iter().flat_map(move |&Walk { stop_point: point, time: walk }| {
        schedule.boardings[point.index()].iter().map(move |&(pattern, stop)| {
            (point, walk.0 as Moment, schedule.patterns[pattern as usize].departures_at(stop as usize))
        })
    })
}

/// Those for which one leaves home within `window`, the latest first.
fn departures(schedule: &Schedule, from_home: &[Walk], window: &Range<Moment>) -> Vec<Departure> {
    let mut found = Vec::new();
    for (stop_point, walk, times) in boardings(schedule, from_home) {
        let [first, end] = [window.start, window.end].map(|edge| times.partition_point(|&time| time - walk < edge));
        let departure = |&departs: &Moment| Departure { leaves_home: departs - walk, stop_point, departs };
        found.extend(times[first..end].iter().map(departure));
    }
    found.sort_unstable_by_key(|departure| Reverse(departure.leaves_home));
    found
}

fn has_earlier_departure(schedule: &Schedule, from_home: &[Walk], than: Moment) -> bool {
    boardings(schedule, from_home).any(|(_, walk, times)| times.first().is_some_and(|&time| time - walk < than))
}
