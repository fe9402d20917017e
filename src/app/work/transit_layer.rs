//! The timetables' stops and lines, which are laid out in the background whenever the feeds change.

use super::task::Task;
use crate::draw::transit::TransitLayer;
use crate::planner::Dataset;
use std::sync::Arc;
use std::task::Waker;

#[derive(Default)]
pub struct TransitDrawing {
    /// The stamp of the dataset that the layer is for.
    stamp: Option<u64>,
    building: Option<Task<TransitLayer>>,
    pub layer: TransitLayer,
}

impl TransitDrawing {
    pub fn follow(&mut self, waker: &Waker, dataset: &Arc<Dataset>) {
        if self.stamp != Some(dataset.stamp) {
            let dataset = dataset.clone();
            self.stamp = Some(dataset.stamp);
            self.building = Some(Task::once(waker, move |_| Ok(TransitLayer::new(&dataset))));
            self.layer = TransitLayer::default();
        }
        if let Some(Ok(built)) = Task::finish(&mut self.building) {
            self.layer = built;
        }
    }
}
