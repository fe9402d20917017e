//! Puts the ways of a multipolygon together.

use super::extract::Extract;
use crate::geometry::lines::chains;

/// The rings of a multipolygon. One that the file's border cuts is closed with a straight line.
pub fn rings(extract: &Extract, ways: &[i64]) -> Vec<Vec<u32>> {
    let pieces = ways.iter().filter_map(|&way| extract.way(way)).map(|way| extract.known_nodes(&way.nodes).collect());
    chains(pieces.collect(), true)
}
