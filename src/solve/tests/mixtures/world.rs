//! An invented town with one-way streets, two bus lines and places with opening hours.

use crate::geometry::{Cost, xy};
use crate::planner::Planner;
use crate::routing::{Direction, JOINING_METRES, Location, SharedRouter, Sweep, Waypoints};
use crate::scenario::Mode;
use crate::support::Control;
use crate::testing::*;
use fastrand::Rng;
use serde_json::{Value, json};
use std::cell::RefCell;
use std::collections::HashMap;

/// Times are in ticks after the start, which is at 18:00.
pub const MINUTE: i64 = 6000;
pub const NEVER: i64 = 1 << 40;
pub const KINDS: [&str; 3] = ["cafe", "bank", "bar"];
/// Of the places, the last is not in the list: a scenario may add it as its own.
pub const PLACES: usize = 11;
pub const OWN: usize = PLACES - 1;
const HOMES: usize = 6;

pub struct Spot {
    east: f64,
    north: f64,
    pub categories: Vec<&'static str>,
    /// When it opens and closes; none if that is not known.
    pub hours: Option<Vec<(i64, i64)>>,
}

/// A mode, two spots, a direction and a clock.
type Trip = (Mode, usize, usize, Direction, i64);

pub struct World {
    pub scratch: Scratch,
    pub planner: Planner,
    /// The places, and then the members' homes.
    pub spots: Vec<Spot>,
    /// By mode. They are held to brute force in their own tests.
    routers: Vec<SharedRouter>,
    trips: RefCell<HashMap<Trip, i64>>,
}

