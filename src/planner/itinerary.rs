//! A member's trip in words, to act on.

use super::{Hop, Solved};
use crate::geometry::{Cost, UnitKind};
use crate::routing::transit::{Boarding, Moment, Ride, RideStop, SECOND};
use crate::routing::{Leg, Manner};
use crate::scenario::{Mode, QueryKind};
use crate::solve::{Plan, Visit};

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    /// `17:32`, when the plan has a clock and the line is something that happens at a time.
    pub time: Option<String>,
    pub text: String,
    /// A stop or an end, rather than a way between two.
    pub is_stop: bool,
}

impl Solved {
    /// Rounded down, so that no one who follows it is late.
    pub(super) fn time_of_day(&self, moment: Moment) -> Option<String> {
        Some(self.wall_clock(moment)?.strftime("%H:%M").to_string())
    }

    /// When the last member reaches the venue, for a meetup that has a clock.
    pub fn meeting(&self, routes: &[Vec<Hop>]) -> Option<String> {
        let arrivals = routes.iter().flatten().filter_map(|hop| Some(hop.begins? + hop.cost().0 as Moment));
        let last = arrivals.max().filter(|_| self.kind() == QueryKind::Meetup)?;
        Some(format!("Everyone is there at {}.", self.time_of_day(last)?))
    }

    /// When the last of those who visit the place is there, if the plan has a clock.
    pub fn visit_begins(&self, visit: &Visit, routes: &[Vec<Hop>]) -> Option<String> {
        let is_it = |stop: &Visit| stop.place() == visit.place() && stop.layer.category == visit.layer.category;
        let hops = routes.iter().flatten().filter(|hop| hop.reaches.as_ref().is_some_and(is_it));
        self.time_of_day(hops.filter_map(|hop| Some(hop.begins? + hop.cost().0 as Moment)).max()?)
    }

    pub fn itinerary(&self, hops: &[Hop]) -> Vec<Instruction> {
        let mut lines = Vec::new();
        let mut arrived = None;
        let cycles = self.scenario.group_mode() == Some(Mode::Walk)
            && hops.iter().flat_map(|hop| &hop.legs).any(|leg| leg.manner == Manner::Street(Some(Mode::Bike)));
        for (index, hop) in hops.iter().enumerate() {
            // Better to leave later than to wait at the first stop.
            let needless = hop.wait_before_the_first_ride();
            let mut now = hop.begins.map(|begins| begins + needless.map_or(0, |leg| hop.legs[leg].cost.0 as Moment));
            if index == 0 || now > arrived && hop.cost() > Cost::ZERO {
                lines.push(Instruction { time: self.time_at(now), text: "Leave".into(), is_stop: index == 0 });
            }
            for (position, leg) in hop.legs.iter().enumerate().filter(|&(position, _)| Some(position) != needless) {
                if hop.legs_to_the_vehicle == Some(position) {
                    let vehicle = if leg.manner == Manner::Street(Some(Mode::Bike)) { "bike" } else { "car" };
                    let parked = hops[0].reaches.as_ref().map(|first| self.problem.label(first)).unwrap_or_default();
                    let text = format!("Back at the {vehicle}, by {parked}");
                    lines.push(Instruction { time: self.time_at(now), text, is_stop: false });
                }
                let ends = now.map(|now| now + leg.cost.0 as Moment);
                let next_ride = hop.legs[position + 1..].iter().find_map(Leg::ride);
                let stays_seated = next_ride.is_some_and(|next| next.boarding == Boarding::StayOn);
                let mut say = |time: Option<Moment>, text: String| {
                    lines.push(Instruction { time: self.time_at(time), text, is_stop: false });
                };
                match &leg.manner {
                    Manner::Ride(ride) => {
                        say(now, boarding_in_words(ride));
                        if !stays_seated {
                            say(ends, format!("Get off at {}", ride.stops[ride.stops.len() - 1].name));
                        }
                    }
                    _ if leg.cost == Cost::ZERO || stays_seated => {}
                    Manner::Wait if leg.cost < Cost(30 * SECOND as u32) => {}
                    Manner::Wait if next_ride.is_none() && leg.cost < Cost(150 * SECOND as u32) => {}
                    Manner::Wait if next_ride.is_none() => say(now, format!("Arrive {} early", self.amount(leg.cost))),
                    Manner::WaitForOpening => say(now, format!("Wait {} until it opens", self.amount(leg.cost))),
                    Manner::Park => say(None, format!("Allow {} to park", self.amount(leg.cost))),
                    Manner::Street(Some(Mode::Walk)) if hop.shared && cycles => {
                        say(None, format!("{}, pushing the bike", self.leg_in_words(leg, true)));
                    }
                    _ => say(None, self.leg_in_words(leg, hop.shared)),
                }
                now = ends;
            }
            let text = hop.reaches.as_ref().map_or("Arrive".into(), |visit| self.stop_in_words(visit));
            lines.push(Instruction { time: self.time_at(now), text, is_stop: true });
            arrived = now;
        }
        lines
    }

