//! Turns one plan of an answer, or its alternatives, into a file or a summary.

use super::task::Task;
use crate::export::{Export, save_choices};
use crate::planner::Solved;
use std::path::PathBuf;
use std::sync::Arc;
use std::task::Waker;

/// What is shared, and with whom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sharing {
    WithEveryone,
    WithMember(usize),
    Alternatives,
}

pub struct Order {
    pub solved: Arc<Solved>,
    pub plan: usize,
    pub with_regions: bool,
    pub sharing: Sharing,
    /// With none, the summary is wanted.
    pub file: Option<PathBuf>,
}

pub enum Exported {
    Saved(PathBuf),
    Summary(String),
}

pub fn start(waker: &Waker, Order { solved, plan, with_regions, sharing, file }: Order) -> Task<Exported> {
    Task::once(waker, move |control| {
        let plans = &solved.outcome.plans;
        let export = || Export::new(&solved, &plans[plan.min(plans.len() - 1)], with_regions, control);
        let export = match (sharing, &file) {
            (Sharing::Alternatives, Some(path)) => {
                save_choices(&solved, path, control)?;
                return Ok(Exported::Saved(path.clone()));
            }
            (Sharing::WithMember(member), _) => export()?.for_member(member),
            _ => export()?,
        };
        let Some(path) = file else { return Ok(Exported::Summary(export.summary())) };
        export.save(&path)?;
        Ok(Exported::Saved(path))
    })
}
