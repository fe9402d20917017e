//! The one graph layout: arcs grouped by tail, once for each direction.
//!
//! Loops are dropped. Parallel arcs and zero costs are ordinary. Every arc's cost is finite.
//!
//! Cost: O(n + m) to build, for n nodes and m arcs, by a counting sort.

use super::Direction;
use crate::geometry::Cost;
use crate::map::{DirectedEdge, NodeId};
use crate::support::pod;
use serde::{Deserialize, Serialize};

/// A node, and the cost of getting to it or from it.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Hash,
    bytemuck::Pod,
    bytemuck::Zeroable,
    serde::Serialize,
    serde::Deserialize,
)]
#[repr(C)]
pub struct NodeCost {
    pub node: NodeId,
    pub cost: Cost,
}

impl NodeCost {
    pub const NONE: Self = Self { node: NodeId(0), cost: Cost::NEVER };
}

/// Lists of hops, one list for each node, with a note beside each hop.
#[derive(Default, Serialize, Deserialize)]
pub struct Adjacency {
    #[serde(with = "pod")]
    first: Vec<u32>,
    #[serde(with = "pod")]
    hops: Vec<NodeCost>,
    #[serde(with = "pod")]
    notes: Vec<u32>,
}

impl Adjacency {
    pub fn new(node_count: usize, entries: impl Iterator<Item = (NodeId, NodeCost, u32)> + Clone) -> Self {
        let mut first = vec![0_u32; node_count + 1];
        for (tail, ..) in entries.clone() {
            first[tail.index() + 1] += 1;
        }
        for node in 0..node_count {
            first[node + 1] += first[node];
        }
        let count = first[node_count] as usize;
        let mut next = first.clone();
        let mut hops = vec![NodeCost::default(); count];
        let mut notes = vec![0; count];
        for (tail, hop, note) in entries {
            debug_assert!(hop.node.index() < node_count);
            let slot = next[tail.index()] as usize;
            hops[slot] = hop;
            notes[slot] = note;
            next[tail.index()] += 1;
        }
        Self { first, hops, notes }
    }

    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    fn range(&self, node: NodeId) -> std::ops::Range<usize> {
        self.first[node.index()] as usize..self.first[node.index() + 1] as usize
    }

    #[inline]
    pub fn of(&self, node: NodeId) -> &[NodeCost] {
        &self.hops[self.range(node)]
    }

    pub fn noted(&self, node: NodeId) -> impl Iterator<Item = (NodeCost, u32)> {
        self.range(node).map(|slot| (self.hops[slot], self.notes[slot]))
    }

    /// The note of the cheapest hop between two nodes.
    pub fn note_between(&self, tail: NodeId, head: NodeId) -> Option<u32> {
        self.noted(tail).filter(|(hop, _)| hop.node == head).min_by_key(|(hop, _)| hop.cost).map(|(_, note)| note)
    }
}

#[derive(Clone, Copy)]
pub struct GraphArc {
    pub tail: NodeId,
    pub head: NodeId,
    pub cost: Cost,
    /// None for an arc that stands for no length of street.
    pub edge: Option<DirectedEdge>,
}

impl GraphArc {
    /// An arc that costs nothing and follows no street.
    pub fn free(tail: NodeId, head: NodeId) -> Self {
        Self { tail, head, cost: Cost::ZERO, edge: None }
    }
}

/// The note on an arc that has no edge.
const NO_EDGE: u32 = u32::MAX;

#[derive(Serialize, Deserialize)]
pub struct Graph([Adjacency; 2]);

impl Graph {
    pub fn new(node_count: usize, arcs: &[GraphArc]) -> Self {
        let (forward, backward) = rayon::join(
            || Self::adjacency(node_count, arcs, Direction::Forward),
            || Self::adjacency(node_count, arcs, Direction::Backward),
        );
        Self([forward, backward])
    }

    fn adjacency(node_count: usize, arcs: &[GraphArc], direction: Direction) -> Adjacency {
        let usable = arcs.iter().filter(|arc| arc.tail != arc.head && arc.cost.is_finite());
        let entries = usable.map(|arc| {
            let (from, to) = match direction {
                Direction::Forward => (arc.tail, arc.head),
                Direction::Backward => (arc.head, arc.tail),
            };
            (from, NodeCost { node: to, cost: arc.cost }, arc.edge.map_or(NO_EDGE, |edge| edge.0))
        });
        Adjacency::new(node_count, entries)
    }

    pub fn node_count(&self) -> usize {
        self.side(Direction::Forward).node_count()
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    #[inline]
    pub fn side(&self, direction: Direction) -> &Adjacency {
        &self.0[direction as usize]
    }

    /// The edge of the cheapest arc between two nodes, if it has one, and its cost.
    pub fn edge_between(&self, tail: NodeId, head: NodeId) -> Option<(DirectedEdge, Cost)> {
        let arcs = self.side(Direction::Forward).noted(tail).filter(|(hop, _)| hop.node == head);
        let (hop, note) = arcs.min_by_key(|(hop, _)| hop.cost)?;
        (note != NO_EDGE).then_some((DirectedEdge(note), hop.cost))
    }

    /// Differs whenever the arcs do, so a cached hierarchy can never be stale.
    pub fn digest(&self) -> u128 {
        let forward = self.side(Direction::Forward);
        let mut hasher = xxhash_rust::xxh3::Xxh3::new();
        hasher.update(bytemuck::cast_slice(&forward.first));
        hasher.update(bytemuck::cast_slice(&forward.hops));
        hasher.digest128()
    }
}
