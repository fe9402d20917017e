//! Runs every algorithm on one scenario.

use super::task::Task;
use crate::app::model::document::Document;
use crate::planner::{Contender, compare};
use crate::scenario::ScenarioData;
use crate::support::{Error, ErrorKind};
use std::task::Waker;

pub struct Comparison {
    pub scenario: ScenarioData,
    pub task: Task<Contender>,
    pub rows: Vec<Contender>,
    pub failure: Option<Error>,
}

impl Comparison {
    pub fn start(waker: &Waker, document: &Document) -> Self {
        let scenario = document.scenario().clone();
        let dataset = document.dataset().clone();
        let task = Task::streaming(waker, move |control, report| compare(&dataset, &scenario, control, report));
        Self { scenario: document.scenario().clone(), task, rows: Vec::new(), failure: None }
    }

    pub fn poll(&mut self) {
        while let Some(report) = self.task.poll() {
            match report {
                Ok(row) => self.rows.push(row),
                Err(error) if error.kind() == ErrorKind::Cancelled => {}
                Err(error) => self.failure = Some(error),
            }
        }
    }
}
