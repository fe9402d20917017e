//! A contraction hierarchy (Geisberger, Sanders, Schultes and Delling), queried as RPHAST does
//! (Delling, Goldberg and Werneck).
//!
//! Nodes are ranked. Between any two nodes some shortest path climbs in rank and then falls, so a
//! spread is one pass up from the sources and one down to the targets, with no heap.

mod contract;
mod cutout;
mod sweep;

pub use cutout::Cutout;

use super::Direction;
use super::dijkstra::Queue;
use super::graph::{Adjacency, Graph, NodeCost};
use crate::geometry::Cost;
use crate::map::NodeId;
use crate::support::{Control, Result};
use contract::ORIGINAL;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Hierarchy {
    /// Each node's arcs to higher nodes, then its arcs from higher nodes.
    upwards: [Adjacency; 2],
}

impl Hierarchy {
    pub(super) fn build(graph: &Graph, control: &Control) -> Result<Option<Self>> {
        Ok(contract::contract(graph, control)?.map(|upwards| Self { upwards }))
    }

    fn upwards(&self, direction: Direction) -> &Adjacency {
        &self.upwards[direction as usize]
    }

    /// The cost and the nodes of the cheapest way from any of `exits` to any of `entries`.
    pub(super) fn path(&self, exits: &[NodeCost], entries: &[NodeCost]) -> Option<(Cost, Vec<NodeId>)> {
        let out = self.climb(exits, Direction::Forward);
        let back = self.climb(entries, Direction::Backward);
        let (cost, summit) =
            out.iter().filter_map(|(&node, &(cost, _))| Some((cost + back.get(&node)?.0, node))).min()?;
        let descent = |labels: &Labels| std::iter::successors(Some(summit), |node| labels[node].1).collect::<Vec<_>>();
        // The nodes still to pass, the next one last.
        let mut ahead: Vec<NodeId> =
            descent(&back).into_iter().rev().chain(descent(&out).into_iter().skip(1)).collect();
        let mut nodes = vec![ahead.pop()?];
        while let Some(&next) = ahead.last() {
            let here = nodes[nodes.len() - 1];
            let rising = self.upwards(Direction::Forward).note_between(here, next);
            match rising.or_else(|| self.upwards(Direction::Backward).note_between(next, here))? {
                ORIGINAL => nodes.extend(ahead.pop()),
                skipped => ahead.push(NodeId(skipped)),
            }
        }
        cost.is_finite().then_some((cost, nodes))
    }

    fn climb(&self, seeds: &[NodeCost], direction: Direction) -> Labels {
        let mut labels = Labels::default();
        let mut queue = Queue::default();
        let offer = |labels: &mut Labels, queue: &mut Queue, hop: NodeCost, parent| {
            if labels.get(&hop.node).is_none_or(|&(known, _)| hop.cost < known) {
                labels.insert(hop.node, (hop.cost, parent));
                queue.push(hop);
            }
        };
        for &seed in seeds.iter() {
            offer(&mut labels, &mut queue, seed, None);
        }
        while let Some(here) = queue.pop() {
            if here.cost == labels[&here.node].0 {
                for hop in self.upwards(direction).of(here.node) {
                    offer(
                        &mut labels,
                        &mut queue,
                        NodeCost { node: hop.node, cost: here.cost + hop.cost },
                        Some(here.node),
                    );
                }
            }
        }
        labels
    }
}

/// Each reached node's cost and parent.
type Labels = FxHashMap<NodeId, (Cost, Option<NodeId>)>;
