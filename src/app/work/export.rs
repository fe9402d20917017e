//! Turns one plan of an answer, or its alternatives, into a file or a summary.

use super::task::Task;
use crate::draw::field::FieldChoice;
use crate::export::{Export, Format, save_choices, save_replay, save_step};
use crate::planner::Solved;
use crate::scenario::{ScenarioData, refuse_to_replace};
use crate::support::{Control, Result};
use std::path::Path;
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

#[derive(Clone)]
pub struct Order {
    pub solved: Arc<Solved>,
    pub plan: usize,
    pub with_regions: bool,
    pub field: Option<FieldChoice>,
    pub sharing: Sharing,

    /// The trip's own file. It may still name a list of members that the window has taken in.
    pub saved_as: Option<PathBuf>,
}

pub enum Exported {
    Saved(PathBuf),
    Summary(String),
}

impl Order {
    pub fn export(&self, format: Format, control: &Control) -> Result<Export<'_>> {
        let export =
            Export::new(&self.solved, self.plan, self.with_regions, control)?.kept_in(self.saved_as.as_deref());
        match (self.sharing, self.field) {
            (Sharing::WithMember(member), _) => Ok(export.for_member(member)),
            (_, Some(field)) if matches!(format, Format::Png | Format::Svg) => export.with_field(field, control),
            _ => Ok(export),
        }
    }

    fn save(&self, path: &Path, control: &Control) -> Result<()> {
        let mut inputs = self.solved.scenario.inputs();
        inputs.extend(self.saved_as.iter().flat_map(|file| ScenarioData::open(file)).flat_map(|saved| saved.inputs()));
        refuse_to_replace(&inputs, path)?;
        match self.sharing {
            Sharing::Alternatives => save_choices(&self.solved, path, control),
            Sharing::Step(index) => save_step(&self.solved, index, path, control),
            Sharing::Replay => save_replay(&self.solved, path, control),
            Sharing::WithEveryone | Sharing::WithMember(_) => self.export(Format::of(path)?, control)?.save(path),
        }
    }
}

/// With no `file`, the summary is wanted.
pub fn start(waker: &Waker, order: Order, file: Option<PathBuf>) -> Task<Exported> {
    Task::once(waker, move |control| match file {
        Some(path) => order.save(&path, control).map(|()| Exported::Saved(path)),
        None => Ok(Exported::Summary(order.export(Format::Text, control)?.summary())),
    })
}
