use crate::cities::addresses::file_name;
use crate::cities::mock::{FEED_HEADINGS, region};
use crate::cities::{Standing, feeds, regions, towns};
use crate::geometry::xy;
use crate::scenario::Area;
use crate::testing::damaged;
use serde_json::json;

#[test]
fn a_name_means_one_town_or_is_an_error_that_names_several() {
    let chosen = |text: &str| towns::choose(text).map(|(town, _)| town.label()).map_err(|error| error.to_string());
    for (text, label) in [
        ("Las Palmas", "Las Palmas de Gran Canaria, Spain"),
        ("las palmas, mexico", "Las Palmas, Mexico"),
        ("München", "Munich, Germany"),
        ("Suva", "Suva, Fiji"),
        ("Lyon", "Lyon, France"),
        ("Muenchen", "Munich, Germany"),
        (" cologne ", "Köln, Germany"),
        ("Portland Maine", "Portland, Maine, United States"),
        ("Cambridge, UK", "Cambridge, United Kingdom"),
        ("Москва", "Moscow, Russia"),
    ] {
        assert_eq!(chosen(text).as_deref(), Ok(label));
    }
    assert!(towns::choose("Las Palmas").unwrap().1.contains(&"\"Las Palmas, Mexico\"".to_owned()));
    assert!(chosen("Springfield").unwrap_err().contains("Springfield, Missouri"));
    assert!(chosen("Helsinkki").unwrap_err().contains("Helsinki, Finland"));
    for slip in ["Las Plamas", "Las Palmas de Gran Canarias", "las palmaz, spain"] {
        assert_eq!(towns::misspelt_as(slip)[0].name, "Las Palmas de Gran Canaria");
        assert!(chosen(slip).unwrap_err().contains("Did you mean \"Las Palmas de Gran Canaria, Spain\""));
    }
    assert!(towns::misspelt_as("Xqzzyw").is_empty());
    assert!(chosen(", ").is_err());
    assert_eq!(towns::search("helsin")[0].name, "Helsinki");
    assert_eq!(towns::nearest(xy(7.59, 47.56)).unwrap().name, "Basel");
}

fn index() -> Vec<u8> {
    let regions = [
        ("continent", [0.0, 30.0, 40.0, 70.0]),
        ("country", [5.0, 45.0, 10.0, 52.0]),
        ("state", [7.0, 49.0, 9.0, 51.0]),
        ("neighbour", [10.0, 45.0, 15.0, 52.0]),
    ];
    let mut features = regions.map(|(id, bounds)| region(id, "https://example.org/x.pbf", bounds)).to_vec();
    features.push(region("local", "file:///etc/passwd", [7.5, 49.5, 8.5, 50.5]));
    features.push(json!({"properties": {"id": "planet", "urls": {"pbf": "https://example.org"}}, "geometry": null}));
    json!({"features": features}).to_string().into_bytes()
}

#[test]
fn the_smallest_region_that_holds_the_area_is_taken_and_a_border_town_takes_both_sides() {
    let index = regions::parse(&index()).unwrap();
    let titles = |lon: f64, lat: f64| -> Vec<&str> {
        regions::covering(&index, Area { lat, lon, km: 10.0 }).iter().map(|region| &region.origin.title[..]).collect()
    };
    assert_eq!(titles(8.0, 50.0), ["state"]);
    assert_eq!(titles(8.95, 50.0), ["country"]);
    assert_eq!(titles(9.95, 50.0), ["country", "neighbour"]);
    assert_eq!(titles(5.05, 50.0), ["country"], "a coast");
    assert_eq!(titles(30.0, 60.0), ["continent"]);
    assert_eq!(titles(-30.0, 0.0), [""; 0]);
}

fn list() -> Vec<u8> {
    let rows = "stray,gtfs,active,stray,US,,0,https://x/1,,-114,0,30,61
        old,gtfs,inactive,old,FI,,0,https://x/2,,24.8,60.1,25.1,60.3
        gone,gtfs,deprecated,gone,FI,,0,https://x/3,,24.8,60.1,25.1,60.3
        keyed,gtfs,active,keyed,FI,,2,https://x/4,,24.8,60.1,25.1,60.3
        live,gtfs_rt,active,live,FI,,0,https://x/5,,24.8,60.1,25.1,60.3
        national,gtfs,active,national,FI,,0,https://x/6,,21,59.9,28,64
        next-door,gtfs,active,next-door,FI,,0,https://x/7,,25.1,60.2,25.9,60.6
        city,gtfs,future,city,FI,Helsinki,,https://x/8,javascript:alert(1),24.5,60.0,25.4,60.4
        nowhere,gtfs,active,nowhere,FI,,0,https://x/9,,,,,";
    format!("{FEED_HEADINGS}\n{rows}").into_bytes()
}

#[test]
fn only_active_feeds_with_tight_boxes_are_recommended() {
    let list = feeds::parse(&list()).unwrap();
    let offered = |town: &str| {
        let town = towns::choose(town).unwrap().0;
        let serving = feeds::serving(&list, Area::around(town.at, 12.0), Some(town));
        assert!(serving.iter().all(|(feed, _)| feed.origin.licence.is_none()));
        serving.into_iter().map(|(feed, standing)| (&feed.origin.title[..], standing)).collect::<Vec<_>>()
    };
    use Standing::*;
    assert_eq!(
        offered("Helsinki"),
        [("city", Recommended), ("next-door", Nearby), ("national", Wide), ("old", Inactive)]
    );
    assert_eq!(offered("Tampere"), [("national", Recommended)]);
}

#[test]
fn no_id_chooses_a_path() {
    assert_eq!([file_name("us/idaho", "osm.pbf"), file_name("tld-767", "zip")], ["us-idaho.osm.pbf", "tld-767.zip"]);
    let ids = ["../../x", "/etc/passwd", "..", "", "C:\\x", "con", "a\0b", "-rf-all", "X", "x", &"long".repeat(200)];
    let names: std::collections::BTreeSet<String> = ids.iter().map(|id| file_name(id, "zip")).collect();
    assert_eq!(names.len(), ids.len());
    for stem in names.iter().map(|name| name.strip_suffix(".zip").unwrap()) {
        let is_plain = stem.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '-');
        assert!(is_plain, "{stem}");
        assert!(!stem.starts_with('-'), "{stem}");
        assert!((5..80).contains(&stem.len()), "{stem}");
    }
}

#[test]
fn damaged_catalogues_never_panic() {
    let area = Area { lat: 50.0, lon: 9.95, km: 10.0 };
    let mut outcomes = [[0; 2]; 2];
    for seed in 0..1500 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let regions = regions::parse(&damaged(&index(), random)).map(|index| regions::covering(&index, area).len());
        let area = Area { lat: 60.2, lon: 25.0, ..area };
        let feeds = feeds::parse(&damaged(&list(), random)).map(|list| feeds::serving(&list, area, None).len());
        outcomes[0][usize::from(regions.is_ok())] += 1;
        outcomes[1][usize::from(feeds.is_ok())] += 1;
    }
    assert!(outcomes.as_flattened().iter().all(|&count| count > 0), "{outcomes:?}");
}
