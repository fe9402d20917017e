//! Telling whether files have changed, and keeping on the disk what is read from them.

use crate::import::Source;
use crate::support::disk::DiskCache;
use crate::support::{Result, files::short_name, fingerprint};
use serde::{Serialize, de::DeserializeOwned};
use std::path::{Path, PathBuf};

/// Changes when any of the files does.
pub fn stamp_of<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> u64 {
    let about = |path: &Path| path.metadata().ok().map(|about| (about.len(), about.modified().ok()));
    let within = |path: &Path| {
        std::fs::read_dir(path)
            .into_iter()
            .flatten()
            .flatten()
            .take(100)
            .map(|entry| about(&entry.path()))
            .collect::<Vec<_>>()
    };
    fingerprint(&paths.into_iter().map(|path| (path, about(path), within(path))).collect::<Vec<_>>())
}

/// What `read` makes of `files`, and the cache for all that follows from them. Files of fewer than `least_bytes`
/// are not worth one.
pub fn read_through<T: Serialize + DeserializeOwned>(
    disk: &DiskCache,
    files: &[PathBuf],
    least_bytes: u64,
    read: impl FnOnce() -> Result<T>,
) -> Result<(T, DiskCache)> {
    let stamp = stamp_of(files);
    let content = disk.keeps_anything().then(|| content_of(files)).flatten();
    let disk = disk.under(content).only_if(content.is_some_and(|(_, bytes)| bytes >= least_bytes));
    if let Some(value) = disk.get(()) {
        return Ok((value, disk));
    }
    let value = read()?;
    let disk = disk.only_if(stamp_of(files) == stamp);
    disk.put((), &value);
    Ok((value, disk))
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
