//! Why there is no plan, and the least change that gives one.
//!
//! A solver knows only that nothing is left. So the rules are lifted in turn until a plan appears: first the limits,
//! then opening hours, then the end. What is in the way with all of them lifted lies in the streets.

mod closed;
mod limits;
mod repairs;

use crate::geometry::Cost;
use crate::planner::Dataset;
use crate::planner::setup::day::Day;
use crate::routing::transit::{Moment, SECOND};
use crate::scenario::{Algorithm, ScenarioData};
use crate::solve::{self, Context, Criterion, Goal, Layer, Outcome, Outing, Problem, Question};
use crate::support::{Error, ErrorKind, Remedy, Result};
use std::sync::Arc;

pub struct Inquiry<'a> {
    pub dataset: &'a Dataset,
    pub scenario: &'a ScenarioData,
    pub context: &'a Context<'a>,
    pub day: Option<&'a Day>,
}

impl Inquiry<'_> {
    /// `found` is what the solver said.
    pub fn explain(&self, found: Error) -> Result<Error> {
        let problem = self.context.problem;
        if !problem.has_limits() && !problem.has_hours() && problem.deadline().is_none() {
            return Ok(found);
        }
        let unlimited = limits::lifted(problem);
        if problem.has_limits() && self.has_a_plan(&unlimited)? {
            return self.explain_limits();
        }
        let all_open = unlimited.with_each_layer(always_open);
        if problem.has_hours() && self.has_a_plan(&all_open)? {
            return self.explain_hours(&unlimited);
        }
        let endless = with_outing(&all_open, |outing| outing.deadline = None);
        match self.cheapest(&endless)? {
            Ok(_) if problem.deadline().is_some() => self.explain_the_end(&unlimited, &endless),
            Ok(_) => Ok(found),
            Err(in_the_streets) => Ok(in_the_streets),
        }
    }

    /// The inner error says why there is no plan.
    fn cheapest(&self, problem: &Problem) -> Result<Result<Outcome>> {
        let plain = Problem { goal: Goal::least(Criterion::Total), ..problem.clone() };
        match solve::solve(&self.context.about(&plain), Algorithm::Auto) {
            Err(error) if error.kind() != ErrorKind::NoPlan => Err(error),
            outcome => Ok(outcome),
        }
    }

    fn has_a_plan(&self, problem: &Problem) -> Result<bool> {
        Ok(self.cheapest(problem)?.is_ok())
    }

    fn explain_the_end(&self, unlimited: &Problem, all_open: &Problem) -> Result<Error> {
        let mut earliest =
            solve::earliest_end(&self.context.about(&with_outing(unlimited, |outing| outing.deadline = None)))?;
        if !earliest.is_finite() {
            earliest = solve::earliest_end(&self.context.about(all_open))?;
        }
        let when = if self.scenario.has_whole_stays() { "in time for the whole stay before" } else { "by" };
        let mut message = format!("The group cannot reach its last stop {when} the end of the outing.");
        let mut ends = Vec::new();
        if let Some(day) = self.day {
            let next_minute = |clock: Cost| {
                let time = day.wall_clock(day.start.saturating_add(clock.0 as Moment).saturating_add(60 * SECOND - 1));
                jiff::civil::time(time.hour(), time.minute(), 0, 0)
            };
            message += &format!(" It can be there at {} at the earliest.", next_minute(earliest).strftime("%H:%M"));
            // No one goes to a restaurant only to leave it at once, so an end after a stay there is tried first.
            let last_stay = unlimited.layers.last().map_or(Cost::ZERO, |last| last.stay);
            ends.extend([earliest + last_stay, earliest].map(next_minute).map(Remedy::EndAt));
        }
        Ok(Error::no_plan(message + " Set a later end or shorter stays.")
            .mended_by(self.repairs(&[self.in_any_order(), ends])?))
    }
}

fn always_open(layer: &Arc<Layer>) -> Arc<Layer> {
    Arc::new(Layer { hours: None, ..layer.as_ref().clone() })
}

/// Any other question stays as it is.
fn with_outing(problem: &Problem, change: impl FnOnce(&mut Outing)) -> Problem {
    let mut changed = problem.clone();
    match &mut changed.question {
        Question::Outing(outing) => change(outing),
        Question::Errands(_) | Question::Meetup(_) => {}
    }
    changed
}
