//! Makes a waypoint of a point: where it meets its street, and what it costs from there to the graph's nodes.

use super::legs::point_along;
use super::prepared::PreparedStreets;
use crate::geometry::{Cost, Point, great_circle, wrapped};
use crate::map::{DirectedEdge, EdgeId, NodeId, Streets, lon_lat_from_grid};
use crate::routing::graph::NodeCost;
use crate::routing::waypoints::{OnStreet, Waypoint};

/// The farthest that any point may be from its street.
pub const JOINING_METRES: f64 = 1000.0;

impl PreparedStreets {
    /// `blank` joined to a street within `metres` of `at`, which is its position as the streets' grid has it.
    pub fn join(&self, streets: &Streets, blank: Waypoint, at: Point, metres: f64) -> Option<Waypoint> {
        let nearest = self.joinable.choose(streets, at, metres)?;
        let edge = &streets.edges[nearest.edge.index()];
        let shape: Vec<Point> = streets.shape(edge).iter().copied().map(lon_lat_from_grid).collect();
        let length = |segment: usize| great_circle(shape[segment], shape[segment + 1]);
        let along = if nearest.segment + 2 == shape.len() && nearest.share == 1.0 {
            edge.centimetres
        } else {
            let metres = (0..nearest.segment).map(length).sum::<f64>() + nearest.share * length(nearest.segment);
            edge.centimetres.min((metres * 100.0).round() as u32)
        };
        let joins_at = point_along(&shape, along).1;
        let stretch = self.costs.on_foot((great_circle(at, joins_at) * 100.0 - 1e-4).ceil() as u32);
        let hop = |node: Option<NodeId>, cost: Cost| {
            node.map_or(NodeCost::NONE, |node| NodeCost { node, cost: stretch + cost })
        };
        let mut exits = [NodeCost::NONE; 2];
        let mut entries = [NodeCost::NONE; 2];
        for directed in DirectedEdge::both(nearest.edge) {
            let side = directed.side();
            let behind = if side == 0 { along } else { edge.centimetres - along };
            let terminals = self.terminals[directed.index()];
            let to_the_end =
                self.costs.along(edge, side, edge.centimetres - behind) + self.costs.delay(streets, directed);
            exits[side] = hop(terminals.exit, to_the_end);
            entries[side] = hop(terminals.entry, self.costs.along(edge, side, behind));
        }
        Some(Waypoint {
            component: Some(nearest.part),
            hops: [exits, entries],
            street: Some(OnStreet {
                edge: nearest.edge,
                centimetres_along: along,
                joins_at: wrapped(joins_at),
                stretch,
            }),
            ..blank
        })
    }

    /// The most that a waypoint adds to a trip at each end: its stretch, and part of its edge.
    pub fn dearest_joining(&self, streets: &Streets) -> u64 {
        let mut dearest = Cost::ZERO;
        for (id, edge) in (0..).map(EdgeId).zip(&streets.edges) {
            if !self.joinable.has(id) {
                continue;
            }
            let costs = [0, 1].map(|side| self.costs.along(edge, side, edge.centimetres));
            dearest = costs.into_iter().filter(|cost| cost.is_finite()).fold(dearest, Cost::max);
        }
        u64::from((dearest + self.costs.on_foot((JOINING_METRES * 100.0) as u32)).0)
    }
}
