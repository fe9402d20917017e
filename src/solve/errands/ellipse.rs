//! Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial Databases", Algorithm 1:
//! retrieves places outwards from the centroid until the known circle covers every member's ellipse.
//!
//! | The paper | Here |
//! |---|---|
//! | POI, POI type | place, errand |
//! | `G`, `r`, `Qp` | `centre`, `radius`, `queue` |
//! | `P`, and the single-member columns of `V` | `trips` |
//! | `T`, `ellipticRegions` | `schedule`, `ellipses` |
//!
//! Cost: for the `r`-th place taken in, two searches for each mode, `O(m 2ᵏ r²)` steps at worst for the trips, and
//! `O(m 3ᵏ)` for the tables.

use super::events::{Event, Observer};
use super::regions::regions;
use super::schedule::{Schedule, direct_trips, least_trips};
use super::sharing::share_out;
use super::trips::{ErrandOrder, Trips};
use crate::geometry::{Point, centroid};
use crate::scenario::QueryKind;
use crate::solve::retrieval::{Element, PlaceTree};
use crate::solve::trace::{Region, excluded_by};
use crate::solve::{Baseline, Context, Criterion, Errands, Outcome, Work};
use crate::support::Result;
use rustc_hash::FxHashSet;

pub fn solve(context: &Context<'_>, errands: &Errands, observer: &mut dyn Observer) -> Result<Outcome> {
    let mut work = Work::default();
    let all: Vec<usize> = (0..context.problem.layers.len()).collect();
    let trips = retrieve(context, errands.baseline, &all, ErrandOrder::Any, &mut work, observer)?;
    // Line 26.
    let mut outcome = share_out(context, errands, &trips.alone, &least_trips(&trips.alone), |member, share| {
        Ok(trips.trip(member, share))
    })?;
    let examined: FxHashSet<_> = trips.places().collect();
    outcome.work = Work { candidates: outcome.work.candidates, examined: examined.len() as u128, ..work };
    Ok(outcome)
}

/// Lines 1 to 25, for the errands in `wanted`. The tables number those errands from 0.
pub fn retrieve<'a>(
    context: &'a Context<'a>,
    baseline: Baseline,
    wanted: &[usize],
    order: ErrandOrder,
    work: &mut Work,
    observer: &mut dyn Observer,
) -> Result<Trips<'a>> {
    let problem = context.problem;

    // Line 1, `Initialize`. Until there is a schedule, no ellipse rules anything out.
    let centre = centroid(problem.members.iter().flat_map(|member| member.foci()));
    let mut ellipses = Vec::new();
    let mut covering_radius = f64::INFINITY;

    // Lines 2 and 3, `InitDynTables` and `ComputeTable`.
    let mut trips = Trips::new(context, &problem.members, wanted.len(), order)?;
    let floors = context.least_trips(&problem.layers, direct_trips(&trips.alone))?;
    observer.note(Event::DirectTripsKnown { centre, alone: &trips.alone });

    // Line 4.
    let tree = PlaceTree::as_in(baseline, context, &problem.layers);
    let mut queue = tree.best_first(|bounds| bounds.distance_to(centre));

    // Lines 5, 8 and 9.
    while let Some((radius, element)) = queue.dequeue() {
        context.control.check()?;

        // Lines 24 and 25, and with them 6 and 7: `IsInCircle`. All that is nearer than `radius` is known.
        if wanted.is_empty() || radius > covering_radius {
            break;
        }

        // Lines 10 to 12.
        let place = match element {
            Element::Node(node) => {
                observer.note(Event::NodeRead(node.bounds()));
                queue.enqueue_children(node);
                continue;
            }
            Element::Place(place) => place,
        };
        work.places_retrieved += 1;

        // Line 13.
        let Some(errand) = wanted.iter().position(|&errand| errand == place.layer) else { continue };
        let visit = &problem.layers[place.layer].visit(place.slot);
        if excluded_by(&ellipses, QueryKind::Errands, visit.point()).is_some() {
            observer.note(Event::OutsideEllipses { visit, radius });
            continue;
        }

        // Lines 14 to 20, `InsertPOI` and `UpdateTrip`. Trips are updated from the first place on, so
        // `ComputeTrip` and its flag `init` are not needed.
        let is_improved = trips.insert(visit.clone(), errand)?;

        // Line 21.
        if !is_improved {
            observer.note(Event::NoTripShortened { visit, radius });
            continue;
        }

        // Line 22, `UpDynTables`.
        let schedule = Schedule::cheapest(&trips.alone);

        // Line 23, `UpEllipticRegions`.
        if let Some(schedule) = &schedule {
            ellipses = regions(problem, &trips.alone, &floors, &schedule.costs(&trips.alone), Criterion::Total);
            covering_radius = radius_that_covers(&ellipses, centre);
        }
        let schedule = schedule.as_ref();
        observer.note(Event::TablesUpdated { visit, radius, trips: &trips, schedule, ellipses: &ellipses });
    }

    if covering_radius.is_finite() {
        observer.note(Event::EllipsesCovered { radius: covering_radius });
    }
    work.tree_nodes_read += queue.nodes_read;
    Ok(trips)
}

/// Endless where lengths bound no costs, so that there are no ellipses.
fn radius_that_covers(ellipses: &[Region], centre: Point) -> f64 {
    let reaches = ellipses.iter().map(|region| region.outline.as_ellipse().reach_from(centre));
    reaches.reduce(f64::max).unwrap_or(f64::INFINITY)
}
