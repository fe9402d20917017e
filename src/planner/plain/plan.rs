//! One plan, as those who follow it need it: stops, times, legs, directions and cautions.
//!
//! Positions are in map coordinates, and costs in ticks of the answer's unit.

use crate::geometry::{Cost, Point};
use crate::map::Traffic;
use crate::planner::Figures;
use crate::solve::{Score, Visit};
use jiff::Timestamp;
use jiff::civil::DateTime;
use serde::Serialize;

#[derive(Clone, Serialize)]
pub struct Plan {
    /// Among the answer's plans.
    pub index: usize,
    pub summary: Summary,
    /// When everyone is at the first stop or the venue, if the plan has a clock.
    pub meets: Option<When>,
    /// When the group parts, if that is set.
    pub ends: Option<When>,
    /// The group's in their order, and then each member's own.
    pub stops: Vec<PlannedStop>,
    /// By member.
    pub trips: Vec<PlannedTrip>,
    /// The gravest first.
    pub cautions: Vec<Caution>,
}

/// What is known of a plan without finding its routes.
#[derive(Clone, Serialize)]
pub struct Summary {
    pub figures: Figures,
    /// Of the real costs.
    pub score: Score,
    /// The envy that the threshold limits: between trips, or between detours.
    pub gap: Cost,
    /// Its total over the least of any plan. None if that is unknown, or if only the least is 0.
    pub price_of_fairness: Option<f64>,
}

#[derive(Clone, Serialize)]
pub struct PlannedStop {
    /// What further questions about it are asked by.
    #[serde(skip)]
    pub visit: Visit,
    /// None if everyone stops there.
    pub member: Option<usize>,
    /// From 1, in the order of travel. None for a meetup's venue.
    pub number: Option<usize>,
    /// When the last of its visitors is there.
    pub begins: Option<When>,
    pub stay: Cost,
    /// The place's hours on that day in words, if they are known.
    pub hours_that_day: Option<String>,
    pub place: PlaceCard,
}

/// A place as it serves one category. Each text is empty where it is not known.
#[derive(Clone, Serialize)]
pub struct PlaceCard {
    pub id: String,
    pub name: String,
    /// Its name, or failing that what and where it is.
    pub label: String,
    pub category: String,
    pub icon: &'static str,
    /// Whether the category has other places.
    pub has_rivals: bool,
    /// Where it is entered, and its middle.
    pub gate: Point,
    pub middle: Point,
    /// Its own, or else the nearest house or street.
    pub address: Option<String>,
    pub map_link: Option<String>,
    pub hours: String,
    /// Whether it counts as open only because its hours are not known.
    pub hours_unknown: bool,
    pub phone: String,
    /// The first number, as a phone dials it.
    pub dialled: Option<String>,
    pub wheelchair: String,
    pub website: String,
    /// The website's address and its host, if it is one that may be linked to.
    pub web_link: Option<(String, String)>,
}

#[derive(Clone, Serialize)]
pub struct PlannedTrip {
    pub cost: Cost,
    /// That less the least that any plan could cost the member.
    pub cost_of_friendship: Option<Cost>,
    /// Not before there is need to.
    pub leaves: Option<When>,
    /// Where the way really begins, which may be next door to what was typed. It comes with the directions.
    pub start_address: Option<String>,
    pub hops: Vec<PlannedHop>,
    pub itinerary: Vec<Instruction>,
}

/// The way from one stop to the next. Its legs follow each other without a gap.
#[derive(Clone, Serialize)]
pub struct PlannedHop {
    /// Whether the whole group travels it together.
    pub shared: bool,
    /// An index into the plan's stops. None at the member's own end.
    pub reaches: Option<usize>,
    pub cost: Cost,
    /// The stay at the stop that it reaches, if that is part of the member's cost.
    pub counted_stay: Cost,
    pub begins: Option<When>,
    pub ends: Option<When>,
    pub legs: Vec<PlannedLeg>,
}

#[derive(Clone, Serialize)]
pub struct PlannedLeg {
    pub kind: LegKind,
    pub cost: Cost,
    pub path: Vec<Point>,
    pub departs: Option<When>,
    pub arrives: Option<When>,
    pub ride: Option<PlannedRide>,
    /// Empty until directions are asked for.
    pub turns: Vec<Turn>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum LegKind {
    Street(Traffic),
    /// Along a research network, or as the crow flies.
    Network,
    Straight,
    Ferry,
    Ride,
    Park,
    Wait,
}

#[derive(Clone, Serialize)]
pub struct PlannedRide {
    /// "bus 12".
    pub vehicle: String,
    pub line: String,
    pub headsign: String,
    pub trip: String,
    /// From boarding to alighting.
    pub stops: Vec<String>,
    pub stays_on: bool,
}

/// One line of directions, and the part of the way that it is for.
#[derive(Clone, Serialize)]
pub struct Turn {
    pub words: String,
    pub street: Option<String>,
    pub metres: f64,
    pub path: Vec<Point>,
}

/// A line of a member's itinerary.
#[derive(Clone, Serialize)]
pub struct Instruction {
    /// `17:32`, when the plan has a clock and the line is something that happens at a time.
    pub time: Option<String>,
    pub text: String,
    /// A stop or an end, rather than a way between two.
    pub is_stop: bool,
    /// If the line is a way along the streets.
    pub way: Option<LegPosition>,
    /// If the line is that of getting on a vehicle.
    pub boards: Option<LegPosition>,
    /// If it tells of what could be done instead.
    pub aside: Option<Aside>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Aside {
    IfMissed,
    FewerChanges,
    LastHome,
}

impl Aside {
    pub fn line(self, text: String) -> Instruction {
        Instruction { time: None, text, is_stop: false, way: None, boards: None, aside: Some(self) }
    }
}

/// Within one member's trip.
#[derive(Clone, Copy, Serialize)]
pub struct LegPosition {
    pub hop: usize,
    pub leg: usize,
}

/// What those who follow a plan must be told. It goes wherever the plan does.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Caution {
    pub concern: Concern,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Concern {
    MissedLimit,
    Everyone,
    Member(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct When {
    /// None unless the time zone is known.
    pub instant: Option<Timestamp>,
    pub local: DateTime,
}

impl When {
    /// Rounded down, so that no one who follows it misses a ride.
    pub fn time_of_day(self) -> String {
        self.local.strftime("%H:%M").to_string()
    }
}

impl Plan {
    pub fn missed_limit(&self) -> Option<&str> {
        self.cautions.iter().find(|caution| caution.concern == Concern::MissedLimit).map(|caution| &*caution.text)
    }
}

impl PlannedTrip {
    pub fn legs(&self) -> impl Iterator<Item = &PlannedLeg> {
        self.hops.iter().flat_map(|hop| &hop.legs)
    }

    pub fn leg(&self, position: LegPosition) -> &PlannedLeg {
        &self.hops[position.hop].legs[position.leg]
    }
}

impl PlannedStop {
    /// What its pin says.
    pub fn mark(&self) -> String {
        self.number.map_or("●".into(), |number| number.to_string())
    }
}
