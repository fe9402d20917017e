use crate::geometry::Surface;
use crate::import::HELSINKI;
use crate::map::{Map, Network};
use crate::support::{Control, ErrorKind, Result};
use crate::testing::*;
use serde_json::json;
use std::io::Write;

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Map> {
    read_map(&Scratch::new().write(name, content), &Control::default())
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn links(map: &Map) -> Vec<(i64, i64, f64)> {
    let Network::Research(network) = &map.network else { panic!("not a research network") };
    network.links.iter().map(|link| (network.number(link.ends[0]), network.number(link.ends[1]), link.weight)).collect()
}

#[test]
fn osm_xml_reads_the_same_packed_reordered_or_in_another_encoding() {
    let xml = town(3, 100.0, &[("café", 10.0, 10.0)], || "highway=residential");
    let mut bzipped = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzipped.write_all(xml.as_bytes()).unwrap();
    let objects: Vec<&str> = xml.lines().filter(|line| !line.contains("osm>")).rev().collect();
    let latin = format!(r#"<?xml version="1.0" encoding="ISO-8859-1"?>{xml}"#);
    let forms = [
        gzipped(xml.as_bytes()),
        bzipped.finish().unwrap(),
        format!("\u{feff}<osm>{0}{0}</osm>", objects.concat()).into_bytes(),
        encoding_rs::WINDOWS_1252.encode(&latin).0.into_owned(),
        format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for form in forms {
        let map = read("any name.dat", form).unwrap();
        let Network::Streets(streets) = &map.network else { panic!("no streets") };
        assert_eq!((streets.edges.len(), map.places.count_of("CAFE"), map.places.len()), (12, Some(1), 1));
    }
}

#[test]
fn a_multipolygon_place_stands_inside_itself_and_not_in_its_hole() {
    let corners =
        [(0.0, 0.0), (90.0, 0.0), (90.0, 90.0), (0.0, 90.0), (20.0, 20.0), (80.0, 20.0), (80.0, 80.0), (20.0, 80.0)];
    let nodes: String = corners
        .iter()
        .zip(101..)
        .map(|(&(east, north), id)| {
            format!(r#"<node id="{id}" lon="{}" lat="{}"/>"#, town_spot(east, north).0, town_spot(east, north).1)
        })
        .collect();
    let way = |id: i32, refs: &[i32]| {
        format!(
            r#"<way id="{id}">{}</way>"#,
            refs.iter().map(|node| format!(r#"<nd ref="{node}"/>"#)).collect::<String>()
        )
    };
    let ways = [way(-1, &[101, 102, 103]), way(-2, &[101, 104, 103]), way(-3, &[105, 106, 107, 108, 105])].concat();
    let members: String = (1..=3).map(|way| format!(r#"<member type="way" ref="-{way}"/>"#)).collect();
    let relation = format!(
        r#"<relation id="7">{members}<tag k="type" v="multipolygon"/>
           <tag k="tourism" v="museum"/><tag k="fee" v="no"/></relation>"#
    );
    let map = read(
        "town.osm",
        town(2, 100.0, &[], || "highway=path").replace("</osm>", &format!("{nodes}{ways}{relation}</osm>")),
    )
    .unwrap();
    let museum = map.places.get(map.places.of_category(" Fee = No").unwrap()[0]);
    assert_eq!(museum.id, "relation/7");
    assert!(crate::geometry::great_circle(museum.at, town_spot(10.0, 45.0).into()) < 0.1);
}

#[test]
fn a_spot_is_told_by_the_nearest_street_with_a_name() {
    let mut streets =
        ["highway=path name=South", "highway=path", "highway=primary", "highway=primary name=North"].into_iter();
    let map = read("town.osm", town(2, 100.0, &[], || streets.next().unwrap())).unwrap();
    let near = |east: f64, north: f64| map.street_near(town_spot(east, north).into(), 150.0);
    assert_eq!(
        [near(1.0, 45.0), near(1.0, 55.0), near(50.0, 240.0), near(50.0, 260.0)],
        [Some("South"), Some("North"), Some("North"), None]
    );
}

#[test]
fn a_damaged_or_foreign_file_is_named_with_the_cause() {
    let pbf = include_bytes!("../../../maps/Helsinki.osm.pbf");
    let cases: [(&[u8], &str); 8] = [
        (&pbf[..300_000], "cut short"),
        (&pbf[..pbf.len() - 1], "cut short"),
        (b"", "empty"),
        (b"<html><body>Not found</body></html>", "<html>"),
        (b"<osm><node id='1' lat='1' lon='1'/></osm>", "no streets"),
        (b"<osm><node id='1' lat='1' lon='1'/>", "cut short"),
        (b"\x89PNG\r\n", "not a map"),
        (b"p sp 3 5\na 1 2 7\n", "declares 5 links and holds 1"),
    ];
    for (content, cause) in cases {
        let error = read("city.osm.pbf", content).err().unwrap().to_string();
        assert!(error.contains("city.osm.pbf"), "{error}");
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_import_can_be_cancelled() {
    let control = Control::default();
    control.cancel();
    assert_eq!(read_map(HELSINKI.as_ref(), &control).err().map(|error| error.kind()), Some(ErrorKind::Cancelled));
}

#[test]
fn a_size_line_is_not_an_edge_and_an_edge_is_not_a_size_line() {
    assert_eq!(links(&read("a.edges", "% sym unweighted\n2 3 3\n1 2\n2 3\n").unwrap()), [(1, 2, 1.0), (2, 3, 1.0)]);
    assert_eq!(links(&read("a.edges", "% asym\n2 3 3\n1 2 5\n2 3 6\n").unwrap()), [(1, 2, 5.0), (2, 3, 6.0)]);
    assert_eq!(links(&read("a.edges", "1,2,2\n2,3,4\n").unwrap()), [(1, 2, 2.0), (2, 3, 4.0)]);
    assert_eq!(
        links(&read("a.txt", "%%MatrixMarket matrix coordinate real general\n%\n3 3 1\n3 1 0.5\n").unwrap()),
        [(3, 1, 0.5)]
    );
    assert!(read("a.edges", "1 2 -3\n").err().unwrap().to_string().contains("negative"));
}

#[test]
fn a_network_lies_on_the_globe_on_a_plane_or_in_a_layout() {
    let surface = |nodes: &str| {
        let scratch = Scratch::new();
        scratch.write("net.cedge.gz", gzipped(b"0 0 1 1.5\r\n"));
        read_map(&scratch.write("net.cnode.txt", nodes), &Control::default()).unwrap().frame.surface
    };
    assert_eq!(surface("0 -121.9 41.9\n1 -115.0 33.0\n"), Surface::Degrees { per_unit: 1.0 });
    assert_eq!(surface("0 769.9 2982.9\n1 863.2 3005.2\n"), Surface::Plane);
    assert_eq!(surface("0 0 0\n1 30 40\n"), Surface::Plane);
    let path = read("path.edges", (1..30).map(|node| format!("{node} {}\n", node + 1)).collect::<String>()).unwrap();
    assert_eq!(path.frame.surface, Surface::Layout);
    let [one, two, thirty] = [1, 2, 30].map(|node| path.find_nodes(&[node])[0].unwrap().0);
    assert!(crate::geometry::distance(one, thirty) > 10.0 * crate::geometry::distance(one, two));
}

#[test]
fn fractional_weights_are_kept_and_huge_ones_refused() {
    let scratch = Scratch::new();
    let direct = |edges: &str| {
        scratch.write("net.edges", edges);
        let scenario = json!({
            "map": {"network": "net.edges"},
            "members": [{"from": {"node": 1}, "to": {"node": 3}}],
            "query": {"kind": "errands", "categories": []},
        });
        scratch.solve(&planner_for(0), &scenario).map(|solved| solved.problem.unit.value(solved.best().costs[0]))
    };
    assert_eq!(direct("1 2 0.000125\n2 3 0.25\n"), Ok(0.250125));
    assert!((direct("1 2 1234.56789012\n2 3 0.333333333\n").unwrap() / 1234.901223453 - 1.0).abs() < 1e-7);
    for edges in ["1 2 2000000000\n2 3 2000000000\n", "1 2 9000000000\n2 3 1\n"] {
        assert!(direct(edges).unwrap_err().to_string().contains("overflow"));
    }
}
