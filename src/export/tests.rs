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
            "ear Street",
            "https://www.openstreetmap.org/?mlat=50.00090&",
            "leave 18:49 on foot",
            "misses the limit of 1 min",
        ];
        for words in expected {
            assert!(text.contains(words), "{format:?} lacks {words}: {}", export.summary());
        }
    }
    assert!(unfolded(written(&export, Format::Html)).contains("into Street"));
    let calendar = unfolded(written(&export, Format::Calendar));
    assert!(
        calendar.contains("\r\nDTSTART;TZID=Europe/Berlin:20270115T190000\r\n")
            && calendar.contains("\r\nDTEND;TZID=Europe/Berlin:20270115T21"),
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

fn in_helsinki(query: Value, members: Value) -> Solved {
    let scenario = json!({
        "map": {"network": "builtin:helsinki", "timetables": ["builtin:helsinki-trams"]},
        "metric": "time",
        "members": members,
        "query": query,
        "clock": {"date": "2027-01-15", "start": "18:00", "end": "21:00", "stay_minutes": 30, "opening_hours": "known"},
    });
    Scratch::new().solve(&planner_for(0), &scenario).unwrap()
}

fn four_riders() -> Value {
    let homes = [(60.1775, 24.949), (60.1645, 24.938), (60.1775, 24.938), (60.1645, 24.95)];
    homes.into_iter().map(|(lat, lon)| json!({"from": {"lat": lat, "lon": lon}, "mode": "transit"})).collect()
}

#[test]
fn four_riders_get_a_summary_of_one_screen_and_a_light_page_with_folded_ways() {
    let solved = in_helsinki(json!({"kind": "outing", "stops": ["restaurant", "bar"]}), four_riders());
    let export = Export::new(&solved, 0, false, &Control::default()).unwrap();
    assert!(export.summary().lines().count() <= 18, "{}", export.summary());
    let page = String::from_utf8(written(&export, Format::Html)).unwrap();
    assert!(page.len() < 300_000, "{} bytes", page.len());
    assert_eq!(page.matches("<details id=").count(), 4);
    assert_eq!(page.matches("that day").count(), 2);
    assert!(page.contains("https://www.google.com/maps/dir/?api=1&amp;destination=60.1"));
}

#[test]
fn a_guest_is_told_of_a_long_wait_and_of_having_nothing_to_do() {
    let members = json!([{"from": {"lat": 60.1775, "lon": 24.949}}, {"from": {"lat": 60.1645, "lon": 24.938}}]);
    let departures = |query: Value| {
        let solved = in_helsinki(query, members.clone());
        let export = Export::new(&solved, 0, false, &Control::default()).unwrap();
        [0, 1].map(|member| export.departure(member))
    };
    assert!(
        departures(json!({"kind": "errands", "categories": ["supermarket"]})).contains(&"nothing to do".to_owned())
    );

    let mut members = members.clone();
    members[0]["errands"] = json!(["supermarket"]);
    let solved = in_helsinki(json!({"kind": "meetup", "venue": "bar"}), members);
    let waits = Export::new(&solved, 0, false, &Control::default()).unwrap().departure(1);
    assert!(waits.starts_with("leave 18:00 on foot, there ") && waits.ends_with(" min early"), "{waits}");
}

#[test]
fn a_way_home_by_other_means_is_told() {
    let solved = outing(&Scratch::new(), on_friday());
    let mut export = Export::new(&solved, 0, false, &Control::default()).unwrap();
    let plan = std::sync::Arc::make_mut(&mut export.picture.plan);
    plan.trips[0].hops.last_mut().unwrap().legs[0].kind = crate::planner::LegKind::Ferry;
    let line = export.departure(0);
    assert!(line.starts_with("leave 18:56 on foot, back 21:"), "{line}");
    assert!(line.ends_with(" by ferry"), "{line}");
}

#[test]
fn only_a_phone_number_is_dialled() {
    let dialled = |phone| crate::map::Details { phone, ..Default::default() }.dialled();
    assert_eq!(dialled("+34 928 12-34-56; 112").as_deref(), Some("+34928123456"));
    assert_eq!(dialled("+44 (0)20 7946 0000").as_deref(), Some("+442079460000"));
    assert_eq!([dialled("*21*123#"), dialled("1\"><b>234"), dialled("")], [None, None, None]);
}
