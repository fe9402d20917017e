//! Where the members' markers are. They follow the scenario at once, ahead of the answer.

use crate::app::model::edit::Marker;
use crate::app::state::Snapshot;
use crate::draw::{View, markers};
use crate::geometry::{Point, xy};
use crate::planner::Dataset;
use crate::scenario::Position;

pub struct Handle {
    pub marker: Marker,
    pub world: Point,
}

#[derive(Default)]
pub struct Handles {
    dataset_stamp: u64,
    handles: Vec<Handle>,
    /// Nodes and addresses, with where they are if they are anywhere. Finding one reads through the map.
    found: Vec<(Position, Option<Point>)>,
}

impl Handles {
    pub fn follow(&mut self, snapshot: &Snapshot<'_>) {
        let has_ends = snapshot.scenario.query.kind().has_ends();
        if self.dataset_stamp != snapshot.dataset.stamp {
            self.dataset_stamp = snapshot.dataset.stamp;
            self.found.clear();
        }
        self.handles.clear();
        for (member, own) in snapshot.scenario.members().iter().enumerate() {
            self.add(snapshot.dataset, Marker { member, is_end: false }, &own.from);
            if let Some(to) = own.to.as_ref().filter(|&to| has_ends && *to != own.from) {
                self.add(snapshot.dataset, Marker { member, is_end: true }, to);
            }
        }
    }

    fn add(&mut self, dataset: &Dataset, marker: Marker, position: &Position) {
        if let Some(at) = position.coordinates().or_else(|| self.find(dataset, position)) {
            self.handles.push(Handle { marker, world: dataset.map().frame.world_from_map(at) });
        }
    }

    fn find(&mut self, dataset: &Dataset, position: &Position) -> Option<Point> {
        if let Some((_, at)) = self.found.iter().find(|(known, _)| known == position) {
            return *at;
        }
        let at = dataset.locate(position).ok().map(|location| location.at);
        self.found.push((position.clone(), at));
        at
    }

    pub fn iter(&self) -> impl Iterator<Item = &Handle> {
        self.handles.iter()
    }

    /// Each with where it is shown, which is beside any other on the same spot.
    pub fn on_screen(&self, view: &View) -> Vec<(&Handle, Point)> {
        let mut spots = Vec::new();
        for handle in &self.handles {
            spots.push(markers::beside(view.screen_from_world(handle.world), &spots));
        }
        self.handles.iter().zip(spots).collect()
    }
}

/// What a scenario says for a spot in world coordinates.
pub fn position_at(dataset: &Dataset, world: Point) -> Position {
    dataset.position_of(dataset.map().frame.map_from_world(xy(world.x.clamp(0.0, 1.0), world.y.clamp(0.0, 1.0))))
}
