//! Algorithm 3 (APS): like Algorithm 2, but it stops a factor `lambda` early, and only a share `mu` of
//! the members get optimal routes. Under symmetric costs the answer is within `theta` of the best.
//!
//! Cost: `m` searches for the bounds, and `O(m k)` for each venue until it stops.

use super::events::{Event, Observer};
use super::lower_bound::sorted_venues;
use super::venues::{Examined, Route};
use crate::routing::Direction::{Backward, Forward};
use crate::solve::context::least;
use crate::solve::{Approximation, Context, Meetup, Outcome};
use crate::support::Result;
use rayon::prelude::*;

pub fn solve(context: &Context<'_>, meetup: &Meetup, observer: &mut dyn Observer) -> Result<Outcome> {
    let members = context.problem.members.len();
    let Approximation { lambda, mu } = meetup.approximation;
    // Line 6.
    let optimal_routes = (mu * members as f64 + 1e-9).floor() as usize;
    // The paper knows no threshold; a plan that breaks one gets a warning.
    let mut examined = Examined::new(context, meetup, None);
    for (bound, venue) in sorted_venues(context, meetup, observer)? {
        // Line 4.
        if examined.cutoff().is_finite() && lambda * f64::from(bound.0) >= f64::from(examined.cutoff().0) {
            observer.note(Event::BoundNearCutoff { venue, bound, standing: examined.standing() });
            break;
        }
        // Lines 7 to 13.
        let route = |member: usize| {
            if member < optimal_routes {
                examined.optimal_route(member, venue)
            } else {
                minimum_distance(&examined, member, venue)
            }
        };
        let routes = (0..members).into_par_iter().map(route).collect::<Result<_>>()?;
        let longest = examined.add(venue, routes)?;
        observer.note(Event::Approximated { venue, bound, longest, optimal_routes, standing: examined.standing() });
    }
    Ok(Outcome { inexact: true, least: None, ..examined.finish()? })
}

/// `MD`: for each errand on its own, the place of least detour between the start and the venue.
fn minimum_distance(examined: &Examined<'_>, member: usize, venue: usize) -> Result<Route> {
    let context = examined.context;
    let traveller = &examined.context.problem.members[member];
    let router = traveller.router;
    let meeting = examined.venues.visit(venue);
    let mut visits = Vec::new();
    for errand in &examined.meetup.errands[member] {
        let there = context.around(router, &traveller.start, &errand.waypoints[router], Forward)?;
        let onward = context.around(router, &meeting.alone(router), &errand.waypoints[router], Backward)?;
        visits.push(errand.visit(
            least(there.into_iter().zip(onward).map(|(there, onward)| there + onward)).map_or(0, |(_, slot)| slot),
        ));
    }
    visits.push(meeting);
    let mut here = traveller.start.subset(&[0]);
    let mut cost = examined.meetup.counted_stays(member);
    for next in visits.iter().map(|visit| visit.alone(router)) {
        cost = cost + context.around(router, &here, &next, Forward)?[0];
        here = next;
    }
    // On one-way streets these places may not follow one another.
    if cost.is_finite() { Ok(Route::Given(cost, visits)) } else { examined.optimal_route(member, venue) }
}
