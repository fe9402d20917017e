//! Choosing by a goal among plans whose costs are all known.

use super::goal::Rank;
use super::{Criterion, Goal, Problem, Score};
use crate::geometry::{Cost, Total};

use crate::support::{Control, Result};
use std::collections::BinaryHeap;

/// Plans known to be possible, against which others are tested for dominance.
#[derive(Default)]
pub struct Rivals(Vec<(Total, Vec<Cost>)>);

impl Rivals {
    pub fn add(&mut self, costs: Vec<Cost>) {
        self.0.insert(0, (Total::of(costs.iter().copied()), costs));
    }

    /// Whether a rival costs no member more than `cost_of` says, and costs less than `total`.
    #[inline]
    pub fn beat(&mut self, total: Total, cost_of: impl Fn(usize) -> Cost) -> bool {
        let beats = |(own, costs): &(Total, Vec<Cost>)| {
            *own < total && costs.iter().enumerate().all(|(member, &cost)| cost <= cost_of(member))
        };
        let Some(winner) = self.0.iter().position(beats) else { return false };
        // A rival that beat one plan is likely to beat the next.
        self.0.swap(winner, winner / 2);
        true
    }
}

/// From this envy on, this total is possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stair {
    pub envy: Cost,
    pub total: Total,
}

/// A plan is absurdly dear if its total is this share above the least, or more.
pub const ABSURD_EXTRA: f64 = 0.5;

/// The step that buys the most fairness for the least travel. Closing the whole of the cheapest plan's gap is taken
/// to be worth just short of an absurd price, and each share of it as much in proportion.
pub fn knee(stairs: &[Stair]) -> Option<Stair> {
    let cheapest = stairs.last()?;
    let worth = |stair: &Stair| {
        let fairer = 1.0 - f64::from(stair.envy.0) / f64::from(cheapest.envy.0.max(1));
        let dearer = stair.total.0 as f64 / cheapest.total.0.max(1) as f64 - 1.0;
        fairer - dearer / ABSURD_EXTRA
    };
    stairs.iter().copied().max_by(|a, b| worth(a).total_cmp(&worth(b)))
}

/// Envy ascends and total descends.
#[derive(Default)]
pub struct Staircase(pub Vec<Stair>);

impl Staircase {
    pub fn is_improved_by(&self, stair: Stair) -> bool {
        let below = self.0.partition_point(|known| known.envy <= stair.envy);
        below == 0 || stair.total < self.0[below - 1].total
    }

    pub fn offer(&mut self, stair: Stair) {
        if self.is_improved_by(stair) {
            self.0.retain(|known| known.envy < stair.envy || known.total < stair.total);
            self.0.insert(self.0.partition_point(|known| known.envy < stair.envy), stair);
            debug_assert!(
                self.0.is_sorted_by(|fairer, cheaper| fairer.envy < cheaper.envy && fairer.total > cheaper.total)
            );
        }
    }
}

/// Each candidate plan's judged cost for each member. A candidate with an endless cost cannot be travelled.
pub struct Candidates {
    members: usize,
    costs: Vec<Cost>,
}

pub struct Choice {
    /// Empty when nothing can be travelled.
    pub picks: Vec<usize>,
    pub infeasible: bool,
}

impl Choice {
    /// What `pick` finds for the goal, or failing that for the least envy.
    pub fn by(goal: Goal, pick: impl Fn(Goal) -> Result<Vec<usize>>) -> Result<Self> {
        let picks = pick(goal)?;
        if picks.is_empty() {
            Ok(Self { picks: pick(goal.fairest())?, infeasible: true })
        } else {
            Ok(Self { picks, infeasible: false })
        }
    }
}

impl Candidates {
    pub fn new(members: usize, capacity: usize) -> Self {
        Self { members, costs: Vec::with_capacity(members * capacity) }
    }

    pub fn push(&mut self, costs: impl IntoIterator<Item = Cost>) {
        self.costs.extend(costs);
        debug_assert!(self.costs.len().is_multiple_of(self.members));
    }

    pub fn len(&self) -> usize {
        self.costs.len() / self.members
    }

    pub fn costs(&self, candidate: usize) -> &[Cost] {
        &self.costs[candidate * self.members..][..self.members]
    }

    pub fn possible(&self) -> impl Iterator<Item = (usize, Score)> {
        self.costs.chunks_exact(self.members).map(Score::of).enumerate().filter(|(_, score)| score.longest.is_finite())
    }

    /// The least real total, and each member's least real cost, of what can be travelled.
    pub fn least(&self, problem: &Problem, control: &Control) -> Result<(Total, Vec<Cost>)> {
        let mut total = Total::NEVER;
        let mut own = vec![Cost::NEVER; self.members];
        for (candidate, score) in self.possible() {
            control.check_at(candidate)?;
            total = total.min(score.total);
            for (least, &cost) in own.iter_mut().zip(self.costs(candidate)) {
                *least = cost.min(*least);
            }
        }
        Ok((problem.real_total(total), problem.real_costs(&own)))
    }

