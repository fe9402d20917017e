//! What a rider should know before trusting a plan.

use super::itinerary::vehicle_in_words;
use crate::geometry::{Cost, Rounding};
use crate::map::Traffic;
use crate::planner::{Caution, Concern, Hop, Routes, Solved};
use crate::routing::transit::{Boarding, Moment, SECOND};
use crate::routing::{Leg, Manner};

const LONG_WALK: Cost = Cost(45 * 60 * SECOND as u32);
const LONG_WAIT: Cost = Cost(3600 * SECOND as u32);
const TIGHT_CHANGE: Cost = Cost(90 * SECOND as u32);

impl Solved {
    pub(in crate::planner) fn ride_cautions(&self, routes: &Routes) -> Vec<Caution> {
        let mut cautions = Vec::new();
        for (index, (member, hops)) in self.problem.members.iter().zip(routes).enumerate() {
            for hop in hops.iter().filter(|hop| !hop.shared || index == 0) {
                let router = match self.problem.question.as_outing() {
                    Some(outing) if hop.shared || hop.legs_to_the_vehicle.is_some() => outing.router,
                    _ => member.router,
                };
                if self.problem.router(router).is_timetabled() {
                    let who = if hop.shared { "The group".to_owned() } else { self.problem.heading(index) };
                    let concern = if hop.shared { Concern::Everyone } else { Concern::Member(index) };
                    cautions.extend(self.warn_of(hop, &who).into_iter().map(|text| Caution { concern, text }));
                }
            }
        }
        cautions
    }

    fn amount(&self, cost: Cost) -> String {
        Rounding::MINUTES.say(Rounding::MINUTES.nearest(self.problem.unit.value(cost)))
    }

    fn warn_of(&self, hop: &Hop, who: &str) -> Vec<String> {
        let mut warnings = Vec::new();
        let goal = hop.reaches.as_ref().map_or("the end of their trip".to_owned(), |visit| self.problem.label(visit));
        let on_foot = hop.legs.iter().filter(|leg| leg.manner == Manner::Street(Some(Traffic::Foot)));
        let walk = Leg::total_cost(on_foot);
        if walk > LONG_WALK && !hop.has_a_ride() {
            let limit = self.scenario.clock.as_ref().map_or(0.0, |clock| clock.max_walk_minutes);
            let walk = self.amount(walk);
            warnings.push(format!("{who} walks {walk} to {goal}: no ride within a walk of {limit} min is quicker."));
        }
        let mut now = hop.begins.unwrap_or(0);
        for (position, leg) in hop.legs.iter().enumerate() {
            if leg.manner == Manner::Wait && leg.cost > LONG_WAIT {
                let until = match hop.legs[position..].iter().find_map(|leg| leg.ride()) {
                    Some(ride) => format!("for {} at {}", vehicle_in_words(ride), ride.stops[0].name),
                    None => format!("at {goal}, as no later ride is in time"),
                };
                warnings.push(format!("{who} waits {} {until}.", self.amount(leg.cost)));
            }
            if let Some(ride) = leg.ride() {
                let time = self.time_of_day(now).unwrap_or_default();
                let which = format!("{} at {time} from {}", vehicle_in_words(ride), ride.stops[0].name);
                if ride.must_be_booked {
                    warnings.push(format!("{who} must book {which} beforehand."));
                }
                if let Boarding::Change { spare } = ride.boarding
                    && spare < TIGHT_CHANGE
                {
                    warnings.push(format!(
                        "{who} has only {} to spare for the change to {which}.",
                        self.problem.unit.say(spare)
                    ));
                }
            }
            now += leg.cost.0 as Moment;
        }
        warnings
    }
}
