//! Gathers what the base map draws.

use super::batch::{PoiShape, Way};
use super::coast;
use super::extract::Extract;
use crate::geometry::{Frame, Point, lines::chains, morton};
use crate::map::{Figure, Kind, Scenery, SceneryBuilder, lon_lat_from_grid, world_grid};
use rayon::prelude::*;

/// So that the figures of a large map are never all held twice.
const WAYS_AT_ONCE: usize = 20_000;

pub fn build(extract: &Extract, frame: &Frame) -> Scenery {
    let world = |at: [i32; 2]| frame.world_from_map(lon_lat_from_grid(at));
    let located = |chain: Vec<u32>| chain.into_iter().map(|node| world(extract.at(node))).collect::<Vec<Point>>();
    let figures_of = |way: &Way| match way.kind {
        None | Some(Kind::Sea) => Vec::new(),
        Some(kind) if kind.is_area() => {
            vec![area(kind, way.name(), [located(extract.known_nodes(&way.nodes).collect())])]
        }
        Some(kind) => {
            let points = |run: &[u32]| run.iter().map(|&node| world_grid(world(extract.at(node)))).collect();
            extract
                .runs(&way.nodes)
                .map(|run| Figure { kind, name: way.name().map(Box::from), points: points(run) })
                .collect()
        }
    };
    let mut scenery = SceneryBuilder::default();
    for ways in near_each_other(extract).chunks(WAYS_AT_ONCE) {
        let figures = ways.par_iter().flat_map_iter(|&way| figures_of(&extract.batch.ways[way as usize]));
        scenery.extend(&figures.collect::<Vec<_>>());
    }

    let mut figures = Vec::new();
    for multipolygon in &extract.batch.multipolygons {
        if let Some(kind) = multipolygon.kind {
            figures.push(area(
                kind,
                multipolygon.name.as_deref(),
                extract.rings(&multipolygon.ways).into_iter().map(located),
            ));
        }
    }
    for poi in &extract.batch.pois {
        if let (Some(kind), PoiShape::Node(at)) = (poi.settlement, &poi.shape) {
            figures.push(Figure {
                kind,
                name: Some(extract.batch.texts_of(poi).name).filter(|name| !name.is_empty()).map(Box::from),
                points: vec![world_grid(world(*at))],
            });
        }
    }
    let coastlines = extract.ways().filter(|way| way.kind == Some(Kind::Sea));
    let pieces = coastlines.map(|way| extract.known_nodes(&way.nodes).collect()).collect();
    let coasts = chains(pieces, false).into_iter().map(located).collect();
    figures.push(area(Kind::Sea, None, coast::sea_rings(coasts, frame.world_bounds())));
    figures.sort_by_key(|figure| figure.points.first().copied().map(morton));
    scenery.extend(&figures);
    scenery.finish()
}

/// The indices of the ways that are drawn, with near ones near each other.
fn near_each_other(extract: &Extract) -> Vec<u32> {
    let ways = extract.batch.ways.iter().zip(0..).filter(|(way, _)| way.kind.is_some());
    let mut keyed: Vec<(u64, u32)> = ways
        .filter_map(|(way, index)| Some((morton(extract.at(extract.known_nodes(&way.nodes).next()?)), index)))
        .collect();
    keyed.par_sort_unstable();
    keyed.iter().map(|&(_, index)| index).collect()
}

fn area(kind: Kind, name: Option<&str>, rings: impl IntoIterator<Item = Vec<Point>>) -> Figure {
    let mut points = Vec::new();
    for ring in rings.into_iter().filter(|ring| ring.len() > 2) {
        let first = world_grid(ring[0]);
        // The first point's return is what ends a ring, so it must not come back early.
        points.push(first);
        points.extend(ring.into_iter().map(world_grid).filter(|&point| point != first));
        points.push(first);
    }
    Figure { kind, name: name.map(Box::from), points }
}
