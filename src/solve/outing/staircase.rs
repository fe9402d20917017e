//! The least total for every allowed envy.
//!
//! Cost: `O(m p²)` vector steps, and a row of `through` for each first stop that may add a step.

use super::bounds::PairBounds;
use super::four_partite::path_matrix;
use super::lanes::Spans;
use super::pairs::Pairs;
use super::rows::Rows;
use crate::geometry::Cost;
use crate::routing::Row;
use crate::solve::choice::Staircase;
use crate::solve::{Context, Outing, Stair};
use crate::support::Result;

pub fn staircase(context: &Context<'_>, outing: &Outing) -> Result<Vec<Stair>> {
    let pairs = Pairs::new(context, outing)?;
    if pairs.has_one_stop() {
        return Ok(path_matrix(&pairs)?.staircase());
    }
    let bounds = PairBounds::new(&pairs)?;
    let mut rows = Rows::new(&pairs, &bounds);
    let mut staircase = Staircase::default();
    let mut spans = Spans::default();
    let mut scratch = Row::new();
    // The cheap plans come first, so that the bounds of most others improve nothing.
    let firsts = rows.firsts_by(|first| bounds.firsts.total_bound(first));
    for (index, &first) in firsts.iter().enumerate() {
        context.control.check()?;
        let beginning = pairs.beginning(first)?;
        bounds.spans(&beginning, &mut spans);
        let cheap_enough = staircase.0.iter().find(|stair| stair.total <= bounds.firsts.total_bound(first));
        let too_unequal = cheap_enough.map_or(Cost::NEVER, |stair| stair.envy);
        let lasts: Vec<usize> = (0..spans.envy.len()).filter(|&last| spans.envy[last] < too_unequal).collect();
        if lasts.is_empty() {
            continue;
        }
        let new_stair = |staircase: &Staircase, last: usize, through: Cost| {
            let stair = Stair { envy: spans.envy[last], total: bounds.total(&beginning, last, through) };
            ((spans.highest[last] + through).is_finite() && staircase.is_improved_by(stair)).then_some(stair)
        };
        let row = rows.best_known(&beginning, &mut scratch);
        if !lasts.iter().any(|&last| new_stair(&staircase, last, row[last]).is_some()) {
            continue;
        }
        let row = rows.fetch(first, firsts[index..].iter().copied())?;
        for last in lasts {
            if new_stair(&staircase, last, row[last]).is_some()
                && let Some(stair) = new_stair(&staircase, last, rows.settle(&beginning, last, row[last])?)
            {
                staircase.offer(stair);
            }
        }
    }
    Ok(staircase.0)
}
