//! The router for streets and research networks. Dijkstra serves until the hierarchy is ready.

use super::components::Components;
use super::graph::{Graph, NodeCost};
use super::hierarchy::Hierarchy;
use super::lanes::WIDEST;
use super::research::{measured_length_factor, research_graph, ticks_per_weight};
use super::streets::{PreparedStreets, Travel};
use super::{Direction, Leg, Location, Manner, Router, Row, Sweep, Waypoint, dijkstra};
use crate::geometry::{Cost, Unit, UnitKind};
use crate::map::{Map, Network, Streets};
use crate::support::{Control, Error, Result, disk::DiskCache, fingerprint};
use serde::{Deserialize, Serialize};

use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

pub struct Roads {
    map: Arc<Map>,
    built: Built,
    key: u64,
    hierarchy: OnceLock<Hierarchy>,
}

/// What follows from the map and the way of travelling.
#[derive(Serialize, Deserialize)]
struct Built {
    /// None on a research network.
    prepared: Option<PreparedStreets>,
    graph: Graph,
    components: Components,
    unit: Unit,
    length_factor: f64,
    dearest_trip: u64,
    digest: u128,
}

impl Built {
    fn new(map: &Map, travel: &Travel) -> Result<Self> {
        let (prepared, graph, components, unit, length_factor, joining) = match &map.network {
            Network::Streets(streets) => {
                let (prepared, graph, components) = PreparedStreets::build(streets, travel);
                let unit = if travel.by_time { Unit::SECONDS } else { Unit::METRES };
                let factor = prepared.costs.length_factor();
                let joining = prepared.dearest_joining(streets);
                (Some(prepared), graph, components, unit, factor, joining)
            }
            Network::Research(network) => {
                let unit = Unit { kind: UnitKind::File, ticks: ticks_per_weight(network)? };
                let graph = research_graph(network, |weight| Cost::capped((weight * unit.ticks).round() as u64));
                let factor = if map.frame.has_coordinates() { measured_length_factor(network, &graph) } else { 0.0 };
                let components = Components::new(&graph);
                (None, graph, components, unit, factor, 0)
            }
        };
        let dearest_trip = components.dearest_path(&graph) + 2 * joining;
        let digest = graph.digest();
        Ok(Self { prepared, graph, components, unit, length_factor, dearest_trip, digest })
    }
}

impl Roads {
    /// `travel` applies to street maps only. `disk` is the map's own cache.
    pub fn new(map: Arc<Map>, travel: &Travel, disk: &DiskCache) -> Result<Self> {
        let built: Built = disk.get_or_make(("roads", travel), || Built::new(&map, travel))?;
        Ok(Self { map, key: fingerprint(&(built.digest, travel)), built, hierarchy: OnceLock::new() })
    }

    pub fn unit(&self) -> Unit {
        self.built.unit
    }

    /// Identifies the graph by its content.
    pub fn digest(&self) -> u128 {
        self.built.digest
    }

    pub fn node_count(&self) -> usize {
        self.built.graph.node_count()
    }

    /// None if the network is so unlike a road network that a hierarchy would not pay.
    pub fn contract(&self, control: &Control) -> Result<Option<Hierarchy>> {
        Hierarchy::build(&self.built.graph, control)
    }

    pub fn adopt(&self, hierarchy: Hierarchy) {
        self.hierarchy.get_or_init(|| hierarchy);
    }

    pub fn has_hierarchy(&self) -> bool {
        self.hierarchy.get().is_some()
    }

    fn streets(&self) -> Option<(&Streets, &PreparedStreets)> {
        if let Network::Streets(streets) = &self.map.network {
            Some((streets, self.built.prepared.as_ref()?))
        } else {
            None
        }
    }

    /// The cost between two waypoints of one edge, without passing a junction.
    fn direct(&self, from: &Waypoint, to: &Waypoint) -> Cost {
        match (self.streets(), from.street, to.street) {
            (Some(_), Some(_), Some(_)) if from.at == to.at => Cost::ZERO,
            (Some((streets, prepared)), Some(start), Some(end)) if start.edge == end.edge => {
                prepared.along_one_edge(streets, start, end) + to.parking
            }
            _ => Cost::NEVER,
        }
    }

