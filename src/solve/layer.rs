//! The places that may serve one category, and when a visit to each can take place.
//!
//! A *clock* is a cost that includes the stays so far: the time after the scenario's start, or on a backward
//! search before it. One who comes early waits, so an earlier clock is never worse, and sweeps stay exact.

use crate::geometry::{Cost, Point};
use crate::map::PlaceId;
use crate::routing::{Direction, Row, Waypoint, Waypoints};
use crate::support::fingerprint;
use crate::support::text::fold;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::sync::Arc;

/// With opening hours, every visit begins within this of the start.
pub const LATEST_VISIT: Cost = Cost(12 * 3600 * Cost::STREET_TICKS);

/// When a place is open, in order, in ticks after the start.
pub type Spells = Arc<[Range<i64>]>;

/// A *slot* is an index into the places, which ascend. A place with several gates has a slot for each.
#[derive(Clone)]
pub struct Layer {
    pub category: String,
    pub places: Vec<PlaceId>,
    /// The same places, as each router joins them.
    pub waypoints: Vec<Arc<Waypoints>>,
    /// How long a visit takes. It is part of a cost only where the question says so.
    pub stay: Cost,
    /// By slot, if opening hours count.
    pub hours: Option<Vec<Spells>>,
    pub source: LayerSource,
}

/// Where a layer's places come from, so that costs which are known there need no new search.
#[derive(Clone)]
pub enum LayerSource {
    Own,
    /// These slots of a layer whose costs are likely to be known.
    MostOf(Arc<Layer>, Vec<usize>),
    /// These layers, one after another. Their places do not ascend as a whole, and they keep their own hours.
    UnionOf(Vec<Arc<Layer>>),
}

#[derive(Clone)]
pub struct Visit {
    pub layer: Arc<Layer>,
    pub slot: usize,
}

impl Layer {
    pub fn new(category: String, places: Vec<PlaceId>, waypoints: Vec<Arc<Waypoints>>) -> Self {
        debug_assert!(waypoints.iter().all(|joined| joined.len() == places.len()));
        Self { category, places, waypoints, stay: Cost::ZERO, hours: None, source: LayerSource::Own }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Gates aside.
    pub fn place_count(&self) -> usize {
        self.places.chunk_by(|a, b| a == b).count()
    }

    pub fn has_several_gates(&self) -> bool {
        self.place_count() < self.len()
    }

    pub fn slots_of(&self, place: PlaceId) -> Range<usize> {
        debug_assert!(!matches!(self.source, LayerSource::UnionOf(_)) || self.places.is_sorted());
        self.places.partition_point(|&known| known < place)..self.places.partition_point(|&known| known <= place)
    }

    pub fn is_of_the_category(&self, category: &str) -> bool {
        fold(&self.category) == fold(category)
    }

    /// Where a place is in the plane.
    pub fn point(&self, slot: usize) -> Point {
        self.waypoints[0][slot].plane
    }

    /// Differs between layers for which `router` could give different clocks.
    pub fn key(&self, router: usize) -> u64 {
        fingerprint(&(self.waypoints[router].key(), &self.places, self.stay, &self.hours))
    }

    pub fn subset(&self, slots: &[usize]) -> Arc<Self> {
        Arc::new(self.part(slots))
    }

    /// All but a few places. It may be empty.
    pub fn without(self: &Arc<Self>, places: &[PlaceId]) -> Arc<Self> {
        let slots: Vec<usize> = (0..self.len()).filter(|&slot| !places.contains(&self.places[slot])).collect();
        if slots.len() == self.len() {
            return self.clone();
        }
        let part = self.part(&slots);
        Arc::new(Self { source: LayerSource::MostOf(self.clone(), slots), ..part })
    }

    fn part(&self, slots: &[usize]) -> Self {
        Self {
            category: self.category.clone(),
            places: slots.iter().map(|&slot| self.places[slot]).collect(),
            waypoints: self.waypoints.iter().map(|waypoints| Arc::new(waypoints.subset(slots))).collect(),
            stay: self.stay,
            hours: self.hours.as_ref().map(|hours| slots.iter().map(|&slot| hours[slot].clone()).collect()),
            source: LayerSource::Own,
        }
    }

    /// For a union, the visit is to the layer that the slot comes from.
    pub fn visit(self: &Arc<Self>, mut slot: usize) -> Visit {
        if let LayerSource::UnionOf(parts) = &self.source {
            for part in parts {
                if slot < part.len() {
                    return part.visit(slot);
                }
                slot -= part.len();
            }
        }
        Visit { layer: self.clone(), slot }
    }

    /// When the visit of one who `arrives` begins; never, if the place is not open for a whole stay after that.
    pub fn begins(&self, slot: usize, arrives: Cost) -> Cost {
        self.first_chance(slot, arrives, |begins| begins + i64::from(self.stay.0))
    }

    /// The same for a visit that lasts until `end`, however long that is.
    pub fn begins_until(&self, slot: usize, arrives: Cost, end: Cost) -> Cost {
        let begins = self.first_chance(slot, arrives, |_| end.0.into());
        if begins <= end { begins } else { Cost::NEVER }
    }

    fn first_chance(&self, slot: usize, arrives: Cost, ends: impl Fn(i64) -> i64) -> Cost {
        let Some(hours) = &self.hours else { return arrives };
        debug_assert!(hours[slot].is_sorted_by(|earlier, later| earlier.start <= later.start));
        for spell in hours[slot].iter() {
            let begins = spell.start.max(arrives.0.into());
            if begins < spell.end && ends(begins) <= spell.end && begins <= LATEST_VISIT.0.into() {
                return Cost(begins as u32);
            }
        }
        Cost::NEVER
    }

    /// The clock on the other side of a visit. Backwards, that is its latest beginning, if it must end by `clock`.
    pub fn passed(&self, slot: usize, clock: Cost, direction: Direction) -> Cost {
        let Some(hours) = &self.hours else { return clock + self.stay };
        if direction == Direction::Forward {
            return self.begins(slot, clock) + self.stay;
        }
        for spell in hours[slot].iter().rev() {
            let begins = (spell.end.min(-i64::from(clock.0)) - i64::from(self.stay.0)).min(spell.end - 1);
            if begins >= spell.start && -begins <= LATEST_VISIT.0.into() {
                return Cost(-begins as u32);
            }
        }
        Cost::NEVER
    }

    /// [`Self::passed`] for each slot.
    pub fn all_passed(&self, clocks: &[Cost], direction: Direction) -> Row {
        debug_assert_eq!(clocks.len(), self.len());
        clocks.iter().enumerate().map(|(slot, &clock)| self.passed(slot, clock, direction)).collect()
    }
}

/// A place counts once, however many gates and categories it has.
pub fn places_in<'a>(layers: impl IntoIterator<Item = &'a Arc<Layer>>) -> FxHashSet<PlaceId> {
    layers.into_iter().flat_map(|layer| layer.places.iter().copied()).collect()
}

/// The sum of the layers' stays.
pub fn stays_at<'a>(layers: impl IntoIterator<Item = &'a Arc<Layer>>) -> Cost {
    layers.into_iter().fold(Cost::ZERO, |sum, layer| sum + layer.stay)
}

impl Visit {
    pub fn place(&self) -> PlaceId {
        self.layer.places[self.slot]
    }

    pub fn point(&self) -> Point {
        self.layer.point(self.slot)
    }

    pub fn waypoint(&self, router: usize) -> Waypoint {
        self.layer.waypoints[router][self.slot]
    }

    pub fn alone(&self, router: usize) -> Waypoints {
        Waypoints::new(vec![self.waypoint(router)])
    }
}
