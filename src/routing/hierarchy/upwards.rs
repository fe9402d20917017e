//! The arcs that lead up the hierarchy, and single paths over them.

use super::contract::{self, ORIGINAL};
use crate::geometry::Cost;
use crate::map::NodeId;
use crate::routing::Direction;
use crate::routing::dijkstra::Queue;
use crate::routing::graph::{Adjacency, Graph, NodeCost};
use crate::support::{Control, Result};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Hierarchy {
    /// Each node's arcs to higher nodes, then its arcs from higher nodes.
    upwards: [Adjacency; 2],
}

impl Hierarchy {
    pub(in crate::routing) fn build(graph: &Graph, control: &Control) -> Result<Option<Self>> {
        Ok(contract::contract(graph, control)?.map(|upwards| Self { upwards }))
    }

    pub(super) fn upwards(&self, direction: Direction) -> &Adjacency {
        &self.upwards[direction as usize]
    }

    /// The cost and the nodes of the cheapest way from any of `exits` to any of `entries`.
    pub(in crate::routing) fn path(&self, exits: &[NodeCost], entries: &[NodeCost]) -> Option<(Cost, Vec<NodeId>)> {
        let out = self.climb(exits, Direction::Forward);
        let back = self.climb(entries, Direction::Backward);
        let (cost, summit) =
            out.iter().filter_map(|(&node, label)| Some((label.cost + back.get(&node)?.cost, node))).min()?;
        // The nodes still to pass, the next one last.
        let mut ahead: Vec<NodeId> = descent(&back, summit).collect();
        ahead.reverse();
        ahead.extend(descent(&out, summit).skip(1));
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
        for &seed in seeds {
            offer(&mut labels, &mut queue, seed, None);
        }
        while let Some(here) = queue.pop() {
            if here.cost == labels[&here.node].cost {
                for hop in self.upwards(direction).of(here.node) {
                    let above = NodeCost { node: hop.node, cost: here.cost + hop.cost };
                    offer(&mut labels, &mut queue, above, Some(here.node));
                }
            }
        }
        labels
    }
}

struct Label {
    cost: Cost,
    parent: Option<NodeId>,
}

/// Of each node that a climb has reached.
type Labels = FxHashMap<NodeId, Label>;

fn offer(labels: &mut Labels, queue: &mut Queue, hop: NodeCost, parent: Option<NodeId>) {
    if labels.get(&hop.node).is_none_or(|known| hop.cost < known.cost) {
        labels.insert(hop.node, Label { cost: hop.cost, parent });
        queue.push(hop);
    }
}

/// From `summit` back to the seed that it was reached from.
fn descent(labels: &Labels, summit: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(summit), |node| labels[node].parent)
}
