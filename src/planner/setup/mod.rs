//! Turns a scenario into a problem: routers for its ways of travelling, and waypoints for its members and places.

pub mod day;
mod gates;
mod hours;
mod layers;
mod means;
mod members;
mod positions;
mod refusals;
mod routers;

pub use hours::TAKEN_AS_OPEN;

use crate::geometry::{Cost, Unit};
use crate::map::Places;
use crate::planner::Dataset;
use crate::routing::SharedRouter;
use crate::routing::transit::Transit;
use crate::scenario::{Compare, HoursRule, Query, QueryKind, ScenarioData};
use crate::solve::{AlgorithmEntry, Approximation, Baseline, Errands, Goal, Meetup, Outing, Problem, Question, Subset};
use crate::support::text::fold;
use crate::support::{Control, Result};
use day::Day;
use means::Means;
use std::sync::Arc;

pub struct Setup {
    pub problem: Problem,
    pub algorithm: &'static AlgorithmEntry,
    /// If the plan has a clock.
    pub day: Option<Day>,
    /// From an outing's start to its end, if one is given.
    pub end: Option<Cost>,
    pub warnings: Vec<String>,
    /// By router.
    pub joinings: Vec<Joining>,
}

/// How a router joins a place. Routers that do so alike have equal ones.
#[derive(Clone, Copy, Hash)]
pub struct Joining {
    key: u64,
    pub parking: Cost,
}

struct ProblemBuilder<'a> {
    dataset: &'a Dataset,
    scenario: &'a ScenarioData,
    control: &'a Control,
    places: Arc<Places>,
    has_junctions: bool,
    day: Option<Day>,
    /// One for each router. One that comes again is that of the ways home.
    means: Vec<Means>,
    routers: Vec<SharedRouter>,
    /// Routers that join places alike share a key here.
    joining_keys: Vec<u64>,
    transit: Option<Arc<Transit>>,
    warnings: Vec<String>,
}

impl Dataset {
    pub(super) fn set_up(&self, baseline: Baseline, scenario: &ScenarioData, control: &Control) -> Result<Setup> {
        scenario.check()?;
        refusals::check_the_map_suits(self.map(), scenario)?;
        let builder = ProblemBuilder {
            dataset: self,
            scenario,
            control,
            places: self.places_for(scenario)?,
            has_junctions: self.meets_anywhere(scenario),
            day: None,
            means: Vec::new(),
            routers: Vec::new(),
            joining_keys: Vec::new(),
            transit: None,
            warnings: self.notes.clone(),
        };
        builder.build(baseline)
    }
}

