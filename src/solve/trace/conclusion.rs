//! The last step of every trace, which shows the answer.

use super::{Sketch, Step, Trace};
use crate::scenario::Algorithm;
use crate::solve::{Outcome, Problem};
use crate::support::text::{count, grouped};

impl Trace {
    pub(in crate::solve) fn conclude(&mut self, problem: &Problem, outcome: &Outcome, algorithm: Algorithm) {
        let Some(plan) = outcome.plans.first() else { return };
        let opening = if outcome.infeasible {
            "No plan meets the threshold; the one of least envy has"
        } else if outcome.inexact {
            "The answer, which may not be the best, has"
        } else {
            "The answer has"
        };
        let score = plan.score();
        let caption = format!(
            "{opening} a total of {}, a longest trip of {} and an envy of {}; {} of {} examined.",
            problem.unit.say(score.total),
            problem.unit.say(score.longest),
            problem.unit.say(problem.judge(&plan.costs).envy),
            count(outcome.work.examined as usize, "candidate"),
            grouped(outcome.work.candidates)
        );
        let mut step = Step { caption, sketches: Sketch::of_plan(problem, plan), focus: None, ..self.last_step() };
        for visit in plan.visits.iter().flatten() {
            self.examine(visit.place());
        }
        // The other algorithms keep the regions that they searched by. `auto` has none, so it shows the answer's.
        if algorithm == Algorithm::Auto {
            step.regions.clone_from(&outcome.regions);
            self.prune_outside(problem, &outcome.regions);
        }
        self.step(step);
    }
}
