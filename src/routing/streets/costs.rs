//! What it costs to go along an edge, and to get through the junction at its end.

use super::Travel;
use crate::geometry::Cost;
use crate::map::{Access, DirectedEdge, Edge, Passage, Priority, Setting, Speed, Streets, Traffic, TrafficControl};
use serde::{Deserialize, Serialize};

/// The mean seconds lost to slowing, looking and waiting.
#[derive(Serialize, Deserialize)]
struct Delays {
    signals: f64,
    stop_sign: f64,
    /// At a junction with a more important street, with one as important, and with lesser ones only.
    giving_way: f64,
    among_equals: f64,
    with_priority: f64,
    /// On a path or a service road, at a fork or a crossing with others of its kind.
    among_paths: f64,
}

const CAR: Delays =
    Delays { signals: 4.0, stop_sign: 2.0, giving_way: 3.0, among_equals: 1.0, with_priority: 0.2, among_paths: 0.0 };
const BIKE: Delays =
    Delays { signals: 5.0, stop_sign: 2.0, giving_way: 4.0, among_equals: 1.5, with_priority: 0.5, among_paths: 1.5 };

/// One of the map's sets of rules, as it stands for this traffic at this time.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Way {
    pub passages: [Passage; 2],
    pub setting: Setting,
    priority: Priority,
}

/// The ways that meet at a junction.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Junction {
    /// Streets only: paths and service roads hold no one on a street up.
    arms: u8,
    path_arms: u8,
    /// The priorities of its most important arm and of the third: two arms are one street going through.
    priorities: [Priority; 3],
    control: Option<TrafficControl>,
}

#[derive(Serialize, Deserialize)]
pub struct Costs {
    by_time: bool,
    ways: Vec<Way>,
    /// None where junctions cost nothing: on foot, and by distance.
    delays: Option<(Delays, Vec<Junction>)>,
}

impl Costs {
    pub fn new(streets: &Streets, travel: &Travel) -> Self {
        let mut ways = Vec::new();
        for rules in &streets.way_rules {
            let rules = rules.under(&travel.in_force);
            let passages = rules.passages.get(travel.traffic());
            ways.push(Way { passages, setting: rules.setting, priority: rules.priority });
        }
        let delays = match travel.traffic() {
            Traffic::Car if travel.by_time => Some((CAR, junctions(streets))),
            Traffic::Bike if travel.by_time => Some((BIKE, junctions(streets))),
            _ => None,
        };
        Self { by_time: travel.by_time, ways, delays }
    }

    pub fn way(&self, edge: &Edge) -> &Way {
        &self.ways[edge.rules.index()]
    }

    fn at_speed(&self, centimetres: u32, speed: Speed) -> Cost {
        Cost::capped(if self.by_time { speed.time_for(centimetres) } else { centimetres.into() })
    }

    /// Off the street, in a straight line.
    pub fn on_foot(&self, centimetres: u32) -> Cost {
        self.at_speed(centimetres, Speed::WALKING)
    }

    /// So far along an edge, or with `side` 1 against it. Standing still is never against a one-way street.
    pub fn along(&self, edge: &Edge, side: usize, centimetres: u32) -> Cost {
        let passage = self.way(edge).passages[side];
        if passage.access == Access::Closed && centimetres > 0 {
            Cost::NEVER
        } else {
            self.at_speed(centimetres, passage.speed)
        }
    }

    /// What is lost at the junction that `directed` leads to.
    pub fn delay(&self, streets: &Streets, directed: DirectedEdge) -> Cost {
        let Some((delays, junctions)) = &self.delays else { return Cost::ZERO };
        let junction = junctions[streets.head(directed).index()];
        let way = self.way(&streets.edges[directed.edge().index()]);
        let [highest, _, third] = junction.priorities;
        let seconds = match junction.control {
            _ if way.setting == Setting::Ferry => 0.0,
            Some(TrafficControl::Signals) => delays.signals,
            Some(TrafficControl::StopSign) => delays.stop_sign,
            None if highest == Priority::Motorway => 0.0,
            None if way.priority < highest && junction.arms >= 2 => delays.giving_way,
            None if way.priority <= Priority::Service && junction.path_arms >= 3 => delays.among_paths,
            None if junction.arms < 3 => 0.0,
            None if way.priority == third => delays.among_equals,
            None => delays.with_priority,
        };
        Cost((seconds * f64::from(Cost::STREET_TICKS)) as u32)
    }

    /// The least ticks for a metre.
    pub fn length_factor(&self) -> f64 {
        if !self.by_time {
            return Cost::STREET_TICKS.into();
        }
        let passages = self.ways.iter().flat_map(|way| way.passages).filter(|passage| passage.access != Access::Closed);
        passages.map(|passage| passage.speed).fold(Speed::WALKING, Speed::max).pace()
    }
}

fn junctions(streets: &Streets) -> Vec<Junction> {
    let unused = Junction { arms: 0, path_arms: 0, priorities: [Priority::Path; 3], control: None };
    let mut junctions = vec![unused; streets.junction_count];
    for edge in &streets.edges {
        let priority = streets.way_rules[edge.rules.index()].usual().priority;
        for end in edge.ends {
            let junction = &mut junctions[end.index()];
            if priority <= Priority::Service {
                junction.path_arms = junction.path_arms.saturating_add(1);
                continue;
            }
            junction.arms = junction.arms.saturating_add(1);
            junction.priorities[2] = junction.priorities[2].max(priority);
            junction.priorities.sort_unstable_by(|a, b| b.cmp(a));
        }
    }
    for (node, rules) in &streets.node_rules {
        junctions[node.index()].control = rules.usual().control;
    }
    junctions
}
