//! A research network: numbered nodes and weighted links, with no modes.

use super::NodeId;
use crate::geometry::{Point, xy};
use crate::support::pod;
use rstar::{RTree, primitives::GeomWithData};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Link {
    pub ends: [NodeId; 2],
    pub weight: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Research {
    /// The file's own node numbers, ascending.
    #[serde(with = "pod")]
    numbers: Vec<i64>,
    #[serde(with = "pod")]
    points: Vec<[f64; 2]>,
    #[serde(with = "pod")]
    pub links: Vec<Link>,
    pub directed: bool,
    #[serde(skip)]
    tree: OnceLock<RTree<GeomWithData<[f64; 2], NodeId>>>,
}

impl Research {
    pub fn new(numbers: Vec<i64>, points: Vec<[f64; 2]>, links: Vec<Link>, directed: bool) -> Self {
        Self { numbers, points, links, directed, tree: OnceLock::new() }
    }

    pub fn node_count(&self) -> usize {
        self.numbers.len()
    }

    pub fn point(&self, node: NodeId) -> Point {
        let [x, y] = self.points[node.index()];
        xy(x, y)
    }

    pub fn number(&self, node: NodeId) -> i64 {
        self.numbers[node.index()]
    }

    pub fn node_numbered(&self, number: i64) -> Option<NodeId> {
        self.numbers.binary_search(&number).ok().map(NodeId::new)
    }

    /// The nearest node in the file's plane; of several equally near, the lowest numbered.
    pub fn nearest_node(&self, at: Point) -> NodeId {
        let tree = self.tree.get_or_init(|| {
            let nodes = self.points.iter().enumerate();
            RTree::bulk_load(nodes.map(|(node, &point)| GeomWithData::new(point, NodeId::new(node))).collect())
        });
        let mut nearest = tree.nearest_neighbor_iter_with_distance_2([at.x, at.y]);
        let Some((first, least)) = nearest.next() else { return NodeId(0) };
        nearest.take_while(|(_, square)| *square <= least).map(|(node, _)| node.data).fold(first.data, NodeId::min)
    }
}
