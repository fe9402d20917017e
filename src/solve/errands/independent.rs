//! Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial Databases", Algorithm 2
//! (S-GTS): one search of its own for each member and subset, then the tables once.

use super::schedule::{Subset, errands_of, tables};
use super::sweeps::Sweeps;
use super::{ellipse, share_out};
use crate::geometry::Cost;
use crate::map::PlaceId;
use crate::solve::trace::{Observer, Sketch, Step};
use crate::solve::{Context, Outcome, Visit, Work};
use crate::support::Result;
use crate::support::text::{count, listed};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let (problem, subsets) = (context.problem, 1 << context.problem.layers.len());
    let mut alone = vec![vec![Cost::NEVER; subsets]; problem.members.len()];
    let (mut trips, mut work) = (vec![Vec::new(); problem.members.len()], Work::default());
    let mut examined = FxHashSet::default();
    for member in 0..problem.members.len() {
        for subset in 0..subsets {
            context.control.advance(
                "Planning each trip on its own",
                member * subsets + subset,
                alone.len() * subsets,
            )?;
            let before = work.places_retrieved;
            let Found { cost, visits, mut tried } = best_trip(context, member, subset, &mut work)?;
            tried.retain(|&place| examined.insert(place));
            alone[member][subset] = cost;
            observer.note(|trace| {
                tried.iter().for_each(|&place| trace.examine(place));
                let errands: Vec<&str> =
                    errands_of(subset).map(|errand| problem.layers[errand].category.as_str()).collect();
                let (name, errands) = (
                    &problem.members[member].name,
                    if subset == 0 { "no errand".into() } else { listed(&errands, "and") },
                );
                let cost = if cost.is_finite() {
                    format!("takes {}", problem.unit.say(cost))
                } else {
                    "cannot be travelled".into()
                };
                let caption = format!(
                    "{name}'s best trip with {errands} {cost}; this search retrieved {}, which makes {} in all.",
                    count((work.places_retrieved - before) as usize, "place"),
                    work.places_retrieved
                );
                let sketches = vec![Sketch::of_trip(problem, member, visits.iter().map(Visit::point))];
                trace.step(Step { sketches, tables: Some(Arc::new(tables(&alone))), ..Step::says(caption) });
            });
            trips[member].push(visits);
        }
    }
    let outcome = share_out(problem, &alone, |member, share| Ok(trips[member][share].clone()))?;
    Ok(Outcome {
        work: Work { candidates: outcome.work.candidates, examined: examined.len() as u128, ..work },
        ..outcome
    })
}

/// One member's best trip for one subset, and the places through which its search computed a trip.
struct Found {
    cost: Cost,
    visits: Vec<Visit>,
    tried: Vec<PlaceId>,
}

/// The paper's `GTP`, for which any trip planner will do: the ellipse search for one member where
/// lengths bound costs, and otherwise sweeps over all places.
fn best_trip(context: &Context<'_>, member: usize, subset: Subset, work: &mut Work) -> Result<Found> {
    let problem = context.problem;
    let all = (1 << subset.count_ones()) - 1;
    if problem.length_factor > 0.0 {
        let mut solo = problem.with_layers(problem.layers.clone());
        solo.members = vec![problem.members[member].clone()];
        let context = context.about(&solo);
        let trips = ellipse::retrieve(&context, subset, work, &mut Observer::new(false))?;
        let cost = trips.alone[0][all];
        let visits = if cost.is_finite() { trips.trip(0, all) } else { Vec::new() };
        return Ok(Found { cost, visits, tried: trips.places().collect() });
    }
    let sweeps =
        Sweeps::new(context, errands_of(subset).map(|errand| problem.layers[errand].clone()).collect(), vec![member])?;
    let tried: Vec<PlaceId> = sweeps.layers.iter().flat_map(|layer| layer.places.iter().copied()).collect();
    work.places_retrieved += tried.len() as u64;
    let cost = sweeps.alone[0][all];
    Ok(Found { cost, visits: if cost.is_finite() { sweeps.trip(0, all)? } else { Vec::new() }, tried })
}
