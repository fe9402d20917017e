//! Who may pass where, and how fast: what an import makes of the tags of ways, nodes and turn restrictions.

use super::{Conditional, DirectedEdge};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Traffic {
    Foot,
    Bike,
    Car,
}

impl Traffic {
    pub const ALL: [Self; 3] = [Self::Foot, Self::Bike, Self::Car];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ByTraffic<T> {
    pub foot: T,
    pub bike: T,
    pub car: T,
}

impl<T: Copy> ByTraffic<T> {
    pub fn from_fn(mut value: impl FnMut(Traffic) -> T) -> Self {
        Self { foot: value(Traffic::Foot), bike: value(Traffic::Bike), car: value(Traffic::Car) }
    }

    pub fn get(&self, traffic: Traffic) -> T {
        match traffic {
            Traffic::Foot => self.foot,
            Traffic::Bike => self.bike,
            Traffic::Car => self.car,
        }
    }
}

/// From the most welcoming to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Access {
    Open,
    /// For those who have business there, such as `destination` and `customers`.
    Limited,
    /// For those who have no other way out.
    Private,
    Closed,
}

/// In hundredths of a km/h.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Speed(u16);

impl Speed {
    pub const WALKING: Self = Self(480);

    pub fn from_kmh(kmh: f64) -> Self {
        Self((kmh * 100.0).round().clamp(1.0, 30_000.0) as u16)
    }

    /// Hundredths of a second, rounded up.
    pub fn time_for(self, centimetres: u32) -> u64 {
        (u64::from(centimetres) * 360).div_ceil(self.0.into())
    }

    /// Hundredths of a second for a metre.
    pub fn pace(self) -> f64 {
        36_000.0 / f64::from(self.0)
    }
}

/// A way as one kind of traffic finds it, in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Passage {
    pub access: Access,
    /// Whether one is a pedestrian here, as a cyclist who pushes is.
    pub is_on_foot: bool,
    pub speed: Speed,
}

impl Passage {
    pub const CLOSED: Self = Self { access: Access::Closed, is_on_foot: false, speed: Speed::WALKING };
}

/// Whether one can step on to a way between its junctions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Setting {
    Ground,
    /// Only when no other street is near: what seems to lie on a bridge or an upper floor usually lies below it.
    Bridge,
    /// A motorway, a motorroad, a tunnel or a lower level.
    Sealed,
    /// Or a train that carries cars.
    Ferry,
}

/// Who gives way to whom at a junction, from the least important up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Priority {
    Path,
    Service,
    Local,
    Tertiary,
    Secondary,
    Primary,
    /// Its junctions are slip roads, which hold no one up.
    Motorway,
}

/// What directions call a way. It changes no cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Form {
    Plain,
    Roundabout,
    SlipRoad,
    Steps,
    CarTrain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct WayRules {
    /// Along the way, then against it.
    pub passages: ByTraffic<[Passage; 2]>,
    pub setting: Setting,
    pub priority: Priority,
    pub form: Form,
}

impl WayRules {
    pub fn is_open_to(&self, traffic: Traffic) -> bool {
        self.passages.get(traffic).iter().any(|passage| passage.access != Access::Closed)
    }

    pub fn passages_mut(&mut self) -> impl Iterator<Item = &mut Passage> {
        let ByTraffic { foot, bike, car } = &mut self.passages;
        foot.iter_mut().chain(bike).chain(car)
    }

    pub fn is_open_to_anyone(&self) -> bool {
        Traffic::ALL.into_iter().any(|traffic| self.is_open_to(traffic))
    }
}

/// What makes a vehicle wait at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TrafficControl {
    Signals,
    StopSign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct NodeRules {
    pub access: ByTraffic<Access>,
    pub control: Option<TrafficControl>,
}

impl NodeRules {
    pub const FREE: Self =
        Self { access: ByTraffic { foot: Access::Open, bike: Access::Open, car: Access::Open }, control: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TurnRule {
    /// `no_left_turn` and the like.
    No,
    /// `only_straight_on` and the like.
    Only,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TurnRestriction {
    /// The last edge of the `from` way, then the edges of any `via` ways.
    pub approach: Vec<DirectedEdge>,
    /// The edges of the `to` ways that leave the end of the approach.
    pub onward: Vec<DirectedEdge>,
    pub rule: Conditional<ByTraffic<Option<TurnRule>>>,
}
