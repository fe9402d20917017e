//! All that was read, with each object once and each way's node numbers resolved. The order of reading does not matter.

use super::antimeridian::{self, Unwrapping};
use super::batch::{Batch, Node, Way};
use super::rings::rings;
use crate::geometry::Bounds;
use crate::map::{Conditional, WayRules, lon_lat_from_grid};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// In place of a node that a clipped file does not hold.
const MISSING: u32 = u32::MAX;

pub struct Extract {
    /// Its nodes and ways ascend by number, and its points of interest by sort and number. It has no `refs`.
    pub batch: Batch,
    /// Those `refs`, as indices of nodes.
    resolved: Vec<u32>,
    unwrapping: Option<Unwrapping>,
}

impl Extract {
    pub fn new(mut batch: Batch) -> Self {
        drop_repeats(&mut batch);
        let nodes = &mut batch.nodes;
        let unwrapping = Unwrapping::of(nodes);
        let mut seam = Default::default();
        if let Some(unwrapping) = unwrapping {
            for node in nodes.iter_mut() {
                node.at = unwrapping.apply(node.at);
            }
            seam = antimeridian::seam(nodes);
        }
        let finder = Finder::new(nodes);
        let resolve = |last: &mut usize, &number: &i64| {
            let node = finder.find(number, last);
            seam.get(&node).copied().unwrap_or(node)
        };
        let resolved = std::mem::take(&mut batch.refs).par_iter().with_min_len(4096).map_init(|| 0, resolve).collect();
        Self { batch, resolved, unwrapping }
    }

    /// The runs of a way's nodes that the file holds. A gap is never bridged.
    pub fn runs(&self, nodes: &Range<u32>) -> impl Iterator<Item = &[u32]> + use<'_> {
        self.all_nodes(nodes).split(|&node| node == MISSING).filter(|run| run.len() > 1)
    }

    /// A way's nodes that the file holds, gaps or not.
    pub fn known_nodes(&self, nodes: &Range<u32>) -> impl Iterator<Item = u32> + use<'_> {
        self.all_nodes(nodes).iter().copied().filter(|&node| node != MISSING)
    }

    fn all_nodes(&self, nodes: &Range<u32>) -> &[u32] {
        &self.resolved[nodes.start as usize..nodes.end as usize]
    }

    pub fn rules_of(&self, way: &Way) -> Option<&Conditional<WayRules>> {
        Some(&self.batch.way_rules[way.rules? as usize])
    }

    pub fn ways(&self) -> impl IndexedParallelIterator<Item = &Way> {
        self.batch.ways.par_iter()
    }

    pub fn way(&self, number: i64) -> Option<&Way> {
        let ways = &self.batch.ways;
        ways.get(ways.partition_point(|way| way.number < number)).filter(|way| way.number == number)
    }

    pub fn at(&self, node: u32) -> [i32; 2] {
        self.batch.nodes[node as usize].at
    }

    /// A position from the file, as the nodes have theirs.
    pub fn unwrapped(&self, at: [i32; 2]) -> [i32; 2] {
        self.unwrapping.map_or(at, |unwrapping| unwrapping.apply(at))
    }

    pub fn node_numbered(&self, number: i64) -> Option<usize> {
        self.batch.nodes.binary_search_by_key(&number, |node| node.number).ok()
    }

    /// None if there are no streets.
    pub fn bounds_of_the_streets(&self) -> Option<Bounds> {
        let streets = self.batch.ways.iter().filter(|way| way.rules.is_some());
        let on_streets = streets.flat_map(|way| self.runs(&way.nodes)).flatten().copied();
        let squares = self.batch.multipolygons.iter().filter(|multipolygon| multipolygon.rules.is_some());
        let on_squares = squares.flat_map(|square| rings(self, &square.ways)).filter(|ring| ring.len() > 1).flatten();
        let bounds = Bounds::around(on_streets.chain(on_squares).map(|node| lon_lat_from_grid(self.at(node))));
        (!bounds.is_empty()).then_some(bounds)
    }

    /// Of the points of interest, lets go of all that the scenery does not need.
    pub fn keep_only_settlements(&mut self) {
        self.batch.pois.retain(|poi| poi.settlement.is_some());
        self.batch.pois.shrink_to_fit();
    }

    /// Lets go of the ways and nodes that the streets do not need, which are most.
    pub fn keep_only_streets(&mut self) {
        let batch = &mut self.batch;
        let squares = batch.multipolygons.iter().filter(|multipolygon| multipolygon.rules.is_some());
        let goals = batch.restrictions.iter().map(|restriction| &restriction.to);
        let named: FxHashSet<i64> = squares.map(|square| &square.ways).chain(goals).flatten().copied().collect();
        batch.pois = Vec::new();
        batch.ways.retain(|way| way.rules.is_some() || named.contains(&way.number));
        batch.ways.shrink_to_fit();
        let mut kept = Vec::new();
        for way in &mut batch.ways {
            let first = kept.len() as u32;
            kept.extend_from_slice(&self.resolved[way.nodes.start as usize..way.nodes.end as usize]);
            way.nodes = first..kept.len() as u32;
        }
        self.resolved = kept;

        let mut used: Vec<u32> = self.resolved.iter().copied().filter(|&node| node != MISSING).collect();
        used.par_sort_unstable();
        used.dedup();
        for (index, &node) in used.iter().enumerate() {
            batch.nodes[index] = batch.nodes[node as usize];
        }
        batch.nodes.truncate(used.len());
        batch.nodes.shrink_to_fit();
        self.resolved.par_iter_mut().for_each(|node| {
            *node = used.binary_search(node).map_or(MISSING, |index| index as u32);
        });
    }
}

