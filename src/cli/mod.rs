//! The command line.

mod desktop_files;
mod experiment;
mod export;
mod get;
mod info;
mod progress;
mod solve;
mod verbose;

use crate::planner::{HierarchyUse, Planner};
use crate::platform::environment;
use crate::platform::environment::Home;
use crate::scenario::Scenario;
use crate::support::{Result, error::guarded, paths};
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::fmt::Display;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Parser)]
#[command(version, about, args_conflicts_with_subcommands = true)]
#[command(after_help = "FAIRTRIP_HOME moves caches, downloads, settings and recovery files to another folder.")]
struct Arguments {
    /// Maps, timetables, lists or a scenario to open in the window; with none, the bundled example
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Tell standard error of each stage, its time, and what the caches held
    #[arg(long, global = true, env = "FAIRTRIP_VERBOSE", value_parser = clap::builder::FalseyValueParser::new())]
    verbose: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Download the map and the timetables of a town
    Get(get::Arguments),
    /// Answer scenarios, in order
    Solve(solve::Arguments),
    /// Say what a map, timetable or list holds
    Info(info::Arguments),
    /// Build the caches that a scenario's map, timetables and places use
    Prepare { scenario: PathBuf },
    /// Write a scenario's plan as html, txt, ics, png, svg, geojson, gpx or csv
    Export(export::Arguments),
    /// Repeat an experiment of the papers; writes CSV and a plot
    Experiment(experiment::Arguments),
    /// Write the man pages, the completions and the icon
    #[command(hide = true)]
    DesktopFiles { folder: PathBuf },
}

/// Runs the `fairtrip` program on this process's arguments. `window` opens the window on some files.
pub fn run(window: impl FnOnce(Vec<PathBuf>) -> Result<()>) -> ExitCode {
    // File managers pass addresses.
    let as_a_path =
        |argument: OsString| argument.to_str().map_or(argument.clone(), |text| paths::from_text(text).into());
    let mut words: Vec<OsString> = environment::arguments().map(as_a_path).collect();
    // Before a command, the flag would make a file of the command's name.
    if words.len() > 2 && words[1] == "--verbose" && Arguments::command().find_subcommand(&words[2]).is_some() {
        words.swap(1, 2);
    }
    let arguments = Arguments::parse_from(words);
    if arguments.verbose {
        verbose::begin();
    }
    // The process is about to end, and frees a large map far sooner than dropping it does.
    let planner = |hierarchy| ManuallyDrop::new(Planner::at_home(Home::find().as_ref(), hierarchy));
    let all_went_well = match arguments.command {
        None => report(window(arguments.files)),
        Some(Command::Get(arguments)) => report(guarded(|| get::run(&arguments))),
        Some(Command::DesktopFiles { folder }) => report(desktop_files::write(Arguments::command(), &folder)),
        Some(Command::Solve(arguments)) => solve::run(&planner(arguments.hierarchy), &arguments),
        Some(Command::Info(arguments)) => info::run(&planner(HierarchyUse::Never), &arguments),
        Some(Command::Experiment(arguments)) => {
            report(guarded(|| experiment::run(&planner(HierarchyUse::Wait), &arguments)))
        }
        Some(Command::Prepare { scenario: path }) => on_scenario(&path, |control| {
            planner(HierarchyUse::Wait).prepare(&Scenario::open(&path)?, control)?;
            tell(format!("The caches for {} are ready.", path.display()));
            Ok(())
        }),
        Some(Command::Export(arguments)) => on_scenario(&arguments.scenario, |control| {
            export::run(&planner(HierarchyUse::Background), &arguments, control)
        }),
    };
    if all_went_well { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn on_scenario(path: &Path, work: impl FnOnce(&crate::Control) -> Result<()>) -> bool {
    report(progress::shown(work).map_err(|error| error.in_scenario(path)))
}

fn report(outcome: Result<()>) -> bool {
    outcome.map_err(|error| tell(format!("error: {error}"))).is_ok()
}

/// Writes a line to standard error. If no one listens there, the work goes on.
fn tell(text: impl Display) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Writes a line of output. A reader that has gone, as `head` does, is no reason to panic.
fn print(text: impl Display) -> bool {
    use std::io::{BufWriter, ErrorKind, Write};
    let mut out = BufWriter::new(std::io::stdout().lock());
    let unwritten =
        writeln!(out, "{text}").and_then(|()| out.flush()).err().filter(|cause| cause.kind() != ErrorKind::BrokenPipe);
    unwritten.inspect(|cause| tell(format!("error: the output could not be written: {cause}"))).is_none()
}

/// Prints what each input gave, as text or as one line of JSON, and says whether all went well.
fn print_each<T: Display>(
    inputs: &[PathBuf],
    json: bool,
    mut work: impl FnMut(&PathBuf, &crate::Control) -> Result<T>,
) -> bool {
    let mut all_went_well = true;
    for input in inputs {
        let outcome = progress::shown(|control| work(input, control));
        all_went_well &= match outcome {
            Ok(text) if json || inputs.len() == 1 => print(text),
            Ok(text) => print(format!("== {} ==\n{text}\n", input.display())),
            Err(error) => {
                if json {
                    print(format!(r#"{{"status":"error","error":{}}}"#, serde_json::Value::from(error.to_string())));
                }
                report(Err(error.in_scenario(input)))
            }
        };
    }
    all_went_well
}
