//! Everyone visits the same places, together.
//!
//! `cost(i) = arrive(i, first) + through(first, last) + leave(last, i)`, so a plan is a pair of a first
//! and a last stop, and its envy does not depend on `through`.

mod auto;
mod bounds;
mod combinations;
mod distinct;
mod ellipse;
mod events;
mod exhaustive;
mod four_partite;
mod gnn;
mod groups;
mod lanes;
mod least;
mod narrator;
mod obstacle;
pub mod own_ways;
mod pairs;
mod rows;
mod search;
mod staircase;
mod survey;
mod tour;

pub use least::{earliest_end, least_together};
pub use narrator::Narrator;
pub use staircase::staircase;

use super::trace::Region;
use super::{Context, Outcome, Outing, Problem, Traveller};
use crate::scenario::{Algorithm, Objective};
use crate::support::Result;
use events::Observer;

pub fn solve(
    context: &Context<'_>,
    outing: &Outing,
    algorithm: Algorithm,
    observer: &mut dyn Observer,
) -> Result<Outcome> {
    let mut outcome = match algorithm {
        Algorithm::Exhaustive => exhaustive::solve(context, outing, observer),
        Algorithm::Gnn => gnn::solve(context, outing, observer),
        Algorithm::FourPartite => four_partite::solve(context, outing, observer),
        Algorithm::Ellipse => ellipse::solve(context, outing, observer),
        _ => auto::solve(context, outing, observer),
    }?;
    outcome.regions = regions(context.problem, &outcome);
    Ok(outcome)
}

fn regions(problem: &Problem, outcome: &Outcome) -> Vec<Region> {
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
