//! The fairness field: what each member's trip would cost if the venue, or one stop, stood somewhere else.
//!
//! The *ground* is a layer of such spots. They are always open. Where one stop moves, the others stay.

use super::goal::{Criterion, Rank};
use super::outing::own_ways::OwnWays;
use super::{Context, Layer, Outing, Problem, Question, Score, Solution, meetup, stays_at};
use crate::geometry::Cost;
use crate::routing::Direction::{Backward, Forward};
use crate::routing::{Appointment, Row};

use crate::support::{Error, Result, fingerprint};
use rayon::prelude::*;
use std::sync::Arc;

pub struct Field {
    /// By member, then by spot.
    costs: Vec<Arc<Row>>,
    /// By spot: an outing's shared part.
    together: Option<Row>,
}

impl Field {
    /// `stop` counts the stops of an outing's `plan` from 0, and a meetup has only its venue.
    pub fn new(context: &Context<'_>, plan: &Solution, stop: usize, ground: &Layer) -> Result<Self> {
        match &context.problem.question {
            Question::Errands(_) => Err(Error::scenario("Errands have no place that all share, and so no field.")),
            Question::Outing(outing) => of_an_outing(context, outing, plan, stop, ground),
            Question::Meetup(_) if stop > 0 => {
                Err(Error::scenario("A meetup's field is of its venue, which is stop 1."))
            }
            Question::Meetup(meetup) => {
                let ground = Arc::new(ground.clone());
                let members = (0..plan.costs.len()).into_par_iter();
                let costs =
                    members.map(|member| meetup::costs_to(context, meetup, member, &ground)).collect::<Result<_>>()?;
                Ok(Self { costs, together: None })
            }
        }
    }

    /// The same if all of an outing's stops stood at the spot, with the way between them as long as it is in `plan`.
    pub fn of_all_stops(context: &Context<'_>, plan: &Solution, ground: &Layer) -> Result<Self> {
        let Some(outing) = context.problem.question.as_outing() else { return Self::new(context, plan, 0, ground) };
        let as_planned = MovedOuting { context, outing, layers: single_places(plan), moved: 0 };
        let together = as_planned.shared_part()?[0];
        let own = OwnWays::new(context, outing, ground, ground)?;
        let back = as_planned.way_back(&own)?[0];
        let row = |member: usize| {
            Arc::new((0..ground.len()).map(|spot| own.cost(member, spot, spot, back) + together).collect())
        };
        Ok(Self { costs: (0..plan.costs.len()).map(row).collect(), together: None })
    }

    pub fn len(&self) -> usize {
        self.costs[0].len()
    }

    /// By member. None unless all can go.
    pub fn costs_at(&self, spot: usize) -> Option<impl Iterator<Item = Cost> + Clone> {
        let costs = self.costs.iter().map(move |row| row[spot]);
        costs.clone().all(Cost::is_finite).then_some(costs)
    }

    /// By spot: its rank, and whether it keeps to every limit.
    pub fn judged(&self, problem: &Problem, criterion: Criterion) -> Vec<Option<(Rank, bool)>> {
        let judge = |judged: &mut Vec<Cost>, spot: usize| {
            let costs = problem.members.iter().zip(self.costs_at(spot)?);
            judged.clear();
            judged.extend(costs.clone().map(|(member, cost)| cost + member.handicap));
            let score = Score::of(judged);
            let shared = self.together.as_ref().zip(problem.most_together());
            let is_allowed = score.meets(problem.goal.max_envy)
                && costs.clone().all(|(member, cost)| member.judged(cost).is_finite())
                && shared.is_none_or(|(together, most)| together[spot] <= most);
            Some((problem.rank(criterion, judged), is_allowed))
        };
        (0..self.len()).into_par_iter().with_min_len(4096).map_init(Vec::new, judge).collect()
    }
}

/// An outing's stops, of which one is the ground and the others are single places.
struct MovedOuting<'a> {
    context: &'a Context<'a>,
    outing: &'a Outing,
    layers: Vec<Arc<Layer>>,
    moved: usize,
}

