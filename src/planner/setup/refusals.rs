//! The questions that this map cannot answer.

use crate::geometry::{Cost, Total};
use crate::map::Map;
use crate::scenario::{Algorithm, Metric, QueryKind, ScenarioData};
use crate::solve::{LATEST_VISIT, Problem};
use crate::support::text::count;
use crate::support::{Error, Result};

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
