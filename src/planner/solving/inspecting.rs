//! What a trace's steps and the places in them mean, for those who show a search.

use super::solved::Solved;
use crate::geometry::{Point, Total};
use crate::map::{PlaceId, Places};
use crate::solve::trace::{Listing, Region, Sketch, Tables};
use crate::solve::{Layer, Subset, Visit};
use crate::support::text::grouped;
use std::sync::Arc;

impl Solved {
    /// The map's, its lists' and the scenario's own.
    pub fn places(&self) -> &Places {
        &self.problem.places
    }

    /// Where the scenario's own place of that index is, in map coordinates.
    pub fn own_place(&self, index: usize) -> Option<Point> {
        let count = self.scenario.own_places.len();
        (index < count).then(|| self.places().get(PlaceId::new(self.places().len() - count + index)).at)
    }

    /// The places of each category that a plan may visit: the query's, and then the members' own errands.
    pub fn layers(&self) -> Vec<&Arc<Layer>> {
        self.problem.all_layers()
    }

    /// By member, what a plan visits.
    pub fn visits(&self, plan: usize) -> &[Vec<Visit>] {
        &self.outcome.plans[plan].visits
    }

    /// The place's name, or failing that what and where it is.
    pub fn label(&self, visit: &Visit) -> String {
        self.problem.label(visit)
    }

    pub fn listing(&self) -> Listing {
        self.algorithm.pseudocode(self.problem.layers.len())
    }

    /// "12 of 89 venues".
    pub fn examined_in_words(&self) -> String {
        let work = self.outcome.work;
        let plural = if work.candidates == 1 { "" } else { "s" };
        let noun = self.algorithm.noun(self.problem.layers.len());
        format!("{} of {} {noun}{plural}", grouped(work.examined), grouped(work.candidates))
    }

    /// Why a region has its size. `best` is the total of the best plan so far.
    pub fn explain_region(&self, region: &Region, best: Option<Total>) -> Option<String> {
        region.explanation(&self.problem, best)
    }

    /// Where a cell of the errands' tables comes from.
    pub fn explain_cell(&self, tables: &Tables, column: usize, subset: Subset) -> String {
        tables.origin(&self.problem, column, subset)
    }

    /// Everyone's trip by way of some points of the plane, in straight lines.
    pub fn sketches_through(&self, stops: &[Point]) -> Vec<Sketch> {
        let sketch = |member: usize| Sketch::of_trip(&self.problem, member, stops.iter().copied());
        (0..self.problem.members.len()).map(sketch).collect()
    }
}
