//! Random mixtures of all the options against brute force, with every mode, timetables and opening hours.

mod brute_force;
mod question;
mod shading;
mod world;

use crate::planner::Solved;
use crate::scenario::{Objective, QueryKind, Scenario};
use crate::solve::trace::excluded_by;
use crate::solve::{Solution, Visit};
use crate::support::{Control, Error, ErrorKind, Remedy};
use brute_force::{BruteForce, Served};
use fastrand::Rng;
use question::Question;
use world::*;

const WORLDS: u64 = 30;
const QUESTIONS: usize = 25;

/// How often each kind of answer came up, so that a test cannot pass by asking only what is easy.
#[derive(Debug, Default)]
struct Seen {
    answers: usize,
    waits: usize,
    rides: usize,
    varied: usize,
    too_unequal: usize,
    raised_limits: usize,
    out_of_reach: usize,
    field_spots: usize,
}

fn real_costs(plan: &Solution) -> Vec<i64> {
    plan.costs.iter().map(|cost| cost.0.into()).collect()
}

fn stops_of(solved: &Solved, visits: &[Visit]) -> Vec<Served> {
    let stop = |visit: &Visit| {
        let names = ["cafe", "bank", "bar", "concert", "cafe+vegan"];
        let id = solved.problem.places.get(visit.place()).id;
        let category = names.into_iter().find(|name| *name == visit.layer.category).unwrap();
        (category, (0..PLACES).find(|&place| World::id_of(place) == id).unwrap())
    };
    visits.iter().map(stop).collect()
}

/// For each member: what is taken from their cost, and what they carry.
type Baselines = [(i64, i64)];

fn rank(costs: &[i64], baselines: &Baselines, objective: Objective) -> (i64, i64) {
    let own = || costs.iter().zip(baselines).map(|(cost, &(direct, carried))| (cost - direct, carried));
    let burdens: Vec<i64> = own().map(|(own, carried)| own + carried).collect();
    let total = costs.iter().sum();
    let longest = *burdens.iter().max().unwrap();
    match objective {
        Objective::Total => (total, longest),
        Objective::Balanced => (own().map(|(own, carried)| (own.max(0) + carried).pow(2)).sum(), total),
        Objective::Longest => (longest, total),
        Objective::Envy | Objective::Pareto => (longest - burdens.iter().min().unwrap(), total),
    }
}

fn is_beaten(plan: &[i64], by: &[Vec<i64>]) -> bool {
    by.iter().any(|other| other != plan && other.iter().zip(plan).all(|(theirs, own)| theirs <= own))
}

/// The plans that count, whatever the objective and the threshold. Places that are `used` still serve their rivals.
fn counting_plans(brute: BruteForce<'_>) -> Vec<Vec<i64>> {
    let mut plans = brute.plans();
    if brute.question.efficient {
        let all = BruteForce { used: &[], ..brute }.plans();
        plans.retain(|plan| !is_beaten(plan, &all));
    }
    plans
}

/// The ranks of the plans that qualify, the best first.
fn ranking(brute: BruteForce<'_>) -> Vec<(i64, i64)> {
    let question = brute.question;
    let baselines = brute.baselines();
    let plans = counting_plans(brute);
    let qualifies = |plan: &&Vec<i64>| {
        question.max_envy.is_none_or(|most| rank(plan, &baselines, Objective::Envy).0 <= most)
            && !(question.objective == Objective::Pareto && is_beaten(plan, &plans))
    };
    let mut ranks: Vec<_> =
        plans.iter().filter(qualifies).map(|plan| rank(plan, &baselines, question.objective)).collect();
    ranks.sort_unstable();
    ranks
}

