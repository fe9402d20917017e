//! Random timetables, and a plain search of their time-expanded network to hold the router to.

mod journeys;
mod lanes;
mod queries;

use crate::geometry::{Cost, xy};
use crate::planner::{Planner, Solved};
use crate::routing::{Location, Manner, Router, Travel};
use crate::scenario::{MapFiles, Mode};
use crate::support::{Control, ErrorKind};
use crate::testing::*;
use fastrand::Rng;
use serde_json::{Value, json};

/// Times are in ticks after midnight.
const MINUTE: i64 = 6000;
const NEVER: i64 = 1 << 40;
const STOPS: usize = 7;
const MAX_WALK: i64 = 15 * MINUTE;

struct Call {
    stop: usize,
    arrives: i64,
    departs: i64,
    may_board: bool,
    may_alight: bool,
}

struct Trip {
    line: usize,
    calls: Vec<Call>,
    /// The trip that it goes on as, and its block. Without a block, a rule lets one stay seated.
    next: Option<usize>,
    block: Option<usize>,
}

/// From a stop and perhaps a line, to a stop: the time that it takes, or none if it is forbidden.
struct Rule((usize, Option<usize>), usize, Option<i64>);

struct City {
    scratch: Scratch,
    planner: Planner,
    /// The stops, then two places each of three kinds, then the members' starts and ends.
    spots: Vec<(f64, f64)>,
    walk: Vec<Vec<i64>>,
    trips: Vec<Trip>,
    rules: Vec<Rule>,
    start: i64,
    stay: i64,
}

const KINDS: [&str; 3] = ["cafe", "bank", "bar"];

fn places_of(kind: usize) -> [usize; 2] {
    [STOPS + 2 * kind, STOPS + 2 * kind + 1]
}

fn ends_of(member: usize) -> (usize, usize) {
    (STOPS + 6 + 2 * member, STOPS + 7 + 2 * member)
}

fn walk_every(period: u64, seed: u64) -> Mode {
    if seed.is_multiple_of(period) { Mode::Walk } else { Mode::Transit }
}

fn clock(time: i64) -> String {
    format!("{:02}:{:02}:{:02}", time / MINUTE / 60, time / MINUTE % 60, time / 100 % 60)
}

/// Lets some trips go on as another, of a few patterns, and some of those again.
fn add_continuations(trips: &mut Vec<Trip>, random: &mut Rng) {
    for _ in 0..20 {
        let before = random.usize(..trips.len());
        if trips[before].next.is_some() {
            continue;
        }
        let &Call { stop, arrives: mut time, .. } = trips[before].calls.last().unwrap();
        let mut calls = Vec::new();
        for stop in [stop, (stop + 3) % STOPS, (stop + 5) % STOPS] {
            let is_first = calls.is_empty();
            time += random.i64(0..4) * MINUTE / if is_first { 2 } else { 1 };
            calls.push(Call {
                stop,
                arrives: time,
                departs: time,
                may_board: !is_first || random.bool(),
                may_alight: true,
            });
        }
        let block = trips[before].block.or(random.bool().then_some(before));
        trips[before].block = block;
        trips[before].next = Some(trips.len());
        trips.push(Trip { line: 4, calls, next: None, block });
    }
}

