use crate::import::gtfs;
use crate::map::timetable::{Feed, Stopping};
use crate::planner::{Options, Solved};
use crate::support::{Control, Result};
use crate::testing::*;
use jiff::civil::date;
use serde_json::json;

pub fn changed(changes: &[(&'static str, &str)]) -> Vec<(&'static str, String)> {
    let kept = small_feed().into_iter().filter(|(name, _)| !changes.iter().any(|(changed, _)| changed == name));
    kept.chain(
        changes.iter().filter(|(_, content)| !content.is_empty()).map(|&(name, content)| (name, content.to_owned())),
    )
    .collect()
}

fn read(changes: &[(&'static str, &str)]) -> Result<Feed> {
    gtfs::read(&Scratch::new().write("feed.zip", zipped(&changed(changes))), None, &Control::default())
        .map(|mut feeds| feeds.remove(0))
}

/// One member rides the length of the invented town's first street.
pub fn ride(feeds: &[Vec<(&'static str, String)>], date: &str, start: &str) -> Result<Solved> {
    ride_on(&town(5, 2000.0, &[], || "highway=residential"), feeds, date, start)
}

pub fn ride_on(map: &str, feeds: &[Vec<(&'static str, String)>], date: &str, start: &str) -> Result<Solved> {
    let scratch = Scratch::new();
    scratch.write("town.osm", map);
    let names: Vec<String> = (0..feeds.len()).map(|index| format!("feed{index}")).collect();
    for (feed, folder) in feeds.iter().zip(&names) {
        for (name, content) in feed {
            scratch.write(&format!("{folder}/inner/{name}"), content);
        }
    }
    let member = json!({"from": town_position(0.0, 0.0), "to": town_position(8000.0, 0.0), "mode": "transit"});
    let map = json!({"network": "town.osm", "timetables": names});
    let scenario = json!({
        "map": map,
        "metric": "time",
        "members": [member],
        "query": {"kind": "errands", "categories": []},
        "clock": {"date": date, "start": start},
    });
    scratch.solve(&planner_for(0), &scenario)
}

pub fn minutes(solved: Result<Solved>) -> f64 {
    f64::from(solved.unwrap().best().costs[0].0) / 6000.0
}

pub const CALLS: &str = "trip_id,arrival_time,departure_time,stop_id,stop_sequence";

#[test]
fn blank_times_are_interpolated_by_distance() {
    let middle = |feed: Feed| feed.trips[0].calls[1].arrives - 8 * 3600;
    assert_eq!(middle(read(&[]).unwrap()), 15 * 60);
    let stated = format!("{CALLS},shape_dist_traveled\nt,8:10:00,8:10:00,a,1,0\nt,,,b,2,9\nt,8:30:00,8:30:00,c,3,10\n");
    assert_eq!(middle(read(&[("stop_times.txt", &stated)]).unwrap()), 28 * 60);
}

#[test]
fn bad_rows_are_skipped_and_counted() {
    let calls = format!(
        "{CALLS}\nt,08:10:00,08:10:00,a,1\nt,soon,,b,2\nt,08:20:00,,gone,3\nt,08:00:00,,b,4\nt,08:30:00,,c,5\n\
         ghost,08:30:00,,c,1\n"
    );
    let feed = read(&[("stop_times.txt", &calls)]).unwrap();
    assert_eq!((feed.trips[0].calls.len(), feed.notes.len(), feed.lines[0].vehicle.as_str()), (2, 4, "bus"));
    assert!(
        feed.notes.contains(&"feed.zip: skipped 1 row of stop_times.txt with an unreadable time (row 3).".to_owned()),
        "{:?}",
        feed.notes
    );
}

#[test]
fn a_missing_file_or_column_is_named() {
    assert!(read(&[("calendar.txt", "")]).unwrap_err().to_string().contains("no calendar.txt or calendar_dates.txt"));
    assert!(
        read(&[("stops.txt", "stop_id,stop_name\na,A\n")])
            .unwrap_err()
            .to_string()
            .contains("stops.txt has no column stop_lat")
    );
}

#[test]
fn whole_numbers_may_have_a_point() {
    let calls = format!("{CALLS},pickup_type\nt,8:10:00,8:10:00,a,1.0,\nt,8:20:00,,b,2.0,1.0\nt,8:30:00,,c,3.0,0.0\n");
    let added = "service_id,date,exception_type\ndaily,20250301.0,1.0\n";
    let feed = read(&[("stop_times.txt", &calls), ("calendar_dates.txt", added)]).unwrap();
    assert_eq!((feed.trips[0].calls.len(), feed.trips[0].calls[1].pickup, feed.notes.len()), (3, Stopping::Never, 0));
}

#[test]
fn a_table_saved_with_semicolons_is_told_to_use_commas() {
    let error = read(&[("stops.txt", "stop_id;stop_lat;stop_lon\na;50;8\n")]).unwrap_err().to_string();
    assert!(error.contains("stops.txt"), "{error}");
    assert!(error.contains("between commas"), "{error}");
}

#[test]
fn an_optional_file_without_its_headings_is_never_ignored_in_silence() {
    for file in ["pathways.txt", "transfers.txt", "shapes.txt"] {
        let notes = read(&[(file, "from_stop_id;to_stop_id;shape_id\na;b;s\n")]).unwrap().notes.concat();
        assert!(notes.contains(file), "{notes}");
        assert!(notes.contains("between commas"), "{notes}");
    }
}

#[test]
fn exceptions_move_the_first_and_last_days() {
    let feed = read(&[("calendar_dates.txt", "service_id,date,exception_type\ndaily,20240101,2\ndaily,20250301,1\n")])
        .unwrap();
    assert_eq!(feed.service_dates(), Some((date(2024, 1, 2), date(2025, 3, 1))));
    assert_eq!(feed.next_service_day(date(2025, 1, 1)), Some(date(2025, 3, 1)));
}

#[test]
fn on_the_days_that_clocks_change_times_count_from_noon_less_twelve_hours() {
    let early = changed(&[("stop_times.txt", &format!("{CALLS}\nt,01:50:00,01:50:00,a,1\nt,02:10:00,02:10:00,c,2\n"))]);
    // In spring the run of 01:50 leaves at 00:50 by the clock, and in autumn at the first 02:50.
    assert_eq!(
        [("2024-03-05", "01:40"), ("2024-03-31", "00:40"), ("2024-10-27", "02:40")].map(|(day, start)| minutes(ride(
            std::slice::from_ref(&early),
            day,
            start
        ))),
        [30.0; 3]
    );
    assert_eq!(minutes(ride(&[small_feed()], "2024-03-31", "08:00")), 30.0);
}

#[test]
fn several_feeds_connect_each_in_its_own_time_zone() {
    let first = changed(&[("stop_times.txt", &format!("{CALLS}\nt,08:10:00,,a,1\nt,08:15:00,,b,2\n"))]);
    let london = "agency_name,agency_timezone\nOther lines,Europe/London\n";
    let second =
        changed(&[("agency.txt", london), ("stop_times.txt", &format!("{CALLS}\nt,07:16:00,,b,1\nt,07:25:00,,c,2\n"))]);
    assert_eq!(minutes(ride(&[first, second], "2024-03-05", "08:00")), 25.0);
}

#[test]
fn a_stations_rule_covers_its_platforms_and_staying_seated_takes_no_time() {
    let at = |east: f64| format!("{1},{0}", town_spot(east, 0.0).0, town_spot(east, 0.0).1);
    let stops = format!(
        "stop_id,stop_lat,stop_lon,location_type,parent_station\na,{}\nhub,{},1\nb1,,,0,hub\nb2,,,0,hub\nc,{}\n",
        at(0.0),
        at(2000.0),
        at(8000.0)
    );
    let calls = format!(
        "{CALLS}\nt,08:10:00,,a,1\nt,08:15:00,,b1,2\nu,08:15:00,,b2,1\nu,08:20:00,,c,2\nv,08:17:00,,b2,1\n\
         v,08:25:00,,c,2\nw,08:30:00,,b2,1\nw,08:40:00,,c,2\n"
    );
    let with_rules = |rules: &str| {
        let transfers =
            format!("from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\n{rules}");
        let trips = "route_id,service_id,trip_id\nr,daily,t\nr,daily,u\nr,daily,v\nr,daily,w\n";
        minutes(ride(
            &[changed(&[
                ("stops.txt", &stops),
                ("trips.txt", trips),
                ("stop_times.txt", &calls),
                ("transfers.txt", &transfers),
            ])],
            "2024-03-05",
            "08:00",
        ))
    };
    assert_eq!(
        ["", "hub,hub,2,300", "hub,hub,2,300\nb1,b2,1", "hub,hub,2,300\n,,4,,t,u"].map(with_rules),
        [25.0, 40.0, 20.0, 20.0]
    );
}

#[test]
fn a_ride_follows_its_shape_and_reads_as_an_itinerary() {
    let points =
        [(0.0, 0.0), (1000.0, 700.0), (2000.0, 0.0), (8000.0, 0.0)].map(|(east, north)| town_spot(east, north));
    let shapes: String =
        points.iter().enumerate().rev().map(|(order, (lon, lat))| format!("s,{lat},{lon},{order}\n")).collect();
    let shapes = format!("shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n{shapes}");
    let feed = changed(&[
        ("shapes.txt", &shapes),
        ("trips.txt", "route_id,service_id,trip_id,shape_id,trip_headsign\nr,daily,t,s,East\n"),
    ]);
    let solved = ride(&[feed], "2024-03-05", "08:00").unwrap();
    let legs = solved
        .answer(&Options { routes: true, ..Options::default() })
        .unwrap()
        .plans
        .remove(0)
        .members
        .remove(0)
        .legs
        .unwrap();
    assert_eq!((legs[1].mode, legs[1].departs.as_deref()), ("transit", Some("2024-03-05T08:10:00")));
    assert!(legs[1].path.contains(&points[1].into()));
    let routes = solved.routes(solved.best(), &Control::default()).unwrap();
    let lines = solved.itinerary(solved.best(), &routes[0]);
    let lines: Vec<String> =
        lines.into_iter().map(|line| format!("{} {}", line.time.unwrap_or_default(), line.text)).collect();
    assert_eq!(
        lines,
        [
            " 10 min to spare before leaving",
            "08:10 Leave",
            "08:10 At Stop a, take bus 12 towards East",
            "08:30 Get off at Stop c, after 20 min",
            "08:30 Arrive"
        ]
    );
}

#[test]
fn an_invitation_says_that_its_timetable_has_ended() {
    let summary = |last_day: &str| {
        let table = |(name, content): (&'static str, String)| (name, content.replace("20241231", last_day));
        let solved = ride(&[small_feed().into_iter().map(table).collect()], "2024-03-05", "08:00").unwrap();
        crate::export::Export::new(&solved, 0, false, &Control::default()).unwrap().summary()
    };
    assert!(summary("20241231").contains("Note: The rides are those of 5 March 2024, from a timetable that has ended"));
    assert!(!summary("20991231").contains("has ended"));
}

#[test]
fn only_what_serves_the_map_is_kept_and_a_feed_elsewhere_says_so() {
    let scratch = Scratch::new();
    let (west, south) = town_spot(-100.0, -100.0);
    let (east, north) = town_spot(3000.0, 100.0);
    let feed = gtfs::read(
        &scratch.write("feed.zip", zipped(&small_feed())),
        Some([west, south, east, north].into()),
        &Control::default(),
    )
    .unwrap()
    .remove(0);
    assert_eq!((feed.stops.len(), feed.trips[0].calls[1].arrives), (2, 8 * 3600 + 15 * 60));
    let elsewhere = changed(&[("stops.txt", "stop_id,stop_lat,stop_lon\na,10,10\nb,10,10.1\nc,10,10.2\n")]);
    assert!(ride(&[elsewhere], "2024-03-05", "08:00").err().unwrap().to_string().contains("does not overlap the map"));
}

#[test]
fn a_walk_for_want_of_vehicles_is_never_silent() {
    let error = ride(&[small_feed()], "2025-06-01", "08:00").err().unwrap().to_string();
    assert!(["2025-06-01", "2024-01-01", "2024-12-31"].iter().all(|day| error.contains(day)), "{error}");
    assert!(
        ride(&[small_feed()], "2024-12-31", "09:00").unwrap().warnings.concat().contains("The last vehicle has left")
    );
}

#[test]
fn a_short_name_is_read_in_the_code_page_of_the_whole_feed() {
    let scratch = Scratch::new();
    for (name, text) in small_feed() {
        scratch.write(&format!("feed/{name}"), text);
    }
    let stops = "stop_id,stop_name,stop_lat,stop_lon\na,东,50,8\nb,人民路火车站北广场,50,8.02\nc,中心医院南门,50,8.1\n";
    scratch.write("feed/stops.txt", encoding_rs::GBK.encode(stops).0);
    let feed = gtfs::read(&scratch.path().join("feed"), None, &Control::default()).unwrap().remove(0);
    assert_eq!(feed.stops[0].label(), "东");
}
