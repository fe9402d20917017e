//! The experiments of Singhal and Banerjee, and of Solanki, Jain, Banerjee and Kumar.

use super::lab::{ALLOWED_ENVY, EXTRA_ENVY, Lab, TIME, TOTAL, Trial, invented, milliseconds};
use crate::geometry::{Bounds, Cost};
use crate::planner::{Dataset, Solved};
use crate::scenario::{Algorithm, Objective, Query, QueryKind, ScenarioData};
use crate::support::Result;
use std::sync::Arc;

/// The second paper's group, and its categories of 5, 10 and up to 30 places.
const MEMBERS: usize = 15;
const CATEGORIES: usize = 4;
const SIZES: [usize; 6] = [5, 10, 15, 20, 25, 30];
const THRESHOLD: &str = "threshold (% of the cheapest plan's envy)";

const FEASIBLE_SHARE: &str = "share of queries that are feasible";
const FIRST_PAPERS_MEMBERS: usize = 12;
const GROUP_SIZES: [usize; 7] = [2, 5, 10, 15, 20, 30, 50];

fn scattered(lab: &Lab<'_>) -> Result<Arc<Dataset>> {
    lab.scattered(SIZES.map(|usual| lab.sizes().places_or(usual)).into())
}

/// The papers' thresholds are for Oldenburg, whose side is 10,000. Here they are the same shares of the map's side.
fn allowed_envy(dataset: &Dataset, for_oldenburg: u32) -> f64 {
    let frame = &dataset.map().frame;
    let side = Bounds::around(frame.bounds.corners().map(|corner| frame.plane_from_map(corner))).longer_side();
    let unit = 10_f64.powf(side.max(1e-9).log10().floor() - 3.0);
    (side / unit * f64::from(for_oldenburg) / 10_000.0).round() * unit
}

/// Each with what varies, its value, the members and the stops.
fn by_members_and_categories(lab: &Lab<'_>) -> Vec<(&'static str, usize, usize, usize)> {
    let sizes = lab.sizes();
    let by_members = GROUP_SIZES.map(|members| ("members", members, members, sizes.categories_or(CATEGORIES)));
    by_members.into_iter().chain((2..=6).map(|stops| ("categories", stops, sizes.members_or(MEMBERS), stops))).collect()
}

fn outing(trial: &mut Trial<'_>, members: usize, stops: usize) -> ScenarioData {
    trial.scenario(members, Query::new(QueryKind::Outing, invented(stops)))
}

/// An outing whose threshold is a share of its cheapest plan's envy, so that it suits any map's unit.
fn with_threshold(trial: &mut Trial<'_>, members: usize, stops: usize, percent: u32) -> Result<Solved> {
    let scenario = outing(trial, members, stops);
    let cheapest = trial.solve(&scenario)?;
    let threshold = Cost::capped(u64::from(cheapest.best().score().envy.0) * u64::from(percent) / 100);
    trial.solve(&ScenarioData { max_envy: Some(cheapest.overview.unit.value(threshold)), ..scenario })
}

pub fn threshold(lab: &mut Lab<'_>) -> Result<()> {
    let dataset = scattered(lab)?;
    let members = lab.sizes().members_or(FIRST_PAPERS_MEMBERS);
    let stop_counts = lab.sizes().categories.map_or(2..=4, |stops| stops.into()..=stops.into());
    let samples = |solve: &mut dyn FnMut(usize) -> Result<Solved>| {
        let mut samples = Vec::new();
        for stops in stop_counts.clone() {
            let solved = solve(stops)?;
            let series = format!("{stops} categories");
            let feasible = solved.overview.feasible_combinations.unwrap_or(0) as f64;
            samples.push((series.clone(), "feasible combinations", feasible));
            samples.push((series, EXTRA_ENVY, solved.extra_envy_needed().unwrap_or(0.0)));
        }
        Ok(samples)
    };
    let percents = (0..=150).step_by(15);
    let envies = (2400..=6000).step_by(400).map(|envy| allowed_envy(&dataset, envy));
    lab.points = percents.clone().count() + envies.clone().count();
    for percent in percents {
        lab.point(&dataset, THRESHOLD, percent.into(), |trial| {
            samples(&mut |stops| with_threshold(trial, members, stops, percent))
        })?;
    }
    for envy in envies {
        lab.point(&dataset, ALLOWED_ENVY, envy, |trial| {
            samples(&mut |stops| {
                let scenario = ScenarioData { max_envy: Some(envy), ..outing(trial, members, stops) };
                trial.solve(&scenario)
            })
        })?;
    }
    Ok(())
}

