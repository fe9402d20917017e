//! Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial Databases", Algorithm 2
//! (S-GTS): one search of its own for each member and subset, then the tables once.

use super::schedule::{Subset, errands_of, tables};
use super::sweeps::Sweeps;
use super::{ellipse, share_out};
use crate::geometry::Cost;
use crate::solve::trace::{Observer, Sketch, Step};
use crate::solve::{Context, Outcome, Visit, Work};
use crate::support::Result;
use crate::support::text::listed;
use std::sync::Arc;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let (problem, subsets) = (context.problem, 1 << context.problem.layers.len());
    let mut alone = vec![vec![Cost::NEVER; subsets]; problem.members.len()];
    let (mut trips, mut work) = (vec![Vec::new(); problem.members.len()], Work::default());
    for member in 0..problem.members.len() {
        for subset in 0..subsets {
            context.control.advance(
                "Planning each trip on its own",
                member * subsets + subset,
                alone.len() * subsets,
            )?;
            let before = work.places_retrieved;
            let (cost, visits) = best_trip(context, member, subset, &mut work)?;
            alone[member][subset] = cost;
            observer.note(|trace| {
                visits.iter().for_each(|visit| trace.examine(visit.place()));
                let errands: Vec<&str> = errands_of(subset).map(|errand| problem.layers[errand].category.as_str()).collect();
                let (name, errands) = (&problem.members[member].name, if subset == 0 { "no errand".into() } else { listed(&errands, "and") });
                let cost = if cost.is_finite() { format!("takes {}", problem.unit.say(cost)) } else { "cannot be travelled".into() };
                let caption = format!("{name}'s best trip with {errands} {cost}; this search retrieved {} places, and {} have been in all.", work.places_retrieved - before, work.places_retrieved);
                let sketches = vec![Sketch::of_trip(problem, member, visits.iter().map(Visit::point))];
                trace.step(Step { sketches, tables: Some(Arc::new(tables(&alone))), ..Step::says(caption) });
            });
            trips[member].push(visits);
        }
    }
    let outcome = share_out(problem, &alone, |member, share| Ok(trips[member][share].clone()))?;
    Ok(Outcome { work: Work { candidates: outcome.work.candidates, ..work }, ..outcome })
}

/// The paper's `GTP`, for which any trip planner will do: the ellipse search for one member where
/// lengths bound costs, and otherwise sweeps over all places.
fn best_trip(context: &Context<'_>, member: usize, subset: Subset, work: &mut Work) -> Result<(Cost, Vec<Visit>)> {
    let problem = context.problem;
    let all = (1 << subset.count_ones()) - 1;
    if problem.length_factor > 0.0 {
        let mut solo = problem.with_layers(problem.layers.clone());
        solo.members = vec![problem.members[member].clone()];
        let context = context.about(&solo);
        let trips = ellipse::retrieve(&context, subset, work, &mut Observer::new(false))?;
        work.examined += trips.len() as u128;
        let cost = trips.alone[0][all];
        return Ok((cost, if cost.is_finite() { trips.trip(0, all) } else { Vec::new() }));
    }
    let sweeps =
        Sweeps::new(context, errands_of(subset).map(|errand| problem.layers[errand].clone()).collect(), vec![member])?;
    let places: usize = sweeps.layers.iter().map(|layer| layer.len()).sum();
    work.places_retrieved += places as u64;
    work.examined += places as u128;
    let cost = sweeps.alone[0][all];
    Ok((cost, if cost.is_finite() { sweeps.trip(0, all)? } else { Vec::new() }))
}
