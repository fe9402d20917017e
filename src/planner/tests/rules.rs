//! What the rules of real plans say to a person: in errors, itineraries and the reasons against a place.

use super::*;
use crate::solve::Visit;
use crate::support::Remedy;

/// One street, walked at 80 m a minute, with a member at its west end. It is Tuesday at 18:00.
fn high_street() -> (Scratch, Value) {
    let scratch = Scratch::new();
    let objects = "n1 0 0 | n2 800 0 | n3 4000 0 | n4 800 400 | w1 1,2,3 highway=residential name=High~Street
        w2 2,4 highway=residential
        n10 400 0 amenity=cafe name=Early opening_hours=07:00-18:10
        n11 800 0 amenity=cafe name=Late opening_hours=12:00-23:00 diet:vegan=yes
        n12 1200 0 amenity=bar name=Night opening_hours=19:00-02:00
        n13 3600 0 amenity=bar name=Far
        n14 1600 0 amenity=bank name=Savings opening_hours=Mo-Fr~09:00-14:00";
    scratch.write("street.osm", osm(objects));
    let scenario = json!({
        "map": {"network": "street.osm"},
        "metric": "time",
        "members": [{"name": "West", "from": town_position(0.0, 0.0)}],
        "query": {"kind": "outing", "stops": ["cafe", "bar"]},
        "clock": {"date": "2024-03-05", "start": "18:00", "stay_minutes": 30, "opening_hours": "respect"},
    });
    (scratch, scenario)
}

fn outing(stops: &[&str]) -> Value {
    json!({"query": {"kind": "outing", "stops": stops}})
}

fn itinerary(solved: &Solved) -> String {
    let routes = solved.routes(solved.best(), &Control::default()).unwrap();
    let lines = solved
        .itinerary(solved.best(), &routes[0])
        .into_iter()
        .map(|line| format!("{} {}", line.time.unwrap_or_default(), line.text));
    lines.map(|line| line.trim().to_owned()).collect::<Vec<_>>().join("; ")
}

fn place_named(solved: &Solved, name: &str) -> Visit {
    let mut visits = solved.problem.layers.iter().flat_map(|layer| (0..layer.len()).map(|slot| layer.visit(slot)));
    visits.find(|visit| solved.problem.label(visit) == name).unwrap()
}

#[test]
fn an_itinerary_has_its_times_its_waits_and_the_way_back_to_the_car() {
    let (scratch, mut scenario) = high_street();
    scenario["members"][0]["mode"] = json!("car");
    scenario["query"]["mode"] = json!("walk");
    scenario["parking_minutes"] = json!(5);
    let said = itinerary(&scratch.solve(&planner_for(0), &scenario).unwrap());
    let expected = [
        "Allow 5 min to park; 18:00 Late (cafe); 18:30 Leave; Walk 5 min together",
        "Wait 25 min until it opens; 19:00 Night (bar); 19:30 Leave; Walk 5 min; 19:3",
        "Back at the car, by Late; Drive",
    ];
    assert!(expected.iter().all(|words| said.contains(words)), "{said}");
}

#[test]
fn when_nothing_is_open_the_error_says_when_it_will_be() {
    let (scratch, scenario) = high_street();
    let error = scratch.solve(&planner_for(0), &with(&scenario, outing(&["bank", "cafe"]))).err().unwrap();
    assert_eq!(
        error.to_string(),
        "The bank Savings is not open at 18:00 on Tue 5 Mar for a stay of 30 min. It next opens at 09:00 on Wed 6 Mar."
    );
    assert_eq!(error.remedies(), [Remedy::StartAt(jiff::civil::date(2024, 3, 6).at(9, 0, 0, 0)), Remedy::IgnoreHours]);
}

