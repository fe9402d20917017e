//! From a path through the graph to legs on the map.

use super::prepared::PreparedStreets;
use crate::geometry::{Cost, Point, great_circle, lerp, wrapped};
use crate::map::{DirectedEdge, EdgeId, NodeId, Setting, Streets, lon_lat_from_grid};
use crate::routing::graph::Graph;
use crate::routing::waypoints::{OnStreet, Waypoint};
use crate::routing::{Direction, Leg, Manner};

/// A part of an edge, between two distances from its start.
#[derive(Clone, Copy)]
struct Piece {
    edge: EdgeId,
    from: u32,
    to: u32,
}

impl Piece {
    fn whole(streets: &Streets, directed: DirectedEdge) -> Self {
        let edge = directed.edge();
        let [from, to] = directed.in_travel_order([0, streets.edges[edge.index()].centimetres]);
        Self { edge, from, to }
    }
}

impl PreparedStreets {
    /// The cost between two points of one edge, without passing a junction.
    pub fn along_one_edge(&self, streets: &Streets, from: OnStreet, to: OnStreet) -> Cost {
        let length = from.centimetres_along.abs_diff(to.centimetres_along);
        let side = usize::from(to.centimetres_along < from.centimetres_along);
        let along = self.costs.along(&streets.edges[from.edge.index()], side, length);
        from.stretch + along + to.stretch
    }

    /// One leg that costs `cost`, or several if a ferry is on the way. With no `nodes`, the way is along one edge.
    pub fn legs(
        &self,
        streets: &Streets,
        graph: &Graph,
        ends: [&Waypoint; 2],
        nodes: &[NodeId],
        cost: Cost,
    ) -> Vec<Leg> {
        let [from, to] = ends;
        let on_land = Manner::Street(Some(self.traffic));
        let mut legs = vec![Leg {
            manner: on_land.clone(),
            cost: from.street.map_or(Cost::ZERO, |street| street.stretch),
            path: vec![from.at],
        }];
        for (piece, cost) in pieces(streets, graph, from, nodes, to) {
            let is_ferry = self.costs.way(&streets.edges[piece.edge.index()]).setting == Setting::Ferry;
            let manner = if is_ferry { Manner::Ferry } else { on_land.clone() };
            let path: Vec<Point> = shape_between(streets, piece).into_iter().map(wrapped).collect();
            match legs.last_mut() {
                Some(leg) if leg.manner == manner => {
                    leg.cost = leg.cost + cost;
                    leg.path.extend(path);
                }
                _ => legs.push(Leg { manner, cost, path }),
            }
        }
        // No one joins a ferry, so the last leg is on land. It takes what is left of the cost.
        let last = legs.len() - 1;
        legs[last].cost = legs[..last].iter().fold(cost, |left, leg| left - leg.cost);
        legs[last].path.push(to.at);
        for leg in &mut legs {
            leg.path.dedup();
        }
        if legs.len() > 1 {
            legs.retain(|leg| leg.cost > Cost::ZERO);
        }
        legs
    }
}

/// The pieces of street between two waypoints, each with its cost; that of the last is left at zero.
fn pieces(streets: &Streets, graph: &Graph, from: &Waypoint, nodes: &[NodeId], to: &Waypoint) -> Vec<(Piece, Cost)> {
    let (Some(start), Some(end)) = (from.street, to.street) else { return Vec::new() };
    if from.at == to.at {
        return Vec::new();
    }
    let (Some(&first), Some(&last)) = (nodes.first(), nodes.last()) else {
        return vec![(
            Piece { edge: start.edge, from: start.centimetres_along, to: end.centimetres_along },
            Cost::ZERO,
        )];
    };
    let (directed, cost) = way_by(from, start.edge, Direction::Forward, first);
    let leaving = Piece { from: start.centimetres_along, ..Piece::whole(streets, directed) };
    let mut pieces = vec![(leaving, cost - start.stretch)];
    for pair in nodes.windows(2) {
        if let Some((directed, cost)) = graph.edge_between(pair[0], pair[1]) {
            pieces.push((Piece::whole(streets, directed), cost));
        }
    }
    let (directed, _) = way_by(to, end.edge, Direction::Backward, last);
    pieces.push((Piece { to: end.centimetres_along, ..Piece::whole(streets, directed) }, Cost::ZERO));
    pieces
}

/// Which way along its own `edge` a waypoint is left for `node`, or backwards reached from it, and at what cost.
fn way_by(waypoint: &Waypoint, edge: EdgeId, direction: Direction, node: NodeId) -> (DirectedEdge, Cost) {
    let [along, against] = DirectedEdge::both(edge);
    let hops = waypoint.hops[direction as usize];
    let [cost_along, cost_against] = hops.map(|hop| if hop.node == node { hop.cost } else { Cost::NEVER });
    if cost_along <= cost_against { (along, cost_along) } else { (against, cost_against) }
}

/// How many of the shape's points come before the distance along it, and the point there.
pub fn point_along(shape: &[Point], centimetres: u32) -> (usize, Point) {
    let mut left = f64::from(centimetres) / 100.0;
    for (index, ends) in shape.windows(2).enumerate() {
        let length = great_circle(ends[0], ends[1]);
        if left < length {
            return (index + 1, lerp(ends[0], ends[1], left / length));
        }
        left -= length;
    }
    (shape.len(), shape[shape.len() - 1])
}

/// The points of a piece, in the order of travel.
fn shape_between(streets: &Streets, Piece { edge, from, to }: Piece) -> Vec<Point> {
    let shape: Vec<Point> =
        streets.shape(&streets.edges[edge.index()]).iter().copied().map(lon_lat_from_grid).collect();
    let (after, near) = point_along(&shape, from.min(to));
    let (before, far) = point_along(&shape, from.max(to));
    let mut points = [&[near], &shape[after..before], &[far]].concat();
    if to < from {
        points.reverse();
    }
    points
}
