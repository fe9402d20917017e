//! Keeps a copy of unsaved work, so that it can be offered back after a kill or a crash.
//!
//! Each window holds a lock beside its copy. The system frees the lock however the process ends, so a
//! copy whose lock is free was left behind.

use super::document::Document;
use crate::platform::clock;
use crate::platform::environment;
use crate::platform::environment::Home;
use crate::platform::files;
use crate::platform::files::File;
use crate::scenario::ScenarioData;
use crate::support::paths;
use crate::support::saving;
use serde::{Deserialize, Serialize};

use std::io::Write;
use std::path::{Path, PathBuf};

/// A disk that is full or gone is not tried in every frame.
const SECONDS_BETWEEN_TRIES: f64 = 5.0;

#[derive(Serialize, Deserialize)]
struct Copy {
    /// Where the scenario is saved, if it ever was.
    file: Option<String>,
    scenario: serde_json::Value,
}

#[derive(Clone)]
pub struct UnsavedWork {
    path: PathBuf,
    pub file: Option<PathBuf>,
    pub scenario: ScenarioData,
}

pub struct Recovery {
    folder: Option<PathBuf>,
    own: Option<(PathBuf, File)>,
    kept: Option<ScenarioData>,
    /// When a copy last could not be written, in seconds.
    failed_at: Option<f64>,
}

impl UnsavedWork {
    pub fn discard(&self) {
        remove(&self.path);
    }
}

fn remove(copy: &Path) {
    let _ = files::remove(copy);
    let _ = files::remove(&copy.with_extension("lock"));
}

impl Recovery {
    pub fn new(home: Option<&Home>) -> Self {
        Self { folder: home.map(|home| home.recovery.clone()), own: None, kept: None, failed_at: None }
    }

    /// The newest work of a window that is gone.
    pub fn left_behind(&self) -> Option<UnsavedWork> {
        let paths = files::list(self.folder.as_ref()?);
        let is_abandoned = |path: &PathBuf| !files::is_held(&path.with_extension("lock"));
        let read = |path: PathBuf| {
            let copy: Copy = serde_json::from_slice(&files::read(&path).ok()?).ok()?;
            Some(UnsavedWork {
                scenario: ScenarioData::from_json(&copy.scenario.to_string(), Path::new(".")).ok()?,
                file: copy.file.as_deref().map(paths::from_text),
                path,
            })
        };
        paths
            .filter(|path| path.extension().is_some_and(|extension| extension == "json"))
            .filter(is_abandoned)
            .filter_map(read)
            .max_by_key(|work| work.path.clone())
    }

    /// Brings the copy up to date, or removes it when nothing is unsaved. Says whether the work is safe.
    pub fn keep(&mut self, document: &Document, now: f64) -> bool {
        if !document.is_unsaved() || document.is_lesson {
            self.forget();
            return true;
        }
        let is_kept = self.kept.as_ref() == Some(document.scenario());
        if is_kept || self.failed_at.is_some_and(|failed| now < failed + SECONDS_BETWEEN_TRIES) {
            return is_kept;
        }
        let is_written = self.write(document).is_some();
        self.kept = is_written.then(|| document.scenario().clone());
        self.failed_at = (!is_written).then_some(now);
        is_written
    }

    fn write(&mut self, document: &Document) -> Option<()> {
        if self.own.is_none() {
            let folder = self.folder.as_ref()?;
            files::make_folder(folder).ok()?;
            let path =
                folder.join(format!("{}-{}.json", clock::timestamp().as_nanosecond(), environment::process_id()));
            let lock = files::hold(&path.with_extension("lock")).ok()??;
            self.own = Some((path, lock));
        }
        let json = serde_json::to_vec(&Copy {
            file: document.file.as_deref().map(paths::to_text),
            scenario: serde_json::from_str(&document.scenario().to_json(None).ok()?).ok()?,
        })
        .ok()?;
        // Not flushed to the disk, which would stall a frame; a killed process loses nothing by that.
        saving::save_with(&self.own.as_ref()?.0, |file| file.write_all(&json)).ok()
    }

    pub fn forget(&mut self) {
        self.kept = None;
        if let Some((path, lock)) = self.own.take() {
            drop(lock);
            remove(&path);
        }
    }
}
