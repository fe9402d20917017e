//! Ours: exact. A plan among the places of least detour bounds the detour that any place may need;
//! the sweeps then run on the places within that bound alone.

use super::schedule::{Schedule, own_bests, tables};
use super::share_out;
use super::sweeps::Sweeps;
use crate::geometry::{Cost, Total};
use crate::routing::Row;
use crate::scenario::Objective;
use crate::solve::context::least;
use crate::solve::trace::{Bound, Observer, Step};
use crate::solve::{Context, Layer, Outcome, Score};
use crate::support::Result;
use crate::support::text::count;
use rayon::prelude::*;
use std::sync::Arc;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let problem = context.problem;
    let sweep = |layers| Sweeps::new(context, layers, (0..problem.members.len()).collect());
    // With timetables a stay can absorb waiting, so a detour bounds nothing.
    let sweeps = match problem.timing {
        None if !problem.layers.is_empty() => sweep_the_shortlist(context, sweep, observer)?,
        _ => sweep(problem.layers.clone())?,
    };
    let mut outcome = share_out(problem, &sweeps.alone, |member, share| sweeps.trip(member, share))?;
    let cheapest = Schedule::best(&sweeps.alone, Objective::Total);
    outcome.least = cheapest.map(|cheapest| (Total::of(cheapest.costs(&sweeps.alone)), own_bests(&sweeps.alone)));
    outcome.work.examined = sweeps.layers.iter().map(|layer| layer.len() as u128).sum();
    observer.note(|trace| {
        sweeps.layers.iter().for_each(|layer| trace.examine_all(layer));
        let (places, subsets) = (count(outcome.work.examined as usize, "place"), count(1 << problem.layers.len(), "subset"));
        let caption = format!("Sweeps over {places} give each member's best trip for {subsets} of the errands, and the tables share them out.");
        trace.step(Step { tables: Some(Arc::new(tables(&sweeps.alone))), ..Step::says(caption) });
    });
    Ok(outcome)
}

fn sweep_the_shortlist<'a>(
    context: &Context<'_>,
    sweep: impl Fn(Vec<Arc<Layer>>) -> Result<Sweeps<'a>>,
    observer: &mut Observer,
) -> Result<Sweeps<'a>> {
    let problem = context.problem;
    // By errand, member and slot: the member's trip by way of that place alone.
    let by_way_of = |layer: &Arc<Layer>| {
        let (there, back) = (context.arrivals(layer)?, context.departures(layer)?);
        Ok(there
            .iter()
            .zip(back)
            .map(|(there, back)| there.iter().zip(back.iter()).map(|(&there, &back)| there + back).collect())
            .collect())
    };
    let vias: Vec<Vec<Row>> = problem.layers.par_iter().map(by_way_of).collect::<Result<_>>()?;
    let each_members_best = |vias: &Vec<Row>| {
        let mut slots: Vec<usize> =
            vias.iter().map(|via| least(via.iter().copied()).map_or(0, |(_, slot)| slot)).collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    };
    let seeds: Vec<Vec<usize>> = vias.iter().map(each_members_best).collect();
    let subsets =
        |slots: &[Vec<usize>]| problem.layers.iter().zip(slots).map(|(layer, slots)| layer.subset(slots)).collect();
    let first_try = sweep(subsets(&seeds))?;
    let alone = &first_try.alone;
    let score = |objective| Schedule::best(alone, objective).map(|schedule| Score::of(&schedule.costs(alone)));
    // Where one-way streets keep someone from something, who can cover for whom depends on every place.
    let all_is_open = alone.iter().flatten().all(|cost| cost.is_finite());
    let Some(best) = score(problem.objective).filter(|_| all_is_open) else { return sweep(problem.layers.clone()) };

    let direct = Score::of(&alone.iter().map(|column| column[0]).collect::<Vec<_>>());
    let detours = Cost::capped(best.total.0 - direct.total.0);
    if detours == Cost::ZERO {
        observer.note(|trace| {
            first_try.layers.iter().for_each(|layer| trace.examine_all(layer));
            trace.step(Step::says("Every errand lies on someone's direct way, so no plan can cost less.".to_owned()));
        });
        return Ok(first_try);
    }
    let could_shorten = problem.objective == Objective::Longest && best.longest > direct.longest;
    let allowance = |member: usize| {
        (alone[member][0] + detours)
            .max(if could_shorten { best.longest } else { Cost::ZERO })
            .min(alone[member][alone[member].len() - 1])
    };
    let allowances: Vec<Cost> = (0..alone.len()).map(allowance).collect();
    let within = |vias: &Vec<Row>| {
        (0..vias[0].len()).filter(|&slot| vias.iter().zip(&allowances).any(|(via, &most)| via[slot] <= most)).collect()
    };
    let kept: Vec<Vec<usize>> = vias.iter().map(within).collect();
    observer.note(|trace| {
        first_try.layers.iter().for_each(|layer| trace.examine_all(layer));
        let (places, total) = (count(seeds.iter().map(Vec::len).sum(), "place"), problem.unit.say(best.total));
        trace.step(Step::says(format!("Each member's place of least detour for each errand makes {places}, and a first plan with a total of {total}.")));
        let mut pruned = 0;
        for ((layer, vias), kept) in problem.layers.iter().zip(&vias).zip(&kept) {
            for slot in (0..layer.len()).filter(|slot| kept.binary_search(slot).is_err()) {
                pruned += 1;
                if let Some((_, member)) = least(vias.iter().zip(&allowances).map(|(via, &most)| via[slot] - most)) {
                    let bound = Bound::in_costs(problem, "It suits {member} best, and their trip by way of it", vias[member][slot], "the most that could help", allowances[member]);
                    trace.prune(layer.places[slot], Bound { member: Some(member), ..bound });
                }
            }
        }
        let (detours, pruned) = (problem.unit.say(detours), count(pruned, "place"));
        trace.step(Step::says(format!("Its detours come to {detours}, which rules out {pruned} that would take anyone too far.")));
    });
    let nothing_new = kept.iter().zip(&seeds).all(|(kept, seeds)| kept.iter().all(|slot| seeds.contains(slot)));
    if nothing_new { Ok(first_try) } else { sweep(subsets(&kept)) }
}
