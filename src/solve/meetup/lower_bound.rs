//! Algorithm 2 (LBP): examines venues by ascending lower bound, until the bound passes the best.

use super::venues::Examined;
use crate::geometry::Cost;
use crate::routing::Row;
use crate::solve::trace::Observer;
use crate::solve::{Context, Outcome};
use crate::support::Result;
use crate::support::text::count;
use std::sync::Arc;

/// `lb(u, d)`, by member and venue. By Lemma 1, any lower bound on a member's route will do.
pub type LowerBound = fn(&Context<'_>) -> Result<Vec<Arc<Row>>>;

/// The bound of LBP-SP: the shortest path, as if there were no errands.
pub fn shortest_paths(context: &Context<'_>) -> Result<Vec<Arc<Row>>> {
    context.arrivals(&context.problem.layers[0])
}

/// Line 2: the venues that all can reach, by ascending `lb(U, d)`, the greatest of the members' bounds.
pub fn sorted_venues(
    context: &Context<'_>,
    lower_bound: LowerBound,
    observer: &mut Observer,
) -> Result<Vec<(Cost, usize)>> {
    let rows = lower_bound(context)?;
    let bounds = (0..context.problem.layers[0].len())
        .map(|venue| (rows.iter().map(|row| row[venue]).fold(Cost::ZERO, Cost::max), venue));
    let mut sorted: Vec<_> = bounds.filter(|(bound, _)| bound.is_finite()).collect();
    sorted.sort_unstable();
    observer.note(|trace| {
        trace.lower_bounds.clone_from(&sorted);
        let least = sorted
            .first()
            .map_or(String::new(), |&(bound, _)| format!(", from {} up", context.problem.unit.say(bound)));
        let caption = format!(
            "The longest direct way to a venue is a lower bound on meeting there; {} get one{least}.",
            count(sorted.len(), "venue")
        );
        trace.step(crate::solve::trace::Step::says(caption));
    });
    Ok(sorted)
}

pub fn solve(context: &Context<'_>, lower_bound: LowerBound, observer: &mut Observer) -> Result<Outcome> {
    let mut examined = Examined::new(context, context.problem.max_envy);
    for (bound, venue) in sorted_venues(context, lower_bound, observer)? {
        // Line 4. The paper stops at an equal bound too, and so drops tied venues.
        if bound > examined.cutoff() {
            observer.note(|trace| {
                let pruned = examined.prune_above(trace, examined.cutoff(), "the best longest trip");
                let (bound, best) = (examined.say(bound), examined.say(examined.cutoff()));
                trace.step(examined.step(format!("The next bound, {bound}, is above the best, {best}, so the search stops and {pruned} go unexamined."), Some(venue), examined.cutoff()));
            });
            break;
        }
        // Lines 6 to 10.
        let longest = examined.add(venue, examined.optimal_routes(venue)?)?;
        observer.note(|trace| {
            trace.examine(examined.venues.places[venue]);
            let [bound, longest, best] = [bound, longest, examined.cutoff()].map(|cost| examined.say(cost));
            let caption = format!(
                "{} has a bound of {bound}; with errands its longest trip is {longest}, and the one to beat is {best}.",
                examined.label(venue)
            );
            trace.step(examined.step(caption, Some(venue), examined.cutoff()));
        });
    }
    examined.finish(observer)
}
