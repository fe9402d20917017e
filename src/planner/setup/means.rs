//! A way of travelling: how one moves along streets, and whether one rides. Files spell both as one `mode`.

use crate::map::Traffic;
use crate::routing::StreetProfile;
use crate::scenario::{Member, Mode, ScenarioData};

/// Those who do not ride come first in its order, and walkers first among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Means {
    pub rides: bool,
    pub streets: StreetProfile,
}

impl Means {
    fn of_mode(mode: Mode) -> Self {
        let (traffic, rides) = match mode {
            Mode::Walk => (Traffic::Foot, false),
            Mode::Bike => (Traffic::Bike, false),
            Mode::Car => (Traffic::Car, false),
            Mode::Transit => (Traffic::Foot, true),
        };
        Self { rides, streets: StreetProfile::of(traffic) }
    }

    pub fn of_member(member: &Member) -> Self {
        Self::of_mode(member.mode)
    }

    /// Between an outing's stops.
    pub fn of_group(scenario: &ScenarioData) -> Option<Self> {
        scenario.group_mode().map(Self::of_mode)
    }

    pub fn parks(self) -> bool {
        match self.streets.traffic {
            Traffic::Foot | Traffic::Bike => false,
            Traffic::Car => true,
        }
    }

    /// A car stays at the first stop unless the group drives. A bike comes along if it is ridden or pushed.
    pub fn leaves_a_vehicle(self, together: Self) -> bool {
        match self.streets.traffic {
            Traffic::Foot => false,
            Traffic::Bike => together.rides || together.streets.traffic == Traffic::Car,
            Traffic::Car => together.streets.traffic != Traffic::Car,
        }
    }

    pub fn verb(self) -> &'static str {
        match self.streets.traffic {
            Traffic::Foot => "walk",
            Traffic::Bike => "cycle",
            Traffic::Car => "drive",
        }
    }
}
