use crate::cities::addresses::file_name;
use crate::cities::mock::{FEED_HEADINGS, region};
use crate::cities::serving;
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
        ("east", [9.0, 49.0, 10.0, 51.0]),
        ("neighbour", [10.0, 45.0, 15.0, 52.0]),
    ];
    let mut features = regions.map(|(id, bounds)| region(id, "https://example.org/x.pbf", bounds)).to_vec();
    features.push(region("local", "file:///etc/passwd", [7.5, 49.5, 8.5, 50.5]));
    features.push(json!({"properties": {"id": "planet", "urls": {"pbf": "https://example.org"}}, "geometry": null}));
    json!({"features": features}).to_string().into_bytes()
}

#[test]
fn the_maps_with_the_fewest_bytes_are_taken() {
    let index = regions::parse(&index()).unwrap();
    let taken = |lon: f64, lat: f64, country_megabytes: u64| -> Vec<&str> {
        let cover = regions::Cover::new(&index, Area { lat, lon, km: 10.0 });
        let size = |region: &&regions::Region| if region.id == "country" { country_megabytes } else { 100 };
        let bytes: Vec<u64> = cover.candidates.iter().map(size).collect();
        cover.cheapest(&bytes).into_iter().map(|index| cover.candidates[index].id.as_str()).collect()
    };
    assert_eq!(taken(8.0, 50.0, 900), ["state"]);
    assert_eq!(taken(8.95, 50.0, 900), ["east", "state"]);
    assert_eq!(taken(8.95, 50.0, 150), ["country"]);
    assert_eq!(taken(9.95, 50.0, 900), ["east", "neighbour"]);
    assert_eq!(taken(5.05, 50.0, 900), ["country"], "the edge of the index");
    assert_eq!(taken(30.0, 60.0, 900), ["continent"]);
    assert_eq!(taken(-30.0, 0.0, 900), [""; 0]);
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
        let serving = serving::serving(&list, Area::around(town.at, 12.0), Some(town));
        assert!(serving.iter().all(|(feed, _)| feed.origin.licence.is_none()));
        serving.into_iter().map(|(feed, standing)| (&feed.origin.title[..], standing)).collect::<Vec<_>>()
    };
    use Standing::*;
    assert_eq!(
        offered("Helsinki"),
        [("city", Recommended), ("keyed", NeedsAKey), ("next-door", Nearby), ("national", Wide), ("old", Inactive)]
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
        let regions =
            regions::parse(&damaged(&index(), random)).map(|index| regions::Cover::new(&index, area).candidates.len());
        let area = Area { lat: 60.2, lon: 25.0, ..area };
        let feeds = feeds::parse(&damaged(&list(), random)).map(|list| serving::serving(&list, area, None).len());
        outcomes[0][usize::from(regions.is_ok())] += 1;
        outcomes[1][usize::from(feeds.is_ok())] += 1;
    }
    assert!(outcomes.as_flattened().iter().all(|&count| count > 0), "{outcomes:?}");
}

#[test]
fn a_name_tells_where_a_feed_runs_when_its_box_and_its_country_do_not() {
    let rows = "dutch,gtfs,active,Netherlands aggregate,AT,Amstetten,0,https://x/1,,-0.1,0,21,55
        swiss,gtfs,active,Switzerland aggregate,CH,,0,https://x/2,,,,,
        flex,gtfs,active,Switzerland GTFS-Flex,CH,Bern,0,https://x/3,,6,46,9.5,47.5
        stray,gtfs,active,Coastal Transport,AU,Acton,0,https://x/4,,-30,-38,153,30
        metro,gtfs,active,Metro,US,Bronx,0,https://x/5,,-74.3,40.5,-73.8,40.9
        metro-2,gtfs,active,Metro with diversions,US,Bronx,0,https://x/6,,-74.3,40.5,-73.8,40.9
        west,gtfs,future,West,DE,Aachen,0,https://x/7,,5.6,50.5,8.0,51.7
        rhine,gtfs,active,Rhine,DE,Alfter,0,https://x/8,,6.2,50.0,8.7,51.3";
    let list = feeds::parse(format!("{FEED_HEADINGS}\n{rows}").as_bytes()).unwrap();
    for (name, expected) in [
        ("Amsterdam", "dutch"),
        ("Vienna", ""),
        ("Zurich", "swiss"),
        ("Sydney", "stray"),
        ("New York", "metro"),
        ("Cologne", "rhine"),
    ] {
        let town = towns::choose(name).unwrap().0;
        let mut offered = serving::serving(&list, Area::around(town.at, town.usual_reach()), Some(town));
        offered.retain(|&(_, standing)| standing == Standing::Recommended);
        assert_eq!(offered.iter().map(|(feed, _)| feed.id.as_str()).collect::<String>(), expected, "{name}");
    }
}
