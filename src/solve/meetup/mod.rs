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
mod reach;
mod venues;
mod ways;

pub use auto::staircase;
pub use narrator::Narrator;

use super::trace::Region;
use super::{Context, Outcome, Problem};
use crate::geometry::{Cost, Outline};
use crate::scenario::{Algorithm, Objective};
use crate::support::Result;
use events::Observer;

pub fn solve(context: &Context<'_>, algorithm: Algorithm, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let mut outcome = match algorithm {
        Algorithm::EveryVenue => every_venue::solve(context, observer),
        Algorithm::CircleFilter => circle_filter::solve(context, observer),
        Algorithm::LowerBound => lower_bound::solve(context, observer),
        Algorithm::Approximate => approximate::solve(context, observer),
        _ => auto::solve(context, observer),
    }?;
    let scores = || outcome.plans.iter().map(|plan| plan.score());
    outcome.regions = if problem.objective == Objective::Longest && !outcome.infeasible {
        circles(problem, scores().map(|score| score.longest).max().unwrap_or_default())
    } else {
        // By convexity, the members' mean straight line to a venue is at least their centroid's.
        let ellipse = problem.group_ellipse(scores().map(|score| score.total).max().unwrap_or_default());
        Region::search(Outline::Circle { centre: ellipse.foci[0], radius: ellipse.major_axis }, None, "this total")
            .into_iter()
            .collect()
    };
    Ok(outcome)
}

/// The outer bound of what each member can reach for `radius`. The real region is the streets reached.
fn circles(problem: &Problem, radius: Cost) -> Vec<Region> {
    let circle = |(index, member): (usize, &super::Traveller)| {
        let outline = Outline::Circle { centre: member.start[0].plane, radius: problem.length_of(radius) };
        Region::search(outline, Some(index), "longest trip").filter(|_| radius.is_finite())
    };
    problem.members.iter().enumerate().filter_map(circle).collect()
}
