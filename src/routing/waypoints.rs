//! Positions joined to a network, and sets of them that remember what was prepared for them.

use super::Direction;
use super::components::ComponentId;
use super::graph::NodeCost;
use super::hierarchy::Cutout;
use super::point_tree::PointTree;
use crate::geometry::{Cost, Point};
use crate::map::{EdgeId, NodeId};
use serde::{Deserialize, Serialize};
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// A position in map coordinates, and its node if it was given by one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    pub at: Point,
    pub node: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Waypoint {
    /// Where costs are measured from, in map coordinates. On a research network that is the node.
    pub at: Point,
    /// The same position in the plane.
    pub plane: Point,
    /// Waypoints that share a component can reach each other.
    pub(super) component: Option<ComponentId>,
    /// The ways out to nodes, then the ways in; each along the edge, then against it.
    pub(super) hops: [[NodeCost; 2]; 2],
    pub(super) street: Option<OnStreet>,
    /// What it costs to stop here. The ways in include it.
    pub(super) parking: Cost,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct OnStreet {
    pub edge: EdgeId,
    pub centimetres_along: u32,
    pub joins_at: Point,
    /// The cost of the stretch off the street.
    pub stretch: Cost,
}

impl Waypoint {
    /// A waypoint from which nothing can be reached.
    pub fn cut_off(at: Point, plane: Point) -> Self {
        Self { at, plane, component: None, hops: [[NodeCost::NONE; 2]; 2], street: None, parking: Cost::ZERO }
    }

    /// The same waypoint, where every arrival costs `parking` more.
    pub fn with_parking(mut self, parking: Cost) -> Self {
        for hop in &mut self.hops[Direction::Backward as usize] {
            hop.cost = hop.cost - self.parking + parking;
        }
        Self { parking, ..self }
    }

    /// Where it joins the street, if that is somewhere else.
    pub fn joins_at(&self) -> Option<Point> {
        self.street.map(|street| street.joins_at)
    }

    /// Equal for waypoints that can reach each other; none for a waypoint that is cut off.
    pub fn component(&self) -> Option<u32> {
        self.component.map(|component| component.0)
    }

    /// Forwards the ways out of the waypoint; backwards the ways into it.
    #[inline]
    pub(super) fn hops(&self, direction: Direction) -> impl Iterator<Item = NodeCost> + Clone + use<> {
        self.hops[direction as usize].into_iter().filter(|hop| hop.cost.is_finite())
    }
}

/// A set of waypoints, all joined by one router.
pub struct Waypoints {
    waypoints: Vec<Waypoint>,
    key: OnceLock<u64>,
    by_edge: OnceLock<Vec<(EdgeId, u32)>>,
    pub(super) cutouts: [OnceLock<Cutout>; 2],
    pub(super) tree: OnceLock<PointTree>,
}

impl Waypoints {
    pub fn new(waypoints: Vec<Waypoint>) -> Self {
        Self {
            waypoints,
            key: OnceLock::new(),
            by_edge: OnceLock::new(),
            cutouts: Default::default(),
            tree: OnceLock::new(),
        }
    }

    pub fn shared(waypoints: Vec<Waypoint>) -> Arc<Self> {
        Arc::new(Self::new(waypoints))
    }

    pub fn subset(&self, indices: &[usize]) -> Self {
        Self::new(indices.iter().map(|&index| self.waypoints[index]).collect())
    }

    /// Equal for sets at the same positions and nodes, so that an edit which changes nothing is noticed.
    pub fn key(&self) -> u64 {
        *self.key.get_or_init(|| {
            let mut hasher = std::hash::DefaultHasher::new();
            for waypoint in &self.waypoints {
                let exits = waypoint.hops[Direction::Forward as usize];
                (waypoint.at.x.to_bits(), waypoint.at.y.to_bits(), exits, waypoint.parking).hash(&mut hasher);
            }
            hasher.finish()
        })
    }

    /// Calls `visit` for each pair of a waypoint of this set and one of `other` that lie on the same edge.
    pub(super) fn sharing_an_edge(&self, other: &Self, mut visit: impl FnMut(usize, usize)) {
        let mut theirs = other.by_edge();
        debug_assert!(theirs.is_sorted());
        debug_assert!(self.by_edge().is_sorted());
        for &(edge, own) in self.by_edge() {
            if theirs.first().is_some_and(|&(first, _)| first < edge) {
                let nearby = if theirs.get(8).is_some_and(|&(ahead, _)| ahead >= edge) { &theirs[..8] } else { theirs };
                theirs = &theirs[nearby.partition_point(|&(known, _)| known < edge)..];
            }
            for &(_, their) in theirs.iter().take_while(|&&(known, _)| known == edge) {
                visit(own as usize, their as usize);
            }
        }
    }

    fn by_edge(&self) -> &[(EdgeId, u32)] {
        self.by_edge.get_or_init(|| {
            let mut sorted: Vec<_> = self
                .waypoints
                .iter()
                .zip(0..)
                .filter_map(|(waypoint, index)| Some((waypoint.street?.edge, index)))
                .collect();
            sorted.sort_unstable();
            sorted
        })
    }
}

impl std::ops::Deref for Waypoints {
    type Target = [Waypoint];

    fn deref(&self) -> &[Waypoint] {
        &self.waypoints
    }
}
