//! Cuts ways into edges at junctions, barriers and signals.

use super::batch::Way;
use super::extract::Extract;
use super::restrictions::{self, EdgesOfWays};
use super::squares::{self, Square};
use crate::geometry::{BoxTree, GridBox, great_circle, morton};
use crate::map::{Conditional, Edge, EdgeId, NodeId, RulesId, Speed, Streets, WayRules, lon_lat_from_grid};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// A node that is used this often is a junction.
const JUNCTION: u8 = 2;

/// Nodes of the extract that follow each other along a street.
struct Run<'a> {
    nodes: &'a [u32],
    rules: RulesId,
    /// None for a line across a square, or the edge of one that is a multipolygon.
    way: Option<i64>,
    name: &'a str,
}

/// Gives each distinct set of rules one id.
#[derive(Default)]
struct RuleBook(FxHashMap<Conditional<WayRules>, RulesId>);

impl RuleBook {
    fn id_of(&mut self, rules: &Conditional<WayRules>) -> RulesId {
        if let Some(&id) = self.0.get(rules) {
            return id;
        }
        let id = RulesId::new(self.0.len());
        self.0.insert(rules.clone(), id);
        id
    }

    fn into_list(self) -> Vec<Conditional<WayRules>> {
        let mut list: Vec<_> = self.0.into_iter().collect();
        list.sort_unstable_by_key(|(_, id)| *id);
        list.into_iter().map(|(rules, _)| rules).collect()
    }
}

/// The streets, and what a person should know of them.
pub fn build(extract: &Extract) -> (Streets, Vec<String>) {
    let mut book = RuleBook::default();
    let mut runs = runs_of_ways(extract, &mut book);
    let squares = squares::find(extract);
    for square in squares.iter().filter(|square| square.is_multipolygon) {
        let rules = book.id_of(square.rules);
        runs.extend(square.outline.iter().map(|nodes| Run { nodes, rules, way: None, name: square.name }));
    }

    let mut uses = vec![0_u8; extract.node_count()];
    for run in &runs {
        // A ring names its first node twice, and uses it once.
        let is_ring = run.nodes.first() == run.nodes.last();
        for &node in &run.nodes[usize::from(is_ring)..] {
            uses[node as usize] = JUNCTION.min(uses[node as usize] + 1);
        }
    }
    let cross = |square: &Square<'_>| square.crossings(extract, |node| uses[node as usize] == JUNCTION);
    let crossings: Vec<Vec<[u32; 2]>> = squares.par_iter().map(cross).collect();
    for (square, lines) in squares.iter().zip(&crossings) {
        let rules = book.id_of(&square.rules_for_crossing());
        runs.extend(lines.iter().map(|nodes| Run { nodes, rules, way: None, name: square.name }));
    }

    for run in &runs {
        uses[run.nodes[0] as usize] = JUNCTION;
        uses[run.nodes[run.nodes.len() - 1] as usize] = JUNCTION;
    }
    let mut ruled_nodes = Vec::new();
    for (number, rules) in &extract.batch.node_rules {
        if let Some(node) = extract.node_numbered(*number) {
            uses[node] = JUNCTION;
            ruled_nodes.push((node, rules));
        }
    }

    // Near streets are then stored near each other, which both the index and the searches like.
    runs.par_sort_by_cached_key(|run| morton(extract.at(run.nodes[0])));
    let mut cutter = Cutter::new(extract);
    for run in &runs {
        cutter.cut(run, |node| uses[node as usize] == JUNCTION);
    }
    for (node, rules) in ruled_nodes {
        if let Some(junction) = cutter.junction_at(node) {
            cutter.streets.node_rules.push((junction, rules.clone()));
        }
    }
    let junction_numbered = |number: i64| cutter.junction_at(extract.node_numbered(number)?);
    let (restrictions, notes) =
        restrictions::resolve(extract, &cutter.streets, &cutter.edges_of_ways, junction_numbered);

    let mut streets = Streets { way_rules: book.into_list(), restrictions, ..cutter.streets };
    let lengths: Vec<f64> = streets.edges.par_iter().map(|edge| metres(streets.shape(edge).iter().copied())).collect();
    for (edge, length) in streets.edges.iter_mut().zip(lengths) {
        edge.centimetres = (length * 100.0).ceil() as u32;
    }
    streets.index = BoxTree::new(streets.edges.len(), |edge| GridBox::around(streets.shape(&streets.edges[edge])));
    (streets, notes)
}

