//! A member's judged cost for a pair of a first and a last stop: their own ways, and `through`, the shared part.
//!
//! The own ways are known at once; `through` a row at a time. A pair that breaks a rule has an endless `through`, so
//! the searches need not know the rules.

use super::distinct::Distinct;
use super::own_ways::OwnWays;
use super::tour::{Pair, Tour};
use crate::geometry::{Cost, Total};
use crate::routing::Direction::{Backward, Forward};
use crate::routing::{Row, WIDEST};
use crate::solve::goal::Squares;
use crate::solve::{Context, Layer, Outing, Solution};
use crate::support::{Error, Result, fingerprint};
use rayon::prelude::*;
use std::sync::Arc;

pub struct Pairs<'a> {
    pub context: &'a Context<'a>,
    pub tour: Tour<'a>,
    pub firsts: Arc<Layer>,
    pub lasts: Arc<Layer>,
    /// `by_first` is in judged costs, and endless where the outing cannot begin.
    pub own: OwnWays<'a>,
}

/// The pairs that have one first stop.
pub struct Beginning<'a> {
    pairs: &'a Pairs<'a>,
    pub first: usize,
    /// From each last stop back to the first in the group's mode, if someone needs it.
    back: Option<Arc<Row>>,
}

impl<'a> Pairs<'a> {
    pub fn new(context: &'a Context<'a>, outing: &'a Outing) -> Result<Self> {
        let tour = Tour::new(context, outing)?;
        let firsts = tour.positions[0].clone();
        let lasts = tour.positions[tour.positions.len() - 1].clone();
        let mut own = OwnWays::new(context, outing, &firsts, &lasts)?;
        let mut closed = Vec::new();
        if context.problem.has_hours() || outing.deadline.is_some() {
            closed.extend((0..firsts.len()).filter(|&first| !tour.can_begin_at(first)));
        }
        for (member, row) in context.problem.members.iter().zip(&mut own.by_first) {
            if member.handicap > Cost::ZERO || member.most.is_some() || !closed.is_empty() {
                let mut judged: Row = row.iter().map(|&cost| member.judged(cost)).collect();
                for &first in &closed {
                    judged[first] = Cost::NEVER;
                }
                *row = Arc::new(judged);
            }
        }
        Ok(Self { context, tour, firsts, lasts, own })
    }

    pub fn members(&self) -> usize {
        self.own.by_first.len()
    }

    pub fn has_one_stop(&self) -> bool {
        self.context.problem.layers.len() == 1
    }

    /// Whether every way through the stops is a plan, at the cost of its travel.
    pub fn are_unrestricted(&self) -> bool {
        let problem = self.context.problem;
        let has_rules = self.tour.outing.deadline.is_some() || problem.has_limits() || self.tour.has_repeats();
        problem.has_fixed_costs() && !has_rules && self.own.returning == 0
    }

    pub fn count(&self) -> usize {
        self.tour.pair_count()
    }

    pub fn numbered(&self, index: usize) -> Pair {
        if self.has_one_stop() {
            Pair { first: index, last: index }
        } else {
            Pair { first: index / self.lasts.len(), last: index % self.lasts.len() }
        }
    }

