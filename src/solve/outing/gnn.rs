//! Singhal and Banerjee, "Envy-free Trip Planning in Group Trip Planning Query Problem", section 3.2:
//! the group nearest neighbour at both ends, and the nearest neighbour between. It never looks at envy.
//!
//! Cost: `O((m + k) log p)` searches, as places are costed in growing batches.

use super::anchors::{Anchor, Near, homes, straight_sum, sums};
use super::events::{Event, Observer};
use super::own_ways::OwnWays;
use crate::geometry::{Cost, Total};
use crate::map::PlaceId;
use crate::routing::Direction::{Backward, Forward};
use crate::solve::retrieval::PlaceTree;
use crate::solve::{Context, Layer, Outcome, Outing, Solution, Visit, Work, places_in};
use crate::support::{Error, Result};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub fn solve(context: &Context<'_>, outing: &Outing, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let mut work = Work { candidates: places_in(&problem.layers).len() as u128, ..Work::default() };
    let mut examined = FxHashSet::default();
    let mut stops: Vec<Visit> = Vec::new();
    for (index, layer) in problem.layers.iter().enumerate() {
        let is_last = index + 1 == problem.layers.len();
        let (near, anchors) = match stops.last() {
            None if is_last => (Near::StartsAndEnds, homes(problem, Forward).chain(homes(problem, Backward)).collect()),
            None => (Near::Starts, homes(problem, Forward).collect()),
            Some(_) if is_last => (Near::Ends, homes(problem, Backward).collect()),
            Some(previous) => (Near::StopBefore, vec![Anchor::after(outing.router, previous)]),
        };
        let alike = stops.iter().filter(|stop| stop.layer.is_of_the_category(&layer.category));
        let layer = &layer.without(&alike.map(Visit::place).collect::<Vec<_>>());
        stops.push(nearest(context, layer, near, &anchors, &mut work, &mut examined, observer)?);
    }
    work.examined = examined.len() as u128;
    let costs = costs_of(context, outing, &stops)?;
    let plan = Solution { visits: vec![stops; costs.len()], costs };
    Ok(Outcome { plans: vec![plan], inexact: true, work, ..Outcome::default() })
}

/// The place whose costs to the anchors have the least sum; of equals, the first.
fn nearest(
    context: &Context<'_>,
    layer: &Arc<Layer>,
    near: Near,
    anchors: &[Anchor],
    work: &mut Work,
    examined: &mut FxHashSet<PlaceId>,
    observer: &mut dyn Observer,
) -> Result<Visit> {
    let problem = context.problem;
    let mut best = (Total::NEVER, 0);
    let mut costed = Vec::new();
    if problem.length_factor > 0.0 {
        let tree = PlaceTree::of(context, std::slice::from_ref(layer));
        let mut search = tree.best_first(|bounds| straight_sum(anchors, bounds));
        // Straight lines are lower bounds, so the search ends when the next one is longer than the best.
        // Places are costed in growing batches, because one search serves many.
        loop {
            let limit = problem.length_of(best.0) * (1.0 + 1e-9);
            let mut batch = Vec::new();
            while batch.len() <= costed.len() / 2
                && let Some((_, place)) =
                    search.next_place(|length| length <= limit, |node| observer.note(Event::NodeRead(node)))
            {
                batch.push(place.slot);
            }
            if batch.is_empty() {
                break;
            }
            for (sum, slot) in sums(context, anchors, &layer.subset(&batch))?.into_iter().zip(batch) {
                best = best.min((sum, slot));
                costed.push(slot);
            }
        }
        work.tree_nodes_read += search.nodes_read;
    } else {
        for (slot, sum) in sums(context, anchors, layer)?.into_iter().enumerate() {
            best = best.min((sum, slot));
            costed.push(slot);
        }
    }
    let (sum, slot) = best;
    if sum == Total::NEVER {
        let category = &layer.category;
        return Err(Error::no_plan(format!("No {category} is connected with {near}, so gnn finds no plan. Use auto.")));
    }
    work.places_retrieved += costed.len() as u64;
    examined.extend(costed.iter().map(|&slot| layer.places[slot]));
    let stop = layer.visit(slot);
    observer.note(Event::NearestFound { stop: &stop, near, anchors, sum, costed: &costed });
    Ok(stop)
}

/// Each member's cost for the chosen stops.
fn costs_of(context: &Context<'_>, outing: &Outing, stops: &[Visit]) -> Result<Vec<Cost>> {
    let problem = context.problem;
    let first = &stops[0];
    let last = &stops[stops.len() - 1];
    let mut through = Cost::ZERO;
    for hop in stops.windows(2) {
        through = through + Anchor::after(outing.router, &hop[0]).cost(context, &hop[1])?;
    }
    if !through.is_finite() {
        return Err(Error::no_plan(format!(
            "gnn chose {}, which the group cannot reach from the stop before. Use auto.",
            problem.label(last)
        )));
    }
    let own = OwnWays::new(context, outing, &first.layer.subset(&[first.slot]), &last.layer.subset(&[last.slot]))?;
    let back =
        if own.returning > 0 { Anchor::after(outing.router_back, last).cost(context, first)? } else { Cost::ZERO };
    let mut costs = Vec::new();
    for (index, member) in problem.members.iter().enumerate() {
        let alone = own.cost(index, 0, 0, back);
        if !alone.is_finite() {
            let name = &member.name;
            return Err(Error::no_plan(format!("By the stops that gnn chose, {name} cannot get home. Use auto.")));
        }
        costs.push(alone + through);
    }
    Ok(costs)
}
