//! The least values that a limit on the shared part could have, with the problem's other rules kept.

use super::bounds::{PairBounds, carry};
use super::pairs::Pairs;
use super::rows::Rows;
use crate::geometry::Cost;
use crate::routing::Direction::Backward;
use crate::solve::Context;
use crate::support::Result;

/// The least cost of the shared part of any plan; endless if there is none.
pub fn least_together(context: &Context<'_>) -> Result<Cost> {
    least_through(context, |_, _| Cost::ZERO)
}

/// The earliest clock at which any plan begins its last stop; endless if there is none.
pub fn earliest_end(context: &Context<'_>) -> Result<Cost> {
    least_through(context, |pairs, last| pairs.tour.stays_before(&pairs.lasts.visit(last).layer))
}

fn least_through(context: &Context<'_>, extra: impl Fn(&Pairs<'_>, usize) -> Cost) -> Result<Cost> {
    let Some(outing) = context.problem.question.as_outing() else { return Ok(Cost::ZERO) };
    let pairs = Pairs::new(context, outing)?;
    if pairs.has_one_stop() {
        return Ok(Cost::ZERO);
    }
    let bounds = PairBounds::new(&pairs)?;
    let extras: Vec<Cost> = (0..pairs.lasts.len()).map(|last| extra(&pairs, last)).collect();
    let travel = carry(&pairs, std::slice::from_ref(&extras), Backward)?;
    let bound = |_, first: usize| travel[0][first];
    Ok(Rows::new(&pairs, &bounds).least(1, bound, |_, _, last, through| through + extras[last])?[0])
}
