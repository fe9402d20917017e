//! Gives each place and address one position, and makes one place of a node and the outline around it.

use super::batch::{Batch, Poi, PoiShape};
use super::extract::Extract;
use super::outlines::{self, Entrances, located, ways_in};
use crate::geometry::lines::{is_inside, point_inside};
use crate::geometry::{Bounds, Point, wrapped};
use crate::map::{Approach, Details, Gazetteer, Mapped, Place, Places, PlacesBuilder, lon_lat_from_grid};
use crate::scenario::Area;
use crate::support::text::fold;
use rayon::prelude::*;

/// Collecting in parallel holds its results twice.
const POIS_AT_ONCE: usize = 50_000;

/// A place, with its position found.
struct Found<'a> {
    poi: &'a Poi,
    at: Point,
    outline: Option<Box<Outline>>,
}

struct Outline {
    rings: Vec<Vec<Point>>,
    ways_in: Option<(Approach, Vec<[i32; 2]>)>,
}

pub fn build(extract: &Extract, area: Option<Area>) -> (Places, Gazetteer) {
    let entrances = outlines::entrances(extract);
    let is_wanted = |at: Point| area.is_none_or(|area| area.contains(at));
    let mut found: Vec<Found<'_>> = Vec::new();
    for pois in extract.batch.pois.chunks(POIS_AT_ONCE) {
        found.par_extend(
            pois.par_iter().filter_map(|poi| find(extract, poi, &entrances)).filter(|found| is_wanted(found.at)),
        );
    }
    let places = places_of(&extract.batch, found);

    let house = |poi: &Poi| {
        let address = Some(extract.batch.texts_of(poi).address).filter(|address| !address.is_empty())?;
        Some((address, wrapped(locate(extract, poi)?.0))).filter(|&(_, at)| is_wanted(at))
    };
    let mut houses = Vec::new();
    for pois in extract.batch.pois.chunks(POIS_AT_ONCE) {
        houses.par_extend(pois.par_iter().filter_map(house));
    }
    (places, Gazetteer::new(houses))
}

fn places_of(batch: &Batch, found: Vec<Found<'_>>) -> Places {
    let outline_of = outlines_of_nodes(batch, &found);
    let mut is_merged = vec![false; found.len()];
    for &outline in outline_of.iter().flatten() {
        is_merged[outline] = true;
    }
    let mut places = PlacesBuilder::default();
    for (index, own) in found.iter().enumerate() {
        if !is_merged[index] {
            add(&mut places, batch, own, outline_of[index].map(|outline| &found[outline]));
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

/// For each node, the outline around it that has the same name and kind. An outline has at most one such node.
fn outlines_of_nodes(batch: &Batch, found: &[Found<'_>]) -> Vec<Option<usize>> {
    let is_place_node = |&index: &usize| matches!(found[index].poi.shape, PoiShape::Node(_));
    let mut nodes: Vec<usize> = (0..found.len()).filter(is_place_node).collect();
    nodes.sort_by(|&a, &b| found[a].at.x.total_cmp(&found[b].at.x));
    let positions: Vec<Point> = nodes.iter().map(|&node| found[node].at).collect();
    let twin_in = |outline: &Found<'_>| {
        let rings = &outline.outline.as_ref()?.rings;
        let bounds = Bounds::around(rings.iter().flatten().copied());
        let first = positions.partition_point(|at| at.x < bounds.min.x);
        let in_the_box = (first..nodes.len())
            .take_while(|&index| positions[index].x <= bounds.max.x)
            .filter(|&index| bounds.contains(positions[index]));
        in_the_box.map(|index| nodes[index]).find(|&node| {
            let at = found[node].at;
            are_alike(batch, found[node].poi, outline.poi)
                && (is_inside(at, rings) || rings.iter().any(|ring| ring.contains(&at)))
        })
    };
    let twin = |(outline, found): (usize, &Found<'_>)| Some((outline, twin_in(found)?));
    let twins: Vec<(usize, usize)> = found.par_iter().enumerate().filter_map(twin).collect();
    let mut outline_of = vec![None; found.len()];
    for (outline, node) in twins {
        outline_of[node].get_or_insert(outline);
    }
    outline_of
}

fn are_alike(batch: &Batch, node: &Poi, outline: &Poi) -> bool {
    let [own, other] = [node, outline].map(|poi| batch.texts_of(poi));
    let mut kinds = own.categories.lines().filter(|category| !category.contains('='));
    kinds.any(|kind| other.categories.lines().any(|theirs| theirs == kind)) && fold(own.name) == fold(other.name)
}

/// A node with an `outline` keeps its id and position, and gains all that the outline knows.
fn add(places: &mut PlacesBuilder, batch: &Batch, own: &Found<'_>, outline: Option<&Found<'_>>) {
    let texts = batch.texts_of(own.poi);
    let more = outline.map(|outline| batch.texts_of(outline.poi));
    let mut details = Details::unpack(texts.details);
    if let Some(more) = &more {
        details = details.or(Details::unpack(more.details));
    }
    let aliases = Vec::from_iter(outline.map(|outline| id_of(outline.poi)));
    let ways_in = outline.unwrap_or(own).outline.as_ref().and_then(|outline| outline.ways_in.as_ref());
    let ways_in = ways_in.map(|(approach, points)| (*approach, points.as_slice()));
    let mapped = Mapped { details, outline: ways_in, aliases: &aliases, ordinal: None };
    let place = Place { id: &id_of(own.poi), name: texts.name, at: wrapped(own.at), node: None };
    let is_shut = |found: &Found<'_>| found.poi.place.is_some_and(|flags| flags.is_shut);
    if is_shut(own) || outline.is_some_and(is_shut) {
        places.add_shut(place, &mapped);
    } else {
        let more_categories = more.iter().flat_map(|more| more.categories.lines());
        places.add_mapped(place, &mapped, texts.categories.lines().chain(more_categories));
    }
}
