//! Gives each place and address one position, and makes one place of what is mapped twice.

use super::addresses::{self, House};
use super::batch::{Batch, Poi, PoiShape};
use super::extract::Extract;
use super::outlines::{self, Entrances, located, ways_in};
use super::twins::{self, Found, Outline};
use crate::geometry::lines::point_inside;
use crate::geometry::{Point, wrapped};
use crate::map::{Details, Gazetteer, Mapped, Place, Places, PlacesBuilder, lon_lat_from_grid};
use crate::scenario::Area;
use rayon::prelude::*;

/// Collecting in parallel holds its results twice.
const POIS_AT_ONCE: usize = 50_000;

pub fn build<'a>(extract: &'a Extract, area: Option<Area>) -> (Places, Gazetteer) {
    let entrances = outlines::entrances(extract);
    let is_wanted = |at: Point| area.is_none_or(|area| area.contains(at));
    let mut found: Vec<Found<'_>> = Vec::new();
    for pois in extract.batch.pois.chunks(POIS_AT_ONCE) {
        found.par_extend(
            pois.par_iter().filter_map(|poi| find(extract, poi, &entrances)).filter(|found| is_wanted(found.at)),
        );
    }
    let places = places_of(&extract.batch, found);

    let house = |poi: &'a Poi| {
        let address = Some(extract.batch.texts_of(poi).address).filter(|address| !address.is_empty())?;
        Some(House { poi, address, at: wrapped(locate(extract, poi)?.0) })
    };
    let mut houses = Vec::new();
    for pois in extract.batch.pois.chunks(POIS_AT_ONCE) {
        houses.par_extend(pois.par_iter().filter_map(house));
    }
    (places, addresses::gazetteer(extract, houses, is_wanted))
}

fn places_of(batch: &Batch, found: Vec<Found<'_>>) -> Places {
    let mut twins = twins::of(batch, &found);
    let mut is_merged = vec![false; found.len()];
    for &twin in twins.values().flatten() {
        is_merged[twin] = true;
    }
    let mut places = PlacesBuilder::default();
    for (index, own) in found.iter().enumerate() {
        if !is_merged[index] {
            let twins: Vec<&Found<'_>> = twins.remove(&index).into_iter().flatten().map(|twin| &found[twin]).collect();
            add(&mut places, batch, own, &twins);
        }
    }
    drop(found);
    places.finish()
}

fn id_of(poi: &Poi) -> String {
    format!("{}/{}", poi.sort(), poi.number)
}

/// Its position, and its rings if it is an area.
fn locate(extract: &Extract, poi: &Poi) -> Option<(Point, Vec<Vec<u32>>)> {
    let point = |at: [i32; 2]| Some((lon_lat_from_grid(at), Vec::new()));
    let nodes: Vec<Vec<u32>> = match poi.shape {
        PoiShape::Node(at) => return point(extract.unwrapped(at)),
        PoiShape::Way => {
            let line: Vec<u32> = extract.known_nodes(&extract.way(poi.number)?.nodes).collect();
            if line.first() != line.last() {
                return point(extract.at(line[line.len() / 2]));
            }
            vec![line]
        }
        PoiShape::Multipolygon => extract.rings(&extract.multipolygon(poi.number)?.ways),
    };
    Some((point_inside(&located(extract, &nodes))?, nodes))
}

/// None unless it is a place.
fn find<'a>(extract: &Extract, poi: &'a Poi, entrances: &Entrances) -> Option<Found<'a>> {
    let flags = poi.place?;
    let (at, nodes) = locate(extract, poi)?;
    if nodes.is_empty() {
        return Some(Found { poi, at, outline: None });
    }
    let (approach, points) = ways_in(extract, &nodes, entrances, flags.is_fenced);
    let ways_in = if points.is_empty() { None } else { Some((approach, points)) };
    let outline = Outline { rings: located(extract, &nodes), ways_in };
    Some(Found { poi, at, outline: Some(Box::new(outline)) })
}

/// A place keeps its id and position, and gains all that its `twins` know. It is entered as the innermost outline is.
fn add(places: &mut PlacesBuilder, batch: &Batch, own: &Found<'_>, twins: &[&Found<'_>]) {
    let all = || std::iter::once(own).chain(twins.iter().copied());
    let texts = || all().map(|found| batch.texts_of(found.poi));
    let details = texts().map(|texts| Details::unpack(texts.details)).fold(Details::default(), Details::or);
    let aliases: Vec<String> = twins.iter().map(|twin| id_of(twin.poi)).collect();
    let ways_in = all().find_map(|found| found.outline.as_ref()?.ways_in.as_ref());
    let ways_in = ways_in.map(|(approach, points)| (*approach, points.as_slice()));
    let mapped = Mapped { details, outline: ways_in, aliases: &aliases, ordinal: None };
    let place = Place { id: &id_of(own.poi), name: batch.texts_of(own.poi).name, at: wrapped(own.at), node: None };
    if all().any(|found| found.poi.place.is_some_and(|flags| flags.is_shut)) {
        places.add_shut(place, &mapped);
    } else {
        places.add_mapped(place, &mapped, texts().flat_map(|texts| texts.categories.lines()));
    }
}
