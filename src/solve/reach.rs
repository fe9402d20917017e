//! True regions: the spots that are really within a region's bound, where its outline only holds them all.

use super::trace::Region;
use super::{Context, Layer, Problem, meetup, stays_at};
use crate::geometry::{Cost, Total};
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::Row;
use crate::scenario::{Order, QueryKind};
use crate::support::{Result, fingerprint};
use rayon::prelude::*;
use std::sync::Arc;

/// The way between two stops depends on when it begins, so a riders' outing has a true region for its first only.
pub fn bounds_the_first_stop_only(problem: &Problem) -> bool {
    problem.kind == QueryKind::Outing
        && problem.layers.len() > 1
        && problem.router(problem.group_router).is_timetabled()
}

/// By spot of `ground`: whether a plan that stops there could keep to the region's bound.
pub fn true_region(context: &Context<'_>, region: &Region, ground: &Arc<Layer>) -> Result<Vec<bool>> {
    let most = region.most.unwrap_or(Total::NEVER);
    let members = region.member.map_or(0..context.problem.members.len(), |member| member..member + 1);
    let least = |member: usize| least_trips(context, member, Cost::capped(most.0), ground);
    let rows: Vec<Arc<Row>> = members.into_par_iter().map(least).collect::<Result<_>>()?;
    Ok(super::context::sums_by_slot(&rows).into_iter().map(|sum| sum <= most && sum < Total::NEVER).collect())
}

/// By spot: a lower bound on the member's trip by way of it, among the trips that cost at most `most`.
fn least_trips(context: &Context<'_>, index: usize, most: Cost, ground: &Arc<Layer>) -> Result<Arc<Row>> {
    let problem = context.problem;
    let member = &problem.members[index];
    let router = member.router;
    let is_timetabled = problem.router(router).is_timetabled();
    if problem.kind == QueryKind::Meetup && is_timetabled {
        // A stay can absorb a wait, so only the whole way is a bound.
        return meetup::costs_to(context, index, ground);
    }
    let stops = if problem.kind == QueryKind::Meetup { &member.errands } else { &problem.layers };
    let about: Vec<u64> = stops.iter().chain([ground]).map(|layer| layer.key(router)).collect();
    let routers = [router, problem.group_router].map(|router| problem.router(router).key());
    let rules = (problem.kind, problem.order, problem.deadline, member.fetches_vehicle, is_timetabled.then_some(most));
    let key = fingerprint(&("least trips", about, routers, member.start.key(), member.end.key(), rules));
    context.memo.row(key, || match problem.kind {
        QueryKind::Meetup => context.least_between(router, &member.start, stops, &ground.waypoints[router], Forward),
        QueryKind::Errands => on_errands(context, index, most, ground),
        QueryKind::Outing => on_an_outing(context, index, ground),
    })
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

fn on_an_outing(context: &Context<'_>, index: usize, ground: &Layer) -> Result<Row> {
    let problem = context.problem;
    let member = &problem.members[index];
    // One who fetches a vehicle drives home from the first stop. Their way back to it is left out of the bound.
    let alone = |layer: &Layer, direction: Direction| -> Result<Row> {
        if direction == Backward {
            let home = context.departures(layer)?.swap_remove(index);
            return Ok(if member.fetches_vehicle { vec![Cost::ZERO; layer.len()] } else { home.to_vec() });
        }
        let mut there = context.arrivals(layer)?[index].to_vec();
        if member.fetches_vehicle {
            for (there, &home) in there.iter_mut().zip(context.drive_home(member, layer)?.iter()) {
                *there = *there + home;
            }
        }
        Ok(there)
    };
    // By the places of all stops: the member's own way, where that stop can be the first, or backwards the last.
    let at_the_stops = |direction: Direction| -> Result<Row> {
        let end = if direction == Forward { 0 } else { problem.layers.len() - 1 };
        let mut row = Row::new();
        for (stop, layer) in problem.layers.iter().enumerate() {
            let may_be_the_end = stop == end || problem.order == Order::Any;
            row.extend(if may_be_the_end { alone(layer, direction)? } else { vec![Cost::NEVER; layer.len()] });
        }
        Ok(row)
    };
    if bounds_the_first_stop_only(problem) {
        let home = at_the_stops(Backward)?.into_iter().fold(Cost::NEVER, Cost::min);
        return Ok(super::context::raised(&alone(ground, Forward)?, home));
    }
    let half = |direction: Direction| -> Result<Row> {
        let own = alone(ground, direction)?;
        if problem.layers.len() == 1 {
            return Ok(own);
        }
        let router = problem.group_router;
        let together = context.onward_from(
            router,
            &problem.layers,
            at_the_stops(direction)?,
            &ground.waypoints[router],
            direction,
        )?;
        Ok(own.into_iter().zip(together).map(|(own, together)| own.min(together)).collect())
    };
    Ok(half(Forward)?.into_iter().zip(half(Backward)?).map(|(there, onward)| there + onward).collect())
}
