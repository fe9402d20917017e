use super::*;
use crate::scenario::QueryKind;
use crate::solve::Visit;
use crate::solve::trace::{Line, MOST_STEPS, Role, State, Step, Trace, excluded_by};

#[test]
fn no_region_excludes_the_optimum_and_none_ever_grows() {
    let mut pruned = 0;
    for seed in 0..120 {
        let mut instance = Instance::new(seed, Shape::Roads, 60, 25);
        let categories = names(&instance.pick_categories(1..=3));
        let errands: Vec<Vec<usize>> = (0..instance.members.len()).map(|_| instance.pick_categories(0..=2)).collect();
        let ask = Ask {
            objective: Objective::Total,
            max_envy: (seed % 4 > 1).then(|| instance.random.u64(10..60)),
            wanted: 1 + seed as usize % 3,
        };
        let outing = ask.of(&instance.scenario(json!({"kind": "outing", "stops": categories})));
        let meetup = Ask { objective: Objective::Longest, ..ask }.of(&instance.meetup(3, &errands));
        let errands = instance.scenario(json!({"kind": "errands", "categories": categories}));
        let runs = [
            (&outing, "auto"),
            (&outing, "ellipse"),
            (&errands, "auto"),
            (&errands, "ellipse"),
            (&meetup, "auto"),
            (&meetup, "circle-filter"),
            (&meetup, "lower-bound"),
        ];
        for (scenario, algorithm) in runs {
            let solved = match instance.solve(scenario, algorithm, true) {
                Err(error) if error.to_string().contains("must be another place") => continue,
                solved => solved.unwrap(),
            };
            let trace = solved.trace.as_ref().unwrap();
            let about = format!("seed {seed}, {algorithm}, {}", solved.kind());
            let optimum = instance.solve(scenario, "auto", false).unwrap();
            // A meetup's circles are about its venue, which is each member's last visit.
            let bounded = |visits: &Vec<Visit>| {
                visits[if solved.kind() == QueryKind::Meetup { visits.len() - 1 } else { 0 }..].to_vec()
            };
            for visit in optimum.outcome.plans.iter().flat_map(|plan| plan.visits.iter().flat_map(bounded)) {
                for regions in trace.steps.iter().map(|step| &step.regions).chain([&solved.outcome.regions]) {
                    assert_eq!(excluded_by(regions, solved.kind(), visit.point()), None, "{about}");
                }
            }
            for visit in solved.best().visits.iter().filter_map(|visits| bounded(visits).into_iter().next()) {
                assert_eq!(trace.state(visit.place(), u32::MAX), Some(State::Examined), "{about}");
            }
            let axes = |step: &Step| {
                step.regions
                    .iter()
                    .filter(|region| region.role == Role::Search)
                    .map(|region| region.outline.as_ellipse().major_axis)
                    .collect::<Vec<f64>>()
            };
            for (before, after) in trace.steps.windows(2).map(|steps| (axes(&steps[0]), axes(&steps[1]))) {
                assert!(
                    before.len() <= after.len() && before.iter().zip(&after).all(|(before, after)| after <= before),
                    "{about}"
                );
            }
            pruned += trace.fates.values().filter(|fate| fate.pruned_by.is_some()).count();
        }
    }
    assert!(pruned > 2000, "the instances must give the searches something to prune, not {pruned} places");
}

#[test]
fn a_stricter_threshold_makes_the_outings_ellipse_grow() {
    let mut grew = 0;
    for seed in 0..40 {
        let instance = Instance::new(seed, Shape::Roads, 60, 25);
        let scenario = instance.scenario(json!({"kind": "outing", "stops": ["c0", "c1"]}));
        let stairs = instance.solve(&scenario, "auto", false).unwrap().staircase(&Control::default()).unwrap();
        let axis = |stair: &crate::solve::Stair| {
            let ask = Ask { objective: Objective::Total, max_envy: Some(stair.envy.0.into()), wanted: 1 };
            instance.solve(&ask.of(&scenario), "ellipse", false).unwrap().outcome.regions[0]
                .outline
                .as_ellipse()
                .major_axis
        };
        assert!(stairs.iter().map(axis).is_sorted_by(|stricter, looser| stricter > looser), "seed {seed}");
        grew += stairs.len() - 1;
    }
    assert!(grew > 20);
}

#[test]
fn a_long_trace_is_thinned_evenly_and_says_so() {
    let mut trace = Trace::default();
    for step in 0..50_001 {
        trace.step(Step::says(Line::Examine, format!("Step {step}.")));
    }
    assert!((MOST_STEPS / 2..=MOST_STEPS).contains(&trace.steps.len()));
    assert_eq!((trace.steps[0].serial, trace.steps.last().unwrap().serial), (0, 50_000));
    assert!(trace.steps.windows(2).all(|steps| steps[1].serial - steps[0].serial <= 32));
    assert!(trace.thinning().unwrap().contains("50,001"));
}

