//! Each way in which the window changes a scenario. The options are left so that they go together.

use super::defaults;
use super::own_places::{self, Visitor};
use crate::planner::Dataset;
use crate::scenario::PastTrip;
use crate::scenario::{
    Algorithm, ChosenPlan, Clock, Compare, MOST_STOPS_IN_ANY_ORDER, Member, Metric, Mode, Objective, Order, Position,
    Query, QueryKind, ScenarioData,
};
use crate::support::Remedy;
use crate::support::text::fold;
use std::mem::{Discriminant, discriminant};

/// A member's start or end, as it stands on the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Marker {
    pub member: usize,
    pub is_end: bool,
}

#[derive(Clone, Debug)]
pub enum Edit {
    /// With a name, which may be empty.
    AddMember(String, Position),
    AddMembers(Vec<Member>),
    RemoveMember(usize),
    SitOut(usize),
    /// An index among those who sit out.
    JoinIn(usize),
    /// Records the trip, and begins the next.
    WeWent(PastTrip),
    TakeBackTheLastTrip,
    ForgetThePast,
    Move(Marker, Position),
    RoundTrip(usize),
    Rename(usize, String),
    Mode(usize, Mode),
    /// The largest cost that a member accepts.
    Most(usize, Option<f64>),
    /// A member's own sequence before a meetup.
    OwnErrands(usize, Vec<String>),
    Parking(f64),

    Kind(QueryKind),
    /// The stops, the errands or the venue.
    Categories(Vec<String>),
    /// For an errand, whether each member may be given it.
    WhoMay(String, Vec<bool>),
    GroupMode(Option<Mode>),
    Order(Order),
    MostTogether(Option<f64>),
    MeetAt(bool),
    /// With no name, it gets one.
    AddSpot(Visitor, Position, Option<String>),
    /// One more place of a category, which the query then visits.
    AddPlace(&'static str, Position),
    MoveOwnPlace(usize, Position),
    RenameOwnPlace(usize, String),
    RemoveOwnPlace(usize),

    Metric(Metric),
    Objective(Objective),
    /// The best plan by this objective alone, as a card shows it.
    Aim(Objective),
    Efficient(bool),
    Compare(Compare),
    Threshold(Option<f64>),
    /// The least total within this gap.
    Stair(f64),
    Alternatives(usize),
    Varied(bool),
    Choose(ChosenPlan),
    Algorithm(Algorithm),
    Approximation {
        lambda: f64,
        mu: f64,
    },
    /// Gives a trip that has none the usual clock.
    AddClock,
    Clock(Clock),
    Remedy(Remedy),

    /// Categories, each with the id of its place.
    Pin(Vec<(String, String)>),
    Unpin(String),
    RuleOut(String),
    Allow(String),
}

/// Edits of one control that follow each other while it is held.
#[derive(Clone, Copy, PartialEq)]
pub struct Gesture {
    kind: Discriminant<Edit>,
    /// The member or the own place.
    subject: Option<usize>,
}

impl Edit {
    pub fn gesture(&self) -> Option<Gesture> {
        let subject = match self {
            Self::Move(Marker { member, .. }, _) | Self::Rename(member, _) | Self::Most(member, _) => Some(*member),
            Self::MoveOwnPlace(place, _) => Some(*place),
            Self::Threshold(_) | Self::Clock(_) | Self::Alternatives(_) | Self::Approximation { .. } => None,
            Self::Parking(_) | Self::MostTogether(_) => None,
            _ => return None,
        };
        Some(Gesture { kind: discriminant(self), subject })
    }

    pub fn apply(self, scenario: &mut ScenarioData, dataset: &Dataset) {
        let before = scenario.clone();
        self.change(scenario, dataset);
        if scenario.uses_transit() {
            change_metric(scenario, Metric::Time);
        }
        defaults::follow(&before, scenario, dataset);
        reconcile(scenario, dataset);
    }

