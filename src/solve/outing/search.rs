//! Best-first search over pairs, for every goal.
//!
//! A queue holds each first stop with a lower bound on the rank of its best pair. A bound is tightened
//! only when it reaches the front: from the stop's own, to its pairs' by the bounds on `through`, to the
//! exact rank. A pair that is at the front with its exact rank is the next best.
//!
//! With `m` members and `L` last stops, each turn at the front takes `O(m L)`, and at most one row of `through`.

use super::bounds::PairBounds;
use super::rows::Rows;
use super::sieve::{Best, Sieve};
use super::tour::Pair;
use crate::geometry::Cost;
use crate::solve::choice::Rivals;
use crate::solve::{Goal, Rank, Score};
use crate::support::Result;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub struct Search {
    queue: BinaryHeap<Reverse<(Rank, usize)>>,
    sieve: Sieve,
    /// The first stops by ascending bound on their total, among which a rival is looked for.
    by_total: Vec<usize>,
}

impl Search {
    /// `least_envy` is each first stop's least envy over all last stops, or any lower bound on it.
    pub fn new(rows: &Rows<'_>, goal: Goal, least_envy: impl Fn(usize) -> Cost) -> Self {
        let firsts = &rows.bounds.firsts;
        let problem = rows.pairs.context.problem;
        let mut waiting = Vec::new();
        for first in (0..rows.pairs.firsts.len()).filter(|&first| firsts.is_possible(first)) {
            let at_best = Score {
                total: firsts.total_bound(first),
                longest: firsts.longest_bound(first),
                envy: least_envy(first),
            };
            if at_best.meets(goal.max_envy) {
                let squares =
                    || problem.squares((0..firsts.members()).map(|member| firsts.member_bound(member, first)));
                waiting.push(Reverse((at_best.rank(goal.criterion, squares), first)));
            }
        }
        let by_total = if goal.needs_rivals() { rows.firsts_by(|first| firsts.total_bound(first)) } else { Vec::new() };
        Self { queue: waiting.into(), sieve: Sieve::new(rows, goal), by_total }
    }

    pub fn goal(&self) -> Goal {
        self.sieve.goal()
    }

    /// Each first stop that is still waiting, with the bound on its rank.
    pub fn waiting(&self) -> impl Iterator<Item = (Rank, usize)> {
        self.queue.iter().map(|entry| entry.0)
    }

    /// Makes a plan known that may beat others.
    pub fn add_rival(&mut self, bounds: &PairBounds, costs: Vec<Cost>) {
        if self.goal().needs_rivals() {
            self.sieve.add_rival(bounds, costs);
        }
    }

    /// The plans that have been found to beat others.
    pub fn into_rivals(self) -> Rivals {
        self.sieve.into_rivals()
    }

    /// The next best pair and its members' judged costs.
    pub fn next(&mut self, rows: &mut Rows<'_>) -> Result<Option<(Pair, Vec<Cost>)>> {
        let pairs = rows.pairs;
        while let Some(Reverse((bound, first))) = self.queue.pop() {
            pairs.context.control.check()?;
            if self.sieve.is_beaten_wherever_it_ends(rows.bounds, first) {
                continue;
            }
            let beginning = pairs.beginning(first)?;
            let (rank, last) = match self.sieve.best(rows, &beginning, bound) {
                Some(Best::Pair(rank, last)) => (rank, last),
                Some(Best::AtLeast(rank)) => {
                    self.queue.push(Reverse((rank, first)));
                    continue;
                }
                None => continue,
            };
            let at_the_front = rank == bound || self.queue.peek().is_none_or(|next| (rank, first) < next.0);
            let lacks_its_row = !rows.has(first);
            if at_the_front && lacks_its_row {
                self.fetch_with_the_runners_up(rows, first)?;
            }
            self.queue.push(Reverse((rank, first)));
            if !at_the_front || lacks_its_row {
                continue;
            }
            let through = rows.fetch(first, std::iter::empty())?[last];
            if rows.settle(&beginning, last, through)? > through {
                continue;
            }
            self.sieve.strike(Pair { first, last });
            let costs: Vec<Cost> = beginning.costs(last, through).collect();
            debug_assert_eq!(pairs.context.problem.rank(self.goal().criterion, &costs), rank);
            if self.goal().needs_rivals()
                && let Some(rival) = rows.best_rival(&costs, &self.by_total)?
            {
                self.add_rival(rows.bounds, rival);
                continue;
            }
            return Ok(Some((Pair { first, last }, costs)));
        }
        Ok(None)
    }

    /// The next in the queue are likely to need their rows too, and take the lanes that come free.
    fn fetch_with_the_runners_up(&mut self, rows: &mut Rows<'_>, first: usize) -> Result<()> {
        let runners_up: Vec<_> = std::iter::from_fn(|| self.queue.pop()).take(rows.batch - 1).collect();
        rows.fetch(first, runners_up.iter().map(|&Reverse((_, first))| first))?;
        self.queue.extend(runners_up);
        Ok(())
    }
}
