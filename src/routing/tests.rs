//! Routing on random street maps, with one-way streets and waypoints along edges.

use super::*;
use crate::geometry::Cost;
use crate::geometry::{great_circle, xy};
use crate::map::Traffic;
use crate::support::Control;
use crate::testing::{Scratch, town, town_spot};
use fastrand::Rng;
use std::sync::Arc;

const STREETS: [&str; 6] = [
    "highway=residential",
    "highway=primary maxspeed=70",
    "highway=residential oneway=yes",
    "highway=secondary oneway=-1",
    "highway=footway",
    "highway=residential",
];

/// The same roads with and without a hierarchy, and two random sets of waypoints.
fn setting(seed: u64, traffic: Traffic, by_time: bool) -> ([Roads; 2], [Waypoints; 2], Rng) {
    let mut random = Rng::with_seed(seed);
    let scratch = Scratch::new();
    let control = Control::default();
    let path = scratch.write("town.osm", town(9, 200.0, &[], || STREETS[random.usize(..STREETS.len())]));
    let map = Arc::new(crate::testing::read_map(&path, &control).unwrap());
    let roads = [(); 2].map(|()| Roads::new(map.clone(), &Travel::new(traffic, by_time), &Default::default()).unwrap());
    roads[1].adopt(roads[1].contract(&control).unwrap().unwrap());
    let mut waypoint = || {
        // A coarse lattice, so that waypoints coincide, share edges and lie on junctions.
        let at = xy(0.0, 0.0) + town_spot(f64::from(random.u8(..20)) * 50.0, f64::from(random.u8(..20)) * 50.0).into();
        roads[0].join(Location { at, node: None }, JOINING_METRES).unwrap()
    };
    let waypoints = [(); 2].map(|()| Waypoints::new((0..25).map(|_| waypoint()).collect()));
    (roads, waypoints, random)
}

fn random_lanes(random: &mut Rng, count: usize, waypoints: usize) -> Vec<Row> {
    (0..count)
        .map(|_| (0..waypoints).map(|_| if random.bool() { Cost::NEVER } else { Cost(random.u32(..50_000)) }).collect())
        .collect()
}

#[test]
fn the_hierarchy_agrees_with_dijkstra_in_both_directions() {
    for seed in 0..30 {
        let (roads, [from, to], mut random) = setting(seed, Traffic::ALL[seed as usize % 3], seed % 2 == 0);
        let lanes = random_lanes(&mut random, 1 + seed as usize, from.len());
        let control = Control::default();
        for (direction, limit) in [(Direction::Forward, Cost::NEVER), (Direction::Backward, Cost(30_000))] {
            let [plain, quick] = roads.each_ref().map(|roads| {
                roads.spread(Sweep::new(&from, &to, direction, &control).within(limit), &slices(&lanes)).unwrap()
            });
            assert_eq!(plain, quick, "seed {seed}");
        }
        let forward = roads[1].table(Sweep::new(&from, &to, Direction::Forward, &control), Cost::ZERO).unwrap();
        let backward = roads[0].table(Sweep::new(&to, &from, Direction::Backward, &control), Cost::ZERO).unwrap();
        assert!(
            (0..from.len())
                .all(|source| (0..to.len()).all(|target| forward[source][target] == backward[target][source])),
            "seed {seed}"
        );
    }
}

#[test]
fn every_vector_path_equals_the_scalar_one() {
    for seed in 0..20 {
        let (roads, [from, to], mut random) = setting(seed, Traffic::Car, true);
        let control = Control::default();
        let hierarchy = roads[0].contract(&control).unwrap().unwrap();
        let sweep = Sweep::new(&from, &to, Direction::Forward, &control);
        let lanes = random_lanes(&mut random, 1 + seed as usize, from.len());
        let one_by_one: Vec<Row> =
            lanes.iter().flat_map(|lane| hierarchy.spread(sweep, &[lane], pulp::Arch::Scalar).unwrap()).collect();
        for arch in crate::testing::vector_paths() {
            assert_eq!(hierarchy.spread(sweep, &slices(&lanes), arch).unwrap(), one_by_one, "seed {seed}, {arch:?}");
        }
    }
}

#[test]
fn a_path_keeps_to_open_streets_and_is_as_long_as_its_cost() {
    for seed in 0..12 {
        let (roads, [from, to], _) = setting(seed, Traffic::ALL[seed as usize % 3], false);
        let control = Control::default();
        let costs = roads[0].table(Sweep::new(&from, &to, Direction::Forward, &control), Cost::ZERO).unwrap();
        for (source, target) in (0..from.len()).flat_map(|source| (0..5).map(move |target| (source, target))) {
            let Some(mut legs) = roads[source % 2].route(&from[source], &to[target], &control).unwrap() else {
                assert_eq!(costs[source][target], Cost::NEVER);
                continue;
            };
            let leg = legs.remove(0);
            assert_eq!(
                (leg.cost, leg.path[0], leg.path[leg.path.len() - 1]),
                (costs[source][target], from[source].at, to[target].at)
            );
            let metres: f64 = leg.path.windows(2).map(|ends| great_circle(ends[0], ends[1])).sum();
            assert!((metres - f64::from(leg.cost.0) / 100.0).abs() < 0.3, "seed {seed}: {metres} m for {:?}", leg.cost);
            assert!(
                f64::from(leg.cost.0) + 0.01 >= great_circle(from[source].at, to[target].at) * roads[0].length_factor()
            );
            // Going each piece of it again costs no more than its length, so none is against a one-way street.
            for ends in leg.path.get(1..leg.path.len() - 1).unwrap_or_default().windows(2) {
                let [a, b] = [0, 1].map(|end| roads[0].join(Location { at: ends[end], node: None }, 0.5));
                if let (Some(a), Some(b)) = (a, b) {
                    let again = roads[1].route(&a, &b, &control).unwrap().unwrap().remove(0);
                    assert!(f64::from(again.cost.0) / 100.0 < great_circle(ends[0], ends[1]) + 0.1, "seed {seed}");
                }
            }
        }
    }
}
