//! Files and folders.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

pub use std::fs::File;

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Kind {
    File,
    Folder,
    /// Such as a pipe or a device.
    Other,
}

#[derive(Clone, Copy, Hash)]
pub struct About {
    pub kind: Kind,
    pub bytes: u64,
    pub modified: Option<SystemTime>,
}

impl About {
    /// Since it was last written. None if that is not known, or lies ahead.
    pub fn age(&self) -> Option<Duration> {
        self.modified?.elapsed().ok()
    }
}

/// Follows links.
pub fn about(path: &Path) -> io::Result<About> {
    let found = path.metadata()?;
    let kind = if found.is_file() {
        Kind::File
    } else if found.is_dir() {
        Kind::Folder
    } else {
        Kind::Other
    };
    Ok(About { kind, bytes: found.len(), modified: found.modified().ok() })
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// `path` itself, if that cannot be worked out.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// With every link followed. `path` itself, if it does not exist.
pub fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub fn open(path: &Path) -> io::Result<File> {
    File::open(path)
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    std::fs::read(path)
}

pub fn read_first(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Opens a file to read and write, and makes it if need be. None if another process holds it.
/// The system lets go of it however this process ends.
pub fn hold(path: &Path) -> io::Result<Option<File>> {
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    // Where the system has no locks, no one is kept from working.
    let is_taken = matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock));
    Ok(if is_taken { None } else { Some(file) })
}

/// Also true where the system cannot tell.
pub fn is_held(path: &Path) -> bool {
    File::open(path).is_ok_and(|file| file.try_lock().is_err())
}

/// Marks a file as written just now.
pub fn touch(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path)?.set_modified(SystemTime::now())
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    std::fs::rename(from, to)
}

pub fn remove(path: &Path) -> io::Result<()> {
    std::fs::remove_file(path)
}

pub fn remove_empty_folder(path: &Path) -> io::Result<()> {
    std::fs::remove_dir(path)
}

/// With any folders above it.
pub fn make_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir_all(path)
}

/// What a folder holds, in no order. Nothing, if it cannot be read.
pub fn list(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// The files in `folder` and in all folders below it. Links are not followed.
pub fn all_under(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in list(folder) {
        if path.is_dir() && !path.is_symlink() {
            found.extend(all_under(&path));
        } else {
            found.push(path);
        }
    }
    found
}
