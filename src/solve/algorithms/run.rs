//! Runs an algorithm of the table, with or without its query's narrator.

use super::entry::Solver;
use crate::scenario::Algorithm;
use crate::solve::trace::Trace;
use crate::solve::{Context, Outcome, Question, Stair, Unwatched, errands, meetup, outing};
use crate::support::{Error, Result};

pub fn solve(context: &Context<'_>, algorithm: Algorithm) -> Result<Outcome> {
    Ok(solve_and_trace(context, algorithm, false)?.0)
}

/// There is a trace if the search is `watched`.
pub fn solve_and_trace(context: &Context<'_>, algorithm: Algorithm, watched: bool) -> Result<(Outcome, Option<Trace>)> {
    let problem = context.problem;
    let solver = algorithm.entry(problem.kind()).map(|entry| entry.solver);
    let mut trace = None;
    let mut outcome;
    match (&problem.question, solver) {
        (Question::Outing(outing), Some(Solver::Outing(solve))) => {
            if watched {
                let mut narrator = outing::Narrator::new(context, outing, algorithm)?;
                outcome = solve(context, outing, &mut narrator)?;
                trace = Some(narrator.finish(context)?);
            } else {
                outcome = solve(context, outing, &mut Unwatched)?;
            }
            outcome.regions = outing::regions(problem, &outcome);
        }
        (Question::Errands(errands), Some(Solver::Errands(solve))) => {
            errands::refuse_too_many(problem)?;
            if watched {
                let mut narrator = errands::Narrator::new(problem);
                outcome = solve(context, errands, &mut narrator)?;
                trace = Some(narrator.finish());
            } else {
                outcome = solve(context, errands, &mut Unwatched)?;
            }
        }
        (Question::Meetup(meetup), Some(Solver::Meetup(solve))) => {
            if watched {
                let mut narrator = meetup::Narrator::new(context, meetup, algorithm);
                outcome = solve(context, meetup, &mut narrator)?;
                trace = Some(narrator.finish());
            } else {
                outcome = solve(context, meetup, &mut Unwatched)?;
            }
            outcome.regions = meetup::regions(problem, meetup, algorithm, &outcome);
        }
        (Question::Outing(_) | Question::Errands(_) | Question::Meetup(_), _) => {
            return Err(Error::internal(format!("{algorithm} was asked another query's question")));
        }
    }
    debug_assert!(!outcome.plans.is_empty());
    if let Some(trace) = &mut trace {
        trace.conclude(problem, &outcome);
    }
    // The meetup paper's algorithms count whole routes themselves; for the others, each search is one.
    if outcome.work.routes_computed == 0 {
        outcome.work.routes_computed = context.searches();
    }
    Ok((outcome, trace))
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
