//! What the experiments share: random queries, fair timing, and averaging.

use super::{Reading, Setup, Sizes};
use crate::geometry::xy;
use crate::map::Network;
use crate::planner::{Dataset, Solved};
use crate::scenario::{Member, Position, Query, Scatter, ScenarioData};
use crate::support::{Control, ErrorKind, Result};
use fastrand::Rng;
use std::sync::Arc;

pub const TIME: &str = "time (ms)";
pub const ALLOWED_ENVY: &str = "allowed envy";
pub const EXTRA_ENVY: &str = "extra envy needed";
pub const TOTAL: &str = "total of the best plan, where feasible";
/// These are in the map's unit. The other names hold their own, or have none.
const COSTS: [&str; 3] = [ALLOWED_ENVY, EXTRA_ENVY, TOTAL];
/// A random query may have no plan, or a member in the sea. It is drawn again, up to so many times.
const MOST_DRAWS: usize = 50;

/// A series, a measure and a value.
pub type Sample = (String, &'static str, f64);

/// The samples so far of one measure in one series.
struct Tally {
    series: String,
    measure: &'static str,
    sum: f64,
    max: f64,
    runs: usize,
}

/// Runs an experiment's points, and reports their readings.
pub struct Lab<'a> {
    pub dataset: &'a Arc<Dataset>,
    setup: Setup,
    control: &'a Control,
    report: &'a mut dyn FnMut(Reading, f32),
    points_done: usize,
    /// How many points the experiment has, for its progress.
    pub points: usize,
}

/// One random query in the making.
pub struct Trial<'a> {
    pub dataset: &'a Arc<Dataset>,
    pub random: Rng,
    pub control: &'a Control,
}

impl<'a> Lab<'a> {
    pub fn new(
        dataset: &'a Arc<Dataset>,
        setup: Setup,
        control: &'a Control,
        report: &'a mut dyn FnMut(Reading, f32),
    ) -> Self {
        Self { dataset, setup, control, report, points_done: 0, points: 1 }
    }

    pub fn sizes(&self) -> Sizes {
        self.setup.sizes
    }

    /// The map with invented categories `c1`, `c2` and so on, of these sizes.
    pub fn scattered(&self, sizes: Vec<usize>) -> Result<Arc<Dataset>> {
        self.dataset.scattered(Scatter { seed: self.setup.seed, sizes }, self.control)
    }

    /// Reports the means of what `measure` finds. Each point of a chart starts from the same seeds.
    pub fn point(
        &mut self,
        dataset: &Arc<Dataset>,
        parameter: &'static str,
        value: f64,
        measure: impl Fn(&mut Trial<'_>) -> Result<Vec<Sample>>,
    ) -> Result<()> {
        let mut tallies: Vec<Tally> = Vec::new();
        let mut seeds = Rng::with_seed(self.setup.seed);
        for _ in 0..self.setup.runs {
            for (series, measure, sample) in self.draw(dataset, seeds.fork(), &measure)? {
                match tallies.iter_mut().find(|tally| tally.series == series && tally.measure == measure) {
                    Some(tally) => {
                        tally.sum += sample;
                        tally.max = tally.max.max(sample);
                        tally.runs += 1;
                    }
                    None => tallies.push(Tally { series, measure, sum: sample, max: sample, runs: 1 }),
                }
            }
        }
        self.points_done += 1;
        let done = self.points_done as f32 / self.points as f32;
        let unit_of = |name: &str| if COSTS.contains(&name) { dataset.map().frame.length_unit().symbol() } else { "" };
        for Tally { series, measure, sum, max, runs } in tallies {
            let mean = sum / runs as f64;
            let [value_unit, unit] = [parameter, measure].map(unit_of);
            (self.report)(Reading { parameter, value, series, measure, mean, max, runs, value_unit, unit }, done);
        }
        Ok(())
    }

    /// Measures one random query, drawn again while it has no plan.
    fn draw(
        &self,
        dataset: &Arc<Dataset>,
        mut seeds: Rng,
        measure: impl Fn(&mut Trial<'_>) -> Result<Vec<Sample>>,
    ) -> Result<Vec<Sample>> {
        let mut attempt = || measure(&mut Trial { dataset, random: seeds.fork(), control: self.control });
        for _ in 0..MOST_DRAWS {
            match attempt() {
                Err(error) if matches!(error.kind(), ErrorKind::NoPlan | ErrorKind::Scenario) => continue,
                outcome => return outcome,
            }
        }
        attempt()
    }
}

impl Trial<'_> {
    fn anywhere(&mut self) -> Position {
        let map = self.dataset.map();
        match (map.location_numbered(self.random.u64(..)), &map.network) {
            ((_, Some(node)), Network::Research(network)) => Position::Node(network.number(node)),
            ((at, _), _) => Position::LonLat(at),
        }
    }

    /// Members who start and end anywhere on the network.
    pub fn scenario(&mut self, members: usize, query: Query) -> ScenarioData {
        let members =
            (0..members).map(|_| Member { to: Some(self.anywhere()), ..Member::new("", self.anywhere()) }).collect();
        ScenarioData::new(self.dataset.files.clone(), members, query)
    }

    /// Members within a square whose side is `share` of the map's, somewhere on the network.
    pub fn local_scenario(&mut self, members: usize, share: f64, query: Query) -> ScenarioData {
        let map = self.dataset.map();
        let centre = map.location_numbered(self.random.u64(..)).0;
        let side = map.frame.bounds.size() * share;
        let mut nearby =
            || Position::Plane(centre + xy((self.random.f64() - 0.5) * side.x, (self.random.f64() - 0.5) * side.y));
        let members = (0..members).map(|_| Member { to: Some(nearby()), ..Member::new("", nearby()) }).collect();
        ScenarioData::new(self.dataset.files.clone(), members, query)
    }

    /// Solves with no rows left over from the run before.
    pub fn solve(&self, scenario: &ScenarioData) -> Result<Solved> {
        self.dataset.memo.forget_rows();
        self.dataset.solve(scenario, false, self.control)
    }

    /// Solves twice and keeps the second, so that building indexes is not timed: the papers take them as given.
    pub fn solve_warm(&self, scenario: &ScenarioData) -> Result<Solved> {
        self.solve(scenario)?;
        self.solve(scenario)
    }
}

pub fn milliseconds(solved: &Solved) -> f64 {
    solved.solving_time.as_secs_f64() * 1e3
}

/// `c1` to `c{count}`.
pub fn invented(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("c{number}")).collect()
}
