//! What makes one plan better than another. Solvers know an objective only as a [`Goal`].

use crate::geometry::{Cost, Total};
use crate::scenario::Objective;

/// The figure that is to be least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criterion {
    Total,
    /// The sum of the squared burdens.
    Squares,
    Longest,
    Envy,
}

#[derive(Clone, Copy)]
pub struct Goal {
    pub criterion: Criterion,
    /// Whether only Pareto-optimal plans count.
    pub unbeaten_only: bool,
    /// Whether that also holds for the staircase, and for alternatives that share no place.
    pub efficient: bool,
    pub max_envy: Option<Cost>,
    /// How many plans, the best included.
    pub wanted: usize,
}

impl Goal {
    pub fn of(objective: Objective) -> Self {
        match objective {
            Objective::Total => Self::least(Criterion::Total),
            Objective::Balanced => Self::least(Criterion::Squares),
            Objective::Longest => Self::least(Criterion::Longest),
            Objective::Envy => Self::least(Criterion::Envy),
            Objective::Pareto => Self { unbeaten_only: true, ..Self::least(Criterion::Envy) },
        }
    }

    /// The one best plan, of all that there are.
    pub fn least(criterion: Criterion) -> Self {
        Self { criterion, unbeaten_only: false, efficient: false, max_envy: None, wanted: 1 }
    }

    pub fn efficient(self) -> Self {
        Self { unbeaten_only: true, efficient: true, ..self }
    }

    /// Whether a plan must be tested for dominance. One that beats another is ahead of it by every criterion but
    /// envy, so the best of all needs no test.
    pub fn needs_rivals(self) -> bool {
        self.unbeaten_only && (self.criterion == Criterion::Envy || self.max_envy.is_some() || self.wanted > 1)
    }

    /// What is sought in its place, if no plan meets its threshold.
    pub fn fairest(self) -> Self {
        Self { criterion: Criterion::Envy, max_envy: None, wanted: 1, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Score {
    pub total: Total,
    pub longest: Cost,
    pub envy: Cost,
}

/// What a criterion minimises, then what breaks its ties.
pub type Rank = (u128, u64);

/// A sum of squared ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Squares(pub u128);

impl std::ops::Add for Squares {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Score {
    pub fn of(costs: &[Cost]) -> Self {
        Self::of_each(costs.iter().copied())
    }

    #[inline]
    pub fn of_each(costs: impl Iterator<Item = Cost>) -> Self {
        let mut total = Total(0);
        let mut shortest = Cost::NEVER;
        let mut longest = Cost::ZERO;
        for cost in costs {
            total.0 += u64::from(cost.0);
            shortest = shortest.min(cost);
            longest = longest.max(cost);
        }
        Self { total, longest, envy: longest - shortest }
    }

    /// `squares` takes a pass over the members, so it is called only if the criterion needs it.
    #[inline]
    pub fn rank(self, criterion: Criterion, squares: impl FnOnce() -> Squares) -> Rank {
        match criterion {
            Criterion::Total => (self.total.0.into(), self.longest.0.into()),
            Criterion::Squares => (squares().0, self.total.0),
            Criterion::Longest => (self.longest.0.into(), self.total.0),
            Criterion::Envy => (self.envy.0.into(), self.total.0),
        }
    }

    #[inline]
    pub fn meets(self, max_envy: Option<Cost>) -> bool {
        max_envy.is_none_or(|most| self.envy <= most)
    }
}
