//! One tiny map for each rule. Positions are in metres.

use crate::planner::Solved;
use crate::support::{Control, Result};
use crate::testing::*;
use serde_json::{Value, json};

/// A square block of 1 km sides, without its southern side from node 1 to node 2.
const THREE_SIDES: &str = "n1 0 0 | n2 1000 0 | n3 1000 1000 | n4 0 1000 | w1 2,3,4,1 highway=residential";

type Spot = (f64, f64);

fn trip(map: &str, mode: &str, from: Spot, to: Spot, more: Value, seed: u64) -> Result<Solved> {
    let scratch = Scratch::new();
    scratch.write("map.osm", osm(map));
    let member = json!({"from": town_position(from.0, from.1), "to": town_position(to.0, to.1), "mode": mode});
    let query = json!({"kind": "errands", "categories": []});
    let mut scenario = json!({"map": {"network": "map.osm"}, "members": [member], "query": query});
    scenario.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    scratch.solve(&planner_for(seed), &scenario)
}

/// The same with and without the hierarchy, and as long as its path.
fn metres(map: &str, mode: &str, from: Spot, to: Spot) -> u32 {
    let [quick, plain] = [0, 1].map(|seed| {
        let solved = trip(map, mode, from, to, json!({}), seed).unwrap();
        let routes = solved.routes(solved.best(), &Control::default()).unwrap();
        let sides = routes[0][0].legs.iter().flat_map(|leg| leg.path.windows(2));
        let drawn: f64 = sides.map(|side| crate::geometry::great_circle(side[0], side[1])).sum();
        let cost = solved.problem.unit.value(solved.best().costs[0]);
        assert!((drawn - cost).abs() < 0.5, "{drawn} m are drawn for {cost}");
        cost.round() as u32
    });
    assert_eq!(quick, plain);
    quick
}

fn seconds(map: &str, mode: &str, from: Spot, to: Spot) -> f64 {
    let solved = trip(map, mode, from, to, json!({"metric": "time"}), 0).unwrap();
    solved.problem.unit.value(solved.best().costs[0])
}

/// A crossroads at node 5, with arms of 100 m to the south, west, north and east.
const CROSSROADS: &str = "n5 0 0 | n1 0 -100 | n2 -100 0 | n3 0 100 | n4 100 0 | n6 0 10
    w1 1,5 highway=primary | w2 5,2 highway=primary | w3 5,6,3 highway=primary | w4 5,4 highway=primary";

#[test]
fn a_banned_turn_is_made_good_by_turning_round_at_a_junction_and_not_at_a_crossing() {
    let zebra = "n7 -10 10 | n8 10 10 | w7 7,6,8 highway=footway";
    let map = format!("{CROSSROADS} | {zebra} | r1 from:w1,via:n5,to:w2 type=restriction restriction=no_left_turn");
    let south = (0.0, -50.0);
    let west = (-50.0, 0.0);
    assert_eq!([metres(&map, "car", south, west), metres(&map, "car", west, south)], [300, 100]);
    assert_eq!(metres(&map, "walk", south, west), 100);
}

#[test]
fn an_only_turn_bans_the_others_for_those_it_binds() {
    let map =
        format!("{CROSSROADS} | r1 from:w1,via:n5,to:w3 type=restriction restriction=only_straight_on except=bicycle");
    let lengths = ["car", "bike"].map(|mode| metres(&map, mode, (0.0, -50.0), (50.0, 0.0)));
    assert_eq!((lengths, metres(&map, "car", (0.0, -50.0), (0.0, 50.0))), ([300, 100], 100));
}

#[test]
fn a_restriction_from_a_way_into_itself_leaves_it_open_straight_on() {
    let through = "n5 0 0 | n1 0 -100 | n3 0 100 | n4 100 0 | w1 1,5,3 highway=primary | w4 5,4 highway=primary";
    for rule in ["no_u_turn", "only_straight_on"] {
        let map = format!("{through} | r1 from:w1,via:n5,to:w1 type=restriction restriction={rule}");
        assert_eq!(metres(&map, "car", (0.0, -50.0), (0.0, 50.0)), 100, "{rule}");
    }
}