#[test]
fn an_end_binds_with_opening_hours_and_is_otherwise_warned_of() {
    let (scratch, mut scenario) = high_street();
    let planner = planner_for(0);
    scenario["clock"]["end"] = json!("18:20");
    let error = scratch.solve(&planner, &scenario).err().unwrap();
    assert!(error.to_string().contains("at 19:00 at the earliest"), "{error}");
    assert_eq!(error.remedies(), [Remedy::EndAt(jiff::civil::time(19, 30, 0, 0))]);
    scenario["clock"]["opening_hours"] = json!("ignore");
    let warnings = scratch.solve(&planner, &scenario).unwrap().warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("after the end at 18:20"), "{warnings:?}");
}

#[test]
fn unknown_hours_are_marked_or_left_out_but_an_own_place_is_always_open() {
    let (scratch, scenario) = high_street();
    let planner = planner_for(0);
    let mut scenario = with(&scenario, outing(&["bar", "The hall"]));
    scenario["own_places"] = json!([{"category": "the hall", "name": "Town hall", "at": town_position(2000.0, 0.0)}]);
    let answer = scratch.solve(&planner, &scenario).unwrap().answer(&Options::default()).unwrap();
    let stops = answer.plans[0].members[0].stops.iter().map(|stop| (stop.id.as_str(), stop.hours_unknown));
    assert_eq!(stops.collect::<Vec<_>>(), [("node/13", true), ("own/1", false)]);
    scenario["clock"]["opening_hours"] = json!("known");
    assert!(scratch.solve(&planner, &scenario).err().unwrap().to_string().starts_with("No bar is open at 18:00"));
    scenario["clock"]["start"] = json!("19:00");
    assert!(itinerary(&scratch.solve(&planner, &scenario).unwrap()).contains("19:00 Night (bar)"));
}

#[test]
fn a_category_can_be_two_at_once_and_a_venue_any_junction() {
    let (scratch, mut scenario) = high_street();
    let planner = planner_for(0);
    scenario["clock"]["opening_hours"] = json!("ignore");
    let chosen = |scenario: &Value| {
        let solved = scratch.solve(&planner, scenario).unwrap();
        solved.stop_answer(&solved.best().visits[0][0]).id
    };
    assert_eq!(chosen(&with(&scenario, outing(&["cafe"]))), "node/10");
    assert_eq!(chosen(&with(&scenario, outing(&["bar;cafe + diet:vegan=yes"]))), "node/11");
    let members = json!([{"from": town_position(0.0, 0.0)}, {"from": town_position(1700.0, 0.0)}]);
    let mut anywhere = with(&scenario, json!({"members": members, "query": {"kind": "meetup", "venue": "Anywhere"}}));
    assert_eq!(chosen(&anywhere), "junction/2");
    anywhere["own_places"] = json!([{"category": "anywhere", "at": town_position(3000.0, 0.0)}]);
    assert_eq!(chosen(&anywhere), "own/1");
}

#[test]
fn a_place_is_closed_then_too_far_or_already_visited() {
    let (scratch, mut scenario) = high_street();
    let planner = planner_for(0);
    let control = Control::default();
    let rule_against = |solved: &Solved, name: &str, plan: usize| {
        solved.rule_against(&place_named(solved, name), &solved.plan(plan, &control).unwrap()).unwrap_or_default()
    };
    scenario["members"][0]["most"] = json!(3600);
    let solved = scratch.solve(&planner, &scenario).unwrap();
    assert_eq!(rule_against(&solved, "Early", 0), "Closed then: it shuts at 18:10, before a visit from 18:00 is over.");
    assert_eq!(rule_against(&solved, "Far", 0), "");
    assert_eq!(
        solved.best_plan_with(&place_named(&solved, "Far"), &control).unwrap(),
        "Too far for West: their trip would be at least 1 h 30 min 01 s, and the limit is 1 h."
    );

    scenario["members"][0]["most"] = json!(null);
    scenario["clock"] = json!(null);
    let two_bars = scratch.solve(&planner, &with(&scenario, outing(&["bar", "bar"]))).unwrap();
    assert!(rule_against(&two_bars, "Far", 0).starts_with("Already visited: it is stop"));
    let varied = scratch.solve(&planner, &with(&scenario, json!({"alternatives": 3, "varied": true}))).unwrap();
    assert_eq!(varied.outcome.plans.len(), 2);
    assert!(rule_against(&varied, "Night", 1).starts_with("Already visited: it is in plan 1"));
}

