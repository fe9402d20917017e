//! Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial Databases", Algorithm 2
//! (S-GTS): one search of its own for each member and subset, then the tables once.
//!
//! Cost: `m 2ᵏ` runs of the ellipse search, each for one member.

use super::ellipse;
use super::events::{Event, Observer};
use super::schedule::least_trips;
use super::sharing::share_out;
use super::sweeps::Sweeps;
use super::trips::ErrandOrder;
use crate::geometry::Cost;
use crate::map::PlaceId;
use crate::solve::{Baseline, Context, Errands, Outcome, Problem, Question, Subset, Unwatched, Visit, Work};
use crate::support::Result;
use rustc_hash::FxHashSet;

pub fn solve(context: &Context<'_>, errands: &Errands, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let mut work = Work::default();
    let mut examined: FxHashSet<PlaceId> = FxHashSet::default();

    // Lines 1 to 3.
    let members = problem.members.len();
    let subsets = Subset::count_among(problem.layers.len());
    let mut alone = vec![vec![Cost::NEVER; subsets]; members];
    let mut trips = vec![Vec::new(); members];

    // Lines 4 to 8.
    for member in 0..members {
        for (row, share) in Subset::rows_of(&alone[member]).enumerate() {
            context.control.advance("Planning each trip on its own", member * subsets + row, members * subsets)?;
            let retrieved_before = work.places_retrieved;
            let Found { cost, visits, tried } = best_trip(context, errands.baseline, member, share, &mut work)?;
            alone[member][share] = cost;
            observer.note(Event::TripPlanned {
                member,
                errands: share,
                visits: &visits,
                tried: &tried,
                places_retrieved: work.places_retrieved - retrieved_before,
                alone: &alone,
            });
            examined.extend(tried);
            trips[member].push(visits);
        }
    }

    // Lines 9 and 10.
    let mut outcome =
        share_out(context, errands, &alone, &least_trips(&alone), |member, share| Ok(trips[member][share].clone()))?;
    outcome.work = Work { candidates: outcome.work.candidates, examined: examined.len() as u128, ..work };
    Ok(outcome)
}

/// One member's best trip for one subset, and the places through which its search computed a trip.
struct Found {
    cost: Cost,
    visits: Vec<Visit>,
    tried: Vec<PlaceId>,
}

/// The paper's `GTP`, for which any trip planner will do: the ellipse search for one member where
/// lengths bound fixed costs, and otherwise sweeps over all places.
fn best_trip(
    context: &Context<'_>,
    baseline: Baseline,
    member: usize,
    errands: Subset,
    work: &mut Work,
) -> Result<Found> {
    let problem = context.problem;
    let all = Subset::first(errands.len());
    if problem.length_factor_of(member) > 0.0 && problem.has_fixed_costs() {
        let question = Question::Errands(Errands { banned: vec![Subset::EMPTY], stays_count: false, baseline });
        let solo = Problem { members: vec![problem.members[member].clone()], question, ..problem.clone() };
        let context = context.about(&solo);
        let wanted: Vec<usize> = errands.items().collect();
        let (order, lists) = if baseline.search_for_each_order {
            (ErrandOrder::Given, orders_of(&wanted))
        } else {
            (ErrandOrder::Any, vec![wanted])
        };
        let mut best = Found { cost: Cost::NEVER, visits: Vec::new(), tried: Vec::new() };
        for wanted in lists {
            let trips = ellipse::retrieve(&context, baseline, &wanted, order, work, &mut Unwatched)?;
            best.tried.extend(trips.places());
            if trips.alone[0][all] < best.cost {
                best = Found { cost: trips.alone[0][all], visits: trips.trip(0, all), ..best };
            }
        }
        return Ok(best);
    }
    let layers = errands.items().map(|errand| problem.layers[errand].clone()).collect();
    let sweeps = Sweeps::new(context, layers, vec![member])?;
    let tried: Vec<PlaceId> = sweeps.layers.iter().flat_map(|layer| layer.places.iter().copied()).collect();
    work.places_retrieved += tried.len() as u64;
    let cost = sweeps.alone[0][all];
    let visits = if cost.is_finite() { sweeps.trip(0, all)? } else { Vec::new() };
    Ok(Found { cost, visits, tried })
}

fn orders_of(errands: &[usize]) -> Vec<Vec<usize>> {
    let Some((&last, others)) = errands.split_last() else { return vec![Vec::new()] };
    let with_the_last =
        |order: Vec<usize>| (0..=order.len()).map(move |at| [&order[..at], &[last], &order[at..]].concat());
    orders_of(others).into_iter().flat_map(with_the_last).collect()
}
