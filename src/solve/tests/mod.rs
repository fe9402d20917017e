//! Every solver against brute force, on small directed networks full of ties.

mod errands;
mod field;
mod meetup;
mod mixtures;
mod outing;
mod traces;

use crate::planner::{Planner, Solved};
use crate::scenario::{Objective, Scenario};
use crate::support::{Control, ErrorKind, Result};
use crate::testing::{Scratch, planner_for};
use fastrand::Rng;
use serde_json::{Value, json};

const NEVER: u64 = 1 << 40;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// One-way arcs, loops, parallel arcs and zero weights; often not connected.
    Wild,
    /// Directed and connected, with no arc shorter than its straight line.
    Roads,
    Symmetric,
}

/// A random network with places and members, and its all-pairs costs by Floyd-Warshall.
struct Instance {
    random: Rng,
    scratch: Scratch,
    planner: Planner,
    points: Vec<(i32, i32)>,
    arcs: Vec<(usize, usize, u64)>,
    cost: Vec<Vec<u64>>,
    /// The nodes of the places of `c0`, `c1` and so on.
    categories: Vec<Vec<usize>>,
    members: Vec<(usize, usize)>,
}

impl Instance {
    fn new(seed: u64, shape: Shape, most_nodes: usize, most_places: usize) -> Self {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(most_nodes / 3..=most_nodes);
        // Distinct, so that a point of a path names its node.
        let points: Vec<(i32, i32)> =
            random.choose_multiple((0..most_nodes as i32).flat_map(|x| (0..8).map(move |y| (x, y))), count);
        let mut ends: Vec<(usize, usize)> =
            (0..2 * count).map(|_| (random.usize(..count), random.usize(..count))).collect();
        if shape != Shape::Wild {
            ends.extend((0..count).map(|node| (node, (node + 1) % count)));
        }
        let mut arcs = Vec::new();
        for (from, to) in ends {
            let length = f64::from(points[from].0 - points[to].0).hypot(f64::from(points[from].1 - points[to].1));
            let weight = random.u64(..3) + if shape == Shape::Wild { 0 } else { length.ceil() as u64 };
            arcs.push((from, to, weight));
            if shape == Shape::Symmetric {
                arcs.push((to, from, weight));
            }
        }
        let mut cost: Vec<Vec<u64>> =
            (0..count).map(|from| (0..count).map(|to| if from == to { 0 } else { NEVER }).collect()).collect();
        for &(from, to, weight) in arcs.iter() {
            cost[from][to] = cost[from][to].min(weight);
        }
        for (via, from, to) in
            (0..count).flat_map(|via| (0..count).flat_map(move |from| (0..count).map(move |to| (via, from, to))))
        {
            cost[from][to] = cost[from][to].min(cost[from][via] + cost[via][to]);
        }
        let categories: Vec<Vec<usize>> =
            (0..4).map(|_| (0..random.usize(1..=most_places)).map(|_| random.usize(..count)).collect()).collect();
        let members = (0..random.usize(1..=4)).map(|_| (random.usize(..count), random.usize(..count))).collect();

        let scratch = Scratch::new();
        let lines: String =
            arcs.iter().map(|(from, to, weight)| format!("a {} {} {weight}\n", from + 1, to + 1)).collect();
        scratch.write("net.gr", format!("p sp {count} {}\n{lines}", arcs.len()));
        scratch.write(
            "net.co",
            points.iter().zip(1..).map(|((x, y), node)| format!("v {node} {x} {y}\n")).collect::<String>(),
        );
        let places = categories
            .iter()
            .enumerate()
            .flat_map(|(index, nodes)| nodes.iter().map(move |node| format!("c{index},{}\n", node + 1)));
        scratch.write("places.csv", format!("category,node\n{}", places.collect::<String>()));
        Self { random, scratch, planner: planner_for(seed), points, arcs, cost, categories, members }
    }

    fn pick_categories(&mut self, counts: std::ops::RangeInclusive<usize>) -> Vec<usize> {
        (0..self.random.usize(counts)).map(|_| self.random.usize(..self.categories.len())).collect()
    }

