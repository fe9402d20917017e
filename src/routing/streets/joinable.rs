//! Which streets can be joined, and which of them a point joins.
//!
//! Only an edge that one can both leave for the rest of its part and reach from there is joined, turn
//! restrictions and all. So any two waypoints of one part can reach each other.
//!
//! Cost: O(n + m) to build, on n nodes and m arcs. A choice takes about O(log m + g), for g segments within reach.

use super::costs::Costs;
use super::expansion::Expansion;
use super::links::Links;
use super::seclusion::Seclusion;
use crate::geometry::{GridBox, METRES_PER_DEGREE, Point, distance, lerp, nearest_on_segment, xy};
use crate::map::{Access, DirectedEdge, EdgeId, NodeId, Setting, Streets, grid_from_lon_lat, lon_lat_from_grid};
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::components::{ComponentId, Components};
use crate::routing::graph::Graph;
use crate::support::pod::{self, Packed};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

/// Within this, a better kind of street is worth more than a nearer one.
const NEAR_METRES: f64 = 200.0;
/// Most points have an ordinary street within this, which spares the wider search.
const DOORSTEP_METRES: f64 = 40.0;
/// A part is a town of its own if it has this share of the largest part's streets, or this much.
const TOWN_SHARE: f64 = 0.2;
const TOWN_CENTIMETRES: u64 = 2_000_000;
/// A part with less than this is cut off, unless it is the largest.
const LEAST_CENTIMETRES: u64 = 100_000;
/// Among parts with this much street, the nearest street wins: they are cities on two banks of a river.
const CITY_CENTIMETRES: u64 = 20_000_000;

/// An edge that can be joined.
#[derive(Clone, Copy)]
struct Street {
    part: ComponentId,
    seclusion: Access,
    is_bridge: bool,
}

/// The fields of a packed street's second word.
const BRIDGE_BIT: u32 = 1;
const SECLUSION_SHIFT: u32 = 1;

impl Packed for Option<Street> {
    type Plain = [u32; 2];

    fn pack(&self) -> Self::Plain {
        let Some(street) = self else { return [0; 2] };
        let bridge = if street.is_bridge { BRIDGE_BIT } else { 0 };
        [street.part.0 + 1, (street.seclusion as u32) << SECLUSION_SHIFT | bridge]
    }

    fn unpack([part, rest]: Self::Plain) -> Self {
        let seclusion = match rest >> SECLUSION_SHIFT {
            0 => Access::Open,
            1 => Access::Limited,
            2 => Access::Private,
            _ => Access::Closed,
        };
        Some(Street { part: ComponentId(part.checked_sub(1)?), seclusion, is_bridge: rest & BRIDGE_BIT != 0 })
    }
}

#[derive(Serialize, Deserialize)]
pub struct Joinable {
    /// By edge.
    #[serde(with = "pod::packed")]
    streets: Vec<Option<Street>>,
    /// By part: its centimetres of street, up to those of a city; zero if it is cut off.
    sizes: Vec<u64>,
    largest: u64,
}

impl Joinable {
    pub fn new(
        streets: &Streets,
        costs: &Costs,
        links: &Links,
        seclusion: &Seclusion,
        expansion: &Expansion,
        graph: &Graph,
        components: &Components,
    ) -> Self {
        let part_of = |node: NodeId| seclusion.parts.of(expansion.place_of(node));
        let hubs = hubs(expansion, graph, components, seclusion);
        let (reached, reaching) =
            rayon::join(|| explore(graph, &hubs, Forward, part_of), || explore(graph, &hubs, Backward, part_of));
        let mut joinable: Vec<Option<Street>> = vec![None; streets.edges.len()];
        let mut stranded = Vec::new();
        for (link, &link_seclusion) in links.all.iter().zip(&seclusion.of_link) {
            let Some(id) = link.edge.map(DirectedEdge::edge) else { continue };
            let way = costs.way(&streets.edges[id.index()]);
            if matches!(way.setting, Setting::Sealed | Setting::Ferry) {
                continue;
            }
            let mut can_leave = false;
            let mut can_arrive = false;
            for directed in DirectedEdge::both(id) {
                if way.passages[directed.side()].access != Access::Closed {
                    let terminals = expansion.terminals[directed.index()];
                    can_leave |= terminals.exit.is_some_and(|node| reaching[node.index()]);
                    can_arrive |= terminals.entry.is_some_and(|node| reached[node.index()]);
                }
            }
            let is_bridge = way.setting == Setting::Bridge;
            match seclusion.part_of(link) {
                Some(part) if can_leave && can_arrive => {
                    let known = joinable[id.index()].map_or(Access::Closed, |street| street.seclusion);
                    joinable[id.index()] = Some(Street { part, seclusion: link_seclusion.min(known), is_bridge });
                }
                _ => stranded.push((id, is_bridge)),
            }
        }
        let mut sizes = vec![0; seclusion.parts.count()];
        for street in joinable.iter().flatten() {
            sizes[street.part.index()] = seclusion.centimetres[street.part.index()];
        }
        let largest = sizes.iter().copied().max().unwrap_or(0);
        let least = LEAST_CENTIMETRES.max((largest as f64 * TOWN_SHARE) as u64);
        for size in &mut sizes {
            *size = if *size >= least.min(largest).min(TOWN_CENTIMETRES) { CITY_CENTIMETRES.min(*size) } else { 0 };
        }
        // On a map of nothing but one-way streets that never return, each is a part of its own.
        if joinable.iter().all(Option::is_none) {
            for (id, is_bridge) in stranded {
                let part = ComponentId::new(sizes.len());
                joinable[id.index()] = Some(Street { part, seclusion: Access::Open, is_bridge });
                sizes.push(0);
            }
        }
        Self { streets: joinable, sizes, largest: largest.min(CITY_CENTIMETRES) }
    }

