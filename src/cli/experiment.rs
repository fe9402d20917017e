//! `fairtrip experiment`.

use crate::experiment::{Experiment, Setup, Sizes};
use crate::import::HELSINKI;
use crate::planner::Planner;
use crate::scenario::MapFiles;
use crate::scenario::refuse_to_replace;
use crate::support::{Control, Result};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_enum)]
    name: Experiment,
    /// The map or research network
    #[arg(long, value_name = "FILE", default_value = HELSINKI)]
    map: PathBuf,
    /// Lists of places for the errands experiment; the others scatter their own
    #[arg(long, value_name = "FILE")]
    places: Vec<PathBuf>,
    /// Decides the places and the queries
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Random queries for each point
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    #[command(flatten)]
    sizes: Sizes,
    /// Where to write, with .csv and .svg as extensions [default: the experiment's name]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(planner: &Planner, arguments: &Arguments) -> Result<()> {
    let control = Control::default();
    let mut readings = Vec::new();
    let mut told = 0.0;
    let dataset = planner.open(
        &MapFiles { network: arguments.map.clone().into(), places: arguments.places.clone(), ..MapFiles::default() },
        &control,
    )?;
    let setup =
        Setup { experiment: arguments.name, seed: arguments.seed, runs: arguments.runs.into(), sizes: arguments.sizes };
    let output = arguments.output.clone().unwrap_or_else(|| arguments.name.name().into());
    for ending in ["csv", "svg"] {
        refuse_to_replace(&arguments.places, &output.with_extension(ending))?;
    }
    let mut failure = None;
    setup
        .run(&dataset, &control, &mut |reading, done| {
            if std::mem::replace(&mut told, done) != done {
                super::tell(format!("{:>4.0}%  {} = {}", done * 100.0, reading.parameter, reading.value));
            }
            readings.push(reading);
            // At once, so that a run which is stopped or fails keeps what it has measured.
            if let Err(error) = setup.save(&readings, &dataset, &output) {
                failure = Some(error);
                control.cancel();
            }
        })
        .map_err(|stopped| failure.unwrap_or(stopped))?;
    let [sheet, plot] = setup.save(&readings, &dataset, &output)?;
    super::tell(format!("Wrote {} and {}.", sheet.display(), plot.display()));
    Ok(())
}