fn check_choice(brute: BruteForce<'_>, solved: &Solved, seen: &mut Seen) {
    let question = brute.question;
    let baselines = brute.baselines();
    let found = |objective| {
        solved.outcome.plans.iter().map(|plan| rank(&real_costs(plan), &baselines, objective)).collect::<Vec<_>>()
    };
    let mut expected = ranking(brute);
    assert_eq!(solved.outcome.infeasible, expected.is_empty());
    if expected.is_empty() {
        seen.too_unequal += 1;
        let fairest = counting_plans(brute).iter().map(|plan| rank(plan, &baselines, Objective::Envy)).min();
        return assert_eq!(found(Objective::Envy), [fairest.unwrap()]);
    }
    let mut layers = brute.layers(&question.categories);
    layers.extend(question.people.iter().flat_map(|person| brute.layers(&person.errands)));
    let fixed: Vec<usize> = layers.iter().filter(|layer| layer.len() == 1).map(|layer| layer[0].1).collect();
    if question.varied && layers.iter().any(|layer| layer.len() > 1) {
        expected.truncate(1);
        let mut used = Vec::new();
        for plan in &solved.outcome.plans {
            let places = stops_of(solved, &plan.visits.concat()).into_iter().map(|(_, place)| place);
            let places: Vec<usize> = places.filter(|place| !fixed.contains(place)).collect();
            assert!(places.iter().all(|place| !used.contains(place)));
            used.extend(&places);
            if !places.is_empty() {
                expected.extend(ranking(BruteForce { used: &used, ..brute }).first());
            }
        }
        seen.varied += solved.outcome.plans.len() - 1;
    }
    expected.truncate(question.wanted);
    assert_eq!(found(question.objective), expected);
    assert!(!question.efficient || expected.is_sorted(), "a later plan is better");
}

fn check_figures(brute: BruteForce<'_>, solved: &Solved) {
    let plans = brute.plans();
    if let Some((total, own)) = &solved.outcome.least {
        assert_eq!(Some(total.0 as i64), plans.iter().map(|plan| plan.iter().sum()).min());
        for (member, own) in own.iter().enumerate() {
            assert_eq!(Some(own.0.into()), plans.iter().map(|plan| plan[member]).min());
        }
    }
    let mut points: Vec<_> =
        counting_plans(brute).iter().map(|plan| rank(plan, &brute.baselines(), Objective::Envy)).collect();
    points.sort_unstable();
    points.dedup_by(|later, earlier| later.1 >= earlier.1);
    let stairs = solved.staircase(&Control::default()).unwrap();
    assert_eq!(stairs.iter().map(|stair| (stair.envy.0.into(), stair.total.0 as i64)).collect::<Vec<_>>(), points);
    for visits in &solved.best().visits {
        let bounded = if solved.kind() == QueryKind::Meetup { &visits[visits.len() - 1..] } else { visits };
        assert!(
            bounded.iter().all(|visit| excluded_by(&solved.outcome.regions, solved.kind(), visit.point()).is_none())
        );
    }
}

/// The places named must cost what the plan says, and its legs must follow one another in time.
fn check_plan(brute: BruteForce<'_>, solved: &Solved, plan: &Solution, seen: &mut Seen) {
    let question = brute.question;
    let routes = solved.routes(plan, &Control::default()).unwrap();
    for (member, (person, hops)) in question.people.iter().zip(&routes).enumerate() {
        let stops = stops_of(solved, &plan.visits[member]);
        let cost = match question.kind {
            QueryKind::Outing => brute.outing_costs(&stops)[member],
            QueryKind::Errands => brute.own_way(person, &stops, person.to),
            QueryKind::Meetup => brute.own_way(person, &stops[..stops.len() - 1], stops[stops.len() - 1].1),
        };
        assert_eq!(cost, real_costs(plan)[member]);
        let errands = match question.kind {
            QueryKind::Outing => 0,
            QueryKind::Errands => stops.len(),
            QueryKind::Meetup => stops.len() - 1,
        };
        let stays: i64 = stops[..errands].iter().map(|(category, _)| question.stay_at(category)).sum();
        let travel: i64 = hops.iter().map(|hop| i64::from(hop.cost().0)).sum();
        assert_eq!(travel + if question.stays_count { stays } else { 0 }, cost);
        let ends = |hop: &crate::planner::Hop| i64::from(hop.begins.unwrap()) + i64::from(hop.cost().0);
        for (index, pair) in hops.windows(2).enumerate() {
            let stayed = i64::from(pair[1].begins.unwrap()) - ends(&pair[0]);
            let lasts_until_the_end =
                question.kind == QueryKind::Outing && index + 2 == hops.len() && question.end.is_some();
            assert!(if lasts_until_the_end { stayed >= 0 } else { stayed == question.stay_at(stops[index].0) });
        }
        if question.meet_at {
            assert_eq!(ends(&hops[hops.len() - 1]), 18 * 60 * MINUTE);
        }
        let legs = || hops.iter().flat_map(|hop| &hop.legs);
        seen.waits += legs().filter(|leg| leg.manner == crate::routing::Manner::WaitForOpening).count();
        seen.rides += legs().filter(|leg| leg.ride().is_some()).count();
    }
}

