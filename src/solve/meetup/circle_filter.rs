//! Algorithm 1 (CF): a venue outside any member's circle cannot win, and the circles shrink as better
//! routes are found. A circle is a ball of network cost around the member's start.
//!
//! Cost: `O(m k)` searches for the greedy routes, and `m` sequenced routes for each venue that the circles leave.

use super::events::{Event, Observer};
use super::lower_bound::sorted_venues;
use super::venues::Examined;
use crate::geometry::Cost;
use crate::routing::{Direction::Forward, Row};
use crate::solve::context::{least, raised};
use crate::solve::{Context, Layer, Meetup, Outcome, Traveller};
use crate::support::Result;
use std::sync::Arc;

pub fn solve(context: &Context<'_>, meetup: &Meetup, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let mut examined = Examined::new(context, meetup, problem.goal.max_envy);
    // Line 1: by Equation 1, the first of these is the initial meeting point.
    let mut candidates = sorted_venues(context, meetup, observer)?;
    let mut greedy_rows = Vec::new();
    for (index, member) in problem.members.iter().enumerate() {
        let travel = greedy_routes(context, member, &meetup.errands[index])?;
        greedy_rows.push(raised(&travel, member.handicap + meetup.counted_stays(index)));
    }
    let greedy = |venue: usize| greedy_rows.iter().map(|row| row[venue]).fold(Cost::ZERO, Cost::max);
    examined.routes_computed += greedy_rows.len() as u64;

    // Lines 2 to 8. A greedy route says nothing of the optimal routes' envy, nor of whether a venue will
    // be open and within everyone's limit. With any of those it bounds nothing.
    let mut radius = Cost::NEVER;
    let greedy_routes_bound = problem.goal.max_envy.is_none() && !problem.has_limits() && !problem.has_hours();
    if greedy_routes_bound
        && problem.goal.wanted == 1
        && let Some(&(_, venue)) = candidates.first()
    {
        radius = greedy(venue);
        observer.note(Event::GreedyToFirstVenue { venue, longest: greedy(venue), radius });
    }
    candidates.sort_by_key(|&(_, venue)| (greedy(venue), venue));
    if greedy_routes_bound && let Some(&(_, venue)) = candidates.get(problem.goal.wanted - 1) {
        // Line 6 keeps the larger radius, which must be a slip.
        radius = radius.min(greedy(venue));
        observer.note(Event::GreedyToBestVenue { venue, longest: greedy(venue), radius });
    }

    // Lines 9 to 18. Each venue is taken once, and one on the rim stays in, for it may win a tie.
    for (farthest, venue) in candidates {
        if farthest <= radius {
            let longest = examined.add(venue, examined.optimal_routes(venue)?)?;
            radius = radius.min(examined.cutoff());
            observer.note(Event::InsideAllCircles { venue, longest, radius, standing: examined.standing() });
        }
    }
    examined.finish()
}

/// A member's feasible route to each venue: always on to the nearest place of the next errand.
fn greedy_routes(context: &Context<'_>, member: &Traveller, errands: &[Arc<Layer>]) -> Result<Row> {
    let venues = &context.problem.layers[0];
    let mut here = member.start.subset(&[0]);
    let mut so_far = Cost::ZERO;
    for errand in errands {
        let Some((cost, nearest)) =
            least(context.around(member.router, &here, &errand.waypoints[member.router], Forward)?)
        else {
            return Ok(vec![Cost::NEVER; venues.len()]);
        };
        here = errand.visit(nearest).alone(member.router);
        so_far = so_far + cost;
    }
    Ok(raised(&context.around(member.router, &here, &venues.waypoints[member.router], Forward)?, so_far))
}