#[test]
fn a_ban_by_way_of_several_ways_holds_only_for_the_whole_of_them() {
    let map = "n1 0 0 | n2 500 0 | n3 1000 0 | n4 1000 40 | n5 500 40 | n6 0 40 | n7 500 20 | n8 500 -200
        w1 1,2 highway=primary oneway=yes | w2 2,3,4,5 highway=primary oneway=yes | w3 5,6 highway=primary oneway=yes
        w4 6,1 highway=primary oneway=yes | w5 7,2 highway=primary | w6 7,5 highway=primary
        w7 8,2 highway=primary oneway=yes
        w8 3,8 highway=primary oneway=yes
        r1 from:w1,via:w6,via:w5,to:w3 type=restriction restriction=no_u_turn";
    assert_eq!(metres(map, "car", (400.0, 0.0), (400.0, 40.0)), 1240);
    // From a side street, and to a point on the via ways, they may be used.
    assert_eq!(metres(map, "car", (500.0, -100.0), (400.0, 40.0)), 240);
    assert_eq!(metres(map, "car", (400.0, 0.0), (500.0, 30.0)), 130);
}

#[test]
fn a_limited_way_is_no_shortcut_but_leads_to_what_lies_on_it() {
    for access in ["destination", "customers"] {
        let map = format!(
            "{THREE_SIDES} | n5 500 0 | w2 1,5 highway=service access={access} | w3 5,2 highway=service access={access}"
        );
        assert_eq!(metres(&map, "car", (0.0, 0.0), (1000.0, 0.0)), 3000);
        assert_eq!(metres(&map, "car", (0.0, 100.0), (900.0, 0.0)), 1000);
        assert_eq!(metres(&map, "car", (100.0, 0.0), (1000.0, 100.0)), 1000);
        assert_eq!(metres(&map, "car", (100.0, 0.0), (900.0, 0.0)), 800);
    }
}

#[test]
fn a_home_behind_a_private_gate_leaves_by_it_and_no_one_else_passes() {
    let estate =
        "n5 10 0 barrier=gate access=private | n6 990 0 barrier=gate access=private | w2 1,5,6,2 highway=residential";
    let map = format!("{THREE_SIDES} | {estate}");
    for mode in ["walk", "bike", "car"] {
        assert_eq!(metres(&map, mode, (0.0, 100.0), (1000.0, 100.0)), 2800, "{mode}");
        assert_eq!(metres(&map, mode, (400.0, 0.0), (1000.0, 100.0)), 700, "{mode}");
    }
}

#[test]
fn starting_on_a_limited_street_opens_no_private_one() {
    let lane = "n5 -300 0 | w2 5,1 highway=service access=destination | w3 1,2 highway=service access=private";
    assert_eq!(metres(&format!("{THREE_SIDES} | {lane}"), "car", (-300.0, 0.0), (1000.0, 100.0)), 3200);
}

#[test]
fn a_point_joins_the_connected_street_and_not_the_nearer_one_that_is_cut_off_or_overhead() {
    let nearer = [
        "n5 -40 -600 | n6 -40 1600 | w2 5,6 highway=residential",
        "n5 -40 0 | n6 -40 1000 | w2 1,5,6,4 highway=trunk motorroad=yes",
        "n5 -40 0 | n6 -40 1000 | w2 1,5,6,4 highway=primary bridge=yes",
        "n5 -40 0 | n6 -40 1000 | w2 1,5,6 highway=service oneway=yes",
        "n5 -40 0 | n6 -40 1000 | w2 1,5,6 highway=service access=private",
    ];
    for street in nearer {
        assert_eq!(metres(&format!("{THREE_SIDES} | {street}"), "car", (-30.0, 500.0), (0.0, 600.0)), 130, "{street}");
    }
}

#[test]
fn a_street_that_a_restriction_makes_a_trap_is_not_joined() {
    let trap = "n5 -300 0 | n6 -300 300 | w2 1,5,6 highway=service oneway=yes | w3 6,1 highway=service oneway=yes
        r1 from:w3,via:n1,to:w2 type=restriction restriction=only_right_turn";
    assert_eq!(metres(&format!("{THREE_SIDES} | {trap}"), "car", (-150.0, 150.0), (0.0, 600.0)), 600);
}

#[test]
fn a_point_on_a_junction_is_not_bound_to_a_one_way_street_that_meets_there() {
    for ways in ["w2 1,2 highway=residential oneway=yes", "w0 1,2 highway=residential oneway=yes"] {
        let map = format!("{THREE_SIDES} | {ways}");
        assert_eq!(metres(&map, "car", (0.0, 0.0), (0.0, 100.0)), 100);
        assert_eq!(metres(&map, "car", (1000.0, 100.0), (1000.0, 0.0)), 100);
    }
}

