//! The places that a scenario adds to its map's: its own, and every junction for a meetup `anywhere`.

use crate::map::{Place, Places, PlacesBuilder};
use crate::planner::Dataset;
use crate::scenario::{OwnPlace, ScenarioData};
use crate::support::text::{clipped, fold};
use crate::support::{Error, Result};
use std::iter::once;
use std::sync::Arc;

pub const ANYWHERE: &str = "anywhere";

impl Dataset {
    /// The map's places keep their ids, and the scenario's own come last.
    pub fn places_for(&self, scenario: &ScenarioData) -> Result<Arc<Places>> {
        let known = if self.meets_anywhere(scenario) { self.with_junctions()? } else { self.places.clone() };
        if scenario.own_places.is_empty() {
            return Ok(known);
        }
        let key = (known.len(), serde_json::to_string(&scenario.own_places).map_err(Error::internal)?);
        self.extended_places.get(key, || {
            let mut places = PlacesBuilder::extending(known.as_ref().clone());
            for (index, own) in scenario.own_places.iter().enumerate() {
                let id = OwnPlace::id(index);
                let fault = |fault: &str| {
                    let name = [&own.name, &own.category, &id].into_iter().find(|name| !name.trim().is_empty());
                    Error::scenario(format!("The own place {} {fault}.", clipped(name.unwrap_or(&id), 60)))
                };
                if fold(&own.category).is_empty() {
                    return Err(fault("has no category"));
                }
                let location = self.locate(&own.at).map_err(|cause| fault(&cause))?;
                // An own `pizza` joins the map's `cuisine=pizza`, and does not hide it.
                let category = known.key_of(&own.category).unwrap_or_else(|| own.category.clone());
                places.add(
                    Place { id: &id, name: &own.name, at: location.at, node: location.node },
                    once(category.as_str()),
                );
            }
            Ok(places.finish())
        })
    }

    pub fn meets_anywhere(&self, scenario: &ScenarioData) -> bool {
        let is_anywhere = |category: &String| fold(category) == ANYWHERE;
        scenario.query.kind().has_a_venue()
            && scenario.query.categories().iter().any(is_anywhere)
            && self.places.key_of(ANYWHERE).is_none()
            && !scenario.own_places.iter().any(|own| is_anywhere(&own.category))
    }

    fn with_junctions(&self) -> Result<Arc<Places>> {
        self.extended_places.get(ANYWHERE, || {
            let mut places = PlacesBuilder::extending(self.places.as_ref().clone());
            for (number, at, node) in self.map().junctions() {
                places.add(Place { id: &Place::junction_id(number), name: "", at, node }, once(ANYWHERE));
            }
            Ok(places.finish())
        })
    }
}