    fn scenario(&self, query: Value) -> Value {
        let members: Vec<Value> =
            self.members.iter().map(|(from, to)| json!({"from": {"node": from + 1}, "to": {"node": to + 1}})).collect();
        json!({"map": {"network": "net.gr", "places": ["places.csv"]}, "members": members, "query": query})
    }

    fn meetup(&self, venue: usize, errands: &[Vec<usize>]) -> Value {
        let mut scenario = self.scenario(json!({"kind": "meetup", "venue": format!("c{venue}")}));
        for (member, own) in errands.iter().enumerate() {
            scenario["members"][member]["errands"] = names(own);
        }
        scenario
    }

    fn solve(&self, scenario: &Value, algorithm: &str, trace: bool) -> Result<Solved> {
        let mut scenario = scenario.clone();
        scenario["algorithm"] = json!(algorithm);
        self.planner.run(&Scenario(self.scratch.parse(&scenario)), trace, &Control::default())
    }

    /// Every choice of one place for each of `categories`, as slots.
    fn choices(&self, categories: &[usize]) -> Vec<Vec<usize>> {
        categories.iter().fold(vec![Vec::new()], |so_far, &category| {
            so_far
                .iter()
                .flat_map(|choice| {
                    (0..self.categories[category].len()).map(move |slot| [choice.as_slice(), &[slot]].concat())
                })
                .collect()
        })
    }

    fn trip(&self, from: usize, categories: &[usize], choice: &[usize], to: usize) -> u64 {
        let stops = categories.iter().zip(choice).map(|(&category, &slot)| self.categories[category][slot]);
        stops.chain([to]).fold((from, 0), |(here, sum), next| (next, sum + self.cost[here][next])).1.min(NEVER)
    }

    fn best_trip(&self, from: usize, categories: &[usize], to: usize) -> u64 {
        self.choices(categories).iter().map(|choice| self.trip(from, categories, choice, to)).min().unwrap()
    }

    /// Each route must follow arcs from the start through the plan's places, for exactly the cost reported.
    fn check_routes(&self, solved: &Solved) {
        let node_at = |point: crate::geometry::Point| {
            self.points.iter().position(|&known| known == (point.x as i32, point.y as i32)).unwrap()
        };
        for plan in &solved.outcome.plans {
            for (member, hops) in solved.routes(plan, &Control::default()).unwrap().iter().enumerate() {
                let mut here = self.members[member].0;
                let mut sum = 0;
                for hop in hops {
                    assert_eq!(node_at(hop.legs[0].path[0]), here);
                    for next in hop.legs[0].path[1..].iter().map(|&point| node_at(point)) {
                        sum += self
                            .arcs
                            .iter()
                            .filter(|arc| (arc.0, arc.1) == (here, next))
                            .map(|arc| arc.2)
                            .min()
                            .expect("an arc");
                        here = next;
                    }
                    let goal = hop
                        .reaches
                        .as_ref()
                        .map_or(self.members[member].1, |visit| node_at(solved.dataset.places.get(visit.place()).at));
                    assert_eq!(here, goal);
                }
                assert_eq!(sum, u64::from(plan.costs[member].0));
                assert_eq!(hops.iter().filter(|hop| hop.reaches.is_some()).count(), plan.visits[member].len());
            }
        }
    }
}

fn orders<T: Copy>(items: &[T]) -> Vec<Vec<T>> {
    let starting_with = |first: usize| {
        orders(&[&items[..first], &items[first + 1..]].concat())
            .into_iter()
            .map(move |rest| [&[items[first]], rest.as_slice()].concat())
    };
    if items.is_empty() { vec![Vec::new()] } else { (0..items.len()).flat_map(starting_with).collect() }
}

fn names(categories: &[usize]) -> Value {
    categories.iter().map(|category| format!("c{category}")).collect()
}

fn costs_of(plan: &super::Solution) -> Vec<u64> {
    plan.costs.iter().map(|cost| cost.0.into()).collect()
}

fn envy(costs: &[u64]) -> u64 {
    costs.iter().max().unwrap() - costs.iter().min().unwrap()
}