#[test]
fn two_towns_with_no_road_between_them_both_work() {
    let map = format!("{THREE_SIDES} | n5 9000 0 | n6 9400 0 | w2 5,6 highway=residential");
    assert_eq!(metres(&map, "car", (9000.0, 0.0), (9300.0, 0.0)), 300);
    assert_eq!(metres(&map, "car", (0.0, 0.0), (0.0, 300.0)), 300);
}

#[test]
fn a_condition_is_judged_at_the_clocks_start_and_ignored_without_one() {
    let closures = [
        "w2 1,2 highway=residential motor_vehicle:conditional=no~@~(Nov-Apr)",
        "n5 500 0 barrier=gate access:conditional=no~@~(22:00-06:00) | w2 1,5,2 highway=residential",
    ];
    for closure in closures {
        let length = |clock: Value| {
            let solved = trip(
                &format!("{THREE_SIDES} | {closure}"),
                "car",
                (0.0, 0.0),
                (1000.0, 0.0),
                json!({"clock": clock}),
                0,
            );
            (f64::from(solved.unwrap().best().costs[0].0) / 100.0).round()
        };
        let clocks = [
            json!({"date": "2027-01-15", "start": "23:00"}),
            json!({"date": "2027-07-15", "start": "12:00"}),
            Value::Null,
        ];
        assert_eq!(clocks.map(length), [3000.0, 1000.0, 1000.0], "{closure}");
    }
}

#[test]
fn signals_and_giving_way_take_time_and_no_length() {
    let across = |map: &str| seconds(map, "car", (0.0, -100.0), (0.0, 100.0));
    let alone = across("n1 0 -100 | n3 0 100 | w1 1,3 highway=primary");
    let minor = CROSSROADS
        .replace("5,2 highway=primary", "5,2 highway=tertiary")
        .replace("5,4 highway=primary", "5,4 highway=tertiary");
    let with_signals = CROSSROADS.replace("n5 0 0", "n5 0 0 highway=traffic_signals");
    let times = [alone, across(&minor), across(CROSSROADS), across(&with_signals)];
    assert!(times.is_sorted_by(|less, more| less + 0.1 < *more), "{times:?}");
    assert_eq!(metres(&with_signals, "car", (0.0, -100.0), (0.0, 100.0)), 200);
}

#[test]
fn a_square_is_crossed_in_straight_lines_around_what_stands_in_it() {
    let paths = "n1 -100 0 | n2 0 0 | n3 0 -50 | n4 120 -50 | n5 120 0 | n6 120 50 | n7 0 50 | n8 220 0
        w1 1,2 highway=footway | w2 5,8 highway=footway";
    let walk = |square: &str| metres(&format!("{paths} | {square}"), "walk", (-100.0, 0.0), (220.0, 0.0));
    assert_eq!(walk("w3 2,3,4,5,6,7,2 highway=pedestrian area=yes"), 320);
    assert_eq!(walk("w3 2,3,4,5,6,7,2 highway=pedestrian"), 420);
    let halves = "w3 2,3,4,5 | w4 2,7,6,5";
    assert_eq!(walk(&format!("{halves} | r1 outer:w3,outer:w4 type=multipolygon highway=pedestrian")), 320);
    let pond = "n10 40 -30 | n11 80 -30 | n12 80 40 | n13 40 40 | w5 10,11,12,13,10";
    let with_pond = format!("{halves} | {pond} | r1 outer:w3,outer:w4,inner:w5 type=multipolygon highway=pedestrian");
    assert_eq!(walk(&with_pond), 340);
    // A building juts in from the north, to 30 m south of the straight line.
    assert_eq!(
        walk("n10 40 50 | n11 40 -30 | n12 80 -30 | n13 80 50 | w3 2,3,4,5,6,13,12,11,10,7,2 highway=footway area=yes"),
        340
    );
}

#[test]
fn a_ferry_takes_its_duration_and_is_called_a_ferry() {
    let map = "n1 0 0 | n2 400 0 | n3 3400 0 | n4 3800 0 | w1 1,2 highway=residential | w2 3,4 highway=residential
        w3 2,3 route=ferry duration=PT20M";
    let solved = trip(map, "walk", (0.0, 0.0), (3800.0, 0.0), json!({"metric": "time"}), 0).unwrap();
    let hops = solved.routes(solved.best(), &Control::default()).unwrap().remove(0);
    let legs: Vec<_> = solved.leg_answers(&hops[0]).iter().map(|leg| (leg.mode, leg.cost.round())).collect();
    assert_eq!(legs, [("walk", 300.0), ("ferry", 1200.0), ("walk", 300.0)]);
    assert_eq!(solved.itinerary(solved.best(), &hops)[2].text, "Take the ferry for 20 min");
}
