//! Journeys beside the one that a plan takes: the next, the last, and one with fewer changes. They set no cost.

use super::journey::WayBack;
use super::{Moment, SECOND, Transit};
use crate::geometry::{Cost, Point};
use crate::routing::Direction::{Backward, Forward};
use crate::routing::streets::JOINING_METRES;
use crate::routing::{Leg, Location, Manner, Router, Sweep, Waypoints};
use crate::support::{Control, Result};
use std::ops::Range;

/// So many late journeys that are slower than walking are passed over in search of the last.
const MOST_PASSED_OVER: usize = 12;

pub struct Journey {
    pub begins: Moment,
    pub legs: Vec<Leg>,
}

impl Journey {
    fn moment_before(&self, leg: usize) -> Moment {
        self.begins + Leg::total_cost(&self.legs[..leg]).0 as Moment
    }

    /// Each ride with its departure.
    pub fn rides(&self) -> impl Iterator<Item = (Moment, &super::Ride)> {
        self.legs.iter().enumerate().filter_map(|(index, leg)| Some((self.moment_before(index), leg.ride()?)))
    }

    /// As late as one can.
    pub fn leaves(&self) -> Moment {
        let on_the_way = self.legs.iter().take_while(|leg| leg.ride().is_none());
        self.begins + Leg::total_cost(on_the_way.filter(|leg| leg.manner == Manner::Wait)).0 as Moment
    }

    pub fn arrives(&self) -> Moment {
        self.moment_before(self.legs.iter().rposition(|leg| leg.manner != Manner::Wait).map_or(0, |last| last + 1))
    }
}

impl Transit {
    fn starting_at(&self, start: Moment) -> Self {
        Self { interchange: self.interchange.clone(), day: self.day.clone(), start }
    }

    fn joined(&self, ends: [Point; 2]) -> Option<[Waypoints; 2]> {
        let [from, to] = ends.map(|at| self.join(Location { at, node: None }, JOINING_METRES));
        Some([from?, to?].map(|waypoint| Waypoints::new(vec![waypoint])))
    }

    /// The soonest to arrive, which may be a walk.
    pub fn next_journey(&self, ends: [Point; 2], begins: Moment, control: &Control) -> Result<Option<Journey>> {
        let Some([from, to]) = self.joined(ends) else { return Ok(None) };
        let later = self.starting_at(begins);
        let sweep = Sweep::new(&from, &to, Forward, control);
        if !later.spread_one(sweep, &[Cost::ZERO])?[0].is_finite() {
            return Ok(None);
        }
        Ok(Some(Journey { begins, legs: later.legs(sweep, Cost::ZERO)? }))
    }

    /// The last to leave `during` a time and arrive in it, of those that are quicker than walking.
    pub fn last_journey(&self, ends: [Point; 2], during: Range<Moment>, control: &Control) -> Result<Option<Journey>> {
        let Some([from, to]) = self.joined(ends) else { return Ok(None) };
        let sweep = Sweep::new(&to, &from, Backward, control);
        let walk = self.interchange.walk.spread_one(sweep, &[Cost::ZERO])?[0];
        let mut deadline = during.end;
        for _ in 0..MOST_PASSED_OVER {
            let until_then = self.starting_at(deadline);
            let search = until_then.search_to_beat(sweep, &[Cost::ZERO], vec![Cost::NEVER])?;
            if search.sources[0].is_none() || deadline.saturating_sub_unsigned(search.costs[0].0) < during.start {
                break;
            }
            let legs = until_then.legs_with_rides(sweep, Cost::ZERO, &search)?;
            let journey = Journey { begins: deadline - search.costs[0].0 as Moment, legs };
            if journey.arrives().abs_diff(journey.leaves()) < walk.0 {
                return Ok(Some(journey));
            }
            deadline = journey.arrives() - SECOND;
        }
        Ok(None)
    }

    /// One that leaves and arrives `during` a time, on the fewest vehicles.
    pub fn journey_with_at_most(
        &self,
        most_boardings: usize,
        ends: [Point; 2],
        during: Range<Moment>,
        control: &Control,
    ) -> Result<Option<Journey>> {
        let Some([from, to]) = self.joined(ends) else { return Ok(None) };
        let way = WayBack {
            first: None,
            most_boardings,
            direction: Forward,
            schedule: self.day.schedule(Forward),
            changes: &self.interchange.changes,
            begins: during.start,
            deadline: during.end,
        };
        let setting_out = &self.interchange.walks(&from, Forward, control)?[0];
        let ending = &self.interchange.walks(&to, Backward, control)?[0];
        let Some(stages) = way.stages(setting_out, ending, control)? else { return Ok(None) };
        let legs = self.itinerary(Sweep::new(&from, &to, Forward, control), &stages, during.start, during.end)?;
        Ok(Some(Journey { begins: during.start, legs }))
    }
}
