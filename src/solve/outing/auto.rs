//! Ours: exact for every objective, with bounds that rule out most pairs before `through` is computed.
//!
//! Cost: `O(m k)` searches for the own ways and the bounds, `O(m p²)` vector steps where envy matters, and `k - 1`
//! searches for each first stop that the bounds leave. That is a handful as a rule, and `p` at worst. One stop has no
//! shared part to bound, so its `p` plans are simply compared.

use super::bounds::PairBounds;
use super::combinations::Combinations;
use super::events::{Event, Observer};
use super::four_partite;
use super::lanes::Spans;
use super::pairs::Pairs;
use super::rows::Rows;
use super::search::Search;
use super::sieve::goes_by_groups;
use crate::geometry::{Cost, Total};

use crate::solve::{Context, Criterion, Goal, Outcome, Outing, Work};
use crate::support::Result;
use rayon::prelude::*;

/// Past this many pairs, finding everyone's way back to a vehicle for each is dearer than the scan is worth.
const MOST_WAYS_BACK: usize = 4_000_000;
/// Past this many, so is searching a timetable to learn which pairs are in time.
const MOST_TIMED_PAIRS: usize = 3_000_000;

pub fn solve(context: &Context<'_>, outing: &Outing, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let pairs = Pairs::new(context, outing)?;
    if pairs.has_one_stop() {
        return four_partite::from_the_matrix(&pairs, observer);
    }
    observer.note(Event::EnviesKnown { pairs: pairs.count() });
    let bounds = PairBounds::new(&pairs)?;
    let mut rows = Rows::new(&pairs, &bounds);
    if observer.is_watching() {
        // Spare lanes depend on the machine and the hierarchy, and would show work that the search does not need.
        rows.batch = 1;
    }

    // The cheapest plan: the measure of the price of fairness, and a strong rival for `pareto`.
    let mut by_total = Search::new(&rows, Goal::least(Criterion::Total), |_| Cost::ZERO);
    let (_, cheapest) = by_total.next(&mut rows)?.ok_or_else(|| pairs.obstacle())?;

    // Each first stop's least envy, where envy matters.
    let mut outcome = Outcome::default();
    let goal = problem.goal;
    let envy_matters = goal.max_envy.is_some() || goal.criterion == Criterion::Envy;
    let least_envy = if envy_matters && (observer.is_watching() || !goes_by_groups(&pairs, goal)) {
        scan(&mut rows, &mut outcome)?
    } else {
        vec![Cost::ZERO; pairs.firsts.len()]
    };

    // The plans wanted, best first; failing any, the one of least envy.
    let mut search = Search::new(&rows, goal, |first| least_envy[first]);
    search.add_rival(&bounds, cheapest.clone());
    let mut picks = Vec::new();
    while picks.len() < problem.goal.wanted
        && let Some(pick) = search.next(&mut rows)?
    {
        picks.push(pick);
    }
    if picks.is_empty() {
        outcome.infeasible = true;
        search = Search::new(&rows, goal.fairest(), |first| least_envy[first]);
        search.add_rival(&bounds, cheapest.clone());
        picks.extend(search.next(&mut rows)?);
    } else if let Some(max_envy) = problem.goal.max_envy {
        observer.note(Event::ThresholdApplied { max_envy, least_envy: &least_envy });
    }
    observer.note(Event::SharedWaysComputed { rows: &rows });
    if let Some((_, costs)) = picks.last() {
        observer.note(Event::SearchStopped { search: &search, rows: &rows, last_plan: costs });
    }

    let examined = rows.fetched.len() * pairs.lasts.len();
    let own_bests = rows.own_bests()?;
    outcome.least = Some((problem.real_total(Total::of(cheapest)), problem.real_costs(&own_bests)));
    outcome.work = Work { candidates: pairs.count() as u128, examined: examined as u128, ..Work::default() };
    outcome.plans = pairs.plans(&picks)?;
    Ok(outcome)
}

/// Looks at every pair's envy: returns each first stop's least, and counts what meets the threshold.
fn scan(rows: &mut Rows<'_>, outcome: &mut Outcome) -> Result<Vec<Cost>> {
    let pairs = rows.pairs;
    let bounds = rows.bounds;
    let context = rows.pairs.context;
    let max_envy = context.problem.goal.max_envy;
    if pairs.own.returning > 0 && pairs.count() > MOST_WAYS_BACK {
        if max_envy.is_some() {
            outcome
                .warnings
                .push("With a vehicle to fetch, there are too many pairs to count the feasible ones.".into());
        }
        return Ok(vec![Cost::ZERO; pairs.firsts.len()]);
    }
    let counting = max_envy.zip(Combinations::new(&pairs.tour)?);
    let look = |spans: &mut Spans, first: usize| {
        context.control.check()?;
        if !bounds.firsts.is_possible(first) {
            return Ok((Cost::NEVER, 0));
        }
        bounds.spans(&pairs.beginning(first)?, spans);
        let least_envy = spans.least_envy();
        let Some((max_envy, combinations)) = &counting else { return Ok((least_envy, 0)) };
        pairs.tour.strike_the_same_place(first, &mut spans.envy);
        Ok((least_envy, combinations.in_row(first, &spans.envy, *max_envy)))
    };
    let firsts = (0..pairs.firsts.len()).into_par_iter().with_min_len(64);
    let (least_envy, mut counts): (Vec<Cost>, Vec<u128>) =
        firsts.map_init(Spans::default, look).collect::<Result<_>>()?;
    if let Some((max_envy, combinations)) = &counting {
        // Only `through` tells whether a pair is in time.
        let doubtful: Vec<usize> =
            (0..counts.len()).filter(|&first| pairs.tour.outing.deadline.is_some() && counts[first] > 0).collect();
        if pairs.tour.is_timetabled() && doubtful.len() * pairs.lasts.len() > MOST_TIMED_PAIRS {
            outcome.warnings.push("With timetables, there are too many pairs to count the feasible ones.".into());
            return Ok(least_envy);
        }
        let mut spans = Spans::default();
        for (index, &first) in doubtful.iter().enumerate() {
            let through = rows.fetch(first, doubtful[index..].iter().copied())?;
            bounds.spans(&pairs.beginning(first)?, &mut spans);
            for (envy, _) in spans.envy.iter_mut().zip(through.iter()).filter(|(_, through)| !through.is_finite()) {
                *envy = Cost::NEVER;
            }
            counts[first] = combinations.in_row(first, &spans.envy, *max_envy);
        }
        combinations.report(counts.into_iter().fold(0, u128::saturating_add), outcome);
    }
    Ok(least_envy)
}
