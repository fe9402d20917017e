//! Each errand is done by exactly one member, on the way from their start to their end.

mod assignments;
mod auto;
mod ellipse;
mod events;
mod independent;
mod narrator;
mod regions;
mod schedule;
mod sharing;
mod shortlist;
mod sweeps;
mod teams;
mod trips;

pub use auto::staircase;
pub use narrator::Narrator;

use super::{Context, Errands, Outcome};
use crate::scenario::Algorithm;
use crate::support::Result;
use events::Observer;
use sharing::tables_suffice;

pub fn solve(
    context: &Context<'_>,
    errands: &Errands,
    algorithm: Algorithm,
    observer: &mut dyn Observer,
) -> Result<Outcome> {
    if !tables_suffice(context.problem) {
        assignments::refuse_too_many(context.problem)?;
    }
    match algorithm {
        Algorithm::Ellipse => ellipse::solve(context, errands, observer),
        Algorithm::Independent => independent::solve(context, errands, observer),
        _ => auto::solve(context, errands, observer),
    }
}
