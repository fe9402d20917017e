//! Telling whether files have changed, and keeping on the disk what is read from them.

use crate::import::Source;
use crate::platform::files;
use crate::support::disk::DiskCache;
use crate::support::{fingerprint, paths::short_name};
use serde::{Serialize, de::DeserializeOwned};
use std::path::{Path, PathBuf};

/// Changes when any of the files does.
pub fn stamp_of<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> u64 {
    let about = |path: &Path| files::about(path).ok();
    let within = |path: &Path| files::list(path).take(100).map(|inner| about(&inner)).collect::<Vec<_>>();
    fingerprint(&paths.into_iter().map(|path| (path, about(path), within(path))).collect::<Vec<_>>())
}

/// Some files, and the cache for all that follows from their content.
pub struct CachedFiles {
    files: Vec<PathBuf>,
    stamp: u64,
    pub disk: DiskCache,
}

impl CachedFiles {
    /// Files of fewer than `least_bytes` are not worth a cache.
    pub fn new(disk: &DiskCache, files: Vec<PathBuf>, least_bytes: u64) -> Self {
        let stamp = stamp_of(&files);
        let content = disk.keeps_anything().then(|| content_of(&files)).flatten();
        let disk = disk.under(content).only_if(content.is_some_and(|(_, bytes)| bytes >= least_bytes));
        Self { files, stamp, disk }
    }

    /// What was read from them before.
    pub fn kept<T: DeserializeOwned>(&self) -> Option<T> {
        self.disk.get(())
    }

    /// If the files have changed since their digest was taken, neither this nor anything after it is kept.
    pub fn keep<T: Serialize>(&mut self, value: &T) {
        self.disk = self.disk.only_if(stamp_of(&self.files) == self.stamp);
        self.disk.put((), value);
    }
}

/// Their digest and size. None if one cannot be read; the import will say why.
fn content_of(files: &[PathBuf]) -> Option<(u128, u64)> {
    let mut hasher = xxhash_rust::xxh3::Xxh3::new();
    let mut size = 0;
    let mut buffer = vec![0; 1 << 18];
    for file in files {
        // The name can decide the format, and appears in the notes.
        hasher.update(short_name(file).as_bytes());
        let mut stream = Source::new(file).ok()?.raw().ok()?;
        while let count @ 1.. = stream.read(&mut buffer).ok()? {
            hasher.update(&buffer[..count]);
            size += count as u64;
        }
    }
    Some((hasher.digest128(), size))
}
