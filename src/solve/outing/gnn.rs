//! Singhal and Banerjee, "Envy-free Trip Planning in Group Trip Planning Query Problem", section 3.2:
//! the group nearest neighbour at both ends, and the nearest neighbour between. It never looks at envy.

use crate::geometry::{Bounds, Cost, Outline, Point, Total, centroid};
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::Sites;
use crate::solve::retrieval::PlaceTree;
use crate::solve::trace::{Bound, Observer, Region, Sketch, Step};
use crate::solve::{Context, Layer, Outcome, Plan, Visit, Work};
use crate::support::text::count;
use crate::support::{Error, Result};
use std::sync::Arc;

/// A position that the next stop should be near.
struct Anchor {
    sites: Sites,
    router: usize,
    /// Forwards, travel goes from the anchor to the stop.
    direction: Direction,
    member: Option<usize>,
}

struct Hops<'a> {
    context: &'a Context<'a>,
    observer: &'a mut Observer,
    work: Work,
    sketches: Vec<Sketch>,
}

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let (problem, layers) = (context.problem, &context.problem.layers);
    let homes = |direction: Direction| {
        problem.members.iter().enumerate().map(move |(index, member)| {
            let home = if direction == Forward { &member.start } else { &member.end };
            Anchor { sites: home.subset(&[0]), router: member.router, direction, member: Some(index) }
        })
    };
    let after = |stop: &Visit| Anchor {
        sites: stop.alone(problem.group_router),
        router: problem.group_router,
        direction: Forward,
        member: None,
    };
    let work = Work { candidates: layers.iter().map(|layer| layer.len() as u128).sum(), ..Work::default() };
    let mut hops = Hops { context, observer, work, sketches: Vec::new() };
    let mut stops: Vec<Visit> = Vec::new();
    for (index, layer) in layers.iter().enumerate() {
        let (anchors, near): (Vec<Anchor>, _) = match (stops.last(), index + 1 == layers.len()) {
            (None, true) => (homes(Forward).chain(homes(Backward)).collect(), "the starts and ends"),
            (None, false) => (homes(Forward).collect(), "the starts"),
            (Some(previous), false) => (vec![after(previous)], "the stop before"),
            (Some(_), true) => (homes(Backward).collect(), "the ends"),
        };
        stops.push(hops.nearest(layer, &anchors, near)?);
    }
    let cost = |anchor: Anchor, stop: &Visit| {
        Ok(context.around(anchor.router, &anchor.sites, &stop.alone(anchor.router), anchor.direction)?[0])
    };
    let through =
        stops.windows(2).try_fold(Cost::ZERO, |sum, hop| cost(after(&hop[0]), &hop[1]).map(|hop| sum + hop))?;
    if !through.is_finite() {
        let last = problem.label(&stops[stops.len() - 1]);
        return Err(Error::no_plan(format!(
            "gnn chose {last}, which the group cannot reach from the stop before. Use auto."
        )));
    }
    let own = |(start, end)| Ok(cost(start, &stops[0])? + through + cost(end, &stops[stops.len() - 1])?);
    let costs = homes(Forward).zip(homes(Backward)).map(own).collect::<Result<Vec<Cost>>>()?;
    Ok(Outcome {
        plans: vec![Plan { visits: vec![stops; costs.len()], costs }],
        inexact: true,
        work: hops.work,
        ..Outcome::default()
    })
}

impl Hops<'_> {
    /// The place whose costs to the anchors have the least sum; of equals, the first.
    fn nearest(&mut self, layer: &Arc<Layer>, anchors: &[Anchor], near: &str) -> Result<Visit> {
        let (context, problem) = (self.context, self.context.problem);
        let sums = |places: &Layer| {
            let rows = anchors.iter().map(|anchor| {
                context.around(anchor.router, &anchor.sites, &places.sites[anchor.router], anchor.direction)
            });
            let rows = rows.collect::<Result<Vec<_>>>()?;
            let sum = |slot: usize| {
                if rows.iter().all(|row| row[slot].is_finite()) {
                    Total::of(rows.iter().map(|row| row[slot]))
                } else {
                    Total::NEVER
                }
            };
            Ok::<Vec<Total>, Error>((0..places.len()).map(sum).collect())
        };
        let points: Vec<Point> = anchors.iter().map(|anchor| anchor.sites[0].plane).collect();
        let straight_sum = |bounds: Bounds| points.iter().map(|&point| bounds.distance_to(point)).sum::<f64>();
        let (mut best, mut retrieved) = ((Total::NEVER, 0), Vec::new());
        if problem.length_factor > 0.0 {
            let tree = PlaceTree::of(context, std::slice::from_ref(layer));
            let mut search = tree.best_first(straight_sum);
            // Straight lines are lower bounds, so the search ends when the next one is longer than the best.
            // Places are costed in growing batches, because one search serves many.
            loop {
                let limit = problem.length_of(best.0) * (1.0 + 1e-9);
                let next = || search.next(|length| length <= limit, self.observer).map(|(_, entry)| entry.slot);
                let batch: Vec<usize> = std::iter::from_fn(next).take(1 + retrieved.len() / 2).collect();
                if batch.is_empty() {
                    break;
                }
                best = sums(&layer.subset(&batch))?.into_iter().zip(batch.iter().copied()).fold(best, std::cmp::min);
                retrieved.extend(batch);
            }
            self.work.tree_nodes_read += search.nodes_read;
        } else {
            best = sums(layer)?.into_iter().zip(0..).fold(best, std::cmp::min);
            retrieved.extend(0..layer.len());
        }
        if best.0 == Total::NEVER {
            return Err(Error::no_plan(format!(
                "No {} is connected with {near}, so gnn finds no plan. Use auto.",
                layer.category
            )));
        }
        self.work.places_retrieved += retrieved.len() as u64;
        self.work.examined += retrieved.len() as u128;
        let stop = layer.visit(best.1);
        self.observer.note(|trace| {
            retrieved.iter().for_each(|&slot| trace.examine(layer.places[slot]));
            let limit = problem.length_of(best.0);
            for (slot, &place) in layer.places.iter().enumerate() {
                let value = straight_sum(Bounds::around([layer.point(slot)]));
                trace.prune(
                    place,
                    Bound {
                        subject: "Its sum of straight lines",
                        member: None,
                        value,
                        against: "the most that could beat the chosen place",
                        limit,
                        unit: problem.length_unit,
                    },
                );
            }
            self.sketches.extend(
                anchors
                    .iter()
                    .zip(&points)
                    .map(|(anchor, &point)| Sketch { member: anchor.member, points: vec![point, stop.point()] }),
            );
            let (name, tried) = (problem.label(&stop), count(retrieved.len(), "place"));
            let caption = format!(
                "The {} nearest to {near} is {name}, at {} in all; {tried} of {} had to be costed.",
                layer.category,
                problem.unit.say(best.0),
                layer.len()
            );
            // By convexity, a place with a smaller sum would lie in this circle.
            let circle =
                Outline::Circle { centre: centroid(points.iter().copied()), radius: limit / points.len() as f64 };
            let regions = limit.is_finite().then(|| Region::known(circle)).into_iter().collect();
            trace.step(Step {
                regions,
                sketches: self.sketches.clone(),
                focus: Some(stop.point()),
                ..Step::says(caption)
            });
        });
        Ok(stop)
    }
}