/// Raising the limits as offered must give a plan, and raising any of them a tick less must not.
fn check_refusal(brute: BruteForce<'_>, error: &Error, seen: &mut Seen) {
    assert!(brute.plans().is_empty() && error.kind() == ErrorKind::NoPlan, "{error}");
    let has_a_plan = |question: &Question| !BruteForce { question, ..brute }.plans().is_empty();
    let mut unlimited = Question { most_together: None, ..brute.question.clone() };
    for person in &mut unlimited.people {
        person.most = None;
    }
    let raise = error.remedies().iter().find(|remedy| matches!(remedy, Remedy::RaiseLimits { .. }));
    let Some(Remedy::RaiseLimits { members, together }) = raise else {
        return assert!(!has_a_plan(&unlimited), "{error}");
    };
    let raised = |less_for: Option<usize>| {
        let ticks =
            |value: f64, index: usize| Some((value * 100.0).round() as i64 - i64::from(less_for == Some(index)));
        let mut question = brute.question.clone();
        for (index, &(member, most)) in members.iter().enumerate() {
            question.people[member].most = ticks(most, index);
        }
        question.most_together = together.map_or(question.most_together, |most| ticks(most, members.len()));
        question
    };
    assert!(has_a_plan(&raised(None)), "{error}");
    assert!(
        (0..members.len() + usize::from(together.is_some())).all(|index| !has_a_plan(&raised(Some(index)))),
        "{error}"
    );
    seen.raised_limits += 1;
}

/// `auto` and the first of `others` take every key. The rest may refuse one by name.
fn try_mixtures(kind: QueryKind, others: &[&str]) {
    let mut seen = Seen::default();
    for seed in 0..WORLDS {
        let world = World::new(seed);
        let mut random = Rng::with_seed(seed);
        for round in 0..QUESTIONS {
            let question = Question::random(kind, &world, &mut random);
            let brute = BruteForce { world: &world, question: &question, used: &[] };
            for (index, algorithm) in ["auto"].iter().chain(others).enumerate() {
                // Shown only if the test fails.
                println!("seed {seed}, round {round}, {algorithm}: {question:?}");
                let scenario = Scenario(world.scratch.parse(&question.to_json(&world, algorithm)));
                match world.planner.run(&scenario, round % 2 == 0, &Control::default()) {
                    Err(error) if index > 1 && error.kind() == ErrorKind::Scenario => {
                        assert!(error.to_string().starts_with(&format!("The algorithm {algorithm} does not go with")));
                    }
                    Err(error) => {
                        check_refusal(brute, &error, &mut seen);
                        for remedy in if index == 0 { error.remedies() } else { &[] } {
                            let mut mended = scenario.clone();
                            mended.0.mend(remedy.clone());
                            assert!(
                                world.planner.run(&mended, false, &Control::default()).is_ok(),
                                "{remedy:?} does not mend: {error}"
                            );
                        }
                    }
                    Ok(solved) => {
                        seen.answers += 1;
                        check_choice(brute, &solved, &mut seen);
                        check_figures(brute, &solved);
                        seen.out_of_reach += shading::check_true_regions(&solved);
                        seen.field_spots += if index == 0 { shading::check_field(brute, &solved) } else { 0 };
                        for plan in &solved.outcome.plans {
                            check_plan(brute, &solved, plan, &mut seen);
                        }
                    }
                }
            }
        }
    }
    let Seen { answers, waits, rides, varied, too_unequal, raised_limits, out_of_reach, field_spots } = seen;
    assert!(out_of_reach > 500 && (field_spots > 500 || kind == QueryKind::Errands), "{seen:?}");
    assert!(
        answers > 700 && [waits, rides, varied, too_unequal, raised_limits].iter().all(|&count| count > 25),
        "{seen:?}"
    );
}

#[test]
fn outings_equal_brute_force() {
    try_mixtures(QueryKind::Outing, &["exhaustive", "four-partite", "ellipse"]);
}

#[test]
fn errands_equal_brute_force() {
    try_mixtures(QueryKind::Errands, &["independent", "ellipse"]);
}

#[test]
fn meetups_equal_brute_force() {
    try_mixtures(QueryKind::Meetup, &["every-venue", "circle-filter", "lower-bound"]);
}
