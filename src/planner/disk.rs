//! Imports and hierarchies on the disk. Anything here may be lost or damaged; it is then built again.
//!
//! A file is named by a digest of what it was made from, and ends with a digest of its own content.

use crate::support::{files, pod};
use serde::{Serialize, de::DeserializeOwned};
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::PathBuf;
use std::time::SystemTime;
use xxhash_rust::xxh3::Xxh3;

/// Raise this when an import or a hierarchy would come out differently, or be stored differently.
const FORMAT: u64 = 5;
const MOST_BYTES: u64 = 4 << 30;
const EXTENSION: &str = "fairtrip-cache";

#[derive(Clone)]
pub struct DiskCache {
    folder: PathBuf,
    most_bytes: u64,
}

impl DiskCache {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, most_bytes: MOST_BYTES }
    }

    fn path(&self, digest: u128) -> PathBuf {
        self.folder.join(format!("{digest:032x}.{EXTENSION}"))
    }

    pub fn get<T: DeserializeOwned>(&self, digest: u128) -> Option<T> {
        let mut stream = Summed::new(BufReader::new(File::open(self.path(digest)).ok()?), digest);
        let (value, _) = postcard::from_io((&mut stream, &mut vec![0; pod::RUN_BYTES])).ok()?;
        let mut stored = [0; 8];
        stream.inner.read_exact(&mut stored).ok().filter(|()| stored == stream.checksum())?;
        // The time of last use decides what is evicted.
        let _ =
            File::options().write(true).open(self.path(digest)).and_then(|file| file.set_modified(SystemTime::now()));
        Some(value)
    }

    /// Says whether the value was stored.
    pub fn put<T: Serialize>(&self, digest: u128, value: &T) -> bool {
        let Ok(size) = postcard::serialize_with_flavor(value, postcard::ser_flavors::Size::default()) else {
            return false;
        };
        if size as u64 > self.most_bytes || std::fs::create_dir_all(&self.folder).is_err() {
            return false;
        }
        self.make_room(size as u64 + 8);
        let write = |file: &mut File| {
            let mut stream =
                postcard::to_io(value, Summed::new(BufWriter::new(file), digest)).map_err(io::Error::other)?;
            stream.inner.write_all(&stream.checksum())?;
            stream.flush()
        };
        files::save_with(&self.path(digest), write).is_ok()
    }

    /// Removes the files used longest ago. Only ours: the folder may be the user's choice.
    fn make_room(&self, needed: u64) {
        let entries = std::fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let ours = entries.filter(|entry| {
            entry
                .file_name()
                .to_str()
                .is_some_and(|name| name.ends_with(EXTENSION) || name.starts_with(files::DRAFT_PREFIX))
        });
        files::keep_newest(ours, self.most_bytes.saturating_sub(needed));
    }
}

/// A stream, and the checksum of all that has passed through it.
struct Summed<S> {
    inner: S,
    hasher: Xxh3,
}

impl<S> Summed<S> {
    /// The checksum also ties the content to its name, this release and this byte order.
    fn new(inner: S, digest: u128) -> Self {
        let mut hasher = Xxh3::with_seed(FORMAT);
        hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
        hasher.update(&digest.to_ne_bytes());
        Self { inner, hasher }
    }

    fn checksum(&self) -> [u8; 8] {
        self.hasher.digest().to_ne_bytes()
    }
}

impl<S: Read> Read for Summed<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).inspect(|&count| self.hasher.update(&buffer[..count]))
    }
}

impl<S: Write> Write for Summed<S> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        self.inner.write(buffer).inspect(|&count| self.hasher.update(&buffer[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_or_misnamed_file_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::new(folder.path().to_owned());
        assert!(cache.put(1, &vec![7_u8; 100]));
        assert_eq!(cache.get(1), Some(vec![7_u8; 100]));
        let whole = std::fs::read(cache.path(1)).unwrap();
        std::fs::write(cache.path(2), &whole).unwrap();
        assert_eq!(cache.get::<Vec<u8>>(2), None);
        for damaged in [&whole[..50], &[], &[&whole[..60], &[8], &whole[61..]].concat()] {
            std::fs::write(cache.path(1), damaged).unwrap();
            assert_eq!(cache.get::<Vec<u8>>(1), None);
        }
    }

    #[test]
    fn the_files_used_longest_ago_make_room_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache { folder: folder.path().to_owned(), most_bytes: 2500 };
        std::fs::write(folder.path().join("notes.txt"), [0; 5000]).unwrap();
        for digest in [1, 2] {
            cache.put(digest, &vec![0_u8; 1000]);
            let long_ago = SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(digest as u64);
            std::fs::File::options().write(true).open(cache.path(digest)).unwrap().set_modified(long_ago).unwrap();
        }
        cache.get::<Vec<u8>>(1);
        cache.put(3, &vec![0_u8; 1000]);
        assert_eq!([1, 2, 3].map(|digest| cache.path(digest).exists()), [true, false, true]);
        assert!(folder.path().join("notes.txt").exists());
    }
}
