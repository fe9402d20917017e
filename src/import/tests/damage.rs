//! Seeded damage through every parser of ours, and the limits. A panic here fails the test.

use super::maps::gzipped;
use crate::import::{gtfs, kind_of, lists};
use crate::scenario::{Area, Scenario, ScenarioData, parse_date, parse_time, pasted_position};
use crate::support::{Control, ErrorKind};
use crate::testing::*;
use fastrand::Rng;
use serde_json::json;

/// Damages each of `files` in turn, and solves `scenario`. Both outcomes must occur, and no bug.
fn survives(files: &[(&str, Vec<u8>)], scenario: &serde_json::Value, rounds: u64) {
    let scratch = Scratch::new();
    let mut outcomes = [0, 0];
    for (name, content) in files.iter() {
        scratch.write(name, content);
    }
    for seed in 0..rounds {
        let (name, whole) = &files[seed as usize % files.len()];
        let path = scratch.write(name, damaged(whole, &mut Rng::with_seed(seed)));
        drop(kind_of(&path));
        let outcome = scratch
            .solve(&planner_for(seed / 7), scenario)
            .and_then(|solved| solved.routes(solved.best(), &Control::default()));
        assert!(outcome.as_ref().err().is_none_or(|error| error.kind() != ErrorKind::Internal), "seed {seed}");
        outcomes[usize::from(outcome.is_ok())] += 1;
        scratch.write(name, whole);
    }
    assert!(outcomes[0] > 0, "{outcomes:?}");
    assert!(outcomes[1] > 0, "{outcomes:?}");
}

const TRANSFERS: &[u8] =
    b"from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\nb,b,2,120\n,,4,,t,t\na,c,1\n";

#[test]
fn damaged_street_maps_lists_and_feeds_never_panic() {
    let coast = r#"<way id="99"><nd ref="1"/><nd ref="5"/><tag k="natural" v="coastline"/></way></osm>"#;
    let xml = town(3, 4000.0, &[("cafe", 10.0, 10.0)], || "highway=residential maxspeed=30").replace("</osm>", coast);
    let mut files = vec![
        ("town.osm", xml.into_bytes()),
        ("places.csv", b"name;category;lat;lon\nA;bar;50,0;8,01\nB;bar;50,0;8,02\n".into()),
        (
            "places.json",
            br#"{"features":[{"properties":{"type":"bar"},"geometry":{"type":"Point","coordinates":[8.0,50.0]}}]}"#
                .into(),
        ),
        ("members.csv", b"name,from lat,from lon,to lat,to lon,mode\nA,50,8,50,8.11,bus\nB,50.0,8.02,,,car\n".into()),
        ("other.zip", zipped(&small_feed())),
        ("nested.zip", zipped(&[("inner.zip", zipped(&small_feed()))])),
        (
            "feed/pathways.txt",
            b"from_stop_id,to_stop_id,traversal_time,length,stair_count\na,door,20\nb,a,,9.5,-30\n".into(),
        ),
        ("feed/frequencies.txt", b"trip_id,start_time,end_time,headway_secs\nt,06:00:00,10:00:00,600\n".into()),
        ("feed/transfers.txt", TRANSFERS.into()),
        ("feed/calendar_dates.txt", b"service_id,date,exception_type\ndaily,20240306,2\n".into()),
    ];
    let mut feed: Vec<(String, String)> =
        small_feed().into_iter().map(|(name, content)| (format!("feed/{name}"), content)).collect();
    feed[1].1 =
        feed[1].1.replacen('\n', ",location_type,parent_station,stop_timezone\ndoor,,50,8,2,a,Europe/Berlin\n", 1);
    feed[3].1 = "route_id,service_id,trip_id,block_id\nr,daily,t,x\n".into();
    files.extend(feed.iter().map(|(name, content)| (name.as_str(), content.clone().into_bytes())));
    let map = json!({
        "network": "town.osm",
        "places": ["places.csv", "places.json"],
        "timetables": ["feed", "other.zip", "nested.zip"],
    });
    let clock = json!({"date": "2024-03-05", "start": "08:00"});
    survives(
        &files,
        &json!({
            "map": map,
            "metric": "time",
            "members": "members.csv",
            "query": {"kind": "errands", "categories": ["bar", "cafe"]},
            "clock": clock,
        }),
        1400,
    );
}

