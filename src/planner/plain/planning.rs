//! Makes a plain plan of a solution.

use super::plan::*;
use crate::map::Hours;
use crate::map::kinds::icon;
use crate::planner::explaining::directions;
use crate::planner::explaining::itinerary::{arrival, vehicle_in_words};
use crate::planner::{Hop, Solved};
use crate::routing::transit::{Boarding, Moment, Ride};
use crate::routing::{Leg, Manner};
use crate::scenario::{Metric, QueryKind};
use crate::solve::{Solution, Visit};
use crate::support::text::clipped;
use crate::support::{Control, Result};
use rayon::prelude::*;
use std::ops::Range;

impl Solved {
    /// An index past the last stands for the last.
    pub fn plan(&self, index: usize, control: &Control) -> Result<Plan> {
        let index = index.min(self.overview.plan_count - 1);
        let solution = &self.outcome.plans[index];
        let routes = self.routes(solution, control)?;
        let stops = self.stops(solution, &routes);
        let mut trips = Vec::new();
        for (member, hops) in routes.iter().enumerate() {
            control.check()?;
            trips.push(self.trip(solution, member, hops, &stops));
        }
        trips
            .par_iter_mut()
            .zip(&routes)
            .try_for_each(|(trip, hops)| self.add_fallbacks(hops, &mut trip.itinerary, control))?;
        Ok(Plan {
            index,
            summary: self.summary(index),
            meets: self.when(self.meeting_time(&routes)),
            ends: self.when(self.parting_time()),
            cautions: self.all_cautions(solution, &routes),
            stops,
            trips,
        })
    }

    pub fn summary(&self, index: usize) -> Summary {
        let solution = &self.outcome.plans[index];
        Summary {
            figures: self.figures(solution),
            score: solution.score(),
            gap: self.gap(solution),
            price_of_fairness: self.price_of_fairness(solution),
        }
    }

    /// The plan with turn-by-turn directions for some members. They take too long to find for every plan that is drawn.
    pub fn with_directions(&self, plan: &Plan, members: Range<usize>) -> Plan {
        let map = self.dataset.map();
        let mut plan = plan.clone();
        for member in members {
            let trip = &mut plan.trips[member];
            let start = map.name_of_spot(&self.problem.places, self.overview.members[member].start.at);
            trip.start_address = start.map(|name| clipped(&name, 120));
            for leg in trip.hops.iter_mut().flat_map(|hop| &mut hop.legs) {
                if let LegKind::Street(traffic) = leg.kind {
                    leg.turns = directions::turns(map, traffic, &leg.path);
                }
            }
        }
        plan
    }

    pub fn place_card(&self, visit: &Visit) -> PlaceCard {
        let places = &self.problem.places;
        let place = places.get(visit.place());
        let details = places.details(visit.place());
        PlaceCard {
            id: place.id.to_owned(),
            name: place.name.to_owned(),
            label: self.label(visit),
            category: visit.layer.category.clone(),
            icon: icon(&visit.layer.category, places),
            has_rivals: visit.layer.place_count() > 1,
            gate: self.position(visit),
            middle: place.at,
            address: self.address(visit),
            map_link: self.map_link(visit),
            hours: details.hours.to_owned(),
            hours_unknown: self.has_unknown_hours(visit),
            phone: details.phone.to_owned(),
            dialled: details.dialled(),
            wheelchair: details.wheelchair.to_owned(),
            website: details.website.to_owned(),
            web_link: details.web_link(),
        }
    }

    fn when(&self, moment: Option<Moment>) -> Option<When> {
        Some(self.day.as_ref()?.when(moment?))
    }

    /// Whether everyone shares the member's visit at `position`, and its number.
    fn role_of(&self, position: usize, visits: &[Visit]) -> (bool, Option<usize>) {
        match self.kind() {
            QueryKind::Outing => (true, Some(position + 1)),
            QueryKind::Meetup if position + 1 == visits.len() => (true, None),
            QueryKind::Errands | QueryKind::Meetup => (false, Some(position + 1)),
        }
    }

