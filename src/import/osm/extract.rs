//! All that was read, with each object once and each way's node numbers resolved. The order of reading does not matter.

use super::antimeridian::{self, Unwrapping};
use super::batch::{Batch, Multipolygon, Node, Poi, PoiShape, Way};
use super::ferries;
use crate::geometry::{Bounds, lines::chains};
use crate::map::{Conditional, WayRules, lon_lat_from_grid};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// In place of a node that a clipped file does not hold.
const MISSING: u32 = u32::MAX;

pub struct Extract {
    /// Its ways and multipolygons ascend by number, and its points of interest by sort and number. It has no `nodes`
    /// and no `refs`.
    pub batch: Batch,
    /// By node. The nodes ascend by number.
    positions: Vec<[i32; 2]>,
    /// Ascending: the nodes whose numbers are still of use, which are those of streets and the entrances.
    numbered: Vec<u32>,
    numbers: Vec<i64>,
    /// The `refs`, as nodes.
    resolved: Vec<u32>,
    unwrapping: Option<Unwrapping>,
}

impl Extract {
    /// `at_once` items of a long vector are converted before their room is given back.
    pub fn new(mut batch: Batch, at_once: usize) -> Self {
        drop_repeats(&mut batch);
        ferries::hand_down(&mut batch);
        let mut nodes = std::mem::take(&mut batch.nodes);
        let unwrapping = Unwrapping::of(&nodes);
        let mut seam = Default::default();
        if let Some(unwrapping) = unwrapping {
            for node in &mut nodes {
                node.at = unwrapping.apply(node.at);
            }
            seam = antimeridian::seam(&nodes);
        }
        let finder = Finder::new(&nodes);
        let resolved = converted(std::mem::take(&mut batch.refs), at_once, |last, &number| {
            let node = finder.find(number, last);
            seam.get(&node).copied().unwrap_or(node)
        });
        let entrances: Vec<u32> = batch.entrances.iter().map(|&(number, _)| finder.find(number, &mut 0)).collect();
        let mut extract =
            Self { batch, positions: Vec::new(), numbered: Vec::new(), numbers: Vec::new(), resolved, unwrapping };

        let batch = &extract.batch;
        let squares = batch.multipolygons.iter().filter(|multipolygon| multipolygon.rules.is_some());
        let edges = squares.flat_map(|square| &square.ways).filter_map(|&way| extract.way(way));
        let streets = batch.ways.iter().filter(|way| way.rules.is_some()).chain(edges);
        extract.numbered = each_once(streets.flat_map(|way| extract.known_nodes(&way.nodes)).chain(entrances));
        extract.numbers = extract.numbered.iter().map(|&node| nodes[node as usize].number).collect();
        extract.positions = converted(nodes, at_once, |_, node| node.at);
        extract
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
        self.positions[node as usize]
    }

    /// A position from the file, as the nodes have theirs.
    pub fn unwrapped(&self, at: [i32; 2]) -> [i32; 2] {
        self.unwrapping.map_or(at, |unwrapping| unwrapping.apply(at))
    }

    pub fn node_count(&self) -> usize {
        self.positions.len()
    }

    /// Of the nodes of streets and the entrances.
    pub fn node_numbered(&self, number: i64) -> Option<usize> {
        Some(self.numbered[self.numbers.binary_search(&number).ok()?] as usize)
    }

    /// Of a node of a street.
    pub fn number_of(&self, node: u32) -> i64 {
        self.numbered.binary_search(&node).map_or(0, |index| self.numbers[index])
    }

    pub fn multipolygon(&self, number: i64) -> Option<&Multipolygon> {
        let all = &self.batch.multipolygons;
        all.get(all.binary_search_by_key(&number, |multipolygon| multipolygon.number).ok()?)
    }

    /// The rings of a multipolygon. One that the file's border cuts is closed with a straight line.
    pub fn rings(&self, ways: &[i64]) -> Vec<Vec<u32>> {
        let pieces = ways.iter().filter_map(|&way| self.way(way)).map(|way| self.known_nodes(&way.nodes).collect());
        chains(pieces.collect(), true)
    }

