//! The graph whose nodes are the states that a trip can be in at each junction.
//!
//! A state holds the trip's history of turns, and its seclusion. A trip may start out secluded and grow less so,
//! then grow more secluded towards its end, but never less again. So a limited or private way leads to what lies
//! on it and is never a shortcut. The plain state of a junction keeps the junction's own id.
//!
//! It is the product of the links with an automaton, as in label-constrained routing, built only where it is reached.
//!
//! Invariant: every path through the graph obeys the rules, for an arc exists only where a step is allowed.
//!
//! Cost: O(q d) steps for q states with d links out of each. Most junctions have one state.

use super::links::Links;
use super::seclusion::Seclusion;
use super::turns::{History, Turns};
use crate::map::{Access, NodeId, Streets};
use crate::routing::graph::GraphArc;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// A node of the links.
    at: NodeId,
    history: History,
    /// Of the link that led here.
    seclusion: Access,
    /// Whether seclusion has risen, so that the trip must end without it falling.
    is_arriving: bool,
}

impl State {
    fn plain(at: NodeId) -> Self {
        Self { at, history: History::EMPTY, seclusion: Access::Open, is_arriving: false }
    }
}

/// How a trip that starts or ends part of the way along a directed edge is tied to the graph.
#[derive(Clone, Copy, Default)]
pub struct Terminals {
    /// The node reached by starting on the edge and going to its end.
    pub exit: Option<NodeId>,
    /// The node from which the edge is entered. Where several may enter it, each has a free arc to this one.
    pub entry: Option<NodeId>,
}

impl crate::support::pod::Packed for Terminals {
    type Plain = [u32; 2];

    fn pack(&self) -> Self::Plain {
        [self.exit, self.entry].map(|node| node.map_or(0, |node| node.0 + 1))
    }

    fn unpack(plain: Self::Plain) -> Self {
        let [exit, entry] = plain.map(|node| node.checked_sub(1).map(NodeId));
        Self { exit, entry }
    }
}

pub struct Expansion {
    pub arcs: Vec<GraphArc>,
    /// By directed edge.
    pub terminals: Vec<Terminals>,
    plain_count: usize,
    /// The nodes after the plain ones.
    others: Vec<State>,
}

impl Expansion {
    pub fn new(streets: &Streets, links: &Links, seclusion: &Seclusion, turns: &Turns) -> Self {
        debug_assert_eq!(seclusion.of_link.len(), links.all.len());
        let expansion = Self {
            arcs: Vec::with_capacity(links.all.len()),
            terminals: vec![Terminals::default(); 2 * streets.edges.len()],
            plain_count: links.node_count,
            others: Vec::new(),
        };
        let mut explorer = Explorer {
            links,
            seclusion,
            turns,
            expansion,
            ids: FxHashMap::default(),
            is_plain_found: vec![false; links.node_count],
            found: Vec::new(),
            has_shared_entry: vec![false; 2 * streets.edges.len()],
        };
        explorer.start_on_every_edge();
        let mut next = 0;
        while let Some(&node) = explorer.found.get(next) {
            explorer.go_on_from(node);
            next += 1;
        }
        explorer.expansion
    }

    pub fn node_count(&self) -> usize {
        self.plain_count + self.others.len()
    }

    fn state(&self, node: NodeId) -> State {
        match node.index().checked_sub(self.plain_count) {
            Some(other) => self.others[other],
            None => State::plain(node),
        }
    }

    /// The node of the links that a node of the graph stands at.
    pub fn place_of(&self, node: NodeId) -> NodeId {
        self.state(node).at
    }

    pub fn is_public(&self, node: NodeId) -> bool {
        self.state(node).seclusion == Access::Open
    }

    fn add_node(&mut self, state: State) -> NodeId {
        self.others.push(state);
        NodeId::new(self.node_count() - 1)
    }
}

/// Finds the states that can occur, and the arcs between them.
struct Explorer<'a> {
    links: &'a Links,
    seclusion: &'a Seclusion,
    turns: &'a Turns,
    expansion: Expansion,
    ids: FxHashMap<State, NodeId>,
    is_plain_found: Vec<bool>,
    found: Vec<NodeId>,
    /// By directed edge: whether its entry is a node of its own.
    has_shared_entry: Vec<bool>,
}

impl Explorer<'_> {
    fn node_of(&mut self, state: State) -> NodeId {
        if state == State::plain(state.at) {
            if !self.is_plain_found[state.at.index()] {
                self.is_plain_found[state.at.index()] = true;
                self.found.push(state.at);
            }
            return state.at;
        }
        *self.ids.entry(state).or_insert_with(|| {
            let node = self.expansion.add_node(state);
            self.found.push(node);
            node
        })
    }

    /// The state after going on along a link; none if that is not allowed.
    fn after(&self, state: State, index: usize) -> Option<State> {
        let link = &self.links.all[index];
        let seclusion = self.seclusion.of_link[index];
        debug_assert_eq!(link.tail, state.at);
        debug_assert!(link.access <= seclusion);
        if state.is_arriving && seclusion < state.seclusion {
            return None;
        }
        let history = match link.edge {
            Some(edge) => self.turns.after(state.history, edge)?,
            None => state.history,
        };
        Some(State { at: link.head, history, seclusion, is_arriving: state.is_arriving || seclusion > state.seclusion })
    }

    fn start_on_every_edge(&mut self) {
        for (index, link) in self.links.all.iter().enumerate() {
            let start = State { seclusion: self.seclusion.of_link[index], ..State::plain(link.tail) };
            let Some(edge) = link.edge else { continue };
            let Some(end) = self.after(start, index) else { continue };
            self.expansion.terminals[edge.index()].exit = Some(self.node_of(end));
            // A point at the very end of a one-way street stands on the junction, and is not bound to the street.
            if self.links.is_one_way(index) {
                let exit = Some(self.node_of(start));
                let entry = Some(self.node_of(State { at: link.head, ..start }));
                self.expansion.terminals[edge.reversed().index()] = Terminals { exit, entry };
            }
        }
    }

    fn go_on_from(&mut self, node: NodeId) {
        let state = self.expansion.state(node);
        for index in self.links.leaving(state.at) {
            let Some(next) = self.after(state, index) else { continue };
            let link = &self.links.all[index];
            let head = self.node_of(next);
            self.expansion.arcs.push(GraphArc { tail: node, head, cost: link.cost, edge: link.edge });
            if let Some(edge) = link.edge {
                self.let_enter(node, edge.index());
            }
        }
    }

    fn let_enter(&mut self, node: NodeId, edge: usize) {
        let entry = match self.expansion.terminals[edge].entry {
            None => node,
            Some(shared) if self.has_shared_entry[edge] => {
                self.expansion.arcs.push(GraphArc::free(node, shared));
                shared
            }
            Some(first) => {
                // Nothing leaves this node, or a trip could shed its state by way of it.
                let shared = self.expansion.add_node(self.expansion.state(node));
                self.expansion.arcs.extend([GraphArc::free(first, shared), GraphArc::free(node, shared)]);
                self.has_shared_entry[edge] = true;
                shared
            }
        };
        self.expansion.terminals[edge].entry = Some(entry);
    }
}
