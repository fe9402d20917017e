//! What every errands algorithm ends with: from each member's cost for each subset, who does what.

use super::assignments;
use super::regions::regions;
use super::schedule::Schedule;
use crate::geometry::Cost;
use crate::solve::layer::stays_at;

use crate::solve::{Context, Criterion, Errands, Outcome, Problem, Solution, Subset, Visit, Work, places_in};
use crate::support::{Error, Result};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// The paper's tables give the one plan of least total, least squares or least longest trip.
pub fn tables_suffice(problem: &Problem) -> bool {
    let goal = problem.goal;
    match goal.criterion {
        Criterion::Total | Criterion::Squares | Criterion::Longest => goal.max_envy.is_none() && goal.wanted == 1,
        Criterion::Envy => false,
    }
}

/// Before any search, if the tables do not suffice and the assignments are too many to go through.
pub fn refuse_too_many(problem: &Problem) -> Result<()> {
    if tables_suffice(problem) { Ok(()) } else { assignments::refuse_too_many(problem) }
}

/// The single-member columns, which hold travel alone, in real costs.
fn with_stays(problem: &Problem, errands: &Errands, alone: &[Vec<Cost>]) -> Vec<Vec<Cost>> {
    let mut table = alone.to_vec();
    if errands.stays_count {
        for column in &mut table {
            for (share, cost) in Subset::rows_of(column).zip(column) {
                *cost = *cost + stays_at(share.items().map(|errand| &problem.layers[errand]));
            }
        }
    }
    table
}

/// The single-member columns in judged costs. A share that a member may not be given is endless.
pub fn judged(problem: &Problem, errands: &Errands, alone: &[Vec<Cost>]) -> Vec<Vec<Cost>> {
    let mut table = with_stays(problem, errands, alone);
    for ((member, &banned), column) in problem.members.iter().zip(&errands.banned).zip(&mut table) {
        for (share, cost) in Subset::rows_of(column).zip(column) {
            *cost = if share.intersection(banned).is_empty() { member.judged(*cost) } else { Cost::NEVER };
        }
    }
    table
}

/// Shares the errands out by the single-member columns `alone`. `trip` finds the places behind a cell.
pub fn share_out(
    context: &Context<'_>,
    errands: &Errands,
    alone: &[Vec<Cost>],
    floors: &[Cost],
    trip: impl Fn(usize, Subset) -> Result<Vec<Visit>>,
) -> Result<Outcome> {
    let problem = context.problem;
    let table = judged(problem, errands, alone);
    let mut schedules = if tables_suffice(problem) {
        Vec::from_iter(Schedule::best(problem, &table, problem.goal.criterion))
    } else {
        assignments::best(problem, &table, problem.goal, context.control)?
    };
    let infeasible = schedules.is_empty() && problem.goal.max_envy.is_some();
    if infeasible {
        schedules = assignments::best(problem, &table, problem.goal.fairest(), context.control)?;
    }
    // Alternatives have most of their shares in common.
    let mut trips = FxHashMap::<(usize, Subset), Vec<Visit>>::default();
    let mut plans = Vec::new();
    for schedule in &schedules {
        let mut visits = Vec::new();
        for (member, &share) in schedule.shares.iter().enumerate() {
            visits.push(match trips.entry((member, share)) {
                Entry::Occupied(known) => known.get().clone(),
                Entry::Vacant(new) => new.insert(trip(member, share)?).clone(),
            });
        }
        plans.push(Solution { costs: problem.real_costs(&schedule.costs(&table)), visits });
    }
    let last = plans.last().ok_or_else(|| obstacle(problem, errands, &table))?;
    let criterion = if infeasible { Criterion::Envy } else { problem.goal.criterion };
    let regions = regions(problem, alone, floors, &last.costs, criterion);
    let candidates = places_in(&problem.layers).len() as u128;
    Ok(Outcome { plans, infeasible, regions, work: Work { candidates, ..Work::default() }, ..Outcome::default() })
}

fn obstacle(problem: &Problem, errands: &Errands, alone: &[Vec<Cost>]) -> Error {
    let stranded = alone.iter().position(|column| !column[Subset::EMPTY].is_finite());
    let undone =
        (0..problem.layers.len()).find(|&errand| alone.iter().all(|column| !column[Subset::only(errand)].is_finite()));
    Error::no_plan(match (stranded, undone) {
        (Some(member), _) => format!(
            "{} cannot get from their start to their end. Move one of them, or change the mode.",
            problem.members[member].name
        ),
        (_, Some(errand)) if errands.banned.iter().all(|banned| banned.contains(errand)) => {
            format!("No member may be given the errand {}. Allow it to someone.", problem.layers[errand].category)
        }
        (_, Some(errand)) => {
            format!("No member who may do it can reach any {} and go on to their end.", problem.layers[errand].category)
        }
        _ => {
            let names: Vec<&str> = problem.layers.iter().map(|layer| layer.category.as_str()).collect();
            format!(
                "Each of {} can be reached, but one-way streets keep the members from doing them all.",
                crate::support::text::listed(&names, "and")
            )
        }
    })
}
