//! The questions that this map cannot answer.

use crate::geometry::{Cost, Total};
use crate::map::Map;
use crate::scenario::{Algorithm, Metric, QueryKind, ScenarioData};
use crate::solve::{LATEST_VISIT, Problem, Subset, Traveller, runs_backwards};
use crate::support::text::{count, grouped};
use crate::support::{Error, Result};

/// Each of these takes a few seconds in a city, on two cores.
const MOST_RIDERS_SHARES: usize = 65_536;
const MOST_RIDERS_ERRANDS_BEFORE_A_MEETING: usize = 200;
const MOST_ERRANDS_RETRACED_ONE_BY_ONE: usize = 5000;

pub fn check_the_map_suits(map: &Map, scenario: &ScenarioData) -> Result<()> {
    if map.is_a_plane() && scenario.metric != Metric::Straight {
        return Err(Error::scenario("The plane has no roads; use the metric straight."));
    }
    if !map.has_streets() && scenario.metric == Metric::Time {
        return Err(Error::scenario(
            "The metric time does not go with a research network, which has only its weights; use distance.",
        ));
    }
    let needs_coordinates = |what: &str| {
        Error::scenario(format!(
            "The {what} needs coordinates, and this network has none; its layout is for display only."
        ))
    };
    if !map.frame.has_coordinates() && scenario.metric == Metric::Straight {
        return Err(needs_coordinates("metric straight"));
    }
    if !map.frame.has_coordinates() && scenario.algorithm == Algorithm::Ellipse {
        return Err(needs_coordinates("algorithm ellipse"));
    }
    Ok(())
}

/// Sums are capped, not wrapped, and a capped sum would pass for one that cannot be travelled. So a
/// question is refused unless its dearest conceivable trip fits.
pub fn check_no_cost_overflows(problem: &Problem, parking: Cost) -> Result<()> {
    let stops = problem.members.iter().map(|member| member.errands.len()).max().unwrap_or(0) + problem.layers.len();
    let extra_legs = [
        problem.kind != QueryKind::Meetup,
        problem.members.iter().any(|member| member.fetches_vehicle),
        problem.compares_detours(),
    ];
    let legs = (stops + extra_legs.into_iter().filter(|&is_needed| is_needed).count()) as u64;
    let dearest = problem.routers.iter().map(|router| router.dearest_trip()).max().unwrap_or(0);
    let stay = problem.all_layers().iter().map(|layer| layer.stay).max().unwrap_or_default();
    let until_opening = if problem.has_hours() { LATEST_VISIT } else { Cost::ZERO };
    let waits =
        Total::of([(stay + parking).times(legs as usize), until_opening, problem.deadline.unwrap_or_default()]).0;
    if dearest.saturating_mul(legs).saturating_add(waits) < Cost::NEVER.0.into() {
        return Ok(());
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
    let rides = |member: &&Traveller| problem.router(member.router).is_timetabled();
    let riders = || problem.members.iter().filter(rides);
    let most_riders = MOST_RIDERS_SHARES / Subset::count_among(problem.layers.len());
    if problem.kind == QueryKind::Errands && riders().count() > most_riders {
        return Err(Error::limit(format!(
            "{} riders are too many for {} errands; the limit is {most_riders}. Each errand less doubles it.",
            riders().count(),
            problem.layers.len()
        )));
    }
    let riders_errands: usize = riders().map(|member| member.errands.len()).sum();
    if problem.meets_at_start && riders_errands > MOST_RIDERS_ERRANDS_BEFORE_A_MEETING {
        return Err(Error::limit(format!(
            "Riders have {} errands in all; before a meeting at a set time the limit is \
             {MOST_RIDERS_ERRANDS_BEFORE_A_MEETING}. Set the time at which they leave instead.",
            grouped(riders_errands as u128)
        )));
    }
    let by_the_clock = problem.members.iter().filter(|member| rides(member) || runs_backwards(problem, member));
    let timed_errands: usize = by_the_clock.map(|member| member.errands.len()).sum();
    if timed_errands * problem.wanted > MOST_ERRANDS_RETRACED_ONE_BY_ONE {
        return Err(Error::limit(format!(
            "{} alternatives are too many where {} errands depend on the clock; the limit is {}.",
            grouped(problem.wanted as u128),
            grouped(timed_errands as u128),
            MOST_ERRANDS_RETRACED_ONE_BY_ONE / timed_errands
        )));
    }
    Ok(())
}