fn single_places(plan: &Solution) -> Vec<Arc<Layer>> {
    plan.visits[0].iter().map(|visit| visit.layer.subset(&[visit.slot])).collect()
}

fn of_an_outing(context: &Context<'_>, outing: &Outing, plan: &Solution, stop: usize, ground: &Layer) -> Result<Field> {
    let problem = context.problem;
    let mut layers = single_places(plan);
    let Some(moved) = layers.get_mut(stop) else {
        return Err(Error::scenario(format!("The field's stop must be from 1 to {}.", plan.visits[0].len())));
    };
    *moved = Arc::new(Layer { stay: moved.stay, ..ground.clone() });
    let stops = MovedOuting { context, outing, layers, moved: stop };
    let last = stops.layers.len() - 1;

    let together = stops.shared_part()?;
    let own = OwnWays::new(context, outing, &stops.layers[0], &stops.layers[last])?;
    let back = stops.way_back(&own)?;
    let mut costs = Vec::new();
    for member in 0..problem.members.len() {
        let cost =
            |spot: usize| own.cost(member, stops.slot(0, spot), stops.slot(last, spot), back[spot]) + together[spot];
        costs.push(Arc::new((0..ground.len()).map(cost).collect()));
    }
    Ok(Field { costs, together: Some(together) })
}

impl MovedOuting<'_> {
    fn slot(&self, stop: usize, spot: usize) -> usize {
        if stop == self.moved { spot } else { 0 }
    }

    /// By spot: from the last stop to the first, if anyone has left a vehicle there.
    fn way_back(&self, own: &OwnWays<'_>) -> Result<Row> {
        let spots = self.layers[self.moved].len();
        if own.returning == 0 {
            return Ok(vec![Cost::ZERO; spots]);
        }
        self.travel(self.outing.router_back, self.layers.len() - 1, 0, &vec![self.outing.parting(); spots])
    }

    /// By spot, with the waits for opening.
    fn shared_part(&self) -> Result<Row> {
        let last = self.layers.len() - 1;
        let mut clocks = vec![Cost::ZERO; self.layers[self.moved].len()];
        for (stop, layer) in self.layers[..last].iter().enumerate() {
            for (spot, clock) in clocks.iter_mut().enumerate() {
                *clock = layer.passed(self.slot(stop, spot), *clock, Forward);
            }
            let travel = self.travel(self.outing.router, stop, stop + 1, &clocks)?;
            clocks = clocks.into_iter().zip(travel).map(|(leaves, travel)| leaves + travel).collect();
        }
        let stays = stays_at(&self.layers[..last]);
        for (spot, clock) in clocks.iter_mut().enumerate() {
            *clock = self.outing.begins_last(&self.layers[last], self.slot(last, spot), *clock) - stays;
        }
        Ok(clocks)
    }

    /// By spot: the group's way from one stop to another, if it `leaves` then.
    fn travel(&self, router: usize, from: usize, to: usize, leaves: &[Cost]) -> Result<Row> {
        if leaves.is_empty() {
            return Ok(Row::new());
        }
        let context = self.context;

        let [origin, goal] = [from, to].map(|stop| &self.layers[stop].waypoints[router]);
        let key = (context.problem.router(router).key(), origin.key(), goal.key());
        let key = xxhash_rust::xxh3::xxh3_64_with_seed(bytemuck::cast_slice(leaves), fingerprint(&("field", key)));
        let search = || {
            if to == self.moved {
                // No stop before the ground depends on the spot, so all leave at one time.
                let arrivals = context.spread_one(router, context.sweep(origin, goal, Forward), &leaves[..1])?;
                return Ok(arrivals.into_iter().map(|arrives| arrives - leaves[0]).collect());
            }
            let appointment = |(spot, &clock): (usize, &Cost)| Appointment { slot: self.slot(from, spot), clock };
            let appointments: Vec<_> = leaves.iter().enumerate().map(appointment).collect();
            context.by_appointment(router, context.sweep(goal, origin, Backward), &appointments)
        };
        Ok(context.memo.row(key, search)?.to_vec())
    }
}
