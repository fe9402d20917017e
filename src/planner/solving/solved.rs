//! A scenario together with its outcome: what the window draws, and what answers and exports are made from.

use super::alternatives::solve_with_alternatives;
use crate::geometry::{Cost, Point};
use crate::planner::explaining::obstacles::Inquiry;
use crate::planner::setup::day::Day;
use crate::planner::setup::{Joining, TAKEN_AS_OPEN};
use crate::planner::{Dataset, Overview, Routes};
use crate::platform::clock;
use crate::routing::transit::Moment;
use crate::scenario::{QueryKind, ScenarioData};
use crate::solve::trace::Trace;
use crate::solve::{self, AlgorithmEntry, Baseline, Context, Outcome, Problem, Solution, Stair, Visit};
use crate::support::{Control, ErrorKind, Result};
use std::sync::Arc;
use std::time::Duration;

pub const CHOICE_IS_GONE: &str =
    "The plan that was chosen is no longer among the alternatives, so this is the best one.";

pub struct Solved {
    pub dataset: Arc<Dataset>,
    pub scenario: ScenarioData,
    pub algorithm: &'static AlgorithmEntry,
    pub overview: Overview,
    /// The layers above read the overview and plain plans. Only tests look at these two from outside.
    #[cfg(not(test))]
    pub(in crate::planner) problem: Problem,
    #[cfg(not(test))]
    pub(in crate::planner) outcome: Outcome,
    #[cfg(test)]
    pub problem: Problem,
    #[cfg(test)]
    pub outcome: Outcome,
    pub trace: Option<Trace>,
    pub warnings: Vec<String>,
    /// So many of the last warnings are about the best plan alone.
    pub(in crate::planner) warnings_of_the_best: usize,
    /// Joining the members and places, and then the algorithm, with the best plan's journeys if it has any.
    pub setup_time: Duration,
    pub solving_time: Duration,
    pub(in crate::planner) joinings: Vec<Joining>,
    pub(in crate::planner) day: Option<Day>,
    /// From an outing's start to its end, if one is given.
    pub(in crate::planner) end: Option<Cost>,
    /// With timetables or an end these are found at once, for what they must warn of.
    pub(in crate::planner) best_routes: Option<Routes>,
}

impl Dataset {
    pub fn solve(self: &Arc<Self>, scenario: &ScenarioData, trace: bool, control: &Control) -> Result<Solved> {
        self.solve_as(Baseline::default(), scenario, trace, control)
    }

    pub fn solve_as(
        self: &Arc<Self>,
        baseline: Baseline,
        scenario: &ScenarioData,
        trace: bool,
        control: &Control,
    ) -> Result<Solved> {
        let began = clock::now();
        let setup = self.set_up(baseline, scenario, control)?;
        let setup_time = began.elapsed();
        let problem = setup.problem;
        control.stage("Solving")?;
        let context = Context::new(&problem, control, &self.memo);
        let (outcome, trace) = match solve_with_alternatives(&context, scenario, setup.algorithm, trace) {
            Err(error) if error.kind() == ErrorKind::NoPlan => {
                let inquiry = Inquiry { dataset: self, scenario, context: &context, day: setup.day.as_ref() };
                return Err(inquiry.explain(error)?);
            }
            solved => solved?,
        };
        let solving_time = began.elapsed() - setup_time;
        log::info!(
            "Solved {} by {} for {} members: {} of {} candidates, {} searches; set up in {setup_time:.1?}, solved in \
             {solving_time:.1?}",
            problem.kind(),
            scenario.algorithm,
            problem.members.len(),
            outcome.work.examined,
            outcome.work.candidates,
            outcome.work.routes_computed
        );
        let mut warnings = setup.warnings;
        warnings.extend(outcome.warnings.iter().cloned().chain(trace.as_ref().and_then(Trace::thinning)));
        if !setup.algorithm.finds_alternatives() && problem.goal.wanted > 1 {
            warnings.push(format!("{} finds one plan, so there are no alternatives.", scenario.algorithm));
        }
        let note_count = warnings.len();
        let envy = problem.judge(&outcome.plans[0].costs).envy;
        if let Some(max_envy) = problem.goal.max_envy
            && outcome.inexact
            && envy > max_envy
        {
            let envy = problem.unit.say(envy);
            let most = problem.unit.say(max_envy);
            let algorithm = scenario.algorithm;
            warnings.push(format!(
                "This plan's envy of {envy} breaks the threshold of {most}. {algorithm} never looks at envy, \
                 so another plan may meet it."
            ));
        }
        let mut solved = Solved {
            dataset: self.clone(),
            scenario: scenario.clone(),
            algorithm: setup.algorithm,
            overview: Overview::new(&problem, &outcome),
            problem,
            outcome,
            trace,
            warnings,
            warnings_of_the_best: 0,
            setup_time,
            solving_time,
            joinings: setup.joinings,
            day: setup.day,
            end: setup.end,
            best_routes: None,
        };
        if solved.problem.has_timetables() || solved.end.is_some() || solved.holiday_that_counts().is_some() {
            let routes = solved.routes(solved.best(), control)?;
            solved.warnings.extend(solved.cautions(&routes).into_iter().map(|caution| caution.text));
            solved.best_routes = Some(routes);
            solved.solving_time = began.elapsed() - setup_time;
        }
        solved.warnings_of_the_best = solved.warnings.len() - note_count;
        if !scenario.chosen.is_empty() && solved.index_of(&scenario.chosen).is_none() {
            solved.warnings.insert(0, CHOICE_IS_GONE.into());
        }
        Ok(solved)
    }

