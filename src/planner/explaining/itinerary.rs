//! A member's trip in words, to act on. The amounts in its lines add up to the trip's figure.

use crate::geometry::Unit;
use crate::geometry::{Cost, Rounding, Steps};
use crate::map::Traffic;
use crate::map::kinds::plain_name;
use crate::planner::{Hop, Instruction, LegPosition, Plan, Solved};
use crate::routing::transit::{Boarding, Moment, Ride, RideStop, SECOND};
use crate::routing::{Leg, Manner};
use crate::scenario::{Mode, QueryKind};
use crate::solve::{Solution, Visit};

const HALF_A_MINUTE: Moment = 30 * SECOND;

impl Solved {
    /// Rounded down, so that no one who follows it misses a ride.
    pub(in crate::planner) fn time_of_day(&self, moment: Moment) -> Option<String> {
        Some(self.wall_clock(moment)?.strftime("%H:%M").to_string())
    }

    /// None without a clock, or where it is not known.
    pub fn zone(&self) -> Option<&jiff::tz::TimeZone> {
        self.day.as_ref()?.zone()
    }

    /// When the last member reaches the first stop of an outing or the venue, if the plan has a clock.
    pub(in crate::planner) fn meeting_time(&self, routes: &[Vec<Hop>]) -> Option<Moment> {
        match self.kind() {
            QueryKind::Outing => Some(self.day.as_ref()?.start),
            QueryKind::Meetup => routes.iter().filter_map(|hops| arrival(hops.last()?)).max(),
            QueryKind::Errands => None,
        }
    }

    /// When an outing's group parts, if that is set.
    pub(in crate::planner) fn parting_time(&self) -> Option<Moment> {
        Some(self.day.as_ref()?.start + self.end?.0 as Moment)
    }

    /// For a meetup that has a clock. The time of any other plan is no news.
    pub fn meeting(&self, plan: &Plan) -> Option<String> {
        let everyone_is_there = plan.meets?.time_of_day();
        (!self.kind().has_ends()).then(|| format!("Everyone is there at {everyone_is_there}."))
    }

    /// `hops` are one member's, in `plan`.
    pub fn itinerary(&self, plan: &Solution, hops: &[Hop]) -> Vec<Instruction> {
        let rounding = self.figures(plan).rounding;
        let mut writer = Writer { solved: self, hops, rounding, lines: Vec::new() };
        for (index, amounts) in self.rounded_legs(hops, rounding).iter().enumerate() {
            writer.hop(index, amounts);
        }
        writer.lines
    }

    /// "Regatta (cafe, hours not known)".
    fn stop_in_words(&self, visit: &Visit) -> String {
        let label = self.problem.label(visit);
        let mut notes = Vec::new();
        if !self.problem.places.get(visit.place()).name.is_empty() && !visit.layer.is_of_the_category(&label) {
            notes.push(plain_name(&visit.layer.category));
        }
        if self.has_unknown_hours(visit) {
            notes.push("hours not known".into());
        }
        if notes.is_empty() { label } else { format!("{label} ({})", notes.join(", ")) }
    }
}

/// A moment within the minute that is shown.
pub fn arrival(hop: &Hop) -> Option<Moment> {
    Some(hop.ends()? + if hop.has_a_ride() { 0 } else { HALF_A_MINUTE })
}

struct Writer<'a> {
    solved: &'a Solved,
    hops: &'a [Hop],
    rounding: Rounding,
    lines: Vec<Instruction>,
}

