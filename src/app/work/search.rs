//! Finds streets, addresses and places on the open map, and reads pasted coordinates or links.

use super::task::Task;
use crate::geometry::{Frame, Point, figure, xy};
use crate::map::Hit;
use crate::planner::Dataset;
use crate::scenario::pasted_position;
use crate::support::{Error, Result};
use std::sync::Arc;
use std::task::Waker;

/// The search for what was last typed into any field for an address.
#[derive(Default)]
pub struct Search {
    text: String,
    running: Option<Task<Vec<Hit>>>,
    /// Those of the text before, while `running` lasts.
    pub hits: Vec<Hit>,
    pub failure: Option<Error>,
}

impl Search {
    /// `near` is in map coordinates.
    pub fn start(&mut self, waker: &Waker, dataset: Arc<Dataset>, text: String, near: Point) {
        if text.trim().is_empty() {
            self.hits.clear();
        }
        self.text.clone_from(&text);
        self.running = Some(Task::once(waker, move |_| search(&dataset, &text, near)));
    }

    pub fn poll(&mut self) {
        if let Some(outcome) = Task::finish(&mut self.running) {
            self.failure = outcome.as_ref().err().cloned();
            self.hits = outcome.unwrap_or_default();
        }
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_none()
    }

    pub fn has_answered(&self, text: &str) -> bool {
        self.is_idle() && self.text == text
    }
}

pub fn search(dataset: &Dataset, text: &str, near: Point) -> Result<Vec<Hit>> {
    let map = dataset.map();
    if map.frame.has_coordinates()
        && let Some(pasted) = pasted_position(text, Some(near))
    {
        let typed = pasted.map_err(|cause| Error::scenario(format!("This {cause}.")))?;
        return Ok(Vec::from_iter(position(typed, &map.frame)));
    }
    if !map.has_streets()
        && let Ok(number) = text.trim().to_lowercase().trim_start_matches("node ").parse()
        && let Some((at, _)) = map.find_nodes(&[number])[0]
    {
        return Ok(vec![Hit::at_position(format!("Node {number}"), "node", at)]);
    }
    Ok(dataset.finder().search(map, &dataset.places, text, near))
}

/// Two numbers are latitude and longitude on the globe, or `x` and `y` on a plane, unless only the
/// other order falls on the map.
fn position(typed: Point, frame: &Frame) -> Option<Hit> {
    let per_unit = frame.lon_lat(xy(1.0, 1.0)).map(|degrees| degrees.x);
    let mut queue = [typed, xy(typed.y, typed.x)].map(|at| at / per_unit.unwrap_or(1.0));
    if per_unit.is_none() {
        queue.reverse();
    }
    let on_the_map = queue
        .into_iter()
        .find(|&at| frame.bounds.grown(frame.bounds.longer_side() / 4.0).contains(frame.unwrapped(at)));
    let at = on_the_map.unwrap_or(queue[0]);
    let name = frame
        .lon_lat(at)
        .map_or(format!("{}, {}", figure(at.x), figure(at.y)), |at| format!("{:.5}, {:.5}", at.y, at.x));
    let kind = if on_the_map.is_some() { "position" } else { "outside the map" };
    let is_possible = frame.lon_lat(at).is_none_or(|at| at.x.abs() <= 180.0 && at.y.abs() <= 90.0);
    is_possible.then_some(Hit { is_certain: on_the_map.is_some(), ..Hit::at_position(name, kind, at) })
}
