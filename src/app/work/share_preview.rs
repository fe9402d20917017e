//! The form that the Share dialog has chosen, and its preview.

use super::export::{Order, Sharing};
use super::task::Task;
use crate::export::{Format, Preview, choices};
use crate::planner::Solved;
use crate::support::Result;
use std::sync::Arc;
use std::task::Waker;

pub struct SharePreview {
    pub solved: Arc<Solved>,
    pub format: Format,
    pub sharing: Sharing,
    task: Option<Task<Preview>>,
    pub preview: Option<Result<Arc<Preview>>>,
}

impl SharePreview {
    pub fn start(waker: &Waker, format: Format, order: Order) -> Self {
        let solved = order.solved.clone();
        let sharing = order.sharing;
        let task = Task::once(waker, move |control| {
            if sharing == Sharing::Alternatives {
                return Ok(Preview { text: choices(&order.solved, false, control)?, picture: None });
            }
            order.export(format, control)?.preview(format)
        });
        Self { solved, format, sharing, task: Some(task), preview: None }
    }

    pub fn poll(&mut self) {
        if let Some(outcome) = Task::finish(&mut self.task) {
            self.preview = Some(outcome.map(Arc::new));
        }
    }
}
