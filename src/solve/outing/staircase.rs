//! The least total for every allowed envy.
//!
//! Cost: `O(m p²)` vector steps, and a row of `through` for each first stop that may add a step.

use super::bounds::PairBounds;
use super::four_partite::path_matrix;
use super::lanes::Spans;
use super::pairs::Pairs;
use super::rows::Rows;
use super::search::Search;
use crate::geometry::Cost;
use crate::routing::Row;
use crate::solve::choice::Rivals;
use crate::solve::choice::Staircase;
use crate::solve::goal::{Criterion, Goal, Score};
use crate::solve::{Context, Outing, Stair};
use crate::support::Result;

pub fn staircase(context: &Context<'_>, outing: &Outing) -> Result<Vec<Stair>> {
    let pairs = Pairs::new(context, outing)?;
    if pairs.has_one_stop() {
        return path_matrix(&pairs)?.staircase(context.problem.goal.efficient, context.control);
    }
    let bounds = PairBounds::new(&pairs)?;
    let mut rows = Rows::new(&pairs, &bounds);
    let mut staircase = Staircase::default();
    let efficient = context.problem.goal.efficient;
    let (least_envy, mut rivals) = if efficient { fairest_unbeaten(&mut rows)? } else { Default::default() };
    let mut spans = Spans::default();
    let mut scratch = Row::new();
    // The cheap plans come first, so that the bounds of most others improve nothing.
    let firsts = rows.firsts_by(|first| bounds.firsts.total_bound(first));
    for (index, &first) in firsts.iter().enumerate() {
        context.control.check()?;
        if rivals.beat(bounds.firsts.total_bound(first), |member| bounds.firsts.member_bound(member, first)) {
            continue;
        }
        let beginning = pairs.beginning(first)?;
        bounds.spans(&beginning, &mut spans);
        let cheap_enough = staircase.0.iter().find(|stair| stair.total <= bounds.firsts.total_bound(first));
        let too_unequal = cheap_enough.map_or(Cost::NEVER, |stair| stair.envy);
        let lasts: Vec<usize> =
            (0..spans.envy.len()).filter(|&last| (least_envy..too_unequal).contains(&spans.envy[last])).collect();
        if lasts.is_empty() {
            continue;
        }
        let new_stair = |staircase: &Staircase, rivals: &mut Rivals, last: usize, through: Cost| {
            let stair = Stair { envy: spans.envy[last], total: bounds.total(&beginning, last, through) };
            let is_new = (spans.highest[last] + through).is_finite()
                && staircase.is_improved_by(stair)
                && !rivals.beat(stair.total, |member| beginning.cost(member, last, through));
            is_new.then_some(stair)
        };
        let row = rows.best_known(&beginning, &mut scratch);
        if !lasts.iter().any(|&last| new_stair(&staircase, &mut rivals, last, row[last]).is_some()) {
            continue;
        }
        let row = rows.fetch(first, firsts[index..].iter().copied())?;
        for last in lasts {
            if new_stair(&staircase, &mut rivals, last, row[last]).is_none() {
                continue;
            }
            let through = rows.settle(&beginning, last, row[last])?;
            let Some(stair) = new_stair(&staircase, &mut rivals, last, through) else { continue };
            if efficient
                && let Some(rival) = rows.best_rival(&beginning.costs(last, through).collect::<Vec<_>>(), &firsts)?
            {
                rivals.add(rival);
            } else {
                staircase.offer(stair);
            }
        }
    }
    Ok(staircase.0)
}

/// The envy below which every plan is beaten, and plans that beat many.
fn fairest_unbeaten(rows: &mut Rows<'_>) -> Result<(Cost, Rivals)> {
    let mut search = Search::new(rows, Goal::least(Criterion::Envy).efficient(), |_| Cost::ZERO);
    let least_envy = search.next(rows)?.map_or(Cost::NEVER, |(_, costs)| Score::of(&costs).envy);
    Ok((least_envy, search.into_rivals()))
}
