//! Says what was found, or why nothing was, in figures and words that people can act on.

pub mod cautions;
pub mod directions;
mod fallbacks;
pub mod figures;
pub mod itinerary;
pub mod obstacles;
pub mod ride_warnings;
mod stretches;
pub mod titles;
pub mod why;
