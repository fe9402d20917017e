use super::*;

/// The costs of every way to give each errand to one member.
fn brute_force(instance: &Instance, errands: &[usize]) -> Vec<Vec<u64>> {
    let members = instance.members.len();
    let own = |subset: usize| {
        (0..errands.len()).filter(|errand| subset >> errand & 1 == 1).map(|errand| errands[errand]).collect::<Vec<_>>()
    };
    let column = |&(from, to): &(usize, usize)| {
        (0..1 << errands.len())
            .map(|subset| orders(&own(subset)).iter().map(|order| instance.best_trip(from, order, to)).min().unwrap())
            .collect()
    };
    let alone: Vec<Vec<u64>> = instance.members.iter().map(column).collect();
    let share = |way: usize, member: usize| {
        (0..errands.len())
            .filter(|&errand| way / members.pow(errand as u32) % members == member)
            .map(|errand| 1 << errand)
            .sum::<usize>()
    };
    let plans = (0..members.pow(errands.len() as u32))
        .map(|way| (0..members).map(|member| alone[member][share(way, member)]).collect::<Vec<u64>>());
    plans.filter(|costs| !costs.contains(&NEVER)).collect()
}

#[test]
fn every_algorithm_equals_brute_force() {
    for seed in 0..300 {
        let (most_nodes, most_places, most_errands) = if seed % 10 < 3 { (40, 14, 3) } else { (14, 4, 4) };
        let mut instance = Instance::new(seed, shape_for(seed), most_nodes, most_places);
        let errands = instance.pick_categories(0..=most_errands);
        let plans = brute_force(&instance, &errands);
        let scenario = instance.scenario(json!({"kind": "errands", "categories": names(&errands)}));
        let cheapest = Ask { objective: Objective::Total, max_envy: None, wanted: 1 };
        let mut runs = vec![("ellipse", cheapest), ("auto", cheapest), ("independent", cheapest)];
        runs.extend(Ask::each(&mut instance.random).into_iter().map(|ask| ("auto", ask)));
        runs.push(("independent", runs[3 + seed as usize % 6].1));
        for (algorithm, ask) in runs {
            let Some(solved) = ask.check(
                &plans,
                instance.solve(&ask.of(&scenario), algorithm, false),
                &format!("seed {seed}, {algorithm}"),
            ) else {
                continue;
            };
            instance.check_routes(&solved);
            if ask.objective == Objective::Envy {
                check_staircase(&plans, &solved);
            }
            let mut done: Vec<String> =
                solved.best().visits.iter().flatten().map(|visit| visit.layer.category.clone()).collect();
            let mut asked: Vec<String> = errands.iter().map(|errand| format!("c{errand}")).collect();
            done.sort();
            asked.sort();
            assert_eq!(done, asked, "seed {seed}, {algorithm}");
        }
    }
}

#[test]
fn the_papers_slower_set_ups_find_the_same_total_and_read_more() {
    let mut extra_reads = 0;
    for seed in 0..30 {
        let instance = Instance::new(seed, Shape::Roads, 60, 20);
        let scenario = instance.scenario(json!({"kind": "errands", "categories": ["c0", "c1", "c2"]}));
        let ours = instance.solve(&scenario, "independent", false).unwrap();
        for (tree_of_all_places, search_for_each_order) in [(true, false), (false, true), (true, true)] {
            let baseline = crate::solve::Baseline { tree_of_all_places, search_for_each_order };
            let slower = ours.dataset.solve_as(baseline, &ours.scenario, false, &Control::default()).unwrap();
            assert_eq!(slower.best().score().total, ours.best().score().total, "seed {seed}");
            if !tree_of_all_places {
                extra_reads += slower.outcome.work.tree_nodes_read - ours.outcome.work.tree_nodes_read;
            }
        }
    }
    assert!(extra_reads > 100);
}
