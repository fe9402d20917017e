use super::*;

/// A random meetup, and the costs at each venue that all can reach.
fn brute_force(instance: &mut Instance) -> (Value, Vec<Vec<u64>>) {
    let errands: Vec<Vec<usize>> = (0..instance.members.len()).map(|_| instance.pick_categories(0..=3)).collect();
    let costs = |&venue: &usize| {
        instance
            .members
            .iter()
            .zip(&errands)
            .map(|(member, own)| instance.best_trip(member.0, own, venue))
            .collect::<Vec<u64>>()
    };
    (
        instance.meetup(0, &errands),
        instance.categories[0].iter().map(costs).filter(|costs| !costs.contains(&NEVER)).collect(),
    )
}

#[test]
fn every_exact_algorithm_equals_brute_force() {
    for seed in 0..200 {
        let mut instance = Instance::new(seed, shape_for(seed), 16, 8);
        let (scenario, plans) = brute_force(&mut instance);
        for ask in Ask::each(&mut instance.random) {
            let algorithms = ["auto", "every-venue", "circle-filter", "lower-bound"];
            for algorithm in &algorithms[..if ask.objective == Objective::Longest { 4 } else { 2 }] {
                if let Some(solved) = ask.check(
                    &plans,
                    instance.solve(&ask.of(&scenario), algorithm, false),
                    &format!("seed {seed}, {algorithm}"),
                ) {
                    instance.check_routes(&solved);
                    check_staircase(&plans, &solved);
                }
            }
        }
    }
}

#[test]
fn approximate_stays_within_theta_under_symmetric_costs() {
    let mut missed = 0;
    for seed in 0..300 {
        let mut instance = Instance::new(seed, Shape::Symmetric, 20, 8);
        let (mut scenario, plans) = brute_force(&mut instance);
        let theta = instance.scratch.parse(&scenario).theta();
        scenario["query"]["lambda"] = json!(1.0 + (theta - 1.0) * instance.random.f64());
        scenario["query"]["mu"] = json!([0.0, 0.5, 1.0][seed as usize % 3]);
        let solved = instance.solve(&scenario, "approximate", false).unwrap();
        let found = u64::from(solved.best().score().longest.0);
        let least = plans.iter().map(|costs| rank(costs, Objective::Longest).0).min().unwrap();
        assert!(least <= found && found as f64 <= theta * least as f64, "seed {seed}: {found} against {least}");
        instance.check_routes(&solved);
        missed += usize::from(found > least);
    }
    assert!(missed > 10, "the instances must be ones that it can get wrong");
}

#[test]
fn many_alternatives_are_retraced_together_to_the_same_costs() {
    let mut most_plans = 0;
    for seed in 0..20 {
        let mut instance = Instance::new(seed, shape_for(seed), 60, 50);
        let (mut scenario, plans) = brute_force(&mut instance);
        scenario["alternatives"] = json!(50);
        let Ok(solved) = instance.solve(&scenario, "auto", false) else { continue };
        assert_eq!(solved.outcome.plans.len(), plans.len().min(50), "seed {seed}");
        instance.check_routes(&solved);
        most_plans = most_plans.max(plans.len());
    }
    assert!(most_plans > crate::routing::WIDEST, "fewer are retraced one by one");
}
