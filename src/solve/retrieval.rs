//! Best-first retrieval from an R*-tree of places.

use crate::geometry::{Bounds, xy};
use rstar::{
    AABB, ParentNode, RStarInsertionStrategy, RTree, RTreeNode, RTreeObject, RTreeParams, primitives::GeomWithData,
};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A place of one of the tree's layers. In a tree of all places, those of no layer have one past the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub layer: usize,
    pub slot: usize,
}

pub type Leaf = GeomWithData<[f64; 2], Entry>;

pub enum PlaceTree {
    Small(RTree<Leaf>),
    Paged(RTree<Leaf, DiskPage>),
}

/// 1 KB, at 20 bytes an entry. The errands paper does not state its own.
pub struct DiskPage;

impl RTreeParams for DiskPage {
    const MIN_SIZE: usize = 20;
    const MAX_SIZE: usize = 50;
    const REINSERTION_COUNT: usize = 15;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

impl PlaceTree {
    /// Places in ascending order of `least`, which gives its least value anywhere in a box.
    pub fn best_first<F: Fn(Bounds) -> f64>(&self, least: F) -> BestFirst<'_, F> {
        let mut search = BestFirst { least, queue: BinaryHeap::new(), nodes: Vec::new(), nodes_read: 0 };
        search.enqueue_children(Node(match self {
            Self::Small(tree) => tree.root(),
            Self::Paged(tree) => tree.root(),
        }));
        search
    }
}

/// What the queue holds.
pub enum Element<'a> {
    Node(Node<'a>),
    Place(Entry),
}

pub struct Node<'a>(&'a ParentNode<Leaf>);

impl Node<'_> {
    pub fn bounds(&self) -> Bounds {
        bounds(self.0.envelope())
    }
}

pub struct BestFirst<'a, F> {
    least: F,
    /// Values are never negative, so their bits sort as they do.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    nodes: Vec<&'a RTreeNode<Leaf>>,
    pub nodes_read: u64,
}

impl<'a, F: Fn(Bounds) -> f64> BestFirst<'a, F> {
    /// The element of least value, with that value.
    pub fn dequeue(&mut self) -> Option<(f64, Element<'a>)> {
        let Reverse((bits, index)) = self.queue.pop()?;
        let element = match self.nodes[index] {
            RTreeNode::Leaf(leaf) => Element::Place(leaf.data),
            RTreeNode::Parent(parent) => Element::Node(Node(parent)),
        };
        Some((f64::from_bits(bits), element))
    }

    /// The next place and its value, unless all that is left fails `within`. `opened` hears of each node on the way.
    pub fn next_place(&mut self, within: impl Fn(f64) -> bool, mut opened: impl FnMut(Bounds)) -> Option<(f64, Entry)> {
        while self.queue.peek().is_some_and(|&Reverse((bits, _))| within(f64::from_bits(bits))) {
            match self.dequeue()? {
                (value, Element::Place(place)) => return Some((value, place)),
                (_, Element::Node(node)) => {
                    opened(node.bounds());
                    self.enqueue_children(node);
                }
            }
        }
        None
    }

    pub fn enqueue_children(&mut self, node: Node<'a>) {
        self.nodes_read += 1;
        for child in node.0.children() {
            let least = (self.least)(bounds(child.envelope()));
            debug_assert!(least.is_sign_positive());
            self.queue.push(Reverse((least.to_bits(), self.nodes.len())));
            self.nodes.push(child);
        }
    }
}

fn bounds(envelope: AABB<[f64; 2]>) -> Bounds {
    let [left, bottom] = envelope.lower();
    let [right, top] = envelope.upper();
    Bounds { min: xy(left, bottom), max: xy(right, top) }
}
