//! Gives each place and address one position, and makes one place of a node and the outline around it.

use super::batch::{PlaceTags, Poi, PoiShape};
use super::extract::Extract;
use super::outlines::{self, Entrances, located, ways_in};
use super::rings::rings;
use crate::geometry::lines::{is_inside, point_inside};
use crate::geometry::{Bounds, Point, wrapped};
use crate::map::{Approach, Details, Gazetteer, Mapped, Place, Places, PlacesBuilder, lon_lat_from_grid};
use crate::scenario::Area;
use crate::support::text::fold;
use rayon::prelude::*;

/// Collecting in parallel holds its results twice.
const POIS_AT_ONCE: usize = 50_000;

/// A point of interest, with its position found.
struct Found<'a> {
    poi: &'a Poi,
    at: Point,
    /// Empty unless it is a place and an area.
    rings: Vec<Vec<Point>>,
    ways_in: Option<(Approach, Vec<[i32; 2]>)>,
}

pub fn build(extract: &Extract, area: Option<Area>) -> (Places, Gazetteer) {
    let entrances = outlines::entrances(extract);
    let is_wanted = |found: &Found<'_>| area.is_none_or(|area| area.contains(found.at));
    let mut found: Vec<Found<'_>> = Vec::new();
    for pois in extract.batch.pois.chunks(POIS_AT_ONCE) {
        found.par_extend(pois.par_iter().filter_map(|poi| find(extract, poi, &entrances)).filter(is_wanted));
    }

    let outline_of = outlines_of_nodes(&found);
    let mut is_merged = vec![false; found.len()];
    for &outline in outline_of.iter().flatten() {
        is_merged[outline] = true;
    }
    let mut places = PlacesBuilder::default();
    let mut houses = Vec::new();
    for (index, own) in found.iter().enumerate() {
        if let Some(tags) = &own.poi.place
            && !is_merged[index]
        {
            add(&mut places, own, tags, outline_of[index].map(|outline| &found[outline]));
        }
        if let Some(address) = &own.poi.address {
            houses.push((address.as_ref(), wrapped(own.at)));
        }
    }
    (places.finish(), Gazetteer::new(houses))
}

fn id_of(poi: &Poi) -> String {
    format!("{}/{}", poi.sort(), poi.number)
}

fn find<'a>(extract: &Extract, poi: &'a Poi, entrances: &Entrances) -> Option<Found<'a>> {
    let point = |at: [i32; 2]| Found { poi, at: lon_lat_from_grid(at), rings: Vec::new(), ways_in: None };
    let nodes: Vec<Vec<u32>> = match &poi.shape {
        PoiShape::Node(at) => return Some(point(extract.unwrapped(*at))),
        PoiShape::Way(nodes) => {
            let line: Vec<u32> = extract.known_nodes(nodes).collect();
            if line.first() != line.last() {
                return Some(point(extract.at(line[line.len() / 2])));
            }
            vec![line]
        }
        PoiShape::Multipolygon(ways) => rings(extract, ways),
    };
    let rings = located(extract, &nodes);
    let at = point_inside(&rings)?;
    let Some(tags) = &poi.place else { return Some(Found { poi, at, rings: Vec::new(), ways_in: None }) };
    let ways_in = Some(ways_in(extract, &nodes, entrances, tags.is_fenced)).filter(|(_, points)| !points.is_empty());
    Some(Found { poi, at, rings, ways_in })
}

/// For each node, the outline around it that has the same name and kind. An outline has at most one such node.
fn outlines_of_nodes(found: &[Found<'_>]) -> Vec<Option<usize>> {
    let is_place_node =
        |&index: &usize| found[index].poi.place.is_some() && matches!(found[index].poi.shape, PoiShape::Node(_));
    let mut nodes: Vec<usize> = (0..found.len()).filter(is_place_node).collect();
    nodes.sort_by(|&a, &b| found[a].at.x.total_cmp(&found[b].at.x));
    let positions: Vec<Point> = nodes.iter().map(|&node| found[node].at).collect();
    let twin_in = |outline: &Found<'_>| {
        let bounds = Bounds::around(outline.rings.iter().flatten().copied());
        let first = positions.partition_point(|at| at.x < bounds.min.x);
        let in_the_box = (first..nodes.len())
            .take_while(|&index| positions[index].x <= bounds.max.x)
            .filter(|&index| bounds.contains(positions[index]));
        in_the_box.map(|index| nodes[index]).find(|&node| {
            let at = found[node].at;
            are_alike(found[node].poi, outline.poi)
                && (is_inside(at, &outline.rings) || outline.rings.iter().any(|ring| ring.contains(&at)))
        })
    };
    let twins: Vec<Option<usize>> = found.par_iter().map(twin_in).collect();
    let mut outline_of = vec![None; found.len()];
    for (outline, node) in twins.into_iter().enumerate() {
        if let Some(node) = node {
            outline_of[node].get_or_insert(outline);
        }
    }
    outline_of
}

fn are_alike(node: &Poi, outline: &Poi) -> bool {
    let Some((own, other)) = node.place.as_ref().zip(outline.place.as_ref()) else { return false };
    let mut kinds = own.categories.lines().filter(|category| !category.contains('='));
    let name = |poi: &Poi| fold(poi.name.as_deref().unwrap_or(""));
    kinds.any(|kind| other.categories.lines().any(|theirs| theirs == kind)) && name(node) == name(outline)
}

/// A node with an `outline` keeps its id and position, and gains all that the outline knows.
fn add(places: &mut PlacesBuilder, own: &Found<'_>, tags: &PlaceTags, outline: Option<&Found<'_>>) {
    let more = outline.and_then(|outline| outline.poi.place.as_deref());
    let mut details = Details::unpack(&tags.details);
    if let Some(more) = more {
        details = details.or(Details::unpack(&more.details));
    }
    let aliases = Vec::from_iter(outline.map(|outline| id_of(outline.poi)));
    let ways_in = outline.unwrap_or(own).ways_in.as_ref().map(|(approach, points)| (*approach, points.as_slice()));
    let mapped = Mapped { details, outline: ways_in, aliases: &aliases, ordinal: None };
    let place =
        Place { id: &id_of(own.poi), name: own.poi.name.as_deref().unwrap_or(""), at: wrapped(own.at), node: None };
    if tags.is_shut || more.is_some_and(|more| more.is_shut) {
        places.add_shut(place, &mapped);
    } else {
        let more_categories = more.into_iter().flat_map(|more| more.categories.lines());
        places.add_mapped(place, &mapped, tags.categories.lines().chain(more_categories));
    }
}
