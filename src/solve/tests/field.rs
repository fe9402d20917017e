//! The fairness field against the all-pairs costs.

use super::*;

/// By node: each member's cost, unless one cannot go.
fn field_of(solved: &Solved, stop: usize) -> Vec<Option<Vec<u64>>> {
    let control = Control::default();
    let field = solved.field(solved.best(), stop, &solved.whole_ground(&control).unwrap(), &control).unwrap();
    let in_units = |cost| solved.problem.unit.value(cost) as u64;
    (0..field.len()).map(|node| Some(field.costs_at(node)?.map(in_units).collect())).collect()
}

fn if_all_can_go(costs: Vec<u64>) -> Option<Vec<u64>> {
    costs.iter().all(|&cost| cost < NEVER).then_some(costs)
}

#[test]
fn the_field_has_each_members_cost_at_every_node() {
    let mut reached = 0;
    for seed in 0..80 {
        let mut instance = Instance::new(seed, if seed % 2 == 0 { Shape::Wild } else { Shape::Roads }, 30, 5);
        let errands: Vec<Vec<usize>> = (0..instance.members.len()).map(|_| instance.pick_categories(0..=1)).collect();
        let cost = &instance.cost;
        let nodes = 0..cost.len();
        if let Ok(solved) = instance.solve(&instance.meetup(3, &errands), "auto", false) {
            let own = |start: usize, errand: Option<&usize>, venue: usize| match errand {
                None => cost[start][venue],
                Some(&errand) => {
                    instance.categories[errand].iter().map(|&at| cost[start][at] + cost[at][venue]).min().unwrap()
                }
            };
            let all = |venue| {
                instance
                    .members
                    .iter()
                    .zip(&errands)
                    .map(|(&(start, _), errand)| own(start, errand.first(), venue))
                    .collect()
            };
            assert_eq!(
                field_of(&solved, 0),
                nodes.clone().map(all).map(if_all_can_go).collect::<Vec<_>>(),
                "seed {seed}"
            );
        }
        let count = 1 + seed as usize % 4;
        let outing = instance.scenario(json!({"kind": "outing", "stops": names(&[0, 1, 2, 3][..count])}));
        let Ok(solved) = instance.solve(&outing, "auto", false) else { continue };
        let node_of = |visit: &crate::solve::Visit| solved.problem.places.get(visit.place()).node.unwrap().index();
        for stop in 0..count {
            let all = |node: usize| {
                let mut stops: Vec<usize> = solved.best().visits[0].iter().map(node_of).collect();
                stops[stop] = node;
                let way = |&(start, end): &(usize, usize)| [&[start], &stops[..], &[end]].concat();
                instance.members.iter().map(|ends| way(ends).windows(2).map(|hop| cost[hop[0]][hop[1]]).sum()).collect()
            };
            let expected: Vec<_> = nodes.clone().map(all).map(if_all_can_go).collect();
            assert_eq!(field_of(&solved, stop), expected, "seed {seed}, stop {stop}");
            reached += expected.iter().flatten().count();
        }
    }
    assert!(reached > 1000);
}
