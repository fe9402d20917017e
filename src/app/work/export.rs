//! Turns one plan of an answer, or its alternatives, into a file or a summary.

use super::task::Task;
use crate::draw::field::FieldChoice;
use crate::export::{Export, Format, save_choices, save_replay, save_step};
use crate::planner::Solved;
use crate::scenario::{ScenarioData, refuse_to_replace};
use std::path::PathBuf;
use std::sync::Arc;
use std::task::Waker;

/// What is shared, and with whom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sharing {
    WithEveryone,
    WithMember(usize),
    Alternatives,
    /// Of the watched search, by its index.
    Step(usize),
    Replay,
}

pub struct Order {
    pub solved: Arc<Solved>,
    pub plan: usize,
    pub with_regions: bool,
    pub field: Option<FieldChoice>,
    pub sharing: Sharing,
    /// With none, the summary is wanted.
    pub file: Option<PathBuf>,
    /// The trip's own file. It may still name a list of members that the window has taken in.
    pub saved_as: Option<PathBuf>,
}

pub enum Exported {
    Saved(PathBuf),
    Summary(String),
}

pub fn start(
    waker: &Waker,
    Order { solved, plan, with_regions, field, sharing, file, saved_as }: Order,
) -> Task<Exported> {
    Task::once(waker, move |control| {
        let whole = || Export::new(&solved, plan, with_regions, control);
        let export = || match sharing {
            Sharing::WithMember(member) => whole().map(|export| export.for_member(member)),
            _ => whole(),
        };
        let Some(path) = file else { return Ok(Exported::Summary(export()?.summary())) };
        let saved = saved_as.and_then(|file| ScenarioData::open(&file).ok());
        refuse_to_replace(
            &[solved.scenario.inputs(), saved.map(|saved| saved.inputs()).unwrap_or_default()].concat(),
            &path,
        )?;
        let is_a_slide = matches!(Format::of(&path)?, Format::Png | Format::Svg);
        match (sharing, field) {
            (Sharing::Alternatives, _) => save_choices(&solved, &path, control),
            (Sharing::Step(index), _) => save_step(&solved, index, &path, control),
            (Sharing::Replay, _) => save_replay(&solved, &path, control),
            (Sharing::WithEveryone, Some(field)) if is_a_slide => export()?.with_field(field, control)?.save(&path),
            _ => export()?.save(&path),
        }?;
        Ok(Exported::Saved(path))
    })
}
