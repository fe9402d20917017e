//! Ours: exact. A plan among the places of least detour bounds the detour that any place may need;
//! the sweeps then run on the places within that bound alone.
//!
//! Cost: `O(m k)` searches to shortlist, `m 2ᵏ` searches among the shortlist, and `O(m 3ᵏ)` steps to share out.

use super::assignments;
use super::events::{Event, Observer};
use super::schedule::{Schedule, direct_trips, least_trips, own_bests};
use super::sharing::{judged, share_out, tables_suffice};
use super::shortlist::Shortlist;
use super::teams::{Swept, Team};
use crate::geometry::{Cost, Total};
use crate::routing::Row;

use crate::solve::context::least;
use crate::solve::floors::least_of;
use crate::solve::{Context, Criterion, Errands, Outcome, Score, Stair, Subset, Unwatched, places_in};
use crate::support::Result;

pub fn solve(context: &Context<'_>, errands: &Errands, observer: &mut dyn Observer) -> Result<Outcome> {
    let problem = context.problem;
    let is_plain = problem.members.iter().all(|member| member.most.is_none())
        && errands.banned.iter().all(|banned| banned.is_empty())
        && problem.members.iter().all(|member| member.handicap == Cost::ZERO)
        && !errands.stays_count
        && problem.goal.criterion != Criterion::Squares;
    let aim = if tables_suffice(problem) && is_plain { Aim::BestPlan } else { Aim::EveryCell };
    let sweeps = fill_the_tables(context, aim, observer)?;
    let mut outcome = share_out(context, errands, &sweeps.alone, &least_trips(&sweeps.alone), |member, share| {
        sweeps.trip(member, share)
    })?;
    let table = judged(problem, errands, &sweeps.alone);
    if let Some(cheapest) = Schedule::cheapest(&table) {
        outcome.least =
            Some((problem.real_total(Total::of(cheapest.costs(&table))), problem.real_costs(&own_bests(&table))));
    }
    outcome.work.examined = places_in(&sweeps.layers).len() as u128;
    observer.note(Event::Swept { places: &sweeps.layers, alone: &sweeps.alone });
    Ok(outcome)
}

pub fn staircase(context: &Context<'_>, errands: &Errands) -> Result<Vec<Stair>> {
    assignments::refuse_too_many(context.problem)?;
    let sweeps = fill_the_tables(context, Aim::EveryCell, &mut Unwatched)?;
    assignments::staircase(context.problem, &judged(context.problem, errands, &sweeps.alone), context.control)
}

/// Which cells of the single-member columns must be exact.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    BestPlan,
    EveryCell,
}

fn fill_the_tables<'a>(context: &'a Context<'a>, aim: Aim, observer: &mut dyn Observer) -> Result<Swept<'a>> {
    let problem = context.problem;
    // Where a stay can absorb waiting, a detour bounds nothing.
    if !problem.has_fixed_costs() || problem.layers.is_empty() {
        return Swept::among_all_places(context);
    }
    let by_way_of = context.least_by_way_of(&problem.layers)?;

    // A first plan, among each member's place of least detour for each errand.
    let nearest = Team::all(problem, |members, errand| each_members_best(&by_way_of[errand][members]));
    let first_try = Swept::in_teams(context, &nearest)?;
    let alone = &first_try.alone;
    // Where one-way streets keep someone from something, who can cover for whom depends on every place.
    if !alone.iter().flatten().all(|cost| cost.is_finite()) {
        return Swept::among_all_places(context);
    }
    let criterion = if aim == Aim::BestPlan { problem.goal.criterion } else { Criterion::Total };
    let Some(schedule) = Schedule::best(problem, alone, criterion) else {
        return Swept::among_all_places(context);
    };
    let first_plan = Score::of(&schedule.costs(alone));
    let floors = least_of(&by_way_of, direct_trips(alone));
    let at_best = Score::of(&floors);
    let detours = Cost::capped(first_plan.total.0 - at_best.total.0);
    if detours == Cost::ZERO && aim == Aim::BestPlan {
        observer.note(Event::NoDetourNeeded { places: &first_try.layers });
        return Ok(first_try);
    }
    observer.note(Event::FirstPlanMade { places: &first_try.layers, total: first_plan.total });

    // In a better plan, no one's detour is more than all the detours of this one. Where the longest trip
    // could still be shortened, anyone may go as far as it does.
    let could_shorten = problem.goal.criterion == Criterion::Longest && first_plan.longest > at_best.longest;
    let always_allowed = if could_shorten { first_plan.longest } else { Cost::ZERO };
    let mut allowances = Vec::new();
    for (column, &floor) in alone.iter().zip(&floors) {
        if aim == Aim::EveryCell {
            // A place can lower a cell only if the trip by way of it is no dearer than that cell is now.
            allowances.push(column.iter().copied().fold(Cost::ZERO, Cost::max));
            continue;
        }
        // Their direct trip is allowed too, for what their least cost may be.
        let allowance = (floor + detours).max(always_allowed).max(column[Subset::EMPTY]);
        // Nor need anyone's trip cost more than it would with every errand, unless a stop shortens someone's.
        let with_every_errand = column[Subset::whole_of(column)];
        allowances.push(if floors == direct_trips(alone) { allowance.min(with_every_errand) } else { allowance });
    }
    let teams =
        Team::all(problem, |members, errand| worth_a_sweep(&by_way_of[errand][members.clone()], &allowances[members]));
    let kept = Team::slots_of_any(&teams);
    let shortlist =
        Shortlist { by_way_of: &by_way_of, detours: (aim == Aim::BestPlan).then_some(detours), allowances, kept };
    observer.note(Event::Shortlisted(&shortlist));

    let nothing_new = teams.iter().zip(&nearest).all(|(team, before)| team.slots == before.slots);
    if nothing_new { Ok(first_try) } else { Swept::in_teams(context, &teams) }
}

fn each_members_best(trips: &[Row]) -> Vec<usize> {
    let mut slots: Vec<usize> =
        trips.iter().map(|own| least(own.iter().copied()).map_or(0, |(_, slot)| slot)).collect();
    slots.sort_unstable();
    slots.dedup();
    slots
}

fn worth_a_sweep(trips: &[Row], allowances: &[Cost]) -> Vec<usize> {
    let mut slots = each_members_best(trips);
    for (own, &most) in trips.iter().zip(allowances) {
        slots.extend((0..own.len()).filter(|&slot| own[slot] <= most));
    }
    slots.sort_unstable();
    slots.dedup();
    slots
}
