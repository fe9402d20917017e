//! Algorithm 1 (CF): a venue outside any member's circle cannot win, and the circles shrink as better
//! routes are found. A circle is a ball of network cost around the member's start.

use super::lower_bound::{shortest_paths, sorted_venues};
use super::venues::Examined;
use crate::geometry::Cost;
use crate::routing::{Direction::Forward, Row};
use crate::solve::context::{least, raised};
use crate::solve::trace::Observer;
use crate::solve::{Context, Outcome, Traveller};
use crate::support::Result;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let problem = context.problem;
    let mut examined = Examined::new(context, problem.max_envy);
    // Line 1: by Equation 1, the first of these is the initial meeting point.
    let mut candidates = sorted_venues(context, shortest_paths, observer)?;
    let greedy_rows =
        problem.members.iter().map(|member| greedy_routes(context, member)).collect::<Result<Vec<Row>>>()?;
    let greedy = |venue: usize| greedy_rows.iter().map(|row| row[venue]).fold(Cost::ZERO, Cost::max);
    examined.routes_computed += greedy_rows.len() as u64;

    let mut radius = Cost::NEVER;
    let mut shrink =
        |to: Cost, why: &dyn Fn() -> String, venue: usize, examined: &Examined<'_>, observer: &mut Observer| {
            // Line 6 has this test reversed.
            radius = radius.min(to);
            observer.note(|trace| {
                let pruned = examined.prune_above(trace, radius, "the circles' radius");
                trace.step(examined.step(
                    format!("{}; the radius is {}, and filters out {pruned}.", why(), examined.say(radius)),
                    Some(venue),
                    radius,
                ));
            });
            radius
        };
    // Lines 2 to 8. A greedy route says nothing of the optimal routes' envy, so with a threshold it bounds nothing.
    let mut limit = Cost::NEVER;
    if let Some(&(_, initial)) = candidates.first().filter(|_| problem.max_envy.is_none() && problem.wanted == 1) {
        let why = || {
            format!(
                "Greedy routes to the first meeting point, {}, take up to {}",
                examined.label(initial),
                examined.say(greedy(initial))
            )
        };
        shrink(greedy(initial), &why, initial, &examined, observer);
    }
    candidates.sort_by_key(|&(_, venue)| (greedy(venue), venue));
    if let Some(&(_, venue)) = candidates.get(problem.wanted - 1).filter(|_| problem.max_envy.is_none()) {
        let why = || {
            format!(
                "Of all venues, greedy routes do best at {}, with up to {}",
                examined.label(venue),
                examined.say(greedy(venue))
            )
        };
        limit = shrink(greedy(venue), &why, venue, &examined, observer);
    }
    // Lines 9 to 18. Each venue is taken once, and one on the rim stays in, for it may win a tie.
    for (farthest, venue) in candidates {
        if farthest <= limit {
            let longest = examined.add(venue, examined.optimal_routes(venue)?)?;
            observer.note(|trace| trace.examine(examined.venues.places[venue]));
            let why = || {
                format!(
                    "{} lies in every circle, and its optimal routes take up to {}",
                    examined.label(venue),
                    examined.say(longest)
                )
            };
            limit = shrink(examined.cutoff(), &why, venue, &examined, observer);
        }
    }
    examined.finish(observer)
}

/// A member's feasible route to each venue: always on to the nearest place of the next errand.
fn greedy_routes(context: &Context<'_>, member: &Traveller) -> Result<Row> {
    let venues = &context.problem.layers[0];
    let (mut here, mut so_far) = (member.start.subset(&[0]), Cost::ZERO);
    for errand in &member.errands {
        let Some((cost, nearest)) =
            least(context.around(member.router, &here, &errand.sites[member.router], Forward)?)
        else {
            return Ok(vec![Cost::NEVER; venues.len()]);
        };
        (here, so_far) = (errand.visit(nearest).alone(member.router), so_far + cost);
    }
    Ok(raised(&context.around(member.router, &here, &venues.sites[member.router], Forward)?, so_far))
}
