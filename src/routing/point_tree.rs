//! A complete k-d tree, laid out as a heap: the root is node 1, and the children of `n` are `2n` and `2n + 1`.
//!
//! Invariant: a node's box holds every point below it.
//!
//! Cost: O(p log p) to build, for p points.

use crate::geometry::{Bounds, Point};

pub const ROOT: usize = 1;
const LEAF: usize = 8;

pub struct PointTree {
    /// The indices of the points, leaf by leaf.
    order: Vec<usize>,
    /// By node. The second half are the leaves.
    pub boxes: Vec<Bounds>,
}

impl PointTree {
    pub fn new(points: &[Point]) -> Self {
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self { order: (0..points.len()).collect(), boxes: vec![Bounds::EMPTY; 2 * leaves] };
        for node in ROOT..2 * leaves {
            let width = leaves >> node.ilog2();
            let first_leaf = node * width - leaves;
            let [start, middle, end] = [0, width / 2, width].map(|offset| tree.leaf_start(first_leaf + offset));
            let bounds = Bounds::around(tree.order[start..end].iter().map(|&point| points[point]));
            tree.boxes[node] = bounds;
            if width > 1 && middle < end {
                let is_wide = bounds.size().x > bounds.size().y;
                let axis = |&point: &usize| if is_wide { points[point].x } else { points[point].y };
                tree.order[start..end].select_nth_unstable_by(middle - start, |a, b| axis(a).total_cmp(&axis(b)));
            }
        }
        tree
    }

    fn leaf_start(&self, leaf: usize) -> usize {
        leaf * self.order.len() / (self.boxes.len() / 2)
    }

    pub fn leaf(&self, leaf: usize) -> &[usize] {
        &self.order[self.leaf_start(leaf)..self.leaf_start(leaf + 1)]
    }
}
