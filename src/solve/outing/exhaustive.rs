//! Singhal and Banerjee, "Envy-free Trip Planning in Group Trip Planning Query Problem", Algorithm 1:
//! every combination of one place per category, and every order of them that is allowed.
//!
//! Of the paper's route matrix, only the best row of each pair is kept: no other can be an answer.
//!
//! Cost: `O(k p)` searches, and `O(m pᵏ)` sums for each order.

use super::events::{Event, Observer};
use super::four_partite::{outcome_of, refuse_a_large_matrix};
use super::pairs::{Beginning, Pairs};
use super::tour::Tour;
use crate::geometry::{Cost, Total};
use crate::map::PlaceId;
use crate::routing::{Direction::Forward, Row};
use crate::solve::choice::Candidates;
use crate::solve::{Context, Outcome, Outing, Score, Subset, Visit, Work};
use crate::support::text::grouped;
use crate::support::{Error, Result};
use std::sync::Arc;

/// Members' costs to add up: about ten seconds of work.
const MOST_SUMS: u128 = 4_000_000_000;
/// With timetables, each beginning of a combination needs a search of its own.
const MOST_TIMETABLE_SEARCHES: u128 = 100_000;

struct Enumeration<'a> {
    tour: &'a Tour<'a>,
    /// The costs from each position's places to the next one's; empty where they depend on the clock.
    hops: Vec<Arc<Vec<Row>>>,
    /// The combination so far.
    so_far: Vec<Pick>,
    costs: Vec<Cost>,
    /// For the current first stop, the least `through` to each last.
    through: Row,
    feasible: u128,
    /// The feasible combination of least total.
    cheapest: Option<(Total, Vec<Visit>)>,
}

#[derive(Clone, Copy)]
struct Pick {
    stop: usize,
    /// Among the places of its position.
    slot: usize,
    place: PlaceId,
}

pub fn solve(context: &Context<'_>, outing: &Outing, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    refuse_too_much(&Tour::new(context, outing)?)?;
    let pairs = Pairs::new(context, outing)?;
    let tour = &pairs.tour;
    let combinations = count_from(tour, Subset::EMPTY, tour.stops.len());
    let mut run = Enumeration {
        tour,
        hops: if tour.is_timetabled() { Vec::new() } else { hop_tables(tour)? },
        so_far: Vec::new(),
        costs: Vec::new(),
        through: Row::new(),
        feasible: 0,
        cheapest: None,
    };
    let mut matrix = Candidates::new(problem.members.len(), pairs.count());
    let mut tried = 0;
    observer.note(Event::CombinationsCounted(combinations));
    for first in 0..pairs.firsts.len() {
        context.control.advance("Trying every combination", first, pairs.firsts.len())?;
        let beginning = pairs.beginning(first)?;
        let stop = tour.stop_at_the_end(first, Forward);
        run.through = vec![Cost::NEVER; pairs.lasts.len()];
        run.extend(&beginning, Pick { stop, slot: first, place: pairs.firsts.places[first] }, Cost::ZERO)?;
        let lasts = if pairs.has_one_stop() { first..first + 1 } else { 0..pairs.lasts.len() };
        for last in lasts {
            matrix.push(beginning.costs(last, run.through[last]));
        }
        tried += count_from(tour, Subset::only(stop), tour.stops.len() - 1);
        let first = &pairs.firsts.visit(first);
        observer.note(Event::FirstStopTried { first, tried, feasible: run.feasible, cheapest: run.cheapest.as_ref() });
    }
    // Lines 22 to 33: the best feasible row, or else the least that must be added to the threshold.
    let outcome = outcome_of(&pairs, &matrix, &matrix.choose(problem, problem.goal, context.control)?)?;
    let work = Work { candidates: combinations, examined: combinations, ..Work::default() };
    Ok(Outcome { feasible_combinations: problem.goal.max_envy.map(|_| run.feasible), work, ..outcome })
}

/// The ways to go on from `done` by so many more stops, repeats included.
fn count_from(tour: &Tour<'_>, done: Subset, more: usize) -> u128 {
    if more == 0 {
        return 1;
    }
    let by_way_of =
        |stop: usize| count_from(tour, done.with(stop), more - 1).saturating_mul(tour.stops[stop].slots.len() as u128);
    tour.next_stops(done, Forward).map(by_way_of).fold(0, u128::saturating_add)
}