    /// "Regatta (cafe, hours not known)".
    fn stop_in_words(&self, visit: &Visit) -> String {
        let label = self.problem.label(visit);
        let mut notes = Vec::new();
        if !self.problem.places.get(visit.place()).name.is_empty() && !visit.layer.is_of_the_category(&label) {
            notes.push(visit.layer.category.as_str());
        }
        if self.has_unknown_hours(visit) {
            notes.push("hours not known");
        }
        if notes.is_empty() { label } else { format!("{label} ({})", notes.join(", ")) }
    }

    fn time_at(&self, moment: Option<Moment>) -> Option<String> {
        self.time_of_day(moment?)
    }

    /// A time is in whole minutes.
    pub(super) fn amount(&self, cost: Cost) -> String {
        let unit = self.problem.unit;
        match unit.kind {
            UnitKind::Seconds => unit.kind.say((unit.value(cost) / 60.0).round().max(1.0) * 60.0),
            _ => unit.say(cost),
        }
    }

    fn leg_in_words(&self, leg: &Leg, shared: bool) -> String {
        let verb = match leg.manner {
            Manner::Wait => "Wait",
            Manner::Ferry => "Take the ferry for",
            Manner::Street(Some(Mode::Bike)) => "Cycle",
            Manner::Street(Some(Mode::Car)) => "Drive",
            Manner::Street(Some(_)) => "Walk",
            _ => "Go",
        };
        format!("{verb} {}{}", self.amount(leg.cost), if shared { " together" } else { "" })
    }

    /// "2 h in all, longest trip 40 min, gap 9 min", or the same of detours.
    pub fn figures(&self, plan: &Plan) -> String {
        let unit = self.problem.unit;
        let total = unit.say(plan.score().total);
        let what = if self.problem.compares_detours() { "detour" } else { "trip" };
        format!("{total} in all, longest {what} {}, gap {}", unit.say(self.longest(plan)), unit.say(self.gap(plan)))
    }

    /// What was asked, in a line: "Outing for 4: cafe, cinema, bar".
    pub fn title(&self) -> String {
        let categories: Vec<&str> = self.problem.layers.iter().map(|layer| layer.category.as_str()).collect();
        let kind = match self.kind() {
            QueryKind::Outing => "Outing",
            QueryKind::Errands => "Errands",
            QueryKind::Meetup => "Meetup",
        };
        let day = self.scenario.running_clock().map(|clock| clock.date.strftime(" on %a %-d %b %Y").to_string());
        let about = if categories.is_empty() { String::new() } else { format!(": {}", categories.join(", ")) };
        format!("{kind} for {}{}{about}", self.problem.members.len(), day.unwrap_or_default())
    }
}

/// "bus 12".
pub fn vehicle_in_words(ride: &Ride) -> String {
    format!("{} {}", ride.line.vehicle, ride.line.name)
}

fn boarding_in_words(ride: &Ride) -> String {
    let vehicle = vehicle_in_words(ride);
    let towards = if ride.headsign.is_empty() { String::new() } else { format!(" towards {}", ride.headsign) };
    let RideStop { name, platform, .. } = &ride.stops[0];
    if ride.boarding == Boarding::StayOn {
        return format!("At {name}, stay on: it goes on as {vehicle}{towards}");
    }
    let platform = if platform.is_empty() { String::new() } else { format!(", platform {platform}") };
    let note = if ride.must_be_booked {
        " (must be booked)"
    } else if ride.boarding == Boarding::TimedChange {
        " (it waits for you)"
    } else {
        ""
    };
    format!("Take {vehicle}{towards}, at {name}{platform}{note}")
}
