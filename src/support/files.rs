//! Writing files so that a failure never damages the old one, and where fairtrip keeps its own.

use super::{Error, Result};
use std::fs::DirEntry;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// How the name of a file that is still being written begins.
pub const DRAFT_PREFIX: &str = ".fairtrip-";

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
        // Created as any new file is, not with a temporary file's private permissions.
        let mut draft =
            tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder, |path| std::fs::File::create_new(path))?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old)?;
        }
        write(draft.as_file_mut())?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause| Error::file(path, format!("could not be saved, and is as it was: {cause}")))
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
