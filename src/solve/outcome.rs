//! What an algorithm returns.

use super::trace::Region;
use super::{Problem, Score, Visit};
use crate::geometry::{Cost, Total};

/// A plan as a solver knows it: who visits what, and at what cost.
#[derive(Clone)]
pub struct Solution {
    /// By member.
    pub costs: Vec<Cost>,
    /// By member, in the order of travel.
    pub visits: Vec<Vec<Visit>>,
}

impl Solution {
    pub fn score(&self) -> Score {
        Score::of(&self.costs)
    }
}

#[derive(Clone, Default)]
pub struct Outcome {
    /// The best first. Never empty.
    pub plans: Vec<Solution>,
    /// No plan meets the threshold, and `plans` holds the one of least envy.
    pub infeasible: bool,
    pub inexact: bool,
    pub feasible_combinations: Option<u128>,
    /// The least total of any plan, and the least that any plan could cost each member.
    pub least: Option<(Total, Vec<Cost>)>,
    /// Outside these, no place can be part of a plan as good as the last of `plans`.
    pub regions: Vec<Region>,
    pub work: Work,
    pub warnings: Vec<String>,
}

/// What an algorithm did to get its answer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Work {
    /// Pairs, combinations, places or venues that it could have examined.
    pub candidates: u128,
    pub examined: u128,
    pub places_retrieved: u64,
    pub tree_nodes_read: u64,
    /// Shortest-path searches, or for the meetup paper's algorithms whole sequenced routes.
    pub routes_computed: u64,
}

impl Work {
    pub fn pruning_rate(&self) -> f64 {
        if self.candidates == 0 { 0.0 } else { (1.0 - self.examined as f64 / self.candidates as f64).max(0.0) }
    }
}

impl Region {
    /// Where the group can come together in a plan as balanced as any of `plans`.
    pub fn of_balanced(problem: &Problem, plans: &[Solution]) -> Option<Self> {
        let squares = plans.iter().map(|plan| problem.squares_of_real(&plan.costs)).max()?;
        Self::of_group(problem, problem.most_total_within(squares), "this balance")
    }
}
