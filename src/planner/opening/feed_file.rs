//! The feeds of one zip or folder, as far as they serve a map.

use super::cached_files::{CachedFiles, stamp_of};
use super::routable::RoutableMap;
use crate::geometry::METRES_PER_DEGREE;
use crate::import::gtfs;
use crate::map::timetable::Feed;
use crate::platform::files;
use crate::routing::JOINING_METRES;
use crate::support::{Control, Error, Result, disk::DiskCache, fingerprint};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct FeedFile {
    pub stamp: u64,
    pub feeds: Vec<Arc<Feed>>,
    /// For all that is worked out from them.
    pub disk: DiskCache,
}

impl FeedFile {
    pub fn stamp(map_stamp: u64, path: &PathBuf) -> u64 {
        fingerprint(&(map_stamp, stamp_of([path])))
    }

    /// From the cache of the map, which need not be open yet.
    pub fn kept(map_stamp: u64, map_disk: &DiskCache, path: &PathBuf) -> Option<Self> {
        let stamp = Self::stamp(map_stamp, path);
        let cached = cached_files(map_disk, path);
        Some(Self::new(stamp, path, cached.kept()?, cached.disk))
    }

    pub fn open(routable: &RoutableMap, path: &PathBuf, control: &Control) -> Result<Self> {
        if !routable.map.has_streets() {
            return Err(Error::file(path, "timetables need an OpenStreetMap map, for the walks"));
        }
        control.stage("Reading the timetable")?;
        let stamp = Self::stamp(routable.stamp, path);
        let mut cached = cached_files(&routable.disk, path);
        if let Some(feeds) = cached.kept() {
            return Ok(Self::new(stamp, path, feeds, cached.disk));
        }
        let bounds = routable.map.frame.bounds;
        let margin = JOINING_METRES / METRES_PER_DEGREE / bounds.centre().y.to_radians().cos().max(0.01);
        let feeds = gtfs::read(path, Some(bounds.grown(margin)), control)?;
        cached.keep(&feeds);
        Ok(Self::new(stamp, path, feeds, cached.disk))
    }

    fn new(stamp: u64, path: &Path, feeds: Vec<Feed>, disk: DiskCache) -> Self {
        let feeds = feeds.into_iter().map(|feed| Arc::new(Feed { file: path.to_owned(), ..feed })).collect();
        Self { stamp, feeds, disk }
    }
}

fn cached_files(map_disk: &DiskCache, path: &Path) -> CachedFiles {
    let paths = gtfs::files_of(path);
    // Where the files lie tells the feeds of a folder apart, and appears in the notes.
    let disk = map_disk.under(paths.iter().map(|path| files::absolute(path)).collect::<Vec<_>>());
    CachedFiles::new(&disk, paths, 0)
}
