//! Each member's ellipse, by the two theorems of the errands paper.

use super::schedule::direct_trips;
use crate::geometry::{Cost, Total};
use crate::solve::goal::Squares;

use crate::solve::trace::{Region, THEOREM_1, THEOREM_2};
use crate::solve::{Criterion, Problem, Subset};

/// One ellipse for each member, around all the places that could be theirs in a plan as good as `costs`.
/// `floors` is the least that each member's trip can cost: in the paper, the direct trip.
pub fn regions(
    problem: &Problem,
    alone: &[Vec<Cost>],
    floors: &[Cost],
    costs: &[Cost],
    criterion: Criterion,
) -> Vec<Region> {
    let detours = Total::of(costs.iter().zip(floors).map(|(&cost, &floor)| cost - floor));
    // Theorem 1 takes every errand from the others, which is no gain to one whose trip an errand shortens.
    let theorem_1_holds = floors == direct_trips(alone) && problem.has_fixed_costs();
    let longest = problem.judge(costs).longest;
    let least_squares = problem.squares_of_real(floors);
    let spare_squares = Squares(problem.squares_of_real(costs).0.saturating_sub(least_squares.0));
    let region = |(member, column): (usize, &Vec<Cost>)| {
        let all_errands = column[Subset::whole_of(column)];
        let theorem_1 =
            (if theorem_1_holds && all_errands.is_finite() { all_errands.into() } else { Total::NEVER }, THEOREM_1);
        let of_the_plan = match criterion {
            Criterion::Total => (Total(detours.0 + u64::from(floors[member].0)), THEOREM_2),
            Criterion::Squares => {
                let traveller = &problem.members[member];
                let own = spare_squares + traveller.squared(floors[member] + traveller.handicap);
                (traveller.most_within(own).into(), "this balance")
            }
            Criterion::Longest => ((longest - problem.members[member].handicap).into(), "longest trip"),
            // A dearer plan may well be a fairer one.
            Criterion::Envy => theorem_1,
        };
        let (bound, bound_by) = theorem_1.min(of_the_plan);
        Region::of_member(problem, member, bound, bound_by)
    };
    // While one member may go anywhere, no place is ruled out.
    alone.iter().enumerate().map(region).collect::<Option<_>>().unwrap_or_default()
}
