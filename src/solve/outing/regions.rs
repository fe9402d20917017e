//! Where the stops of a plan as good as an outing's answer can lie.

use crate::solve::trace::Region;
use crate::solve::{Criterion, Outcome, Problem};

pub fn regions(problem: &Problem, outcome: &Outcome) -> Vec<Region> {
    match problem.goal.criterion {
        Criterion::Longest if !outcome.infeasible => {
            let longest = outcome.plans.iter().map(|plan| problem.judge(&plan.costs).longest).max().unwrap_or_default();
            let mut regions = Vec::new();
            for (index, member) in problem.members.iter().enumerate() {
                regions.extend(Region::of_member(problem, index, (longest - member.handicap).into(), "longest trip"));
            }
            regions
        }
        Criterion::Squares if !outcome.infeasible => Vec::from_iter(Region::of_balanced(problem, &outcome.plans)),
        Criterion::Longest | Criterion::Squares | Criterion::Total | Criterion::Envy => {
            let total = outcome.plans.iter().map(|plan| plan.score().total).max().unwrap_or_default();
            Vec::from_iter(Region::of_group(problem, total, "this total"))
        }
    }
}
