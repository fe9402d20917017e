//! Writing files so that a failure never damages the old one, and keeping a cache to its size.

use super::{Error, Result};
use crate::platform::files::{self, File};
use crate::platform::replacing::replace;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Replaces `path` with `bytes`, wholly or not at all.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    save_with(path, |file| {
        file.write_all(bytes)?;
        file.sync_all()
    })
}

/// Like [`save`], with the content written by `write`.
pub fn save_with(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    replace(path, write).map_err(|cause| Error::file(path, format!("could not be saved, and is as it was: {cause}")))
}

/// Removes the oldest of `paths` until the rest fit in `most_bytes`.
pub fn keep_newest(paths: impl IntoIterator<Item = PathBuf>, most_bytes: u64) {
    let mut found = Vec::new();
    for path in paths {
        if let Ok(about) = files::about(&path) {
            found.push((about.modified, about.bytes, path));
        }
    }
    found.sort();
    let mut used = 0;
    for (_, bytes, path) in found.into_iter().rev() {
        used += bytes;
        if used > most_bytes {
            let _ = files::remove(&path);
        }
    }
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
