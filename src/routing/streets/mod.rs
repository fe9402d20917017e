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
mod profile;
mod seclusion;
mod turns;

pub use joining::JOINING_METRES;
pub use profile::Profile;

use crate::map::{EdgeId, InForce, Traffic};
use crate::scenario::Mode;

/// All that decides a graph, but the map.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Travel {
    pub mode: Mode,
    pub by_time: bool,
    pub in_force: InForce,
    /// Ferries that are taken by their timetable, and so are no part of a walk. Ascending.
    pub timetabled_ferries: Vec<EdgeId>,
}

impl Travel {
    /// With no clock and no timetable.
    pub fn new(mode: Mode, by_time: bool) -> Self {
        Self { mode, by_time, in_force: InForce::new(), timetabled_ferries: Vec::new() }
    }

    pub fn traffic(&self) -> Traffic {
        match self.mode {
            Mode::Walk | Mode::Transit => Traffic::Foot,
            Mode::Bike => Traffic::Bike,
            Mode::Car => Traffic::Car,
        }
    }
}

#[cfg(test)]
mod tests;
