//! Ours, after the errands paper: takes in places outwards, and stops at the ellipse that the best
//! feasible total allows.
//!
//! The foci are the centroids of the starts and of the ends. A stricter threshold raises the best
//! feasible total, and so makes the ellipse larger.
//!
//! Cost: one run of `auto` among the places taken in for each of `O(log(k p))` rings.

use super::auto;
use super::events::{Event, Observer};
use crate::geometry::{Ellipse, Total};
use crate::solve::retrieval::PlaceTree;
use crate::solve::{Context, Outcome, Outing, Unwatched, Work, places_in};
use crate::support::{ErrorKind, Result};

/// Each round takes in this share more, so the rounds are few however many places there are.
const GROWTH: usize = 4;

pub fn solve(context: &Context<'_>, outing: &Outing, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let mut bound = problem.group_ellipse(Total::NEVER);
    let foci = bound.foci;
    let tree = PlaceTree::of(context, &problem.layers);
    let mut outwards = tree.best_first(|bounds| bounds.distance_to(foci[0]) + bounds.distance_to(foci[1]));
    let mut known = Ellipse { foci, major_axis: 0.0 };
    let mut taken = vec![Vec::new(); problem.layers.len()];
    let mut retrieved = 0;
    let mut best = None;
    loop {
        context.control.check()?;

        // The next ring of places, as far as the bound allows.
        let mut ring = Vec::new();
        while ring.len() <= retrieved / GROWTH
            && let Some((length, place)) =
                outwards.next_place(|length| bound.admits(length), |node| observer.note(Event::NodeRead(node)))
        {
            known.major_axis = length;
            taken[place.layer].push(place.slot);
            ring.push(place);
        }
        if ring.is_empty() {
            break;
        }
        retrieved += ring.len();

        // The best plans among the places taken in. The last one wanted sets the bound.
        if taken.iter().all(|slots| !slots.is_empty()) {
            best = match best_among(context, outing, &mut taken) {
                Err(error) if error.kind() != ErrorKind::NoPlan => return Err(error),
                so_far => Some(so_far),
            };
        }
        let so_far = best.as_ref().and_then(|best| best.as_ref().ok());
        if let Some(outcome) = so_far
            && !outcome.infeasible
            && let Some(last_wanted) = outcome.plans.get(problem.goal.wanted - 1)
        {
            bound = problem.group_ellipse(last_wanted.score().total);
        }
        observer.note(Event::RingTaken { ring: &ring, known, best: so_far });
    }
    let best = best.unwrap_or_else(|| auto::solve(context, outing, &mut Unwatched))?;
    let examined: Vec<_> = problem.layers.iter().zip(&taken).map(|(layer, slots)| layer.subset(slots)).collect();
    let work = Work {
        candidates: places_in(&problem.layers).len() as u128,
        examined: places_in(&examined).len() as u128,
        places_retrieved: retrieved as u64,
        tree_nodes_read: outwards.nodes_read,
        routes_computed: 0,
    };
    // The other figures would be those of the places taken in, not of all.
    Ok(Outcome { plans: best.plans, infeasible: best.infeasible, work, ..Outcome::default() })
}

/// `taken` holds the slots of each stop.
fn best_among(context: &Context<'_>, outing: &Outing, taken: &mut [Vec<usize>]) -> Result<Outcome> {
    let mut layers = Vec::new();
    for (layer, slots) in context.problem.layers.iter().zip(taken) {
        slots.sort_unstable();
        layers.push(layer.subset(slots));
    }
    auto::solve(&context.about(&context.problem.with_layers(layers)), outing, &mut Unwatched)
}
