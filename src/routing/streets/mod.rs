//! How one kind of traffic sees a street map: its graph, where a point joins it, and the legs of a path.
//!
//! The graph is made in three steps, so that a plain shortest path obeys every rule and no cost holds a penalty.
//!
//! 1. [`links`]: the edges that the traffic may use, each way, with what they cost.
//! 2. [`seclusion`]: which links can be reached by public streets, and which only by limited or private ones.
//! 3. [`expansion`]: a junction gets one node for each state that one can be in there, by [`turns`] and seclusion.

mod costs;
mod expansion;
mod joining;
mod legs;
mod links;
mod seclusion;
mod turns;

pub use joining::JOINING_METRES;

use super::components::Components;
use super::graph::{Graph, GraphArc};
use crate::map::{EdgeId, InForce, Streets, Traffic};
use crate::scenario::Mode;
use costs::Costs;
use expansion::{Expansion, Terminals};
use joining::Joinable;
use links::Links;
use seclusion::Seclusion;
use serde::{Deserialize, Serialize};
use turns::Turns;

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

#[derive(Serialize, Deserialize)]
pub struct Profile {
    pub mode: Mode,
    pub costs: Costs,
    /// By directed edge.
    #[serde(with = "crate::support::pod::packed")]
    terminals: Vec<Terminals>,
    joinable: Joinable,
    /// Whether any junction has more than its one plain node.
    pub has_states: bool,
}

impl Profile {
    pub fn build(streets: &Streets, travel: &Travel) -> (Self, Graph, Components) {
        let costs = Costs::new(streets, travel);
        let links = Links::new(streets, travel, &costs);
        let (seclusion, turns) =
            rayon::join(|| Seclusion::new(streets, &links), || Turns::new(streets, travel, &links));
        let expansion = Expansion::new(streets, &links, &seclusion, &turns);
        let mut graph = Graph::new(expansion.node_count(), &expansion.arcs);
        let components = Components::new(&graph);
        let joinable = Joinable::new(streets, &costs, &links, &seclusion, &expansion, &graph, &components);
        let has_states = expansion.node_count() > links.node_count;
        let Expansion { mut arcs, terminals, .. } = expansion;
        // Only now, for an island that has such a ferry is not cut off.
        if !travel.timetabled_ferries.is_empty() {
            let is_timetabled =
                |arc: &GraphArc| arc.edge.is_some_and(|ferry| travel.timetabled_ferries.contains(&ferry.edge()));
            arcs.retain(|arc| !is_timetabled(arc));
            graph = Graph::new(graph.node_count(), &arcs);
        }
        (Self { mode: travel.mode, costs, terminals, joinable, has_states }, graph, components)
    }
}

#[cfg(test)]
mod tests;
