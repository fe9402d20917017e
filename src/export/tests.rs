//! Each format, written for a plan whose names would do harm if they were not kept as text.

use super::*;
use crate::testing::*;
use serde_json::{Value, json};

const NASTY: &str = "=cmd|<script>\"&'\u{1}]]>";

/// Two who set out from streets of different names, on a Friday evening.
fn outing(scratch: &Scratch, change: Value) -> Solved {
    let mut streets = (0..).map(|number| format!("highway=residential name=Street{number}").leak() as &str);
    scratch
        .write("town.osm", town(4, 200.0, &[("bar", 400.0, 410.0), ("bar", 0.0, 600.0)], || streets.next().unwrap()));
    let (lon, lat) = town_spot(210.0, 100.0);
    scratch.write("list.csv", format!("name,category,lat,lon,website\n@SUM(A1)<b>,cafe,{lat},{lon},javascript:go()\n"));
    let members =
        json!([{"name": NASTY, "from": town_position(0.0, 0.0)}, {"name": "Zoë", "from": town_position(600.0, 600.0)}]);
    let mut scenario = json!({
        "map": {"network": "town.osm", "places": ["list.csv"]},
        "members": members,
        "query": {"kind": "outing", "stops": ["cafe", "bar"]},
    });
    scenario.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
    scratch.solve(&planner_for(0), &scenario).unwrap()
}

fn on_friday() -> Value {
    json!({"metric": "time", "clock": {"date": "2027-01-15", "start": "19:00", "stay_minutes": 60}, "max_envy": 60})
}

fn written(export: &Export<'_>, format: Format) -> Vec<u8> {
    let scratch = Scratch::new();
    let path = scratch.path().join(format!("plan.{}", format.extension().to_uppercase()));
    export.save(&path).unwrap();
    std::fs::read(path).unwrap()
}

fn exported(format: Format) -> Vec<u8> {
    let solved = outing(&Scratch::new(), if format == Format::Calendar { on_friday() } else { json!({}) });
    written(&Export::new(&solved, 0, true, &Control::default()).unwrap(), format)
}

fn text_of(format: Format) -> String {
    unfolded(exported(format))
}

/// A calendar breaks its long lines.
fn unfolded(file: Vec<u8>) -> String {
    String::from_utf8(file).unwrap().replace("\r\n ", "")
}

#[test]
fn an_invitation_says_where_when_to_meet_when_to_leave_and_what_was_missed() {
    let solved = outing(&Scratch::new(), on_friday());
    let export = Export::new(&solved, 0, false, &Control::default()).unwrap();
    for format in [Format::Text, Format::Html, Format::Calendar] {
        let text = unfolded(written(&export, format));
        let expected = [
            "A cafe and a bar on Friday 15 January",
            "Meet at 19:00 at @SUM(A1)",
            "Near Street",
            "https://www.openstreetmap.org/?mlat=50.00090&",
            "leave at 18:49",
            "misses the limit of 1 min",
        ];
        for words in expected {
            assert!(text.contains(words), "{format:?} lacks {words}: {}", export.summary());
        }
    }
    assert!(unfolded(written(&export, Format::Html)).contains("into Street"));
    let calendar = unfolded(written(&export, Format::Calendar));
    assert!(
        calendar.contains("\r\nDTSTART:20270115T190000\r\n") && calendar.contains("\r\nDTEND:20270115T21"),
        "{calendar}"
    );
    assert_eq!((calendar.matches("BEGIN:VEVENT").count(), calendar.contains('\u{1}')), (1, false));
}

#[test]
fn one_members_version_is_the_same_wherever_another_lives() {
    let version = |east: f64, format: Format| {
        let mut change = on_friday();
        change["max_envy"] = json!(null);
        change["members"] = json!([{"from": town_position(0.0, 0.0)}, {"from": town_position(east, 600.0)}]);
        let mut solved = outing(&Scratch::new(), change);
        // The figures are everyone's, and tell how long the other's trip is, but not where it leads.
        solved.outcome.plans[0].costs[1] = solved.best().costs[0];
        written(&Export::new(&solved, 0, true, &Control::default()).unwrap().for_member(0), format)
    };
    for format in [Format::Text, Format::Png, Format::Geojson, Format::Gpx, Format::Csv] {
        assert!(version(600.0, format) == version(400.0, format), "{format:?}");
    }
    let page = String::from_utf8(version(600.0, Format::Html)).unwrap();
    assert!(page.contains("member-A") && !page.contains("member-B"));
    assert!(unfolded(version(600.0, Format::Calendar)).contains("SUMMARY:Leave for @SUM"));
}

#[test]
fn a_page_of_choices_finds_the_alternatives_itself() {
    let scratch = Scratch::new();
    let solved = outing(&scratch, json!({}));
    for name in ["choices.html", "choices.txt"] {
        save_choices(&solved, &scratch.path().join(name), &Control::default()).unwrap();
        let text = std::fs::read_to_string(scratch.path().join(name)).unwrap();
        assert!(["Plan 2", "bar0", "bar1", "Zoë"].iter().all(|words| text.contains(words)) && !text.contains("Plan 3"));
    }
}