/// A cinema whose last show is too early for a dinner and a drink before it, and a bar with no hours.
fn an_early_cinema(scratch: &Scratch) -> Value {
    let objects = "n1 0 0 | n2 900 0 | w1 1,2 highway=residential
        n10 100 10 amenity=restaurant opening_hours=12:00-24:00 | n11 200 10 amenity=pub opening_hours=12:00-24:00
        n12 300 10 amenity=cinema opening_hours=09:00-20:30 | n13 400 10 amenity=pub name=Anchor";
    scratch.write("town.osm", osm(objects));
    json!({
        "map": {"network": "town.osm"},
        "metric": "time",
        "members": [{"from": town_position(0.0, 0.0)}],
        "query": {"kind": "outing", "stops": ["restaurant", "pub", "cinema"]},
        "clock": {"date": "2024-03-05", "start": "18:00", "stay_minutes": 90, "opening_hours": "known"},
    })
}

fn refusal_of(scratch: &Scratch, scenario: &Value) -> crate::Error {
    planner_for(0).solve(&Scenario(scratch.parse(scenario))).unwrap_err()
}

#[test]
fn the_repairs_are_those_that_work_and_the_nearest_leads() {
    let scratch = Scratch::new();
    let error = refusal_of(&scratch, &an_early_cinema(&scratch));
    let earlier = Remedy::StartAt(jiff::civil::date(2024, 3, 5).at(15, 0, 0, 0));
    assert_eq!(error.remedies(), [Remedy::AnyOrder, earlier, Remedy::IgnoreHours]);
}

#[test]
fn a_pinned_place_with_unknown_hours_is_named() {
    let scratch = Scratch::new();
    let changes = json!({"query": {"kind": "outing", "stops": ["pub"]}, "pinned": {"pub": "node/13"}});
    let error = refusal_of(&scratch, &with(&an_early_cinema(&scratch), changes));
    assert_eq!(error.to_string(), "The hours of Anchor are not known, so it does not count as open.");
    assert_eq!(error.remedies(), [Remedy::AllowUnknownHours, Remedy::Unpin("pub".into()), Remedy::IgnoreHours]);
}

#[test]
fn no_one_parks_where_they_drive_in() {
    let (scratch, scenario) = high_street();
    let driver = json!({"members": [{"from": town_position(0.0, 0.0), "mode": "car"}], "parking_minutes": 5});
    let parks = with(&with(&scenario, outing(&["cafe"])), driver);
    let drives_in = with(&parks, json!({"no_parking_at": ["Cafe"]}));
    let planner = planner_for(0);
    let [with_parking, without] =
        [parks, drives_in].map(|scenario| scratch.solve(&planner, &scenario).unwrap().best().costs[0].0);
    assert_eq!(with_parking - without, 5 * 6000);
}

#[test]
fn errands_whose_tables_would_not_fit_are_refused_at_once() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(2, 500.0, &[], || "highway=residential"));
    let rows = (0..90_000).map(|shop| town_spot(f64::from(shop % 300), f64::from(shop / 300)));
    let rows: String = rows.map(|(lon, lat)| format!("shop,{lat},{lon}\n")).collect();
    scratch.write("shops.csv", format!("category,lat,lon\n{rows}"));
    let scenario = json!({
        "map": {"network": "town.osm", "places": ["shops.csv"]}, "members": vec![json!({"from": town_position(0.0,
        0.0)}); 256],
        "query": {"kind": "errands", "categories": ["shop"]},
    });
    let refusal = scratch.solve(&planner_for(1), &scenario).err().unwrap().to_string();
    assert!(refusal.starts_with("256 members among 90,000 places need more than 600 MB"), "{refusal}");
}