    pub fn beginning(&'a self, first: usize) -> Result<Beginning<'a>> {
        let back = if self.own.returning > 0 { Some(self.way_back(first)?) } else { None };
        Ok(Beginning { pairs: self, first, back })
    }

    /// The rows of neighbouring slots are found with it, on lanes that come free.
    fn way_back(&self, first: usize) -> Result<Arc<Row>> {
        let context = self.context;
        let router = self.tour.outing.router_back;
        let [firsts, lasts] = [&self.firsts, &self.lasts].map(|layer| &layer.waypoints[router]);
        let key = |first: usize| fingerprint(&("way back", self.tour.key, context.problem.router(router).key(), first));
        if let Some(row) = context.memo.known_row(key(first)) {
            return Ok(row);
        }
        let lanes = if self.tour.is_timetabled() { firsts.len() } else { context.problem.router(router).free_lanes() };
        let batch: Vec<usize> = (first / lanes * lanes..firsts.len()).take(lanes).collect();
        let search = |missing: &[usize]| {
            let sources = firsts.subset(&missing.iter().map(|&index| batch[index]).collect::<Vec<_>>());
            if !self.tour.is_timetabled() {
                return context.table(router, context.sweep(&sources, lasts, Backward), Cost::ZERO);
            }
            // The time is fixed at the last stop, so the searches must start there.
            let end = self.tour.outing.parting();
            let by_last = context.table(router, context.sweep(lasts, &sources, Forward), end)?;
            Ok((0..sources.len()).map(|source| by_last.iter().map(|row| row[source] - end).collect()).collect())
        };
        let keys: Vec<u64> = batch.iter().map(|&first| key(first)).collect();
        Ok(context.memo.rows(&keys, search)?.swap_remove(first - batch[0]))
    }

    /// `through` from each of `firsts` to every last stop, or a lower bound if it may repeat a place. It does not
    /// depend on the members, so it outlives their edits; [`Beginning::apply_limits`] adds what does.
    pub fn through(&self, firsts: &[usize]) -> Result<Vec<Arc<Row>>> {
        let keys: Vec<u64> = firsts.iter().map(|first| fingerprint(&("through", self.tour.key, first))).collect();
        let rows_of =
            |chunk: &[usize]| self.tour.through(&chunk.iter().map(|&index| firsts[index]).collect::<Vec<_>>());
        self.context.memo.rows(&keys, |missing| {
            Ok(missing.par_chunks(WIDEST).map(rows_of).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
        })
    }

    /// The whole plans, with their middle stops, from each pair's judged costs.
    pub fn plans(&self, picks: &[(Pair, Vec<Cost>)]) -> Result<Vec<Solution>> {
        let ways: Vec<Vec<usize>> = if self.tour.may_repeat_a_place() {
            let mut distinct = Distinct::new(&self.tour);
            let way = |(pair, _): &(Pair, Vec<Cost>)| {
                let way = distinct.best_way(*pair, self.through(&[pair.first])?[0][pair.last])?;
                Ok(way.ok_or_else(|| Error::internal("a tour could not be retraced"))?.slots)
            };
            picks.iter().map(way).collect::<Result<_>>()?
        } else {
            let way = |(pair, costs): &(Pair, Vec<Cost>)| {
                self.tour.retrace(*pair, costs[0] - self.own.cost(0, pair.first, pair.last, Cost::ZERO))
            };
            picks.par_iter().map(way).collect::<Result<_>>()?
        };
        let plan = |(slots, (_, costs)): (Vec<usize>, &(Pair, Vec<Cost>))| {
            let stops = self.tour.positions.iter().zip(slots).map(|(layer, slot)| layer.visit(slot)).collect();
            Solution { visits: vec![stops; costs.len()], costs: self.context.problem.real_costs(costs) }
        };
        Ok(ways.into_iter().zip(picks).map(plan).collect())
    }
}

impl Beginning<'_> {
    /// The member's cost up to the first stop, and from each last stop on.
    #[inline]
    pub fn ends_of(&self, member: usize) -> (Cost, &[Cost]) {
        let own = &self.pairs.own;
        let after = match &self.back {
            Some(back) => own.after(member, back),
            None => &own.by_last[member],
        };
        (own.by_first[member][self.first], after)
    }

    #[inline]
    pub fn cost(&self, member: usize, last: usize, through: Cost) -> Cost {
        let (arrive, leave) = self.ends_of(member);
        arrive + through + leave[last]
    }

    pub fn costs(&self, last: usize, through: Cost) -> impl Iterator<Item = Cost> {
        (0..self.pairs.members()).map(move |member| self.cost(member, last, through))
    }

    #[inline]
    pub fn squares(&self, last: usize, through: Cost) -> Squares {
        self.pairs.context.problem.squares(self.costs(last, through))
    }

    /// Whether those who fetch a vehicle can get back to it.
    pub fn can_leave(&self, last: usize) -> bool {
        self.back.as_ref().is_none_or(|back| back[last].is_finite())
    }

    /// What all who fetch a vehicle spend on going back for it.
    #[inline]
    pub fn ways_back(&self, last: usize) -> Total {
        self.back.as_ref().map_or(Total(0), |back| self.pairs.own.total_of(back[last]))
    }

    /// Makes endless each `through`, or lower bound on it, that passes a limit. The row begins at the slot `from`.
    pub fn apply_limits(&self, from: usize, row: &mut [Cost]) {
        let problem = self.pairs.context.problem;
        for (index, member) in problem.members.iter().enumerate() {
            let Some(most) = member.most else { continue };
            let (arrive, leave) = self.ends_of(index);
            for (through, &leave) in row.iter_mut().zip(&leave[from..]) {
                if arrive + *through + leave > most + member.handicap {
                    *through = Cost::NEVER;
                }
            }
        }
        if let Some(most) = self.pairs.tour.outing.most_together {
            for through in row.iter_mut().filter(|through| **through > most) {
                *through = Cost::NEVER;
            }
        }
    }

    /// `through` for one pair, or endless if it passes a limit.
    pub fn limited(&self, last: usize, through: Cost) -> Cost {
        let mut row = [through];
        self.apply_limits(last, &mut row);
        row[0]
    }

    /// The exact `through` for a pair whose row says `at_least`.
    pub fn settle(&self, last: usize, at_least: Cost, distinct: &mut Distinct<'_>) -> Result<Cost> {
        if !self.pairs.tour.may_repeat_a_place() || !at_least.is_finite() {
            return Ok(at_least);
        }
        let way = distinct.best_way(Pair { first: self.first, last }, at_least)?;
        Ok(self.limited(last, way.map_or(Cost::NEVER, |way| way.cost)))
    }
}
