//! The edges that one kind of traffic may use, each way on its own.
//!
//! At a barrier each edge ends in a node of its own. If the barrier can be passed at all, those nodes are joined
//! through the junction's node by links that have no length, and the barrier's access.
//!
//! Invariant: links are in the order of their edges, and the two of one edge are next to each other.
//!
//! Cost: O(m + b log b) for m edges, of which b end at barriers.

use super::Travel;
use super::costs::Costs;
use crate::geometry::Cost;
use crate::map::{Access, DirectedEdge, EdgeId, NodeId, Streets};
use crate::routing::graph::{Adjacency, NodeCost};

#[derive(Clone, Copy)]
pub struct Link {
    pub tail: NodeId,
    pub head: NodeId,
    pub cost: Cost,
    /// Never closed.
    pub access: Access,
    pub is_on_foot: bool,
    /// None through a barrier.
    pub edge: Option<DirectedEdge>,
}

pub struct Links {
    /// The junctions, then the nodes at barriers.
    pub node_count: usize,
    pub all: Vec<Link>,
    /// Each node's links out, noted with their index.
    by_tail: Adjacency,
    /// Each junction with a barrier, paired with each of the nodes there. Ascending.
    barriers: Vec<(NodeId, NodeId)>,
}

impl Links {
    pub fn new(streets: &Streets, travel: &Travel, costs: &Costs) -> Self {
        let mut barrier_access = vec![Access::Open; streets.junction_count];
        for (node, rules) in &streets.node_rules {
            barrier_access[node.index()] = rules.under(&travel.in_force).access.get(travel.traffic());
        }
        let mut all = Vec::with_capacity(2 * streets.edges.len());
        let mut barriers = Vec::new();
        for (id, edge) in (0..).map(EdgeId).zip(&streets.edges) {
            let passages = costs.way(edge).passages;
            if passages.iter().all(|passage| passage.access == Access::Closed) {
                continue;
            }
            let mut ends = edge.ends;
            for end in &mut ends {
                let junction = *end;
                let access = barrier_access[junction.index()];
                if access != Access::Open {
                    *end = NodeId::new(streets.junction_count + barriers.len());
                    barriers.push((junction, *end));
                }
                if access != Access::Open && access != Access::Closed {
                    for (tail, head) in [(*end, junction), (junction, *end)] {
                        all.push(Link { tail, head, cost: Cost::ZERO, access, is_on_foot: false, edge: None });
                    }
                }
            }
            for directed in DirectedEdge::both(id) {
                let side = directed.side();
                if passages[side].access != Access::Closed {
                    let [tail, head] = directed.in_travel_order(ends);
                    all.push(Link {
                        tail,
                        head,
                        cost: costs.along(edge, side, edge.centimetres) + costs.delay(streets, directed),
                        access: passages[side].access,
                        is_on_foot: passages[side].is_on_foot,
                        edge: Some(directed),
                    });
                }
            }
        }
        let node_count = streets.junction_count + barriers.len();
        barriers.sort_unstable();
        let entries = all
            .iter()
            .zip(0..)
            .map(|(link, index): (&Link, u32)| (link.tail, NodeCost { node: link.head, cost: link.cost }, index));
        Self { node_count, by_tail: Adjacency::new(node_count, entries), all, barriers }
    }

    /// Whether a link along an edge has none the other way. The two would be next to each other.
    pub fn is_one_way(&self, index: usize) -> bool {
        let reverse = self.all[index].edge.map(DirectedEdge::reversed);
        !self.all[index.saturating_sub(1)..].iter().take(3).any(|link| link.edge == reverse)
    }

    /// The indices of the links out of a node.
    pub fn leaving(&self, node: NodeId) -> impl Iterator<Item = usize> {
        self.by_tail.noted(node).map(|(_, index)| index as usize)
    }

    /// The links along edges out of a junction, whether or not it has a barrier.
    pub fn edges_leaving(&self, junction: NodeId) -> Vec<&Link> {
        debug_assert!(self.barriers.is_sorted());
        let first = self.barriers.partition_point(|&(known, _)| known < junction);
        let own_nodes =
            self.barriers[first..].iter().take_while(|&&(known, _)| known == junction).map(|&(_, node)| node);
        let links = std::iter::once(junction).chain(own_nodes).flat_map(|node| self.leaving(node));
        links.map(|index| &self.all[index]).filter(|link| link.edge.is_some()).collect()
    }
}
