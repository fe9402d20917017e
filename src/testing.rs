//! What the tests share: a scratch folder, and small invented maps.

use crate::planner::{HierarchyUse, Planner, Solved};
use crate::scenario::{Scenario, ScenarioData};
use crate::solve::Tuning;
use crate::support::{Control, Result};
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn parse(&self, scenario: &Value) -> ScenarioData {
        ScenarioData::from_json(&scenario.to_string(), self.path()).unwrap()
    }

    pub fn solve(&self, planner: &Planner, scenario: &Value) -> Result<Solved> {
        planner.run(&Scenario(self.parse(scenario)), false, &Control::default())
    }
}

/// Even seeds use the hierarchy and odd ones Dijkstra, and runs of four take turns at the solvers' everyday paths and
/// those for large questions. So every property holds each way.
pub fn planner_for(seed: u64) -> Planner {
    let hierarchy = if seed.is_multiple_of(2) { HierarchyUse::Wait } else { HierarchyUse::Never };
    let tuning = if (seed / 4).is_multiple_of(2) { Tuning::USUAL } else { Tuning::AS_IF_LARGE };
    Planner::at_home(None, hierarchy).tuned(tuning)
}

pub fn zipped(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Longitude and latitude of a spot so many metres east and north of the invented town's corner.
pub fn town_spot(east: f64, north: f64) -> (f64, f64) {
    let degree = crate::geometry::METRES_PER_DEGREE;
    let round = |degrees: f64| (degrees * 1e7).round() / 1e7;
    (round(8.0 + east / degree / 50_f64.to_radians().cos()), round(50.0 + north / degree))
}

pub fn town_position(east: f64, north: f64) -> Value {
    let (lon, lat) = town_spot(east, north);
    serde_json::json!({"lon": lon, "lat": lat})
}

/// An invented town as OSM XML: a square grid of streets `spacing` metres apart, and named places.
/// `tags` gives each stretch of street its tags, as `key=value key=value`.
pub fn town(side: usize, spacing: f64, places: &[(&str, f64, f64)], mut tags: impl FnMut() -> &'static str) -> String {
    let tagged = |tags: &str| {
        tags.split(' ')
            .filter_map(|tag| tag.split_once('='))
            .map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#))
            .collect::<String>()
    };
    let node = |id: usize, (lon, lat): (f64, f64), tags: String| {
        format!(r#"<node id="{id}" lon="{lon}" lat="{lat}">{tags}</node>"#)
    };
    let mut lines = vec!["<osm>".to_owned()];
    for id in 0..side * side {
        lines.push(node(id + 1, town_spot((id % side) as f64 * spacing, (id / side) as f64 * spacing), String::new()));
        for (way, next) in [(id % side + 1 < side, id + 1), (id / side + 1 < side, id + side)]
            .into_iter()
            .enumerate()
            .filter(|(_, next)| next.0)
        {
            lines.push(format!(
                r#"<way id="{}"><nd ref="{}"/><nd ref="{}"/>{}</way>"#,
                2 * id + way + 1,
                id + 1,
                next.1 + 1,
                tagged(tags())
            ));
        }
    }
    for (index, &(kind, east, north)) in places.iter().enumerate() {
        lines.push(node(10_000 + index, town_spot(east, north), tagged(&format!("amenity={kind} name={kind}{index}"))));
    }
    lines.join("\n") + "\n</osm>\n"
}

/// A tiny OSM file, from one line for each object. Tags follow as `key=value`, with `~` for a space.
///
/// ```text
/// n1 0 0 barrier=gate      a node, so many metres east and north of the invented town's corner
/// w1 1,2,3 highway=path    a way through nodes
/// r1 from:w1,via:n2,to:w2  a relation of members with roles
/// ```
pub fn osm(objects: &str) -> String {
    let mut xml = "<osm>\n".to_owned();
    for line in objects.split(['\n', '|']).filter(|line| !line.trim().is_empty()) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let (sort, id) = words[0].split_at(1);
        let mut inner = String::new();
        for (key, value) in words.iter().filter_map(|word| word.split_once('=')) {
            inner += &format!(r#"<tag k="{key}" v="{}"/>"#, value.replace('~', " "));
        }
        xml += &match sort {
            "n" => {
                let (lon, lat) = town_spot(words[1].parse().unwrap(), words[2].parse().unwrap());
                format!(r#"<node id="{id}" lon="{lon}" lat="{lat}">{inner}</node>"#)
            }
            "w" => {
                let nodes: String = words[1].split(',').map(|node| format!(r#"<nd ref="{node}"/>"#)).collect();
                format!(r#"<way id="{id}">{nodes}{inner}</way>"#)
            }
            _ => {
                for (role, member) in words[1].split(',').filter_map(|member| member.split_once(':')) {
                    let sort = if member.starts_with('n') { "node" } else { "way" };
                    inner += &format!(r#"<member type="{sort}" ref="{}" role="{role}"/>"#, &member[1..]);
                }
                format!(r#"<relation id="{id}">{inner}</relation>"#)
            }
        };
    }
    xml + "\n</osm>\n"
}

/// The files of a valid feed in the invented town: one bus, daily in 2024, from `a` by `b` to `c`.
pub fn small_feed() -> Vec<(&'static str, String)> {
    let stop =
        |id: &str, east: f64| format!("{id},Stop {id},{1},{0}\n", town_spot(east, 0.0).0, town_spot(east, 0.0).1);
    let stops = [stop("a", 0.0), stop("b", 2000.0), stop("c", 8000.0)].concat();
    vec![
        ("agency.txt", "agency_name,agency_timezone\nInvented lines,Europe/Berlin\n".into()),
        ("stops.txt", format!("stop_id,stop_name,stop_lat,stop_lon\n{stops}")),
        ("routes.txt", "route_id,route_short_name,route_type\nr,12,700\n".into()),
        ("trips.txt", "route_id,service_id,trip_id\nr,daily,t\n".into()),
        (
            "calendar.txt",
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
         daily,1,1,1,1,1,1,1,20240101,20241231\n"
                .into(),
        ),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,08:10:00,08:10:00,a,1\n\
         t,,,b,2\nt,08:30:00,08:30:00,c,3\n"
                .into(),
        ),
    ]
}

/// The scalar path and each vector path that this processor has.
pub fn vector_paths() -> impl Iterator<Item = pulp::Arch> {
    #[cfg(target_arch = "x86_64")]
    let narrower = pulp::x86::V3::try_new().map(pulp::Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let narrower = None;
    [pulp::Arch::Scalar, pulp::Arch::new()].into_iter().chain(narrower)
}

/// A list in each format that is not CSV. Each holds one bakery, Süd, at 50.25 north and 8.5 west.
pub fn list_samples() -> Vec<(&'static str, Vec<u8>)> {
    let kml = "<kml><Document><Folder><name>Bakery</name><Placemark><name>Süd</name>\
        <Point><coordinates>-8.5,50.25,0</coordinates></Point></Placemark></Folder></Document></kml>";
    let gpx = r#"<?xml version="1.0"?><gpx version="1.1"><wpt lat="50.25" lon="-8.5"><name>Süd</name></wpt></gpx>"#;
    let overpass = r#"{"elements":[{"type":"node","id":1,"lat":50.0,"lon":-8.5},
        {"type":"node","id":2,"lat":50.5,"lon":-8.5},
        {"type":"way","id":3,"nodes":[1,2],"tags":{"shop":"bakery","name":"Süd"}}]}"#;
    let geojson = r#"{"type":"Feature","properties":{"type":"multipolygon","shop":"bakery","name":"Süd"},
        "geometry":{"type":"MultiPolygon","coordinates":[[[[-9,50],[-8,50],[-8,50.5],[-9,50.5],[-9,50]]]]}}"#;
    let rows = [["name", "lat", "lon"], ["Süd", "50.25", "-8.5"]];
    let grid = |row_tag: &str, cell: &dyn Fn(&str) -> String| {
        rows.map(|row| format!("<{row_tag}>{}</{row_tag}>", row.map(cell).concat())).concat()
    };
    let excel = grid("row", &|text| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#));
    let open = grid("table:table-row", &|text| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    });
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="r1" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    let xlsx = zipped(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", r#"<workbook><sheets><sheet name="A" sheetId="1" r:id="r1"/></sheets></workbook>"#.into()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml")),
        ("xl/worksheets/a.xml", format!("<worksheet><sheetData>{excel}</sheetData></worksheet>")),
    ]);
    let ods = open_document(&open);
    let texts = [("list.kml", kml), ("bakery.gpx", gpx), ("overpass.json", overpass), ("list.geojson", geojson)];
    let zips = [("list.kmz", zipped(&[("doc.kml", kml)])), ("bakery.xlsx", xlsx), ("bakery.ods", ods)];
    texts.map(|(name, text)| (name, text.into())).into_iter().chain(zips).collect()
}

/// A workbook of one sheet with these rows.
pub fn open_document(rows: &str) -> Vec<u8> {
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".to_owned()),
        ("META-INF/manifest.xml", "<manifest:manifest/>".into()),
        ("content.xml", format!(r#"<office:body><table:table table:name="A">{rows}</table:table></office:body>"#)),
    ])
}

/// The whole of one file.
pub fn read_map(path: &Path, control: &Control) -> Result<crate::map::Map> {
    crate::import::read_map(&path.to_owned().into(), None, control)
}

/// Cut, mutated, or with a nasty value in place of a number.
pub fn damaged(whole: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    const NASTY: [&str; 14] = [
        "4294967295",
        "9223372036854775807",
        "-9223372036854775808",
        "1e308",
        "1e-320",
        "NaN",
        "inf",
        "-1",
        "0",
        "\"",
        "\n",
        "é",
        "99:99:99",
        ",",
    ];
    let mut bytes = whole.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..=bytes.len());
        let number_end = at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
        match random.u8(..8) {
            0 => bytes.truncate(at),
            1 => drop(bytes.splice(at..bytes.len().min(at + 1), [random.u8(..)])),
            2 => drop(bytes.drain(at..bytes.len().min(at + random.usize(..20)))),
            3 => drop(bytes.splice(at..at, whole[random.usize(..whole.len())..].iter().take(40).copied())),
            _ => drop(bytes.splice(at..number_end, NASTY[random.usize(..NASTY.len())].bytes())),
        }
    }
    bytes
}
