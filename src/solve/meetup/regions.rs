//! The circles within which a meetup's venue must lie.

use crate::geometry::Cost;
use crate::scenario::Algorithm;
use crate::solve::trace::Region;
use crate::solve::{Criterion, Meetup, Outcome, Problem};

/// For a plan as good as the last of the answer.
pub fn regions(problem: &Problem, meetup: &Meetup, algorithm: Algorithm, outcome: &Outcome) -> Vec<Region> {
    match problem.goal.criterion {
        Criterion::Longest if !outcome.infeasible => circles(
            problem,
            meetup,
            algorithm,
            outcome.plans.iter().map(|plan| problem.judge(&plan.costs).longest).max().unwrap_or_default(),
        ),
        Criterion::Squares if !outcome.infeasible => Vec::from_iter(Region::of_balanced(problem, &outcome.plans)),
        Criterion::Longest | Criterion::Squares | Criterion::Total | Criterion::Envy => {
            let total = outcome.plans.iter().map(|plan| plan.score().total).max().unwrap_or_default();
            Vec::from_iter(Region::of_group(problem, total, "this total"))
        }
    }
}

/// The greatest lower bound with which a venue is still examined, when `cutoff` is the longest trip to beat.
pub fn cut(meetup: &Meetup, algorithm: Algorithm, cutoff: Cost) -> Cost {
    if algorithm == Algorithm::Approximate && cutoff.is_finite() {
        Cost::at_least(f64::from(cutoff.0) / meetup.approximation.lambda) - Cost(1)
    } else {
        cutoff
    }
}

pub fn circles(problem: &Problem, meetup: &Meetup, algorithm: Algorithm, cutoff: Cost) -> Vec<Region> {
    if !cutoff.is_finite() {
        return Vec::new();
    }
    let bound_by = if algorithm == Algorithm::Approximate { "longest trip / λ" } else { "longest trip" };
    let most = cut(meetup, algorithm, cutoff);
    let circle =
        |member: usize| Region::of_member(problem, member, (most - problem.members[member].handicap).into(), bound_by);
    (0..problem.members.len()).filter_map(circle).collect()
}
