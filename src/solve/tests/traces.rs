use super::*;
use crate::scenario::QueryKind;
use crate::solve::Visit;
use crate::solve::trace::{MOST_STEPS, Role, State, Step, Trace, excluded_by};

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
            assert!(
                solved
                    .best()
                    .visits
                    .iter()
                    .flatten()
                    .all(|visit| trace.state(visit.place(), u32::MAX) == State::Examined),
                "{about}"
            );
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
        trace.step(Step::says(format!("Step {step}.")));
    }
    assert!((MOST_STEPS / 2..=MOST_STEPS).contains(&trace.steps.len()));
    assert_eq!((trace.steps[0].serial, trace.steps.last().unwrap().serial), (0, 50_000));
    assert!(trace.steps.windows(2).all(|steps| steps[1].serial - steps[0].serial <= 32));
    assert!(trace.thinning().unwrap().contains("50,001"));
}
