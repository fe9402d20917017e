//! Downloaded files. A hidden record beside each says where it came from.

use crate::platform::files;
use crate::support::paths;
use crate::support::saving;
use crate::support::{Error, Result};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::time::Duration;

const RECORD_ENDING: &str = ".origin";
const PART_ENDING: &str = ".part";
const MOST_RECORD_BYTES: u64 = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Content {
    Map,
    Timetable,
}

/// A file that a catalogue offers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub content: Content,
    pub title: String,
    /// Never taken from a record, which is named after its file.
    #[serde(skip)]
    pub file_name: String,
    pub address: String,
    /// The address of its terms, if the catalogue has one.
    pub licence: Option<String>,
}

impl Origin {
    /// Of a file that was downloaded, even if it has been deleted since.
    pub fn of(file: &Path) -> Option<Self> {
        Some(Record::of(file)?.origin)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    #[serde(flatten)]
    pub origin: Origin,
    /// The server's entity tag or date for this version of the file.
    pub validator: Option<String>,
}

impl Record {
    pub fn of(file: &Path) -> Option<Self> {
        let json = files::read_first(&record_of(file), MOST_RECORD_BYTES).ok()?;
        let mut record: Self = serde_json::from_slice(&json).ok()?;
        record.origin.file_name = paths::short_name(file);
        Some(record)
    }

    pub fn save_for(&self, file: &Path) -> Result<()> {
        saving::save(&record_of(file), &serde_json::to_vec_pretty(self).map_err(Error::internal)?)
    }
}

fn record_of(file: &Path) -> PathBuf {
    file.with_file_name(format!(".{}{RECORD_ENDING}", paths::short_name(file)))
}

/// Where a file is until it is whole.
pub fn part_of(file: &Path) -> PathBuf {
    file.with_file_name(format!("{}{PART_ENDING}", paths::short_name(file)))
}

/// Removes a file and its record.
pub fn remove(file: &Path) -> Result<()> {
    remove_if_there(file)?;
    let _ = files::remove(&record_of(file));
    Ok(())
}

fn remove_if_there(file: &Path) -> Result<()> {
    match files::remove(file) {
        Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => Err(Error::io(file, &cause)),
        _ => Ok(()),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Kept {
    pub path: PathBuf,
    pub origin: Origin,
    pub bytes: u64,
    /// Since it was downloaded, or found to be current.
    pub age: Duration,
    pub is_whole: bool,
}

impl Kept {
    /// None unless fairtrip has downloaded it.
    pub fn at(path: &Path) -> Option<Self> {
        let mut origin = Origin::of(path)?;
        let about = files::about(path).ok()?;
        let unfinished = origin.file_name.strip_suffix(PART_ENDING).map(str::to_owned);
        let is_whole = unfinished.is_none();
        origin.file_name = unfinished.unwrap_or(origin.file_name);
        let age = files::about(&record_of(path)).ok()?.age().unwrap_or_default();
        Some(Self { path: path.to_owned(), origin, bytes: about.bytes, age, is_whole })
    }

    /// The maps first.
    pub fn all_in(folder: &Path) -> Vec<Self> {
        let mut all: Vec<Self> = files::list(folder).filter_map(|path| Self::at(&path)).collect();
        all.sort_by_key(|kept| (kept.origin.content, kept.origin.title.clone()));
        all
    }

    /// A whole file's record stays, so that a saved trip can download it again.
    pub fn delete(&self) -> Result<()> {
        if self.is_whole { remove_if_there(&self.path) } else { remove(&self.path) }
    }

    /// "today", "3 days ago".
    pub fn age_in_words(&self) -> String {
        match self.age.as_secs() / 86_400 {
            0 => "today".into(),
            1 => "yesterday".into(),
            days @ ..60 => format!("{days} days ago"),
            days => format!("{} months ago", days / 30),
        }
    }
}