/// The second paper's figures 6a and 6b, and the first's times.
pub fn exhaustive(lab: &mut Lab<'_>) -> Result<()> {
    let dataset = scattered(lab)?;
    let points = by_members_and_categories(lab);
    lab.points = points.len();
    for (parameter, value, members, stops) in points {
        lab.point(&dataset, parameter, value as f64, |trial| {
            let scenario = outing(trial, members, stops);
            let least = trial.solve(&scenario)?.best().score().total;
            let mut samples = Vec::new();
            for algorithm in [Algorithm::Exhaustive, Algorithm::Gnn, Algorithm::FourPartite, Algorithm::Auto] {
                let solved = trial.solve(&scenario.with_algorithm(algorithm))?;
                samples.push((algorithm.to_string(), TIME, milliseconds(&solved)));
                samples.push((
                    algorithm.to_string(),
                    "total over the least",
                    solved.best().score().total.0.max(1) as f64 / least.0.max(1) as f64,
                ));
            }
            Ok(samples)
        })?;
    }
    Ok(())
}

pub fn fairness(lab: &mut Lab<'_>) -> Result<()> {
    let dataset = scattered(lab)?;
    let points = by_members_and_categories(lab);
    lab.points = points.len();
    for (parameter, value, members, stops) in points {
        lab.point(&dataset, parameter, value as f64, |trial| {
            let scenario = ScenarioData { objective: Some(Objective::Pareto), ..outing(trial, members, stops) };
            let ours = trial.solve_warm(&scenario)?;
            let papers = trial.solve(&scenario.with_algorithm(Algorithm::FourPartite))?;
            let mut samples =
                vec![("auto".into(), TIME, milliseconds(&ours)), ("four-partite".into(), TIME, milliseconds(&papers))];
            for solved in [ours, trial.solve(&ScenarioData { objective: Some(Objective::Envy), ..scenario })?] {
                if let Some(price) = solved.price_of_fairness(solved.best()) {
                    samples.push((solved.scenario.objective().to_string(), "price of fairness", price));
                }
            }
            Ok(samples)
        })?;
    }
    Ok(())
}

pub fn envy_cost(lab: &mut Lab<'_>) -> Result<()> {
    let sizes = lab.sizes();
    let percents = (10..=100).step_by(10);
    let envies = (6000..=11_000).step_by(500);
    lab.points = percents.clone().count() + envies.clone().count();

    // The second paper's figure 8.
    let dataset = scattered(lab)?;
    let members = sizes.members_or(MEMBERS);
    for envy in envies.map(|envy| allowed_envy(&dataset, envy)) {
        lab.point(&dataset, ALLOWED_ENVY, envy, |trial| {
            let scenario = outing(trial, members, sizes.categories_or(CATEGORIES));
            let solved = trial.solve(&ScenarioData { max_envy: Some(envy), ..scenario })?;
            let series = format!("{members} members");
            let feasible = !solved.overview.infeasible;
            let total = (series.clone(), TOTAL, solved.overview.unit.value(solved.best().score().total));
            Ok([(series, FEASIBLE_SHARE, f64::from(u8::from(feasible)))]
                .into_iter()
                .chain(feasible.then_some(total))
                .collect())
        })?;
    }

    let stops = sizes.categories_or(3);
    let dataset = lab.scattered(vec![sizes.places_or(100); stops])?;
    for percent in percents {
        lab.point(&dataset, THRESHOLD, percent.into(), |trial| {
            let mut samples = Vec::new();
            for members in sizes.members.map_or(vec![2, 5, MEMBERS], |members| vec![members.into()]) {
                let solved = with_threshold(trial, members, stops, percent)?;
                let series = format!("{members} members");
                let feasible = !solved.overview.infeasible;
                if feasible && let Some(price) = solved.price_of_fairness(solved.best()) {
                    samples.push((series.clone(), "total over the least, where feasible", price));
                }
                samples.push((series, FEASIBLE_SHARE, if feasible { 1.0 } else { 0.0 }));
            }
            Ok(samples)
        })?;
    }
    Ok(())
}
