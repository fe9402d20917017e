//! One area out of a file, and several files as one map.

use crate::geometry::Point;
use crate::import::{self, HELSINKI};
use crate::map::{Map, Network, Streets, lon_lat_from_grid};
use crate::scenario::{Area, NetworkFiles, ScenarioData};
use crate::support::{Control, Result};
use crate::testing::*;
use serde_json::json;
use std::collections::BTreeSet;

fn read(files: &[String], area: Option<Area>) -> Result<Map> {
    let scratch = Scratch::new();
    let paths = files.iter().zip(0..).map(|(xml, index)| scratch.write(&format!("{index}.osm"), xml)).collect();
    import::read_map(&NetworkFiles::new(paths).unwrap(), area, &Control::default())
}

fn streets(map: &Map) -> &Streets {
    let Network::Streets(streets) = &map.network else { panic!("no streets") };
    streets
}

/// The stretches between two nodes of which one is `wanted`, by the nodes' numbers.
fn segments(map: &Map, wanted: impl Fn(Point) -> bool) -> BTreeSet<[i64; 2]> {
    let streets = streets(map);
    let mut segments = BTreeSet::new();
    for edge in &streets.edges {
        let numbers = &streets.point_numbers[edge.first_point as usize..][..edge.point_count as usize];
        for (numbers, ends) in numbers.windows(2).zip(streets.shape(edge).windows(2)) {
            if ends.iter().any(|&end| wanted(lon_lat_from_grid(end))) {
                segments.insert([numbers[0].min(numbers[1]), numbers[0].max(numbers[1])]);
            }
        }
    }
    segments
}

#[test]
fn an_area_has_the_streets_and_places_that_the_whole_map_has_there() {
    let files = NetworkFiles::from(HELSINKI);
    let whole = import::read_map(&files, None, &Control::default()).unwrap();
    for (lon, lat, km) in [(24.945, 60.170, 0.3), (24.938, 60.166, 0.15), (24.95, 60.174, 0.4)] {
        let area = Area { lat, lon, km };
        let part = import::read_map(&files, Some(area), &Control::default()).unwrap();
        let places = |map: &Map, wanted: &dyn Fn(Point) -> bool| -> Vec<String> {
            map.places
                .iter()
                .filter(|place| wanted(place.at))
                .map(|place| format!("{} {:?}", place.id, place.at))
                .collect()
        };
        let inside = |at: Point| area.contains(at);
        assert_eq!(places(&part, &|_| true), places(&whole, &inside));
        // Lines across a square that the edge cuts depend on the streets that lead to it.
        let well_inside = |at: Point| Area { km: km / 3.0, ..area }.contains(at);
        assert_eq!(segments(&part, well_inside), segments(&whole, well_inside));
        assert!(!part.places.is_empty());
        assert!(streets(&part).edges.len() < streets(&whole).edges.len() * 2 / 3);
    }
}

#[test]
fn what_crosses_the_edge_is_completed_in_any_order_of_the_file() {
    let objects = "n1 0 0 | n2 500 0 | n3 3000 0 | n4 6000 0 | w1 1,2,3,4 highway=residential
        n5 9000 0 | n6 9000 500 | w2 5,6 highway=residential | n7 1100 0 amenity=bar | n8 900 10 amenity=cafe
        n11 100 100 | n12 4000 100 | n13 -4000 100 | n14 0 800 | n15 4000 800 | n16 -4000 800
        w11 13,11,12 | w12 12,15 | w13 15,14,16,13 | r1 outer:w11,outer:w12,outer:w13 type=multipolygon leisure=park";
    let mut lines: Vec<&str> = objects.split(['\n', '|']).collect();
    let area = Area::around(town_spot(0.0, 0.0).into(), 1.0);
    let whole = read(&[osm(objects)], None).unwrap();
    for seed in 0..8 {
        let part = read(&[osm(&lines.join("|"))], Some(area)).unwrap();
        assert_eq!(segments(&part, |_| true), [[1, 2], [2, 3]].into());
        assert_eq!(Vec::from_iter(part.places.iter().map(|place| place.id)), ["node/8", "relation/1"]);
        let park = |map: &Map| map.places.iter().last().unwrap().at;
        assert_eq!(park(&part), park(&whole));
        fastrand::Rng::with_seed(seed).shuffle(&mut lines);
    }
    let far_off = read(&[osm(objects)], Some(Area { lat: 10.0, ..area })).err().unwrap().to_string();
    assert!(far_off.contains("0.osm: it holds no streets within 1 km of lat 10"), "{far_off}");
}

#[test]
fn an_area_may_lie_across_the_antimeridian() {
    let xml = r#"<osm><node id="1" lat="-16.8" lon="179.995"/><node id="2" lat="-16.8" lon="179.999"/>
        <node id="3" lat="-16.8" lon="-179.999"/><node id="4" lat="-16.8" lon="-179.995"/>
        <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way>
        <way id="2"><nd ref="3"/><nd ref="4"/><tag k="highway" v="path"/></way></osm>"#;
    let map = read(&[xml.into()], Some(Area { lat: -16.8, lon: 179.998, km: 2.0 })).unwrap();
    assert_eq!(segments(&map, |_| true), [[1, 2], [3, 4]].into());
}

#[test]
fn what_two_files_share_counts_once_and_a_way_that_each_has_cut_is_joined() {
    let shared = "n2 100 0 highway=traffic_signals | n3 200 0 | n9 100 100 | w2 2,9 highway=residential
        n8 110 10 amenity=cafe | r1 from:w2,via:n2,to:w2 type=restriction restriction=no_u_turn";
    let west = osm(&format!("n1 0 0 | w1 1,2,3 highway=residential | {shared}"));
    let east = osm(&format!("n4 300 0 | w1 3,4 highway=residential | {shared}"));
    for area in [None, Some(Area::around(town_spot(0.0, 0.0).into(), 1.0))] {
        let map = read(&[west.clone(), east.clone(), west.clone()], area).unwrap();
        let streets = streets(&map);
        assert_eq!(segments(&map, |_| true), [[1, 2], [2, 3], [2, 9], [3, 4]].into());
        assert_eq!(
            [streets.edges.len(), streets.node_rules.len(), streets.restrictions.len(), map.places.len()],
            [4, 1, 1, 1]
        );
    }
}

#[test]
fn the_keys_are_checked_and_one_file_is_saved_as_before() {
    let scratch = Scratch::new();
    let scenario =
        |map| json!({"map": map, "members": [{"from": {"node": 1}}], "query": {"kind": "errands", "categories": []}});
    for (map, words) in [
        (json!({"network": [HELSINKI, "builtin:grid.cedge"]}), "grid.cedge: a research network cannot be"),
        (json!({"network": HELSINKI, "area": {"lat": 95, "lon": 0, "km": 1}}), "map.area, lat must be"),
        (json!({"network": HELSINKI, "area": {"lat": 60, "lon": 25, "km": 0}}), "map.area, km must be"),
    ] {
        let error = scratch.solve(&planner_for(0), &scenario(map)).err().unwrap().to_string();
        assert!(error.contains(words), "{error}");
    }
    let empty = ScenarioData::from_json(&scenario(json!({"network": []})).to_string(), scratch.path());
    assert_eq!(empty.unwrap_err().split(" at line").next(), Some("in map.network, the list of map files is empty"));
    let saved = scratch.parse(&scenario(json!({"network": [HELSINKI]}))).to_json(None).unwrap();
    assert!(saved.contains(r#""network": "builtin:helsinki""#), "{saved}");
    assert!(!saved.contains("area"), "{saved}");
}
