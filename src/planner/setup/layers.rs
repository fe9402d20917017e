//! The places that may serve a category, joined to the streets of each mode.

use super::ProblemBuilder;
use super::day::Day;
use super::gates::gates;
use super::positions::swap_advice;
use crate::geometry::{Cost, Unit, great_circle};
use crate::map::{Place, PlaceId};
use crate::planner::ANYWHERE;
use crate::routing::{Location, Waypoint, Waypoints};
use crate::scenario::{HoursRule, Metric};
use crate::solve::Layer;
use crate::support::text::{clipped, count, fold};
use crate::support::{Error, Result, fingerprint};
use rayon::prelude::*;
use std::sync::Arc;

const PLACE_JOINING_METRES: f64 = 500.0;
const ON_THE_STREET_METRES: f64 = 1.0;

impl<'a> ProblemBuilder<'a> {
    /// The layers of the query's categories. Where an outing repeats one, a pin holds for its first stop.
    pub(super) fn query_layers(&mut self) -> Result<Vec<Arc<Layer>>> {
        let query = &self.scenario.query;
        let mut layers: Vec<Arc<Layer>> = Vec::new();
        for category in query.categories() {
            let is_alike = |other: &&String| query.kind().keeps_stops_apart() && fold(other) == fold(category);
            let earlier = query.categories()[..layers.len()].iter().position(|other| is_alike(&other));
            let Some(earlier) = earlier else {
                layers.push(self.layer(category)?);
                continue;
            };
            let mut layer = self.layer_pinned_to(category, None)?;
            let stops = query.categories().iter().filter(is_alike).count();
            if layer.place_count() < stops {
                return Err(Error::no_plan(format!(
                    "{stops} stops are of {}, and each must be another place, but there is only {} to choose from.",
                    layer.category,
                    count(layer.place_count(), "place")
                )));
            }
            if self.pinned_for(category).is_some() {
                layer = layer.without(&layers[earlier].places);
            }
            layers.push(layer);
        }
        Ok(layers)
    }

    pub(super) fn layer(&mut self, category: &str) -> Result<Arc<Layer>> {
        self.layer_pinned_to(category, self.pinned_for(category))
    }