    /// None if there are no streets.
    pub fn bounds_of_the_streets(&self) -> Option<Bounds> {
        let streets = self.batch.ways.iter().filter(|way| way.rules.is_some());
        let on_streets = streets.flat_map(|way| self.runs(&way.nodes)).flatten().copied();
        let squares = self.batch.multipolygons.iter().filter(|multipolygon| multipolygon.rules.is_some());
        let on_squares = squares.flat_map(|square| self.rings(&square.ways)).filter(|ring| ring.len() > 1).flatten();
        let bounds = Bounds::around(on_streets.chain(on_squares).map(|node| lon_lat_from_grid(self.at(node))));
        (!bounds.is_empty()).then_some(bounds)
    }

    /// Lets go of the ways and nodes that the streets do not need, which are most.
    pub fn keep_only_streets(&mut self) {
        let batch = &mut self.batch;
        let goals = batch.restrictions.iter().map(|restriction| &restriction.to);
        let members = batch.multipolygons.iter().filter(|square| square.rules.is_some()).map(|square| &square.ways);
        let named: FxHashSet<i64> = members.chain(goals).flatten().copied().collect();
        batch.ways.retain(|way| way.rules.is_some() || named.contains(&way.number));
        batch.ways.shrink_to_fit();
        let mut kept = Vec::new();
        for way in &mut batch.ways {
            let first = kept.len() as u32;
            kept.extend_from_slice(&self.resolved[way.nodes.start as usize..way.nodes.end as usize]);
            way.nodes = first..kept.len() as u32;
        }
        self.resolved = kept;

        let used = each_once(self.resolved.iter().chain(&self.numbered).copied());
        for (index, &node) in used.iter().enumerate() {
            self.positions[index] = self.positions[node as usize];
        }
        self.positions.truncate(used.len());
        self.positions.shrink_to_fit();
        self.resolved.par_iter_mut().chain(&mut self.numbered).for_each(|node| {
            *node = used.binary_search(node).map_or(MISSING, |index| index as u32);
        });
    }
}

/// Ascending, and without [`MISSING`].
fn each_once(nodes: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut is_there = Vec::new();
    for node in nodes.filter(|&node| node != MISSING).map(|node| node as usize) {
        is_there.resize(is_there.len().max(node + 1), false);
        is_there[node] = true;
    }
    (0..).zip(is_there).filter(|&(_, is_there)| is_there).map(|(node, _)| node).collect()
}

/// From the end backwards, so that the two vectors are never both held whole. `convert` gets an index to keep.
fn converted<T: Sync, U: Clone + Default + Send>(
    mut items: Vec<T>,
    at_once: usize,
    convert: impl Fn(&mut usize, &T) -> U + Sync,
) -> Vec<U> {
    let mut results = vec![U::default(); items.len()];
    while !items.is_empty() {
        let first = items.len().saturating_sub(at_once);
        let pairs = items[first..].par_iter().zip(&mut results[first..items.len()]).with_min_len(4096);
        pairs.for_each_init(|| 0, |kept, (item, result)| *result = convert(kept, item));
        items.truncate(first);
        items.shrink_to_fit();
    }
    results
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
    let as_in_a_file = |poi: &Poi| (poi.sort() != "node", poi.sort() == "relation", poi.number);
    keep_each_once(&mut batch.pois, as_in_a_file);
    // Places are numbered in the order of their ids, in which relations come before ways.
    let nodes = batch.pois.partition_point(|poi| matches!(poi.shape, PoiShape::Node(_)));
    let ways = batch.pois[nodes..].partition_point(|poi| matches!(poi.shape, PoiShape::Way));
    batch.pois[nodes..].rotate_left(ways);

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_shorter_and_longer_than_one_piece_are_converted_whole() {
        for length in [0, 1, 9, 10, 11, 20, 25] {
            let doubled: Vec<u32> = (0..length).map(|item| 2 * item).collect();
            assert_eq!(converted((0..length).collect(), 10, |_, item| 2 * item), doubled);
        }
    }
}
