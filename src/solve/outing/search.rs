//! Best-first search over pairs, for every objective.
//!
//! A queue holds each first stop with a lower bound on the rank of its best pair. A bound is tightened
//! only when it reaches the front: from the stop's own, to its pairs' by the bounds on `through`, to the
//! exact rank. A pair that is at the front with its exact rank is the next best.

use super::bounds::Bounds;
use super::groups::{AtBest, Groups, LEAST_GROUPED};
use super::lanes::Spans;
use super::pairs::Beginning;
use super::rows::Rows;
use super::tour::Pair;
use crate::geometry::{Cost, Total};
use crate::routing::Row;
use crate::scenario::Objective;
use crate::solve::Score;
use crate::solve::choice::{Rank, Rivals};
use crate::support::Result;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What is wanted of a pair.
#[derive(Clone, Copy)]
pub struct Goal {
    pub objective: Objective,
    pub max_envy: Option<Cost>,
}

pub struct Search {
    pub goal: Goal,
    queue: BinaryHeap<Reverse<(Rank, usize)>>,
    /// For each first stop, one bit for each last stop that has been taken or beaten.
    struck: Vec<Vec<u64>>,
    rivals: Rivals,
    beaten_lasts: Vec<bool>,
    by_total: Vec<usize>,
    spans: Spans,
    scratch: Row,
    groups: Option<Groups>,
    /// Groups of more envy than this are not opened yet. It doubles as the search reaches it.
    horizon: Cost,
}

/// What is known of a first stop's best pair that is left.
#[derive(Clone, Copy)]
enum Best {
    Pair(Rank, usize),
    AtLeast(Rank),
}

impl Search {
    /// `least_envy` is each first stop's least envy over all last stops, or any lower bound on it.
    pub fn new(rows: &Rows<'_>, goal: Goal, least_envy: impl Fn(usize) -> Cost) -> Self {
        let firsts = &rows.bounds.firsts;
        let score = |first: usize| Score {
            total: firsts.total_bound(first),
            longest: firsts.longest_bound(first),
            envy: least_envy(first),
        };
        let possible = (0..rows.pairs.firsts.len())
            .filter(|&first| firsts.is_possible(first) && score(first).meets(goal.max_envy));
        Self {
            goal,
            queue: possible.map(|first| Reverse((score(first).rank(goal.objective), first))).collect(),
            struck: vec![Vec::new(); rows.pairs.firsts.len()],
            rivals: Rivals::default(),
            beaten_lasts: vec![false; rows.pairs.lasts.len()],
            by_total: if goal.objective == Objective::Pareto {
                rows.firsts_by(|first| firsts.total_bound(first))
            } else {
                Vec::new()
            },
            spans: Spans::default(),
            scratch: Row::new(),
            groups: Self::goes_by_groups(rows, goal).then(|| Groups::new(rows.pairs, &rows.bounds.lasts)),
            horizon: Cost::ZERO,
        }
    }

    /// Such a search needs no `least_envy`.
    pub fn goes_by_groups(rows: &Rows<'_>, goal: Goal) -> bool {
        goal.objective == Objective::Pareto && rows.pairs.lasts.len() >= LEAST_GROUPED
    }

    /// Each first stop that is still waiting, with the bound on its rank.
    pub fn waiting(&self) -> impl Iterator<Item = (Rank, usize)> {
        self.queue.iter().map(|entry| entry.0)
    }

    /// Makes a plan known that may beat others, for `pareto`.
    pub fn add_rival(&mut self, bounds: &Bounds, costs: Vec<Cost>) {
        let total = Total::of(costs.iter().copied());
        for (last, beaten) in self.beaten_lasts.iter_mut().enumerate().filter(|(_, beaten)| !**beaten) {
            *beaten = total < bounds.lasts.total_bound(last)
                && costs.iter().enumerate().all(|(member, &cost)| cost <= bounds.lasts.member_bound(member, last));
        }
        if self.horizon == Cost::ZERO {
            // The answer's envy is seldom far below that of the cheapest plan, which is the first rival.
            self.horizon = Cost(Score::of(&costs).envy.0 / 3);
        }
        self.rivals.add(costs);
    }

