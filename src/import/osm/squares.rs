//! Straight lines across pedestrian squares.
//!
//! The shortest way between two entrances is straight, or bends only at corners that jut into the square.
//! So the lines of sight among entrances and such corners hold every shortest way, and those on none are dropped.

use super::extract::Extract;
use crate::geometry::lines::is_inside;
use crate::geometry::{Point, distance, distance_to_segment, lerp, metres_from, nearest_on_segment, xy};
use crate::map::{Conditional, Passage, WayRules, lon_lat_from_grid};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// The work grows as the cube of these. A larger square is walked round its edge.
const MOST_OUTLINE_NODES: usize = 1000;
const MOST_BENDS: usize = 300;
/// In metres. A line may run along the edge.
const ON_THE_EDGE: f64 = 0.05;

pub struct Square<'a> {
    /// Its rings, or the pieces of them that the file holds.
    pub outline: Vec<Vec<u32>>,
    /// Then its outline is no way of its own.
    pub is_multipolygon: bool,
    pub rules: &'a Conditional<WayRules>,
    pub name: &'a str,
}

pub fn find(extract: &Extract) -> Vec<Square<'_>> {
    let closed_ways = extract.ways().filter(|way| way.is_square).filter_map(|way| {
        let outline = extract.runs(&way.nodes).map(<[u32]>::to_vec).collect();
        Some(Square { outline, is_multipolygon: false, rules: extract.rules_of(way)?, name: way.name().unwrap_or("") })
    });
    let mut squares: Vec<Square<'_>> = closed_ways.collect();
    for multipolygon in &extract.batch.multipolygons {
        if let Some(rules) = &multipolygon.rules {
            squares.push(Square {
                outline: extract.rings(&multipolygon.ways),
                is_multipolygon: true,
                rules,
                name: multipolygon.name.as_deref().unwrap_or(""),
            });
        }
    }
    squares
}

/// A node at which a way across may begin or bend.
struct Bend {
    node: u32,
    at: Point,
    is_entrance: bool,
    /// The nodes before and after it on the outline.
    neighbours: [u32; 2],
    neighbours_at: [Point; 2],
}

impl Bend {
    /// A shortest way only bends round a corner, so the line that leads there has the corner all on one side.
    fn is_taut(&self, other: Point) -> bool {
        let [first, second] = self.neighbours_at.map(offset_from(self.at, other));
        self.is_entrance || !are_on_both_sides(first, second)
    }
}

impl Square<'_> {
    /// Cars keep to the edge, and a line across has no direction to be one-way in.
    pub fn rules_for_crossing(&self) -> Conditional<WayRules> {
        self.rules.map(|rules| {
            let mut rules = *rules;
            rules.passages.car = [Passage::CLOSED; 2];
            rules.passages.foot[1] = rules.passages.foot[0];
            rules.passages.bike[1] = rules.passages.bike[0];
            rules
        })
    }

    /// The lines to add to the streets, as pairs of nodes. An entrance is a node that another street shares.
    pub fn crossings(&self, extract: &Extract, is_entrance: impl Fn(u32) -> bool) -> Vec<[u32; 2]> {
        let is_whole = self.outline.iter().all(|ring| ring.len() > 3 && ring.first() == ring.last());
        let size: usize = self.outline.iter().map(Vec::len).sum();
        let entrances = self.outline.iter().flat_map(|ring| &ring[1..]).filter(|&&node| is_entrance(node)).count();
        if !is_whole || size > MOST_OUTLINE_NODES || entrances < 2 {
            return Vec::new();
        }
        let rings = self.in_metres(extract);
        let bends = self.bends(&rings, is_entrance);
        if bends.len() > MOST_BENDS {
            return Vec::new();
        }
        let mut sight_lines = vec![Vec::new(); bends.len()];
        for from in 0..bends.len() {
            for to in from + 1..bends.len() {
                let could_be_taut = bends[from].is_taut(bends[to].at) && bends[to].is_taut(bends[from].at);
                if could_be_taut && stays_inside(bends[from].at, bends[to].at, &rings) {
                    sight_lines[from].push(to);
                    sight_lines[to].push(from);
                }
            }
        }
        let mut lines = BTreeSet::new();
        for start in (0..bends.len()).filter(|&bend| bends[bend].is_entrance) {
            let parents = shortest_ways(start, &bends, &sight_lines);
            for mut here in (start + 1..bends.len()).filter(|&bend| bends[bend].is_entrance) {
                while let Some(parent) = parents[here] {
                    // The outline is a street already.
                    let ends = [bends[here].node, bends[parent].node];
                    if ends[0] != ends[1] && !bends[here].neighbours.contains(&ends[1]) {
                        lines.insert([ends[0].min(ends[1]), ends[0].max(ends[1])]);
                    }
                    here = parent;
                }
            }
        }
        lines.into_iter().collect()
    }

    fn in_metres(&self, extract: &Extract) -> Vec<Vec<Point>> {
        let origin = lon_lat_from_grid(extract.at(self.outline[0][0]));
        let local = |&node: &u32| metres_from(origin, lon_lat_from_grid(extract.at(node)));
        self.outline.iter().map(|ring| ring.iter().map(local).collect()).collect()
    }

    fn bends(&self, rings: &[Vec<Point>], is_entrance: impl Fn(u32) -> bool) -> Vec<Bend> {
        let mut bends = Vec::new();
        for (nodes, ring) in self.outline.iter().zip(rings) {
            for index in 1..ring.len() {
                let next = if index + 1 == ring.len() { 1 } else { index + 1 };
                // A corner juts in if the ground between its two sides is not part of the square.
                let between = lerp(ring[index], lerp(ring[index - 1], ring[next], 0.5), 0.01);
                let is_entrance = is_entrance(nodes[index]);
                if is_entrance || !is_inside(between, rings) {
                    let neighbours = [nodes[index - 1], nodes[next]];
                    let neighbours_at = [ring[index - 1], ring[next]];
                    bends.push(Bend { node: nodes[index], at: ring[index], is_entrance, neighbours, neighbours_at });
                }
            }
        }
        bends
    }
}