    fn change(self, scenario: &mut ScenarioData, dataset: &Dataset) {
        match self {
            Self::Move(marker, at) if marker.is_end => {
                edit_member(scenario, marker.member, |member| member.to = Some(at))
            }
            Self::Move(marker, at) => edit_member(scenario, marker.member, |member| member.from = at),
            Self::RoundTrip(index) => edit_member(scenario, index, |member| member.to = None),
            Self::Rename(index, name) => edit_member(scenario, index, |member| member.name = name),
            Self::Mode(index, mode) => edit_member(scenario, index, |member| member.mode = mode),
            Self::Most(index, most) => edit_member(scenario, index, |member| member.most = most),
            Self::OwnErrands(index, errands) => edit_member(scenario, index, |member| member.errands = errands),
            Self::AddMember(name, at) => scenario.edit_members(|members| {
                members.push(Member {
                    mode: members.last().map(|last| last.mode).unwrap_or_default(),
                    ..Member::new(name, at)
                })
            }),
            Self::RemoveMember(index) => scenario.edit_members(|members| {
                if index < members.len() {
                    members.remove(index);
                }
            }),
            Self::AddMembers(more) => scenario.edit_members(|members| members.extend(more)),
            Self::SitOut(index) => scenario.sit_out(index),
            Self::JoinIn(index) => scenario.join_in(index),
            Self::WeWent(trip) => {
                scenario.add_past_trip(trip);
                defaults::begin_the_next_trip(scenario);
            }
            Self::TakeBackTheLastTrip => {
                if let Some(trip) = scenario.take_back_the_last_trip() {
                    scenario.trip_id = trip.trip_id;
                    if let Some((clock, date)) = scenario.clock.as_mut().zip(trip.date) {
                        clock.date = date;
                    }
                }
            }
            Self::ForgetThePast => scenario.forget_the_past(),
            Self::Parking(minutes) => scenario.parking_minutes = minutes,

            Self::Kind(kind) => {
                let is_new = scenario.query_of(kind).is_none();
                scenario.switch_to(kind);
                if is_new {
                    defaults::begin_query(scenario);
                }
            }
            Self::Categories(chosen) => scenario.query.set_categories(chosen),
            Self::WhoMay(errand, may) => defaults::allow(scenario, &errand, &may),
            Self::GroupMode(chosen) => {
                if let Query::Outing { mode, .. } = &mut scenario.query {
                    *mode = chosen;
                }
            }
            Self::Order(order) => set_order(scenario, order),
            Self::MostTogether(most) => scenario.query.limit_together(most),
            Self::MeetAt(meet_at) => set_meet_at(scenario, meet_at),
            Self::AddSpot(visitor, at, name) => own_places::add(scenario, dataset, visitor, at, name),
            Self::AddPlace(category, at) => own_places::add_to_category(scenario, category, at),
            Self::MoveOwnPlace(index, at) => {
                if let Some(place) = scenario.own_places.get_mut(index) {
                    place.at = at;
                }
            }
            Self::RenameOwnPlace(index, name) => own_places::rename(scenario, dataset, index, name),
            Self::RemoveOwnPlace(index) => own_places::remove(scenario, dataset, index),

            Self::Metric(metric) => change_metric(scenario, metric),
            Self::Objective(objective) => scenario.objective = Some(objective),
            Self::Aim(objective) => *scenario = scenario.aimed_at(objective),
            Self::Efficient(efficient) => scenario.efficient = efficient,
            Self::Compare(compare) => scenario.compare = compare,
            Self::Threshold(threshold) => {
                scenario.max_envy = threshold;
                if threshold.is_some() && scenario.objective.is_some_and(|objective| !objective.takes_threshold()) {
                    scenario.objective = scenario.efficient.then_some(Objective::Balanced);
                }
            }
            Self::Stair(gap) => {
                scenario.max_envy = Some(gap);
                scenario.objective = Some(Objective::Total);
            }
            Self::Alternatives(count) => scenario.alternatives = (count > 1).then_some(count),
            Self::Choose(plan) => scenario.chosen = plan,
            Self::Varied(varied) => scenario.varied = varied,
            Self::Algorithm(algorithm) => {
                scenario.algorithm = algorithm;
                if let Some(entry) = algorithm.entry(scenario.query.kind()) {
                    scenario.efficient &= entry.takes_efficient();
                    if !entry.objectives.contains(&scenario.objective()) {
                        scenario.objective = entry.objectives.first().copied();
                    }
                }
            }
            Self::Approximation { lambda: new_lambda, mu: new_mu } => {
                if let Query::Meetup { lambda, mu, .. } = &mut scenario.query {
                    *lambda = Some(new_lambda);
                    *mu = Some(new_mu);
                }
            }
            Self::AddClock => {
                change_metric(scenario, Metric::Time);
                defaults::add_clock(scenario, dataset);
            }
            Self::Clock(clock) => scenario.clock = Some(clock),
            Self::Remedy(remedy) => scenario.mend(remedy),

            Self::Pin(pins) => {
                scenario.ruled_out.retain(|out| pins.iter().all(|(_, id)| id != out));
                scenario.pinned.extend(pins);
            }
            Self::Unpin(category) => {
                scenario.pinned.remove(&category);
            }
            Self::RuleOut(id) => {
                scenario.pinned.retain(|_, pinned| *pinned != id);
                scenario.ruled_out.push(id);
            }
            Self::Allow(id) => scenario.ruled_out.retain(|out| *out != id),
        }
    }
}

fn edit_member(scenario: &mut ScenarioData, index: usize, change: impl FnOnce(&mut Member)) {
    if let Some(member) = scenario.members_mut().get_mut(index) {
        change(member);
    }
}

fn set_order(scenario: &mut ScenarioData, chosen: Order) {
    if let Query::Outing { order, .. } = &mut scenario.query {
        *order = chosen;
    }
}

fn set_meet_at(scenario: &mut ScenarioData, chosen: bool) {
    if let Query::Meetup { meet_at, .. } = &mut scenario.query {
        *meet_at = chosen;
    }
}

/// An amount in metres means nothing in seconds.
fn change_metric(scenario: &mut ScenarioData, metric: Metric) {
    if (scenario.metric == Metric::Time) != (metric == Metric::Time) {
        scenario.forget_limits();
        scenario.forget_the_past();
    }
    scenario.metric = metric;
}

/// Lets the options that an edit has made impossible give way.
fn reconcile(scenario: &mut ScenarioData, dataset: &Dataset) {
    if scenario.running_clock().is_none() {
        scenario.mend(Remedy::IgnoreHours);
        set_meet_at(scenario, false);
    }
    if scenario.query.categories().len() > MOST_STOPS_IN_ANY_ORDER {
        set_order(scenario, Order::Given);
    }
    if !scenario.objective().takes_threshold() {
        scenario.max_envy = None;
    }
    let algorithm = scenario.algorithm;
    let fits = algorithm.fit(scenario, Some(dataset.map())).is_ok();
    *scenario = scenario.with_algorithm(if fits { algorithm } else { Algorithm::Auto });
    let theta = scenario.theta();
    if let Query::Meetup { lambda: Some(lambda), .. } = &mut scenario.query {
        *lambda = lambda.min(theta);
    }
    let visited: Vec<String> = scenario.categories().into_iter().map(|category| fold(category)).collect();
    scenario.pinned.retain(|category, _| visited.contains(&fold(category)));
}