impl ProblemBuilder<'_> {
    fn build(mut self, baseline: Baseline) -> Result<Setup> {
        let scenario = self.scenario;
        let algorithm = scenario.algorithm.fit(scenario, Some(self.dataset.map()))?;
        let mut homes = Vec::new();
        for (index, member) in scenario.members().iter().enumerate() {
            homes.push(self.start_and_end(member, index)?);
        }
        let unit = self.add_routers(&homes)?;
        if let Some(clock) = scenario.running_clock() {
            self.day = Some(Day::new(clock, self.transit.clone(), self.dataset.locality())?);
        }
        self.control.stage("Joining places to the streets")?;
        let layers = self.query_layers()?;
        let mut members = Vec::new();
        for (index, member) in scenario.members().iter().enumerate() {
            members.push(self.traveller(member, index, homes[index], unit)?);
        }
        if scenario.compare == Compare::Detour {
            self.measure_direct_trips(&mut members)?;
        }
        let end = self.end();
        let question = self.question(unit, baseline)?;
        let parking = self.parking();
        self.warn_of_what_is_unused();
        let joining = |(router, &key): (usize, &u64)| Joining { key, parking: self.parking_for(router) };
        let joinings = self.joining_keys.iter().enumerate().map(joining).collect();
        let goal = Goal::of(scenario.objective());
        let problem = Problem {
            question,
            members,
            layers,
            goal: Goal {
                max_envy: scenario.max_envy.map(|most| unit.within(most)),
                wanted: scenario.alternatives.unwrap_or(1),
                ..if scenario.efficient { goal.efficient() } else { goal }
            },
            tuning: self.dataset.tuning,
            unit,
            length_unit: self.dataset.map().frame.length_unit(),
            length_factor: self.routers.iter().map(|router| router.length_factor()).fold(f64::MAX, f64::min),

            places: self.places,
            map: self.dataset.routable.map.clone(),
            routers: self.routers,
        };
        refusals::check_no_cost_overflows(&problem, parking)?;
        refusals::check_the_work_is_bounded(&problem)?;
        Ok(Setup { problem, algorithm, day: self.day, end, warnings: self.warnings, joinings })
    }

    fn question(&mut self, unit: Unit, baseline: Baseline) -> Result<Question> {
        let scenario = self.scenario;
        Ok(match &scenario.query {
            Query::Outing { order, most_together, .. } => {
                // Otherwise nothing hangs on the end, and a plan that runs over it is only warned of.
                let end_binds =
                    scenario.uses_transit() || scenario.hours_rule() != HoursRule::Ignore || scenario.has_whole_stays();
                Question::Outing(Outing {
                    router: Means::of_group(scenario).map_or(0, |means| self.router_of(means)),
                    router_back: Means::of_group(scenario).map_or(0, |means| self.router_home(means)),
                    order: *order,
                    most_together: most_together.map(|most| unit.within(most)),
                    deadline: if end_binds { self.end() } else { None },
                    whole_stays: scenario.has_whole_stays(),
                    homeward: scenario.members().iter().map(|member| self.homeward(Means::of_member(member))).collect(),
                })
            }
            Query::Errands { categories } => {
                let mut banned: Vec<Subset> = Vec::new();
                for member in scenario.members() {
                    banned.push((0..categories.len()).filter(|&errand| !member.may_do(&categories[errand])).collect());
                }
                Question::Errands(Errands { banned, stays_count: scenario.stays_count(), baseline })
            }
            Query::Meetup { lambda, mu, meet_at, .. } => {
                let mut errands = Vec::new();
                for member in scenario.members() {
                    errands.push(member.errands.iter().map(|category| self.layer(category)).collect::<Result<_>>()?);
                }
                let approximation =
                    Approximation { lambda: lambda.unwrap_or(scenario.theta().min(3.0)), mu: mu.unwrap_or(0.5) };
                Question::Meetup(Meetup {
                    errands,
                    meets_at_start: *meet_at,
                    stays_count: scenario.stays_count(),
                    approximation,
                })
            }
        })
    }

    /// An end before the start is on the next day.
    fn end(&self) -> Option<Cost> {
        let clock = self.scenario.running_clock()?;
        let end = self.scenario.end()?;
        let date = if end < clock.start { clock.date.tomorrow().ok()? } else { clock.date };
        Some(Cost::capped(self.day.as_ref()?.ticks_after_start(date.to_datetime(end)).max(0) as u64))
    }

    fn warn_of_what_is_unused(&mut self) {
        let scenario = self.scenario;
        for pinned in scenario.pinned.keys() {
            if !scenario.categories().iter().any(|category| fold(category) == fold(pinned)) {
                self.warnings.push(format!("A place is pinned for {pinned}, which this query does not visit."));
            }
        }
        let is_visited = |name: &String| scenario.categories().iter().any(|category| fold(category) == fold(name));
        for category in scenario.running_clock().iter().flat_map(|clock| clock.stays.keys()) {
            // It may be for another of the window's queries, but is no category at all if it is misspelt.
            if !is_visited(category) && self.places.of_category(category).is_err() {
                self.warnings.push(format!("A stay is given for {category}, which is no category of this map."));
            }
        }
        match scenario.query.kind() {
            QueryKind::Outing | QueryKind::Meetup => {}
            QueryKind::Errands => {
                for (index, member) in scenario.members().iter().enumerate() {
                    let name = member.label(index);
                    for errand in member.cannot.iter().filter(|errand| !is_visited(errand)) {
                        self.warnings.push(format!("{name} cannot do {errand}, which is none of the errands."));
                    }
                }
            }
        }
        let has_own_errands = scenario.members().iter().any(|member| !member.errands.is_empty());
        if has_own_errands && !scenario.query.kind().takes_own_errands() {
            self.warnings.push("Members' own errands count in a meetup only, and are left out here.".into());
        }
    }
}
