//! The experiments of Jahan, Hashem and Barua, with the settings of their Table 12.

use super::lab::{Lab, Sample, TIME, Trial, milliseconds};
use crate::planner::{Dataset, Solved};
use crate::scenario::{Algorithm, Metric, Query, QueryKind, ScenarioData};
use crate::solve::Baseline;
use crate::support::Result;
use std::sync::Arc;

const PLACES: &str = "places (thousands)";
const MOST_ERRANDS: usize = 6;
/// A smaller category is no fair test of an index.
const LEAST_PLACES: usize = 20;
/// So many are invented, or taken from the map's commonest. Beside a rare one, an ellipse holds
/// thousands of a common one, and a single query takes minutes.
const CATEGORIES: usize = 20;

#[derive(Clone, Copy)]
struct Settings {
    members: usize,
    errands: usize,
    /// The side of the square that holds the members, as a percentage of the map's.
    area: usize,
    /// Invented, in each category; without this, the map's own.
    places_each: Option<usize>,
}

/// The categories that errands are drawn from: the invented ones if there are any, or else the map's commonest.
fn usable_categories(dataset: &Dataset) -> Vec<String> {
    let is_invented = |name: &str| name.strip_prefix('c').is_some_and(|number| number.parse::<u8>().is_ok());
    dataset
        .places
        .plain_categories()
        .into_iter()
        .filter(|&(name, count)| count >= LEAST_PLACES && (dataset.files.scatter.is_none() || is_invented(name)))
        .take(CATEGORIES)
        .map(|(name, _)| name.to_owned())
        .collect()
}

impl Settings {
    fn usual(lab: &Lab<'_>) -> Self {
        let sizes = lab.sizes();
        let lacks_places = usable_categories(lab.dataset).len() < MOST_ERRANDS;
        let asked = sizes.places_each.map(|each| usize::from(each).max(LEAST_PLACES));
        let places_each = asked.or(lacks_places.then_some(5000 / CATEGORIES));
        Self { members: sizes.members_or(3), errands: sizes.categories_or(4), area: 10, places_each }
    }

    fn dataset(self, lab: &Lab<'_>) -> Result<Arc<Dataset>> {
        self.places_each.map_or(Ok(lab.dataset.clone()), |each| lab.scattered(vec![each; CATEGORIES]))
    }

    fn scenario(self, trial: &mut Trial<'_>, categories: &[String]) -> ScenarioData {
        let errands = trial.random.choose_multiple(categories.iter().cloned(), self.errands);
        trial.local_scenario(self.members, self.area as f64 / 100.0, Query::new(QueryKind::Errands, errands))
    }
}

/// In the plane, `ellipse` and `independent` with and without each of the ways in which the paper's may differ.
pub fn baselines(lab: &mut Lab<'_>) -> Result<()> {
    let usual = Settings::usual(lab);
    let dataset = usual.dataset(lab)?;
    let categories = usable_categories(&dataset);
    lab.points = MOST_ERRANDS - 1;
    for errands in 2..=MOST_ERRANDS {
        lab.point(&dataset, "categories", errands as f64, |trial| {
            let scenario =
                ScenarioData { metric: Metric::Straight, ..Settings { errands, ..usual }.scenario(trial, &categories) };
            let mut samples = Vec::new();
            for (tree_of_all_places, tree) in [(false, ""), (true, ", all places")] {
                let run = |algorithm: Algorithm, search_for_each_order: bool| {
                    dataset.memo.forget_rows();
                    let baseline = Baseline { tree_of_all_places, search_for_each_order };
                    dataset.solve_as(baseline, &scenario.with_algorithm(algorithm), false, trial.control)
                };
                // The first run builds the tree.
                run(Algorithm::Ellipse, false)?;
                for (name, solved) in [
                    ("ellipse", run(Algorithm::Ellipse, false)?),
                    ("independent", run(Algorithm::Independent, false)?),
                    ("each order", run(Algorithm::Independent, true)?),
                ] {
                    samples.extend(time_and_reads(format!("{name}{tree}"), &solved));
                }
            }
            Ok(samples)
        })?;
    }
    Ok(())
}

fn time_and_reads(series: String, solved: &Solved) -> [Sample; 2] {
    [
        (series.clone(), TIME, milliseconds(solved)),
        (series, "tree nodes read", solved.overview.work.tree_nodes_read as f64),
    ]
}

pub fn run(lab: &mut Lab<'_>) -> Result<()> {
    let usual = Settings::usual(lab);
    let mut points: Vec<(&'static str, usize, Settings)> =
        (2..=7).map(|members| ("members", members, Settings { members, ..usual })).collect();
    points.extend((2..=MOST_ERRANDS).map(|errands| ("categories", errands, Settings { errands, ..usual })));
    points.extend(
        (5..=30).step_by(5).map(|area| ("query area's side (% of the map's)", area, Settings { area, ..usual })),
    );
    points.extend(
        [5, 10, 20, 40, 80, 160].map(|thousands| {
            (PLACES, thousands, Settings { places_each: Some(thousands * 1000 / CATEGORIES), ..usual })
        }),
    );
    lab.points = points.len();
    for (parameter, value, settings) in points {
        let dataset = settings.dataset(lab)?;
        let categories = usable_categories(&dataset);
        let mut metrics = vec![(Metric::Straight, "straight")];
        // As in the paper, the number of places is varied in the plane only.
        if parameter != PLACES {
            metrics.push((Metric::Distance, "roads"));
        }
        lab.point(&dataset, parameter, value as f64, |trial| {
            let scenario = settings.scenario(trial, &categories);
            let mut samples = Vec::new();
            for &(metric, ground) in &metrics {
                let scenario = ScenarioData { metric, ..scenario.with_algorithm(Algorithm::Ellipse) };
                for solved in
                    [trial.solve_warm(&scenario)?, trial.solve(&scenario.with_algorithm(Algorithm::Independent))?]
                {
                    samples.extend(time_and_reads(format!("{}, {ground}", solved.scenario.algorithm), &solved));
                }
            }
            Ok(samples)
        })?;
    }
    Ok(())
}
