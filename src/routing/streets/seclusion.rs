//! How secluded each link is: the least welcoming access that it takes to get there and back.
//!
//! A *part* of the network is all that can reach each other by any means. Its *core* is the longest piece of it
//! that public streets alone hold together. A public street behind a private gate is as secluded as the gate.
//! From any link of a part, some way to the core never gets more secluded, and some way back never gets less.
//!
//! A part is a strongly connected component.
//!
//! Invariant: no link is less secluded than its own access.
//!
//! Cost: O(n + m) for n nodes and m links: three searches for components.

use super::links::{Link, Links};
use crate::map::{Access, NodeId, Streets};
use crate::routing::components::{ComponentId, Components};
use crate::routing::graph::{Graph, GraphArc};

pub struct Seclusion {
    pub parts: Components,
    /// By part.
    pub centimetres: Vec<u64>,
    /// By link.
    pub of_link: Vec<Access>,
}

impl Seclusion {
    pub fn new(streets: &Streets, links: &Links) -> Self {
        let with = |worst: Access| components(links, worst);
        let (parts, (public, limited)) =
            rayon::join(|| with(Access::Private), || rayon::join(|| with(Access::Open), || with(Access::Limited)));
        let public_centimetres = lengths(streets, links, &public, Access::Open);
        // One node of each part's core.
        let mut cores: Vec<Option<NodeId>> = vec![None; parts.count()];
        for node in (0..links.node_count).map(NodeId::new) {
            let length = |node: NodeId| public_centimetres[public.of(node).index()];
            let core = &mut cores[parts.of(node).index()];
            if core.is_none_or(|known| length(node) > length(known)) {
                *core = Some(node);
            }
        }
        let mut of_link = Vec::with_capacity(links.all.len());
        for link in &links.all {
            // A link from one part to another belongs to neither, and keeps its own access.
            let Some(core) = holding(&parts, link).and_then(|part| cores[part.index()]) else {
                of_link.push(link.access);
                continue;
            };
            let needed = if holding(&public, link) == Some(public.of(core)) {
                Access::Open
            } else if holding(&limited, link) == Some(limited.of(core)) {
                Access::Limited
            } else {
                Access::Private
            };
            of_link.push(link.access.max(needed));
        }
        Self { centimetres: lengths(streets, links, &parts, Access::Private), parts, of_link }
    }

    pub fn part_of(&self, link: &Link) -> Option<ComponentId> {
        holding(&self.parts, link)
    }
}

/// By the links that are at least as welcoming as `worst`.
fn components(links: &Links, worst: Access) -> Components {
    let usable = links.all.iter().filter(|link| link.access <= worst);
    let arcs: Vec<GraphArc> = usable.map(|link| GraphArc::free(link.tail, link.head)).collect();
    Components::new(&Graph::new(links.node_count, &arcs))
}

/// The component that holds both ends of a link.
fn holding(components: &Components, link: &Link) -> Option<ComponentId> {
    let component = components.of(link.tail);
    if component == components.of(link.head) { Some(component) } else { None }
}

/// The centimetres of street in each component. A street counts once, though it goes both ways.
fn lengths(streets: &Streets, links: &Links, components: &Components, worst: Access) -> Vec<u64> {
    let mut lengths = vec![0; components.count()];
    let mut last_counted = None;
    for link in links.all.iter().filter(|link| link.access <= worst) {
        if let Some(component) = holding(components, link)
            && let Some(directed) = link.edge
            && last_counted != Some(directed.edge())
        {
            debug_assert!(last_counted < Some(directed.edge()), "links are in the order of their edges");
            lengths[component.index()] += u64::from(streets.edges[directed.edge().index()].centimetres);
            last_counted = Some(directed.edge());
        }
    }
    lengths
}
