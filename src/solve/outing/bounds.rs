//! Lower bounds on `through`, from a few sweeps that do not depend on the number of pairs.
//!
//! Spreading any costs `x` from the firsts gives `X` at the lasts, and `through(f, l) >= X(l) - x(f)`.
//! The same holds backwards. Each member's own row serves as one such `x`, and their mean as another. With
//! timetables these sweeps wait for no vehicle.

use super::lanes::{self, Potential, Spans};
use super::pairs::{Beginning, Pairs};
use crate::geometry::{Cost, Total};
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::Row;
use crate::solve::context::sums_by_slot;
use crate::support::{Result, fingerprint};
use std::sync::Arc;

/// One end of the outing, as seen from the other.
pub struct End {
    /// Costs at this end: one row for each member, then their mean.
    pub own: Vec<Arc<Row>>,
    /// The other end's rows, spread to this one.
    pub beyond: Vec<Arc<Row>>,
    /// The sum of the members' own costs; [`Total::NEVER`] where one of them cannot go.
    pub sums: Vec<Total>,
}

impl End {
    /// The least that `member` can spend on a plan with this slot.
    #[inline]
    pub fn member_bound(&self, member: usize, slot: usize) -> Cost {
        self.own[member][slot] + self.beyond[member][slot]
    }

    pub fn members(&self) -> usize {
        self.own.len() - 1
    }

    pub fn longest_bound(&self, slot: usize) -> Cost {
        (0..self.members()).map(|member| self.member_bound(member, slot)).max().unwrap_or(Cost::ZERO)
    }

    pub fn total_bound(&self, slot: usize) -> Total {
        Total(self.sums[slot].0 + self.members() as u64 * u64::from(self.beyond[self.members()][slot].0))
    }

    pub fn is_possible(&self, slot: usize) -> bool {
        self.sums[slot] < Total::NEVER
            && self.beyond[self.members()][slot].is_finite()
            && self.longest_bound(slot).is_finite()
    }
}

pub struct PairBounds {
    pub firsts: End,
    pub lasts: End,
}

impl PairBounds {
    pub fn new(pairs: &Pairs<'_>) -> Result<Self> {
        let [(arrive, arrive_sums), (leave, leave_sums)] =
            [&pairs.own.by_first, &pairs.own.by_last].map(|rows| with_mean(rows));
        let across = |rows: &[Arc<Row>], sums: &[Total], direction: Direction| {
            // A slot that one member cannot use is no use to the others.
            let usable = |row: &Arc<Row>| {
                row.iter().zip(sums).map(|(&cost, &sum)| if sum < Total::NEVER { cost } else { Cost::NEVER }).collect()
            };
            let rows: Vec<Row> = rows.iter().map(usable).collect();
            carry(pairs, &rows, direction)
        };
        let (at_lasts, at_firsts) =
            rayon::join(|| across(&arrive, &arrive_sums, Forward), || across(&leave, &leave_sums, Backward));
        Ok(Self {
            firsts: End { own: arrive, beyond: at_firsts?, sums: arrive_sums },
            lasts: End { own: leave, beyond: at_lasts?, sums: leave_sums },
        })
    }

    /// Fills `row` with a lower bound on `through` from `first` to each last stop.
    pub fn through(&self, first: usize, row: &mut Row) {
        row.clear();
        row.resize(self.lasts.sums.len(), Cost::ZERO);
        let potential = |lane: usize| Potential {
            before: self.firsts.own[lane][first],
            onward: self.firsts.beyond[lane][first],
            inward: &self.lasts.beyond[lane],
            after: &self.lasts.own[lane],
        };
        lanes::raise(pulp::Arch::new(), row, (0..self.firsts.own.len()).map(potential));
    }

    /// One entry of [`Self::through`].
    #[inline]
    pub fn through_to(&self, first: usize, last: usize) -> Cost {
        let [firsts, lasts] = [&self.firsts, &self.lasts];
        let potential = |lane: usize| {
            let forwards = lasts.beyond[lane][last].0.saturating_sub(firsts.own[lane][first].0);
            forwards.max(firsts.beyond[lane][first].0.saturating_sub(lasts.own[lane][last].0))
        };
        Cost((0..firsts.own.len()).map(potential).fold(0, u32::max))
    }

    /// Envy needs no `through`. It comes out endless where some member cannot use the last stop.
    pub fn spans(&self, beginning: &Beginning<'_>, spans: &mut Spans) {
        let costs = |member: usize| beginning.ends_of(member);
        spans.fill(pulp::Arch::new(), self.lasts.sums.len(), (0..self.firsts.members()).map(costs));
    }

    #[inline]
    pub fn total(&self, beginning: &Beginning<'_>, last: usize, through: Cost) -> Total {
        let ends = self.firsts.sums[beginning.first].0 + self.lasts.sums[last].0;
        let shared = self.firsts.members() as u64 * u64::from(through.0);
        Total(ends.saturating_add(shared + beginning.ways_back(last).0))
    }
}

fn with_mean(rows: &[Arc<Row>]) -> (Vec<Arc<Row>>, Vec<Total>) {
    let sums = sums_by_slot(rows);
    let mean = sums.iter().map(|sum| Cost::capped(sum.0 / rows.len() as u64)).collect();
    (rows.iter().cloned().chain([Arc::new(mean)]).collect(), sums)
}

/// Spreads rows from one end of the outing to the other, through the middle stops.
pub fn carry(pairs: &Pairs<'_>, rows: &[Row], direction: Direction) -> Result<Vec<Arc<Row>>> {
    let shared = fingerprint(&("carry", pairs.tour.key, direction));
    let keys: Vec<u64> =
        rows.iter().map(|row| xxhash_rust::xxh3::xxh3_64_with_seed(bytemuck::cast_slice(row), shared)).collect();
    pairs
        .context
        .memo
        .rows(&keys, |missing| pairs.tour.carry(missing.iter().map(|&index| rows[index].clone()).collect(), direction))
}