#[test]
fn damaged_lists_of_every_format_are_errors_that_name_the_file() {
    let scratch = Scratch::new();
    let cells = "name,wkt,to\nA,\"POLYGON((1 1,2 1,2 2,1 1))\",\"50°15'N 8°30'W\"\nB,POINT(1 2),C/ Real 5\n";
    for (name, whole) in list_samples().into_iter().chain([("cells.csv", cells.into())]) {
        let mut refusals = 0;
        for seed in 0..300 {
            let path = scratch.write(name, damaged(&whole, &mut Rng::with_seed(seed)));
            drop(kind_of(&path));
            let read = |file: lists::ListFile| file.places(&Default::default()).and(file.members(&Default::default()));
            if let Err(error) = lists::ListFile::read(&path).and_then(read) {
                assert!(error.kind() == ErrorKind::File, "{name} {seed}: {error}");
                assert!(error.to_string().contains(name), "{name} {seed}: {error}");
                refusals += 1;
            }
        }
        assert!(refusals > 0, "{name}");
    }
}

#[test]
fn damaged_restrictions_conditions_squares_and_outlines_never_panic() {
    let map = osm("n1 0 0 | n2 300 0 highway=traffic_signals | n3 300 300 barrier=gate maxheight=6'6 | n4 0 300
        n5 600 0 | n6 600 300 entrance=main | n7 900 300 | n8 10 10 amenity=cafe name=A opening_hours=Mo-Su~off
        w1 1,2 highway=primary maxspeed:conditional=30~@~(Mo-Fr~07:00-19:00;~Dec~24);~20~@~(2024~Mar~01-2024~Apr~30)
        w2 2,3 highway=primary | w3 3,4 highway=primary access=destination | w4 4,1 highway=primary
        w5 2,5,6,3,2 highway=pedestrian area=yes amenity=cafe | w6 6,7 route=ferry duration=PT1H30M
        w7 1,2,3,4,1 amenity=cafe name=A | r2 outer:w7 type=multipolygon highway=footway amenity=cafe
        r1 from:w1,via:w2,to:w3 type=restriction restriction=no_u_turn
        r3 from:w4,via:n1,to:w1 type=restriction restriction:conditional=only_left_turn~@~(sunrise-sunset)");
    let members = ["car", "bike", "walk"].map(|mode| json!({"from": town_position(0.0, 100.0), "mode": mode}));
    let scenario = json!({
        "map": {"network": "town.osm"},
        "metric": "time",
        "members": members,
        "query": {"kind": "outing", "stops": ["cafe"]},
        "clock": {"date": "2024-03-05", "start": "08:00"},
    });
    survives(&[("town.osm", map.into_bytes())], &scenario, 1500);
}

#[test]
fn damaged_research_networks_never_panic() {
    let networks: [&[(&str, &str)]; 4] = [
        &[("n.gr", "p sp 3 3\na 1 2 5\na 2 3 6\na 3 1 7\n"), ("n.co", "p aux sp co 3\nv 1 0 0\nv 2 3 4\nv 3 6 0\n")],
        &[("n.cedge", "0 1 2 5.5\n1 2 3 6.25\n"), ("n.cnode", "1 0.0 0.0\n2 3.0 4.0\n3 6.0 0.5\n")],
        &[("n.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n1 2 1.5\n2 3 2\n")],
        &[("n.edges", "% sym\n2 3 3\n1 2\n2 3\n")],
    ];
    for network in networks {
        let files: Vec<_> = network.iter().map(|&(name, content)| (name, content.as_bytes().to_vec())).collect();
        let map = json!({"network": network[0].0, "scatter": {"seed": 1, "sizes": [2, 2]}});
        survives(
            &files,
            &json!({
                "map": map,
                "members": [{"from": {"node": 1}}],
                "query": {"kind": "outing", "stops": ["c1", "c2"]},
            }),
            300,
        );
    }
}

/// Its blocks are not compressed, so damage gets as far as the objects.
const SMALL_PBF: &[u8] = include_bytes!("../../../tests/inputs/uncompressed.osm.pbf");
const WAY_MEMBER: u8 = 1;

/// [`SMALL_PBF`] and one more block, in which way 3 is the one member of a multipolygon.
fn pbf_with_a_relation(member_type: u8) -> Vec<u8> {
    // A short protobuf field of bytes. The numbers are those of `osmformat.proto` and `fileformat.proto`.
    let field = |number: u8, bytes: &[u8]| [&[number << 3 | 2, bytes.len() as u8], bytes].concat();
    let strings = ["", "type", "multipolygon", "amenity", "cafe"].map(|text| field(1, text.as_bytes())).concat();
    let id = vec![1 << 3, 1];
    let tags = [field(2, &[1, 3]), field(3, &[2, 4])].concat();
    let members = [field(8, &[0]), field(9, &[6]), field(10, &[member_type])].concat();
    let group = field(4, &[id, tags, members].concat());
    let blob = field(1, &[field(1, &strings), field(2, &group)].concat());
    let header = [field(1, b"OSMData"), vec![3 << 3, blob.len() as u8]].concat();
    [SMALL_PBF, &(header.len() as u32).to_be_bytes(), &header, &blob].concat()
}

#[test]
fn a_panic_of_the_pbf_decoder_is_reported_as_a_damaged_file() {
    let scratch = Scratch::new();
    let read = |member_type| read_map(&scratch.write("a.pbf", pbf_with_a_relation(member_type)), &Control::default());
    assert!(read(WAY_MEMBER).is_ok());
    let error = read(7).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::File);
    assert!(error.to_string().contains("a block is garbled"), "{error}");
}

