//! A plan in words: figures that add up, directions, and the chosen alternative.

use super::*;
use crate::planner::explaining::directions;
use crate::routing::Leg;

/// The whole minutes that a line of an itinerary accounts for.
fn minutes_in(text: &str) -> i64 {
    let words: Vec<&str> = text.split([' ', ',']).collect();
    let amount = |pair: &[&str]| match pair[1] {
        "min" => pair[0].parse().unwrap(),
        "h" => 60 * pair[0].parse::<i64>().unwrap(),
        _ => 0,
    };
    words.windows(2).map(amount).sum()
}

#[test]
fn the_lines_of_an_itinerary_add_up_to_the_trip_and_the_gap_is_between_two_trips() {
    let scratch = Scratch::new();
    let planner = planner_for(0);
    let mut random = fastrand::Rng::with_seed(5);
    let mut rides = 0;
    for round in 0..12 {
        let mut near =
            |lat: f64, lon: f64| json!({"lat": lat + 0.001 * random.f64(), "lon": lon + 0.002 * random.f64()});
        let members = ["walk", "transit", "bike", "transit"]
            .map(|mode| json!({"from": near(60.1775, 24.949), "to": near(60.1645, 24.938), "mode": mode}));
        let queries = [
            json!({"kind": "outing", "stops": ["cafe", "museum", "bar"]}),
            json!({"kind": "errands", "categories": ["bank", "pharmacy"]}),
            json!({"kind": "meetup", "venue": "library", "meet_at": round % 2 == 0}),
        ];
        let scenario = json!({
            "map": {"network": "builtin:helsinki", "timetables": ["builtin:helsinki-trams"]},
            "metric": "time", "members": members, "query": queries[round % 3],
            "clock": {"date": "2027-01-15", "start": "18:07", "end": "22:00", "stay_minutes": 20},
        });
        let solved = scratch.solve(&planner, &scenario).unwrap();
        let figures = solved.figures(solved.best());
        let routes = solved.routes(solved.best(), &Control::default()).unwrap();
        let trip =
            |hops: &Vec<Hop>| solved.itinerary(solved.best(), hops).iter().map(|line| minutes_in(&line.text)).sum();
        let trips: Vec<i64> = routes.iter().map(trip).collect();
        assert_eq!(trips, figures.trips, "round {round}");
        assert_eq!(figures.gap(), trips.iter().max().unwrap() - trips.iter().min().unwrap());
        rides += routes.iter().flatten().filter(|hop| hop.has_a_ride()).count();
    }
    assert!(rides > 5);
}

fn crossroads(scratch: &Scratch) -> Value {
    let objects = "n1 0 0 | n2 410 0 | n3 800 0 | n4 410 300 | n5 600 300 | n6 600 500
        w1 1,2,3 highway=residential name=High~Street | w2 2,4 highway=residential name=Mill~Lane
        w3 4,5,6 highway=footway
        n10 600 500 amenity=cafe name=Top
        n11 800 0 amenity=cafe name=East addr:street=High~Street addr:housenumber=9";
    scratch.write("town.osm", osm(objects));
    json!({
        "map": {"network": "town.osm"},
        "metric": "time",
        "members": [{"from": town_position(0.0, 0.0)}, {"from": town_position(410.0, 40.0)}],
        "query": {"kind": "meetup", "venue": "cafe"},
        "alternatives": 2,
    })
}

#[test]
fn figures_are_made_finer_rather_than_seem_to_break_a_limit() {
    let scratch = Scratch::new();
    let scenario = crossroads(&scratch);
    let said = |change: Value| {
        let solved = scratch.solve(&planner_for(0), &with(&scenario, change)).unwrap();
        (solved.figures(solved.best()).to_string(), solved.missed_limit(solved.best()))
    };
    assert_eq!(said(json!({})), ("15 min in all, longest trip 10 min, gap 5 min".into(), None));
    assert_eq!(
        said(json!({"max_envy": 282})),
        ("15 min 24 s in all, longest trip 10 min, gap 4 min 36 s".into(), None)
    );
    assert_eq!(
        said(json!({"max_envy": 120})).1.unwrap(),
        "The trips differ by 5 min, which misses the limit of 2 min. No plan is more equal."
    );
}

