//! Builds the hierarchy: removes the least important node, adds the shortcuts that keep costs, and repeats.
//!
//! Invariants:
//! - The nodes that remain have the same costs between them as in the whole graph.
//! - A link is listed at both its ends while both remain, and two nodes have at most one link each way.
//! - A node's rank is its turn. The links that it has by then all lead to nodes that remain, and so upwards.
//!
//! Cost: weighing a node of degree d takes d witness searches, each O(w d log(w d)) for w = [`MOST_SETTLED`]. On roads
//! d stays small, and each node is weighed a few times.

use crate::geometry::Cost;
use crate::map::NodeId;
use crate::routing::Direction;
use crate::routing::dijkstra::Queue;
use crate::routing::graph::{Adjacency, Graph, NodeCost};
use crate::support::{Control, Result};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The note on an arc that is no shortcut. A shortcut's note is the node that it skips.
pub const ORIGINAL: u32 = u32::MAX;
/// A witness search gives up after so many nodes. That may add a needless shortcut, never a wrong one.
const MOST_SETTLED: usize = 300;
/// Road networks stay far below this many pairs of neighbours at the least important node.
const MOST_NEIGHBOUR_PAIRS: usize = 250_000;

#[derive(Clone, Copy)]
struct Link {
    other: NodeId,
    cost: Cost,
    skips: u32,
    /// How many arcs of the graph it stands for.
    originals: u32,
}

impl Link {
    /// Whether a search from its tail, which found `costs`, knows a way that is no dearer.
    fn has_witness(&self, costs: &[Cost]) -> bool {
        costs[self.other.index()] <= self.cost
    }
}

#[derive(Clone, Default)]
struct Links {
    outgoing: Vec<Link>,
    incoming: Vec<Link>,
}

impl Links {
    fn side(&self, direction: Direction) -> &[Link] {
        match direction {
            Direction::Forward => &self.outgoing,
            Direction::Backward => &self.incoming,
        }
    }

    fn has_too_many_pairs(&self) -> bool {
        self.outgoing.len() * self.incoming.len() > MOST_NEIGHBOUR_PAIRS
    }

    fn is_symmetric(&self) -> bool {
        if self.outgoing.len() != self.incoming.len() || self.has_too_many_pairs() {
            return false;
        }
        self.outgoing
            .iter()
            .all(|out| self.incoming.iter().any(|back| back.other == out.other && back.cost == out.cost))
    }
}

/// Of two links to the same node, the cheaper stays.
fn add_link(links: &mut Vec<Link>, link: Link) {
    match links.iter_mut().find(|known| known.other == link.other) {
        Some(known) if link.cost < known.cost => *known = link,
        Some(_) => {}
        None => links.push(link),
    }
}

/// What is left of the graph, and the finished links of the nodes that are gone.
struct Remainder {
    /// By node.
    links: Vec<Links>,
    /// One more than the deepest contracted neighbour.
    depth: Vec<u32>,
    is_removed: Vec<bool>,
    /// Whether every link has its equal the other way. Then half the searches will do.
    symmetric: bool,
}

pub fn contract(graph: &Graph, control: &Control) -> Result<Option<[Adjacency; 2]>> {
    let count = graph.node_count();
    let mut remainder = Remainder {
        links: vec![Links::default(); count],
        depth: vec![0; count],
        is_removed: vec![false; count],
        symmetric: false,
    };
    for tail in graph.nodes() {
        control.check_at(tail.index())?;
        for hop in graph.side(Direction::Forward).of(tail) {
            remainder.connect(tail, Link { other: hop.node, cost: hop.cost, skips: ORIGINAL, originals: 1 });
        }
    }
    remainder.symmetric = remainder.links.iter().all(Links::is_symmetric);

    let mut witness = Witness::new(count);
    let mut queue = BinaryHeap::new();
    for node in graph.nodes() {
        control.check_at(node.index())?;
        queue.push(Reverse((witness.importance(&remainder, node), node)));
    }
    for round in 0_usize.. {
        let Some(Reverse((_, node))) = queue.pop() else { break };
        if round.is_multiple_of(16) {
            control.advance("Building the hierarchy", count - queue.len(), count)?;
        }
        // Importance is refreshed only here, when a node's turn seems to have come.
        let importance = witness.importance(&remainder, node);
        if queue.peek().is_some_and(|&Reverse((next, _))| importance > next.saturating_add(next / 32)) {
            queue.push(Reverse((importance, node)));
        } else if importance == u32::MAX {
            return Ok(None);
        } else {
            remainder.remove(node);
            for &(tail, link) in &witness.shortcuts {
                remainder.connect(tail, link);
            }
        }
    }
    Ok(Some([remainder.upwards(Direction::Forward), remainder.upwards(Direction::Backward)]))
}

impl Remainder {
    fn connect(&mut self, tail: NodeId, link: Link) {
        let head = link.other;
        add_link(&mut self.links[tail.index()].outgoing, link);
        add_link(&mut self.links[head.index()].incoming, Link { other: tail, ..link });
    }

