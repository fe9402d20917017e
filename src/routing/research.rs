//! The graph of a research network, and the whole-number costs that stand for its weights.

use super::Direction;
use super::components::Components;
use super::graph::{Graph, GraphArc};
use crate::geometry::{Cost, distance};
use crate::map::{DirectedEdge, EdgeId, Research};
use crate::scenario::MOST_STOPS;
use crate::support::{Error, Result};

pub fn research_graph(network: &Research, cost: impl Fn(f64) -> Cost) -> Graph {
    let mut arcs = Vec::with_capacity(network.links.len() * if network.directed { 1 } else { 2 });
    for (id, link) in (0..).map(EdgeId).zip(&network.links) {
        let cost = cost(link.weight);
        let [from, to] = link.ends;
        let [along, against] = DirectedEdge::both(id);
        arcs.push(GraphArc { tail: from, head: to, cost, edge: Some(along) });
        if !network.directed {
            arcs.push(GraphArc { tail: to, head: from, cost, edge: Some(against) });
        }
    }
    Graph::new(network.node_count(), &arcs)
}

/// 1 for whole weights. Otherwise as fine as the longest plan allows, and a power of ten if that is exact.
pub fn ticks_per_weight(network: &Research) -> Result<f64> {
    let weights = || network.links.iter().map(|link| link.weight);
    let heaviest = weights().fold(0.0, f64::max);
    if weights().all(|weight| weight.fract() == 0.0) {
        let most = Cost::NEVER.0 - 1;
        let overflow = || {
            Error::limit(format!(
                "The weight {heaviest} would overflow: whole weights go up to {most}. Scale the weights down."
            ))
        };
        return if heaviest <= most.into() { Ok(1.0) } else { Err(overflow()) };
    }
    let rough_ticks = f64::from(1 << 28) / heaviest;
    let rough = research_graph(network, |weight| Cost::at_least(weight * rough_ticks));
    let dearest = (Components::new(&rough).dearest_path(&rough) as f64 / rough_ticks).max(heaviest / MOST_STOPS as f64);
    let finest = (f64::from(Cost::NEVER.0) / (dearest * (MOST_STOPS + 2) as f64)).min(1e15);
    let is_exact =
        |ticks: &f64| weights().all(|weight| ((weight * ticks).round() / ticks - weight).abs() <= weight * 1e-12);
    let exact = (1..15).map(|decimals| 10_f64.powi(decimals)).take_while(|&ticks| ticks <= finest).find(is_exact);
    Ok(exact.unwrap_or(if finest > 1.0 { finest.floor() } else { finest }))
}

pub fn measured_length_factor(network: &Research, graph: &Graph) -> f64 {
    let ratios = graph.nodes().flat_map(|tail| {
        let hops = graph.side(Direction::Forward).of(tail).iter();
        hops.map(move |hop| (f64::from(hop.cost.0), distance(network.point(tail), network.point(hop.node))))
    });
    ratios.filter(|&(_, length)| length > 0.0).map(|(cost, length)| cost / length).reduce(f64::min).unwrap_or(0.0)
}