impl City {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let scratch = Scratch::new();
        let planner = planner_for(seed);
        let mut spots: Vec<(f64, f64)> =
            (0..STOPS).map(|_| (random.f64() * 6000.0, f64::from(random.u8(..7)) * 1000.0)).collect();
        spots.extend(
            (0..10)
                .map(|_| spots[random.usize(..STOPS)])
                .collect::<Vec<_>>()
                .into_iter()
                .map(|(east, north)| ((east + random.f64() * 700.0).min(6000.0), north)),
        );
        let places: Vec<_> =
            (0..6).map(|place| (KINDS[place / 2], spots[STOPS + place].0, spots[STOPS + place].1)).collect();
        let network = scratch.write("town.osm", town(7, 1000.0, &places, || "highway=residential"));
        // Every third city plans just after midnight, when the day before's trips are still running.
        let start = if seed.is_multiple_of(3) { 20 * MINUTE } else { 9 * 60 * MINUTE };
        let mut trips = Vec::new();
        for line in 0..5 {
            let stops: Vec<usize> = (0..random.usize(2..6)).map(|_| random.usize(..STOPS)).collect();
            for _ in 0..8 {
                let mut time = (start + random.i64(-90..150) * MINUTE).rem_euclid(1440 * MINUTE);
                let call = |&stop: &usize| {
                    let arrives = time + random.i64(0..12) * MINUTE / 2;
                    time = arrives + random.i64(0..2) * MINUTE;
                    Call {
                        stop,
                        arrives,
                        departs: time,
                        may_board: random.u8(..10) > 0,
                        may_alight: random.u8(..10) > 0,
                    }
                };
                trips.push(Trip { line, calls: stops.iter().map(call).collect(), next: None, block: None });
            }
        }
        add_continuations(&mut trips, &mut random);
        let mut rule = |from: usize, line: Option<usize>| {
            Rule(
                (from, line),
                if random.bool() { from } else { random.usize(..STOPS) },
                [None, Some(0), Some(5 * MINUTE)][random.usize(..3)],
            )
        };
        let rules = vec![rule(0, None), rule(1, None), rule(0, Some(0)), rule(2, Some(1))];

        let mut files = small_feed();
        let rows = |heading: &str, rows: &mut dyn Iterator<Item = String>| {
            rows.fold(format!("{heading}\n"), |text, row| text + &row + "\n")
        };
        let lon_lat = |spot: usize| town_spot(spots[spot].0, spots[spot].1);
        files[1].1 = rows(
            "stop_id,stop_name,stop_lon,stop_lat",
            &mut (0..STOPS).map(|stop| format!("{stop},{stop},{},{}", lon_lat(stop).0, lon_lat(stop).1)),
        );
        files[2].1 = rows("route_id", &mut (0..5).map(|line| line.to_string()));
        files[3].1 = rows(
            "trip_id,route_id,service_id,block_id",
            &mut trips.iter().enumerate().map(|(id, trip)| {
                format!("{id},{},daily,{}", trip.line, trip.block.map_or(String::new(), |block| block.to_string()))
            }),
        );
        let calls = trips
            .iter()
            .enumerate()
            .flat_map(|(id, trip)| trip.calls.iter().enumerate().map(move |(order, call)| (id, order, call)));
        let mut calls: Vec<_> = calls
            .map(|(id, order, call)| {
                format!(
                    "{id},{order},{},{},{},{},{}",
                    call.stop,
                    clock(call.arrives),
                    clock(call.departs),
                    u8::from(!call.may_board),
                    u8::from(!call.may_alight)
                )
            })
            .collect();
        random.shuffle(&mut calls);
        files[5].1 = rows(
            "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type",
            &mut calls.into_iter(),
        );
        let rule_row = |Rule((from, line), to, time): &Rule| {
            format!(
                "{from},{},{to},{}",
                line.map(|line| line.to_string()).unwrap_or_default(),
                time.map_or("3,".into(), |time| format!("2,{}", time / 100))
            )
        };
        let by_rule = trips.iter().enumerate().filter(|(_, trip)| trip.block.is_none());
        let seat_rules = by_rule.filter_map(|(id, trip)| Some(format!(",,,4,,{id},{}", trip.next?)));
        files.push((
            "transfers.txt",
            rows(
                "from_stop_id,from_route_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id",
                &mut rules.iter().map(rule_row).chain(seat_rules),
            ),
        ));
        scratch.write("feed.zip", zipped(&files));

