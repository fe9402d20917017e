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
mod outcome;
mod outing;
mod problem;
mod question;
mod reach;
mod retrieval;
mod subset;
pub mod trace;
mod unwatched;

pub use choice::{ABSURD_EXTRA, Score, Stair, knee};
pub use context::Context;
pub use field::Field;
pub use layer::{LATEST_VISIT, Layer, Spells, Visit, places_in, stays_at};
pub use meetup::searches_from_each_venue;
pub use memo::Memo;
pub use outcome::{Outcome, Plan, Work};
pub use outing::{earliest_end, least_together};
pub use problem::{Problem, Traveller};
pub use question::{Approximation, Baseline, Errands, Homeward, Meetup, Outing, Question};
pub use reach::{bounds_the_first_stop_only, true_region};
pub use subset::Subset;

use crate::scenario::Algorithm;
use crate::support::Result;
use trace::Trace;
use unwatched::Unwatched;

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
