//! Searches side by side, held to the time-expanded search.

use super::*;
use crate::map::Traffic;
use crate::routing::Direction::{Backward, Forward};
use crate::routing::transit::{Interchange, Moment, ServiceDay, Transit};
use crate::routing::{Row, Sweep, Waypoints, slices};
use std::sync::Arc;

impl City {
    /// The router, and every spot that is no stop.
    fn transit(&self) -> (Transit, Waypoints) {
        let control = Control::default();
        let network = self.scratch.path().join("town.osm");
        let files = MapFiles {
            network: network.into(),
            timetables: vec![self.scratch.path().join("feed.zip")],
            ..MapFiles::default()
        };
        let dataset = self.planner.open(&files, &control).unwrap();
        let walk = dataset.routable.roads(&Travel::new(Traffic::Foot, true), &control).unwrap();
        let join = |&(east, north): &(f64, f64)| {
            let (lon, lat) = town_spot(east, north);
            walk.join(Location { at: xy(lon, lat), node: None }, 500.0).unwrap()
        };
        let spots = Waypoints::new(self.spots[STOPS..].iter().map(join).collect());
        let feeds = dataset.feeds.clone();
        let interchange = Interchange::new(walk, feeds, Cost(MAX_WALK as u32), &Default::default(), &control).unwrap();
        let day =
            ServiceDay::new(&interchange, crate::map::RideDays::as_published(jiff::civil::date(2024, 3, 5)), &control)
                .unwrap();
        (Transit { interchange: Arc::new(interchange), day: Arc::new(day), start: self.start as Moment }, spots)
    }

    /// The least cost at `target`, for a lane of costs at the spots.
    fn spread(&self, lane: &[Cost], target: usize, direction: crate::routing::Direction) -> Cost {
        let from = |(source, cost): (usize, &Cost)| match direction {
            Forward => self.earliest_arrival(source, target, self.start + i64::from(cost.0)) - self.start,
            Backward => self.start - self.latest_departure(target, source, self.start - i64::from(cost.0)),
        };
        let least = (STOPS..).zip(lane).filter(|(_, cost)| cost.is_finite()).map(from).min();
        least.map_or(Cost::NEVER, |least| Cost(least as u32))
    }
}

#[test]
fn every_lane_of_every_vector_path_agrees_with_a_time_expanded_search() {
    let control = Control::default();
    let mut rides = 0;
    for seed in 0..24 {
        let city = City::new(seed);
        let (transit, spots) = city.transit();
        let mut random = Rng::with_seed(seed);
        let direction = if seed % 4 == 3 { Backward } else { Forward };
        let count = random.usize(1..if direction == Forward { 24 } else { 10 });
        let mut cost = || if random.u8(..6) == 0 { Cost(random.u32(..120) * MINUTE as u32 / 2) } else { Cost::NEVER };
        let lanes: Vec<Row> = (0..count).map(|_| spots.iter().map(|_| cost()).collect()).collect();
        let row = |lane: &Row| (STOPS..city.spots.len()).map(|target| city.spread(lane, target, direction)).collect();
        let expected: Vec<Row> = lanes.iter().map(row).collect();

        let sweep = Sweep::new(&spots, &spots, direction, &control);
        let limit = Cost(50 * MINUTE as u32);
        let mut within = expected.clone();
        sweep.within(limit).trim(&mut within);
        for arch in vector_paths() {
            let spread = |sweep| transit.spread_on(arch, sweep, &slices(&lanes)).unwrap();
            assert_eq!(spread(sweep), expected, "seed {seed}, {arch:?}");
            assert_eq!(spread(sweep.within(limit)), within, "seed {seed}, {arch:?}");
        }
        let on_foot = transit.interchange.walk.spread(sweep, &slices(&lanes)).unwrap().concat();
        rides += on_foot.iter().zip(expected.concat()).filter(|(on_foot, riding)| riding < on_foot).count();
    }
    assert!(rides > 300, "only {rides} rides were tested");
}

#[test]
fn without_waits_no_trip_costs_more_than_at_any_time_and_some_cost_as_much() {
    let control = Control::default();
    let mut met = 0;
    for seed in 0..40 {
        let (transit, spots) = City::new(seed).transit();
        let sweep = |direction| Sweep::new(&spots, &spots, direction, &control);
        let at_best = transit.table(sweep(Forward).without_waits(), Cost::ZERO).unwrap();
        let backwards = transit.table(sweep(Backward).without_waits(), Cost::ZERO).unwrap();
        let on_foot = transit.interchange.walk.table(sweep(Forward), Cost::ZERO).unwrap();
        for leaves in (0..240).map(|half_minutes| Cost(half_minutes * MINUTE as u32 / 2)) {
            for (from, row) in transit.table(sweep(Forward), leaves).unwrap().into_iter().enumerate() {
                for (to, arrives) in row.into_iter().enumerate() {
                    let bound = at_best[from][to];
                    assert!(bound <= arrives - leaves, "seed {seed}");
                    assert!(bound == backwards[to][from], "seed {seed}");
                    met += usize::from(bound < on_foot[from][to] && arrives - leaves < bound + Cost(MINUTE as u32));
                }
            }
        }
    }
    assert!(met > 100, "only {met} rides came within a minute of their bound");
}

#[test]
fn a_profile_agrees_with_a_time_expanded_search_for_each_appointment() {
    let control = Control::default();
    let mut rides = 0;
    for seed in 0..30 {
        let city = City::new(seed);
        let (transit, spots) = city.transit();
        let mut random = Rng::with_seed(seed);
        let direction = if seed % 3 == 1 { Forward } else { Backward };
        // So many that some are settled by the profile, and the rest by lanes.
        let mut appointment = || {
            let clock = Cost(random.u32(..1 + seed as u32 * 4) * MINUTE as u32 / 2);
            crate::routing::Appointment { slot: random.usize(..spots.len()), clock }
        };
        let appointments: Vec<_> = (0..100).map(|_| appointment()).collect();
        let home = spots.len() - 1;
        let alone = spots.subset(&[home]);
        let costs = transit.by_appointment(Sweep::new(&alone, &spots, direction, &control), &appointments).unwrap();
        for (appointment, cost) in appointments.iter().zip(costs) {
            let mut lane = vec![Cost::NEVER; spots.len()];
            lane[appointment.slot] = appointment.clock;
            let expected = city.spread(&lane, STOPS + home, direction.reversed()) - appointment.clock;
            assert_eq!(cost, expected, "seed {seed}");
            rides += usize::from(i64::from(cost.0) < city.walk[STOPS + home][STOPS + appointment.slot]);
        }
    }
    assert!(rides > 500, "only {rides} rides were tested");
}