fn rank(costs: &[u64], objective: Objective) -> (u64, u64) {
    let total = costs.iter().sum();
    let longest = *costs.iter().max().unwrap();
    match objective {
        Objective::Total => (total, longest),
        Objective::Balanced => (costs.iter().map(|cost| cost * cost).sum(), total),
        Objective::Longest => (longest, total),
        Objective::Envy | Objective::Pareto => (envy(costs), total),
    }
}

#[derive(Clone, Copy, Debug)]
struct Ask {
    objective: Objective,
    max_envy: Option<u64>,
    wanted: usize,
}

impl Ask {
    fn each(random: &mut Rng) -> Vec<Self> {
        let plain = Objective::ALL.iter().map(|&objective| (objective, false));
        let asks = plain.chain([(Objective::Total, true), (Objective::Balanced, true), (Objective::Longest, true)]);
        asks.map(|(objective, limited)| Self {
            objective,
            max_envy: limited.then(|| random.u64(..12)),
            wanted: [1, 1, 4][random.usize(..3)],
        })
        .collect()
    }

    fn of(self, scenario: &Value) -> Value {
        let mut scenario = scenario.clone();
        scenario["objective"] = json!(self.objective);
        scenario["max_envy"] = json!(self.max_envy);
        scenario["alternatives"] = json!(self.wanted);
        scenario
    }

    /// Holds an answer to the definitions, given the costs of all plans that can be travelled.
    fn check(self, plans: &[Vec<u64>], answer: Result<Solved>, about: &str) -> Option<Solved> {
        let about = format!("{about}, {self:?}");
        if plans.is_empty() {
            assert_eq!(answer.err().map(|error| error.kind()), Some(ErrorKind::NoPlan), "{about}");
            return None;
        }
        let solved = answer.unwrap_or_else(|error| panic!("{about}: {error}"));
        assert!(solved.outcome.work.examined <= solved.outcome.work.candidates, "{about}");
        let beaten = |plan: &Vec<u64>| {
            plans.iter().any(|other| other != plan && other.iter().zip(plan).all(|(theirs, own)| theirs <= own))
        };
        let qualifies = |plan: &&Vec<u64>| {
            self.max_envy.is_none_or(|most| envy(plan) <= most)
                && !(self.objective == Objective::Pareto && beaten(plan))
        };
        let mut allowed: Vec<&Vec<u64>> = plans.iter().filter(qualifies).collect();
        assert_eq!(solved.outcome.infeasible, allowed.is_empty(), "{about}");
        let (objective, wanted) = if allowed.is_empty() { (Objective::Envy, 1) } else { (self.objective, self.wanted) };
        if allowed.is_empty() {
            allowed = plans.iter().collect();
        }
        allowed.sort_by_key(|plan| rank(plan, objective));
        let found: Vec<Vec<u64>> = solved.outcome.plans.iter().map(costs_of).collect();
        let expected: Vec<_> = allowed.iter().take(wanted).map(|plan| rank(plan, objective)).collect();
        assert_eq!(found.iter().map(|plan| rank(plan, objective)).collect::<Vec<_>>(), expected, "{about}");
        assert!(found.iter().all(|plan| allowed.contains(&plan)), "{about}");
        if let Some((total, own)) = &solved.outcome.least {
            assert_eq!(Some(total.0), plans.iter().map(|plan| plan.iter().sum()).min(), "{about}");
            for (member, own) in own.iter().enumerate() {
                assert_eq!(Some(own.0.into()), plans.iter().map(|plan| plan[member]).min(), "{about}");
            }
        }
        Some(solved)
    }
}

fn check_staircase(plans: &[Vec<u64>], solved: &Solved) {
    let mut points: Vec<(u64, u64)> = plans.iter().map(|plan| rank(plan, Objective::Envy)).collect();
    points.sort_unstable();
    points.dedup_by(|later, earlier| later.1 >= earlier.1);
    let stairs = solved.staircase(&Control::default()).unwrap();
    assert_eq!(stairs.iter().map(|stair| (stair.envy.0.into(), stair.total.0)).collect::<Vec<(u64, u64)>>(), points);
}

fn shape_for(seed: u64) -> Shape {
    if seed.is_multiple_of(3) { Shape::Wild } else { Shape::Roads }
}
