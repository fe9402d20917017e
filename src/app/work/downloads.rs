//! The list of downloaded files, and refreshing or deleting one.

use super::task::Task;
use crate::cities::{self, Client, Kept, Refreshed};
use crate::support::Result;
use std::path::PathBuf;
use std::task::Waker;

pub struct Downloads {
    pub folder: PathBuf,
    /// The files of the open trip, wherever they are.
    pub in_use: Vec<PathBuf>,
    pub files: Vec<Kept>,
    /// These keep their rows, or a second click would meet the next file's button.
    pub deleted: Vec<PathBuf>,
    pub refreshing: Option<Task<(Kept, Refreshed)>>,
    /// What came of the last thing that was done.
    pub outcome: Option<Result<String>>,
}

impl Downloads {
    pub fn new(folder: PathBuf, in_use: Vec<PathBuf>) -> Self {
        let mut downloads =
            Self { folder, in_use, files: Vec::new(), deleted: Vec::new(), refreshing: None, outcome: None };
        downloads.list();
        downloads
    }

    fn list(&mut self) {
        self.deleted.clear();
        self.files = Kept::all_in(&self.folder);
        let elsewhere = self.in_use.iter().filter(|path| path.parent() != Some(&self.folder));
        self.files.extend(elsewhere.filter_map(|path| Kept::at(path)));
    }

    pub fn refresh(&mut self, waker: &Waker, client: &Client, kept: Kept) {
        let client = client.clone();
        self.outcome = None;
        self.refreshing = Some(Task::once(waker, move |control| {
            cities::refresh(&kept.origin, &kept.path, &client, control).map(|refreshed| (kept, refreshed))
        }));
    }

    pub fn cancel(&mut self) {
        self.refreshing = None;
        self.list();
    }

    pub fn delete(&mut self, kept: &Kept) {
        match kept.delete() {
            Ok(()) => self.deleted.push(kept.path.clone()),
            Err(error) => self.outcome = Some(Err(error)),
        }
    }

    /// Says whether a file of the open trip has been replaced.
    pub fn poll(&mut self) -> bool {
        let Some(outcome) = Task::finish(&mut self.refreshing) else { return false };
        self.list();
        let is_in_use = |kept: &Kept| self.in_use.contains(&kept.path.with_file_name(&kept.origin.file_name));
        let must_reopen =
            outcome.as_ref().is_ok_and(|(kept, refreshed)| *refreshed != Refreshed::NothingNewer && is_in_use(kept));
        self.outcome = Some(outcome.map(|(kept, refreshed)| in_words(&kept.origin.title, &refreshed)));
        must_reopen
    }
}

fn in_words(title: &str, refreshed: &Refreshed) -> String {
    match refreshed {
        Refreshed::NothingNewer => format!("The server has nothing newer for {title}."),
        Refreshed::Renewed => format!("{title} is renewed."),
        Refreshed::EndedOn(day) => {
            format!(
                "The server's newest for {title} ended on {}. Its agency may have a newer one.",
                day.strftime("%-d %b %Y")
            )
        }
    }
}