    pub fn staircase(&self, unbeaten_only: bool, control: &Control) -> Result<Vec<Stair>> {
        let mut staircase = Staircase::default();
        let mut rivals = Rivals::default();
        for (candidate, score) in self.possible() {
            let stair = Stair { envy: score.envy, total: score.total };
            if staircase.is_improved_by(stair) && !(unbeaten_only && self.is_beaten(candidate, &mut rivals, control)?) {
                staircase.offer(stair);
            }
        }
        Ok(staircase.0)
    }

    pub fn choose(&self, problem: &Problem, goal: Goal, control: &Control) -> Result<Choice> {
        Choice::by(goal, |goal| {
            let allowed = self.possible().filter(|(_, score)| score.meets(goal.max_envy));
            if goal.needs_rivals() {
                self.best_unbeaten(problem, allowed, goal, control)
            } else {
                self.best(problem, allowed, goal.criterion, goal.wanted, control)
            }
        })
    }

    /// The `wanted` best of `scored`, in order.
    pub fn best(
        &self,
        problem: &Problem,
        scored: impl Iterator<Item = (usize, Score)>,
        criterion: Criterion,
        wanted: usize,
        control: &Control,
    ) -> Result<Vec<usize>> {
        let mut kept = BinaryHeap::new();
        for (round, (candidate, score)) in scored.enumerate() {
            control.check_at(round)?;
            let entry = (self.rank(problem, candidate, score, criterion), candidate);
            if kept.len() < wanted {
                kept.push(entry);
            } else if let Some(mut worst) = kept.peek_mut()
                && entry < *worst
            {
                *worst = entry;
            }
        }
        Ok(kept.into_sorted_vec().into_iter().map(|(_, candidate)| candidate).collect())
    }

    #[inline]
    fn rank(&self, problem: &Problem, candidate: usize, score: Score, criterion: Criterion) -> Rank {
        score.rank(criterion, || problem.squares(self.costs(candidate).iter().copied()))
    }

    /// Tries candidates from the best on, and stops at the first few that nothing beats.
    fn best_unbeaten(
        &self,
        problem: &Problem,
        scored: impl Iterator<Item = (usize, Score)>,
        goal: Goal,
        control: &Control,
    ) -> Result<Vec<usize>> {
        let mut ranked = Vec::new();
        for (candidate, score) in scored {
            let (figure, tie_breaker) = self.rank(problem, candidate, score, goal.criterion);
            ranked.push((figure, tie_breaker, candidate as u32));
        }
        ranked.sort_unstable();
        let mut rivals = Rivals::default();
        let mut picks = Vec::new();
        for (_, _, candidate) in ranked {
            if picks.len() == goal.wanted {
                break;
            }
            if !self.is_beaten(candidate as usize, &mut rivals, control)? {
                picks.push(candidate as usize);
            }
        }
        Ok(picks)
    }

    /// Looks through all candidates only if no known rival beats this one. The cheapest that does becomes a rival.
    fn is_beaten(&self, candidate: usize, rivals: &mut Rivals, control: &Control) -> Result<bool> {
        let costs = self.costs(candidate);
        let total = Total::of(costs.iter().copied());
        if rivals.beat(total, |member| costs[member]) {
            return Ok(true);
        }
        control.check()?;
        let no_worse = self
            .costs
            .chunks_exact(self.members)
            .filter(|other| other.iter().zip(costs).all(|(theirs, own)| theirs <= own));
        let cheapest = no_worse.min_by_key(|other| Total::of(other.iter().copied())).unwrap_or(costs);
        let is_beaten = cheapest != costs;
        if is_beaten {
            rivals.add(cheapest.to_vec());
        }
        Ok(is_beaten)
    }

    /// Whether each candidate is Pareto-optimal. Only one of a lower total can beat it.
    pub fn pareto_set(&self, control: &Control) -> Result<Vec<bool>> {
        let mut by_total: Vec<_> = self.possible().map(|(candidate, score)| (score.total, candidate as u32)).collect();
        by_total.sort_unstable();
        let mut rivals = Rivals::default();
        let mut optimal = vec![false; self.len()];
        for (round, (total, candidate)) in by_total.into_iter().enumerate() {
            control.check_at(round * 64)?;
            let costs = self.costs(candidate as usize);
            if !rivals.beat(total, |member| costs[member]) {
                optimal[candidate as usize] = true;
                rivals.add(costs.to_vec());
            }
        }
        Ok(optimal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_knee_is_where_fairness_stops_being_cheap() {
        let stairs = |steps: &[(u32, u64)]| {
            steps.iter().map(|&(envy, total)| Stair { envy: Cost(envy), total: Total(total) }).collect::<Vec<_>>()
        };
        let gap_at_the_knee = |steps: &[(u32, u64)]| knee(&stairs(steps)).map(|stair| stair.envy.0);
        assert_eq!(gap_at_the_knee(&[(0, 900), (15, 140), (20, 108), (90, 101), (100, 100)]), Some(20));
        assert_eq!(gap_at_the_knee(&[(0, 900), (95, 130), (100, 100)]), Some(100));
        assert_eq!(gap_at_the_knee(&[]), None);
    }
}