    fn size(&self, street: Street) -> u64 {
        self.sizes[street.part.index()]
    }

    pub fn has(&self, edge: EdgeId) -> bool {
        self.streets[edge.index()].is_some()
    }

    pub fn choose(&self, streets: &Streets, at: Point, metres: f64) -> Option<Projection> {
        let searches = [
            (Wanted::Ideal, DOORSTEP_METRES.min(metres)),
            (Wanted::BestConnected, NEAR_METRES.min(metres)),
            (Wanted::AnyConnected, metres),
            (Wanted::Any, metres),
        ];
        searches.into_iter().find_map(|(wanted, metres)| self.best(streets, at, metres, wanted))
    }

    /// None if the street is not wanted.
    fn rank(&self, street: Street, wanted: Wanted) -> Option<Rank> {
        let ideal = Rank { size: Reverse(self.largest), is_private: false, is_bridge: false };
        let size = self.size(street);
        let own =
            Rank { size: Reverse(size), is_private: street.seclusion == Access::Private, is_bridge: street.is_bridge };
        match wanted {
            Wanted::Ideal if own == ideal => Some(ideal),
            Wanted::BestConnected if size > 0 => Some(own),
            Wanted::AnyConnected if size > 0 => Some(ideal),
            Wanted::Any => Some(ideal),
            Wanted::Ideal | Wanted::BestConnected | Wanted::AnyConnected => None,
        }
    }

    /// Of the wanted streets within `metres`, the nearest of those whose rank is least.
    fn best(&self, streets: &Streets, at: Point, metres: f64, wanted: Wanted) -> Option<Projection> {
        let scale = xy(at.y.to_radians().cos().max(1e-3), 1.0) * METRES_PER_DEGREE;
        let reach = xy(metres / scale.x, metres / scale.y);
        let area = GridBox { min: grid_from_lon_lat(at - reach), max: grid_from_lon_lat(at + reach) };
        let local = |point: [i32; 2]| {
            let offset = lon_lat_from_grid(point) - at;
            xy(offset.x * scale.x, offset.y * scale.y)
        };
        let mut best = None;
        streets.index.visit(&area, &mut |edge| {
            let Some(street) = self.streets[edge] else { return };
            let Some(rank) = self.rank(street, wanted) else { return };
            let shape = streets.shape(&streets.edges[edge]);
            for (segment, ends) in shape.windows(2).enumerate().filter(|(_, ends)| GridBox::around(ends).meets(&area)) {
                let from = local(ends[0]);
                let to = local(ends[1]);
                let share = nearest_on_segment(Point::zero(), from, to);
                let gap = distance(Point::zero(), lerp(from, to, share));
                // A point on the junction of a public street and a limited one is on the public one.
                let head_start = if street.seclusion == Access::Open { 0 } else { 50 };
                let order = (rank, (gap * 1000.0) as u32 + head_start);
                if gap < metres && best.as_ref().is_none_or(|(known, _)| order < *known) {
                    best = Some((order, Projection { edge: EdgeId::new(edge), part: street.part, segment, share }));
                }
            }
        });
        best.map(|(_, projection)| projection)
    }
}

/// Which streets a search takes. A street is connected unless its part is cut off.
#[derive(Clone, Copy)]
enum Wanted {
    Ideal,
    BestConnected,
    AnyConnected,
    Any,
}

/// The least is the best: the larger part, then a street that is not private, then one that is no bridge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    size: Reverse<u64>,
    is_private: bool,
    is_bridge: bool,
}

/// The point of a street that is nearest to a position.
pub struct Projection {
    pub edge: EdgeId,
    pub part: ComponentId,
    pub segment: usize,
    /// How far along that segment, from 0 to 1.
    pub share: f64,
}

/// For each part, one node of the graph's component that holds most of the part's public streets.
fn hubs(expansion: &Expansion, graph: &Graph, components: &Components, seclusion: &Seclusion) -> Vec<NodeId> {
    // By component: its public nodes, and all its nodes.
    let mut sizes = vec![(0_u32, 0_u32); components.count()];
    for node in graph.nodes().filter(|&node| !graph.side(Forward).of(node).is_empty()) {
        let (public, all) = &mut sizes[components.of(node).index()];
        *public += u32::from(expansion.is_public(node));
        *all += 1;
    }
    let size = |node: NodeId| sizes[components.of(node).index()];
    let mut hubs: Vec<Option<NodeId>> = vec![None; seclusion.parts.count()];
    for node in graph.nodes() {
        let hub = &mut hubs[seclusion.parts.of(expansion.place_of(node)).index()];
        if hub.is_none_or(|known| size(node) > size(known)) {
            *hub = Some(node);
        }
    }
    hubs.into_iter().flatten().collect()
}

/// Whether each node is reached from its part's hub, or backwards reaches it, without leaving the part.
fn explore(graph: &Graph, hubs: &[NodeId], direction: Direction, part_of: impl Fn(NodeId) -> ComponentId) -> Vec<bool> {
    let mut is_found = vec![false; graph.node_count()];
    for hub in hubs {
        is_found[hub.index()] = true;
    }
    let mut open = hubs.to_vec();
    while let Some(node) = open.pop() {
        for next in graph.side(direction).of(node) {
            if !is_found[next.node.index()] && part_of(next.node) == part_of(node) {
                is_found[next.node.index()] = true;
                open.push(next.node);
            }
        }
    }
    is_found
}
