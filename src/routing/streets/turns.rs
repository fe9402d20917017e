//! Turn restrictions as banned sequences of edges, and how much of its past a trip must remember to obey them.
//!
//! A *history* is the longest end of the trip so far with which some banned sequence begins. Nearly everywhere
//! it is empty, so only the restricted junctions need more than one node.
//!
//! The histories are the states of an Aho-Corasick automaton.
//!
//! Invariant: every proper beginning of a banned sequence is a history, and the empty one is the first.
//!
//! Cost: O(1) for a step away from any ban, and O(k²) for one with a history of k edges.

use super::Travel;
use super::links::{Link, Links};
use crate::map::{Access, DirectedEdge, Streets, TurnRestriction, TurnRule};
use crate::support::id_type;
use rustc_hash::{FxHashMap, FxHashSet};

id_type!(History);

impl History {
    pub const EMPTY: Self = Self(0);
}

type Sequence = Vec<DirectedEdge>;

pub struct Turns {
    banned: FxHashSet<Sequence>,
    histories: Vec<Sequence>,
    ids: FxHashMap<Sequence, History>,
    /// By directed edge: whether a banned sequence begins with it.
    begins_a_ban: Vec<bool>,
}

impl Turns {
    pub fn new(streets: &Streets, travel: &Travel, links: &Links) -> Self {
        let mut bans = Bans { streets, links, banned: FxHashSet::default() };
        for restriction in &streets.restrictions {
            if let Some(rule) = restriction.rule.under(&travel.in_force).get(travel.traffic()) {
                bans.add(restriction, rule);
            }
        }
        let mut histories = vec![Sequence::new()];
        let mut begins_a_ban = vec![false; 2 * streets.edges.len()];
        for sequence in &bans.banned {
            begins_a_ban[sequence[0].index()] = true;
            histories.extend((1..sequence.len()).map(|length| sequence[..length].to_vec()));
        }
        histories.sort_unstable();
        histories.dedup();
        let ids = histories.iter().cloned().zip((0..).map(History::new)).collect();
        Self { banned: bans.banned, histories, ids, begins_a_ban }
    }

    /// The history after going on along `edge`; none if that is banned.
    pub fn after(&self, history: History, edge: DirectedEdge) -> Option<History> {
        debug_assert!(self.histories[History::EMPTY.index()].is_empty());
        if history == History::EMPTY && !self.begins_a_ban[edge.index()] {
            return Some(History::EMPTY);
        }
        let mut trip = self.histories[history.index()].clone();
        trip.push(edge);
        let mut ends = (0..=trip.len()).map(|start| &trip[start..]);
        if ends.clone().any(|end| self.banned.contains(end)) {
            return None;
        }
        ends.find_map(|end| self.ids.get(end).copied())
    }
}

struct Bans<'a> {
    streets: &'a Streets,
    links: &'a Links,
    banned: FxHashSet<Sequence>,
}

impl Bans<'_> {
    fn add(&mut self, restriction: &TurnRestriction, rule: TurnRule) {
        let approach = &restriction.approach;
        // A cyclist who pushes is a pedestrian, before the turn or after it.
        if !self.ridden_from(approach[0].reversed()).contains(&approach[0]) {
            return;
        }
        for length in 1..=approach.len() {
            let so_far = &approach[..length];
            let last = approach[length - 1];
            for next in self.ridden_from(last) {
                let is_named = match approach.get(length) {
                    Some(&via) => next == via,
                    None => restriction.onward.contains(&next),
                };
                let is_banned = match rule {
                    TurnRule::Only => !is_named,
                    TurnRule::No if length == approach.len() && is_named => true,
                    // Turning round twice on a via way would shake the history off.
                    TurnRule::No => length > 1 && next == last.reversed(),
                };
                if is_banned {
                    self.banned.insert([so_far, &[next]].concat());
                } else {
                    self.ban_u_turns_before_the_next_junction(next);
                }
            }
        }
    }

    /// Or a driver who may not turn left would go straight on, turn round at the first zebra crossing, and turn right.
    fn ban_u_turns_before_the_next_junction(&mut self, mut edge: DirectedEdge) {
        loop {
            let exits = self.exits(edge);
            let can_turn_round = exits.iter().any(|link| link.edge == Some(edge.reversed()));
            let mut others = exits.iter().filter(|link| link.edge != Some(edge.reversed()));
            let (Some(&&Link { edge: Some(next), access: Access::Open, .. }), None) = (others.next(), others.next())
            else {
                return;
            };
            // Before a barrier, the street ends.
            let has_barrier = exits.iter().any(|link| link.tail != self.streets.head(edge));
            if !can_turn_round || has_barrier || !self.banned.insert(vec![edge, edge.reversed()]) {
                return;
            }
            edge = next;
        }
    }

    fn exits(&self, after: DirectedEdge) -> Vec<&Link> {
        self.links.edges_leaving(self.streets.head(after))
    }

    /// The edges that one can drive or ride on from the end of `after`.
    fn ridden_from(&self, after: DirectedEdge) -> Vec<DirectedEdge> {
        self.exits(after).into_iter().filter(|link| !link.is_on_foot).filter_map(|link| link.edge).collect()
    }
}
