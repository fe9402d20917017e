//! Each member does their own errands in order, and then all meet at one venue.
//!
//! The papers' algorithms are from Chen, Zhu, Liu, Yin, Lee and Xu, "Querying Optimal Routes for Group
//! Meetup".

mod approximate;
mod auto;
mod circle_filter;
mod events;
mod every_venue;
mod lower_bound;
mod narrator;
mod venues;
mod ways;

pub use auto::staircase;
pub use narrator::Narrator;
pub use ways::{costs_to, searches_from_each_venue};

use super::trace::Region;
use super::{Context, Meetup, Outcome, Problem};
use crate::geometry::Cost;
use crate::scenario::{Algorithm, Objective};
use crate::support::Result;
use events::Observer;

pub fn solve(
    context: &Context<'_>,
    meetup: &Meetup,
    algorithm: Algorithm,
    observer: &mut dyn Observer,
) -> Result<Outcome> {
    let problem = context.problem;
    let mut outcome = match algorithm {
        Algorithm::EveryVenue => every_venue::solve(context, meetup, observer),
        Algorithm::CircleFilter => circle_filter::solve(context, meetup, observer),
        Algorithm::LowerBound => lower_bound::solve(context, meetup, observer),
        Algorithm::Approximate => approximate::solve(context, meetup, observer),
        _ => auto::solve(context, meetup, observer),
    }?;
    let scores = || outcome.plans.iter().map(|plan| plan.score());
    outcome.regions = if problem.objective == Objective::Longest && !outcome.infeasible {
        circles(problem, meetup, algorithm, scores().map(|score| score.longest).max().unwrap_or_default())
    } else {
        Vec::from_iter(Region::of_group(
            problem,
            scores().map(|score| score.total).max().unwrap_or_default(),
            "this total",
        ))
    };
    Ok(outcome)
}

/// The greatest lower bound with which a venue is still examined, when `cutoff` is the longest trip to beat.
fn cut(meetup: &Meetup, algorithm: Algorithm, cutoff: Cost) -> Cost {
    if algorithm == Algorithm::Approximate && cutoff.is_finite() {
        Cost::at_least(f64::from(cutoff.0) / meetup.approximation.lambda) - Cost(1)
    } else {
        cutoff
    }
}

fn circles(problem: &Problem, meetup: &Meetup, algorithm: Algorithm, cutoff: Cost) -> Vec<Region> {
    if !cutoff.is_finite() {
        return Vec::new();
    }
    let bound_by = if algorithm == Algorithm::Approximate { "longest trip / λ" } else { "longest trip" };
    let most = cut(meetup, algorithm, cutoff).into();
    (0..problem.members.len()).filter_map(|member| Region::of_member(problem, member, most, bound_by)).collect()
}
