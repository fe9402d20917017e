//! What must be answered or closed before the work goes on.
//!
//! The text being typed into a dialog is a draft, which its panel changes in place until it is submitted.

use crate::app::model::recovery::UnsavedWork;
use crate::app::model::settings::Settings;
use crate::app::work::city::{AreaChoice, CityDownload};
use crate::app::work::downloads::Downloads;
use crate::app::work::export::Sharing;
use crate::app::work::file_dialog::{Asking, SystemDialogs};
use crate::app::work::list_preview::ListPreview;
use crate::app::work::opening::{Missing, Opened, TooLarge};
use crate::app::work::share_preview::SharePreview;
use crate::app::work::task::Task;
use crate::export::Format;
use crate::platform::environment;
use crate::platform::files;
use crate::support::{Error, paths, paths::short_name};
use std::path::{Path, PathBuf, is_separator};
use std::task::Waker;
use std::time::Duration;

/// A system dialog that closes sooner than this was never there.
const LEAST_DIALOG_LIFE: Duration = Duration::from_secs(2);

pub enum Dialog {
    Path(Box<PathPrompt>),
    /// The document's name, and what waits for the answer.
    Unsaved(String, Option<Pending>),
    Recover(Box<UnsavedWork>),
    List(Box<ListPreview>),
    /// Settings being changed.
    Tiles(Box<Settings>),
    City(Box<CityDownload>),
    /// A map that does not fit the memory, and the part of it to import.
    Cut(Box<TooLarge>, Box<AreaChoice>),
    Downloads(Box<Downloads>),
    Share(Box<SharePreview>),
    FilesByHand,
    Shortcuts,
    About,
}

/// What would lose unsaved work, and so waits until that is saved or given up.
pub enum Pending {
    Close,
    LeaveLesson,
    ReplaceWith(Box<Opened>),
}

/// What a path is asked for.
pub enum Purpose {
    Open,
    /// With what is to follow.
    Save(Option<Pending>),
    Lesson(Option<Pending>),
    Export(Format, Sharing),
    Experiment,
    Locate(Box<Missing>),
}

impl Purpose {
    /// The extension of the file to be written, if one is.
    pub fn writes(&self) -> Option<&'static str> {
        match self {
            Self::Save(_) | Self::Lesson(_) => Some("json"),
            Self::Export(format, _) => Some(format.extension()),
            Self::Experiment => Some("csv"),
            Self::Open | Self::Locate(_) => None,
        }
    }

    /// Where a prompt starts, and the name that it offers for a file to be written.
    fn folder_and_name(&self, suggestion: &Path) -> (PathBuf, Option<String>) {
        let folder = suggestion.parent().map(Path::to_owned).unwrap_or_default();
        (folder, self.writes().map(|extension| short_name(&suggestion.with_extension(extension))))
    }
}

pub struct PathPrompt {
    pub purpose: Purpose,
    pub text: String,
    /// The system's own dialog, while it is open beside this one.
    pub system: Option<Task<Vec<PathBuf>>>,
    pub failure: Option<Error>,
    /// The folder last listed, and its entries; a folder's name ends in a separator.
    pub listing: Option<(PathBuf, Vec<String>)>,
    /// The field is to take the keyboard, with its text selected from this character on.
    pub focus_from: Option<usize>,
}

pub(super) enum SystemAnswer {
    Chosen(PathBuf),
    Several(Vec<PathBuf>),
    Cancelled,
}

impl PathPrompt {
    pub(super) fn new(purpose: Purpose, suggestion: &Path) -> Self {
        let (folder, name) = purpose.folder_and_name(suggestion);
        let text = paths::to_text(&folder.join(name.unwrap_or_default()));
        Self { purpose, text, system: None, failure: None, listing: None, focus_from: Some(0) }
    }

    pub(super) fn ask_the_system(&mut self, waker: &Waker, dialogs: &SystemDialogs, suggestion: &Path) {
        let (folder, name) = self.purpose.folder_and_name(suggestion);
        let asking = match (&self.purpose, name.zip(self.purpose.writes())) {
            (_, Some((name, extension))) => Asking::WhereToSave { name, extension },
            (Purpose::Open, None) => Asking::WhatToOpen,
            (_, None) => Asking::WhereOneFileIs,
        };
        self.system = Some(dialogs.start(waker, folder, asking));
    }

    /// What follows once the system's dialog has closed.
    pub(super) fn poll(&mut self) -> Option<SystemAnswer> {
        let was_shown = self.system.as_ref()?.age() > LEAST_DIALOG_LIFE;
        let path = match Task::finish(&mut self.system)?.ok()? {
            none if none.is_empty() => return was_shown.then_some(SystemAnswer::Cancelled),
            several if several.len() > 1 => return Some(SystemAnswer::Several(several)),
            mut one => one.pop()?,
        };
        let completed = self.completed(path.clone());
        if completed != path && files::exists(&completed) {
            // The system has not asked whether to replace that one.
            self.text = paths::to_text(&path);
            return None;
        }
        Some(SystemAnswer::Chosen(completed))
    }

    /// As a person would paste it: perhaps quoted, as a file link, or from their home folder.
    pub fn typed_path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        if let Some(rest) = text.strip_prefix('~')
            && let Some(home) = environment::users_folder()
        {
            return home.join(rest.trim_start_matches(is_separator));
        }
        paths::from_text(text)
    }

    /// Adds the extension, rather than replace what only looks like one.
    pub fn completed(&self, mut path: PathBuf) -> PathBuf {
        if let Some(extension) = self.purpose.writes()
            && !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
        {
            path.add_extension(extension);
        }
        files::absolute(&path)
    }

    pub fn retype(&mut self, path: &Path) {
        self.text = paths::to_text(path);
        self.focus_from = Some(self.text.chars().count());
        self.system = None;
    }
}
