//! The papers' experiments, seeded, on any map.

mod errands;
mod lab;
mod meetup;
mod outing;

use crate::draw::chart::{self, Chart, Series};
use crate::draw::svg;
use crate::geometry::xy;
use crate::planner::Dataset;
use crate::support::saving;
use crate::support::{Control, Error, Result};
use lab::Lab;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Experiment {
    /// Feasible combinations and extra envy against the threshold
    Threshold,
    /// Time against categories and members, exhaustive beside gnn
    Exhaustive,
    /// Time and price of fairness against members and categories
    Fairness,
    /// Cost against allowed envy
    EnvyCost,
    /// Errands: time and tree reads, ellipse beside independent
    Errands,
    /// Errands: what a search for each order and a tree of all places cost the baseline
    Baselines,
    /// Meetup: time, pruning rate and approximation ratio
    Meetup,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    pub experiment: Experiment,
    pub seed: u64,
    /// Random queries for each point.
    pub runs: usize,
    pub sizes: Sizes,
}

/// Each replaces the paper's, in the charts that do not vary it.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::Args)]
pub struct Sizes {
    /// Members, where that is not what varies [default: the paper's]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=Sizes::MOST_MEMBERS as i64))]
    pub members: Option<u16>,
    /// Stops or errands, where that is not what varies [default: the paper's]
    #[arg(long, value_parser = clap::value_parser!(u16).range(2..=Sizes::MOST_CATEGORIES as i64))]
    pub categories: Option<u16>,
    /// Invented places of each category, where that is not what varies [default: the paper's]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=Sizes::MOST_PLACES as i64))]
    pub places_each: Option<u16>,
}

impl Sizes {
    pub const MOST_MEMBERS: u16 = 100;
    pub const MOST_CATEGORIES: u16 = 6;
    pub const MOST_PLACES: u16 = 10_000;

    fn members_or(self, usual: usize) -> usize {
        self.members.map_or(usual, usize::from)
    }

    fn categories_or(self, usual: usize) -> usize {
        self.categories.map_or(usual, usize::from)
    }

    fn places_or(self, usual: usize) -> usize {
        self.places_each.map_or(usual, usize::from)
    }

    /// Those that are set, each after a comma.
    fn in_words(self) -> String {
        let sizes = [(self.members, "members"), (self.categories, "categories"), (self.places_each, "places each")];
        sizes.into_iter().filter_map(|(size, noun)| Some(format!(", {} {noun}", size?))).collect()
    }
}

/// One point of one line of one chart.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Reading {
    pub parameter: &'static str,
    pub value: f64,
    pub series: String,
    pub measure: &'static str,
    pub mean: f64,
    pub max: f64,
    pub runs: usize,
    /// Of `value`, and of `mean` and `max`, where those are costs.
    pub value_unit: &'static str,
    pub unit: &'static str,
}

impl Experiment {
    pub fn all() -> &'static [Self] {
        <Self as clap::ValueEnum>::value_variants()
    }

    pub fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self).map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn about(self) -> String {
        clap::ValueEnum::to_possible_value(&self)
            .and_then(|value| Some(value.get_help()?.to_string()))
            .unwrap_or_default()
    }
}

impl Setup {
    pub fn new(experiment: Experiment, seed: u64, runs: usize) -> Self {
        Self { experiment, seed, runs, sizes: Sizes::default() }
    }

    /// Tells `report` of each reading as it is made, and of the share of the work that is done.
    pub fn run(self, dataset: &Arc<Dataset>, control: &Control, report: &mut dyn FnMut(Reading, f32)) -> Result<()> {
        let mut lab = Lab::new(dataset, self, control, report);
        match self.experiment {
            Experiment::Threshold => outing::threshold(&mut lab),
            Experiment::Exhaustive => outing::exhaustive(&mut lab),
            Experiment::Fairness => outing::fairness(&mut lab),
            Experiment::EnvyCost => outing::envy_cost(&mut lab),
            Experiment::Errands => errands::run(&mut lab),
            Experiment::Baselines => errands::baselines(&mut lab),
            Experiment::Meetup => meetup::run(&mut lab),
        }
    }

    /// Writes the readings as CSV and as an SVG plot, at `path` with those extensions.
    pub fn save(self, readings: &[Reading], dataset: &Dataset, path: &Path) -> Result<[PathBuf; 2]> {
        let mut sheet = csv::Writer::from_writer(Vec::new());
        for reading in readings {
            sheet.serialize(reading).map_err(Error::internal)?;
        }
        let heading = format!(
            "{} · seed {}, {} runs a point{} · {}",
            self.experiment.name(),
            self.seed,
            self.runs,
            self.sizes.in_words(),
            dataset.credit(false)
        );
        let (shapes, size) = chart::sheet(&heading, &charts(readings));
        let paths = ["csv", "svg"].map(|extension| path.with_extension(extension));
        saving::save(&paths[0], &sheet.into_inner().map_err(Error::internal)?)?;
        saving::save(&paths[1], svg::document(&shapes, size, &heading).as_bytes())?;
        Ok(paths)
    }
}

/// One chart for each measure against each parameter.
pub fn charts(readings: &[Reading]) -> Vec<Chart> {
    fn index_in<T>(items: &mut Vec<T>, is_it: impl Fn(&T) -> bool, new: impl FnOnce() -> T) -> usize {
        if let Some(index) = items.iter().position(is_it) {
            return index;
        }
        items.push(new());
        items.len() - 1
    }
    let mut charts = Vec::<Chart>::new();
    let mut names = Vec::new();
    for Reading { parameter, value, series: name, measure, mean, value_unit, unit, .. } in readings {
        let [x_label, y_label] = [(parameter, value_unit), (measure, unit)].map(|(name, unit)| labelled(name, unit));
        let colour = index_in(&mut names, |known| known == &name, || name);
        let chart = index_in(
            &mut charts,
            |chart| chart.x_label == x_label && chart.y_label == y_label,
            || Chart { x_label: x_label.clone(), y_label: y_label.clone(), series: Vec::new() },
        );
        let all = &mut charts[chart].series;
        let series = index_in(
            all,
            |series| series.colour == colour,
            || Series { name: name.clone(), colour, points: Vec::new() },
        );
        all[series].points.push(xy(*value, *mean));
    }
    charts
}

fn labelled(name: &str, unit: &str) -> String {
    match unit {
        "" => name.to_owned(),
        "units" => format!("{name} (the network's units)"),
        symbol => format!("{name} ({symbol})"),
    }
}

#[cfg(test)]
mod tests;
