//! Algorithm 2 (LBP): examines venues by ascending lower bound, until the bound passes the best.
//!
//! Cost: `m` searches for the bounds, and `m` sequenced routes for each venue whose bound is at most the answer.

use super::events::{Event, Observer};
use super::venues::Examined;
use crate::geometry::Cost;
use crate::solve::context::raised;
use crate::solve::{Context, Meetup, Outcome};
use crate::support::Result;

pub fn solve(context: &Context<'_>, meetup: &Meetup, observer: &mut dyn Observer) -> Result<Outcome> {
    let mut examined = Examined::new(context, meetup, context.problem.goal.max_envy);
    for (bound, venue) in sorted_venues(context, meetup, observer)? {
        // Line 4. The paper stops at an equal bound too, and so drops tied venues.
        if bound > examined.cutoff() {
            observer.note(Event::BoundAboveCutoff { venue, bound, standing: examined.standing() });
            break;
        }
        // Lines 6 to 10.
        let longest = examined.add(venue, examined.optimal_routes(venue)?)?;
        debug_assert!(bound <= longest, "Lemma 1");
        observer.note(Event::BoundExamined { venue, bound, longest, standing: examined.standing() });
    }
    examined.finish()
}

/// Line 2: the venues that all can reach, by ascending `lb(U, d)`, the greatest of the members' bounds.
///
/// By Lemma 1, any lower bound on a member's route will do. This is LBP-SP's: the shortest path, as if
/// there were no errands, or less where stopping for one can shorten it.
pub fn sorted_venues(
    context: &Context<'_>,
    meetup: &Meetup,
    observer: &mut dyn Observer,
) -> Result<Vec<(Cost, usize)>> {
    let venues = &context.problem.layers[0];
    let mut shortest_paths = Vec::new();
    for (member, direct) in context.arrivals(venues)?.iter().enumerate() {
        let traveller = &context.problem.members[member];
        let least = context.least_to_venues(traveller, &meetup.errands[member], direct)?;
        shortest_paths.push(raised(&least, traveller.handicap + meetup.counted_stays(member)));
    }
    let mut sorted = Vec::new();
    for venue in 0..venues.len() {
        let bound = shortest_paths.iter().map(|row| row[venue]).fold(Cost::ZERO, Cost::max);
        if bound.is_finite() {
            sorted.push((bound, venue));
        }
    }
    sorted.sort_unstable();
    observer.note(Event::LowerBoundsKnown(&sorted));
    Ok(sorted)
}
