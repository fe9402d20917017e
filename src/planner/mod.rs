//! Opens a scenario's map, keeps its caches and runs its query: the library's front door.

mod answer;
mod explaining;
mod opening;
mod plain;
mod setup;
mod solving;

pub use answer::{
    Answer, JsonLine, LegAnswer, MemberAnswer, PlanAnswer, RideAnswer, StairAnswer, Stats, Status, StopAnswer,
};

pub use explaining::figures::Figures;
pub use plain::{
    Aside, Caution, Concern, Instruction, LegKind, LegPosition, Overview, PlaceCard, Plan, PlannedHop, PlannedLeg,
    PlannedStop, PlannedTrip, Turn, When,
};

pub use opening::dataset::{Dataset, with_members};
pub use solving::compare::{Contender, compare};
pub use solving::ground::Ground;

pub use opening::routable::HierarchyUse;
pub use opening::scenario_places::ANYWHERE;
pub use solving::routes::{Hop, Routes};
pub use solving::solved::{CHOICE_IS_GONE, Solved};

use crate::platform::environment::Home;
use crate::scenario::{MapFiles, Scenario};
use crate::solve::Tuning;
use crate::support::{Control, Result, disk::DiskCache, error::guarded, lock};
use opening::feed_file::FeedFile;
use opening::routable::RoutableMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

/// Solves scenarios. It keeps the maps that it has opened and all that an edit leaves unchanged, so
/// use one planner for many scenarios. It can be shared between threads.
pub struct Planner {
    disk: DiskCache,
    hierarchy: HierarchyUse,
    tuning: Tuning,
    most_datasets: usize,
    /// The most recently used first.
    datasets: Mutex<Vec<Arc<Dataset>>>,
}

/// What to add to an answer, and how to cancel the work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Each member's legs, with their paths.
    pub routes: bool,
    /// The steps of the algorithm.
    pub trace: bool,
    /// The least total for every allowed envy.
    pub staircase: bool,
    /// The stop, counted from 0, whose fairness field the command line wants.
    pub(crate) field: Option<usize>,
    /// Keep a clone to cancel from another thread.
    pub control: Control,
}

impl Default for Planner {
    fn default() -> Self {
        Self::new()
    }
}

impl Planner {
    /// A planner that writes nothing to the disk.
    pub fn new() -> Self {
        Self::configured(None, HierarchyUse::Background)
    }

    /// A planner that keeps maps, timetables and their indexes in `folder`, up to 4 GB, from one run to the next.
    pub fn with_cache(folder: impl Into<PathBuf>) -> Self {
        Self::configured(Some(folder.into()), HierarchyUse::Background)
    }

    /// Answers a scenario. The first on a map pays for its import.
    pub fn solve(&self, scenario: &Scenario) -> Result<Answer> {
        self.solve_with(scenario, &Options::default())
    }

    /// Like [`Planner::solve`], with more in the answer or with a way to cancel.
    pub fn solve_with(&self, scenario: &Scenario, options: &Options) -> Result<Answer> {
        guarded(|| self.run(scenario, options.trace, &options.control)?.answer(options))
    }

    pub(crate) fn run(&self, scenario: &Scenario, trace: bool, control: &Control) -> Result<Solved> {
        let (scenario, notes) = with_members(&scenario.0)?;
        scenario.algorithm.fit(&scenario, None)?;
        scenario.check()?;
        let mut solved = self.open(&scenario.map, control)?.solve(&scenario, trace, control)?;
        solved.warnings.splice(0..0, notes);
        Ok(solved)
    }

    /// Builds all that `scenario` needs and that is kept on the disk. It fails if any of that could not be kept.
    pub(crate) fn prepare(&self, scenario: &Scenario, control: &Control) -> Result<()> {
        let (scenario, _) = with_members(&scenario.0)?;
        scenario.check_limits()?;
        let dataset = self.open(&scenario.map, control)?;
        if !scenario.members().is_empty() {
            dataset.prepare(&scenario, control)?;
        }
        self.disk.check_all_was_kept()
    }

    pub(crate) fn at_home(home: Option<&Home>, hierarchy: HierarchyUse) -> Self {
        Self::configured(home.map(|home| home.cache.join("maps")), hierarchy)
    }

    fn configured(folder: Option<PathBuf>, hierarchy: HierarchyUse) -> Self {
        Self {
            disk: folder.map(DiskCache::new).unwrap_or_default(),
            hierarchy,
            tuning: Tuning::USUAL,
            most_datasets: 16,
            datasets: Mutex::default(),
        }
    }

    #[cfg(test)]
    pub(crate) fn tuned(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    /// Lets go of a map as soon as another is opened.
    pub(crate) fn forgetful(self) -> Self {
        Self { most_datasets: 1, ..self }
    }

    /// The map with its lists and timetables. A file that has changed is read again.
    pub(crate) fn open(&self, files: &MapFiles, control: &Control) -> Result<Arc<Dataset>> {
        let stamp = Dataset::stamp(files);
        let known = lock(&self.datasets).clone();
        let dataset = match known.iter().find(|dataset| dataset.stamp == stamp) {
            Some(dataset) => dataset.clone(),
            None => Arc::new(self.read(files, &known, control)?),
        };
        let mut datasets = lock(&self.datasets);
        datasets.retain(|other| other.stamp != stamp);
        datasets.insert(0, dataset.clone());
        datasets.truncate(self.most_datasets);
        Ok(dataset)
    }

    /// It shares what it can with the `known` datasets.
    fn read(&self, files: &MapFiles, known: &[Arc<Dataset>], control: &Control) -> Result<Dataset> {
        let stamp = RoutableMap::stamp(files);
        if let Some(same_map) = known.iter().find(|dataset| dataset.routable.stamp == stamp) {
            let feed_files: Vec<_> = known.iter().flat_map(|dataset| dataset.feed_files.iter().cloned()).collect();
            return Dataset::new(same_map.routable.clone(), files, &feed_files, self.tuning, control);
        }
        control.stage("Opening the map")?;
        if files.area.is_none() {
            // Before the cache is looked in, which means reading the whole file.
            crate::import::check_it_fits(&files.network)?;
        }
        let cached = RoutableMap::cached_files(files, &self.disk);
        let map_disk = cached.disk.clone();
        let kept_feed = |path| FeedFile::kept(stamp, &map_disk, path).map(Arc::new);
        let (routable, feed_files) = rayon::join(
            || RoutableMap::open(files, cached, &self.disk, self.hierarchy, control),
            || files.timetables.iter().filter_map(kept_feed).collect::<Vec<_>>(),
        );
        Dataset::new(Arc::new(routable?), files, &feed_files, self.tuning, control)
    }
}

#[cfg(test)]
mod tests;