/// Of an object that was read twice, the first stays.
fn drop_repeats(batch: &mut Batch) {
    fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
        // A large file is sorted already, and sorting takes memory.
        if !items.is_sorted_by_key(&key) {
            items.par_sort_by_key(key);
        }
    }
    fn keep_each_once<T: Send, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K + Sync) {
        sort_by_key(items, &key);
        items.dedup_by_key(|item| key(item));
    }
    keep_each_once(&mut batch.nodes, |node| node.number);
    keep_each_once(&mut batch.node_rules, |(number, _)| *number);
    keep_each_once(&mut batch.restrictions, |restriction| restriction.number);
    keep_each_once(&mut batch.multipolygons, |multipolygon| multipolygon.number);
    keep_each_once(&mut batch.pois, |poi| (poi.sort(), poi.number));

    // Some tools cut a way at a file's edge. Then each file's piece stays, unless a longer one has both its ends.
    sort_by_key(&mut batch.ways, |way| (way.number, std::cmp::Reverse(way.nodes.len())));
    let refs_of = |way: &Way| &batch.refs[way.nodes.start as usize..way.nodes.end as usize];
    batch.ways.dedup_by(|way, longer| {
        let mut ends = refs_of(way).first().into_iter().chain(refs_of(way).last());
        way.number == longer.number && ends.all(|end| refs_of(longer).contains(end))
    });
}

/// Looks numbers up through a sample that fits the processor's cache.
struct Finder<'a> {
    nodes: &'a [Node],
    sample: Vec<i64>,
}

impl<'a> Finder<'a> {
    const STRIDE: usize = 64;

    fn new(nodes: &'a [Node]) -> Self {
        Self { nodes, sample: nodes.iter().step_by(Self::STRIDE).map(|node| node.number).collect() }
    }

    fn find(&self, number: i64, last: &mut usize) -> u32 {
        // A way's nodes were often made one after another.
        let guess =
            self.nodes.get(*last).and_then(|near| last.checked_add_signed(number.checked_sub(near.number)? as isize));
        let found =
            guess.filter(|&guess| self.nodes.get(guess).is_some_and(|node| node.number == number)).or_else(|| {
                let start = self.sample.partition_point(|&first| first <= number).checked_sub(1)? * Self::STRIDE;
                let run = &self.nodes[start..self.nodes.len().min(start + Self::STRIDE)];
                Some(start + run.binary_search_by_key(&number, |node| node.number).ok()?)
            });
        *last = found.unwrap_or(*last);
        found.map_or(MISSING, |index| index as u32)
    }
}
