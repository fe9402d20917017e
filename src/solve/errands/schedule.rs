//! The dynamic tables of Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial
//! Databases", section 5.4: from each member's cost for each subset of errands, who does what.
//!
//! Cost: `O(m 3ᵏ)`, since each errand is outside a subset, in a member's share of it, or in the others'.

use crate::geometry::{Cost, Total};
use crate::solve::goal::Squares;
use crate::solve::problem::Problem;

use crate::solve::trace::Tables;
use crate::solve::{Criterion, Subset};

/// By member, from the single-member columns.
pub fn direct_trips(alone: &[Vec<Cost>]) -> Vec<Cost> {
    alone.iter().map(|column| column[Subset::EMPTY]).collect()
}

/// By member, their cheapest cell. It is the direct trip, unless a stop shortens that.
pub fn least_trips(alone: &[Vec<Cost>]) -> Vec<Cost> {
    alone.iter().map(|column| column.iter().copied().fold(Cost::NEVER, Cost::min)).collect()
}

/// By subset: the least figure `F` of any way to share it out, and the errands that the column's last member has in
/// that. None if no way can be travelled.
type Column<F> = Vec<Option<(F, Subset)>>;

pub struct Schedule {
    /// Each member's errands.
    pub shares: Vec<Subset>,
}

impl Schedule {
    /// None if no way of sharing out can be travelled.
    pub fn cheapest(alone: &[Vec<Cost>]) -> Option<Self> {
        Self::retraced(&by_total(alone.iter(), Cost::NEVER))
    }

    /// The best by `criterion` if the tables can tell that, and otherwise the cheapest.
    pub fn best(problem: &Problem, alone: &[Vec<Cost>], criterion: Criterion) -> Option<Self> {
        match criterion {
            Criterion::Total | Criterion::Envy => Self::cheapest(alone),
            Criterion::Squares => {
                Self::retraced(&combine(alone.iter(), |(squares, total): (Squares, Total), member, cost| {
                    Some((squares + problem.members[member].squared(cost), Total(total.0 + u64::from(cost.0))))
                }))
            }
            Criterion::Longest => Self::retraced(&by_total(alone.iter(), least_longest(alone)?)),
        }
    }

    fn retraced<F: Copy>(together: &[Column<F>]) -> Option<Self> {
        let mut left = Subset::whole_of(together.last()?);
        let mut shares = vec![Subset::EMPTY; together.len()];
        for (share, column) in shares.iter_mut().zip(together).rev() {
            (_, *share) = column[left]?;
            left = left.minus(*share);
        }
        debug_assert!(left.is_empty(), "every errand has its member");
        Some(Self { shares })
    }

    pub fn costs(&self, alone: &[Vec<Cost>]) -> Vec<Cost> {
        self.shares.iter().zip(alone).map(|(&share, column)| column[share]).collect()
    }
}

/// Column `i` shares each subset among the first `i + 1` members. `with_trip` adds one member's cost to the figure of
/// those before them, or refuses it. A lower figure must never give a higher one.
fn combine<'a, F: Copy + Default + Ord>(
    alone: impl Iterator<Item = &'a Vec<Cost>>,
    with_trip: impl Fn(F, usize, Cost) -> Option<F>,
) -> Vec<Column<F>> {
    let mut together: Vec<Column<F>> = Vec::new();
    for (member, column) in alone.enumerate() {
        // Before the first member, only the empty subset is done.
        let mut nobody = vec![None; column.len()];
        nobody[Subset::EMPTY] = Some((F::default(), Subset::EMPTY));
        let before = together.last().unwrap_or(&nobody);
        let mut combined = vec![None; column.len()];
        for (subset, best) in Subset::rows_of(column).zip(&mut combined) {
            for share in subset.parts() {
                if let Some((others, _)) = before[subset.minus(share)]
                    && column[share].is_finite()
                    && let Some(figure) = with_trip(others, member, column[share])
                    && best.is_none_or(|best| (figure, share) < best)
                {
                    *best = Some((figure, share));
                }
            }
        }
        together.push(combined);
    }
    together
}

