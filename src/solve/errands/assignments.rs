//! Ours: a search over who does which errand, for all that the paper's tables cannot tell: envy, a threshold,
//! Pareto optimality, alternatives and the staircase.
//!
//! It gives each member in turn a share of what is left. The best that the remaining members could do with the
//! rest, for each figure on its own, bounds every branch. All costs here are judged ones.
//!
//! Cost: `O(m 3ᵏ)` for the bounds, and `mᵏ` assignments at worst.

use super::dominance::Dominance;
use super::schedule::Schedule;
use crate::geometry::{Cost, Total};
use crate::solve::goal::{Criterion, Squares};
use crate::solve::problem::Traveller;

use crate::solve::choice::Staircase;
use crate::solve::{Goal, Problem, Rank, Score, Stair, Subset};
use crate::support::text::{count, grouped};
use crate::support::{Control, Error, Result};
use std::collections::BinaryHeap;

/// Members to the power of errands. 8 and 8 come to 17 million.
const MOST_ASSIGNMENTS: u128 = 50_000_000;

pub fn refuse_too_many(problem: &Problem) -> Result<()> {
    let assignments = (problem.members.len() as u128).saturating_pow(problem.layers.len() as u32);
    if assignments <= MOST_ASSIGNMENTS {
        return Ok(());
    }
    Err(Error::limit(format!(
        "{} can share out {} in {} ways. For max_envy, alternatives, the staircase and the objectives envy and pareto, \
         the limit is 50 million.",
        count(problem.members.len(), "member"),
        count(problem.layers.len(), "errand"),
        grouped(assignments)
    )))
}

/// The best that meet the threshold, in order.
pub fn best(problem: &Problem, table: &[Vec<Cost>], goal: Goal, control: &Control) -> Result<Vec<Schedule>> {
    let mut best = Leaders { goal, kept: BinaryHeap::new() };
    ShareSearch::run(problem, table, goal.needs_rivals(), &mut best, control)?;
    Ok(best.kept.into_sorted_vec().into_iter().map(|(_, shares)| Schedule { shares }).collect())
}

pub fn staircase(problem: &Problem, table: &[Vec<Cost>], control: &Control) -> Result<Vec<Stair>> {
    let mut staircase = Staircase::default();
    ShareSearch::run(problem, table, problem.goal.efficient, &mut staircase, control)?;
    Ok(staircase.0)
}

trait Seeker {
    /// Whether a plan that scores no better than `bound` could be of use.
    fn wants(&self, bound: Partial) -> bool;

    fn take(&mut self, shares: &[Subset], plan: Partial);
}

impl Seeker for Staircase {
    fn wants(&self, bound: Partial) -> bool {
        self.is_improved_by(bound.stair())
    }

    fn take(&mut self, _: &[Subset], plan: Partial) {
        self.offer(plan.stair());
    }
}

struct Leaders {
    goal: Goal,
    kept: BinaryHeap<(Rank, Vec<Subset>)>,
}

impl Seeker for Leaders {
    fn wants(&self, bound: Partial) -> bool {
        let beats_the_worst = || self.kept.peek().is_some_and(|(worst, _)| bound.rank(self.goal.criterion) < *worst);
        bound.score().meets(self.goal.max_envy) && (self.kept.len() < self.goal.wanted || beats_the_worst())
    }

    fn take(&mut self, shares: &[Subset], plan: Partial) {
        self.kept.push((plan.rank(self.goal.criterion), shares.to_vec()));
        if self.kept.len() > self.goal.wanted {
            self.kept.pop();
        }
    }
}

/// The figures of some members' trips.
#[derive(Clone, Copy)]
struct Partial {
    total: Total,
    squares: Squares,
    longest: Cost,
    shortest: Cost,
}

impl Partial {
    const OF_NO_ONE: Self = Self { total: Total(0), squares: Squares(0), longest: Cost::ZERO, shortest: Cost::NEVER };
    const IMPOSSIBLE: Self =
        Self { total: Total::NEVER, squares: Squares(u128::MAX / 2), longest: Cost::NEVER, shortest: Cost::ZERO };

    fn score(self) -> Score {
        Score { total: self.total, longest: self.longest, envy: self.longest - self.shortest }
    }

    fn rank(self, criterion: Criterion) -> Rank {
        self.score().rank(criterion, || self.squares)
    }

