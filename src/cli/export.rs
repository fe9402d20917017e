//! `fairtrip export`.

use crate::draw::field::{FieldChoice, Measure};
use crate::export::{Export, Format, save_choices, save_replay, save_step};
use crate::planner::{Planner, Solved};
use crate::platform::{clock, threads};
use crate::scenario::refuse_to_replace;
use crate::scenario::{Scenario, member_letter};
use crate::support::text::{clipped, fold, listed};
use crate::support::{Control, Error, Result};
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("drawing").conflicts_with_all(["member", "alternatives"]))]
pub struct Arguments {
    pub scenario: PathBuf,
    /// The file to write; its extension chooses the format
    #[arg(short, long, value_name = "FILE", value_parser = export_path)]
    output: PathBuf,
    /// Draw the pruning regions in pictures too
    #[arg(long)]
    regions: bool,
    /// Write it for this member alone, by name or letter: it shows no one else's home
    #[arg(long, value_name = "NAME", conflicts_with = "regions")]
    member: Option<String>,
    /// Write the alternatives to choose from, as html or txt
    #[arg(long, conflicts_with_all = ["member", "regions"])]
    alternatives: bool,
    /// Colour a picture by what this figure would be if the venue stood there
    #[arg(long, value_name = "FIGURE", num_args = 0..=1, default_missing_value = "gap", group = "drawing")]
    field: Option<Measure>,
    /// The stop of an outing that the field moves, counted from 1
    #[arg(long, value_name = "N", requires = "field", default_value = "1")]
    field_stop: NonZeroUsize,
    /// Draw this step of the search, counted from 1, as png or svg
    #[arg(long, value_name = "N", group = "drawing")]
    step: Option<NonZeroU32>,
    /// Write the whole search as a page that plays it
    #[arg(long, group = "drawing")]
    replay: bool,
}

fn export_path(text: &str) -> Result<PathBuf> {
    Format::of(text.as_ref()).map(|_| text.into())
}

pub fn run(planner: &Planner, arguments: &Arguments, control: &Control) -> Result<()> {
    let scenario = Scenario::open(&arguments.scenario)?;
    refuse_to_replace(&[scenario.0.inputs(), vec![arguments.scenario.clone()]].concat(), &arguments.output)?;
    let solved = planner.run(&scenario, arguments.replay || arguments.step.is_some(), control)?;
    for warning in solved.missed_limit(solved.chosen()).iter().chain(&solved.warnings) {
        super::tell(format!("warning: {warning}"));
    }
    if arguments.alternatives {
        return save_choices(&solved, &arguments.output, control);
    }
    if arguments.replay {
        return save_replay(&solved, &arguments.output, control);
    }
    if let Some(number) = arguments.step {
        return save_step(&solved, step_numbered(&solved, number)?, &arguments.output, control);
    }
    let mut export =
        Export::new(&solved, solved.chosen_index(), arguments.regions, control)?.kept_in(Some(&arguments.scenario));
    if let Some(name) = &arguments.member {
        export = export.for_member(member_called(&solved, name)?);
    }
    if let Some(measure) = arguments.field {
        if !matches!(Format::of(&arguments.output)?, Format::Png | Format::Svg) {
            return Err(Error::file(
                &arguments.output,
                "the field is drawn as .png or .svg; solve --field gives its figures",
            ));
        }
        export =
            export.with_field(FieldChoice { measure, stop: arguments.field_stop.get() - 1, whole: false }, control)?;
    }
    export.save(&arguments.output)?;
    if Format::of(&arguments.output)? == Format::Calendar {
        // An entry's sequence number counts seconds, and that of the next export must be higher.
        threads::sleep(Duration::from_millis(1001 - clock::timestamp().subsec_millisecond().unsigned_abs() as u64));
    }
    Ok(())
}

/// Its index among the steps that the trace has kept.
fn step_numbered(solved: &Solved, number: NonZeroU32) -> Result<usize> {
    let steps = solved.trace.as_ref().map_or(&[][..], |trace| &trace.steps);
    steps.binary_search_by_key(&(number.get() - 1), |step| step.serial).map_err(|next| {
        Error::scenario(match steps.get(next) {
            Some(kept) => format!("The trace is thinned, and has no step {number}; the next is {}.", kept.serial + 1),
            None => {
                format!("There is no step {number}; the last is {}.", steps.last().map_or(0, |last| last.serial + 1))
            }
        })
    })
}

fn member_called(solved: &Solved, wanted: &str) -> Result<usize> {
    let names: Vec<&str> = solved.overview.members.iter().map(|member| member.name.as_str()).collect();
    let mut fitting: Vec<usize> = (0..names.len()).filter(|&index| fold(names[index]) == fold(wanted)).collect();
    if fitting.is_empty() {
        fitting.extend((0..names.len()).filter(|&index| fold(&member_letter(index)) == fold(wanted)));
    }
    let wanted = clipped(wanted, 60);
    match fitting[..] {
        [only] => Ok(only),
        [] => Err(Error::scenario(format!(
            "No member is called {wanted}; they are {}.",
            clipped(&listed(&names, "and"), 300)
        ))),
        _ => {
            let letters: Vec<String> = fitting.into_iter().map(member_letter).collect();
            Err(Error::scenario(format!(
                "Several members are called {wanted}; give the letter {}.",
                listed(&letters, "or")
            )))
        }
    }
}
