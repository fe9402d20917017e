//! Finds the places that are mapped twice: as a node and an outline, as two outlines, or as two nodes.

use super::batch::{Batch, Poi, PoiShape};
use crate::geometry::lines::is_inside;
use crate::geometry::{Bounds, METRES_PER_DEGREE, Point, great_circle};
use crate::map::Approach;
use crate::support::text::fold;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Two nodes of one name and kind are one place within this.
const SAME_DOOR_METRES: f64 = 10.0;
/// These stand in pairs under one name.
const IN_PAIRS: [&str; 5] = ["bus_stop", "tram_stop", "atm", "vending_machine", "charging_station"];

/// A place, with its position found.
pub struct Found<'a> {
    pub poi: &'a Poi,
    pub at: Point,
    pub outline: Option<Box<Outline>>,
}

pub struct Outline {
    pub rings: Vec<Vec<Point>>,
    pub ways_in: Option<(Approach, Vec<[i32; 2]>)>,
}

impl Found<'_> {
    fn bounds(&self) -> Option<Bounds> {
        Some(Bounds::around(self.outline.as_ref()?.rings.iter().flatten().copied()))
    }

    /// Zero for a node.
    fn size(&self) -> f64 {
        self.bounds().map_or(0.0, |bounds| bounds.size().x * bounds.size().y)
    }
}

/// By the place that stays, those that are the same place, from the inside out.
pub fn of(batch: &Batch, found: &[Found<'_>]) -> BTreeMap<usize, Vec<usize>> {
    let mut from_the_west: Vec<usize> = (0..found.len()).collect();
    from_the_west.sort_by(|&a, &b| found[a].at.x.total_cmp(&found[b].at.x));
    let positions: Vec<Point> = from_the_west.iter().map(|&index| found[index].at).collect();
    let inner_twin = |outer: usize| {
        let own = &found[outer];
        let bounds = match own.bounds() {
            Some(bounds) => bounds,
            None if batch.texts_of(own.poi).name.is_empty() => return None,
            None => Bounds::around([own.at]).grown(2.0 * SAME_DOOR_METRES / METRES_PER_DEGREE),
        };
        let first = positions.partition_point(|at| at.x < bounds.min.x);
        let in_the_box = (first..positions.len())
            .take_while(|&index| positions[index].x <= bounds.max.x)
            .filter(|&index| bounds.contains(positions[index]));
        // Each points to a lesser one, so that the pointers form no circle.
        let is_lesser = |inner: usize| (found[inner].size(), inner) < (own.size(), outer);
        let mut others = in_the_box.map(|index| from_the_west[index]).filter(|&inner| inner != outer);
        others.find(|&inner| are_one(batch, &found[inner], own) && is_lesser(inner))
    };
    let inner: Vec<Option<usize>> = (0..found.len()).into_par_iter().map(inner_twin).collect();

    let mut twins = BTreeMap::<usize, Vec<usize>>::new();
    for outer in 0..found.len() {
        if let Some(innermost) = std::iter::successors(inner[outer], |&index| inner[index]).last() {
            twins.entry(innermost).or_default().push(outer);
        }
    }
    for same in twins.values_mut() {
        same.sort_by(|&a, &b| found[a].size().total_cmp(&found[b].size()));
    }
    twins
}

fn are_one(batch: &Batch, inner: &Found<'_>, outer: &Found<'_>) -> bool {
    let [own, other] = [inner, outer].map(|found| batch.texts_of(found.poi));
    let is_a_node = |found: &Found<'_>| matches!(found.poi.shape, PoiShape::Node(_));
    // A pitch within a larger one may be a pitch of its own, unless a name says otherwise.
    if own.name.is_empty() && !is_a_node(inner) || own.name.is_empty() != other.name.is_empty() {
        return false;
    }
    let mut kinds = own.categories.lines().filter(|category| !category.contains('='));
    let Some(kind) = kinds.find(|&kind| other.categories.lines().any(|theirs| theirs == kind)) else { return false };
    if fold(own.name) != fold(other.name) {
        return false;
    }
    match &outer.outline {
        Some(outline) => {
            is_inside(inner.at, &outline.rings) || outline.rings.iter().any(|ring| ring.contains(&inner.at))
        }
        None => !IN_PAIRS.contains(&kind) && great_circle(inner.at, outer.at) <= SAME_DOOR_METRES,
    }
}
