//! The part of the hierarchy above one set of waypoints, renumbered and flattened for a linear pass.
//!
//! RPHAST calls making a cut-out *target selection*. Here the sources get one too.
//!
//! Invariant: the arcs are in topological order, from the top down. So no ranks need be kept.
//!
//! Cost: O(a) for a cut-out of a arcs, and O(n log n) for a bridge, with n nodes in the smaller of the two.

use crate::geometry::Cost;
use crate::map::NodeId;
use crate::routing::graph::{Adjacency, NodeCost};
use crate::support::lock;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

/// Bridges between cutouts smaller than this are quicker to make than to keep.
const KEPT_BRIDGE_NODES: usize = 500;
const MOST_KEPT_BRIDGES: usize = 16;

/// Joins something lower (a node of the cutout, or a waypoint) to a higher node of the cutout.
#[derive(Clone, Copy)]
pub struct UpwardArc {
    pub lower: u32,
    pub higher: u32,
    pub cost: Cost,
}

/// The nodes that two cutouts share, by their number in each.
pub type Bridge = Arc<Vec<(u32, u32)>>;

pub struct Cutout {
    serial: u64,
    numbers: FxHashMap<NodeId, u32>,
    /// A node's arcs come after those of every node above it.
    pub arcs: Vec<UpwardArc>,
    pub waypoint_arcs: Vec<UpwardArc>,
    bridges: Mutex<Vec<(u64, Bridge)>>,
}

/// A node on the path of the depth-first search.
struct Visit<'a> {
    number: u32,
    untried: &'a [NodeCost],
    /// Where its arcs begin among those that wait.
    first_waiting: usize,
}

/// A depth-first search upwards, which numbers the nodes as it finds them.
struct Climb<'a> {
    upwards: &'a Adjacency,
    numbers: FxHashMap<NodeId, u32>,
    path: Vec<Visit<'a>>,
    /// Arcs of the nodes on the path, which wait until all that is above them has been written.
    waiting: Vec<UpwardArc>,
    arcs: Vec<UpwardArc>,
}

impl Climb<'_> {
    /// A node that is new goes on the path.
    #[inline]
    fn number_of(&mut self, node: NodeId, first_waiting: usize) -> u32 {
        let fresh = self.numbers.len() as u32;
        *self.numbers.entry(node).or_insert_with(|| {
            self.path.push(Visit { number: fresh, untried: self.upwards.of(node), first_waiting });
            fresh
        })
    }

    fn finish_the_path(&mut self) {
        while let Some(visit) = self.path.last_mut() {
            if let Some(hop) = visit.untried.split_off_first() {
                let lower = visit.number;
                let higher = self.number_of(hop.node, self.waiting.len() + 1);
                self.waiting.push(UpwardArc { lower, higher, cost: hop.cost });
            } else {
                self.arcs.extend(self.waiting.drain(visit.first_waiting..));
                self.path.pop();
            }
        }
    }
}

impl Cutout {
    /// `waypoints` gives each waypoint's hops to the graph.
    pub fn new(upwards: &Adjacency, waypoints: impl ExactSizeIterator<Item = impl Iterator<Item = NodeCost>>) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        let numbers = FxHashMap::with_capacity_and_hasher(128 + 4 * waypoints.len(), Default::default());
        let mut climb = Climb { upwards, numbers, path: Vec::new(), waiting: Vec::new(), arcs: Vec::new() };
        let mut waypoint_arcs = Vec::new();
        for (waypoint, hops) in (0..).zip(waypoints) {
            for hop in hops {
                let higher = climb.number_of(hop.node, 0);
                waypoint_arcs.push(UpwardArc { lower: waypoint, higher, cost: hop.cost });
                climb.finish_the_path();
            }
        }
        let serial = SERIALS.fetch_add(1, Ordering::Relaxed);
        Self { serial, numbers: climb.numbers, arcs: climb.arcs, waypoint_arcs, bridges: Mutex::default() }
    }

    pub fn node_count(&self) -> usize {
        self.numbers.len()
    }

    /// Whether a node's arcs come after those of every node above it.
    pub fn is_top_down(&self) -> bool {
        let mut has_been_read = vec![false; self.node_count()];
        for arc in &self.arcs {
            has_been_read[arc.higher as usize] = true;
            if has_been_read[arc.lower as usize] {
                return false;
            }
        }
        true
    }

    /// It looks up each of its own nodes, so it should be the smaller.
    fn shared_with(&self, other: &Self) -> Vec<(u32, u32)> {
        self.numbers.iter().filter_map(|(node, &own)| Some((own, *other.numbers.get(node)?))).collect()
    }

    pub fn bridge_to(&self, other: &Self) -> Bridge {
        if let Some((_, bridge)) = lock(&self.bridges).iter().find(|(serial, _)| *serial == other.serial) {
            return bridge.clone();
        }

        let mut pairs = if self.node_count() <= other.node_count() {
            self.shared_with(other)
        } else {
            other.shared_with(self).into_iter().map(|(theirs, own)| (own, theirs)).collect()
        };
        if self.node_count().min(other.node_count()) < KEPT_BRIDGE_NODES {
            return Arc::new(pairs);
        }
        pairs.sort_unstable();
        let bridge = Arc::new(pairs);
        let mut kept = lock(&self.bridges);
        kept.insert(0, (other.serial, bridge.clone()));
        kept.truncate(MOST_KEPT_BRIDGES);
        bridge
    }
}
