//! One router for each way of travelling that a scenario uses.

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::ProblemBuilder;
use super::means::Means;
use crate::geometry::{Bounds, Unit};
use crate::map::RideDays;
use crate::routing::Travel;
use crate::routing::transit::{Interchange, Moment, SECOND, ServiceDay, Transit, timetabled_ferries};
use crate::routing::{Location, Roads, Router, Straight};
use crate::scenario::{Clock, Metric, time_text};
use crate::support::error::Remedy;
use crate::support::{Error, Result, paths::short_name};
use std::sync::Arc;

const HALF_A_DAY: Moment = 12 * 3600 * SECOND;

impl ProblemBuilder<'_> {
    pub(super) fn router_of(&self, means: Means) -> usize {
        self.means.iter().position(|&known| known == means).unwrap_or(0)
    }

    pub(super) fn router_home(&self, means: Means) -> usize {
        self.means.iter().rposition(|&known| known == means).unwrap_or(0)
    }

    /// Returns the unit of their costs.
    pub(super) fn add_routers(&mut self, homes: &[[Location; 2]]) -> Result<Unit> {
        let dataset = self.dataset;
        let scenario = self.scenario;
        if scenario.metric == Metric::Straight {
            let straight = Straight::new(
                dataset.map().frame,
                homes
                    .iter()
                    .flatten()
                    .map(|location| location.at)
                    .chain(scenario.own_places.iter().filter_map(|own| own.at.coordinates()))
                    .map(|at| dataset.map().frame.unwrapped(at))
                    .fold(dataset.extent, Bounds::with),
            );
            let unit = straight.unit();
            self.routers.push(Arc::new(straight));
            self.joining_keys.push(0);
            return Ok(unit);
        }
        self.means = scenario.members().iter().map(Means::of_member).collect();
        if scenario.query.categories().len() > 1 || scenario.uses_transit() {
            self.means.extend(Means::of_group(scenario));
        }
        self.means.sort_unstable();
        self.means.dedup();
        if !dataset.map().has_streets() {
            self.means.truncate(1);
        }
        let start = scenario.clock.as_ref().map(|clock| clock.date.to_datetime(clock.start));
        let at_the_start = self.means.clone();
        let mut unit = Unit::METRES;
        for &means in &at_the_start {
            unit = self.add_router(means, &self.travel(means, start)?)?;
        }
        if let Some(parting) = self.parting() {
            for means in at_the_start {
                let travel = self.travel(means, Some(parting))?;
                if travel != self.travel(means, start)? {
                    self.add_router(means, &travel)?;
                    self.means.push(means);
                }
            }
        }
        Ok(unit)
    }

    /// When an outing's ways home are judged: at its end, or else after its stays.
    fn parting(&self) -> Option<DateTime> {
        let scenario = self.scenario;
        if !scenario.query.kind().moves_together() {
            return None;
        }
        let clock = scenario.clock.as_ref()?;
        let start = clock.date.to_datetime(clock.start);
        let Some(end) = clock.end else {
            let minutes: f64 = scenario.query.categories().iter().map(|stop| clock.minutes_at(stop)).sum();
            return Some(start.saturating_add(SignedDuration::from_mins(minutes as i64)));
        };
        Some(clock.date.to_datetime(end).saturating_add(SignedDuration::from_hours(if end < clock.start {
            24
        } else {
            0
        })))
    }

    fn travel(&self, means: Means, when: Option<DateTime>) -> Result<Travel> {
        let dataset = self.dataset;
        let mut travel = dataset.routable.travel(means.streets, self.scenario.metric == Metric::Time, when)?;
        if means.rides
            && let Some(clock) = &self.scenario.clock
        {
            let days = self.ride_days(clock)?;
            let find = || Ok(timetabled_ferries(dataset.map(), &dataset.feeds, &days));
            travel.timetabled_ferries = dataset.timetabled_ferries.get(&days, find)?.to_vec();
        }
        Ok(travel)
    }

    fn add_router(&mut self, means: Means, travel: &Travel) -> Result<Unit> {
        let roads = self.dataset.routable.roads(travel, self.control)?;
        let unit = roads.unit();
        self.joining_keys.push(roads.key());
        match &self.scenario.clock {
            Some(clock) if means.rides => {
                let transit = Arc::new(self.timetable(roads, clock)?);
                self.routers.push(transit.clone());
                self.transit = Some(transit);
            }
            _ => self.routers.push(roads),
        }
        Ok(unit)
    }

    fn ride_days(&self, clock: &Clock) -> Result<RideDays> {
        let dataset = self.dataset;
        if !clock.borrow_rides {
            return Ok(RideDays::as_published(clock.date));
        }
        let borrow = || Ok(RideDays::borrowing(clock.date, &dataset.feeds, dataset.locality()));
        Ok(dataset.ride_days.get(clock.date, borrow)?.as_ref().clone())
    }

    fn timetable(&mut self, walk: Arc<Roads>, clock: &Clock) -> Result<Transit> {
        let dataset = self.dataset;
        let Some((first, last)) = dataset.service_dates() else {
            let overlaps = dataset.feeds.iter().any(|feed| !feed.trips.is_empty());
            return Err(Error::no_plan(if overlaps {
                "The timetable has no day of service."
            } else {
                "The timetable does not overlap the map, so no one can ride. Add a feed of this area."
            }));
        };
        let max_walk = Unit::SECONDS.within(clock.max_walk_minutes * 60.0);
        let interchange = dataset.interchanges.get((walk.key(), max_walk), || {
            Interchange::new(walk, dataset.feeds.clone(), max_walk, &dataset.disk_for_timetables(), self.control)
        })?;
        let days = self.ride_days(clock)?;
        let day = dataset.days.get(&days, || ServiceDay::new(&interchange, days.clone(), self.control))?;
        let start = day.moment(0, clock.start)?;
        let when = format!("{} on {}", time_text(clock.start), clock.date);
        if !day.has_departure(start - HALF_A_DAY..=start + HALF_A_DAY) {
            let borrowing = self.ride_days(&Clock { borrow_rides: true, ..clock.clone() })?;
            let may_borrow = borrowing != days;
            return Err(Error::no_plan(format!(
                "No vehicle leaves within 12 hours of {when}. The timetable runs from {first} to {last}; \
                 choose a day with service."
            ))
            .mended_by(Vec::from_iter(may_borrow.then_some(Remedy::BorrowRides))));
        } else if !day.has_departure(start..=start + HALF_A_DAY) {
            self.warn(format!("The last vehicle has left by {when}; none follows within 12 hours."));
        }
        for (index, feed) in dataset.feeds.iter().enumerate() {
            if !feed.runs_on(days.running(index, feed, 0))
                && let Some((first, last)) = feed.service_dates()
            {
                self.warn(format!(
                    "{} ({}) has no service on {}; its timetable runs from {first} to {last}.",
                    feed.name,
                    short_name(&feed.file),
                    clock.date
                ));
            }
        }
        if dataset.feeds.iter().any(|feed| feed.invented) {
            self.warn("The tram times are invented. Do not travel by them.".into());
        }
        Ok(Transit { interchange, day, start })
    }
}
