//! Random towns full of restrictions, against a search over whole trips that knows nothing of the graph.

use crate::geometry::{Cost, Point};
use crate::map::Traffic;
use crate::planner::Solved;
use crate::routing::{Direction, JOINING_METRES, Location, Roads, Router, Sweep, Travel, Waypoints};
use crate::support::Control;
use crate::testing::*;
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

const SIDE: usize = 5;
const SPACING: f64 = 300.0;

/// A grid in which each street from one corner to the next is a way of its own.
struct Town {
    /// Each way's two corners and its tags.
    ways: Vec<([usize; 2], &'static str)>,
    /// The corners passed from the start of the `from` way to the end of the `to` way, and whether it is `only_`.
    restrictions: Vec<(Vec<usize>, bool)>,
    text: String,
    random: Rng,
}

fn corner(index: usize) -> (f64, f64) {
    ((index % SIDE) as f64 * SPACING, (index / SIDE) as f64 * SPACING)
}

impl Town {
    fn new(seed: u64, streets: &[&'static str]) -> Self {
        let mut town =
            Self { ways: Vec::new(), restrictions: Vec::new(), text: String::new(), random: Rng::with_seed(seed) };
        for index in 0..SIDE * SIDE {
            town.text += &format!("n{} {} {}\n", index + 1, corner(index).0, corner(index).1);
            for next in [index + 1, index + SIDE] {
                if next < SIDE * SIDE && (next != index + 1 || next % SIDE != 0) {
                    let tags = streets[town.random.usize(..streets.len())];
                    town.ways.push(([index, next], tags));
                    town.text +=
                        &format!("w{} {},{} highway=residential {tags}\n", town.ways.len(), index + 1, next + 1);
                }
            }
        }
        for number in 1..=25 {
            town.add_restriction(number);
        }
        town
    }

    fn way_between(&self, a: usize, b: usize) -> Option<usize> {
        self.ways.iter().position(|(ends, _)| *ends == [a.min(b), a.max(b)])
    }

    fn add_restriction(&mut self, number: usize) {
        let mut corners = vec![self.random.usize(..SIDE * SIDE)];
        for _ in 0..[2, 2, 3, 4][self.random.usize(..4)] {
            let here = corners[corners.len() - 1];
            let unvisited: Vec<usize> = (0..SIDE * SIDE)
                .filter(|next| self.way_between(here, *next).is_some() && !corners.contains(next))
                .collect();
            let Some(next) = self.random.choice(unvisited) else { return };
            corners.push(next);
        }
        let ways: Vec<usize> = corners.windows(2).map(|ends| self.way_between(ends[0], ends[1]).unwrap() + 1).collect();
        let mut members = format!("from:w{},to:w{}", ways[0], ways[ways.len() - 1]);
        if ways.len() == 2 {
            members += &format!(",via:n{}", corners[1] + 1);
        }
        for way in &ways[1..ways.len() - 1] {
            members += &format!(",via:w{way}");
        }
        let is_only = self.random.u8(..5) == 0;
        let rule = if is_only { "only_straight_on" } else { "no_left_turn" };
        self.text += &format!("r{number} {members} type=restriction restriction={rule}\n");
        self.restrictions.push((corners, is_only));
    }

    /// Whether the last step of a trip through these corners is allowed.
    fn allows(&self, trip: &[usize]) -> bool {
        let [.., from, to] = *trip else { return true };
        let Some(way) = self.way_between(from, to) else { return false };
        let breaks = |(corners, is_only): &(Vec<usize>, bool)| {
            let strays = |length: usize| trip[..trip.len() - 1].ends_with(&corners[..length]) && to != corners[length];
            if *is_only { (2..corners.len()).any(strays) } else { trip.ends_with(corners) }
        };
        (from < to || !self.ways[way].1.contains("oneway")) && !self.restrictions.iter().any(breaks)
    }

    /// The fewest streets from the middle of one way to the middle of another, with no U-turn. Breadth first.
    fn fewest_streets(&self, from: usize, to: usize) -> Option<usize> {
        let [a, b] = self.ways[from].0;
        let mut trips: Vec<Vec<usize>> =
            [vec![a, b], vec![b, a]].into_iter().filter(|trip| self.allows(trip)).collect();
        let mut seen = HashSet::new();
        for streets in 0.. {
            if trips.is_empty() {
                break;
            }
            if trips.iter().any(|trip| self.way_between(trip[trip.len() - 2], trip[trip.len() - 1]) == Some(to)) {
                return Some(streets);
            }
            let mut longer = Vec::new();
            for trip in &trips {
                for next in (0..SIDE * SIDE).filter(|&next| next != trip[trip.len() - 2]) {
                    let trip = [&trip[trip.len().saturating_sub(4)..], &[next]].concat();
                    if self.allows(&trip) && seen.insert(trip.clone()) {
                        longer.push(trip);
                    }
                }
            }
            trips = longer;
        }
        None
    }

    fn middle(&self, way: usize) -> (f64, f64) {
        let [a, b] = self.ways[way].0.map(corner);
        (a.0.midpoint(b.0), a.1.midpoint(b.1))
    }

    /// Without the hierarchy, and with it.
    fn roads(&self, traffic: Traffic, by_time: bool) -> [Roads; 2] {
        let control = Control::default();
        let map =
            Arc::new(crate::testing::read_map(&Scratch::new().write("town.osm", osm(&self.text)), &control).unwrap());
        let roads =
            [(); 2].map(|()| Roads::new(map.clone(), &Travel::new(traffic, by_time), &Default::default()).unwrap());
        roads[1].adopt(roads[1].contract(&control).unwrap().unwrap());
        roads
    }

    /// One waypoint for the middle of each way.
    fn waypoints(&self, roads: &Roads) -> Waypoints {
        let location =
            |way: usize| Location { at: town_spot(self.middle(way).0, self.middle(way).1).into(), node: None };
        Waypoints::new((0..self.ways.len()).map(|way| roads.join(location(way), JOINING_METRES).unwrap()).collect())
    }
}

const PUBLIC: [&str; 4] = ["", "", "", "oneway=yes"];
const MIXED: [&str; 8] = ["", "", "", "", "oneway=yes", "maxspeed=70", "access=destination", "access=private"];

#[test]
fn the_hierarchy_equals_dijkstra_with_turn_restrictions_and_limited_ways() {
    let control = Control::default();
    for seed in 0..60 {
        let town = Town::new(seed, &MIXED);
        let roads = town.roads(if seed % 3 == 0 { Traffic::Bike } else { Traffic::Car }, seed % 2 == 0);
        let waypoints = town.waypoints(&roads[0]);
        for direction in [Direction::Forward, Direction::Backward] {
            let sweep = Sweep::new(&waypoints, &waypoints, direction, &control);
            let [plain, quick] = roads.each_ref().map(|roads| roads.table(sweep, Cost::ZERO).unwrap());
            assert_eq!(plain, quick, "seed {seed}");
            for (from, row) in waypoints.iter().zip(&plain) {
                let mut of_its_part = waypoints.iter().zip(row).filter(|(to, _)| to.component() == from.component());
                assert!(of_its_part.all(|(_, cost)| cost.is_finite()), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_drive_obeys_every_restriction_and_no_legal_one_without_u_turns_is_shorter() {
    let control = Control::default();
    let mut lengthened = 0;
    for seed in 0..25 {
        let town = Town::new(seed, &PUBLIC);
        let roads = town.roads(Traffic::Car, false);
        let waypoints = town.waypoints(&roads[0]);
        let corner_at = |point: &Point| {
            let is_there = |&index: &usize| {
                crate::geometry::great_circle(*point, town_spot(corner(index).0, corner(index).1).into()) < 0.1
            };
            (0..SIDE * SIDE).find(is_there)
        };
        let is_joined =
            |&way: &usize| crate::geometry::great_circle(waypoints[way].at, waypoints[way].joins_at().unwrap()) < 1.0;
        let joined: Vec<usize> = (0..town.ways.len()).filter(is_joined).collect();
        for (index, &from) in joined.iter().enumerate() {
            let to = joined[(index * 7 + 3) % joined.len()];
            let Some(legs) = roads[index % 2].route(&waypoints[from], &waypoints[to], &control).unwrap() else {
                assert_eq!(town.fewest_streets(from, to), None, "seed {seed}");
                continue;
            };
            let streets = (f64::from(legs[0].cost.0) / 100.0 / SPACING).round() as usize;
            assert!(town.fewest_streets(from, to).is_none_or(|fewest| streets <= fewest), "seed {seed}");
            let mut trip: Vec<usize> = legs[0].path.iter().filter_map(corner_at).collect();
            trip.dedup();
            assert_eq!(trip.len(), streets, "seed {seed}");
            if let (Some(&first), Some(&last)) = (trip.first(), trip.last()) {
                let other_end = |way: usize, end: usize| town.ways[way].0.iter().sum::<usize>() - end;
                trip = [&[other_end(from, first)], trip.as_slice(), &[other_end(to, last)]].concat();
            }
            assert!((2..=trip.len()).all(|length| town.allows(&trip[..length])), "seed {seed}: {trip:?}");
            let unrestricted = Town {
                restrictions: Vec::new(),
                ways: town.ways.clone(),
                text: String::new(),
                random: Rng::with_seed(0),
            };
            lengthened += usize::from(unrestricted.fewest_streets(from, to) < Some(streets));
        }
    }
    assert!(lengthened > 100, "the restrictions lengthened only {lengthened} drives");
}

/// Each plan's score, and what each member could get at best.
fn figures(solved: &Solved) -> (Vec<crate::solve::Score>, Option<Vec<Cost>>) {
    (solved.outcome.plans.iter().map(|plan| plan.score()).collect(), solved.outcome.least.clone().map(|(_, own)| own))
}

#[test]
fn every_algorithm_equals_brute_force_where_a_stop_can_shorten_a_trip() {
    let control = Control::default();
    let mut shortened = 0;
    for seed in 0..150 {
        let mut town = Town::new(seed, &MIXED);
        let roads = town.roads(Traffic::Car, false);
        let waypoints = town.waypoints(&roads[0]);
        let cost =
            roads[0].table(Sweep::new(&waypoints, &waypoints, Direction::Forward, &control), Cost::ZERO).unwrap();
        // Ways in the part of the first: two members' ends, and then four places each of two kinds.
        let connected: Vec<usize> =
            (0..waypoints.len()).filter(|&way| cost[0][way].is_finite() && cost[way][0].is_finite()).collect();
        let mut pick = || connected[town.random.usize(..connected.len())];
        let mut picks: Vec<usize> = (0..12).map(|_| pick()).collect();
        // Where the town has such trips, a bank shortens the first member's and a cafe the second's.
        for (start, place) in [(0, 4), (2, 8)] {
            let mut trips = (0..500).map(|_| [pick(), pick(), pick()]);
            if let Some([from, stop, to]) =
                trips.find(|&[from, stop, to]| cost[from][stop] + cost[stop][to] < cost[from][to])
            {
                picks[start] = from;
                picks[start + 1] = to;
                picks[place] = stop;
                picks[9] = to;
            }
        }
        let kinds = [&picks[4..8], &picks[8..]];
        let mut text = town.text.clone();
        for (index, &way) in picks[4..].iter().enumerate() {
            let (east, north) = town.middle(way);
            text += &format!("n{} {east} {north} amenity={}\n", 100 + index, if index < 4 { "bank" } else { "cafe" });
        }
        let scratch = Scratch::new();
        scratch.write("town.osm", osm(&text));
        let planner = planner_for(seed);
        let position = |way: usize| town_position(town.middle(way).0, town.middle(way).1);
        let solve = |query: &Value, objective: &str, algorithm: &str| {
            let member = |ends: &[usize]| {
                json!({
                    "from": position(ends[0]),
                    "to": position(ends[1]),
                    "mode": "car",
                    "errands": ["bank"],
                })
            };
            let scenario = json!({
                "map": {"network": "town.osm"},
                "members": [member(&picks[..2]), member(&picks[2..4])],
                "query": query,
                "objective": objective,
                "algorithm": algorithm,
            });
            figures(&scratch.solve(&planner, &scenario).unwrap())
        };
        let trip = |ways: &[usize]| ways.windows(2).fold(Cost::ZERO, |sum, hop| sum + cost[hop[0]][hop[1]]);

        let alone = [&picks[..2], &picks[2..4]].map(|ends| {
            let by_way_of = |stops: &[usize]| trip(&[&ends[..1], stops, &ends[1..]].concat());
            let one = |kind: &[usize]| kind.iter().map(|&place| by_way_of(&[place])).min().unwrap();
            let pairs =
                kinds[0].iter().flat_map(|&bank| kinds[1].iter().flat_map(move |&cafe| [[bank, cafe], [cafe, bank]]));
            [by_way_of(&[]), one(kinds[0]), one(kinds[1]), pairs.map(|stops| by_way_of(&stops)).min().unwrap()]
        });
        shortened += alone.iter().filter(|column| column.iter().any(|cost| *cost < column[0])).count();
        let plans = [0, 1, 2, 3].map(|share| crate::solve::Score::of(&[alone[0][share], alone[1][3 - share]]));
        let errands = json!({"kind": "errands", "categories": ["bank", "cafe"]});
        let least_total = plans.iter().map(|plan| (plan.total, plan.longest)).min().unwrap();
        for algorithm in ["auto", "ellipse", "independent"] {
            let found = solve(&errands, "total", algorithm).0[0];
            assert_eq!((found.total, found.longest), least_total, "seed {seed}, {algorithm}");
        }
        let (found, own) = solve(&errands, "longest", "auto");
        assert_eq!(
            Some((found[0].longest, found[0].total)),
            plans.iter().map(|plan| (plan.longest, plan.total)).min(),
            "seed {seed}"
        );
        assert_eq!(own.unwrap(), alone.map(|column| column.into_iter().min().unwrap()), "seed {seed}");

        let to_venue =
            |start: usize, venue: usize| kinds[0].iter().map(|&bank| trip(&[start, bank, venue])).min().unwrap();
        let venues: BTreeSet<Cost> =
            kinds[1].iter().map(|&venue| to_venue(picks[0], venue).max(to_venue(picks[2], venue))).collect();
        for algorithm in ["auto", "every-venue", "circle-filter", "lower-bound"] {
            let found = solve(&json!({"kind": "meetup", "venue": "cafe"}), "longest", algorithm).0[0];
            assert_eq!(Some(&found.longest), venues.first(), "seed {seed}, {algorithm}");
        }
    }
    assert!(shortened > 100, "a stop shortened only {shortened} trips");
}