pub fn time_text(ticks: i64) -> String {
    let minutes = (18 * 60 + ticks / MINUTE).rem_euclid(24 * 60);
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

fn random_spot(index: usize, random: &mut Rng) -> Spot {
    let mut categories = vec![KINDS[index % 3]];
    for (extra, chance) in [(KINDS[(index + 1) % 3], 6), ("vegan", 2)] {
        if index < OWN && random.usize(..chance) == 0 {
            categories.push(extra);
        }
    }
    let mut time = random.i64(-14..3) * 10 * MINUTE;
    let mut spells = Vec::new();
    for _ in 0..random.usize(1..=2) {
        let closes = time + random.i64(3..22) * 10 * MINUTE;
        spells.push((time, closes));
        time = closes + random.i64(1..4) * 10 * MINUTE;
    }
    Spot {
        // On a coarse grid, so that costs tie.
        east: f64::from(random.u8(..=8)) * 250.0,
        north: f64::from(random.u8(..=4)) * 500.0,
        categories,
        hours: (index < OWN && random.u8(..4) > 0).then_some(spells),
    }
}

fn list_of(places: &[Spot]) -> String {
    let mut list = "id,category,lon,lat,Opening hours\n".to_owned();
    for (id, place) in places.iter().enumerate() {
        let (lon, lat) = town_spot(place.east, place.north);
        let spell = |&(opens, closes): &(i64, i64)| format!("{}-{}", time_text(opens), time_text(closes));
        let unknown = ["", "when we feel like it"][id % 2].to_owned();
        let hours = place.hours.as_ref().map_or(unknown, |hours| hours.iter().map(spell).collect::<Vec<_>>().join(","));
        list += &format!("{id},{},{lon},{lat},\"{hours}\"\n", place.categories.join(";"));
    }
    list
}

/// Two lines across the town, each way, at uneven times from 15:00 to 23:00.
fn feed(random: &mut Rng) -> Vec<u8> {
    let mut files = small_feed();
    files[1].1 = "stop_id,stop_name,stop_lon,stop_lat\n".into();
    files[3].1 = "trip_id,route_id,service_id\n".into();
    files[5].1 = "trip_id,stop_sequence,stop_id,arrival_time,departure_time\n".into();
    for (stop, (east, north)) in [(0, 0), (1, 1), (2, 2), (0, 2), (2, 0)].into_iter().enumerate() {
        let (lon, lat) = town_spot(f64::from(east) * 1000.0, f64::from(north) * 1000.0);
        files[1].1 += &format!("{stop},{stop},{lon},{lat}\n");
    }
    for trip in 0..140 {
        files[3].1 += &format!("{trip},r,daily\n");
        let leaves = random.i64(-180..300);
        for (order, stop) in [[0, 1, 2], [2, 1, 0], [3, 1, 4], [4, 1, 3]][trip % 4].into_iter().enumerate() {
            let time = time_text((leaves + 3 * order as i64) * MINUTE);
            files[5].1 += &format!("{trip},{order},{stop},{time}:00,{time}:00\n");
        }
    }
    zipped(&files)
}

impl World {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let scratch = Scratch::new();
        let spots: Vec<Spot> = (0..PLACES + HOMES).map(|index| random_spot(index, &mut random)).collect();
        scratch.write("places.csv", list_of(&spots[..OWN]));
        scratch.write("feed.zip", feed(&mut random));
        let tags = ["highway=residential", "highway=residential", "highway=primary", "highway=residential oneway=yes"];
        scratch.write("town.osm", town(5, 500.0, &[], || tags[random.usize(..tags.len())]));
        let mut world =
            Self { scratch, planner: planner_for(seed), spots, routers: Vec::new(), trips: RefCell::default() };
        let one_of_each: Vec<Value> =
            Mode::ALL.iter().map(|mode| json!({"from": world.position(0), "mode": mode})).collect();
        let scenario = world.scenario(json!(one_of_each), json!({"kind": "errands", "categories": []}));
        world.routers = world.scratch.solve(&world.planner, &scenario).unwrap().problem.routers;
        world
    }

    pub fn random_home(random: &mut Rng) -> usize {
        PLACES + random.usize(..HOMES)
    }

    pub fn position(&self, spot: usize) -> Value {
        town_position(self.spots[spot].east, self.spots[spot].north)
    }

    pub fn scenario(&self, members: Value, query: Value) -> Value {
        json!({
            "map": {"network": "town.osm", "places": ["places.csv"], "timetables": ["feed.zip"]},
            "metric": "time",
            "members": members,
            "query": query,
            "clock": {"date": "2024-03-05", "start": "18:00"},
        })
    }

    pub fn id_of(place: usize) -> String {
        if place == OWN { "own/1".into() } else { format!("places.csv/{place}") }
    }

    pub fn is_the_same_spot(&self, one: usize, other: usize) -> bool {
        self.position(one) == self.position(other)
    }

    /// The time of one trip. Forwards it leaves at `clock`; backwards it arrives that long before the start.
    pub fn trip(&self, mode: Mode, from: usize, to: usize, direction: Direction, clock: i64) -> i64 {
        if clock >= NEVER {
            return NEVER;
        }
        let clock = if mode == Mode::Transit { clock } else { 0 };
        *self.trips.borrow_mut().entry((mode, from, to, direction, clock)).or_insert_with(|| {
            let router = &self.routers[mode as usize];
            let joined = |spot: usize| {
                let (lon, lat) = town_spot(self.spots[spot].east, self.spots[spot].north);
                let metres = if spot < PLACES { 500.0 } else { JOINING_METRES };
                Some(Waypoints::new(vec![router.join(Location { at: xy(lon, lat), node: None }, metres)?]))
            };
            let Some((from, to)) = joined(from).zip(joined(to)) else { return NEVER };
            let (source, target) = if direction == Direction::Forward { (&from, &to) } else { (&to, &from) };
            let reached =
                router.spread_one(Sweep::new(source, target, direction, &Control::default()), &[Cost(clock as u32)]);
            Some(reached.unwrap()[0]).filter(|cost| cost.is_finite()).map_or(NEVER, |cost| i64::from(cost.0) - clock)
        })
    }
}
