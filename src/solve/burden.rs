//! What the objectives see of a plan. A member's *burden* is their cost, or their detour, plus what they carry.
//!
//! Solvers work with *judged* costs: the burdens, all raised by one constant so that none is negative.

use super::goal::{Criterion, Rank, Score, Squares};
use super::problem::{Problem, Traveller};
use crate::geometry::{Cost, Total};

impl Traveller {
    /// What the objectives see of a cost; endless if it is more than they accept.
    pub fn judged(&self, cost: Cost) -> Cost {
        if self.most.is_some_and(|most| cost > most) { Cost::NEVER } else { cost + self.handicap }
    }

    /// Their squared burden. A negative detour counts as none.
    #[inline]
    pub fn squared(&self, judged: Cost) -> Squares {
        let burden = u64::from((judged - self.handicap - self.direct.unwrap_or_default() + self.carried).0);
        Squares((burden * burden).into())
    }

    /// The most real cost that leaves their squared burden within `squares`.
    pub fn most_within(&self, squares: Squares) -> Cost {
        Cost::capped(squares.0.isqrt() as u64) - self.carried + self.direct.unwrap_or_default()
    }
}

impl Problem {
    pub fn compares_detours(&self) -> bool {
        self.members.iter().any(|member| member.direct.is_some())
    }

    /// The score by which a plan of these real costs was chosen. Its envy is the one that the threshold limits.
    pub fn judge(&self, costs: &[Cost]) -> Score {
        Score::of(&self.members.iter().zip(costs).map(|(member, &cost)| cost + member.handicap).collect::<Vec<_>>())
    }

    pub fn real_costs(&self, judged: &[Cost]) -> Vec<Cost> {
        debug_assert!(self.members.iter().zip(judged).all(|(member, &cost)| cost >= member.handicap));
        self.members.iter().zip(judged).map(|(member, &cost)| cost - member.handicap).collect()
    }

    pub fn real_total(&self, judged: Total) -> Total {
        Total(judged.0.saturating_sub(Total::of(self.members.iter().map(|member| member.handicap)).0))
    }

    #[inline]
    pub fn squares(&self, judged: impl Iterator<Item = Cost>) -> Squares {
        self.members.iter().zip(judged).fold(Squares(0), |sum, (member, cost)| sum + member.squared(cost))
    }

    pub fn squares_of_real(&self, costs: &[Cost]) -> Squares {
        self.squares(self.members.iter().zip(costs).map(|(member, &cost)| cost + member.handicap))
    }

    pub fn rank(&self, criterion: Criterion, judged: &[Cost]) -> Rank {
        Score::of(judged).rank(criterion, || self.squares(judged.iter().copied()))
    }

    pub fn rank_of_real(&self, criterion: Criterion, costs: &[Cost]) -> Rank {
        self.judge(costs).rank(criterion, || self.squares_of_real(costs))
    }

    /// The most real total within `squares`. By Cauchy and Schwarz, `m` burdens sum to at most `√(m squares)`.
    pub fn most_total_within(&self, squares: Squares) -> Total {
        let burdens = (self.members.len() as u128 * squares.0).isqrt() as u64;
        let direct = Total::of(self.members.iter().filter_map(|member| member.direct));
        let carried = Total::of(self.members.iter().map(|member| member.carried));
        Total((burdens + direct.0).saturating_sub(carried.0))
    }

    /// What a rank stands for, as people know it: a real total, the burdens' root mean square, the longest, or a gap.
    pub fn figure(&self, criterion: Criterion, (judged, _): Rank) -> Total {
        let dearest_direct = self.members.iter().filter_map(|member| member.direct).max().unwrap_or_default();
        match criterion {
            Criterion::Total => self.real_total(Total(judged as u64)),
            Criterion::Squares => Total((judged / self.members.len() as u128).isqrt() as u64),
            Criterion::Longest => Total((judged as u64).saturating_sub(dearest_direct.0.into())),
            Criterion::Envy => Total(judged as u64),
        }
    }
}
