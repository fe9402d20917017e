//! Strongly connected components, and from them a bound on the cost of any trip.
//!
//! Invariant: components are numbered in topological order, so no arc leads to a lower one.
//!
//! Cost: O(n + m) for the components of n nodes and m arcs, and O(n + m log m) for the bound.

use super::Direction::{self, Backward, Forward};
use super::graph::Graph;
use crate::map::NodeId;
use crate::support::pod;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

crate::support::id_type!(
    /// Nodes share a component when each can reach the other. No arc leads to a lower component.
    ComponentId
);

const UNASSIGNED: ComponentId = ComponentId(u32::MAX);

#[derive(Serialize, Deserialize)]
pub struct Components {
    #[serde(with = "pod")]
    of_node: Vec<ComponentId>,
    /// One node of each component.
    #[serde(with = "pod")]
    roots: Vec<NodeId>,
}

impl Components {
    /// Kosaraju's algorithm, without recursion.
    pub fn new(graph: &Graph) -> Self {
        let mut seen = vec![false; graph.node_count()];
        let mut finished = Vec::new();
        let mut path = Vec::new();
        for root in graph.nodes() {
            if !std::mem::replace(&mut seen[root.index()], true) {
                path.push((root, 0_u32));
            }
            while let Some((node, next)) = path.last_mut() {
                let Some(hop) = graph.side(Forward).of(*node).get(*next as usize) else {
                    finished.extend(path.pop().map(|(node, _)| node));
                    continue;
                };
                *next += 1;
                if !std::mem::replace(&mut seen[hop.node.index()], true) {
                    path.push((hop.node, 0));
                }
            }
        }
        let mut of_node = vec![UNASSIGNED; graph.node_count()];
        let mut roots = Vec::new();
        let mut stack = Vec::new();
        for root in finished.into_iter().rev() {
            if of_node[root.index()] == UNASSIGNED {
                let component = ComponentId::new(roots.len());
                roots.push(root);
                stack.push(root);
                while let Some(node) = stack.pop() {
                    if of_node[node.index()] == UNASSIGNED {
                        of_node[node.index()] = component;
                        for hop in graph.side(Backward).of(node) {
                            if of_node[hop.node.index()] == UNASSIGNED {
                                stack.push(hop.node);
                            }
                        }
                    }
                }
            }
        }
        Self { of_node, roots }
    }

    pub fn count(&self) -> usize {
        self.roots.len()
    }

    pub fn of(&self, node: NodeId) -> ComponentId {
        self.of_node[node.index()]
    }

    /// No shortest path costs more ticks than this: within a component it can go by the root.
    pub fn dearest_path(&self, graph: &Graph) -> u64 {
        let (outwards, inwards) = rayon::join(|| self.radii(graph, Forward), || self.radii(graph, Backward));
        let mut bridges = Vec::new();
        for node in graph.nodes() {
            for hop in graph.side(Forward).of(node) {
                if self.of(node) != self.of(hop.node) {
                    bridges.push((self.of(node), self.of(hop.node), hop.cost));
                }
            }
        }
        bridges.sort_unstable();
        // By component: the most that it costs to cross it, and to get anywhere in it from anywhere.
        let across: Vec<u64> = outwards.iter().zip(inwards).map(|(outwards, inwards)| outwards + inwards).collect();
        let mut through = across.clone();
        for (from, to, cost) in bridges {
            debug_assert!(from < to, "every bridge into a component comes before those out of it");
            let by_this_bridge = through[from.index()] + u64::from(cost.0) + across[to.index()];
            through[to.index()] = through[to.index()].max(by_this_bridge);
        }
        through.into_iter().max().unwrap_or(0)
    }

    /// How far each component's farthest node is from its root, in 64 bits so that nothing is capped.
    fn radii(&self, graph: &Graph, direction: Direction) -> Vec<u64> {
        let mut costs = vec![u64::MAX; graph.node_count()];
        let mut heap = BinaryHeap::new();
        let mut radii = Vec::with_capacity(self.count());
        for &root in &self.roots {
            let mut farthest = 0;
            costs[root.index()] = 0;
            heap.push(Reverse((0, root)));
            while let Some(Reverse((cost, node))) = heap.pop() {
                if cost > costs[node.index()] {
                    continue;
                }
                farthest = cost;
                for hop in graph.side(direction).of(node).iter().filter(|hop| self.of(hop.node) == self.of(root)) {
                    let onward = cost + u64::from(hop.cost.0);
                    if onward < costs[hop.node.index()] {
                        costs[hop.node.index()] = onward;
                        heap.push(Reverse((onward, hop.node)));
                    }
                }
            }
            radii.push(farthest);
        }
        radii
    }
}
