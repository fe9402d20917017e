//! Which places count, and where they are reached. Positions are in metres.

use crate::planner::{Answer, Options};
use crate::support::Result;
use crate::testing::*;
use serde_json::{Value, json};

const STREET: &str = "n1 0 0 | n2 3000 0 | w1 1,2 highway=residential";

/// One walker's outing from so far along the street, and back.
fn outing(map: &str, east: f64, category: &str, more: Value) -> Result<Answer> {
    let scratch = Scratch::new();
    scratch.write("map.osm", osm(&format!("{STREET} | {map}")));
    let query = json!({"kind": "outing", "stops": [category]});
    let mut scenario =
        json!({"map": {"network": "map.osm"}, "members": [{"from": town_position(east, 0.0)}], "query": query});
    scenario.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    scratch.solve(&planner_for(0), &scenario)?.answer(&Options::default())
}

/// Each plan's place, and the metres to it.
fn places(answer: Result<Answer>) -> Vec<(String, u32)> {
    let plans = answer.unwrap().plans.into_iter();
    plans.map(|plan| (plan.members[0].stops[0].id.clone(), (plan.total / 2.0).round() as u32)).collect()
}

#[test]
fn what_no_one_can_visit_is_left_out_unless_it_is_pinned() {
    for shut in ["access=private", "access=no", "disused=yes", "abandoned=yes", "opening_hours=off"] {
        let map = format!("n5 100 0 amenity=cafe {shut} | n6 900 0 amenity=cafe access=customers opening_hours=Su~off");
        assert_eq!(places(outing(&map, 0.0, "cafe", json!({"alternatives": 2}))), [("node/6".into(), 900)], "{shut}");
        let pinned = outing(&map, 0.0, "cafe", json!({"pinned": {"cafe": "node/5"}}));
        assert!(pinned.as_ref().unwrap().warnings.concat().contains("private, disused or closed"));
        assert_eq!(places(pinned), [("node/5".into(), 100)]);
    }
}

#[test]
fn a_node_and_its_outline_are_one_place_by_either_id() {
    let map = "n5 110 20 amenity=cafe name=Twin phone=1 | n6 900 0 amenity=cafe name=Twin
        n11 110 25 amenity=cafe name=Upstairs
        n7 100 10 | n8 120 10 | n9 120 30 | n10 100 30
        w2 7,8,9,10,7 amenity=cafe name=TWIN cuisine=cake website=https://example.org";
    let ids = |category: &str, more: Value| {
        places(outing(map, 0.0, category, more)).into_iter().map(|(id, _)| id).collect::<Vec<_>>()
    };
    assert_eq!(ids("cafe", json!({"alternatives": 9})), ["node/5", "node/11", "node/6"]);
    assert_eq!(ids("cake", json!({})), ["node/5"]);
    for id in ["node/5", "way/2"] {
        assert_eq!(ids("cafe", json!({"pinned": {"cafe": id}})), ["node/5"]);
        assert_eq!(ids("cafe", json!({"ruled_out": [id]})), ["node/11"]);
    }
    let answer = outing(map, 0.0, "cafe", json!({})).unwrap();
    assert_eq!(answer.plans[0].members[0].stops[0].website.as_deref(), Some("https://example.org"));
}

#[test]
fn an_outline_is_reached_at_its_main_entrance_else_another_else_its_edge() {
    let reached = |tags: [&str; 3]| {
        let [near, middle, far] = tags;
        let map = format!(
            "n5 500 10 {near} | n6 700 10 {middle} | n7 900 10 {far} | n8 900 400 | n9 500 400
            w2 5,6,7,8,9,5 tourism=zoo"
        );
        places(outing(&map, 0.0, "zoo", json!({})))[0].1
    };
    assert_eq!(reached(["", "entrance=yes", "entrance=main"]), 910);
    assert_eq!(reached(["entrance=emergency", "entrance=yes", "entrance=main access=private"]), 710);
    assert!((510..610).contains(&reached(["", "", ""])));
}

#[test]
fn a_fenced_outline_is_reached_where_a_path_meets_it() {
    let map = "n5 500 10 | n6 1500 10 | n7 1500 400 | n8 500 400 | n9 1500 200 | n10 3000 200
        w2 5,6,9,7,8,5 leisure=park barrier=fence | w3 2,10,9 highway=footway";
    assert_eq!(places(outing(map, 1000.0, "park", json!({}))), [("way/2".into(), 3700)]);
}

#[test]
fn a_large_park_is_near_all_along_its_edge_and_is_one_alternative() {
    let map = "n5 0 10 | n6 2000 10 | n7 2000 1400 | n8 0 1400 | w2 5,6,7,8,5 leisure=park | n9 2900 0 leisure=park";
    for east in [0.0, 700.0, 1300.0, 2000.0] {
        let found = places(outing(map, east, "park", json!({"alternatives": 3})));
        assert!(found.len() == 2, "{found:?}");
        assert!(found[0].0 == "way/2", "{found:?}");
        assert!(found[0].1 < 170, "{found:?}");
        assert!(found[1].0 == "node/9", "{found:?}");
    }
}