#[test]
fn a_chosen_alternative_is_found_again_and_its_way_is_given_street_by_street() {
    let scratch = Scratch::new();
    let scenario = crossroads(&scratch);
    let solved = scratch.solve(&planner_for(0), &with(&scenario, json!({"chosen": [["node/10"]]}))).unwrap();
    assert_eq!(solved.in_short(0), "East · High Street 9");
    assert_eq!(solved.answer(&Options::default()).unwrap().chosen, Some(1));
    let leg: Leg = solved.routes(solved.chosen(), &Control::default()).unwrap()[0][0].legs[0].clone();
    assert_eq!(
        Vec::from_iter(
            directions::turns(solved.dataset.map(), crate::map::Traffic::Foot, &leg.path)
                .into_iter()
                .map(|turn| turn.words)
        ),
        [
            "Head east on High Street, 410 m",
            "Turn left into Mill Lane, 300 m",
            "Turn right into a path, 190 m",
            "Turn left into a path, 200 m"
        ]
    );
    let gone = scratch.solve(&planner_for(0), &with(&scenario, json!({"chosen": [["node/99"]]}))).unwrap();
    assert!(gone.warnings == [CHOICE_IS_GONE] && std::ptr::eq(gone.chosen(), gone.best()));
}

#[test]
fn a_plan_is_plain_data_with_its_stops_legs_and_directions() {
    let scratch = Scratch::new();
    let solved = scratch.solve(&planner_for(0), &crossroads(&scratch)).unwrap();
    let plan = solved.with_directions(&solved.plan(0, &Control::default()).unwrap(), 0..1);
    let written = serde_json::to_value(&plan).unwrap();
    assert_eq!(written["stops"][0]["place"]["category"], "cafe");
    let leg = &written["trips"][0]["hops"][0]["legs"][0];
    assert_eq!(leg["kind"], json!({"street": "foot"}));
    assert_eq!(leg["turns"][0]["street"], "High Street");
}

#[test]
fn directions_follow_the_ways_taken_through_corners_and_roundabouts() {
    let scratch = Scratch::new();
    let objects = "n1 0 0 | n2 200 0 | n3 400 0 | n4 200 200 | n5 200 380 | n6 220 400 | n7 200 420 | n8 180 400
        n9 500 400 | n10 200 700 | n11 0 400 | n12 100 400 | n13 0 2 | n14 190 2 | n15 100 600
        w1 1,2,4,5 highway=residential name=High~Street | w2 2,3 highway=residential name=Side~Street
        w3 5,6,7,8,5 highway=residential junction=roundabout name=The~Circus
        w4 6,9 highway=residential | w5 7,10 highway=service | w6 8,12,15 highway=residential name=Mill~Lane
        w7 13,14 highway=motorway bridge=yes name=Flyover";
    scratch.write("town.osm", osm(objects));
    let member = json!({"from": town_position(0.0, 0.0), "to": town_position(100.0, 600.0), "mode": "car"});
    let scenario =
        json!({"map": {"network": "town.osm"}, "members": [member], "query": {"kind": "errands", "categories": []}});
    let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
    let plan = solved.with_directions(&solved.plan(0, &Control::default()).unwrap(), 0..1);
    assert_eq!(
        Vec::from_iter(plan.trips[0].legs().flat_map(|leg| &leg.turns).map(|turn| turn.words.as_str())),
        [
            "Head east on High Street, 200 m",
            "Turn left to stay on High Street, 380 m",
            "At the roundabout, take the second exit into Mill Lane, 360 m"
        ]
    );
}
