//! The questions that this map cannot answer.

use crate::geometry::{Cost, Total};
use crate::map::Map;
use crate::scenario::{Metric, ScenarioData};
use crate::solve::{LATEST_VISIT, Meetup, Problem, Question, Subset};
use crate::support::text::{count, grouped};
use crate::support::{Error, Result};

/// Each of these takes a few seconds in a city, on two cores.
const MOST_RIDERS_SHARES: usize = 65_536;
const MOST_RIDERS_ERRANDS_BEFORE_A_MEETING: usize = 200;
const MOST_ERRANDS_RETRACED_ONE_BY_ONE: usize = 5000;

/// The ways to a place and from it, their sums, and the searches' own copies.
const BYTES_A_MEMBER_AND_PLACE: usize = 28;
const MOST_ERRANDS_BYTES: usize = 600 << 20;

pub fn check_the_map_suits(map: &Map, scenario: &ScenarioData) -> Result<()> {
    if map.is_a_plane() && scenario.metric != Metric::Straight {
        return Err(Error::scenario("The plane has no roads; use the metric straight."));
    }
    if !map.has_streets() && scenario.metric == Metric::Time {
        return Err(Error::scenario(
            "The metric time does not go with a research network, which has only its weights; use distance.",
        ));
    }
    if !map.frame.has_coordinates() && scenario.metric == Metric::Straight {
        return Err(Error::scenario(
            "The metric straight needs coordinates, and this network has none; its layout is for display only.",
        ));
    }
    Ok(())
}

/// Sums are capped, not wrapped, and a capped sum would pass for one that cannot be travelled. So a
/// question is refused unless its dearest conceivable trip fits.
pub fn check_no_cost_overflows(problem: &Problem, parking: Cost) -> Result<()> {
    let to_the_stops = problem.layers.len();
    let legs = match &problem.question {
        Question::Outing(outing) => to_the_stops + 1 + usize::from(outing.returning() > 0),
        Question::Errands(_) => to_the_stops + 1,
        Question::Meetup(meetup) => to_the_stops + meetup.errands.iter().map(Vec::len).max().unwrap_or(0),
    };
    // A handicap can be as much as one more.
    let legs = (legs + usize::from(problem.compares_detours())) as u64;
    let dearest = problem.routers.iter().map(|router| router.dearest_trip()).max().unwrap_or(0);
    let stay = problem.all_layers().iter().map(|layer| layer.stay).max().unwrap_or_default();
    let until_opening = if problem.has_hours() { LATEST_VISIT } else { Cost::ZERO };
    let waits =
        Total::of([(stay + parking).times(legs as usize), until_opening, problem.deadline().unwrap_or_default()]).0;
    let dearest = dearest.saturating_mul(legs).saturating_add(waits);
    if dearest < Cost::NEVER.0.into() {
        let room = Cost::NEVER - Cost::capped(dearest);
        return match problem.members.iter().find(|member| member.carried >= room) {
            None => Ok(()),
            Some(member) => Err(Error::limit(format!(
                "{} carries too much; on this map the limit is {}.",
                member.name,
                problem.unit.say(room)
            ))),
        };
    }
    let legs = count(legs as usize, "leg");
    let most = problem.unit.say(Cost::NEVER);
    Err(Error::limit(format!(
        "A trip of {legs} across this map could overflow the largest cost, {most}. Use a smaller map, \
         smaller weights or fewer stops."
    )))
}

/// Sizes that are each within their limit can still multiply to minutes of work, where that depends on the clock.
pub fn check_the_work_is_bounded(problem: &Problem) -> Result<()> {
    match &problem.question {
        Question::Outing(_) => Ok(()),
        Question::Errands(_) => check_the_errands_tables(problem).and(check_the_riders_shares(problem)),
        Question::Meetup(meetup) => check_the_timed_errands(problem, meetup),
    }
}

fn check_the_errands_tables(problem: &Problem) -> Result<()> {
    let places: usize = problem.layers.iter().map(|layer| layer.len()).sum();
    if problem.members.len() * places * BYTES_A_MEMBER_AND_PLACE > MOST_ERRANDS_BYTES {
        return Err(Error::limit(format!(
            "{} among {} places need more than 600 MB. Choose fewer or rarer errands, or a smaller area.",
            count(problem.members.len(), "member"),
            grouped(places as u128)
        )));
    }
    Ok(())
}

fn rides(problem: &Problem, member: usize) -> bool {
    problem.router(problem.members[member].router).is_timetabled()
}

fn check_the_riders_shares(problem: &Problem) -> Result<()> {
    let riders = (0..problem.members.len()).filter(|&member| rides(problem, member)).count();
    let errands = problem.layers.len();
    let most_riders = MOST_RIDERS_SHARES / Subset::count_among(errands);
    if riders > most_riders {
        return Err(Error::limit(format!(
            "{riders} riders are too many for {errands} errands; the limit is {most_riders}. Each errand less \
             doubles it."
        )));
    }
    Ok(())
}

fn check_the_timed_errands(problem: &Problem, meetup: &Meetup) -> Result<()> {
    let mut riders_errands = 0;
    let mut timed_errands = 0;
    for (member, errands) in meetup.errands.iter().enumerate() {
        if rides(problem, member) {
            riders_errands += errands.len();
        }
        if rides(problem, member) || meetup.runs_backwards(problem, member) {
            timed_errands += errands.len();
        }
    }
    if meetup.meets_at_start && riders_errands > MOST_RIDERS_ERRANDS_BEFORE_A_MEETING {
        return Err(Error::limit(format!(
            "Riders have {} errands in all; before a meeting at a set time the limit is \
             {MOST_RIDERS_ERRANDS_BEFORE_A_MEETING}. Set the time at which they leave instead.",
            grouped(riders_errands as u128)
        )));
    }
    if timed_errands * problem.goal.wanted > MOST_ERRANDS_RETRACED_ONE_BY_ONE {
        return Err(Error::limit(format!(
            "{} alternatives are too many where {} errands depend on the clock; the limit is {}.",
            grouped(problem.goal.wanted as u128),
            grouped(timed_errands as u128),
            MOST_ERRANDS_RETRACED_ONE_BY_ONE / timed_errands
        )));
    }
    Ok(())
}
