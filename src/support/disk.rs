//! What is slow to work out, kept on the disk. Anything here may be lost or damaged; it is then made again.
//!
//! A file is named by a digest of what it was made from, and ends with a digest of its own content.

use super::recent::log_lookup;
use super::{Error, Result, lock, pod};
use crate::platform::files;
use crate::platform::replacing::is_a_draft;
use crate::support::saving;
use serde::{Serialize, de::DeserializeOwned};
use std::hash::Hash;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use xxhash_rust::xxh3::Xxh3;

/// Raise this when anything that is kept would come out differently, or be stored differently.
const FORMAT: u64 = 10;
const MOST_BYTES: u64 = 4 << 30;
const EXTENSION: &str = "fairtrip-cache";
const CHECKSUM_BYTES: u64 = 8;
/// Room for the dates and zones of a file, which the reader holds until it ends.
const MOST_TEXT_BYTES: u64 = 256 << 20;

/// The default one keeps nothing.
#[derive(Clone, Default)]
pub struct DiskCache {
    folder: Option<Arc<Folder>>,
    /// A digest of all that its values depend on, besides their keys.
    basis: u128,
}

struct Folder {
    path: PathBuf,
    most_bytes: u64,
    first_failure: Mutex<Option<Error>>,
}

impl DiskCache {
    pub fn new(folder: PathBuf) -> Self {
        Self::of_size(folder, MOST_BYTES)
    }

    fn of_size(path: PathBuf, most_bytes: u64) -> Self {
        Self { folder: Some(Arc::new(Folder { path, most_bytes, first_failure: Mutex::default() })), basis: 0 }
    }

    pub fn keeps_anything(&self) -> bool {
        self.folder.is_some()
    }

    /// The part of this cache for values that also depend on `key`.
    pub fn under(&self, key: impl Hash) -> Self {
        Self { folder: self.folder.clone(), basis: self.digest(key) }
    }

    /// For values that depend on all that either cache's do.
    pub fn under_both(&self, other: &Self) -> Self {
        self.under(other.basis).only_if(other.keeps_anything())
    }

    pub fn only_if(&self, is_worth_it: bool) -> Self {
        if is_worth_it { self.clone() } else { Self::default() }
    }

    fn digest(&self, key: impl Hash) -> u128 {
        let mut hasher = Xxh3::new();
        (self.basis, key).hash(&mut hasher);
        hasher.digest128()
    }

    pub fn get<T: DeserializeOwned>(&self, key: impl Hash) -> Option<T> {
        let digest = self.digest(key);
        let path = self.folder.as_ref()?.path_of(digest);
        let value = read(&path, digest);
        log_lookup::<T>("disk", value.is_some());
        let value = value?;
        // The time of last use decides what is evicted.
        let _ = files::touch(&path);
        Some(value)
    }

    /// A failure stops no one; [`Self::check_all_was_kept`] tells of it.
    pub fn put<T: Serialize>(&self, key: impl Hash, value: &T) {
        if let Some(folder) = &self.folder
            && let Err(error) = folder.write(self.digest(key), value)
        {
            lock(&folder.first_failure).get_or_insert(error);
        }
    }

    pub fn get_or_make<T>(&self, key: impl Hash, make: impl FnOnce() -> Result<T>) -> Result<T>
    where
        T: Serialize + DeserializeOwned,
    {
        match self.get(&key) {
            Some(value) => Ok(value),
            None => make().inspect(|value| self.put(&key, value)),
        }
    }

    pub fn check_all_was_kept(&self) -> Result<()> {
        match &self.folder {
            Some(folder) => lock(&folder.first_failure).take().map_or(Ok(()), Err),
            None => Err(Error::scenario("There is no folder for caches. Name one in FAIRTRIP_HOME.")),
        }
    }
}

fn read<T: DeserializeOwned>(path: &Path, digest: u128) -> Option<T> {
    let file = files::open(path).ok()?;
    let bytes = files::about(path).ok()?.bytes.checked_sub(CHECKSUM_BYTES)?;
    let mut stream = BufReader::with_capacity(1 << 16, Summed::new((&file).take(bytes), digest));
    let mut scratch = vec![0; pod::RUN_BYTES + bytes.min(MOST_TEXT_BYTES) as usize];
    let (value, _) = postcard::from_io((&mut stream, &mut scratch)).ok()?;
    let mut stored = [0; CHECKSUM_BYTES as usize];
    (&file).read_exact(&mut stored).ok()?;
    (stored == stream.get_ref().checksum()).then_some(value)
}