/// The figure after `words` in a caption.
fn stated(caption: &str, words: &str) -> Option<usize> {
    caption.split_once(words)?.1.split(' ').next()?.replace(',', "").parse().ok()
}

#[test]
fn captions_legends_and_counts_agree_and_each_step_is_at_a_line_of_its_listing() {
    let mut ruled_out = 0;
    for seed in 0..25 {
        let mut instance = Instance::new(seed, Shape::Roads, 60, 15);
        let categories = names(&[0, 1, 2][..1 + seed as usize % 3]);
        let errands: Vec<Vec<usize>> = (0..instance.members.len()).map(|_| instance.pick_categories(0..=2)).collect();
        let mut outing = instance.scenario(json!({"kind": "outing", "stops": categories}));
        outing["max_envy"] = json!(40);
        let scenarios = [
            outing,
            instance.scenario(json!({"kind": "errands", "categories": categories})),
            instance.meetup(3, &errands),
        ];
        for (kind, scenario) in QueryKind::ALL.iter().zip(&scenarios) {
            for (algorithm, entry) in kind.algorithms() {
                let about = format!("seed {seed}, {kind}, {algorithm}");
                let solved = instance.solve(scenario, algorithm.name(), true).unwrap();
                let trace = solved.trace.as_ref().unwrap();
                let mut before = [0, 0];
                for step in &trace.steps {
                    let on_the_map = |state: State| {
                        trace.candidates.iter().filter(|&&place| trace.state(place, step.serial) == Some(state)).count()
                    };
                    let [unseen, examined, pruned] = [State::Unseen, State::Examined, State::Pruned].map(on_the_map);
                    assert_eq!(
                        [step.tally.unseen, step.tally.examined, step.tally.pruned],
                        [unseen, examined, pruned],
                        "{about}"
                    );
                    assert_eq!(stated(&step.caption, "That rules out ").unwrap_or(0), pruned - before[1], "{about}");
                    assert!(
                        stated(&step.caption, "That examines ").is_none_or(|more| more == examined - before[0]),
                        "{about}"
                    );
                    assert!(solved.listing().iter().any(|&(line, _)| line == step.line), "{about}: {}", step.caption);
                    before = [examined, pruned];
                }
                assert_eq!(stated(&trace.steps.last().unwrap().caption, "It examined "), Some(before[0]), "{about}");
                let work = solved.outcome.work;
                if entry.noun(solved.problem.layers.len()) == trace.noun {
                    assert_eq!(
                        [work.examined, work.candidates],
                        [before[0], trace.candidates.len()].map(|n| n as u128),
                        "{about}"
                    );
                }
                ruled_out += before[1];
            }
        }
    }
    assert!(ruled_out > 300);
}

#[test]
fn a_watched_search_is_the_same_with_and_without_the_hierarchy() {
    use crate::planner::HierarchyUse;
    for seed in 0..20 {
        let mut instance = Instance::new(seed, Shape::Roads, 60, 25);
        let scenario = instance.scenario(json!({"kind": "outing", "stops": ["c0", "c1", "c2"]}));
        let [with, without] = [HierarchyUse::Wait, HierarchyUse::Never].map(|hierarchy| {
            instance.planner = Planner::at_home(None, hierarchy);
            let solved = instance.solve(&scenario, "auto", true).unwrap();
            let captions: Vec<String> = solved.trace.unwrap().steps.into_iter().map(|step| step.caption).collect();
            (captions, solved.outcome.work.examined)
        });
        assert_eq!(with, without, "seed {seed}");
    }
}

#[test]
fn the_approximation_draws_the_cut_that_it_makes() {
    for seed in 0..20 {
        let instance = Instance::new(seed, Shape::Roads, 60, 25);
        let mut scenario = instance.meetup(3, &vec![vec![0]; instance.members.len()]);
        scenario["query"]["lambda"] = json!(2);
        let solved = instance.solve(&scenario, "approximate", true).unwrap();
        let longest = u64::from(solved.best().score().longest.0);
        let last = solved.trace.as_ref().unwrap().steps.last().unwrap();
        for region in last.regions.iter().chain(&solved.outcome.regions) {
            assert_eq!(region.most.unwrap().0, longest.div_ceil(2).saturating_sub(1), "seed {seed}");
        }
        assert_eq!(last.regions.len(), instance.members.len());
    }
}
