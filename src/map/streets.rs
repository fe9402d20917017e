//! The streets of an OpenStreetMap extract, from junction to junction, for all modes at once.

use super::{Condition, Conditional, DirectedEdge, NodeId, NodeRules, Traffic, TurnRestriction, WayRules};
use crate::geometry::GridBox;
use crate::geometry::distance_to_segment;
use crate::geometry::{BoxTree, Point, xy};
use crate::support::strings::Strings;
use crate::support::{id_type, pod};
use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

id_type!(
    /// One of a map's distinct sets of rules for a way.
    RulesId
);

/// About 5 cm.
const ON_THE_LINE_DEGREES: f64 = 5e-7;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Edge {
    pub ends: [NodeId; 2],
    pub first_point: u32,
    pub point_count: u32,
    /// Rounded up, so that no edge is shorter than the straight line.
    pub centimetres: u32,
    pub rules: RulesId,
    /// Into the names of the streets.
    pub name: u32,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Streets {
    #[serde(with = "pod")]
    pub edges: Vec<Edge>,
    /// Longitude and latitude in ten-millionths of a degree. On a map across the antimeridian, longitudes run on
    /// past 180.
    #[serde(with = "pod")]
    pub points: Vec<[i32; 2]>,
    /// The OpenStreetMap node of each point.
    #[serde(with = "pod")]
    pub point_numbers: Vec<i64>,
    /// Each once. The first is empty.
    pub names: Strings,
    pub junction_count: usize,
    pub way_rules: Vec<Conditional<WayRules>>,
    /// The junctions that have a barrier, a door or a traffic control.
    pub node_rules: Vec<(NodeId, Conditional<NodeRules>)>,
    pub restrictions: Vec<TurnRestriction>,
    pub index: BoxTree,
}

impl Streets {
    pub fn shape(&self, edge: &Edge) -> &[[i32; 2]] {
        &self.points[edge.first_point as usize..][..edge.point_count as usize]
    }

    /// The junction that it leaves, then the one that it reaches.
    pub fn ends(&self, directed: DirectedEdge) -> [NodeId; 2] {
        directed.in_travel_order(self.edges[directed.edge().index()].ends)
    }

    /// The junction that it reaches.
    pub fn head(&self, directed: DirectedEdge) -> NodeId {
        let [_, head] = self.ends(directed);
        head
    }

    pub fn name(&self, edge: &Edge) -> Option<&str> {
        Some(self.names.get(edge.name as usize)).filter(|name| !name.is_empty())
    }

    pub fn rules(&self, edge: &Edge) -> &WayRules {
        self.way_rules[edge.rules.index()].usual()
    }

    /// The edge on which a step of a route lies. None for a step to or from the streets.
    pub fn edge_under(&self, from: Point, to: Point) -> Option<&Edge> {
        let gap_to = |side: &[[i32; 2]]| {
            let [start, end] = [side[0], side[1]].map(lon_lat_from_grid);
            distance_to_segment(from, start, end).max(distance_to_segment(to, start, end))
        };
        let mut nearest = (ON_THE_LINE_DEGREES, None);
        self.index.visit(&GridBox::around(&[from, to].map(grid_from_lon_lat)), &mut |index| {
            let edge = &self.edges[index];
            let gap = self.shape(edge).windows(2).map(gap_to).fold(f64::MAX, f64::min);
            if gap < nearest.0 {
                nearest = (gap, Some(edge));
            }
        });
        nearest.1
    }

    /// The edges that end at a point of a route, each with the side that leaves it.
    pub fn edges_at(&self, at: Point) -> Vec<(&Edge, usize)> {
        let point = grid_from_lon_lat(at);
        let mut edges = Vec::new();
        self.index.visit(&GridBox::around(&[point]), &mut |index| {
            let edge = &self.edges[index];
            let shape = self.shape(edge);
            for (side, end) in [shape[0], shape[shape.len() - 1]].into_iter().enumerate() {
                if end == point {
                    edges.push((edge, side));
                }
            }
        });
        edges
    }

    /// Every condition that changes something for `traffic`.
    pub fn conditions(&self, traffic: Traffic) -> BTreeSet<&Condition> {
        let mut conditions = BTreeSet::new();
        for rules in &self.way_rules {
            conditions.extend(rules.conditions_on(|rules| rules.passages.get(traffic)));
        }
        for (_, rules) in &self.node_rules {
            conditions.extend(rules.conditions_on(|rules| rules.access.get(traffic)));
        }
        for restriction in &self.restrictions {
            conditions.extend(restriction.rule.conditions_on(|rule| rule.get(traffic)));
        }
        conditions
    }

    /// Finds OpenStreetMap nodes by number, in one pass over the streets.
    pub fn find_nodes(&self, numbers: &[i64]) -> Vec<Option<Point>> {
        let mut found: rustc_hash::FxHashMap<i64, Option<Point>> = numbers.iter().map(|&n| (n, None)).collect();
        if !numbers.is_empty() {
            for (number, &point) in self.point_numbers.iter().zip(&self.points) {
                if let Some(slot) = found.get_mut(number) {
                    *slot = Some(lon_lat_from_grid(point));
                }
            }
        }
        numbers.iter().map(|number| found[number]).collect()
    }
}

pub fn lon_lat_from_grid([lon, lat]: [i32; 2]) -> Point {
    xy(f64::from(lon) / 1e7, f64::from(lat) / 1e7)
}

pub fn grid_from_lon_lat(at: Point) -> [i32; 2] {
    [(at.x * 1e7).round() as i32, (at.y * 1e7).round() as i32]
}
