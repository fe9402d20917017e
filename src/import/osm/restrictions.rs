//! Finds the edges that a turn restriction's ways and nodes stand for.

use super::batch::Restriction;
use super::extract::Extract;
use crate::map::{DirectedEdge, EdgeId, NodeId, Streets, TurnRestriction, TurnRule};
use crate::support::text::count;
use rustc_hash::FxHashMap;

/// A restriction past either of these is skipped, and counted.
const MOST_MEMBERS: usize = 32;
const MOST_VIA_EDGES: usize = 200;

/// By the number of a way, its edges in order.
pub type EdgesOfWays = FxHashMap<i64, Vec<EdgeId>>;

fn all(extract: &Extract) -> impl Iterator<Item = &Restriction> {
    extract.batch.restrictions.iter()
}

/// An empty list for each way that a restriction names.
pub fn ways_named(extract: &Extract) -> EdgesOfWays {
    let ways = all(extract).flat_map(|restriction| [&restriction.from, &restriction.via_ways, &restriction.to]);
    ways.flatten().map(|&way| (way, Vec::new())).collect()
}

/// A restriction whose members do not meet is left out: in an extract, most lie beyond its border.
pub fn resolve(
    extract: &Extract,
    streets: &Streets,
    edges_of_ways: &EdgesOfWays,
    junction_numbered: impl Fn(i64) -> Option<NodeId>,
) -> (Vec<TurnRestriction>, Vec<String>) {
    let ways = Ways { streets, edges_of_ways };
    let mut resolved = Vec::new();
    let mut too_large = 0;
    for restriction in all(extract) {
        let members = restriction.from.len() + restriction.via_ways.len() + restriction.to.len();
        let via_edges: usize = restriction.via_ways.iter().map(|&way| ways.edges(way).len()).sum();
        if members > MOST_MEMBERS || via_edges > MOST_VIA_EDGES {
            too_large += 1;
            continue;
        }
        let via_junction = restriction.via_node.and_then(&junction_numbered);
        // An `only_` turn into a way beyond the border still bans the turns that stay on the map.
        let leaves_the_map = restriction.to.iter().any(|&way| extract.way(way).is_none());
        for from in ways.directed(&restriction.from) {
            let approach = if !restriction.via_ways.is_empty() {
                ways.follow(from, &restriction.via_ways)
            } else if Some(streets.head(from)) == via_junction {
                Some(vec![from])
            } else {
                None
            };
            let Some(approach) = approach else { continue };
            let onward = ways.onward(&approach, restriction);
            if !onward.is_empty() || leaves_the_map {
                resolved.push(TurnRestriction { approach, onward, rule: restriction.rule.clone() });
            }
        }
    }
    let mut notes = Vec::new();
    if too_large > 0 {
        notes.push(format!(
            "Skipped {} past the limits of {MOST_MEMBERS} ways and {MOST_VIA_EDGES} junctions.",
            count(too_large, "turn restriction")
        ));
    }
    (resolved, notes)
}

struct Ways<'a> {
    streets: &'a Streets,
    edges_of_ways: &'a EdgesOfWays,
}

impl Ways<'_> {
    fn edges(&self, way: i64) -> &[EdgeId] {
        self.edges_of_ways.get(&way).map_or(&[], Vec::as_slice)
    }

    fn directed(&self, ways: &[i64]) -> impl Iterator<Item = DirectedEdge> {
        ways.iter().flat_map(|&way| self.edges(way)).flat_map(|&edge| DirectedEdge::both(edge))
    }

    /// `from`, then every via way from end to end, in whichever order they meet.
    fn follow(&self, from: DirectedEdge, via_ways: &[i64]) -> Option<Vec<DirectedEdge>> {
        let mut approach = vec![from];
        let mut left = via_ways.to_vec();
        while !left.is_empty() {
            let here = self.streets.ends(approach[approach.len() - 1])[1];
            let (index, edges) =
                left.iter().enumerate().find_map(|(index, &way)| Some((index, self.leaving(way, here)?)))?;
            approach.extend(edges);
            left.remove(index);
        }
        Some(approach)
    }

    /// A whole way, if one of its ends is `junction`.
    fn leaving(&self, way: i64, junction: NodeId) -> Option<Vec<DirectedEdge>> {
        let along: Vec<_> = self.edges(way).iter().map(|&edge| DirectedEdge::both(edge)[0]).collect();
        let against: Vec<_> = along.iter().rev().map(|edge| edge.reversed()).collect();
        [along, against]
            .into_iter()
            .find(|edges| edges.first().is_some_and(|&first| self.streets.ends(first)[0] == junction))
    }

    fn onward(&self, approach: &[DirectedEdge], restriction: &Restriction) -> Vec<DirectedEdge> {
        let last = approach[approach.len() - 1];
        let here = self.streets.head(last);
        // A ban from a way into itself is on the U-turn, also where the way goes on through the junction.
        let is_only =
            restriction.rule.variants.iter().any(|rule| [rule.car, rule.bike].contains(&Some(TurnRule::Only)));
        if approach.len() == 1 && restriction.from == restriction.to && !is_only {
            return vec![last.reversed()];
        }
        self.directed(&restriction.to).filter(|&edge| self.streets.ends(edge)[0] == here).collect()
    }
}