    /// Its neighbours forget `node`. It keeps its own links, which all lead upwards.
    fn remove(&mut self, node: NodeId) {
        let own = std::mem::take(&mut self.links[node.index()]);
        self.is_removed[node.index()] = true;
        let depth = self.depth[node.index()] + 1;
        for link in &own.outgoing {
            let head = link.other.index();
            debug_assert!(!self.is_removed[head], "a link leads to a higher rank");
            self.links[head].incoming.retain(|back| back.other != node);
            self.depth[head] = self.depth[head].max(depth);
        }
        for link in &own.incoming {
            let tail = link.other.index();
            debug_assert!(!self.is_removed[tail], "a link comes from a higher rank");
            self.links[tail].outgoing.retain(|back| back.other != node);
            self.depth[tail] = self.depth[tail].max(depth);
        }
        self.links[node.index()] = own;
    }

    /// Once every node is removed.
    fn upwards(&self, direction: Direction) -> Adjacency {
        let entries = (0..).map(NodeId).zip(&self.links).flat_map(|(node, links)| {
            let side = links.side(direction).iter();
            side.map(move |link| (node, NodeCost { node: link.other, cost: link.cost }, link.skips))
        });
        Adjacency::new(self.links.len(), entries)
    }
}

/// Scratch space for finding out which shortcuts a node's removal needs.
struct Witness {
    costs: Vec<Cost>,
    touched: Vec<NodeId>,
    queue: Queue,
    /// The shortcuts from one neighbour for which no way around has been found yet.
    unproven: Vec<Link>,
    shortcuts: Vec<(NodeId, Link)>,
}

impl Witness {
    fn new(count: usize) -> Self {
        Self {
            costs: vec![Cost::NEVER; count],
            touched: Vec::new(),
            queue: Queue::default(),
            unproven: Vec::new(),
            shortcuts: Vec::new(),
        }
    }

    /// Lower goes first: what removing `node` would add against what it takes away, and how deep it lies.
    /// Leaves its shortcuts in `self.shortcuts`.
    fn importance(&mut self, remainder: &Remainder, node: NodeId) -> u32 {
        let links = &remainder.links[node.index()];
        self.shortcuts.clear();
        if links.has_too_many_pairs() {
            return u32::MAX;
        }
        let Links { outgoing, incoming } = links;
        for arriving in incoming {
            let tail = arriving.other;
            for leaving in outgoing {
                let head = leaving.other;
                // In a symmetric graph, the search from the other end settles this pair.
                if head == tail || (remainder.symmetric && head < tail) {
                    continue;
                }
                let originals = arriving.originals.saturating_add(leaving.originals);
                self.unproven.push(Link { other: head, cost: arriving.cost + leaving.cost, skips: node.0, originals });
            }
            self.search(remainder, tail, node);
            for link in self.unproven.drain(..) {
                self.shortcuts.push((tail, link));
                if remainder.symmetric {
                    self.shortcuts.push((link.other, Link { other: tail, ..link }));
                }
            }
        }
        let added: u64 = self.shortcuts.iter().map(|(_, link)| u64::from(link.originals)).sum();
        let removed: u64 = outgoing.iter().chain(incoming).map(|link| u64::from(link.originals)).sum();
        let growth = 1000 * self.shortcuts.len() / (outgoing.len() + incoming.len()).max(1);
        (300 * u64::from(remainder.depth[node.index()]) + growth as u64 + 1000 * added / removed.max(1)).min(1 << 30)
            as u32
    }

    /// Drops from `self.unproven` each shortcut from `tail` for which a way around `node` is no dearer.
    fn search(&mut self, remainder: &Remainder, tail: NodeId, node: NodeId) {
        for node in self.touched.drain(..) {
            self.costs[node.index()] = Cost::NEVER;
        }
        self.queue.clear();
        self.offer(NodeCost { node: tail, cost: Cost::ZERO });
        self.unproven.sort_unstable_by_key(|link| link.cost);
        for _ in 0..MOST_SETTLED {
            while let Some(dearest) = self.unproven.last()
                && dearest.has_witness(&self.costs)
            {
                self.unproven.pop();
            }
            let Some(dearest) = self.unproven.last() else { break };
            let limit = dearest.cost;
            let Some(here) = self.queue.pop() else { break };
            if here.cost > limit {
                break;
            }
            if here.cost == self.costs[here.node.index()] {
                for link in &remainder.links[here.node.index()].outgoing {
                    let cost = here.cost + link.cost;
                    if cost <= limit && link.other != node {
                        self.offer(NodeCost { node: link.other, cost });
                    }
                }
            }
        }
        self.unproven.retain(|link| !link.has_witness(&self.costs));
    }

    #[inline]
    fn offer(&mut self, hop: NodeCost) {
        let known = &mut self.costs[hop.node.index()];
        if hop.cost < *known {
            *known = hop.cost;
            self.touched.push(hop.node);
            self.queue.push(hop);
        }
    }
}
