//! The three queries. Each algorithm has a file of its own, and reads like its paper.
//!
//! An algorithm writes no caption. It reports typed events (each query's `events.rs`) to an observer, and
//! the query's `narrator.rs` is the observer that makes a [`Trace`] of them.

mod chain;
mod choice;
mod context;
mod errands;
mod field;
mod floors;
mod layer;
mod meetup;
mod memo;
mod outing;
mod problem;
mod question;
mod reach;
mod retrieval;
mod subset;
pub mod trace;

pub use choice::{ABSURD_EXTRA, Score, Stair, knee};
pub use context::Context;
pub use field::Field;
pub use layer::{LATEST_VISIT, Layer, Spells, Visit, places_in, stays_at};
pub use meetup::searches_from_each_venue;
pub use memo::Memo;
pub use outing::{earliest_end, least_together};
pub use problem::{Problem, Traveller};
pub use question::{Approximation, Baseline, Errands, Homeward, Meetup, Outing, Question};
pub use reach::{bounds_the_first_stop_only, true_region};
pub use subset::Subset;

use crate::geometry::{Cost, Total};
use crate::scenario::{Algorithm, QueryKind};
use crate::support::Result;
use trace::{Region, Trace};

#[derive(Clone)]
pub struct Plan {
    /// By member.
    pub costs: Vec<Cost>,
    /// By member, in the order of travel.
    pub visits: Vec<Vec<Visit>>,
}

impl Plan {
    pub fn score(&self) -> Score {
        Score::of(&self.costs)
    }
}

#[derive(Clone, Default)]
pub struct Outcome {
    /// The best first. Never empty.
    pub plans: Vec<Plan>,
    /// No plan meets the threshold, and `plans` holds the one of least envy.
    pub infeasible: bool,
    pub inexact: bool,
    pub feasible_combinations: Option<u128>,
    /// The least total of any plan, and the least that any plan could cost each member.
    pub least: Option<(Total, Vec<Cost>)>,
    /// Outside these, no place can be part of a plan as good as the last of `plans`.
    pub regions: Vec<Region>,
    pub work: Work,
    pub warnings: Vec<String>,
}

/// What an algorithm did to get its answer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Work {
    /// Pairs, combinations, places or venues that it could have examined.
    pub candidates: u128,
    pub examined: u128,
    pub places_retrieved: u64,
    pub tree_nodes_read: u64,
    /// Shortest-path searches, or for the meetup paper's algorithms whole sequenced routes.
    pub routes_computed: u64,
}

impl Work {
    /// What `candidates` and `examined` count.
    pub fn noun(problem: &Problem, algorithm: Algorithm) -> &'static str {
        match (problem.kind(), algorithm) {
            (QueryKind::Meetup, _) => "venue",
            (QueryKind::Errands, _) | (_, Algorithm::Gnn | Algorithm::Ellipse) => "place",
            (_, Algorithm::Exhaustive) => "combination",
            _ if problem.layers.len() == 1 => "path",
            _ => "pair",
        }
    }

    pub fn pruning_rate(&self) -> f64 {
        if self.candidates == 0 { 0.0 } else { (1.0 - self.examined as f64 / self.candidates as f64).max(0.0) }
    }
}

/// The observer of a search that no one watches.
struct Unwatched;

pub fn solve(context: &Context<'_>, algorithm: Algorithm) -> Result<Outcome> {
    let outcome = match &context.problem.question {
        Question::Outing(outing) => outing::solve(context, outing, algorithm, &mut Unwatched),
        Question::Errands(errands) => errands::solve(context, errands, algorithm, &mut Unwatched),
        Question::Meetup(meetup) => meetup::solve(context, meetup, algorithm, &mut Unwatched),
    }?;
    Ok(with_searches_counted(outcome, context))
}

/// Like [`solve`], with the query's narrator listening.
pub fn solve_and_trace(context: &Context<'_>, algorithm: Algorithm) -> Result<(Outcome, Trace)> {
    let problem = context.problem;
    let (outcome, mut trace) = match &problem.question {
        Question::Outing(outing) => {
            let mut narrator = outing::Narrator::new(context, outing, algorithm)?;
            (outing::solve(context, outing, algorithm, &mut narrator)?, narrator.finish(context)?)
        }
        Question::Errands(errands) => {
            let mut narrator = errands::Narrator::new(problem);
            (errands::solve(context, errands, algorithm, &mut narrator)?, narrator.finish())
        }
        Question::Meetup(meetup) => {
            let mut narrator = meetup::Narrator::new(context, meetup, algorithm);
            (meetup::solve(context, meetup, algorithm, &mut narrator)?, narrator.finish())
        }
    };
    trace.conclude(problem, &outcome);
    Ok((with_searches_counted(outcome, context), trace))
}

/// The meetup paper's algorithms count whole routes themselves; for the others, each search is one.
fn with_searches_counted(mut outcome: Outcome, context: &Context<'_>) -> Outcome {
    if outcome.work.routes_computed == 0 {
        outcome.work.routes_computed = context.searches();
    }
    outcome
}

/// The least total for every allowed envy, from the least envy up.
pub fn staircase(context: &Context<'_>) -> Result<Vec<Stair>> {
    let judged = match &context.problem.question {
        Question::Outing(outing) => outing::staircase(context, outing),
        Question::Errands(errands) => errands::staircase(context, errands),
        Question::Meetup(meetup) => meetup::staircase(context, meetup),
    }?;
    Ok(judged.into_iter().map(|stair| Stair { total: context.problem.real_total(stair.total), ..stair }).collect())
}

#[cfg(test)]
mod tests;
