//! Ferries, car trains, platforms and lower levels. Positions are in metres.

use crate::planner::Solved;
use crate::support::{Control, Result};
use crate::testing::*;
use serde_json::json;

/// From one shore to the other, 3 km with 1 km of water.
fn across(between: &str, mode: &str) -> Result<Solved> {
    let scratch = Scratch::new();
    let shores = "n1 0 0 | n2 1000 0 | n3 2000 0 | n4 2990 0 | n5 1250 0 | w1 1,2 highway=residential | w2 3,4 \
     highway=residential";
    scratch.write("map.osm", osm(&format!("{shores} | {between}")));
    let member = json!({"from": town_position(0.0, 0.0), "to": town_position(3000.0, 0.0), "mode": mode});
    let query = json!({"kind": "errands", "categories": []});
    scratch.solve(
        &planner_for(0),
        &json!({"map": {"network": "map.osm"}, "metric": "time", "members": [member], "query": query}),
    )
}

fn crossing(between: &str, mode: &str) -> String {
    across(between, mode).unwrap().plan(0, &Control::default()).unwrap().trips[0].itinerary[2].text.clone()
}

#[test]
fn a_relation_gives_its_ways_their_ferry_and_its_duration() {
    for tags in ["", "route=ferry"] {
        let ferry = format!(
            "w3 2,5 {tags} | w4 5,3 {tags} | r1 :w3,:w4,platform:w1 type=route route=ferry duration=00:40 name=Gull"
        );
        assert_eq!(crossing(&ferry, "walk"), "Take the ferry Gull for 40 min");
        assert!(across(&ferry, "car").is_err() && across(&format!("{ferry} motorcar=yes"), "car").is_ok());
    }
}

#[test]
fn a_car_train_takes_cars_alone_and_a_platform_walkers() {
    let train = "w3 2,5,3 route=shuttle_train railway=rail duration=00:15";
    assert_eq!(crossing(train, "car"), "Take the car train for 15 min");
    let platform = "w3 2,3 public_transport=platform";
    assert!(across(train, "walk").is_err() && across(platform, "walk").is_ok() && across(platform, "car").is_err());
}

#[test]
fn no_one_steps_from_the_street_onto_another_level() {
    let cost = |tags: &str| {
        let corridor = format!("w3 2,3 highway=path | n6 3000 0 | n7 3000 900 | w4 2,7,6 highway=corridor {tags}");
        across(&corridor, "walk").unwrap().best().costs[0]
    };
    assert_eq!(cost("level=-2"), cost("level=1"));
    assert!(cost("level=-2") < cost("level=0"));
}