    /// The cheapest way between two waypoints, if there is one. It is one leg unless a ferry is part of it.
    pub(super) fn route(&self, from: &Waypoint, to: &Waypoint, control: &Control) -> Result<Option<Vec<Leg>>> {
        let exits: Vec<NodeCost> = from.hops(Direction::Forward).collect();
        let entries: Vec<NodeCost> = to.hops(Direction::Backward).collect();
        let by_nodes = match self.hierarchy.get() {
            Some(hierarchy) => hierarchy.path(&exits, &entries),
            None => dijkstra::path(&self.built.graph, &exits, &entries, control)?,
        };
        let direct = self.direct(from, to);
        let (cost, nodes) = by_nodes.filter(|(cost, _)| *cost < direct).unwrap_or((direct, Vec::new()));
        if !cost.is_finite() {
            return Ok(None);
        }
        if let Some((streets, prepared)) = self.streets() {
            return Ok(Some(prepared.legs(streets, &self.built.graph, [from, to], &nodes, cost)));
        }
        let mut path = vec![from.at];
        if let Network::Research(network) = &self.map.network {
            path.extend(nodes.iter().map(|&node| network.point(node)));
        }
        path.push(to.at);
        path.dedup();
        Ok(Some(vec![Leg { manner: Manner::Street(None), cost, path }]))
    }
}

impl Router for Roads {
    fn key(&self) -> u64 {
        self.key
    }

    fn join(&self, location: Location, metres: f64) -> Option<Waypoint> {
        let blank = |at| Waypoint::cut_off(at, self.map.frame.plane_from_map(at));
        match &self.map.network {
            Network::Streets(streets) => self.built.prepared.as_ref()?.join(
                streets,
                blank(location.at),
                self.map.frame.unwrapped(location.at),
                metres,
            ),
            Network::Research(network) => {
                let node = location.node.unwrap_or_else(|| network.nearest_node(location.at));
                let hops = [[NodeCost { node, cost: Cost::ZERO }, NodeCost::NONE]; 2];
                Some(Waypoint { component: Some(self.built.components.of(node)), hops, ..blank(network.point(node)) })
            }
        }
    }

    fn length_factor(&self) -> f64 {
        self.built.length_factor
    }

    fn dearest_trip(&self) -> u64 {
        self.built.dearest_trip
    }

    fn can_stops_shorten(&self) -> bool {
        self.built.prepared.as_ref().is_some_and(|prepared| prepared.has_states)
    }

    fn free_lanes(&self) -> usize {
        rayon::current_num_threads() * if self.has_hierarchy() { WIDEST } else { 1 }
    }

    fn spread(&self, sweep: Sweep<'_>, lanes: &[&[Cost]]) -> Result<Vec<Row>> {
        let mut rows = match self.hierarchy.get() {
            Some(hierarchy) => hierarchy.spread(sweep, lanes, pulp::Arch::new())?,
            None => {
                lanes.par_iter().map(|lane| dijkstra::spread(&self.built.graph, sweep, lane)).collect::<Result<_>>()?
            }
        };
        sweep.from.sharing_an_edge(sweep.to, |source, target| {
            let direct = match sweep.direction {
                Direction::Forward => self.direct(&sweep.from[source], &sweep.to[target]),
                Direction::Backward => self.direct(&sweep.to[target], &sweep.from[source]),
            };
            for (row, lane) in rows.iter_mut().zip(lanes) {
                row[target] = row[target].min(lane[source] + direct);
            }
        });
        sweep.trim(&mut rows);
        Ok(rows)
    }

    fn legs(&self, sweep: Sweep<'_>, _clock: Cost) -> Result<Vec<Leg>> {
        let (from, to) = sweep.travelled();
        let legs = self.route(from, &to.with_parking(Cost::ZERO), sweep.control)?;
        let mut legs = legs.ok_or_else(|| Error::internal("a leg of the plan has no path"))?;
        if to.parking > Cost::ZERO && from.at != to.at {
            legs.push(Leg { manner: Manner::Park, cost: to.parking, path: vec![to.at] });
        }
        Ok(legs)
    }
}