impl Folder {
    fn path_of(&self, digest: u128) -> PathBuf {
        self.path.join(format!("{digest:032x}.{EXTENSION}"))
    }

    fn write<T: Serialize>(&self, digest: u128, value: &T) -> Result<()> {
        let failure =
            |cause: &dyn std::fmt::Display| Error::file(&self.path, format!("a cache cannot be kept there: {cause}"));
        let size = postcard::serialize_with_flavor(value, postcard::ser_flavors::Size::default());
        let bytes = size.map_err(|cause| failure(&cause))? as u64 + CHECKSUM_BYTES;
        if bytes > self.most_bytes {
            return Err(failure(&format!(
                "it takes {} MB, past the limit of {} MB",
                bytes >> 20,
                self.most_bytes >> 20
            )));
        }
        files::make_folder(&self.path).map_err(|cause| failure(&cause))?;
        self.make_room(bytes);
        saving::save_with(&self.path_of(digest), |file| {
            let mut stream = BufWriter::with_capacity(1 << 16, Summed::new(file, digest));
            if let Err(cause) = postcard::to_io(value, &mut stream) {
                // Postcard drops the system's reason, which another write gives again.
                stream.write_all(&[0]).and_then(|()| stream.flush())?;
                return Err(io::Error::other(cause));
            }
            let summed = stream.into_inner()?;
            let checksum = summed.checksum();
            summed.inner.write_all(&checksum)
        })
    }

    /// Removes the files used longest ago. Only ours: the folder may be the user's choice.
    fn make_room(&self, needed: u64) {
        let is_ours = |path: &PathBuf| path.extension().is_some_and(|ending| ending == EXTENSION) || is_a_draft(path);
        let ours = files::list(&self.path).filter(is_ours);
        saving::keep_newest(ours, self.most_bytes.saturating_sub(needed));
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
    use std::fs::File;
    use std::time::SystemTime;

    fn path(cache: &DiskCache, key: i32) -> PathBuf {
        cache.folder.as_ref().unwrap().path_of(cache.digest(key))
    }

    #[test]
    fn a_damaged_or_misnamed_file_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::new(folder.path().to_owned());
        cache.put(1, &vec![7_u8; 100]);
        assert_eq!(cache.get(1), Some(vec![7_u8; 100]));
        assert_eq!(cache.under("another map").get::<Vec<u8>>(1), None);
        let whole = std::fs::read(path(&cache, 1)).unwrap();
        std::fs::write(path(&cache, 2), &whole).unwrap();
        assert_eq!(cache.get::<Vec<u8>>(2), None);
        for damaged in [&whole[..50], &[], &[&whole[..60], &[8], &whole[61..]].concat()] {
            std::fs::write(path(&cache, 1), damaged).unwrap();
            assert_eq!(cache.get::<Vec<u8>>(1), None);
        }
    }

    #[test]
    fn the_files_used_longest_ago_make_room_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::of_size(folder.path().to_owned(), 2500);
        std::fs::write(folder.path().join("notes.txt"), [0; 5000]).unwrap();
        for key in [1, 2] {
            cache.put(key, &vec![0_u8; 1000]);
            let long_ago = SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(key as u64);
            File::options().write(true).open(path(&cache, key)).unwrap().set_modified(long_ago).unwrap();
        }
        cache.get::<Vec<u8>>(1);
        cache.put(3, &vec![0_u8; 1000]);
        assert_eq!([1, 2, 3].map(|key| path(&cache, key).exists()), [true, false, true]);
        assert!(folder.path().join("notes.txt").exists());

        cache.check_all_was_kept().unwrap();
        cache.under("a map").put(4, &vec![0_u8; 3000]);
        assert!(cache.check_all_was_kept().unwrap_err().to_string().contains("past the limit"));
    }
}