/// Seeded damage mostly changes a length, which the decoder refuses. A byte changed in place often reaches our rules.
#[test]
fn a_pbf_that_is_cut_or_changed_at_any_byte_never_panics() {
    let scratch = Scratch::new();
    let control = Control::default();
    let whole = pbf_with_a_relation(WAY_MEMBER);
    let centre = read_map(&scratch.write("a.pbf", &whole), &control).unwrap().frame.bounds.centre();
    let mut maps = 0;
    for at in 0..whole.len() {
        let mut files = vec![whole[..at].to_vec()];
        for byte in [0, 0x7f, whole[at] ^ 1] {
            files.push([&whole[..at], &[byte], &whole[at + 1..]].concat());
        }
        for file in files {
            let path = scratch.write("a.pbf", file);
            for area in [None, Some(Area::around(centre, 0.05))] {
                match crate::import::read_map(&path.clone().into(), area, &control) {
                    Ok(_) => maps += 1,
                    Err(error) => assert_eq!(error.kind(), ErrorKind::File, "byte {at}: {error}"),
                }
            }
        }
    }
    assert!(maps > 500, "only {maps} files got through our rules");
}

#[test]
fn a_damaged_pbf_is_an_error_and_never_a_panic() {
    let scratch = Scratch::new();
    let whole = SMALL_PBF;
    let centre = read_map(&scratch.write("a.pbf", whole), &Control::default()).unwrap().frame.bounds.centre();
    let kinds = (0..600).filter_map(|seed| {
        let path = scratch.write("a.pbf", damaged(whole, &mut Rng::with_seed(seed)));
        crate::import::stated_bounds(&path);
        let area = (seed % 2 == 1).then(|| Area::around(centre, 0.05));
        crate::import::read_map(&path.into(), area, &Control::default()).err()
    });
    let kinds: Vec<ErrorKind> = kinds.map(|error| error.kind()).collect();
    assert!(kinds.len() > 300);
    assert!(kinds.iter().all(|&kind| kind == ErrorKind::File));
}

