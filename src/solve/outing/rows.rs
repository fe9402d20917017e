//! What is known of `through` so far, and the questions that need only a few of its rows.
//!
//! A pair's `through` is known in up to three steps, each a lower bound on the next: by the bounds, by its row,
//! and, where a category repeats, once it is settled.

use super::bounds::{End, PairBounds};
use super::distinct::Distinct;
use super::pairs::{Beginning, Pairs};
use super::tour::Pair;
use crate::geometry::{Cost, Total};
use crate::routing::Row;
use crate::support::Result;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Rows of `through` held at once. Past this they are dropped, and found again if needed.
const MOST_ROW_BYTES: usize = 128 << 20;

pub struct Rows<'a> {
    pub pairs: &'a Pairs<'a>,
    pub bounds: &'a PairBounds,
    known: Vec<Option<Arc<Row>>>,
    bytes: usize,
    /// How many rows are computed at a time.
    pub batch: usize,
    distinct: Distinct<'a>,
    settled: FxHashMap<Pair, Cost>,
    /// The first stops whose row was needed, in that order.
    pub fetched: Vec<usize>,
    pub ever_fetched: Vec<bool>,
}

impl<'a> Rows<'a> {
    pub fn new(pairs: &'a Pairs<'a>, bounds: &'a PairBounds) -> Self {
        let firsts = pairs.firsts.len();
        let problem = pairs.context.problem;
        Self {
            pairs,
            bounds,
            known: vec![None; firsts],
            bytes: 0,
            batch: problem.router(pairs.tour.router).free_lanes(),
            distinct: Distinct::new(&pairs.tour),
            settled: FxHashMap::default(),
            fetched: Vec::new(),
            ever_fetched: vec![false; firsts],
        }
    }

    pub fn has(&self, first: usize) -> bool {
        self.known[first].is_some()
    }

    /// The row of `first`. If it must be computed, so are those of `likely`, on lanes that come free.
    pub fn fetch(&mut self, first: usize, mut likely: impl Iterator<Item = usize>) -> Result<Arc<Row>> {
        if self.known[first].is_none() {
            if self.bytes > MOST_ROW_BYTES {
                self.known.fill(None);
                self.bytes = 0;
            }
            let mut firsts = vec![first];
            while firsts.len() < self.batch
                && let Some(other) = likely.find(|&other| self.known[other].is_none() && !firsts.contains(&other))
            {
                firsts.push(other);
            }
            for (&first, mut row) in firsts.iter().zip(self.pairs.through(&firsts)?) {
                if self.pairs.context.problem.has_limits() {
                    self.pairs.beginning(first)?.apply_limits(0, Arc::make_mut(&mut row).as_mut_slice());
                }
                self.bytes += size_of_val(row.as_slice());
                self.known[first] = Some(row);
                if !self.ever_fetched[first] {
                    self.ever_fetched[first] = true;
                    self.fetched.push(first);
                }
            }
        }
        Ok(self.known[first].clone().unwrap_or_default())
    }

    /// The exact `through` of a pair whose row says `at_least`. The row says so too from now on.
    pub fn settle(&mut self, beginning: &Beginning<'_>, last: usize, at_least: Cost) -> Result<Cost> {
        if !self.pairs.tour.may_repeat_a_place() {
            return Ok(at_least);
        }
        let pair = Pair { first: beginning.first, last };
        let through = match self.settled.get(&pair) {
            Some(&through) => through,
            None => beginning.settle(last, at_least, &mut self.distinct)?,
        };
        debug_assert!(through >= at_least);
        self.settled.insert(pair, through);
        if let Some(row) = &mut self.known[pair.first] {
            Arc::make_mut(row)[last] = through;
        }
        Ok(through)
    }

