//! True regions: the spots that are really within a region's bound, where its outline only holds them all.

use super::context::{raised, sums_by_slot};
use super::outing::own_ways;
use super::trace::Region;
use super::{Context, Layer, Outing, Problem, Question, meetup, stays_at};
use crate::geometry::{Cost, Total};
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::Row;
use crate::scenario::Order;
use crate::support::{Result, fingerprint};
use rayon::prelude::*;
use std::sync::Arc;

/// The way between two stops depends on when it begins, so a riders' outing has a true region for its first only.
pub fn bounds_the_first_stop_only(problem: &Problem) -> bool {
    problem.shared_router().is_some_and(|router| router.is_timetabled())
}

/// By spot of `ground`: whether a plan that stops there could keep to the region's bound.
pub fn true_region(context: &Context<'_>, region: &Region, ground: &Arc<Layer>) -> Result<Vec<bool>> {
    let most = region.most.unwrap_or(Total::NEVER);
    let members = region.member.map_or(0..context.problem.members.len(), |member| member..member + 1);
    let least = |member: usize| least_trips(context, member, Cost::capped(most.0), ground);
    let rows: Vec<Arc<Row>> = members.into_par_iter().map(least).collect::<Result<_>>()?;
    Ok(sums_by_slot(&rows).into_iter().map(|sum| sum <= most && sum < Total::NEVER).collect())
}

/// By spot: a lower bound on the member's trip by way of it, among the trips that cost at most `most`.
fn least_trips(context: &Context<'_>, index: usize, most: Cost, ground: &Arc<Layer>) -> Result<Arc<Row>> {
    let problem = context.problem;
    let member = &problem.members[index];
    let router = member.router;
    let is_timetabled = problem.router(router).is_timetabled();
    let key = |stops: &[Arc<Layer>]| {
        let layers: Vec<u64> = stops.iter().chain([ground]).map(|layer| layer.key(router)).collect();
        let ends = (member.start.key(), member.end.key());
        fingerprint(&("least trips", problem.kind(), layers, problem.router(router).key(), ends))
    };
    match &problem.question {
        Question::Outing(outing) => {
            let rules = (problem.router(outing.router).key(), outing.order, outing.deadline, outing.homeward[index]);
            let key = fingerprint(&(key(&problem.layers), rules, problem.router(member.way_home.router).key()));
            context.memo.row(key, || on_an_outing(context, outing, index, ground))
        }
        Question::Errands(_) => {
            let key = fingerprint(&(key(&problem.layers), is_timetabled.then_some(most)));
            context.memo.row(key, || on_errands(context, index, most, ground))
        }
        // A stay can absorb a wait, so only the whole way is a bound.
        Question::Meetup(meetup) if is_timetabled => meetup::costs_to(context, meetup, index, ground),
        Question::Meetup(meetup) => {
            let errands = &meetup.errands[index];
            let spots = &ground.waypoints[router];
            context.memo.row(key(errands), || context.least_between(router, &member.start, errands, spots, Forward))
        }
    }
}

/// A rider must be able to get there, and on to their end in the time that `most` and the stays allow.
fn on_errands(context: &Context<'_>, index: usize, most: Cost, ground: &Layer) -> Result<Row> {
    let problem = context.problem;
    let member = &problem.members[index];
    let spots = &ground.waypoints[member.router];
    let there = context.least_between(member.router, &member.start, &problem.layers, spots, Forward)?;
    let mut at_the_end = problem.clone();
    let mut stays = Cost::ZERO;
    if problem.router(member.router).is_timetabled() {
        stays = stays_at(&problem.layers);
        let Some(later) = problem.router(member.router).starting_later(most + stays) else {
            return Ok(there.into_iter().map(|there| there - stays).collect());
        };
        at_the_end.routers[member.router] = later;
    }
    let onward =
        context.about(&at_the_end).least_between(member.router, &member.end, &problem.layers, spots, Backward)?;
    Ok(there.into_iter().zip(onward).map(|(there, onward)| there + onward - stays).collect())
}

/// Any way back to the first stop is left out of the bound.
fn on_an_outing(context: &Context<'_>, outing: &Outing, member: usize, ground: &Layer) -> Result<Row> {
    if bounds_the_first_stop_only(context.problem) {
        let home = own_way_at_the_stops(context, outing, member, Backward)?.into_iter().fold(Cost::NEVER, Cost::min);
        return Ok(raised(&own_way(context, outing, member, ground, Forward)?, home));
    }
    let there = half_an_outing(context, outing, member, ground, Forward)?;
    let onward = half_an_outing(context, outing, member, ground, Backward)?;
    Ok(there.into_iter().zip(onward).map(|(there, onward)| there + onward).collect())
}

/// The least up to each spot, or backwards from it on: alone, or with the group by way of any stops.
fn half_an_outing(
    context: &Context<'_>,
    outing: &Outing,
    member: usize,
    ground: &Layer,
    direction: Direction,
) -> Result<Row> {
    let stops = &context.problem.layers;
    let alone = own_way(context, outing, member, ground, direction)?;
    if stops.len() == 1 {
        return Ok(alone);
    }
    let at_the_stops = own_way_at_the_stops(context, outing, member, direction)?;
    let together =
        context.onward_from(outing.router, stops, at_the_stops, &ground.waypoints[outing.router], direction)?;
    Ok(alone.into_iter().zip(together).map(|(alone, together)| alone.min(together)).collect())
}

/// By the places of all stops. It is endless where that stop cannot be the first, or backwards the last.
fn own_way_at_the_stops(context: &Context<'_>, outing: &Outing, member: usize, direction: Direction) -> Result<Row> {
    let stops = &context.problem.layers;
    let end = if direction == Forward { 0 } else { stops.len() - 1 };
    let mut row = Row::new();
    for (stop, layer) in stops.iter().enumerate() {
        if stop == end || outing.order == Order::Any {
            row.extend(own_way(context, outing, member, layer, direction)?);
        } else {
            row.resize(row.len() + layer.len(), Cost::NEVER);
        }
    }
    Ok(row)
}

/// What the member travels alone if a place of `layer` is the first stop, or backwards the last.
fn own_way(context: &Context<'_>, outing: &Outing, member: usize, layer: &Layer, direction: Direction) -> Result<Row> {
    let rows = match direction {
        Forward => own_ways::by_first(context, outing, layer)?,
        Backward => own_ways::by_last(context, outing, layer)?,
    };
    Ok(rows[member].to_vec())
}
