//! Ours: exact. One sweep per errand gives a member's cost to every venue at once.
//!
//! Cost: `k + 1` searches for each member, and `O(m p)` to choose. A way that depends on the time and must end at a
//! set one takes that many for each venue.

use super::events::{Event, Observer};
use super::ways::{Ways, judge_at, obstacle};
use crate::solve::choice::Candidates;
use crate::solve::{Context, Meetup, Outcome, Solution, Stair, Work};
use crate::support::Result;
use rayon::prelude::*;

fn all_venues<'a>(context: &'a Context<'a>, meetup: &'a Meetup) -> Result<(Vec<Ways<'a>>, Candidates)> {
    let problem = context.problem;
    let members = &problem.members;
    let venues = &problem.layers[0];
    if (0..members.len()).any(|member| meetup.errands[member].is_empty() && meetup.runs_backwards(problem, member)) {
        // These are found for all members together, so before they each ask for them.
        context.arrivals(venues)?;
    }
    let ways_of = |member: usize| Ways::new(context, meetup, member, venues.clone(), true);
    let ways: Vec<Ways<'_>> = (0..members.len()).into_par_iter().map(ways_of).collect::<Result<_>>()?;
    let mut candidates = Candidates::new(members.len(), venues.len());
    let mut costs = Vec::new();
    for venue in 0..venues.len() {
        costs.extend(ways.iter().map(|ways| ways.costs[venue]));
        judge_at(problem, meetup, venue, &mut costs);
        candidates.push(costs.drain(..));
    }
    Ok((ways, candidates))
}

pub fn solve(context: &Context<'_>, meetup: &Meetup, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let venues = &context.problem.layers[0];
    let (ways, candidates) = all_venues(context, meetup)?;
    observer.note(Event::AllVenuesSwept);
    let choice = candidates.choose(problem, problem.goal, context.control)?;
    if choice.picks.is_empty() {
        return Err(obstacle(context, meetup));
    }
    let places = venues.place_count() as u128;
    let mut plans: Vec<Solution> = choice
        .picks
        .iter()
        .map(|&venue| Solution { costs: problem.real_costs(candidates.costs(venue)), visits: Vec::new() })
        .collect();
    let by_member: Vec<_> = ways.par_iter().map(|ways| ways.retrace_each(&choice.picks)).collect::<Result<_>>()?;
    for own_ways in by_member {
        for (plan, way) in plans.iter_mut().zip(own_ways) {
            plan.visits.push(way);
        }
    }
    Ok(Outcome {
        plans,
        infeasible: choice.infeasible,
        least: Some(candidates.least(problem, context.control)?),
        work: Work { candidates: places, examined: places, ..Work::default() },
        ..Outcome::default()
    })
}

pub fn staircase(context: &Context<'_>, meetup: &Meetup) -> Result<Vec<Stair>> {
    let (_, candidates) = all_venues(context, meetup)?;
    candidates.staircase(context.problem.goal.efficient, context.control)
}
