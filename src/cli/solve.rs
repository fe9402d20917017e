//! `fairtrip solve`.

use crate::planner::{HierarchyUse, JsonLine, Options, Planner, Solved};
use crate::scenario::Scenario;
use crate::solve::Visit;
use crate::support::Result;
use crate::support::text::{grouped, listed};
use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(required = true, value_name = "SCENARIO")]
    scenarios: Vec<PathBuf>,
    /// Print one line of JSON for each scenario, errors included
    #[arg(long)]
    json: bool,
    /// Add each member's legs
    #[arg(long)]
    routes: bool,
    /// Add the algorithm's steps
    #[arg(long)]
    trace: bool,
    /// Add the least total for every allowed envy
    #[arg(long)]
    staircase: bool,
    /// Add what each member's trip would cost if the venue stood at each junction
    #[arg(long, requires = "json")]
    field: bool,
    /// The same for this stop of an outing, counted from 1, with the others held
    #[arg(long, value_name = "N", requires = "json")]
    field_stop: Option<NonZeroUsize>,
    /// When to use the contraction hierarchy; the answers are the same
    #[arg(long, value_enum, default_value = "background", env = "FAIRTRIP_HIERARCHY")]
    pub hierarchy: HierarchyUse,
}

pub fn run(planner: &Planner, arguments: &Arguments) -> bool {
    super::print_each(&arguments.scenarios, arguments.json, |path, control| {
        let options = Options {
            routes: arguments.routes,
            trace: arguments.trace,
            staircase: arguments.staircase,
            field: arguments.field_stop.map(|stop| stop.get() - 1).or(arguments.field.then_some(0)),
            control: control.clone(),
        };
        let solved = planner.run(&Scenario::open(path)?, options.trace, control)?;
        for warning in &solved.warnings {
            super::tell(format!("warning: {warning}"));
        }
        let output: Box<dyn Display + Send> = if arguments.json {
            Box::new(JsonLine::new(solved, &options)?)
        } else {
            Box::new(table(&solved, &options)?)
        };
        Ok(output)
    })
}

fn table(solved: &Solved, options: &Options) -> Result<String> {
    let overview = &solved.overview;
    let unit = solved.overview.unit;
    let mut lines = vec![solved.question()];
    lines.extend(
        solved
            .trace
            .iter()
            .flat_map(|trace| &trace.steps)
            .map(|step| format!("{:>6}  {}", step.serial + 1, step.caption)),
    );
    if let Some(extra) = solved.extra_envy_needed() {
        lines.push(format!("No plan meets max_envy; it needs {} more. The plan of least envy:", unit.kind.say(extra)));
    }
    let label =
        |visit: &Visit| solved.label(visit) + if solved.has_unknown_hours(visit) { " (hours not known)" } else { "" };
    let width = overview.members.iter().map(|member| member.name.chars().count()).max().unwrap_or(0);
    for plan in 0..overview.plan_count {
        let summary = solved.summary(plan);
        let figures = &summary.figures;
        let price =
            summary.price_of_fairness.map(|price| format!(", price of fairness {price:.3}")).unwrap_or_default();
        let longest = figures.trips.iter().copied().max().unwrap_or(0);
        let shortest = figures.trips.iter().copied().min().unwrap_or(0);
        let detours =
            format!(", longest detour {}, detour envy {}", figures.say(figures.longest()), figures.say(figures.gap()));
        let detours = if overview.compares_detours { detours.as_str() } else { "" };
        let chosen = if solved.index_of(&solved.scenario.chosen) == Some(plan) { " (chosen)" } else { "" };
        lines.push(format!(
            "\nPlan {}{chosen}: total {}, longest {}, envy {}{detours}{price}",
            plan + 1,
            figures.say(figures.total()),
            figures.say(longest),
            figures.say(longest - shortest)
        ));
        let routed = options.routes.then(|| solved.plan(plan, &options.control)).transpose()?;
        for (index, member) in overview.members.iter().enumerate() {
            let stops: Vec<String> = solved.visits(plan)[index].iter().map(label).collect();
            let stops = if stops.is_empty() { "goes directly".into() } else { listed(&stops, "then") };
            lines.push(format!("  {:<width$}  {:>10}  {stops}", member.name, figures.say(figures.trips[index])));
            let instructions = routed.iter().flat_map(|plan| &plan.trips[index].itinerary);
            lines.extend(
                instructions.map(|line| format!("    {:>5}  {}", line.time.as_deref().unwrap_or_default(), line.text)),
            );
        }
    }
    if options.staircase {
        lines.push(format!("\n{:>12}  {:>12}", "allowed envy", "least total"));
        lines.extend(
            solved
                .staircase(&options.control)?
                .iter()
                .map(|stair| format!("{:>12}  {:>12}", unit.say(stair.envy), unit.say(stair.total))),
        );
    }
    let feasible = solved
        .overview
        .feasible_combinations
        .map(|count| format!("; {} combinations are feasible", grouped(count)))
        .unwrap_or_default();
    let exact = if solved.overview.inexact { "Inexact" } else { "Exact" };
    let time = solved.solving_time.as_secs_f64() * 1e3;
    lines.push(format!(
        "\n{exact}: {} examined {} in {time:.1} ms{feasible}.",
        solved.scenario.algorithm,
        solved.examined_in_words()
    ));
    Ok(lines.join("\n"))
}
