//! Fetches the tiles that are in view from a server, by way of a cache on the disk.
//!
//! A request that hangs is given up, and a tile that failed is tried again, ever more seldom.

use crate::platform::clock;
use crate::platform::clock::Instant;
use crate::platform::files;
use crate::platform::threads;
use crate::platform::web::Agent;
use crate::support::error::guarded;
use crate::support::saving;
use crate::support::{fingerprint, lock};
use crossbeam_channel::{Receiver, Sender};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::task::Waker;
use std::time::Duration;

/// OpenStreetMap's tile policy asks for few connections, and that a tile be kept for a week.
const CONNECTIONS: usize = 2;
const FRESH_FOR: Duration = Duration::from_secs(7 * 86_400);
const MOST_CACHED_BYTES: u64 = 500 << 20;
const MOST_TILE_BYTES: u64 = 4 << 20;
pub const TIME_LIMIT: Duration = Duration::from_secs(8);
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(300);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TileNumber {
    pub x: u32,
    pub y: u32,
    pub zoom: u8,
}

impl TileNumber {
    /// The same ground on a globe that is turned half round, as a map across the antimeridian is drawn.
    pub fn turned(self) -> Self {
        let columns = 1_u32 << self.zoom.min(31);
        Self { x: (self.x + columns / 2) % columns, ..self }
    }
}

#[derive(Default)]
struct Queue {
    /// The most wanted last.
    wanted: Vec<TileNumber>,
    taken: FxHashSet<TileNumber>,
    /// When each may be tried again, and after how long a pause.
    failed: FxHashMap<TileNumber, (Instant, Duration)>,
}

pub struct Source {
    /// With `{z}`, `{x}` and `{y}`.
    pub address: String,
    pub cache: Option<PathBuf>,
    pub time_limit: Duration,
}

pub struct TileFetcher<T> {
    queue: Arc<Mutex<Queue>>,
    /// Wakes the threads. They end when it is dropped.
    wake: Sender<()>,
    finished: Receiver<(TileNumber, T)>,
}

impl<T: Send + 'static> TileFetcher<T> {
    /// `decode` gives none for what is no picture.
    pub fn new(waker: &Waker, source: Source, decode: impl Fn(&[u8]) -> Option<T> + Send + Sync + 'static) -> Self {
        if let Some(folder) = source.cache.clone() {
            let trim = move || saving::keep_newest(files::all_under(&folder), MOST_CACHED_BYTES);
            let _ = threads::spawn("tile cache", trim);
        }
        let agent = Agent::with_time_limit(source.time_limit);
        let fetch = Arc::new(move |tile| guarded(|| Ok(source.fetch(&agent, tile, &decode))).ok().flatten());
        let queue = Arc::<Mutex<Queue>>::default();
        let (wake, woken) = crossbeam_channel::bounded(CONNECTIONS);
        let (deliver, finished) = crossbeam_channel::unbounded();
        for _ in 0..CONNECTIONS {
            let (fetch, queue, woken) = (fetch.clone(), queue.clone(), woken.clone());
            let (deliver, waker) = (deliver.clone(), waker.clone());
            let work = move || {
                while woken.recv().is_ok() {
                    while let Some(tile) = take(&queue) {
                        match fetch(tile) {
                            Some(picture) => drop(deliver.send((tile, picture))),
                            None => lock(&queue).note_failure(tile),
                        }
                        waker.wake_by_ref();
                    }
                }
            };
            let _ = threads::spawn("online tiles", work);
        }
        Self { queue, wake, finished }
    }

    pub fn arrived(&self) -> Vec<(TileNumber, T)> {
        let arrived: Vec<_> = self.finished.try_iter().collect();
        let mut queue = lock(&self.queue);
        for (tile, _) in &arrived {
            queue.taken.remove(tile);
            queue.failed.remove(tile);
        }
        arrived
    }

    /// Replaces what was wanted before. Returns how soon one that has failed is due again.
    pub fn want(&self, missing: &[TileNumber]) -> Option<Duration> {
        let now = clock::now();
        let mut queue = lock(&self.queue);
        let pause = |tile: &TileNumber| queue.failed.get(tile).and_then(|(due, _)| due.checked_duration_since(now));
        let soonest = missing.iter().filter_map(pause).min();
        let mut wanted: Vec<TileNumber> =
            missing.iter().rev().copied().filter(|tile| !queue.taken.contains(tile) && pause(tile).is_none()).collect();
        // Tiles that hang again and again must not hold up the others.
        wanted.sort_by_key(|tile| !queue.failed.contains_key(tile));
        for _ in 0..wanted.len().min(CONNECTIONS) {
            // A full channel has woken every thread already.
            let _ = self.wake.try_send(());
        }
        queue.wanted = wanted;
        soonest
    }
}

impl<T> Drop for TileFetcher<T> {
    fn drop(&mut self) {
        lock(&self.queue).wanted.clear();
    }
}

fn take(queue: &Mutex<Queue>) -> Option<TileNumber> {
    let mut queue = lock(queue);
    let tile = queue.wanted.pop()?;
    queue.taken.insert(tile);
    Some(tile)
}

impl Queue {
    fn note_failure(&mut self, tile: TileNumber) {
        let pause = self.failed.get(&tile).map_or(FIRST_PAUSE, |&(_, last)| (last * 3).min(LONGEST_PAUSE));
        self.failed.insert(tile, (clock::now() + pause, pause));
        self.taken.remove(&tile);
    }
}

impl Source {
    /// An old copy is better than none.
    fn fetch<T>(&self, agent: &Agent, tile: TileNumber, decode: &impl Fn(&[u8]) -> Option<T>) -> Option<T> {
        let mut address = self.address.trim().replace("{s}", "a");
        for (part, number) in [("{z}", tile.zoom.into()), ("{x}", tile.x), ("{y}", tile.y)] {
            address = address.replace(part, &number.to_string());
        }
        let file = self.cache.as_ref().map(|folder| folder.join(format!("{:016x}.tile", fingerprint(&address))));
        let cached = || decode(&files::read(file.as_ref()?).ok()?);
        let downloaded = || {
            let bytes = agent.get(&address, MOST_TILE_BYTES)?;
            let picture = decode(&bytes)?;
            if let Some((folder, file)) = self.cache.as_ref().zip(file.as_ref()) {
                let _ = files::make_folder(folder);
                let _ = saving::save(file, &bytes);
            }
            Some(picture)
        };
        if file.as_deref().is_some_and(is_fresh) { cached().or_else(downloaded) } else { downloaded().or_else(cached) }
    }
}

fn is_fresh(file: &Path) -> bool {
    let age = files::about(file).ok().and_then(|about| about.age());
    age.is_some_and(|age| age < FRESH_FOR)
}
