//! What a list would come to, shown before it is applied.

use super::task::Task;
use crate::import::lists::{ColumnSummary, ListFile, ListKind};
use crate::planner::Dataset;
use crate::scenario::{Member, Position, Renaming};
use crate::support::text::{clipped, fold};
use crate::support::{Error, Result, paths::short_name};
use std::sync::Arc;
use std::task::Waker;

const MOST_SHOWN_ROWS: usize = 4;
/// In a file's name, these tell members from places where its headings do not.
const WORDS_FOR_MEMBERS: [&str; 7] = ["member", "friend", "people", "group", "team", "guest", "family"];

/// How a list is to be read.
#[derive(Clone)]
pub struct ListChoice {
    pub file: Arc<ListFile>,
    pub kind: ListKind,
    pub renaming: Renaming,
    /// The map on which its members must be found, if that is open.
    pub dataset: Option<Arc<Dataset>>,
}

pub struct Reading {
    pub columns: Vec<ColumnSummary>,
    pub outcome: Result<Understood>,
}

pub struct Understood {
    pub count: usize,
    pub first_rows: Vec<String>,
    pub notes: Vec<String>,
}

pub struct ListPreview {
    pub choice: ListChoice,
    /// Of the last choice but one, while `rereading` lasts.
    pub reading: Reading,
    pub rereading: Option<Task<Reading>>,
}

impl ListPreview {
    /// Places are the safer guess, since members replace the group.
    pub fn new(file: ListFile, dataset: Option<Arc<Dataset>>) -> Self {
        let name = fold(&short_name(&file.path));
        let names_members = WORDS_FOR_MEMBERS.iter().any(|word| name.contains(word));
        let kind = file.kind().unwrap_or(if names_members { ListKind::Members } else { ListKind::Places });
        let choice = ListChoice { file: Arc::new(file), kind, renaming: Renaming::new(), dataset };
        Self { reading: choice.read(), choice, rereading: None }
    }

    pub fn choose(&mut self, waker: &Waker, choice: ListChoice) {
        self.choice = choice.clone();
        self.rereading = Some(Task::once(waker, move |_| Ok(choice.read())));
    }

    pub fn poll(&mut self) {
        match Task::finish(&mut self.rereading) {
            Some(Ok(reading)) => self.reading = reading,
            Some(Err(error)) => self.reading.outcome = Err(error),
            None => {}
        }
    }
}

impl ListChoice {
    fn read(&self) -> Reading {
        Reading { columns: self.file.columns(self.kind, &self.renaming), outcome: self.understand() }
    }

    fn find_addresses(&self, members: &[Member]) -> Result<()> {
        let Some(dataset) = &self.dataset else { return Ok(()) };
        for (index, member) in members.iter().enumerate() {
            for position in member.to.iter().chain([&member.from]).filter(|position| position.is_address()) {
                let refusal = |cause: String| Error::file(&self.file.path, format!("{} {cause}", member.label(index)));
                dataset.locate(position).map_err(refusal)?;
            }
        }
        Ok(())
    }

    fn understand(&self) -> Result<Understood> {
        let (rows, notes): (Vec<String>, _) = match self.kind {
            ListKind::Members => {
                let list = self.file.members(&self.renaming)?;
                self.find_addresses(&list.items)?;
                let rows = list.items.iter().enumerate().map(|(index, member)| {
                    let to = member.to.as_ref().map(|to| format!(" to {}", in_words(to))).unwrap_or_default();
                    format!("{} · {} · from {}{to}", member.label(index), member.mode, in_words(&member.from))
                });
                (rows.collect(), list.notes)
            }
            ListKind::Places => {
                let list = self.file.places(&self.renaming)?;
                let rows = list.items.iter().map(|place| {
                    let name = if place.name.is_empty() { "No name" } else { &place.name };
                    format!("{name} · {} · at {}", place.categories.join(", "), in_words(&place.position))
                });
                (rows.collect(), list.notes)
            }
        };
        let first_rows = rows.iter().take(MOST_SHOWN_ROWS).map(|row| clipped(row, 140)).collect();
        Ok(Understood { count: rows.len(), first_rows, notes })
    }
}

fn in_words(position: &Position) -> String {
    match position {
        Position::LonLat(at) => format!("{:.5}, {:.5}", at.y, at.x),
        Position::Plane(at) => format!("x {}, y {}", at.x, at.y),
        Position::Node(number) => format!("node {number}"),
        Position::Address(address) => address.clone(),
    }
}