        let control = Control::default();
        let roads = planner
            .open(&MapFiles { network: network.into(), ..MapFiles::default() }, &control)
            .unwrap()
            .routable
            .roads(&Travel::new(crate::map::Traffic::Foot, true), &control)
            .unwrap();
        let waypoints: Vec<_> = (0..spots.len())
            .map(|spot| roads.join(Location { at: xy(lon_lat(spot).0, lon_lat(spot).1), node: None }, 500.0).unwrap())
            .collect();
        let walk = waypoints
            .iter()
            .map(|from| {
                waypoints.iter().map(|to| roads.route(from, to, &control).unwrap().unwrap()[0].cost.0.into()).collect()
            })
            .collect();
        Self { scratch, planner, spots, walk, trips, rules, start, stay: random.i64(0..3) * 10 * MINUTE }
    }

    fn short_walk(&self, from: usize, to: usize) -> i64 {
        if self.walk[from][to] <= MAX_WALK { self.walk[from][to] } else { NEVER }
    }

    fn change(&self, from: usize, line: usize, to: usize) -> i64 {
        let rule = [Some(line), None]
            .into_iter()
            .find_map(|line| self.rules.iter().find(|rule| (rule.0, rule.1) == ((from, line), to)));
        rule.map_or(self.short_walk(from, to).max(MINUTE), |rule| rule.2.unwrap_or(NEVER))
    }

    /// Each call at which one can get off after boarding at the call `boards`, with the line that it is by then.
    fn calls_after<'a>(&'a self, trip: &'a Trip, boards: usize) -> Vec<(&'a Call, usize)> {
        let mut calls: Vec<_> =
            trip.calls[boards + 1..].iter().filter(|call| call.may_alight).map(|call| (call, trip.line)).collect();
        if let Some(next) = trip.next
            && boards + 1 < trip.calls.len()
        {
            calls.extend(self.calls_after(&self.trips[next], 0));
        }
        calls
    }

    /// Visits every event "aboard this run at this call" that can be reached.
    fn earliest_arrival(&self, from: usize, to: usize, leaves: i64) -> i64 {
        let runs: Vec<(&Trip, i64)> =
            self.trips.iter().flat_map(|trip| [-1, 0, 1].map(|day| (trip, day * 1440 * MINUTE))).collect();
        let mut boarded_at: Vec<usize> = runs.iter().map(|(trip, _)| trip.calls.len()).collect();
        let mut best = leaves + self.walk[from][to];
        let mut standing = vec![(from, None, leaves)];
        while let Some((here, line, now)) = standing.pop() {
            let ready: Vec<i64> = (0..STOPS)
                .map(|stop| now + line.map_or(self.short_walk(here, stop), |line| self.change(here, line, stop)))
                .collect();
            for (&(trip, shift), boarded_at) in runs.iter().zip(&mut boarded_at) {
                let Some(boards) = trip.calls[..*boarded_at]
                    .iter()
                    .position(|call| call.may_board && call.departs + shift >= ready[call.stop])
                else {
                    continue;
                };
                for (call, line) in self.calls_after(trip, boards) {
                    if call.arrives + shift < best {
                        standing.push((call.stop, Some(line), call.arrives + shift));
                    }
                }
                *boarded_at = boards;
            }
            best = best.min(line.map_or(NEVER, |_| now + self.short_walk(here, to)));
        }
        best
    }

    fn latest_departure(&self, from: usize, to: usize, arrives_by: i64) -> i64 {
        let mut in_time = arrives_by - self.walk[from][to];
        let mut too_late = arrives_by + 1;
        while in_time + 1 < too_late {
            let middle = in_time.midpoint(too_late);
            if self.earliest_arrival(from, to, middle) <= arrives_by {
                in_time = middle;
            } else {
                too_late = middle;
            }
        }
        in_time
    }

    /// The cost from the start through `spots`, with waiting and without stays. Member 1 may be on foot.
    fn trip(&self, spots: &[usize], leaves: i64, mode: Mode) -> i64 {
        let hop = |now: i64, ends: &[usize]| {
            self.stay
                + if mode == Mode::Transit {
                    self.earliest_arrival(ends[0], ends[1], now)
                } else {
                    now + self.walk[ends[0]][ends[1]]
                }
        };
        spots.windows(2).fold(leaves, hop) - leaves - self.stay * (spots.len() as i64 - 1)
    }

    fn solve(&self, query: Value, modes: [Mode; 2], change: impl FnOnce(&mut Value)) -> crate::support::Result<Solved> {
        let position = |spot: usize| town_position(self.spots[spot].0, self.spots[spot].1);
        let member = |member: usize| {
            json!({
                "from": position(ends_of(member).0),
                "to": position(ends_of(member).1),
                "mode": modes[member],
            })
        };
        let clock = json!({
            "date": "2024-03-05",
            "start": clock(self.start),
            "end": clock(self.start + 75 * MINUTE),
            "stay_minutes": self.stay / MINUTE,
            "max_walk_minutes": 15,
        });
        let mut scenario = json!({
            "map": {"network": "town.osm", "timetables": ["feed.zip"]},
            "metric": "time",
            "members": [member(0), member(1)],
            "query": query,
            "clock": clock,
        });
        change(&mut scenario);
        self.scratch.solve(&self.planner, &scenario)
    }

    /// The answer must be the best of `plans`, and each of its rides must be in the feed. Counts the rides.
    fn check(&self, solved: &Solved, plans: &[[i64; 2]], objective: &str, seed: u64) -> usize {
        let rank = |costs: [i64; 2]| {
            let total = costs[0] + costs[1];
            let longest = costs[0].max(costs[1]);
            let envy = (costs[0] - costs[1]).abs();
            let beaten = plans.iter().any(|other| *other != costs && other[0] <= costs[0] && other[1] <= costs[1]);
            match objective {
                "total" => (total, longest),
                "longest" => (longest, total),
                _ => (if objective == "pareto" && beaten { NEVER } else { envy }, total),
            }
        };
        let found = [0, 1].map(|member| i64::from(solved.best().costs[member].0));
        assert_eq!(
            Some(rank(found)),
            plans.iter().copied().map(rank).min(),
            "seed {seed}, {}, {objective}",
            solved.kind()
        );
        if let Some((_, own)) = &solved.outcome.least {
            assert_eq!(
                [0, 1].map(|member| Some(own[member].0.into())),
                [0, 1].map(|member| plans.iter().map(|costs| costs[member]).min()),
                "seed {seed}"
            );
        }
        let mut rides = 0;
        for (hops, cost) in solved.routes(solved.best(), &Control::default()).unwrap().iter().zip(&solved.best().costs)
        {
            assert_eq!(hops.iter().fold(Cost::ZERO, |sum, hop| sum + hop.cost()), *cost, "seed {seed}");
            for hop in hops {
                let mut now = i64::from(hop.begins.unwrap());
                for (index, leg) in hop.legs.iter().enumerate() {
                    let stays_on = |ride: &super::Ride| ride.boarding == super::Boarding::StayOn;
                    let stays_aboard = hop.legs[index + 1..].iter().find_map(|leg| leg.ride()).is_some_and(stays_on);
                    if let Manner::Ride(ride) = &leg.manner {
                        let calls = &self.trips[ride.trip.parse::<usize>().unwrap()].calls;
                        let is_it = |calls: &[Call]| {
                            let first = &calls[0];
                            let last = &calls[calls.len() - 1];
                            let on_time = (now - first.departs) % (1440 * MINUTE) == 0
                                && last.arrives - first.departs == i64::from(leg.cost.0);
                            on_time
                                && (first.may_board || stays_on(ride))
                                && (last.may_alight || stays_aboard)
                                && calls
                                    .iter()
                                    .map(|call| call.stop.to_string())
                                    .eq(ride.stops.iter().map(|stop| stop.name.clone()))
                        };
                        assert!(calls.windows(ride.stops.len()).any(is_it), "seed {seed}");
                        rides += 1;
                    }
                    now += i64::from(leg.cost.0);
                }
                assert!(hop.legs.windows(2).all(|legs| legs[0].path.last() == legs[1].path.first()), "seed {seed}");
            }
        }
        rides
    }
}
