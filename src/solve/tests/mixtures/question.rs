//! A random mixture of all the options.

use super::world::*;
use crate::scenario::{HoursRule, Mode, Objective, QueryKind};
use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub struct Person {
    pub from: usize,
    pub to: usize,
    pub mode: Mode,
    pub most: Option<i64>,
    pub carried: i64,
    pub cannot: Vec<&'static str>,
    pub errands: Vec<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Question {
    pub kind: QueryKind,
    pub people: Vec<Person>,
    pub categories: Vec<&'static str>,
    pub together: Mode,
    pub any_order: bool,
    pub most_together: Option<i64>,
    pub meet_at: bool,
    pub detours: bool,
    pub parking: i64,
    pub own_category: Option<&'static str>,
    pub pinned: Option<(&'static str, usize)>,
    pub ruled_out: Vec<usize>,
    pub hours: HoursRule,
    pub stay: i64,
    pub stay_at_a_bank: i64,
    pub stays_count: bool,
    pub whole_stays: bool,
    pub end: Option<i64>,
    pub objective: Objective,
    pub max_envy: Option<i64>,
    pub efficient: bool,
    pub wanted: usize,
    pub varied: bool,
}

fn one_of<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

fn a_fifth_of<T: Copy>(random: &mut Rng, items: &[T]) -> Vec<T> {
    let mut some = Vec::new();
    for &item in items {
        if random.u8(..5) == 0 {
            some.push(item);
        }
    }
    some
}

/// Whole minutes from a range, one time in `odds`.
fn perhaps(random: &mut Rng, odds: usize, minutes: std::ops::Range<i64>) -> Option<i64> {
    (random.usize(..odds) == 0).then(|| random.i64(minutes) * MINUTE)
}

impl Question {
    pub fn random(kind: QueryKind, world: &World, random: &mut Rng) -> Self {
        let own_category = random.bool().then(|| one_of(random, &["bar", "concert"]));
        let mut offered = vec!["cafe", "bank", "bar", "bar"];
        offered.extend(own_category);
        let is_vegan_cafe = |spot: &Spot| ["cafe", "vegan"].iter().all(|name| spot.categories.contains(name));
        offered.extend(world.spots[..OWN].iter().any(is_vegan_cafe).then_some("cafe+vegan"));
        let some = |random: &mut Rng, count: usize| (0..count).map(|_| one_of(random, &offered)).collect::<Vec<_>>();
        let count =
            if kind == QueryKind::Meetup { 1 } else { random.usize(1..=if kind == QueryKind::Outing { 4 } else { 3 }) };
        let categories = some(random, count);
        let mut people = Vec::new();
        for _ in 0..random.usize(1..=3) {
            let errands = if kind == QueryKind::Meetup { random.usize(..3) } else { 0 };
            people.push(Person {
                from: World::random_home(random),
                to: World::random_home(random),
                mode: one_of(random, Mode::ALL),
                most: perhaps(random, 4, 8..70),
                carried: perhaps(random, 4, 1..30).unwrap_or(0),
                cannot: if kind.shares_out() { a_fifth_of(random, &categories) } else { Vec::new() },
                errands: some(random, errands),
            });
        }
        let together = one_of(random, &[Mode::Walk, Mode::Walk, Mode::Bike, Mode::Car, Mode::Transit]);
        let rides = together == Mode::Transit || people.iter().any(|person| person.mode == Mode::Transit);
        let objective = one_of(random, Objective::ALL);
        let pin = random.usize(..OWN);
        Self {
            kind,
            people,
            together,
            any_order: random.bool(),
            most_together: perhaps(random, 3, 3..40),
            meet_at: kind == QueryKind::Meetup && random.bool(),
            detours: kind != QueryKind::Meetup && random.bool(),
            parking: perhaps(random, 2, 1..8).unwrap_or(0),
            own_category,
            pinned: Some((KINDS[pin % 3], pin))
                .filter(|(category, _)| categories.contains(category) && random.u8(..4) == 0),
            ruled_out: (0..OWN).filter(|&place| place != pin && random.u8(..20) == 0).collect(),
            categories,
            hours: one_of(random, &[HoursRule::Ignore, HoursRule::Respect, HoursRule::Respect, HoursRule::Known]),
            stay: random.i64(0..4) * 10 * MINUTE,
            stay_at_a_bank: random.i64(0..3) * 5 * MINUTE,
            stays_count: random.u8(..3) == 0,
            whole_stays: random.u8(..3) == 0,
            end: perhaps(random, if rides { 1 } else { 2 }, 40..160),
            objective,
            max_envy: match perhaps(random, 2, 0..25) {
                Some(most) if objective.takes_threshold() => Some(most),
                _ => None,
            },
            efficient: random.u8(..3) == 0,
            wanted: one_of(random, &[1, 3]),
            varied: random.bool(),
        }
    }

    pub fn stay_at(&self, category: &str) -> i64 {
        if category == "bank" { self.stay_at_a_bank } else { self.stay }
    }

    pub fn to_json(&self, world: &World, algorithm: &str) -> Value {
        let seconds = |ticks: Option<i64>| ticks.map(|ticks| ticks as f64 / 100.0);
        let member = |person: &Person| {
            json!({
                "from": world.position(person.from),
                "to": world.position(person.to),
                "mode": person.mode,
                "most": seconds(person.most),
                "carried": seconds(Some(person.carried)),
                "cannot": person.cannot,
                "errands": person.errands,
            })
        };
        let query = match self.kind {
            QueryKind::Outing => json!({
                "kind": "outing",
                "stops": self.categories,
                "mode": self.together,
                "order": if self.any_order { "any" } else { "given" },
                "most_together": seconds(self.most_together),
            }),
            QueryKind::Errands => json!({"kind": "errands", "categories": self.categories}),
            QueryKind::Meetup => json!({"kind": "meetup", "venue": self.categories[0], "meet_at": self.meet_at}),
        };
        let mut scenario = world.scenario(self.people.iter().map(member).collect(), query);
        scenario["algorithm"] = json!(algorithm);
        scenario["objective"] = json!(self.objective);
        scenario["max_envy"] = json!(seconds(self.max_envy));
        scenario["alternatives"] = json!(self.wanted);
        scenario["efficient"] = json!(self.efficient);
        scenario["varied"] = json!(self.varied);
        scenario["compare"] = json!(if self.detours { "detour" } else { "trip" });
        scenario["parking_minutes"] = json!(self.parking / MINUTE);
        scenario["ruled_out"] = self.ruled_out.iter().map(|&place| World::id_of(place)).collect();
        if let Some((category, place)) = self.pinned {
            scenario["pinned"] = json!({category: World::id_of(place)});
        }
        if let Some(category) = self.own_category {
            scenario["own_places"] = json!([{"category": category, "at": world.position(OWN)}]);
        }
        scenario["clock"]["end"] = json!(self.end.map(time_text));
        scenario["clock"]["stay_minutes"] = json!(self.stay / MINUTE);
        scenario["clock"]["stays"] = json!({"Bank": self.stay_at_a_bank / MINUTE});
        scenario["clock"]["stays_count"] = json!(self.stays_count);
        scenario["clock"]["whole_stays"] = json!(self.whole_stays);
        scenario["clock"]["opening_hours"] = json!(self.hours);
        scenario
    }
}