fn runs_of_ways<'a>(extract: &'a Extract, book: &mut RuleBook) -> Vec<Run<'a>> {
    let mut runs = Vec::new();
    for way in &extract.batch.ways {
        let Some(rules) = extract.rules_of(way) else { continue };
        let rules = match ferry_speed(extract, way) {
            Some(speed) => book.id_of(&rules.map(|rules| at_speed(*rules, speed))),
            None => book.id_of(rules),
        };
        runs.extend(extract.runs(&way.nodes).map(|nodes| Run {
            nodes,
            rules,
            way: Some(way.number),
            name: way.name().unwrap_or(""),
        }));
    }
    runs
}

struct Cutter<'a> {
    extract: &'a Extract,
    streets: Streets,
    /// For each node, one more than its junction's id, so that untouched memory means none.
    junctions: Vec<u32>,
    edges_of_ways: EdgesOfWays,
    names: FxHashMap<&'a str, u32>,
}

impl<'a> Cutter<'a> {
    fn new(extract: &'a Extract) -> Self {
        let junctions = vec![0; extract.node_count()];
        let mut streets = Streets::default();
        let names = FxHashMap::from_iter([("", streets.names.push("") as u32)]);
        Self { extract, streets, junctions, edges_of_ways: restrictions::ways_named(extract), names }
    }

    fn junction_at(&self, node: usize) -> Option<NodeId> {
        self.junctions[node].checked_sub(1).map(NodeId)
    }

    fn make_junction(&mut self, node: u32) -> NodeId {
        if self.junctions[node as usize] == 0 {
            self.streets.junction_count += 1;
            self.junctions[node as usize] = self.streets.junction_count as u32;
        }
        NodeId(self.junctions[node as usize] - 1)
    }

    fn cut(&mut self, run: &Run<'a>, is_junction: impl Fn(u32) -> bool) {
        let first_edge = self.streets.edges.len();
        let name = *self.names.entry(run.name).or_insert_with(|| self.streets.names.push(run.name) as u32);
        let mut start = 0;
        for end in (1..run.nodes.len()).filter(|&end| is_junction(run.nodes[end])) {
            let ends = [self.make_junction(run.nodes[start]), self.make_junction(run.nodes[end])];
            let first_point = self.streets.points.len() as u32;
            let point_count = (end - start + 1) as u32;
            self.streets.edges.push(Edge { ends, first_point, point_count, centimetres: 0, rules: run.rules, name });
            for &node in &run.nodes[start..=end] {
                self.streets.points.push(self.extract.at(node));
                self.streets.point_numbers.push(self.extract.number_of(node));
            }
            start = end;
        }
        if let Some(edges) = run.way.and_then(|way| self.edges_of_ways.get_mut(&way)) {
            edges.extend((first_edge..self.streets.edges.len()).map(EdgeId::new));
        }
    }
}

fn metres(points: impl Iterator<Item = [i32; 2]>) -> f64 {
    let mut points = points.map(lon_lat_from_grid);
    let Some(first) = points.next() else { return 0.0 };
    points.fold((first, 0.0), |(last, sum), point| (point, sum + great_circle(last, point))).1
}

fn ferry_speed(extract: &Extract, way: &Way) -> Option<Speed> {
    let seconds = way.ferry_seconds()?;
    // The duration is that of the whole crossing, so it says nothing of a clipped one.
    if extract.known_nodes(&way.nodes).count() < way.nodes.len() {
        return None;
    }
    let length = metres(extract.known_nodes(&way.nodes).map(|node| extract.at(node)));
    Some(Speed::from_kmh((length / f64::from(seconds) * 3.6).min(150.0)))
}

fn at_speed(mut rules: WayRules, speed: Speed) -> WayRules {
    for passage in rules.passages_mut() {
        passage.speed = speed;
    }
    rules
}
