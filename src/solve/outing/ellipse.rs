//! Takes in places outwards, and stops at the ellipse that the best feasible total allows.
//!
//! The foci are the centroids of the starts and of the ends. A stricter threshold raises the best
//! feasible total, and so makes the ellipse larger.

use super::auto;
use crate::geometry::{Ellipse, Outline, Total};
use crate::solve::retrieval::PlaceTree;
use crate::solve::trace::{Observer, Region, Sketch, Step};
use crate::solve::{Context, Outcome, Work};
use crate::support::text::count;
use crate::support::{ErrorKind, Result};

/// Each round takes in this share more, so the rounds are few however many places there are.
const GROWTH: usize = 4;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let problem = context.problem;
    let mut ellipse = problem.group_ellipse(Total::NEVER);
    let foci = ellipse.foci;
    let tree = PlaceTree::of(context, &problem.layers);
    let mut outwards = tree.best_first(|bounds| bounds.distance_to(foci[0]) + bounds.distance_to(foci[1]));
    let (mut taken, mut retrieved) = (vec![Vec::new(); problem.layers.len()], 0);
    let mut best = None;
    loop {
        context.control.check()?;
        let ring: Vec<_> = std::iter::from_fn(|| outwards.next(|length| ellipse.admits(length), observer))
            .take(1 + retrieved / GROWTH)
            .collect();
        let Some(&(reached, _)) = ring.last() else { break };
        retrieved += ring.len();
        ring.iter().for_each(|(_, entry)| taken[entry.layer].push(entry.slot));
        if taken.iter().all(|slots| !slots.is_empty()) {
            taken.iter_mut().for_each(|slots| slots.sort_unstable());
            let known = problem
                .with_layers(problem.layers.iter().zip(&taken).map(|(layer, slots)| layer.subset(slots)).collect());
            best = Some(match auto::solve(&context.about(&known), &mut Observer::new(false)) {
                Err(error) if error.kind() != ErrorKind::NoPlan => return Err(error),
                so_far => so_far,
            });
        }
        let feasible = best.as_ref().and_then(|best| best.as_ref().ok()).filter(|best: &&Outcome| !best.infeasible);
        if let Some(last_wanted) = feasible.and_then(|best| best.plans.get(problem.wanted - 1)) {
            ellipse = problem.group_ellipse(last_wanted.score().total);
        }
        observer.note(|trace| {
            ring.iter().for_each(|(_, entry)| trace.examine(problem.layers[entry.layer].places[entry.slot]));
            let known = Region::known(Outline::Ellipse(Ellipse { foci, major_axis: reached }));
            let regions: Vec<Region> = std::iter::once(known).chain(Region::search(Outline::Ellipse(ellipse), None, "best feasible total")).collect();
            let (places, pruned) = (count(retrieved, "place"), count(trace.prune_outside(problem, &regions), "more place"));
            let caption = match (feasible, &best) {
                (Some(best), _) if ellipse.major_axis.is_finite() => {
                    let (total, axis) = (problem.unit.say(best.plans[problem.wanted - 1].score().total), problem.length_unit.say(ellipse.major_axis));
                    format!("With {places} taken in, a total of {total} allows a major axis of {axis}, which rules out {pruned}.")
                }
                (Some(_), _) => format!("With {places} taken in there are plans, but no bound yet on the rest."),
                (None, Some(Ok(_))) => format!("With {places} taken in, no plan meets the threshold, so nothing can be ruled out."),
                (None, _) => format!("With {places} taken in, there is no whole plan yet."),
            };
            let sketches = feasible.map(|best| Sketch::of_plan(problem, &best.plans[0])).unwrap_or_default();
            trace.step(Step { regions, sketches, ..Step::says(caption) });
        });
    }
    let best = best.unwrap_or_else(|| auto::solve(context, &mut Observer::new(false)))?;
    let candidates = problem.layers.iter().map(|layer| layer.len() as u128).sum();
    let work = Work {
        candidates,
        examined: retrieved as u128,
        places_retrieved: retrieved as u64,
        tree_nodes_read: outwards.nodes_read,
        routes_computed: 0,
    };
    // The other figures would be those of the places taken in, not of all.
    Ok(Outcome { plans: best.plans, infeasible: best.infeasible, work, ..Outcome::default() })
}