/// How far to the left of the line from `a` to `b` a point lies.
fn offset_from(a: Point, b: Point) -> impl Fn(Point) -> f64 {
    let left = xy(a.y - b.y, b.x - a.x) / distance(a, b).max(1e-9);
    move |point| left.x * (point.x - a.x) + left.y * (point.y - a.y)
}

fn are_on_both_sides(first: f64, second: f64) -> bool {
    first.min(second) < -ON_THE_EDGE && first.max(second) > ON_THE_EDGE
}

fn stays_inside(from: Point, to: Point, rings: &[Vec<Point>]) -> bool {
    let offset = offset_from(from, to);
    // How far along the line it touches the edge, its own ends included.
    let mut touches = Vec::new();
    for ring in rings {
        let mut before = offset(ring[0]);
        for side in ring.windows(2) {
            let after = offset(side[1]);
            if are_on_both_sides(before, after) {
                let from_the_side = offset_from(side[0], side[1]);
                if are_on_both_sides(from_the_side(from), from_the_side(to)) {
                    return false;
                }
            } else if after.abs() <= ON_THE_EDGE && distance_to_segment(side[1], from, to) <= ON_THE_EDGE {
                touches.push(nearest_on_segment(side[1], from, to));
            }
            before = after;
        }
    }
    // It can still leave the square where it grazes a corner, so each piece between such corners is tested.
    touches.sort_by(f64::total_cmp);
    touches.windows(2).all(|piece| {
        let middle = lerp(from, to, piece[0].midpoint(piece[1]));
        let mut sides = rings.iter().flat_map(|ring| ring.windows(2));
        is_inside(middle, rings) || sides.any(|side| distance_to_segment(middle, side[0], side[1]) <= ON_THE_EDGE)
    })
}

/// Dijkstra without a heap, since most bends see most others. Returns each bend's parent.
fn shortest_ways(start: usize, bends: &[Bend], sight_lines: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut lengths = vec![f64::INFINITY; bends.len()];
    let mut parents = vec![None; bends.len()];
    let mut open = vec![start];
    lengths[start] = 0.0;
    while let Some(nearest) = (0..open.len()).min_by(|&a, &b| lengths[open[a]].total_cmp(&lengths[open[b]])) {
        let here = open.swap_remove(nearest);
        for &next in &sight_lines[here] {
            let length = lengths[here] + distance(bends[here].at, bends[next].at);
            if length < lengths[next] {
                if lengths[next].is_infinite() {
                    open.push(next);
                }
                lengths[next] = length;
                parents[next] = Some(here);
            }
        }
    }
    parents
}
