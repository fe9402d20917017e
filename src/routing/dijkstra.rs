//! Multi-source Dijkstra. It serves at once after an import, and is the reference for the hierarchy.
//!
//! Invariant: no cost is negative, so nodes are settled in the order of their costs, and a settled cost is final.
//!
//! Cost: O(n + m log m) for each lane, on n nodes and m arcs.

use super::graph::{Adjacency, Graph, NodeCost};
use super::{Direction, Row, Sweep};
use crate::geometry::Cost;
use crate::map::NodeId;
use crate::support::{Control, Result};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Nodes by cost, with both packed in one word so that a comparison is one instruction.
#[derive(Default)]
pub struct Queue(BinaryHeap<Reverse<u64>>);

impl Queue {
    #[inline]
    pub fn push(&mut self, hop: NodeCost) {
        self.0.push(Reverse(u64::from(hop.cost.0) << 32 | u64::from(hop.node.0)));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<NodeCost> {
        self.0.pop().map(|Reverse(word)| NodeCost { node: NodeId(word as u32), cost: Cost((word >> 32) as u32) })
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// Settles nodes outwards from `seeds` until past `limit`, or until `settled` says that it is enough.
/// `improved` hears of each node's better parent. Nodes not settled may hold costs that are too high.
pub fn search(
    arcs: &Adjacency,
    seeds: impl Iterator<Item = NodeCost>,
    limit: Cost,
    control: &Control,
    mut improved: impl FnMut(NodeId, NodeId),
    mut settled: impl FnMut(NodeCost) -> bool,
) -> Result<Vec<Cost>> {
    let mut costs = vec![Cost::NEVER; arcs.node_count()];
    let mut queue = Queue::default();
    for seed in seeds {
        if seed.cost < costs[seed.node.index()] {
            costs[seed.node.index()] = seed.cost;
            queue.push(seed);
        }
    }
    let mut last_settled = Cost::ZERO;
    for round in 0.. {
        control.check_at(round)?;
        let Some(here) = queue.pop() else { break };
        if here.cost > limit {
            break;
        }
        if here.cost > costs[here.node.index()] {
            continue;
        }
        debug_assert!(last_settled <= here.cost, "nodes are settled in order");
        last_settled = here.cost;
        if settled(here) {
            break;
        }
        for hop in arcs.of(here.node) {
            let cost = here.cost + hop.cost;
            if cost < costs[hop.node.index()] {
                costs[hop.node.index()] = cost;
                improved(hop.node, here.node);
                queue.push(NodeCost { node: hop.node, cost });
            }
        }
    }
    Ok(costs)
}

/// One lane of a spread, by way of the graph's nodes.
pub fn spread(graph: &Graph, sweep: Sweep<'_>, lane: &[Cost]) -> Result<Row> {
    debug_assert_eq!(lane.len(), sweep.from.len());
    let outwards = sweep.direction;
    let inwards = sweep.direction.reversed();
    let seeds = sweep.from.iter().zip(lane).flat_map(|(waypoint, &cost)| {
        waypoint.hops(outwards).map(move |hop| NodeCost { cost: hop.cost + cost, ..hop })
    });
    let mut wanted = vec![false; graph.node_count()];
    let mut unsettled = 0;
    for hop in sweep.to.iter().flat_map(|waypoint| waypoint.hops(inwards)) {
        if !wanted[hop.node.index()] {
            wanted[hop.node.index()] = true;
            unsettled += 1;
        }
    }
    let settled = |here: NodeCost| {
        unsettled -= usize::from(wanted[here.node.index()]);
        unsettled == 0
    };
    let costs = search(graph.side(outwards), seeds, sweep.limit, sweep.control, |_, _| {}, settled)?;
    let mut row = vec![Cost::NEVER; sweep.to.len()];
    for (least, target) in row.iter_mut().zip(sweep.to.iter()) {
        for hop in target.hops(inwards) {
            *least = (*least).min(costs[hop.node.index()] + hop.cost);
        }
    }
    Ok(row)
}

/// The cost and the nodes of the cheapest way from any of `exits` to any of `entries`.
pub fn path(
    graph: &Graph,
    exits: &[NodeCost],
    entries: &[NodeCost],
    control: &Control,
) -> Result<Option<(Cost, Vec<NodeId>)>> {
    // One more than each parent, so that untouched memory means none.
    let mut parents = vec![0_u32; graph.node_count()];
    let mut best = NodeCost::NONE;
    let settled = |here: NodeCost| {
        for entry in entries.iter().filter(|entry| entry.node == here.node) {
            if here.cost + entry.cost < best.cost {
                best = NodeCost { node: here.node, cost: here.cost + entry.cost };
            }
        }
        here.cost >= best.cost
    };
    let improved = |node: NodeId, parent: NodeId| parents[node.index()] = parent.0 + 1;
    search(graph.side(Direction::Forward), exits.iter().copied(), Cost::NEVER, control, improved, settled)?;
    if !best.cost.is_finite() {
        return Ok(None);
    }
    let mut nodes = vec![best.node];
    while let Some(parent) = parents[nodes[nodes.len() - 1].index()].checked_sub(1) {
        nodes.push(NodeId(parent));
    }
    nodes.reverse();
    Ok(Some((best.cost, nodes)))
}
