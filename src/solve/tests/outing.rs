use super::*;
use std::collections::BTreeMap;

/// The costs of each combination that can be travelled, and of the best one for each pair.
fn brute_force(instance: &Instance, stops: &[usize], in_any_order: bool) -> (Vec<Vec<u64>>, Vec<Vec<u64>>) {
    let mut combinations = Vec::new();
    let mut pairs = BTreeMap::new();
    for order in if in_any_order { orders(stops) } else { vec![stops.to_vec()] } {
        for choice in instance.choices(&order) {
            let places: Vec<(usize, usize)> = order.iter().copied().zip(choice.iter().copied()).collect();
            let repeats = (1..places.len()).any(|stop| places[..stop].contains(&places[stop]));
            let costs: Vec<u64> =
                instance.members.iter().map(|&(from, to)| instance.trip(from, &order, &choice, to)).collect();
            if !costs.contains(&NEVER) && !repeats {
                let best = pairs.entry((places[0], places[places.len() - 1])).or_insert_with(|| costs.clone());
                *best = costs.clone().min(best.clone());
                combinations.push(costs);
            }
        }
    }
    (combinations, pairs.into_values().collect())
}

#[test]
fn every_exact_algorithm_equals_brute_force() {
    for seed in 0..300 {
        // The larger instances have more first stops than a batch has lanes, so the bounds decide.
        let (most_nodes, most_places, most_stops) = if seed % 10 < 2 { (40, 45, 2) } else { (14, 6, 4) };
        let mut instance = Instance::new(seed, shape_for(seed), most_nodes, most_places);
        let mut stops = instance.pick_categories(1..=most_stops);
        if seed % 10 == 9 {
            // Four of a kind, and perhaps another stop among them.
            let another = if instance.random.bool() { stops.pop() } else { None };
            stops = vec![0; 4];
            stops.splice(0..0, another);
            instance.random.shuffle(&mut stops);
        }
        let in_any_order = seed % 4 == 1;
        let (combinations, pairs) = brute_force(&instance, &stops, in_any_order);
        let order = if in_any_order { "any" } else { "given" };
        let scenario = instance.scenario(json!({"kind": "outing", "stops": names(&stops), "order": order}));
        for ask in Ask::each(&mut instance.random) {
            for algorithm in ["auto", "exhaustive", "four-partite", "ellipse"] {
                if algorithm == "ellipse" && ask.objective != Objective::Total {
                    continue;
                }
                let about = format!("seed {seed}, {algorithm}");
                let Some(solved) = ask.check(&pairs, instance.solve(&ask.of(&scenario), algorithm, false), &about)
                else {
                    continue;
                };
                instance.check_routes(&solved);
                if algorithm != "ellipse" {
                    let feasible = ask
                        .max_envy
                        .map(|most| combinations.iter().filter(|costs| envy(costs) <= most).count() as u128);
                    let counted = solved.outcome.feasible_combinations;
                    if solved.warnings.iter().any(|warning| warning.contains("upper bound")) {
                        assert!(counted >= feasible, "{about}");
                    } else if !in_any_order {
                        assert_eq!(counted, feasible, "{about}");
                    }
                    assert!(solved.outcome.least.is_some());
                }
                if algorithm == "auto" && ask.objective == Objective::Envy {
                    check_staircase(&pairs, &solved);
                }
            }
        }
    }
}

#[test]
fn gnn_takes_the_nearest_place_at_each_hop() {
    for seed in 0..100 {
        let mut instance = Instance::new(seed, Shape::Roads, 30, 20);
        let stops = instance.pick_categories(1..=4);
        let scenario = instance.scenario(json!({"kind": "outing", "stops": names(&stops)}));
        let Ok(solved) = instance.solve(&scenario, "gnn", false) else {
            assert!(brute_force(&instance, &stops, false).1.is_empty(), "seed {seed}");
            continue;
        };
        let mut previous = 0;
        let mut taken = Vec::new();
        for (index, (&category, visit)) in stops.iter().zip(&solved.best().visits[0]).enumerate() {
            let sum = |node: usize| {
                let there: u64 = instance.members.iter().map(|member| instance.cost[member.0][node]).sum();
                let home: u64 = instance.members.iter().map(|member| instance.cost[node][member.1]).sum();
                match (index == 0, index + 1 == stops.len()) {
                    (false, false) => instance.cost[previous][node],
                    (first, last) => there * u64::from(first) + home * u64::from(last),
                }
            };
            let nodes = &instance.categories[category];
            let free = (0..nodes.len()).filter(|&slot| !taken.contains(&(category, slot)));
            let nearest = free.min_by_key(|&slot| sum(nodes[slot])).unwrap();
            assert_eq!(visit.place(), solved.problem.layers[index].places[nearest], "seed {seed}");
            taken.push((category, nearest));
            previous = nodes[nearest];
        }
        assert!(solved.outcome.inexact);
        instance.check_routes(&solved);
    }
}

