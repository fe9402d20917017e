//! OSRB, the baseline of section 3.2: one sequenced route for each member and venue.
//!
//! Cost: `m p` sequenced routes, of `k + 1` searches each.

use super::events::{Event, Observer};
use super::venues::Examined;
use crate::solve::{Context, Meetup, Outcome};
use crate::support::Result;

pub fn solve(context: &Context<'_>, meetup: &Meetup, observer: &mut dyn Observer) -> Result<Outcome> {
    let mut examined = Examined::new(context, meetup, context.problem.goal.max_envy);
    for venue in 0..examined.venues.len() {
        let longest = examined.add(venue, examined.optimal_routes(venue)?)?;
        observer.note(Event::VenueTried { venue, longest, standing: examined.standing() });
    }
    examined.finish()
}
