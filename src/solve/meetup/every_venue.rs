//! OSRB, the baseline of section 3.2: one sequenced route for each member and venue.

use super::venues::Examined;
use crate::geometry::Cost;
use crate::solve::trace::Observer;
use crate::solve::{Context, Outcome};
use crate::support::Result;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let mut examined = Examined::new(context, context.problem.max_envy);
    for venue in 0..examined.venues.len() {
        let longest = examined.add(venue, examined.optimal_routes(venue)?)?;
        observer.note(|trace| {
            trace.examine(examined.venues.places[venue]);
            let (name, longest, of) = (examined.label(venue), examined.say(longest), examined.venues.len());
            trace.step(examined.step(
                format!("Venue {} of {of}: the longest route to {name} is {longest}.", venue + 1),
                Some(venue),
                Cost::NEVER,
            ));
        });
    }
    examined.finish(observer)
}
