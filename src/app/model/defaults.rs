//! What a new trip begins with, and the settings that follow other edits until someone sets them.
//!
//! A scenario does not record who chose a value. One that equals its default before an edit is taken to follow it.

use crate::planner::Dataset;
use crate::platform::clock;
use crate::scenario::{Clock, Compare, HoursRule, Member, Metric, Mode, QueryKind, ScenarioData};
use crate::scenario::{Objective, Query};
use crate::support::text::fold;
use jiff::civil::{Time, time};
use jiff::{SignedDuration, ToSpan};

pub const USUAL_SECONDS_TOGETHER: f64 = 20.0 * 60.0;
const USUAL_PARKING_MINUTES: f64 = 5.0;
const USUAL_START: Time = time(18, 0, 0, 0);
/// At a shop or a counter, and wherever nothing more is known.
const USUAL_STAY_MINUTES: f64 = 15.0;
/// By category, or by the key of a tag.
const USUAL_STAYS: [(&[&str], f64); 8] = [
    (&["atm", "post box", "parcel locker", "vending machine"], 3.0),
    (&["fuel", "recycling", "bakery", "kiosk", "newsagent"], 5.0),
    (&["pharmacy", "chemist", "convenience", "florist", "car wash"], 10.0),
    (&["ice cream", "fast food", "viewpoint", "supermarket", "charging station"], 30.0),
    (&["cafe", "park", "library", "garden", "playground"], 45.0),
    (&["bar", "pub", "biergarten", "gallery", "beach"], 60.0),
    (&["restaurant", "cuisine", "museum", "bowling alley"], 90.0),
    (&["cinema", "theatre", "nightclub", "zoo"], 130.0),
];
const FOR_DRIVERS: [&str; 3] = ["fuel", "charging station", "car wash"];
/// An outing's end is on a whole quarter of an hour.
const END_STEP_MINUTES: f64 = 15.0;

/// For a scenario that has nothing but its map and its kind of query.
pub fn begin_trip(scenario: &mut ScenarioData, dataset: &Dataset) {
    scenario.varied = true;
    scenario.trip_id = Some(new_trip_id());
    if dataset.map().is_a_plane() {
        scenario.metric = Metric::Straight;
    }
    if dataset.map().has_streets() {
        scenario.metric = Metric::Time;
        scenario.efficient = true;
        scenario.parking_minutes = USUAL_PARKING_MINUTES;
        add_clock(scenario, dataset);
    }
    begin_query(scenario);
}

/// A trip that is not `efficient`, as an older file or a research network is, keeps the papers' objectives.
pub fn begin_query(scenario: &mut ScenarioData) {
    let has_a_clock = scenario.running_clock().is_some();
    if scenario.efficient {
        scenario.objective = Some(Objective::Balanced);
        if let Query::Meetup { meet_at, .. } = &mut scenario.query {
            // So that no one waits for the others.
            *meet_at = has_a_clock;
        }
    }
    if scenario.metric == Metric::Time {
        scenario.query.limit_together(Some(USUAL_SECONDS_TOGETHER));
    }
    if scenario.query.kind().shares_out() {
        // A long commute is nobody's unfairness.
        scenario.compare = Compare::Detour;
    }
}

/// The same question a week later, for everyone. It is balanced, as the least total ignores what is carried.
pub fn begin_the_next_trip(scenario: &mut ScenarioData) {
    *scenario = ScenarioData { efficient: true, ..scenario.aimed_at(Objective::Balanced) };
    scenario.trip_id = Some(new_trip_id());
    scenario.pinned.clear();
    while !scenario.sitting_out.is_empty() {
        scenario.join_in(0);
    }
    let rides = scenario.uses_transit();

    if let Some(clock) = &mut scenario.clock {
        clock.date = clock.date.saturating_add(1.week());
        clock.borrow_rides |= rides;
    }
}

/// The next evening. A clock that the scenario has already is kept, as the metric may only have hidden it.
pub fn add_clock(scenario: &mut ScenarioData, dataset: &Dataset) {
    let clock = scenario.clock.get_or_insert_with(next_evening);
    clock.opening_hours = clock.opening_hours.max(HoursRule::Respect);
    let categories: Vec<String> = scenario.categories().into_iter().cloned().collect();
    give_stays(scenario, &categories, dataset);
}

fn new_trip_id() -> String {
    format!("{:016x}", fastrand::u64(..))
}

fn next_evening() -> Clock {
    let now = clock::local_time();
    let date = now.date().saturating_add(i32::from(now.time() > USUAL_START).days());
    Clock {
        stay_minutes: USUAL_STAY_MINUTES,
        stays_count: true,
        whole_stays: true,
        borrow_rides: true,
        ..Clock::new(date, USUAL_START)
    }
}

/// Keeps up what was at its default `before` an edit.
pub fn follow(before: &ScenarioData, scenario: &mut ScenarioData, dataset: &Dataset) {
    // A file that gives one stay for all, and ignores opening hours, keeps that stay.
    if scenario.hours_rule() != HoursRule::Ignore {
        let known = before.categories();
        let added: Vec<String> =
            scenario.categories().into_iter().filter(|new| !known.contains(new)).cloned().collect();
        give_stays(scenario, &added, dataset);
    }
    if scenario.uses_transit() && (!before.uses_transit() || scenario.clock.is_none()) {
        scenario.clock.get_or_insert_with(next_evening).borrow_rides = true;
    }
    follow_the_end(before, scenario);
    follow_who_may(before, scenario);
}

