//! The dynamic tables of Jahan, Hashem and Barua, "Scheduling Multiple Trips for a Group in Spatial
//! Databases", section 5.4: from each member's cost for each subset of errands, who does what.

use crate::geometry::{Cost, Total};
use crate::scenario::Objective;
use crate::solve::trace::Tables;

/// One bit for each errand. It indexes a column of the tables.
pub type Subset = usize;

pub const NO_ERRANDS: Subset = 0;

/// The subset that holds each of so many errands.
pub fn all_of(errands: usize) -> Subset {
    (1 << errands) - 1
}

pub fn errands_of(subset: Subset) -> impl Iterator<Item = usize> + Clone {
    (0..usize::BITS as usize - subset.leading_zeros() as usize).filter(move |errand| subset >> errand & 1 == 1)
}

/// By member, from the single-member columns.
pub fn direct_trips(alone: &[Vec<Cost>]) -> Vec<Cost> {
    alone.iter().map(|column| column[NO_ERRANDS]).collect()
}

/// By member, their cheapest cell. It is the direct trip, unless a stop shortens that.
pub fn least_trips(alone: &[Vec<Cost>]) -> Vec<Cost> {
    alone.iter().map(|column| column.iter().copied().fold(Cost::NEVER, Cost::min)).collect()
}

/// Every subset of `subset`, from itself down to the empty one.
pub fn parts_of(subset: Subset) -> impl Iterator<Item = Subset> {
    std::iter::successors(Some(subset), move |&part| part.checked_sub(1).map(|less| less & subset))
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
const EMPTY: Cell = Cell { total: Total::NEVER, longest: Cost::NEVER, share: NO_ERRANDS };

pub struct Schedule {
    /// Each member's errands.
    pub shares: Vec<Subset>,
}

impl Schedule {
    /// None if no way of sharing out can be travelled.
    pub fn best(alone: &[Vec<Cost>], objective: Objective) -> Option<Self> {
        let cap = if objective == Objective::Longest { least_longest(alone) } else { Cost::NEVER };
        let together = combined_columns(alone.iter(), cap);
        let mut left = together.last()?.len() - 1;
        let mut shares = vec![0; alone.len()];
        for (share, column) in shares.iter_mut().zip(&together).rev() {
            if column[left] == EMPTY {
                return None;
            }
            *share = column[left].share;
            left ^= *share;
        }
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
        let mut nobody = vec![EMPTY; column.len()];
        nobody[NO_ERRANDS] = Cell { total: Total(0), longest: Cost::ZERO, share: NO_ERRANDS };
        let before = together.last().unwrap_or(&nobody);
        let mut combined = vec![EMPTY; column.len()];
        for (subset, best) in combined.iter_mut().enumerate() {
            for share in parts_of(subset) {
                let own = column[share];
                let others = before[subset ^ share];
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
    let join = |before: Vec<Cost>, column: Vec<Cost>| {
        (0..column.len())
            .map(|subset| {
                parts_of(subset).map(|share| before[subset ^ share].max(column[share])).fold(Cost::NEVER, Cost::min)
            })
            .collect()
    };
    alone.iter().cloned().reduce(join).and_then(|mut all| all.pop()).unwrap_or(Cost::NEVER)
}

/// The least that any plan could cost each member: their cheapest share whose rest the others can do.
pub fn own_bests(alone: &[Vec<Cost>]) -> Vec<Cost> {
    let all = alone[0].len() - 1;
    let can_do_anything: Vec<bool> = alone.iter().map(|column| column.iter().all(|cost| cost.is_finite())).collect();
    let own_best = |(member, column): (usize, &Vec<Cost>)| {
        if (0..alone.len()).any(|other| other != member && can_do_anything[other]) {
            return column.iter().copied().min().unwrap_or(Cost::NEVER);
        }
        let others = combined_columns(alone[..member].iter().chain(&alone[member + 1..]), Cost::NEVER).pop();
        let leaves_a_possible_rest =
            |share: Subset| others.as_ref().map_or(share == all, |others| others[all ^ share] != EMPTY);
        (0..=all).filter(|&share| leaves_a_possible_rest(share)).map(|share| column[share]).fold(Cost::NEVER, Cost::min)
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
        let subset = |errands: &str| errands.bytes().map(|digit| 1 << (digit - b'1')).sum::<Subset>();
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
        assert_eq!(Total::of(Schedule::best(&alone, Objective::Total).unwrap().costs(&alone)), Total(29553));
    }
}
