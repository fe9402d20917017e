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
mod regions;
mod venues;
mod ways;

pub use auto::staircase;
pub use narrator::Narrator;
pub use ways::{costs_to, searches_from_each_venue};

use super::{Context, Meetup, Outcome};

use crate::scenario::Algorithm;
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
    outcome.regions = regions::regions(problem, meetup, algorithm, &outcome);
    Ok(outcome)
}