fn give_stays(scenario: &mut ScenarioData, categories: &[String], dataset: &Dataset) {
    let Some(clock) = &mut scenario.clock else { return };
    for category in categories {
        let names = words_of(&dataset.places.key_of(category).unwrap_or_else(|| category.clone()));
        let usual =
            USUAL_STAYS.iter().find(|(kinds, _)| kinds.iter().any(|kind| names.iter().any(|name| name == kind)));
        if let Some(&(_, minutes)) = usual
            && !clock.stays.keys().any(|known| fold(known) == fold(category))
        {
            clock.stays.insert(category.clone(), minutes);
        }
        if needs_a_car(&names) && !scenario.no_parking_at.contains(category) {
            scenario.no_parking_at.push(category.clone());
        }
    }
}

/// `amenity=car_wash+fee=no` has "amenity", "car wash", "fee" and "no".
fn words_of(category: &str) -> Vec<String> {
    category.split(['=', ';', '+']).map(fold).collect()
}

/// Time for every stay and for the way between them.
pub fn usual_end(scenario: &ScenarioData) -> Option<Time> {
    let clock = scenario.clock.as_ref()?;
    let outing = scenario.query_of(QueryKind::Outing)?;
    let stays: f64 = outing.categories().iter().map(|stop| clock.minutes_at(stop)).sum();
    let hops = outing.categories().len().saturating_sub(1) as f64;
    let together =
        if hops > 0.0 { outing.most_together().unwrap_or(hops * USUAL_SECONDS_TOGETHER) / 60.0 } else { 0.0 };
    let minutes = ((stays + together) / END_STEP_MINUTES).ceil().clamp(1.0, 95.0) * END_STEP_MINUTES;
    Some(clock.start.wrapping_add(SignedDuration::from_mins(minutes as i64)))
}

/// Riders need an end to go home from. One that was set for them goes when they do.
fn follow_the_end(before: &ScenarioData, scenario: &mut ScenarioData) {
    let end_before = before.clock.as_ref().and_then(|clock| clock.end);
    let needs_one = scenario.uses_transit() && scenario.query_of(QueryKind::Outing).is_some();
    let usual = if needs_one { usual_end(scenario) } else { None };
    let Some(clock) = &mut scenario.clock else { return };
    let follows = before.uses_transit() && end_before == usual_end(before) && clock.end == end_before;
    if follows || clock.end.is_none() {
        clock.end = usual;
    }
}

pub fn who_may(members: &[Member], errand: &str) -> Vec<bool> {
    members.iter().map(|member| member.may_do(errand)).collect()
}

pub fn allow(scenario: &mut ScenarioData, errand: &str, may: &[bool]) {
    for (member, &may) in scenario.members_mut().iter_mut().zip(may) {
        if may {
            member.cannot.retain(|banned| fold(banned) != fold(errand));
        } else if member.may_do(errand) {
            member.cannot.push(errand.to_owned());
        }
    }
}

fn needs_a_car(words: &[String]) -> bool {
    words.iter().any(|word| FOR_DRIVERS.contains(&word.as_str()))
}

/// Drivers, for what is done with a car. Everyone, for other errands or where no one drives.
fn who_usually_may(members: &[Member], errand: &str) -> Vec<bool> {
    let drives = |member: &Member| member.mode == Mode::Car;
    let for_drivers = needs_a_car(&words_of(errand)) && members.iter().any(drives);
    members.iter().map(|member| !for_drivers || drives(member)).collect()
}

fn follow_who_may(before: &ScenarioData, scenario: &mut ScenarioData) {
    let errands_of = |scenario: &ScenarioData| {
        scenario.query_of(QueryKind::Errands).map(|query| query.categories().to_vec()).unwrap_or_default()
    };
    let errands_before = errands_of(before);
    let errands = errands_of(scenario);
    let everyone = vec![true; scenario.members().len()];
    for gone in errands_before.iter().filter(|errand| !errands.iter().any(|kept| fold(kept) == fold(errand))) {
        allow(scenario, gone, &everyone);
    }
    let modes = |scenario: &ScenarioData| scenario.members().iter().map(|member| member.mode).collect::<Vec<_>>();
    let group_has_changed = modes(before) != modes(scenario);
    for errand in &errands {
        let chosen = who_may(before.members(), errand);
        let mut may = who_may(scenario.members(), errand);
        let is_new = !errands_before.contains(errand) && !may.contains(&false);
        let follows = group_has_changed && chosen == who_usually_may(before.members(), errand);
        if is_new || follows || !may.contains(&true) {
            may = who_usually_may(scenario.members(), errand);
        } else if chosen.len() > 1 && chosen.iter().filter(|&&may| may).count() == 1 && may.len() > chosen.len() {
            // It was given to one member, and stays theirs when another joins.
            may[chosen.len()..].fill(false);
        }
        allow(scenario, errand, &may);
    }
}