    fn stops(&self, solution: &Solution, routes: &[Vec<Hop>]) -> Vec<PlannedStop> {
        let mut roles = Vec::new();
        for (member, visits) in solution.visits.iter().enumerate() {
            for (position, visit) in visits.iter().enumerate() {
                match self.role_of(position, visits) {
                    (true, number) if member == 0 => roles.push((None, number, visit)),
                    (true, _) => {}
                    (false, number) => roles.push((Some(member), number, visit)),
                }
            }
        }
        roles.sort_by_key(|(member, ..)| member.is_some());
        let stop = |(member, number, visit): (Option<usize>, Option<usize>, &Visit)| {
            let visitors = member.map_or(routes, |member| &routes[member..=member]);
            // A member's hop leads to their visit of the same position, and a venue is each one's last.
            let arrivals = visitors.iter().filter_map(|hops| arrival(&hops[number.unwrap_or(hops.len()) - 1]));
            let begins = self.when(arrivals.max());
            let place = self.place_card(visit);
            let hours_that_day = begins
                .and_then(|begins| Hours::of_place(&place.hours)?.in_words(begins.local, self.dataset.locality()));
            PlannedStop { visit: visit.clone(), member, number, begins, stay: visit.layer.stay, hours_that_day, place }
        };
        roles.into_par_iter().with_min_len(16).map(stop).collect()
    }

    fn trip(&self, solution: &Solution, member: usize, hops: &[Hop], stops: &[PlannedStop]) -> PlannedTrip {
        let visits = &solution.visits[member];
        let mut planned = Vec::new();
        for (position, hop) in hops.iter().enumerate() {
            let mut reaches = None;
            if position < visits.len() {
                let (is_shared, number) = self.role_of(position, visits);
                let visitor = if is_shared { None } else { Some(member) };
                reaches = stops.iter().position(|stop| (stop.member, stop.number) == (visitor, number));
            }
            planned.push(PlannedHop {
                shared: hop.shared,
                reaches,
                cost: hop.cost(),
                counted_stay: self.counted_stay(hops, position),
                begins: self.when(hop.begins),
                ends: self.when(hop.ends()),
                legs: self.legs(hop),
            });
        }
        let cost = solution.costs[member];
        PlannedTrip {
            cost,
            cost_of_friendship: self.outcome.least.as_ref().map(|(_, own)| cost - own[member]),
            leaves: self.when(hops[0].latest_departure()),
            start_address: None,
            hops: planned,
            itinerary: self.itinerary(solution, hops),
        }
    }

    pub(in crate::planner) fn legs(&self, hop: &Hop) -> Vec<PlannedLeg> {
        let mut now = hop.begins;
        let mut legs = Vec::new();
        for leg in &hop.legs {
            let departs = self.when(now);
            now = now.map(|now| now + leg.cost.0 as Moment);
            legs.push(PlannedLeg {
                kind: self.kind_of(leg),
                cost: leg.cost,
                path: leg.path.clone(),
                departs,
                arrives: self.when(now),
                ride: leg.ride().map(planned_ride),
                turns: Vec::new(),
            });
        }
        legs
    }

    fn kind_of(&self, leg: &Leg) -> LegKind {
        match leg.manner {
            Manner::Street(Some(traffic)) => LegKind::Street(traffic),
            Manner::Street(None) if self.scenario.metric == Metric::Straight => LegKind::Straight,
            Manner::Street(None) => LegKind::Network,
            Manner::Ferry => LegKind::Ferry,
            Manner::Ride(_) => LegKind::Ride,
            Manner::Park => LegKind::Park,
            Manner::Wait | Manner::WaitForOpening => LegKind::Wait,
        }
    }
}

fn planned_ride(ride: &Ride) -> PlannedRide {
    PlannedRide {
        vehicle: vehicle_in_words(ride),
        line: ride.line.name.clone(),
        headsign: ride.headsign.clone(),
        trip: ride.trip.clone(),
        stops: ride.stops.iter().map(|stop| stop.label.clone()).collect(),
        stays_on: ride.boarding == Boarding::StayOn,
    }
}
