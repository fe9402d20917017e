//! The router for the mode `transit`: walking on the streets, and riding by the timetable.
//!
//! A cost here is a clock time, counted from the scenario's start: after it forwards, before it
//! backwards. A backward search is a forward one on the timetable's mirror image.

mod changes;
mod context;
mod doors;
mod ever_earlier;
mod ferries;
mod interchange;
mod itinerary;
mod journey;
mod kept_walks;
mod moment;
mod other_journeys;
mod pattern;
mod profile;
mod raptor;
mod ride_details;
mod riding;
mod router;
mod schedule;
mod service_day;
mod shapes;
mod side_by_side;
mod staying;
mod stop_points;
mod walk_search;
mod walks;
mod zone;

pub use context::Transit;
pub use ferries::timetabled_ferries;
pub use interchange::Interchange;
pub use moment::{Moment, SECOND};
pub use other_journeys::Journey;
pub use ride_details::{Boarding, Ride, RideStop};
pub use service_day::ServiceDay;

#[cfg(test)]
mod tests;