    fn pinned_for(&self, category: &str) -> Option<&'a String> {
        self.scenario.pinned.iter().find(|(pinned, _)| fold(pinned) == fold(category)).map(|(_, id)| id)
    }

    pub(super) fn is_own(&self, place: PlaceId) -> bool {
        place.index() + self.scenario.own_places.len() >= self.places.len()
    }

    /// Differs where the category's places, or the way that they are joined, could. Dragging an own place leaves
    /// the keys of other categories as they are.
    fn joining_key(&self, category: &str) -> u64 {
        let mut own = Vec::new();
        if !self.scenario.own_places.is_empty() {
            for place in
                self.places.of_category(category).unwrap_or_default().into_iter().filter(|&place| self.is_own(place))
            {
                let Place { at, node, .. } = self.places.get(place);
                own.push((place, at.x.to_bits(), at.y.to_bits(), node));
            }
        }
        fingerprint(&(
            category,
            &self.joining_keys,
            self.parking(),
            self.is_driven_into(category),
            own,
            self.has_junctions && fold(category) == ANYWHERE,
        ))
    }

    fn layer_pinned_to(&mut self, category: &str, pinned: Option<&String>) -> Result<Arc<Layer>> {
        let minutes = self.scenario.running_clock().map_or(0.0, |clock| clock.minutes_at(category));
        let stay = Unit::SECONDS.within(minutes * 60.0);
        let rule = self.scenario.hours_rule();
        let day = if rule == HoursRule::Ignore { None } else { self.day.as_ref().map(Day::key) };
        let timing = (stay, rule, day, self.scenario.query.meets_at_start());
        let make = || {
            let (layer, left_out) = self.make_layer(category, pinned)?;
            let hours = self.hours_of(&layer.places)?;
            Ok((Arc::new(Layer { stay, hours, ..layer.as_ref().clone() }), left_out))
        };
        let key = (self.joining_key(category), pinned, &self.scenario.ruled_out, timing);
        let (layer, left_out) = self.dataset.layers.get(key, make)?.as_ref().clone();
        if left_out > 0 {
            self.warn(format!(
                "Left out {} of {} over 500 m from any street.",
                count(left_out, "place"),
                layer.category
            ));
        }
        if self.places.is_shut(layer.places[0]) {
            self.warn(format!("The place pinned for {} is mapped as private, disused or closed.", layer.category));
        }
        Ok(layer)
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The layer, and how many places no mode can get near.
    fn make_layer(&self, category: &str, pinned: Option<&String>) -> Result<(Arc<Layer>, usize)> {
        let places = &self.places;
        let name = clipped(category.trim(), 60);
        // Whoever pins a private pool may well have its key.
        let whole = match pinned.and_then(|id| places.with_id(id)).filter(|&place| places.is_shut(place)) {
            Some(shut) => Arc::new(self.join_all(category, &[shut])?),
            None => self
                .dataset
                .joined
                .get(self.joining_key(category), || self.join_all(category, &self.places_of(category)?))?,
        };
        let is_allowed = |&slot: &usize| match pinned {
            Some(id) => places.is_called(whole.places[slot], id),
            None => !self.scenario.ruled_out.iter().any(|id| places.is_called(whole.places[slot], id)),
        };
        let allowed: Vec<usize> = (0..whole.len()).filter(is_allowed).collect();
        let is_near = |&slot: &usize| whole.waypoints.iter().any(|waypoints| waypoints[slot].component().is_some());
        let near: Vec<usize> = allowed.iter().copied().filter(is_near).collect();
        if near.is_empty() {
            return Err(Error::no_plan(match (allowed.first(), pinned) {
                (None, Some(id)) => format!(
                    "The place {} is pinned for {name}, but this map has no such {name}. Unpin it.",
                    clipped(id, 60)
                ),
                (None, None) => format!("Every {name} is ruled out. Allow one again."),
                (Some(&slot), _) => format!(
                    "No {name} is within 500 m of a street that the group can use{}.",
                    swap_advice(self.dataset.map(), places.get(whole.places[slot]).at).unwrap_or("")
                ),
            }));
        }
        // A place with no street near has one slot only.
        let left_out = allowed.len() - near.len();
        Ok((if near.len() == whole.len() { whole } else { whole.subset(&near) }, left_out))
    }

    fn places_of(&self, category: &str) -> Result<Vec<PlaceId>> {
        self.places.of_category(category).map_err(|unknown| {
            // The category's only places may be among the rows that were skipped.
            let skipped = self.dataset.notes.iter().filter(|note| note.contains(": skipped ")).take(2);
            Error::scenario(skipped.fold(unknown.to_string(), |message, note| format!("{message} {note}")))
        })
    }

    /// One slot for each gate of each place.
    fn join_all(&self, category: &str, places: &[PlaceId]) -> Result<Layer> {
        // The routers are in the order of their means, so the first walks if any does.
        let gates_of = |&place: &PlaceId| {
            self.control.check()?;
            let mut gates = gates(&self.places, place, self.routers[0].as_ref(), PLACE_JOINING_METRES);
            if self.places.get(place).is_junction() {
                gates.retain(|&gate| self.is_on_the_street(gate));
            }
            Ok(gates.into_iter().map(|gate| (place, gate)).collect::<Vec<_>>())
        };
        let slots: Vec<Vec<(PlaceId, Location)>> =
            places.par_iter().with_min_len(16).map(gates_of).collect::<Result<_>>()?;
        let (places, gates): (Vec<PlaceId>, Vec<Location>) = slots.into_iter().flatten().unzip();
        let mut waypoints: Vec<Arc<Waypoints>> = Vec::new();
        for (index, (router, key)) in self.routers.iter().zip(&self.joining_keys).enumerate() {
            if let Some(alike) = self.joining_keys[..waypoints.len()].iter().position(|known| known == key) {
                waypoints.push(waypoints[alike].clone());
                continue;
            }
            let parking = if self.is_driven_into(category) { Cost::ZERO } else { self.parking_for(index) };
            let join = |&gate: &Location| {
                self.control.check()?;
                let cut_off = || Waypoint::cut_off(gate.at, self.dataset.map().frame.plane_from_map(gate.at));
                Ok(router.join(gate, PLACE_JOINING_METRES).unwrap_or_else(cut_off).with_parking(parking))
            };
            waypoints.push(Waypoints::shared(gates.par_iter().with_min_len(64).map(join).collect::<Result<_>>()?));
        }
        Ok(Layer::new(clipped(category.trim(), 60), places, waypoints))
    }

    /// Walkers cannot meet at a junction of two motorways.
    fn is_on_the_street(&self, junction: Location) -> bool {
        let joined = self.routers[0].join(junction, PLACE_JOINING_METRES);
        joined.is_some_and(|joined| {
            joined.joins_at().is_none_or(|at| great_circle(at, junction.at) <= ON_THE_STREET_METRES)
        })
    }

    fn is_driven_into(&self, category: &str) -> bool {
        self.scenario.no_parking_at.iter().any(|known| fold(known) == fold(category))
    }

    pub(super) fn parking_for(&self, router: usize) -> Cost {
        if self.means.get(router).is_some_and(|means| means.parks()) { self.parking() } else { Cost::ZERO }
    }

    pub(super) fn parking(&self) -> Cost {
        let applies = self.scenario.metric == Metric::Time && self.means.iter().any(|means| means.parks());
        if applies { Unit::SECONDS.within(self.scenario.parking_minutes * 60.0) } else { Cost::ZERO }
    }
}