    fn stair(self) -> Stair {
        Stair { envy: self.score().envy, total: self.total }
    }

    fn of(member: &Traveller, cost: Cost) -> Self {
        Self { total: cost.into(), squares: member.squared(cost), longest: cost, shortest: cost }
    }

    fn and(self, other: Self) -> Self {
        Self {
            total: Total(self.total.0 + other.total.0),
            squares: self.squares + other.squares,
            longest: self.longest.max(other.longest),
            shortest: self.shortest.min(other.shortest),
        }
    }

    /// The better of each figure.
    fn or(self, other: Self) -> Self {
        Self {
            total: self.total.min(other.total),
            squares: self.squares.min(other.squares),
            longest: self.longest.min(other.longest),
            shortest: self.shortest.max(other.shortest),
        }
    }
}

/// By member and subset: the best of each figure, if they and those after them do that subset.
fn best_of_the_rest(problem: &Problem, table: &[Vec<Cost>]) -> Vec<Vec<Partial>> {
    let subsets = table[0].len();
    let mut rest = vec![vec![Partial::IMPOSSIBLE; subsets]; table.len() + 1];
    rest[table.len()][Subset::EMPTY] = Partial::OF_NO_ONE;
    for (member, column) in table.iter().enumerate().rev() {
        for subset in Subset::rows_of(column) {
            for share in subset.parts() {
                let figures =
                    Partial::of(&problem.members[member], column[share]).and(rest[member + 1][subset.minus(share)]);
                if figures.longest.is_finite() {
                    rest[member][subset] = rest[member][subset].or(figures);
                }
            }
        }
    }
    rest
}

struct ShareSearch<'a, S> {
    problem: &'a Problem,
    table: &'a [Vec<Cost>],
    rest: Vec<Vec<Partial>>,
    /// None unless only Pareto-optimal plans count.
    dominance: Option<Dominance>,
    seeker: &'a mut S,
    control: &'a Control,
    shares: Vec<Subset>,
    /// The members so far who have errands.
    busy: Vec<usize>,
    steps: usize,
}

impl<'a, S: Seeker> ShareSearch<'a, S> {
    fn run(
        problem: &'a Problem,
        table: &'a [Vec<Cost>],
        unbeaten_only: bool,
        seeker: &'a mut S,
        control: &'a Control,
    ) -> Result<()> {
        let shares = vec![Subset::EMPTY; table.len()];
        let rest = best_of_the_rest(problem, table);
        let dominance = unbeaten_only.then(Dominance::default);
        let mut search = Self { problem, table, rest, dominance, seeker, control, shares, busy: Vec::new(), steps: 0 };
        search.share_out(0, Subset::whole_of(&table[0]), Partial::OF_NO_ONE)
    }

    /// Tries each share of `left` for `member`.
    fn share_out(&mut self, member: usize, left: Subset, so_far: Partial) -> Result<()> {
        self.steps += 1;
        self.control.check_at(self.steps)?;
        let is_last = member + 1 == self.table.len();
        for share in left.parts().take(if is_last { 1 } else { usize::MAX }) {
            let with_them = so_far.and(Partial::of(&self.problem.members[member], self.table[member][share]));
            let bound = with_them.and(self.rest[member + 1][left.minus(share)]);

            if !bound.longest.is_finite() || !self.seeker.wants(bound) || self.could_trade(member, share) {
                continue;
            }
            self.shares[member] = share;
            if share == left {
                // Those after them have nothing to do, so the bound is the score.
                let is_beaten = |dominance: &mut Dominance| dominance.is_beaten(self.table, &self.shares, bound.total);
                if !self.dominance.as_mut().is_some_and(is_beaten) {
                    self.seeker.take(&self.shares, bound);
                }
            } else if share.is_empty() {
                self.share_out(member + 1, left, with_them)?;
            } else {
                self.busy.push(member);
                self.share_out(member + 1, left.minus(share), with_them)?;
                self.busy.pop();
            }
        }
        self.shares[member] = Subset::EMPTY;
        Ok(())
    }

    fn could_trade(&mut self, member: usize, share: Subset) -> bool {
        let Some(dominance) = &mut self.dominance else { return false };
        self.busy.iter().any(|&other| dominance.could_trade(self.table, [(other, self.shares[other]), (member, share)]))
    }
}
