//! What is kept of a street map for one way of travelling, besides its graph.

use super::Travel;
use super::costs::Costs;
use super::expansion::{Expansion, Terminals};
use super::joinable::Joinable;
use super::links::Links;
use super::seclusion::Seclusion;
use super::turns::Turns;
use crate::map::{Streets, Traffic};
use crate::routing::components::Components;
use crate::routing::graph::{Graph, GraphArc};

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct PreparedStreets {
    pub traffic: Traffic,
    pub costs: Costs,
    /// By directed edge.
    #[serde(with = "crate::support::pod::packed")]
    pub(super) terminals: Vec<Terminals>,
    pub(super) joinable: Joinable,
    /// Whether any junction has more than its one plain node.
    pub has_states: bool,
}

impl PreparedStreets {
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
        (Self { traffic: travel.traffic(), costs, terminals, joinable, has_states }, graph, components)
    }
}