    pub(in crate::planner) fn prepare(&self, scenario: &ScenarioData, control: &Control) -> Result<()> {
        let problem = self.set_up(Baseline::default(), scenario, control)?.problem;
        control.stage("Walking between the places and the stops")?;
        for layer in problem.all_layers() {
            for (router, places) in problem.routers.iter().zip(&layer.waypoints) {
                router.prepare(places, control)?;
            }
        }
        Ok(())
    }
}

impl Solved {
    pub fn best(&self) -> &Solution {
        &self.outcome.plans[0]
    }

    /// Where a stop is, in map coordinates. For an outline that is the gate which the plan uses.
    pub fn position(&self, visit: &Visit) -> Point {
        if self.dataset.map().has_streets() { visit.waypoint(0).at } else { self.problem.places.get(visit.place()).at }
    }

    pub fn staircase(&self, control: &Control) -> Result<Vec<Stair>> {
        solve::staircase(&Context::new(&self.problem, control, &self.dataset.memo))
    }

    /// This plan's total over the least of any. None if that is unknown, or if only the least is 0.
    pub fn price_of_fairness(&self, plan: &Solution) -> Option<f64> {
        let least = self.outcome.least.as_ref()?.0;
        let total = plan.score().total;
        if total == least { Some(1.0) } else { (least.0 > 0).then(|| total.0 as f64 / least.0 as f64) }
    }

    /// The envy that the threshold limits: between trips, or between detours.
    pub fn gap(&self, plan: &Solution) -> Cost {
        self.problem.judge(&plan.costs).envy
    }

    /// In the answer's unit, if detours are compared.
    pub fn detour(&self, plan: &Solution, member: usize) -> Option<f64> {
        let direct = self.problem.members[member].direct?;
        Some((f64::from(plan.costs[member].0) - f64::from(direct.0)) / self.problem.unit.ticks)
    }

    /// Whether the place counts as open only because its hours are not known.
    pub fn has_unknown_hours(&self, visit: &Visit) -> bool {
        let is_own = visit.place().index() + self.scenario.own_places.len() >= self.problem.places.len();
        !is_own && visit.layer.hours.as_ref().is_some_and(|hours| *hours[visit.slot] == [TAKEN_AS_OPEN])
    }

    /// How much must be added to the threshold, when no plan meets it.
    pub fn extra_envy_needed(&self) -> Option<f64> {
        if !self.outcome.infeasible {
            return None;
        }
        Some(self.problem.unit.value(self.gap(self.best())) - self.scenario.max_envy?)
    }

    pub(in crate::planner) fn wall_clock(&self, moment: Moment) -> Option<jiff::civil::DateTime> {
        self.day.as_ref().map(|day| day.wall_clock(moment))
    }

    pub fn kind(&self) -> QueryKind {
        self.problem.kind()
    }
}