#[test]
fn every_text_format_carries_the_credit_and_the_stops() {
    for format in Format::ALL.into_iter().filter(|&format| format != Format::Png) {
        let text = text_of(format);
        assert!(
            text.contains("© OpenStreetMap contributors") && text.contains("bar0") && text.contains("Zoë"),
            "{format:?}"
        );
    }
}

#[test]
fn markup_in_a_name_stays_text() {
    for format in [Format::Svg, Format::Gpx, Format::Html] {
        let text = text_of(format);
        assert!(text.contains("=cmd|&lt;script&gt;&quot;&amp;") && text.contains("@SUM(A1)&lt;b&gt;"), "{format:?}");
        assert!(!text.contains("<script") && !text.contains('\u{1}'), "{format:?}");
    }
    let page = text_of(Format::Html);
    assert_eq!(page.matches(" src=").count(), page.matches(" src=\"data:").count(), "the page must load nothing else");
    assert!(page.contains("javascript:go()") && !page.contains("href=\"javascript"));
}

#[test]
fn a_formula_in_a_name_stays_text_and_the_costs_add_up() {
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_reader(exported(Format::Csv).as_slice()).into_records().map(|row| row.unwrap()).collect();
    assert_eq!((rows.len(), &rows[0][0], &rows[1][2]), (8, format!("'{NASTY}").as_str(), "'@SUM(A1)<b>"));
    let number = |row: usize, column: usize| rows[row][column].parse::<f64>().unwrap();
    assert!(
        ((0..4).map(|row| number(row, 8)).sum::<f64>() - number(3, 9)).abs() < 1e-6
            && (number(1, 8) - 310.0).abs() < 0.5
    );
}

#[test]
fn geojson_has_routes_stops_and_closed_regions() {
    let collection: Value = serde_json::from_slice(&exported(Format::Geojson)).unwrap();
    let of_kind = |kind: &str| {
        collection["features"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|feature| feature["properties"]["kind"] == kind)
            .collect::<Vec<_>>()
    };
    assert_eq!(["route", "stop", "start", "end", "region"].map(|kind| of_kind(kind).len()), [6, 2, 2, 2, 1]);
    assert_eq!(
        (&of_kind("start")[0]["properties"]["member"], &of_kind("start")[0]["geometry"]["coordinates"]),
        (&json!(NASTY), &json!([8.0, 50.0]))
    );
    let rim = of_kind("region")[0]["geometry"]["coordinates"][0].as_array().unwrap();
    assert_eq!(rim.first(), rim.last());
}

#[test]
fn the_png_is_a_slide_with_the_routes_and_the_credit_on_it() {
    let pixmap = tiny_skia::Pixmap::decode_png(&exported(Format::Png)).unwrap();
    assert_eq!((pixmap.width(), pixmap.height()), (2560, 1440));
    let count = |columns: std::ops::Range<u32>, rows: std::ops::Range<u32>, wanted: &dyn Fn([u8; 3]) -> bool| {
        let pixels = rows.flat_map(|y| columns.clone().map(move |x| (x, y))).filter_map(|(x, y)| pixmap.pixel(x, y));
        pixels.filter(|pixel| wanted([pixel.red(), pixel.green(), pixel.blue()])).count()
    };
    assert!(count(700..2560, 0..1440, &|colour| colour == [0x00, 0x72, 0xb2]) > 3000);
    assert!(count(2250..2560, 1405..1440, &|[red, ..]| red < 150) > 300);
}

#[test]
fn a_replay_keeps_names_as_text_and_loads_nothing() {
    let scratch = Scratch::new();
    let control = Control::default();
    let solved = outing(&scratch, json!({"objective": "longest"}));
    let watched = solved.dataset.solve(&solved.scenario, true, &control).unwrap();
    let path = scratch.path().join("replay.html");
    save_replay(&watched, &path, &control).unwrap();
    let page = std::fs::read_to_string(path).unwrap();
    assert!(page.contains("=cmd|\\u003cscript>") && !page.contains("<b>"));
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    assert_eq!((page.matches("href=").count(), page.matches("href=\"data:").count(), page.find(" src=")), (1, 1, None));
}

#[test]
fn a_driver_does_not_swell_a_walkers_circle() {
    let scratch = Scratch::new();
    let members = json!([{"from": town_position(0.0, 0.0)}, {"from": town_position(600.0, 600.0), "mode": "car"}]);
    let solved =
        outing(&scratch, json!({"metric": "time", "members": members, "query": {"kind": "meetup", "venue": "bar"}}));
    let [walker, driver] = [0, 1].map(|member| solved.outcome.regions[member].outline.as_ellipse().major_axis / 2.0);
    let on_foot = solved.problem.unit.value(solved.best().score().longest) * 4.8 / 3.6;
    assert!((walker - on_foot).abs() < 1.0 && driver > 2.0 * walker, "{walker} and {driver} m");
}