#[test]
fn damaged_scenarios_and_typed_text_never_panic() {
    let planner = planner_for(1);
    let mut solved = 0;
    let whole = json!({
        "map": {"network": "builtin:grid.cedge", "scatter": {"seed": 1, "sizes": [3, 3]}},
        "members": [{"from": {"x": 1.5, "y": 2}, "errands": ["c1"]}, {"from": {"node": 2}}],
        "query": {"kind": "meetup", "venue": "c2", "lambda": 1.5, "mu": 0.5}, "algorithm": "approximate",
        "max_envy": 100, "alternatives": 2, "clock": {"date": "7 March 2024", "start": "6:30 pm", "stay_minutes": 10}
    });
    for seed in 0..2000 {
        let mut random = Rng::with_seed(seed);
        let mut text = |whole: &str| String::from_utf8_lossy(&damaged(whole.as_bytes(), &mut random)).into_owned();
        if let Ok(data) = ScenarioData::from_json(&text(&whole.to_string()), ".".as_ref()) {
            solved += usize::from(planner.run(&Scenario(data), true, &Control::default()).is_ok());
        }
        drop((parse_date(&text("Tue, 7th March 2024")), parse_time(&text("06:30:00 pm"))));
        let _ = (
            pasted_position(&text("28°7'30\"N 15°26'15\"W"), None),
            pasted_position(&text("https://osm.org/?mlat=1&mlon=2#map=3/4/5"), None),
            pasted_position(&text("https://google.com/maps/dir/A/B/@1,2/data=!1d3!2d4!3d5!4d6?q=8FVC9G8F+6X"), None),
            pasted_position(&text("9G8F+6XQ"), Some(crate::geometry::xy(8.0, 47.0))),
            pasted_position(&text("osm.org/go/0EEQjE--"), None),
        );
    }
    assert!(solved > 10);
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let scratch = Scratch::new();
    let control = Control::default();
    let refusal =
        |name: &str, content: &[u8]| read_map(&scratch.write(name, content), &control).err().unwrap().to_string();
    // Gzip members may follow each other, so one packed megabyte can be repeated.
    let bomb = gzipped(&vec![b' '; 1 << 20]).repeat(80);
    assert!(refusal("a.osm.gz", &[gzipped(b"<osm>"), bomb.clone()].concat()).contains("limit of 4 MB"));
    assert!(refusal("a.edges.gz", &bomb).contains("unpacks past the limit"));
    assert!(refusal("a.osm", format!("<osm>{}", "<a>".repeat(100)).as_bytes()).contains("nested past the limit"));
    let repeated = r#"<table:table-row table:number-rows-repeated="900000"><table:table-cell office:value-type="float"
        office:value="1" table:number-columns-repeated="100"/></table:table-row>"#;
    let lists = [
        ("{\"a\":".repeat(1000).into_bytes(), "recursion limit"),
        (format!("<kml>{}", "<Folder>".repeat(1000)).into_bytes(), "nested past the limit"),
        (zipped(&[("doc.kml", vec![b' '; 65 << 20])]), "unpacks past the limit"),
        (open_document(repeated), "5 million cells"),
    ];
    for (content, limit) in lists {
        let error = lists::ListFile::read(&scratch.write("list", content)).err().unwrap().to_string();
        assert!(error.contains(limit), "{error}");
    }

    let mut zip = zipped(&small_feed());
    let entry = zip.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    zip[entry + 24..entry + 28].copy_from_slice(&3_000_000_000_u32.to_le_bytes());
    assert!(
        gtfs::read(&scratch.write("a.zip", zip), None, &control)
            .unwrap_err()
            .to_string()
            .contains("unpacks past the limit")
    );

    let forged = read_map(&scratch.write("a.gr", "p sp 4000000000 1\na 1 2 3\n"), &control).unwrap();
    assert_eq!(forged.find_nodes(&[2, 3_000_000]).iter().map(Option::is_some).collect::<Vec<_>>(), [true, false]);
}
