//! `fairtrip export`.

use crate::export::{Export, Format, save_choices};
use crate::planner::{Planner, Solved};
use crate::scenario::{Scenario, member_letter};
use crate::support::text::{clipped, fold, listed};
use crate::support::{Control, Error, Result};
use std::path::PathBuf;

#[derive(clap::Args)]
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
}

fn export_path(text: &str) -> Result<PathBuf> {
    Format::of(text.as_ref()).map(|_| text.into())
}

pub fn run(planner: &Planner, arguments: &Arguments, control: &Control) -> Result<()> {
    let solved = planner.run(&Scenario::open(&arguments.scenario)?, false, control)?;
    for warning in solved.missed_limit(solved.chosen()).iter().chain(&solved.warnings) {
        eprintln!("warning: {warning}");
    }
    if arguments.alternatives {
        return save_choices(&solved, &arguments.output, control);
    }
    let mut export = Export::new(&solved, solved.chosen(), arguments.regions, control)?;
    if let Some(name) = &arguments.member {
        export = export.for_member(member_called(&solved, name)?);
    }
    export.save(&arguments.output)
}

fn member_called(solved: &Solved, wanted: &str) -> Result<usize> {
    let names: Vec<&str> = solved.problem.members.iter().map(|member| member.name.as_str()).collect();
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
