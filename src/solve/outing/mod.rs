//! Everyone visits the same places, together.
//!
//! `cost(i) = arrive(i, first) + through(first, last) + leave(last, i)`, so a plan is a pair of a first
//! and a last stop, and its envy does not depend on `through`.

mod anchors;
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
mod regions;
mod rows;
mod search;
mod staircase;
mod survey;
mod tour;

pub use least::{earliest_end, least_together};
pub use narrator::Narrator;
pub use staircase::staircase;

use super::{Context, Outcome, Outing};
use crate::scenario::Algorithm;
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
    outcome.regions = regions::regions(context.problem, &outcome);
    Ok(outcome)
}
