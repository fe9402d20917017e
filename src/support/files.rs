//! Writing files so that a failure never damages the old one, and where fairtrip keeps its own.

use super::{Error, Result};
use std::collections::BTreeSet;
use std::fs::DirEntry;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

/// How the name of a file that is still being written begins.
pub const DRAFT_PREFIX: &str = ".fairtrip-";
const DRAFT_LETTERS: usize = 6;

/// Replaces `path` with `bytes`, wholly or not at all.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    save_with(path, |file| {
        file.write_all(bytes)?;
        file.sync_all()
    })
}

/// Like [`save`], with the content written by `write`.
pub fn save_with(path: &Path, write: impl FnOnce(&mut std::fs::File) -> io::Result<()>) -> Result<()> {
    let attempt = || {
        // Follow a link, so that its target changes and the link stays one.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let old = target.metadata().ok().map(|old| old.permissions());
        if old.as_ref().is_some_and(|old| old.readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        let folder = target.parent().filter(|folder| folder.is_dir());
        let folder = folder.ok_or_else(|| io::Error::other("its folder does not exist"))?;
        remove_abandoned_drafts(folder);
        // Created as any new file is, not with a temporary file's private permissions.
        let mut draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .rand_bytes(DRAFT_LETTERS)
            .make_in(folder, |path| std::fs::File::create_new(path))?;
        // The system frees the lock however this process ends.
        let _ = draft.as_file().try_lock();
        if let Some(old) = old {
            draft.as_file().set_permissions(old)?;
        }
        write(draft.as_file_mut())?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause| Error::file(path, format!("could not be saved, and is as it was: {cause}")))
}

/// Those that a killed process has left. A folder is looked through once in a run, since a cache's is large.
fn remove_abandoned_drafts(folder: &Path) {
    static TIDIED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    // Held throughout, so that no other thread is just beginning a draft there.
    let mut tidied = super::lock(&TIDIED);
    if !tidied.insert(folder.to_owned()) {
        return;
    }
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_a_draft =
            entry.file_name().to_str().and_then(|name| name.strip_prefix(DRAFT_PREFIX)).is_some_and(|rest| {
                rest.len() == DRAFT_LETTERS && rest.chars().all(|letter| letter.is_ascii_alphanumeric())
            });
        if is_a_draft && is_abandoned(&entry) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(draft: &DirEntry) -> bool {
    let Some(about) = draft.metadata().ok().filter(|about| about.is_file()) else { return false };
    // Another process may have made it this instant, and not have locked it yet.
    let age = about.modified().ok().and_then(|written| written.elapsed().ok());
    let is_just_begun = about.len() == 0 && age.is_none_or(|age| age < Duration::from_secs(1));
    !is_just_begun && std::fs::File::open(draft.path()).is_ok_and(|file| file.try_lock().is_ok())
}

/// Removes the oldest of `files` until the rest fit in `most_bytes`.
pub fn keep_newest(files: impl IntoIterator<Item = DirEntry>, most_bytes: u64) {
    let described =
        |file: DirEntry| file.metadata().ok().map(|about| (about.modified().ok(), about.len(), file.path()));
    let mut files: Vec<_> = files.into_iter().filter_map(described).collect();
    files.sort();
    let mut used = 0;
    for (_, size, path) in files.into_iter().rev() {
        used += size;
        if used > most_bytes {
            let _ = std::fs::remove_file(path);
        }
    }
}

/// The files in `folder` and in all folders below it. Links are not followed.
pub fn all_under(folder: &Path) -> Vec<DirEntry> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let is_folder = |entry: &DirEntry| entry.file_type().is_ok_and(|kind| kind.is_dir());
    entries.flat_map(|entry| if is_folder(&entry) { all_under(&entry.path()) } else { vec![entry] }).collect()
}

/// The folders for caches, downloads, settings and recovery files.
#[derive(Clone, Debug)]
pub struct Home {
    pub cache: PathBuf,
    pub downloads: PathBuf,
    pub settings: PathBuf,
    pub recovery: PathBuf,
}

impl Home {
    /// Under `FAIRTRIP_HOME`, or else in the platform's usual folders.
    pub fn find() -> Option<Self> {
        if let Some(root) = std::env::var_os("FAIRTRIP_HOME").filter(|root| !root.is_empty()) {
            return Some(Self::at(Path::new(&root)));
        }
        let folders = directories::ProjectDirs::from("", "", "fairtrip")?;
        Some(Self {
            cache: folders.cache_dir().to_owned(),
            downloads: folders.data_local_dir().join("downloads"),
            settings: folders.config_dir().join("settings.json"),
            recovery: folders.data_local_dir().join("recovery"),
        })
    }

    pub fn at(root: &Path) -> Self {
        Self {
            cache: root.join("cache"),
            downloads: root.join("downloads"),
            settings: root.join("settings.json"),
            recovery: root.join("recovery"),
        }
    }
}

/// The last part of a path, for titles and lists.
pub fn short_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_leaves_the_old_file_whole_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("trip.json");
        save(&path, b"old").unwrap();
        let error = save_with(&path, |file| {
            file.write_all(b"half of the n")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().to_string().contains("trip.json"));
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn the_next_save_removes_a_killed_writers_draft_but_no_living_ones() {
        let folder = tempfile::tempdir().unwrap();
        let files =
            [".fairtrip-Killed", ".fairtrip-Living", ".fairtrip-notes.txt"].map(|name| folder.path().join(name));
        for file in &files {
            std::fs::write(file, "half").unwrap();
        }
        let living = std::fs::File::open(&files[1]).unwrap();
        living.lock().unwrap();
        save(&folder.path().join("plan.html"), b"whole").unwrap();
        assert_eq!(files.map(|file| file.exists()), [false, true, true]);
    }

    #[test]
    fn a_read_only_file_or_a_missing_folder_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("trip.json");
        save(&path, b"old").unwrap();
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(&path, permissions).unwrap();
        assert!(save(&path, b"new").unwrap_err().to_string().contains("read-only"));
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert!(save(&folder.path().join("gone/trip.json"), b"new").unwrap_err().to_string().contains("folder"));
    }
}
