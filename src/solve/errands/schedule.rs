//! The dynamic tables of Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial
//! Databases", section 5.4: from each member's cost for each subset of errands, who does what.
//!
//! Cost: `O(m 3ᵏ)`, since each errand is outside a subset, in a member's share of it, or in the others'.

use crate::geometry::{Cost, Total};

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

/// A cell of a combined column. The least is the best: by total, then by longest trip.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    total: Total,
    longest: Cost,
    /// The errands of the column's last member.
    share: Subset,
}

/// No way of sharing these errands out can be travelled.
const IMPOSSIBLE: Cell = Cell { total: Total::NEVER, longest: Cost::NEVER, share: Subset::EMPTY };

pub struct Schedule {
    /// Each member's errands.
    pub shares: Vec<Subset>,
}

impl Schedule {
    /// None if no way of sharing out can be travelled.
    pub fn cheapest(alone: &[Vec<Cost>]) -> Option<Self> {
        Self::cheapest_within(alone, Cost::NEVER)
    }

    /// The best by `criterion` if the tables can tell that, and otherwise the cheapest.
    pub fn best(alone: &[Vec<Cost>], criterion: Criterion) -> Option<Self> {
        match criterion {
            Criterion::Total | Criterion::Envy => Self::cheapest(alone),
            Criterion::Longest => Self::cheapest_within(alone, least_longest(alone)),
        }
    }

    fn cheapest_within(alone: &[Vec<Cost>], cap: Cost) -> Option<Self> {
        let together = combined_columns(alone.iter(), cap);
        let mut left = Subset::whole_of(together.last()?);
        let mut shares = vec![Subset::EMPTY; alone.len()];
        for (share, column) in shares.iter_mut().zip(&together).rev() {
            if column[left] == IMPOSSIBLE {
                return None;
            }
            *share = column[left].share;
            left = left.minus(*share);
        }
        debug_assert!(left.is_empty(), "every errand has its member");
        Some(Self { shares })
    }

    pub fn costs(&self, alone: &[Vec<Cost>]) -> Vec<Cost> {
        self.shares.iter().zip(alone).map(|(&share, column)| column[share]).collect()
    }
}

/// Column `i` shares each subset among the first `i + 1` members, with no trip dearer than `cap`.
fn combined_columns<'a>(alone: impl Iterator<Item = &'a Vec<Cost>>, cap: Cost) -> Vec<Vec<Cell>> {
    let mut together: Vec<Vec<Cell>> = Vec::new();
    for column in alone {
        // Before the first member, only the empty subset is done.
        let mut nobody = vec![IMPOSSIBLE; column.len()];
        nobody[Subset::EMPTY] = Cell { total: Total(0), longest: Cost::ZERO, share: Subset::EMPTY };
        let before = together.last().unwrap_or(&nobody);
        let mut combined = vec![IMPOSSIBLE; column.len()];
        for (subset, best) in Subset::rows_of(column).zip(&mut combined) {
            for share in subset.parts() {
                let own = column[share];
                let others = before[subset.minus(share)];
                if others.total < Total::NEVER && own.is_finite() && own <= cap {
                    let total = Total(others.total.0 + u64::from(own.0));
                    *best = Cell { total, longest: others.longest.max(own), share }.min(*best);
                }
            }
        }
        together.push(combined);
    }
    together
}

/// The least longest trip. It takes a pass of its own: a part with the least longest trip need not
/// belong to the whole with the least total.
fn least_longest(alone: &[Vec<Cost>]) -> Cost {
    let Some((first, others)) = alone.split_first() else { return Cost::NEVER };
    let mut so_far = first.clone();
    for column in others {
        let before = std::mem::replace(&mut so_far, vec![Cost::NEVER; column.len()]);
        for (subset, least) in Subset::rows_of(column).zip(&mut so_far) {
            for share in subset.parts() {
                *least = before[subset.minus(share)].max(column[share]).min(*least);
            }
        }
    }
    so_far[Subset::whole_of(first)]
}

/// The least that any plan could cost each member: their cheapest share whose rest the others can do.
pub fn own_bests(alone: &[Vec<Cost>]) -> Vec<Cost> {
    let all = Subset::whole_of(&alone[0]);
    let can_do_anything: Vec<bool> = alone.iter().map(|column| column.iter().all(|cost| cost.is_finite())).collect();
    let own_best = |(member, column): (usize, &Vec<Cost>)| {
        if (0..alone.len()).any(|other| other != member && can_do_anything[other]) {
            return column.iter().copied().min().unwrap_or(Cost::NEVER);
        }
        let others = combined_columns(alone[..member].iter().chain(&alone[member + 1..]), Cost::NEVER).pop();
        let leaves_a_possible_rest =
            |share: Subset| others.as_ref().map_or(share == all, |others| others[all.minus(share)] != IMPOSSIBLE);
        all.parts()
            .filter(|&share| leaves_a_possible_rest(share))
            .map(|share| column[share])
            .fold(Cost::NEVER, Cost::min)
    };
    alone.iter().enumerate().map(own_best).collect()
}

pub fn tables(alone: &[Vec<Cost>]) -> Tables {
    let totals = |column: Vec<Cell>| column.into_iter().map(|cell| cell.total).collect();
    Tables {
        alone: alone.to_vec(),
        together: combined_columns(alone.iter(), Cost::NEVER).into_iter().map(totals).collect(),
    }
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