#[test]
fn the_price_of_the_pareto_plan_stays_within_2b_minus_1() {
    let mut dearest = 1.0_f64;
    for seed in 0..300 {
        let mut instance = Instance::new(seed, shape_for(seed), 14, 6);
        let stops = instance.pick_categories(1..=3);
        let ask = Ask { objective: Objective::Pareto, max_envy: None, wanted: 1 };
        if let Ok(solved) = instance.solve(
            &ask.of(&instance.scenario(json!({"kind": "outing", "stops": names(&stops)}))),
            "auto",
            false,
        ) {
            let price = solved.price_of_fairness(solved.best()).unwrap();
            assert!(price <= (2 * instance.members.len() - 1) as f64, "seed {seed}: {price}");
            dearest = dearest.max(price);
        }
    }
    assert!(dearest > 1.2, "the instances must put a price on fairness");
}

#[test]
fn the_price_can_come_close_to_2b_minus_1() {
    // All but one live at the cafe at node 1. The other, at node 2, has a cafe just nearer, the other way.
    let scratch = Scratch::new();
    scratch.write("net.edges", "1 2 1000\n2 3 999\n");
    scratch.write("places.csv", "category,node\ncafe,1\ncafe,3\n");
    for size in [2, 3, 6] {
        let members: Vec<Value> =
            (0..size).map(|member| json!({"from": {"node": if member == 0 { 2 } else { 1 }}})).collect();
        let query = json!({"kind": "outing", "stops": ["cafe"]});
        let mut scenario = json!({
            "map": {"network": "net.edges", "places": ["places.csv"]},
            "members": members,
            "query": query,
            "objective": "pareto",
        });
        let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
        // Both plans have an envy of 2,000, so the tie goes to the cheaper.
        assert_eq!(solved.price_of_fairness(solved.best()), Some(1.0));
        scratch.write("near.edges", "1 2 1000\n2 3 999\n1 3 1998\n");
        scenario["map"]["network"] = json!("near.edges");
        let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
        let price = solved.price_of_fairness(solved.best()).unwrap();
        let bound = f64::from(2 * size - 1);
        assert!(price <= bound && price > 0.998 * bound, "{price} for {size} members");
    }
}

#[test]
fn straight_lines_equal_brute_force() {
    for seed in 0..60 {
        let mut instance = Instance::new(seed, Shape::Roads, 60, 40);
        let length = |a: (i32, i32), b: (i32, i32)| f64::from(a.0 - b.0).hypot(f64::from(a.1 - b.1));
        instance.cost = instance
            .points
            .iter()
            .map(|&a| instance.points.iter().map(|&b| (length(a, b) * 1e6) as u64).collect())
            .collect();
        let stops = instance.pick_categories(2..=2);
        let totals = brute_force(&instance, &stops, false).1.into_iter().map(|costs| costs.iter().sum::<u64>());
        let Some(least) = totals.min().map(|least| least as f64 / 1e6) else { continue };
        let mut scenario = instance.scenario(json!({"kind": "outing", "stops": names(&stops)}));
        scenario["metric"] = json!("straight");
        for algorithm in ["auto", "ellipse", "four-partite"] {
            let solved = instance.solve(&scenario, algorithm, false).unwrap();
            assert!(
                (solved.problem.unit.value(solved.best().score().total) - least).abs() < 1e-4,
                "seed {seed}, {algorithm}"
            );
        }
    }
}