    /// The next best pair and its members' judged costs.
    pub fn next(&mut self, rows: &mut Rows<'_>) -> Result<Option<(Pair, Vec<Cost>)>> {
        let pairs = rows.pairs;
        let firsts = &rows.bounds.firsts;
        let pareto = self.goal.objective == Objective::Pareto;
        while let Some(Reverse((bound, first))) = self.queue.pop() {
            pairs.context.control.check()?;
            if pareto && self.rivals.beat(firsts.total_bound(first), |member| firsts.member_bound(member, first)) {
                continue;
            }
            let beginning = pairs.beginning(first)?;
            let best = match self.groups {
                Some(_) => self.best_by_groups(rows, &beginning, bound),
                None => self.best_of(rows, &beginning).map(|(rank, last)| Best::Pair(rank, last)),
            };
            let (rank, last) = match best {
                Some(Best::Pair(rank, last)) => (rank, last),
                Some(Best::AtLeast(rank)) => {
                    self.queue.push(Reverse((rank, first)));
                    continue;
                }
                None => continue,
            };
            let at_the_front = rank == bound || self.queue.peek().is_none_or(|next| (rank, first) < next.0);
            if at_the_front && !rows.has(first) {
                let runners_up: Vec<_> = std::iter::from_fn(|| self.queue.pop()).take(rows.batch - 1).collect();
                rows.fetch(first, runners_up.iter().map(|entry| entry.0.1))?;
                self.queue.extend(runners_up);
                self.queue.push(Reverse((rank, first)));
                continue;
            }
            self.queue.push(Reverse((rank, first)));
            if !at_the_front {
                continue;
            }
            let through = rows.fetch(first, std::iter::empty())?[last];
            if rows.settle(&beginning, last, through)? > through {
                continue;
            }
            strike(&mut self.struck[first], last);
            let costs: Vec<Cost> = beginning.costs(last, through).collect();
            let rival = if pareto { rows.best_rival(&costs, &self.by_total)? } else { None };
            match rival {
                Some(rival) => self.add_rival(rows.bounds, rival),
                None => return Ok(Some((Pair { first, last }, costs))),
            }
        }
        Ok(None)
    }

    /// The best pair of a first stop that is left, by the best that is known of `through`.
    fn best_of(&mut self, rows: &Rows<'_>, beginning: &Beginning<'_>) -> Option<(Rank, usize)> {
        let bounds = rows.bounds;
        let Goal { objective, max_envy } = self.goal;
        let pareto = objective == Objective::Pareto;
        bounds.spans(beginning, &mut self.spans);
        let through = rows.best_known(beginning, &mut self.scratch);
        let struck = &mut self.struck[beginning.first];
        let by_envy = !objective.takes_threshold();
        let mut best = None;
        let mut most_envy = max_envy.unwrap_or(Cost::NEVER).min(Cost(Cost::NEVER.0 - 1));
        let mut unseen = 0;
        while let Some(last) = self.spans.next_within(unseen, most_envy) {
            let envy = self.spans.envy[last];
            unseen = last + 1;
            if self.beaten_lasts[last] || is_struck(struck, last) {
                continue;
            }
            let score = Score {
                total: bounds.total(beginning, last, through[last]),
                longest: self.spans.highest[last] + through[last],
                envy,
            };
            if !score.longest.is_finite() || best.is_some_and(|(rank, _)| rank <= score.rank(objective)) {
                continue;
            }
            if pareto && self.rivals.beat(score.total, |member| beginning.cost(member, last, through[last])) {
                strike(struck, last);
            } else {
                best = Some((score.rank(objective), last));
                most_envy = if by_envy { envy } else { most_envy };
            }
        }
        best
    }

    /// The same for `pareto`, as far as the horizon. No pair that is left ranks below `bound`.
    fn best_by_groups(&mut self, rows: &Rows<'_>, beginning: &Beginning<'_>, bound: Rank) -> Option<Best> {
        if bound.0 > self.horizon.0.into() {
            self.horizon = Cost::capped(2 * bound.0);
        }
        let struck = &mut self.struck[beginning.first];
        let mut descent = self.groups.as_ref()?.descent(&rows.bounds.firsts, beginning.first);
        let mut best: Option<(Rank, usize)> = None;
        let mut unopened: Option<Rank> = None;
        while let Some(lasts) = descent.next(|group: AtBest<'_>| {
            if best.is_some_and(|(rank, _)| rank < group.rank())
                || self.rivals.beat(group.total, |member| group.cost(member))
            {
                return false;
            }
            if group.envy > self.horizon {
                unopened = Some(unopened.map_or(group.rank(), |least| least.min(group.rank())));
            }
            group.envy <= self.horizon
        }) {
            for &last in lasts {
                if self.beaten_lasts[last] || is_struck(struck, last) {
                    continue;
                }
                let through = rows.best_known_of(beginning, last);
                let score = Score::of_each(beginning.costs(last, through));
                let found = (score.rank(Objective::Pareto), last);
                if !score.longest.is_finite() || best.is_some_and(|best| best < found) {
                    continue;
                }
                if self.rivals.beat(score.total, |member| beginning.cost(member, last, through)) {
                    strike(struck, last);
                } else {
                    best = Some(found);
                }
            }
        }
        match best {
            Some((rank, last)) if unopened.is_none_or(|least| rank < least) => Some(Best::Pair(rank, last)),
            _ => unopened.map(Best::AtLeast),
        }
    }
}

fn is_struck(bits: &[u64], last: usize) -> bool {
    bits.get(last / 64).is_some_and(|word| word >> (last % 64) & 1 == 1)
}

fn strike(bits: &mut Vec<u64>, last: usize) {
    bits.resize(bits.len().max(last / 64 + 1), 0);
    bits[last / 64] |= 1 << (last % 64);
}