#[test]
fn a_service_counts_where_anyone_may_use_it() {
    let map =
        "n5 100 0 amenity=cafe toilets=yes toilets:access=customers atm=no | n6 300 0 amenity=bank atm=yes toilets=yes";
    for category in ["atm", "amenity=atm", "toilets"] {
        assert_eq!(places(outing(map, 0.0, category, json!({}))), [("node/6".into(), 300)], "{category}");
    }
}

#[test]
fn a_place_keeps_what_a_visitor_wants_to_know() {
    let tags = "amenity=cafe addr:street=High~Street addr:housenumber=7a addr:postcode=11111 addr:city=Westheim \
                opening_hours=Mo-Fr~08:00-18:00 contact:website=example.org contact:phone=+1~555 wheelchair=limited";
    let path = Scratch::new();
    let map = crate::testing::read_map(
        &path.write("map.osm", osm(&format!("{STREET} | n5 9 9 {tags}"))),
        &Default::default(),
    )
    .unwrap();
    let expected = crate::map::Details {
        address: "High Street 7a, 11111 Westheim",
        hours: "Mo-Fr 08:00-18:00",
        website: "example.org",
        phone: "+1 555",
        wheelchair: "limited",
    };
    assert_eq!(map.places.details(map.places.with_id("node/5").unwrap()), expected);
}

#[test]
fn the_antimeridian_is_an_ordinary_line() {
    let node = |id: i32, lon: f64, tags: &str| format!(r#"<node id="{id}" lon="{lon}" lat="0">{tags}</node>"#);
    let way = |from: i32, to: i32| {
        format!(r#"<way id="{from}"><nd ref="{from}"/><nd ref="{to}"/><tag k="highway" v="path"/></way>"#)
    };
    let ends =
        [node(1, 179.99, ""), node(2, -179.99, ""), node(5, -179.995, r#"<tag k="amenity" v="cafe"/>"#)].concat();
    // In one piece, and cut at the line as OpenStreetMap has it.
    for ways in [way(1, 2), [node(3, 180.0, ""), node(4, -180.0, ""), way(1, 3), way(4, 2)].concat()] {
        let scratch = Scratch::new();
        scratch.write("map.osm", format!("<osm>{ends}{ways}</osm>"));
        for metric in ["distance", "straight"] {
            let member = json!({"from": {"lat": 0, "lon": 179.995}});
            let query = json!({"kind": "meetup", "venue": "cafe"});
            let scenario =
                json!({"map": {"network": "map.osm"}, "members": [member], "query": query, "metric": metric});
            let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
            let member = solved
                .answer(&Options { routes: true, ..Options::default() })
                .unwrap()
                .plans
                .remove(0)
                .members
                .remove(0);
            assert_eq!((member.cost.round(), member.stops[0].lon), (1112.0, Some(-179.995)));
            assert!(member.legs.unwrap()[0].path.iter().all(|[lon, _]| (179.99..=180.0).contains(&lon.abs())));
            assert!(solved.dataset.map().frame.world_bounds().size().x < 0.001);
        }
    }
}

#[test]
fn a_garden_pool_and_fuel_for_boats_are_not_what_anyone_asks_for() {
    let map = "n5 100 0 leisure=swimming_pool | n6 900 0 leisure=swimming_pool fee=yes
        n7 100 0 amenity=fuel boat=yes | n8 900 0 amenity=fuel";
    for (category, id) in [("swimming pool", "node/6"), ("fuel", "node/8")] {
        assert_eq!(places(outing(map, 0.0, category, json!({}))), [(id.to_owned(), 900)]);
    }
}

#[test]
fn a_place_that_is_mapped_twice_is_one_under_each_of_its_ids() {
    let building = "n10 100 20 | n11 140 20 | n12 140 60 | n13 100 60 | w5 10,11,12,13,10 tourism=museum name=Clocks";
    let grounds = "n20 80 10 | n21 180 10 | n22 180 90 | n23 80 90 | w6 20,21,22,23,20 tourism=museum name=Clocks";
    let nodes =
        "n30 900 5 tourism=museum name=Toys | n31 905 5 tourism=museum name=toys | n32 990 5 tourism=museum name=Toys";
    let map = format!("{building} | {grounds} | {nodes}");
    let ids = |more: Value| Vec::from_iter(places(outing(&map, 0.0, "museum", more)).into_iter().map(|(id, _)| id));
    assert_eq!(ids(json!({"alternatives": 9})), ["way/5", "node/30", "node/32"]);
    assert_eq!(ids(json!({"ruled_out": ["way/6", "node/31"]})), ["node/32"]);
}
