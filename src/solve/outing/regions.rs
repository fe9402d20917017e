//! Where the stops of a plan as good as an outing's answer can lie.

use crate::scenario::Objective;
use crate::solve::trace::Region;
use crate::solve::{Outcome, Problem, Traveller};

pub fn regions(problem: &Problem, outcome: &Outcome) -> Vec<Region> {
    if problem.objective == Objective::Longest && !outcome.infeasible {
        let longest = outcome.plans.iter().map(|plan| problem.judge(&plan.costs).longest).max().unwrap_or_default();
        let region = |(index, member): (usize, &Traveller)| {
            Region::of_member(problem, index, (longest - member.handicap).into(), "longest trip")
        };
        return problem.members.iter().enumerate().filter_map(region).collect();
    }
    let total = outcome.plans.iter().map(|plan| plan.score().total).max().unwrap_or_default();
    Vec::from_iter(Region::of_group(problem, total, "this total"))
}
