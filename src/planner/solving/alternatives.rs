//! Alternatives that differ in their places, and not merely in the gate by which a park is entered. Varied ones
//! share no place at all.

use crate::geometry::Cost;
use crate::map::PlaceId;
use crate::scenario::{Algorithm, QueryKind, ScenarioData};
use crate::solve::Criterion;
use crate::solve::trace::Trace;
use crate::solve::{self, AlgorithmEntry, Context, Goal, Outcome, Problem, Solution};
use crate::support::{ErrorKind, Result};
use rustc_hash::FxHashSet;

/// The most plans that are looked through for different ones.
const MOST_PLANS: usize = 5000;
/// The same for one that is efficient and shares no place. Each may take a solve of its own.
const MOST_BEATEN_PLANS: usize = 512;

/// The trace is of the search for the best plan.
pub fn solve_with_alternatives(
    context: &Context<'_>,
    scenario: &ScenarioData,
    entry: &AlgorithmEntry,
    watching: bool,
) -> Result<(Outcome, Option<Trace>)> {
    let problem = context.problem;
    let algorithm = scenario.algorithm;
    // A fixed or pinned stop has no other place to go to. If all are, only who does which errand can vary.
    let has_a_choice = problem.all_layers().iter().any(|layer| layer.place_count() > 1);
    if !scenario.varied || problem.goal.wanted == 1 || !has_a_choice || !entry.finds_alternatives() {
        return solve_for_distinct_plans(context, algorithm, watching);
    }
    let single = Problem { goal: Goal { wanted: 1, ..problem.goal }, ..problem.clone() };
    let (mut outcome, trace) = solve_for_distinct_plans(&context.about(&single), algorithm, watching)?;
    let mut rivals = Vec::new();
    while outcome.plans.len() < problem.goal.wanted && !outcome.infeasible {
        let Some(rest) = without_the_places_of(&single, &outcome.plans) else { break };
        let next = if problem.goal.efficient {
            best_unbeaten(context, rest, algorithm, &mut rivals, &mut outcome.warnings)?
        } else {
            plans_of(&context.about(&rest), algorithm)?.pop()
        };
        let Some(next) = next else { break };
        outcome.plans.push(next);
    }
    Ok((outcome, trace))
}

/// None if that leaves no new plan.
fn without_the_places_of(problem: &Problem, before: &[Solution]) -> Option<Problem> {
    let fixed = problem.all_layers().into_iter().filter(|layer| layer.place_count() == 1);
    let fixed: Vec<PlaceId> = fixed.map(|layer| layer.places[0]).collect();
    let visited = before.iter().flat_map(|plan| plan.visits.iter().flatten()).map(|visit| visit.place());
    let mut used: Vec<PlaceId> = visited.filter(|place| !fixed.contains(place)).collect();
    used.sort_unstable();
    used.dedup();
    let rest = problem.with_each_layer(|layer| layer.without(&used));
    if rest.all_layers().iter().any(|layer| layer.places.is_empty()) {
        return None;
    }
    // Only fixed places serve the last plan, so it would come again.
    if before.last().is_some_and(|last| last.visits.iter().flatten().all(|visit| fixed.contains(&visit.place()))) {
        return None;
    }
    Some(rest)
}

/// Those that meet the threshold.
fn plans_of(context: &Context<'_>, algorithm: Algorithm) -> Result<Vec<Solution>> {
    match solve::solve(context, algorithm) {
        Err(error) if error.kind() == ErrorKind::NoPlan => Ok(Vec::new()),
        Err(error) => Err(error),
        Ok(outcome) if outcome.infeasible => Ok(Vec::new()),
        Ok(outcome) => Ok(outcome.plans),
    }
}

/// The best plan of `rest` that no plan of the whole problem beats. Otherwise a plan could meet the threshold only by
/// sending someone further than need be, and rank above the first.
fn best_unbeaten(
    whole: &Context<'_>,
    mut rest: Problem,
    algorithm: Algorithm,
    rivals: &mut Vec<Vec<Cost>>,
    warnings: &mut Vec<String>,
) -> Result<Option<Solution>> {
    loop {
        let plans = plans_of(&whole.about(&rest), algorithm)?;
        let there_may_be_more = plans.len() == rest.goal.wanted;
        for plan in plans {
            if !is_beaten(whole, &plan.costs, rivals)? {
                return Ok(Some(plan));
            }
        }
        if !there_may_be_more {
            return Ok(None);
        }
        if rest.goal.wanted >= MOST_BEATEN_PLANS {
            warnings.push(format!(
                "There may be more alternatives: the next {MOST_BEATEN_PLANS} are beaten by other plans."
            ));
            return Ok(None);
        }
        rest.goal.wanted *= 8;
    }
}

/// Whether the least total, with no one's cost above `costs`, is below theirs. That plan then joins the `rivals`.
fn is_beaten(context: &Context<'_>, costs: &[Cost], rivals: &mut Vec<Vec<Cost>>) -> Result<bool> {
    let beats = |rival: &Vec<Cost>| rival != costs && rival.iter().zip(costs).all(|(theirs, own)| theirs <= own);
    if rivals.iter().any(beats) {
        return Ok(true);
    }
    let mut capped = Problem { goal: Goal::least(Criterion::Total), ..context.problem.clone() };
    for (member, &cost) in capped.members.iter_mut().zip(costs) {
        member.most = Some(cost);
    }
    let rival = plans_of(&context.about(&capped), Algorithm::Auto)?.pop().map(|plan| plan.costs).filter(beats);
    let is_beaten = rival.is_some();
    rivals.extend(rival);
    Ok(is_beaten)
}

/// Solvers see each gate as a place. So more plans are asked for until enough of them differ.
fn solve_for_distinct_plans(
    context: &Context<'_>,
    algorithm: Algorithm,
    watching: bool,
) -> Result<(Outcome, Option<Trace>)> {
    let problem = context.problem;
    let mut asked = problem.clone();
    loop {
        let context = context.about(&asked);
        let (mut outcome, trace) = solve::solve_and_trace(&context, algorithm, watching)?;
        let there_may_be_more = outcome.plans.len() == asked.goal.wanted && !outcome.infeasible;
        let mut seen = FxHashSet::default();
        outcome.plans.retain(|plan| identity(problem, plan).is_none_or(|identity| seen.insert(identity)));
        outcome.plans.truncate(problem.goal.wanted);
        if outcome.plans.len() < problem.goal.wanted && there_may_be_more {
            if asked.goal.wanted < MOST_PLANS {
                asked.goal.wanted = MOST_PLANS.min(asked.goal.wanted * 8);
                continue;
            }
            outcome
                .warnings
                .push("There may be more alternatives: the next best are the same places by other gates.".into());
        }
        if outcome.feasible_combinations.is_some() && problem.layers.iter().any(|layer| layer.has_several_gates()) {
            outcome
                .warnings
                .push("The count of feasible combinations takes each gate of a large place as a choice.".into());
        }
        return Ok((outcome, trace));
    }
}

/// A plan is its first and last stop, or its venue. None for errands, whose plans differ in who does what.
fn identity(problem: &Problem, plan: &Solution) -> Option<[(PlaceId, String); 2]> {
    let visits = &plan.visits[0];
    let ends = match problem.kind() {
        QueryKind::Outing => [visits.first()?, visits.last()?],
        QueryKind::Errands => return None,
        QueryKind::Meetup => [visits.last()?; 2],
    };
    Some(ends.map(|visit| (visit.place(), visit.layer.category.clone())))
}