    /// The row if it is known, or else its lower bounds in `scratch`.
    pub fn best_known<'b>(&'b self, beginning: &Beginning<'_>, scratch: &'b mut Row) -> &'b [Cost] {
        if let Some(row) = &self.known[beginning.first] {
            return row;
        }
        self.bounds.through(beginning.first, scratch);
        beginning.apply_limits(0, scratch);
        scratch
    }

    /// One entry of [`Self::best_known`].
    #[inline]
    pub fn best_known_of(&self, beginning: &Beginning<'_>, last: usize) -> Cost {
        match &self.known[beginning.first] {
            Some(row) => row[last],
            None => beginning.limited(last, self.bounds.through_to(beginning.first, last)),
        }
    }

    /// The first stops that some plan might use, by ascending `bound`.
    pub fn firsts_by<T: Ord>(&self, bound: impl Fn(usize) -> T) -> Vec<usize> {
        let mut firsts: Vec<usize> =
            (0..self.known.len()).filter(|&first| self.bounds.firsts.is_possible(first)).collect();
        firsts.sort_by_cached_key(|&first| bound(first));
        firsts
    }

    /// By member: the least that any plan could cost them.
    pub fn own_bests(&mut self) -> Result<Vec<Cost>> {
        let firsts = &self.bounds.firsts;
        let bound = |member: usize, first: usize| firsts.member_bound(member, first);
        if self.pairs.are_unrestricted() {
            let usable = || (0..self.known.len()).filter(|&first| firsts.sums[first] < Total::NEVER);
            let least = |member: usize| usable().map(|first| bound(member, first)).fold(Cost::NEVER, Cost::min);
            return Ok((0..firsts.members()).map(least).collect());
        }
        self.least(firsts.members(), bound, |member, beginning, last, through| beginning.cost(member, last, through))
    }

    /// For each of some figures, its least `value` in any plan. That must not fall as `through` grows, nor be below
    /// its first stop's `bound`. The figures are sought together, so that they share their rows.
    pub fn least(
        &mut self,
        figures: usize,
        bound: impl Fn(usize, usize) -> Cost,
        value: impl Fn(usize, &Beginning<'_>, usize, Cost) -> Cost,
    ) -> Result<Vec<Cost>> {
        let pairs = self.pairs;
        let bounds = self.bounds;
        // Each figure's most promising first stop, then each one's second, and so on.
        let mut by_figure: Vec<Vec<usize>> = Vec::new();
        for figure in 0..figures {
            pairs.context.control.check()?;
            by_figure.push(self.firsts_by(|first| bound(figure, first)));
        }
        let turn = |turn: usize| (turn % figures, by_figure[turn % figures][turn / figures]);
        let turns = figures * by_figure[0].len();
        let mut best = vec![Cost::NEVER; figures];
        let mut scratch = Row::new();
        for (index, (figure, first)) in (0..turns).map(turn).enumerate() {
            if bound(figure, first) >= best[figure] {
                continue;
            }
            pairs.context.control.check()?;
            let beginning = pairs.beginning(first)?;
            let is_possible = |last: usize| bounds.lasts.sums[last] < Total::NEVER && beginning.can_leave(last);
            let below = |row: &[Cost], best: Cost| -> Vec<(Cost, usize, Cost)> {
                let valued =
                    (0..).zip(row).map(|(last, &through)| (value(figure, &beginning, last, through), last, through));
                valued.filter(|&(value, last, _)| value < best && is_possible(last)).collect()
            };
            if !self.has(first) && below(self.best_known(&beginning, &mut scratch), best[figure]).is_empty() {
                continue;
            }
            let likely = (index..turns).map(turn).filter(|&(figure, first)| bound(figure, first) < best[figure]);
            let mut lasts = below(&self.fetch(first, likely.map(|(_, first)| first))?, best[figure]);
            lasts.sort_unstable();
            for (at_least, last, through) in lasts {
                if at_least >= best[figure] {
                    break;
                }
                let through = self.settle(&beginning, last, through)?;
                best[figure] = best[figure].min(value(figure, &beginning, last, through));
            }
        }
        Ok(best)
    }

    /// Of the plans that beat `costs`, the one of least total. Nothing beats that one in turn.
    pub fn best_rival(&mut self, costs: &[Cost], by_total: &[usize]) -> Result<Option<Vec<Cost>>> {
        let pairs = self.pairs;
        let bounds = self.bounds;
        debug_assert!(by_total.is_sorted_by_key(|&first| bounds.firsts.total_bound(first)));
        let might_do = |end: &End, slot: usize| {
            costs.iter().enumerate().all(|(member, &cost)| end.member_bound(member, slot) <= cost)
        };
        let lasts: Vec<usize> = (0..pairs.lasts.len()).filter(|&last| might_do(&bounds.lasts, last)).collect();
        let mut total = Total::of(costs.iter().copied());
        let mut best = None;
        let mut scratch = Row::new();
        let firsts: Vec<usize> = by_total
            .iter()
            .copied()
            .take_while(|&first| bounds.firsts.total_bound(first) < total)
            .filter(|&first| might_do(&bounds.firsts, first))
            .collect();
        for (index, &first) in firsts.iter().enumerate() {
            pairs.context.control.check()?;
            if bounds.firsts.total_bound(first) >= total {
                break;
            }
            let beginning = pairs.beginning(first)?;
            let beats = |last: usize, through: Cost, total: Total| {
                bounds.total(&beginning, last, through) < total
                    && beginning.costs(last, through).zip(costs).all(|(own, &theirs)| own <= theirs)
            };
            let row = self.best_known(&beginning, &mut scratch);
            if !lasts.iter().any(|&last| beats(last, row[last], total)) {
                continue;
            }
            let row = self.fetch(first, firsts[index..].iter().copied())?;
            for &last in &lasts {
                if !beats(last, row[last], total) {
                    continue;
                }
                let through = self.settle(&beginning, last, row[last])?;
                if beats(last, through, total) {
                    total = bounds.total(&beginning, last, through);
                    best = Some(beginning.costs(last, through).collect());
                }
            }
        }
        Ok(best)
    }
}
