//! Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial Databases", Algorithm 1:
//! retrieves places outwards from the centroid until the known circle covers every member's ellipse.

use super::schedule::{Schedule, Subset, errands_of, tables};
use super::trips::Trips;
use super::{regions, share_out};
use crate::geometry::{Outline, centroid};
use crate::scenario::{Objective, QueryKind};
use crate::solve::retrieval::PlaceTree;
use crate::solve::trace::{Observer, Region, Sketch, Step, Trace, excluded_by};
use crate::solve::{Context, Outcome, Problem, Visit, Work};
use crate::support::Result;
use crate::support::text::count;
use std::sync::Arc;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let (problem, mut work) = (context.problem, Work::default());
    let trips = retrieve(context, (1 << problem.layers.len()) - 1, &mut work, observer)?;
    let outcome = share_out(problem, &trips.alone, |member, share| Ok(trips.trip(member, share)))?;
    Ok(Outcome { work: Work { candidates: outcome.work.candidates, examined: trips.len() as u128, ..work }, ..outcome })
}

/// Retrieves places for the errands in `wanted`. The tables number those errands from 0.
pub fn retrieve<'a>(
    context: &'a Context<'a>,
    wanted: Subset,
    work: &mut Work,
    observer: &mut Observer,
) -> Result<Trips<'a>> {
    let problem = context.problem;
    // Lines 1 to 4.
    let centre = centroid(problem.members.iter().flat_map(|member| member.foci()));
    let mut trips = Trips::new(context, &problem.members, wanted.count_ones() as usize)?;
    let tree = PlaceTree::of(context, &problem.layers);
    let mut outwards = tree.best_first(|bounds| bounds.distance_to(centre));
    let (mut ellipses, mut schedule) = (Vec::new(), None);
    // The radius at which the known circle holds all the ellipses (lines 24 and 25).
    let mut enough = if wanted == 0 { -1.0 } else { f64::INFINITY };
    observer.note(|trace| {
        let caption = format!(
            "Everyone's direct trip fills the first table; places will come outwards from the centroid of the {}.",
            count(2 * problem.members.len(), "end point")
        );
        trace.step(Step { focus: Some(centre), tables: Some(Arc::new(tables(&trips.alone))), ..Step::says(caption) });
    });
    while let Some((radius, entry)) = outwards.next(|radius| radius <= enough, observer) {
        context.control.check()?;
        work.places_retrieved += 1;
        let visit = problem.layers[entry.layer].visit(entry.slot);
        // Line 13.
        let Some(errand) = errands_of(wanted).position(|errand| errand == entry.layer) else { continue };
        let inside = excluded_by(&ellipses, QueryKind::Errands, visit.point()).is_none();
        // Lines 14 to 23.
        let improved = inside && trips.insert(visit.clone(), errand)?;
        if improved {
            schedule = Schedule::best(&trips.alone, Objective::Total);
            ellipses = schedule
                .as_ref()
                .map(|best| regions(problem, &trips.alone, &best.costs(&trips.alone), Objective::Total))
                .unwrap_or_default();
            enough = ellipses
                .iter()
                .map(|region| region.outline.as_ellipse().reach_from(centre))
                .reduce(f64::max)
                .unwrap_or(f64::INFINITY);
        }
        observer.note(|trace| {
            let known = Region::known(Outline::Circle { centre, radius });
            let step = Step {
                regions: std::iter::once(known).chain(ellipses.iter().copied()).collect(),
                ..describe(trace, problem, &trips, schedule.as_ref(), &ellipses, &visit, [inside, improved])
            };
            trace.step(step);
        });
    }
    work.tree_nodes_read += outwards.nodes_read;
    observer.note(|trace| {
        if let Some(last) = trace.steps.last().filter(|_| (0.0..f64::INFINITY).contains(&enough)) {
            let caption = format!(
                "At a radius of {} the known circle covers every ellipse, so no place left can help.",
                problem.length_unit.say(enough)
            );
            let regions = std::iter::once(Region::known(Outline::Circle {
                centre,
                radius: enough.max(last.regions[0].outline.as_ellipse().major_axis / 2.0),
            }))
            .chain(ellipses)
            .collect();
            trace.step(Step { caption, regions, focus: None, ..last.clone() });
        }
    });
    Ok(trips)
}

fn describe(
    trace: &mut Trace,
    problem: &Problem,
    trips: &Trips<'_>,
    schedule: Option<&Schedule>,
    ellipses: &[Region],
    visit: &Visit,
    [inside, improved]: [bool; 2],
) -> Step {
    let mut step = Step { focus: Some(visit.point()), ..trace.steps.last().cloned().unwrap_or_default() };
    let place = format!("{} ({})", problem.label(visit), visit.layer.category);
    if inside {
        trace.examine(visit.place());
    }
    if improved {
        step.tables = Some(Arc::new(tables(&trips.alone)));
    }
    step.caption = match schedule {
        _ if !inside => format!("{place} lies outside every ellipse, so no trip is computed for it."),
        None => {
            format!("{place} is retrieved, {} so far, and some errand still has no place.", count(trips.len(), "place"))
        }
        Some(_) if !improved => format!("{place} lies in an ellipse, but shortens none of the trips in the tables."),
        Some(schedule) => {
            let sketch = |(member, &share): (usize, &Subset)| {
                Sketch::of_trip(problem, member, trips.trip(member, share).iter().map(Visit::point))
            };
            step.sketches = schedule.shares.iter().enumerate().map(sketch).collect();
            let total = problem.unit.say(crate::geometry::Total::of(schedule.costs(&trips.alone)));
            format!(
                "{place} shortens a trip; the best total is {total}, and the ellipses rule out {}.",
                count(trace.prune_outside(problem, ellipses), "more place")
            )
        }
    };
    step
}
