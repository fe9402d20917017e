//! Plans that depend on the place and the day. Positions are in metres, in Germany.

use super::with;
use crate::support::Control;
use crate::testing::*;
use serde_json::{Value, json};

/// A way of 1 km through a park, and one of 2 km around it. Both take 12.5 minutes a kilometre.
fn park(gate: &str, path: &str) -> String {
    osm(&format!(
        "n1 0 0 | n2 100 0 | n3 500 0 {gate} | n4 900 0 | n5 1000 0 amenity=bar name=Inn opening_hours=10:00-04:00
         n6 100 500 | n7 900 500 | n8 1000 10 amenity=cafe name=Kiosk opening_hours=24/7;PH~10:00-23:00
         w1 1,2 highway=residential | w2 2,3,4 highway=footway {path} | w3 4,5 highway=residential
         w4 2,6,7,4 highway=residential"
    ))
}

fn outing(stops: &[&str], clock: Value) -> Value {
    json!({
        "map": {"network": "park.osm"}, "metric": "time", "members": [{"from": town_position(0.0, 0.0)}],
        "query": {"kind": "outing", "stops": stops}, "clock": clock,
    })
}

#[test]
fn the_way_there_is_judged_at_the_start_and_the_way_home_at_the_end() {
    let by_day = [
        ("barrier=gate opening_hours=06:00-20:00", ""),
        ("", "opening_hours=6am-8pm"),
        ("", "foot:conditional=no~@~(20:00-06:00)"),
    ];
    for (gate, path) in by_day {
        let scratch = Scratch::new();
        scratch.write("park.osm", park(gate, path));
        for (times, kilometres) in [
            (json!({"start": "12:00", "stay_minutes": 240}), 2.0),
            (json!({"start": "18:00", "stay_minutes": 240}), 3.0),
            (json!({"start": "18:00", "end": "01:00"}), 3.0),
            (json!({"start": "21:00"}), 4.0),
        ] {
            for algorithm in ["auto", "exhaustive", "gnn"] {
                let clock = with(&times, json!({"date": "2024-03-05"}));
                let scenario = with(&outing(&["bar"], clock), json!({"algorithm": algorithm}));
                let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
                let trip = &solved.plan(0, &Control::default()).unwrap().trips[0];
                assert_eq!(trip.hops[0].cost + trip.hops[1].cost, trip.cost);
                assert!(
                    (f64::from(trip.cost.0) / 75_000.0 - kilometres).abs() < 0.02,
                    "{gate}{path} {times} {algorithm}"
                );
            }
        }
    }
}

#[test]
fn a_way_keeps_its_season_and_a_bar_across_it_stops_no_walker() {
    for (gate, path, in_january, in_july) in [
        ("", "seasonal=spring;summer", 4, 2),
        ("", "ice_road=yes", 2, 4),
        ("barrier=lift_gate opening_hours=06:00-07:00", "", 2, 2),
    ] {
        let scratch = Scratch::new();
        scratch.write("park.osm", park(gate, path));
        let kilometres = |date: &str| {
            let solved = scratch.solve(&planner_for(0), &outing(&["bar"], json!({"date": date, "start": "12:00"})));
            (solved.unwrap().best().costs[0].0 + 30_000) / 75_000
        };
        assert_eq!(["2024-01-16", "2024-07-16"].map(kilometres), [in_january, in_july], "{gate}{path}");
    }
}

#[test]
fn on_a_holiday_a_place_that_says_nothing_of_it_gets_a_caution() {
    let scratch = Scratch::new();
    scratch.write("park.osm", park("", ""));
    let warnings = |date: &str| {
        let clock = json!({"date": date, "start": "12:00", "opening_hours": "respect"});
        scratch.solve(&planner_for(0), &outing(&["cafe", "bar"], clock)).unwrap().warnings.concat()
    };
    assert_eq!(warnings("2024-10-03"), "3 October is a public holiday. Check that Inn is open.");
    assert_eq!(warnings("2024-05-30"), "30 May is a public holiday in parts of the country. Check that Kiosk is open.");
    assert_eq!(warnings("2024-10-04"), "");
}