/// By total and then by longest trip, with no trip dearer than `cap`.
fn by_total<'a>(alone: impl Iterator<Item = &'a Vec<Cost>>, cap: Cost) -> Vec<Column<(Total, Cost)>> {
    combine(alone, |(total, longest): (Total, Cost), _, cost| {
        (cost <= cap).then(|| (Total(total.0 + u64::from(cost.0)), longest.max(cost)))
    })
}

/// The least longest trip. It takes a pass of its own: a part with the least longest trip need not
/// belong to the whole with the least total.
fn least_longest(alone: &[Vec<Cost>]) -> Option<Cost> {
    let everyone = combine(alone.iter(), |longest: Cost, _, cost| Some(longest.max(cost))).pop()?;
    let (longest, _) = everyone[Subset::whole_of(&everyone)]?;
    Some(longest)
}

/// The least that any plan could cost each member: their cheapest share whose rest the others can do.
pub fn own_bests(alone: &[Vec<Cost>]) -> Vec<Cost> {
    let all = Subset::whole_of(&alone[0]);
    let can_do_anything: Vec<bool> = alone.iter().map(|column| column.iter().all(|cost| cost.is_finite())).collect();
    let own_best = |(member, column): (usize, &Vec<Cost>)| {
        if (0..alone.len()).any(|other| other != member && can_do_anything[other]) {
            return column.iter().copied().min().unwrap_or(Cost::NEVER);
        }
        let others = by_total(alone[..member].iter().chain(&alone[member + 1..]), Cost::NEVER).pop();
        let leaves_a_possible_rest =
            |share: Subset| others.as_ref().map_or(share == all, |others| others[all.minus(share)].is_some());
        all.parts()
            .filter(|&share| leaves_a_possible_rest(share))
            .map(|share| column[share])
            .fold(Cost::NEVER, Cost::min)
    };
    alone.iter().enumerate().map(own_best).collect()
}

pub fn tables(alone: &[Vec<Cost>]) -> Tables {
    let totals = |column: Column<(Total, Cost)>| {
        column.into_iter().map(|cell| cell.map_or(Total::NEVER, |((total, _), _)| total)).collect()
    };
    Tables { alone: alone.to_vec(), together: by_total(alone.iter(), Cost::NEVER).into_iter().map(totals).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scheduler_reproduces_table_5_of_the_paper() {
        // A row's errands; then in hundredths u1, u2, u3 and u4 alone, u1u2, and u1u2u3.
        let table_5: [(&str, [u32; 6]); 16] = [
            ("", [5155, 9333, 6884, 8178, 14488, 21372]),
            ("1", [5157, 9622, 12361, 9067, 14490, 21374]),
            ("2", [5156, 9333, 6884, 8178, 14488, 21372]),
            ("3", [5155, 9397, 7831, 8179, 14488, 21372]),
            ("4", [5155, 9333, 6884, 8178, 14488, 21372]),
            ("12", [5158, 9622, 12361, 9067, 14490, 21374]),
            ("13", [5186, 9626, 12368, 9070, 14519, 21403]),
            ("14", [5157, 9623, 12361, 9067, 14490, 21374]),
            ("23", [5157, 9397, 7834, 8181, 14488, 21372]),
            ("24", [5156, 9334, 6884, 8178, 14488, 21372]),
            ("34", [5155, 9397, 7832, 8179, 14488, 21372]),
            ("123", [5190, 9626, 12368, 9070, 14519, 21403]),
            ("124", [5159, 9623, 12361, 9067, 14490, 21374]),
            ("134", [5188, 9628, 12368, 9071, 14519, 21403]),
            ("234", [5157, 9397, 7834, 8181, 14488, 21372]),
            ("1234", [5190, 9628, 12369, 9071, 14520, 21403]),
        ];
        let subset = |errands: &str| errands.bytes().map(|digit| usize::from(digit - b'1')).collect::<Subset>();
        let mut alone = vec![vec![Cost::ZERO; 16]; 4];
        for (errands, row) in table_5 {
            for member in 0..4 {
                alone[member][subset(errands)] = Cost(row[member]);
            }
        }
        let together = tables(&alone).together;
        for (errands, row) in table_5 {
            assert_eq!(
                [1, 2].map(|column| together[column][subset(errands)].0),
                [row[4], row[5]].map(u64::from),
                "row {errands}"
            );
        }
        assert_eq!(Total::of(Schedule::cheapest(&alone).unwrap().costs(&alone)), Total(29553));
    }
}
