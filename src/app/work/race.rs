//! Runs two algorithms on one scenario, to be watched side by side.

use super::task::Task;
use crate::draw::search::Candidates;
use crate::draw::{Palette, View, basemap, raster, step};
use crate::geometry::{Bounds, xy};
use crate::planner::{Dataset, Solved};
use crate::scenario::{Algorithm, ScenarioData};
use crate::support::Result;
use std::sync::Arc;
use std::task::Waker;

/// Of the square picture of the base map, in points.
pub const TRACK_SIDE: f64 = 420.0;
const PIXELS_A_POINT: f32 = 2.0;

pub struct Runner {
    pub solved: Solved,
    pub candidates: Candidates,
}

pub struct Heat {
    pub runners: [Runner; 2],
    /// Its screen begins at the origin.
    pub view: View,
    pub base_map: Option<tiny_skia::Pixmap>,
}

impl Runner {
    /// The race's clock counts the places examined. Returns the last step by then, and whether it is the end.
    pub fn step_at(&self, examined: usize) -> (usize, bool) {
        let steps = self.solved.trace.as_ref().map_or(&[][..], |trace| &trace.steps);
        let done = steps.partition_point(|step| step.tally.examined <= examined);
        (done.saturating_sub(1), done == steps.len())
    }

    pub fn examined(&self) -> usize {
        self.solved.trace.as_ref().and_then(|trace| trace.steps.last()).map_or(0, |last| last.tally.examined)
    }
}

impl Heat {
    pub fn length(&self) -> usize {
        self.runners.iter().map(Runner::examined).max().unwrap_or(0)
    }
}

pub fn start(
    waker: &Waker,
    dataset: Arc<Dataset>,
    scenario: &ScenarioData,
    algorithms: [Algorithm; 2],
    palette: Palette,
) -> Task<Heat> {
    let scenario = ScenarioData { alternatives: None, chosen: Vec::new(), ..scenario.clone() };
    Task::once(waker, move |control| {
        let run = |algorithm: Algorithm| -> Result<Runner> {
            let solved = dataset.solve(&scenario.with_algorithm(algorithm), true, control)?;
            Ok(Runner { candidates: Candidates::new(&solved), solved })
        };
        let runners = [run(algorithms[0])?, run(algorithms[1])?];
        let world = Bounds::around(runners.iter().flat_map(|runner| step::world_bounds(&runner.solved).corners()));
        let view = View::fitting(world, Bounds { min: xy(0.0, 0.0), max: xy(TRACK_SIDE, TRACK_SIDE) }, 20.0);
        let shapes = basemap::shapes(&dataset.map().scenery, &view, palette);
        let base_map = raster::paint(&shapes, (TRACK_SIDE as f32 * PIXELS_A_POINT) as u32, PIXELS_A_POINT);
        Ok(Heat { runners, view, base_map })
    })
}
