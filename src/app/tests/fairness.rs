//! The cards, the limit on the gap, and fairness from one trip to the next.

use super::*;
use crate::scenario::Objective;
use crate::testing::{town, town_position};

/// Two live in the west and one in the east, with a cafe every 200 m between them.
fn a_lopsided_group(scratch: &Scratch) -> Session {
    let cafes: Vec<_> = (0..8).map(|step| ("cafe", f64::from(step) * 200.0, 0.0)).collect();
    scratch.write("town.osm", town(8, 200.0, &cafes, || "highway=residential"));
    let member = |name: &str, east: f64| serde_json::json!({"name": name, "from": town_position(east, 0.0)});
    let trip = serde_json::json!({
        "map": {"network": "town.osm"},
        "metric": "time",
        "members": [member("West", 0.0), member("Near", 0.0), member("East", 1200.0)],
        "query": {"kind": "outing", "stops": ["cafe"]},
        "clock": {"date": "2027-01-15", "start": "18:00"},
        "objective": "balanced",
        "efficient": true,
    });
    Session::start(scratch, &[scratch.write("trip.json", trip.to_string())])
}

#[test]
fn a_card_previews_under_the_pointer_and_a_click_chooses_it() {
    let scratch = Scratch::new();
    let mut session = a_lopsided_group(&scratch);
    assert_eq!(session.stop_names(), ["cafe2"]);
    assert!(session.shows("East: 20 min"));
    session.harness.get_by_role_and_label(egui::Role::Button, "Least travel").hover();
    session.settle();
    assert!(session.shows("East: 30 min"));
    assert_eq!(session.scenario().objective(), Objective::Balanced);
    session.click("Most even");
    assert_eq!(session.stop_names(), ["cafe3"]);
}

#[test]
fn equal_cards_merge() {
    let scratch = Scratch::new();
    let mut session = a_lopsided_group(&scratch);
    session.click_each(&["More for B", "Sit this one out"]);
    let titles: Vec<String> = session.state().solver.cards().cards.iter().map(|card| card.title()).collect();
    assert_eq!(titles, ["Balanced · Least travel · Most even"]);
    session.click("Near joins in");
    assert_eq!(session.state().solver.cards().cards.len(), 3);
}

#[test]
fn a_limit_on_the_gap_says_who_gains_and_who_loses() {
    let scratch = Scratch::new();
    let mut session = a_lopsided_group(&scratch);
    session.click_each(&["Set your own limit", "Limit the gap"]);
    session.type_into("The largest gap, as a number", "1");
    assert!(session.shows("Shorter for East by 5 min. Longer for West by 5 min and Near by 5 min."));
}

#[test]
fn a_trip_that_was_made_favours_whoever_went_furthest_and_can_be_taken_back() {
    let scratch = Scratch::new();
    let mut session = a_lopsided_group(&scratch);
    session.click("Balanced");
    let before = session.scenario().clone();
    session.click_each(&["Least travel", "We went"]);
    assert!(session.shows("East is owed 30 min."));
    assert!(session.shows("That has moved the plan. Shorter for East by 10 min."));
    assert_eq!(session.stop_names(), ["cafe4"]);
    assert_eq!(session.scenario().clock.as_ref().unwrap().date.day(), 22);
    session.press(Modifiers::COMMAND, Key::S);

    let mut next_week = Session::start(&scratch, &[]);
    next_week.click_each(&["1 earlier trip", "Take back the last"]);
    assert_eq!(next_week.scenario(), &before);
    next_week.press(Modifiers::COMMAND, Key::Z);
    next_week.click("Reset the earlier trips");
    assert_eq!(next_week.stop_names(), ["cafe2"]);
}

#[test]
fn a_new_plans_stops_come_into_view() {
    let scratch = Scratch::new();
    let mut session = a_lopsided_group(&scratch);
    session.click_each(&["Zoom in", "Zoom in", "Least travel"]);
    let view = session.window().panels.map.camera.view.unwrap();
    assert!(view.screen.contains(crate::app::widgets::paint::point(session.at(0.0, 0.0))));
}
