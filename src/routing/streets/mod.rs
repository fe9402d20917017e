//! How one kind of traffic sees a street map: its graph, where a point joins it, and the legs of a path.
//!
//! The graph is made in three steps, so that a plain shortest path obeys every rule and no cost holds a penalty.
//!
//! 1. [`links`]: the edges that the traffic may use, each way, with what they cost.
//! 2. [`seclusion`]: which links can be reached by public streets, and which only by limited or private ones.
//! 3. [`expansion`]: a junction gets one node for each state that one can be in there, by [`turns`] and seclusion.

mod costs;
mod expansion;
mod joinable;
mod joining;
mod legs;
mod links;
mod prepared;
mod profile;
mod seclusion;
mod turns;

pub use joining::JOINING_METRES;
pub use prepared::PreparedStreets;
pub use profile::{StreetProfile, Travel};

#[cfg(test)]
mod tests;