fn refuse_too_much(tour: &Tour<'_>) -> Result<()> {
    let members = tour.context.problem.members.len();
    let combinations = count_from(tour, Subset::EMPTY, tour.stops.len());
    if combinations.saturating_mul(members as u128 + 2) > MOST_SUMS
        || tour.is_timetabled() && count_from(tour, Subset::EMPTY, tour.stops.len() - 1) > MOST_TIMETABLE_SEARCHES
    {
        return Err(Error::limit(format!(
            "exhaustive would try {} combinations, which it could not finish. Use auto, or fewer places.",
            grouped(combinations)
        )));
    }
    let tables = tour.positions.windows(2).map(|hop| hop[0].len() * hop[1].len());
    refuse_a_large_matrix("exhaustive", tables.fold(tour.pair_count(), usize::max), members)
}

fn hop_tables(tour: &Tour<'_>) -> Result<Vec<Arc<Vec<Row>>>> {
    let mut tables: Vec<Arc<Vec<Row>>> = Vec::new();
    for position in 1..tour.stops.len() {
        let is_as_before = position > 1
            && tour.positions[position - 2..position]
                .iter()
                .all(|before| Arc::ptr_eq(before, &tour.positions[position]));
        tables.push(if is_as_before {
            tables[position - 2].clone()
        } else {
            let sweep =
                tour.context.sweep(tour.waypoints(position - 1, Forward), tour.waypoints(position, Forward), Forward);
            Arc::new(tour.context.table(tour.router, sweep, Cost::ZERO)?)
        });
    }
    Ok(tables)
}

impl Enumeration<'_> {
    /// Lines 2 to 5: adds a place, at which the group `arrives`, and tries every way to go on from it.
    fn extend(&mut self, beginning: &Beginning<'_>, pick: Pick, arrives: Cost) -> Result<()> {
        let tour = self.tour;
        let stop = &tour.stops[pick.stop];
        let own_slot = pick.slot - stop.slots.start;
        if self.so_far.iter().any(|before| before.place == pick.place && stop.alike.contains(before.stop)) {
            return Ok(());
        }
        self.so_far.push(pick);
        if self.so_far.len() == tour.stops.len() {
            self.judge(beginning, pick.slot, tour.cost_on_arriving(&stop.layer, own_slot, arrives));
        } else {
            tour.context.control.check()?;
            let onward = self.arrivals_from(pick.slot, stop.layer.passed(own_slot, arrives, Forward))?;
            let done = self.so_far.iter().map(|pick| pick.stop).collect();
            for stop in tour.next_stops(done, Forward) {
                let next = &tour.stops[stop];
                for (slot, &place) in
                    next.slots.clone().zip(&next.layer.places).filter(|(slot, _)| onward[*slot].is_finite())
                {
                    self.extend(beginning, Pick { stop, slot, place }, onward[slot])?;
                }
            }
        }
        self.so_far.pop();
        Ok(())
    }

    /// The clock at each place of the next position.
    fn arrivals_from(&self, slot: usize, leaves: Cost) -> Result<Row> {
        let tour = self.tour;
        let position = self.so_far.len() - 1;
        if let Some(table) = self.hops.get(position) {
            return Ok(table[slot].iter().map(|&cost| leaves + cost).collect());
        }
        let here = tour.waypoints(position, Forward).subset(&[slot]);
        let sweep = tour.context.sweep(&here, tour.waypoints(position + 1, Forward), Forward);
        tour.context.spread_one(tour.router, sweep, &[leaves])
    }

    /// Lines 6 to 20: each member's cost, from their own start to their own end, and whether it is feasible.
    fn judge(&mut self, beginning: &Beginning<'_>, last: usize, through: Cost) {
        let problem = self.tour.context.problem;
        let through = beginning.limited(last, through);
        self.costs.clear();
        self.costs.extend(beginning.costs(last, through));
        self.through[last] = self.through[last].min(through);
        let score = Score::of(&self.costs);
        if score.longest.is_finite() && score.meets(problem.goal.max_envy) {
            self.feasible += 1;
            if self.cheapest.as_ref().is_none_or(|(least, _)| score.total < *least) {
                let stops = self.tour.positions.iter().zip(&self.so_far).map(|(layer, pick)| layer.visit(pick.slot));
                self.cheapest = Some((score.total, stops.collect()));
            }
        }
    }
}
