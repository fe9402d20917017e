//! What decides a graph of the streets, besides the map. Equal ones share a graph, in memory and on the disk.

use crate::map::{EdgeId, InForce, Traffic};

/// How someone moves along streets. Whether they also ride is no part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StreetProfile {
    /// Whose rules of the road apply.
    pub traffic: Traffic,
}

impl StreetProfile {
    pub fn of(traffic: Traffic) -> Self {
        Self { traffic }
    }
}

/// A profile on one occasion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Travel {
    pub profile: StreetProfile,
    pub by_time: bool,
    pub in_force: InForce,
    /// Ferries that are taken by their timetable, and so are no part of a walk. Ascending.
    pub timetabled_ferries: Vec<EdgeId>,
}

impl Travel {
    /// With the traffic's usual profile, no clock and no timetable.
    pub fn new(traffic: Traffic, by_time: bool) -> Self {
        Self { profile: StreetProfile::of(traffic), by_time, in_force: InForce::new(), timetabled_ferries: Vec::new() }
    }

    pub fn traffic(&self) -> Traffic {
        self.profile.traffic
    }
}
