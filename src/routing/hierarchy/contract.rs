//! Builds the hierarchy: removes the least important node, adds the shortcuts that keep costs, and repeats.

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

/// What is left of the graph, and the finished links of the nodes that are gone.
struct Remainder {
    /// Each node's links out, then its links in.
    links: Vec<[Vec<Link>; 2]>,
    /// One more than the deepest contracted neighbour.
    depth: Vec<u32>,
    /// Whether every link has its equal the other way. Then half the searches will do.
    symmetric: bool,
}

pub fn contract(graph: &Graph, control: &Control) -> Result<Option<[Adjacency; 2]>> {
    let count = graph.node_count();
    let mut remainder = Remainder { links: vec![Default::default(); count], depth: vec![0; count], symmetric: false };
    for tail in graph.nodes() {
        control.check_at(tail.index())?;
        for hop in graph.side(Direction::Forward).of(tail) {
            remainder.connect(tail, Link { other: hop.node, cost: hop.cost, skips: ORIGINAL, originals: 1 });
        }
    }
    let mirrors = |[outs, ins]: &[Vec<Link>; 2]| {
        outs.len() == ins.len()
            && outs.len() * ins.len() <= MOST_NEIGHBOUR_PAIRS
            && outs.iter().all(|out| ins.iter().any(|back| (back.other, back.cost) == (out.other, out.cost)))
    };
    remainder.symmetric = remainder.links.iter().all(mirrors);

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
    let side = |side: usize| {
        let links =
            graph.nodes().flat_map(|node| remainder.links[node.index()][side].iter().map(move |link| (node, link)));
        Adjacency::new(
            count,
            links.map(|(node, link)| (node, NodeCost { node: link.other, cost: link.cost }, link.skips)),
        )
    };
    Ok(Some([side(0), side(1)]))
}

impl Remainder {
    fn connect(&mut self, tail: NodeId, link: Link) {
        for (side, (node, other)) in [(tail, link.other), (link.other, tail)].into_iter().enumerate() {
            let links = &mut self.links[node.index()][side];
            let link = Link { other, ..link };
            match links.iter_mut().find(|known| known.other == other) {
                Some(known) if link.cost < known.cost => *known = link,
                Some(_) => {}
                None => links.push(link),
            }
        }
    }

    /// Its neighbours forget `node`. It keeps its own links, which all lead upwards.
    fn remove(&mut self, node: NodeId) {
        for side in 0..2 {
            for index in 0..self.links[node.index()][side].len() {
                let other = self.links[node.index()][side][index].other.index();
                self.links[other][1 - side].retain(|link| link.other != node);
                self.depth[other] = self.depth[other].max(self.depth[node.index()] + 1);
            }
        }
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
        let [outs, ins] = &remainder.links[node.index()];
        self.shortcuts.clear();
        if outs.len() * ins.len() > MOST_NEIGHBOUR_PAIRS {
            return u32::MAX;
        }
        for arriving in ins {
            let tail = arriving.other;
            let onward = outs
                .iter()
                .filter(|leaving| if remainder.symmetric { leaving.other > tail } else { leaving.other != tail });
            self.unproven.extend(onward.map(|leaving| Link {
                other: leaving.other,
                cost: arriving.cost + leaving.cost,
                skips: node.0,
                originals: arriving.originals.saturating_add(leaving.originals),
            }));
            self.search(remainder, tail, node);
            for link in self.unproven.drain(..) {
                self.shortcuts.push((tail, link));
                if remainder.symmetric {
                    self.shortcuts.push((link.other, Link { other: tail, ..link }));
                }
            }
        }
        let added: u64 = self.shortcuts.iter().map(|(_, link)| u64::from(link.originals)).sum();
        let removed: u64 = outs.iter().chain(ins).map(|link| u64::from(link.originals)).sum();
        let growth = 1000 * self.shortcuts.len() / (outs.len() + ins.len()).max(1);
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
        let is_needed = |link: &Link, costs: &[Cost]| link.cost < costs[link.other.index()];
        for _ in 0..MOST_SETTLED {
            while self.unproven.pop_if(|dearest| !is_needed(dearest, &self.costs)).is_some() {}
            let limit = self.unproven.last().map(|dearest| dearest.cost);
            let Some((limit, here)) = limit.zip(self.queue.pop()).filter(|(limit, here)| here.cost <= *limit) else {
                break;
            };
            if here.cost == self.costs[here.node.index()] {
                for link in &remainder.links[here.node.index()][0] {
                    let cost = here.cost + link.cost;
                    if cost <= limit && link.other != node {
                        self.offer(NodeCost { node: link.other, cost });
                    }
                }
            }
        }
        self.unproven.retain(|link| is_needed(link, &self.costs));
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
