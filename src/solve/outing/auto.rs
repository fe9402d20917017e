//! Ours: exact for every objective, with bounds that rule out most pairs before `through` is computed.

use super::bounds::Bounds;
use super::combinations::Combinations;
use super::four_partite;
use super::lanes::Spans;
use super::pairs::{Pair, Pairs};
use super::search::{Goal, Rows, Search};
use crate::geometry::{Cost, Total};
use crate::scenario::Objective;
use crate::solve::trace::{Bound, Observer, Step, Trace};
use crate::solve::{Context, Outcome, Score, Work};
use crate::support::Result;
use crate::support::text::{count, grouped};
use rayon::prelude::*;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let (problem, pairs) = (context.problem, Pairs::new(context)?);
    if pairs.has_one_stop() {
        return four_partite::from_the_matrix(&pairs, observer);
    }
    let bounds = Bounds::new(&pairs)?;
    let mut rows = Rows::new(&pairs, &bounds);
    let mut by_total = Search::new(&rows, Goal { objective: Objective::Total, max_envy: None }, |_| Cost::ZERO);
    let cheapest = by_total.next(&mut rows)?.ok_or_else(|| pairs.obstacle())?;

    let mut outcome = Outcome::default();
    let least_envy = if problem.max_envy.is_some() || !problem.objective.takes_threshold() {
        scan(&mut rows, &mut outcome)?
    } else {
        Vec::new()
    };
    let least_envy = |first: usize| least_envy.get(first).copied().unwrap_or(Cost::ZERO);
    let mut search = Search::new(&rows, Goal { objective: problem.objective, max_envy: problem.max_envy }, least_envy);
    if problem.objective == Objective::Pareto {
        search.add_rival(&bounds, cheapest.1.clone());
    }
    let mut picks = Vec::new();
    while picks.len() < problem.wanted
        && let Some(pick) = search.next(&mut rows)?
    {
        picks.push(pick);
    }
    if picks.is_empty() {
        outcome.infeasible = true;
        search = Search::new(&rows, Goal { objective: Objective::Envy, max_envy: None }, least_envy);
        picks.extend(search.next(&mut rows)?);
    }
    observer.note(|trace| tell(trace, &rows, &search, &picks, &outcome, least_envy));

    let own_bests = (0..problem.members.len()).map(|member| rows.own_best(member)).collect::<Result<_>>()?;
    outcome.least = Some((Total::of(cheapest.1), own_bests));
    outcome.work = Work {
        candidates: pairs.count() as u128,
        examined: (rows.fetched.len() * pairs.lasts.len()) as u128,
        ..Work::default()
    };
    outcome.plans = picks.into_par_iter().map(|(pair, costs)| pairs.plan(pair, costs)).collect::<Result<_>>()?;
    Ok(outcome)
}

/// Looks at every pair's envy: returns each first stop's least, and counts what meets the threshold.
fn scan(rows: &mut Rows<'_>, outcome: &mut Outcome) -> Result<Vec<Cost>> {
    let (pairs, bounds, context) = (rows.pairs, rows.bounds, rows.pairs.context);
    let counting = context.problem.max_envy.map(|max_envy| Ok((max_envy, Combinations::new(context)?))).transpose()?;
    let look = |spans: &mut Spans, first: usize| {
        context.control.check()?;
        bounds.spans(first, spans);
        Ok((
            spans.least_envy(),
            counting.as_ref().map_or(0, |(max_envy, combinations)| combinations.in_row(first, &spans.envy, *max_envy)),
        ))
    };
    let firsts = (0..pairs.firsts.len()).into_par_iter().with_min_len(64);
    let (least_envy, mut counts): (Vec<Cost>, Vec<u128>) =
        firsts.map_init(Spans::default, look).collect::<Result<_>>()?;
    if let Some((max_envy, combinations)) = &counting {
        // Only `through` tells whether a pair is in time.
        let doubtful: Vec<usize> =
            (0..counts.len()).filter(|&first| context.problem.timing.is_some() && counts[first] > 0).collect();
        let mut spans = Spans::default();
        for (index, &first) in doubtful.iter().enumerate() {
            let through = rows.exact(first, doubtful[index..].iter().copied())?;
            bounds.spans(first, &mut spans);
            spans
                .envy
                .iter_mut()
                .zip(through.iter())
                .filter(|(_, through)| !through.is_finite())
                .for_each(|(envy, _)| *envy = Cost::NEVER);
            counts[first] = combinations.in_row(first, &spans.envy, *max_envy);
        }
        combinations.report(counts.into_iter().fold(0, u128::saturating_add), outcome);
    }
    Ok(least_envy)
}

fn tell(
    trace: &mut Trace,
    rows: &Rows<'_>,
    search: &Search,
    picks: &[(Pair, Vec<Cost>)],
    outcome: &Outcome,
    least_envy: impl Fn(usize) -> Cost,
) {
    let (pairs, problem) = (rows.pairs, rows.pairs.context.problem);
    let (firsts, lasts) = (count(pairs.firsts.len(), "first stop"), count(pairs.lasts.len(), "last stop"));
    trace.step(Step::says(format!(
        "Each member's way to {firsts} and home from {lasts} is known, and with it the envy of all {} pairs.",
        grouped(pairs.count() as u128)
    )));
    if let Some(max_envy) = problem.max_envy.filter(|_| !outcome.infeasible) {
        let too_unequal =
            (0..pairs.firsts.len()).filter(|&first| least_envy(first) > max_envy && least_envy(first).is_finite());
        let prune = |first: usize| {
            trace.prune(
                pairs.firsts.places[first],
                Bound::in_costs(
                    problem,
                    "The envy of any plan that starts here",
                    least_envy(first),
                    "the threshold",
                    max_envy,
                ),
            )
        };
        let pruned = count(too_unequal.map(prune).count(), "first stop");
        trace.step(Step::says(format!(
            "The threshold of {} rules out {pruned}, whatever the last stop.",
            problem.unit.say(max_envy)
        )));
    }
    for (batch, firsts) in rows.fetched.chunks(rows.batch()).enumerate() {
        firsts.iter().for_each(|&first| trace.examine(pairs.firsts.places[first]));
        let (these, so_far) = (count(firsts.len(), "first stop"), batch * rows.batch() + firsts.len());
        let caption =
            format!("The shared way is computed from the {these} with the best bounds left, {so_far} so far.");
        trace.step(Step { focus: Some(pairs.firsts.point(firsts[0])), ..Step::says(caption) });
    }
    let Some((_, costs)) = picks.last() else { return };
    let objective = if outcome.infeasible { Objective::Envy } else { problem.objective };
    let subject = match objective {
        Objective::Total => "The total of any plan that starts here",
        Objective::Longest => "The longest trip of any plan that starts here",
        Objective::Envy => "The envy of any plan that starts here",
        Objective::Pareto => "The envy of any unbeaten plan that starts here",
    };
    let limit = Total(Score::of(costs).rank(objective).0);
    let unfetched = search.waiting().filter(|(_, first)| !rows.ever_fetched[*first]);
    let prune = |((bound, _), first): ((u64, u64), usize)| {
        trace.prune(pairs.firsts.places[first], Bound::in_costs(problem, subject, Total(bound), "the answer's", limit))
    };
    let pruned = count(unfetched.map(prune).count(), "first stop");
    trace.step(Step::says(format!(
        "The bounds of the {pruned} still waiting are no better than {}, so the search stops.",
        problem.unit.say(limit)
    )));
}
