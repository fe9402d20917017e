//! Whether a way of sharing the errands out is Pareto-optimal. `table` has each member's judged cost for each share.

use super::schedule::Schedule;
use crate::geometry::{Cost, Total};
use crate::solve::choice::Rivals;
use crate::solve::subset::Subset;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Dominance {
    rivals: Rivals,
    /// By two members with their shares.
    trades: FxHashMap<[(u8, Subset); 2], bool>,
}

impl Dominance {
    /// A plan is beaten if the least total, with no one's cost above what it is here, is below its own.
    pub fn is_beaten(&mut self, table: &[Vec<Cost>], shares: &[Subset], total: Total) -> bool {
        if self.rivals.beat(total, |member| table[member][shares[member]]) {
            return true;
        }
        let no_dearer = |(column, &share): (&Vec<Cost>, &Subset)| {
            column.iter().map(|&cost| if cost <= column[share] { cost } else { Cost::NEVER }).collect()
        };
        let capped: Vec<Vec<Cost>> = table.iter().zip(shares).map(no_dearer).collect();
        let Some(cheapest) = Schedule::cheapest(&capped) else { return false };
        let costs = cheapest.costs(table);
        let is_beaten = Total::of(costs.iter().copied()) < total;
        if is_beaten {
            self.rivals.add(costs);
        }
        is_beaten
    }

    /// Whether two members could split their shares anew so that one gains and neither loses. No plan with such
    /// a pair is Pareto-optimal.
    pub fn could_trade(&mut self, table: &[Vec<Cost>], [(one, ones), (other, others)]: [(usize, Subset); 2]) -> bool {
        let key = [(one as u8, ones), (other as u8, others)];
        *self.trades.entry(key).or_insert_with(|| {
            let now = [table[one][ones], table[other][others]];
            let both = ones.union(others);
            both.parts().any(|part| {
                let then = [table[one][part], table[other][both.minus(part)]];
                then[0] <= now[0] && then[1] <= now[1] && then != now
            })
        })
    }
}