impl Writer<'_> {
    fn add(&mut self, moment: Option<Moment>, text: String) -> &mut Instruction {
        let time = moment.and_then(|moment| self.solved.time_of_day(moment));
        self.lines.push_mut(Instruction { time, text, is_stop: false, way: None, boards: None, aside: None })
    }

    /// The moment to show before each leg, and after the last. Rides keep to their timetable. Other times follow from
    /// the `amounts`, counted from the end of the hop that others share.
    fn moments(&self, index: usize, amounts: &[Steps]) -> Vec<Option<Moment>> {
        let hop = &self.hops[index];
        let ticks = |steps: Steps| (self.rounding.value(steps) * f64::from(SECOND)) as Moment;
        let before = |position: usize| {
            let begins = hop.begins?;
            Some(if hop.has_a_ride() {
                begins + Leg::total_cost(&hop.legs[..position]).0 as Moment
            } else if index == 0 && self.solved.kind().moves_together() {
                hop.ends()? - ticks(amounts[position..].iter().sum()) + HALF_A_MINUTE
            } else {
                let rounded = ticks(self.rounding.nearest(f64::from(begins) / f64::from(SECOND)));
                rounded + ticks(amounts[..position].iter().sum()) + HALF_A_MINUTE
            })
        };
        (0..=hop.legs.len()).map(before).collect()
    }

    fn hop(&mut self, index: usize, amounts: &[Steps]) {
        let hop = &self.hops[index];
        let mut moments = self.moments(index, amounts);
        // Better to leave later than to wait at the first stop.
        let needless = hop.wait_before_the_first_ride();
        if let Some(wait) = needless {
            let amount = self.rounding.say(amounts[wait]);
            if amounts[wait] > 0 {
                self.add(None, format!("{amount} to spare before leaving"));
            }
            for moment in moments[..=wait].iter_mut().flatten() {
                *moment += hop.legs[wait].cost.0 as Moment;
            }
        }
        let has_stayed = index > 0 && (hop.begins > self.hops[index - 1].ends() || needless.is_some());
        if index == 0 || has_stayed && hop.cost() > Cost::ZERO {
            self.add(moments[0], "Leave".into()).is_stop = index == 0;
        }

        let mut on_board = 0;
        for (position, leg) in hop.legs.iter().enumerate().filter(|&(position, _)| Some(position) != needless) {
            if hop.legs_to_the_vehicle == Some(position) {
                self.back_at_the_vehicle(leg, moments[position]);
            }
            let next_ride = hop.legs[position + 1..].iter().find_map(Leg::ride);
            let stays_seated = next_ride.is_some_and(|next| next.boarding == Boarding::StayOn);
            let amount = self.rounding.say(amounts[position]);
            match &leg.manner {
                Manner::Ride(ride) => {
                    let boards =
                        (ride.boarding != Boarding::StayOn).then_some(LegPosition { hop: index, leg: position });
                    self.add(moments[position], boarding_in_words(ride)).boards = boards;
                    on_board += amounts[position];
                    if !stays_seated {
                        let stop = &ride.stops[ride.stops.len() - 1].name;
                        let amount = self.rounding.say(std::mem::take(&mut on_board));
                        self.add(moments[position + 1], format!("Get off at {stop}, after {amount}"));
                    }
                }
                _ if stays_seated => on_board += amounts[position],
                Manner::Street(_) | Manner::Ferry if leg.cost > Cost::ZERO => {
                    self.way(LegPosition { hop: index, leg: position }, amounts[position])
                }
                Manner::Street(_) | Manner::Ferry => {}
                _ if amounts[position] == 0 => {}
                Manner::Wait if next_ride.is_none() => {
                    self.add(moments[position], format!("Arrive {amount} early"));
                }
                Manner::Wait => {
                    self.add(None, format!("Wait {amount}"));
                }
                Manner::WaitForOpening => {
                    self.add(moments[position], format!("Wait {amount} until it opens"));
                }
                Manner::Park => {
                    self.add(None, format!("Allow {amount} to park"));
                }
            }
        }
        let mut text = hop.reaches.as_ref().map_or("Arrive".into(), |visit| self.solved.stop_in_words(visit));
        let stay = self.rounding.nearest(self.solved.problem.unit.value(self.solved.counted_stay(self.hops, index)));
        if stay > 0 {
            text += &format!(", for {}", self.rounding.say(stay));
        }
        self.add(moments[hop.legs.len()], text).is_stop = true;
    }

    fn back_at_the_vehicle(&mut self, onward: &Leg, moment: Option<Moment>) {
        let vehicle = if onward.manner == Manner::Street(Some(Traffic::Bike)) { "bike" } else { "car" };
        let parked = self.hops[0].reaches.as_ref().map(|first| self.solved.problem.label(first)).unwrap_or_default();
        self.add(moment, format!("Back at the {vehicle}, by {parked}"));
    }

    fn way(&mut self, position: LegPosition, amount: Steps) {
        let hop = &self.hops[position.hop];
        let leg = &hop.legs[position.leg];
        let verb = match leg.manner {
            Manner::Ferry => format!("Take {} for", self.solved.dataset.map().ferry_along(&leg.path)),
            Manner::Street(Some(Traffic::Bike)) => "Cycle".into(),
            Manner::Street(Some(Traffic::Car)) => "Drive".into(),
            Manner::Street(Some(Traffic::Foot)) => "Walk".into(),
            _ => "Go".into(),
        };
        let amount = if amount == 0 { "a short way".into() } else { self.rounding.say(amount) };
        let cycles =
            self.hops.iter().flat_map(|hop| &hop.legs).any(|leg| leg.manner == Manner::Street(Some(Traffic::Bike)));
        let company = match (hop.shared, cycles && self.solved.scenario.group_mode() == Some(Mode::Walk)) {
            (false, _) => "",
            (true, false) => " together",
            (true, true) => " together, pushing the bike",
        };
        let is_on_streets = matches!(leg.manner, Manner::Street(Some(_)));
        self.add(None, format!("{verb} {amount}{company}")).way = is_on_streets.then_some(position);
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
    let every =
        ride.about_every.map(|every| format!(" (about every {})", Unit::SECONDS.say(every))).unwrap_or_default();
    format!("At {name}{platform}, take {vehicle}{towards}{every}{note}")
}
