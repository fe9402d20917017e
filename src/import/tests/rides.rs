//! Stations, blocks, zones, ferries and warnings, each on a tiny feed along the invented town's first street.

use super::feeds::{CALLS, changed, minutes, ride, ride_on};
use crate::import::gtfs;
use crate::planner::Solved;
use crate::support::{Control, Result};
use crate::testing::*;

const DAY: &str = "2024-03-05";

/// Each row is `id metres-east` and any further cells, under `headings`.
fn stops(headings: &str, rows: &[(&str, f64, &str)]) -> String {
    let row = |&(id, east, more): &(&str, f64, &str)| {
        format!("{id},{id},{},{},{more}\n", town_spot(east, 0.0).0, town_spot(east, 0.0).1)
    };
    format!("stop_id,stop_name,stop_lon,stop_lat,{headings}\n{}", rows.iter().map(row).collect::<String>())
}

/// Calls are `trip time stop` and any further cells, between bars.
fn calls(headings: &str, rows: &str) -> String {
    let row = |(order, row): (usize, &str)| {
        let cells: Vec<&str> = row.split_whitespace().collect();
        format!("{},{}:00,,{},{order},{}\n", cells[0], cells[1], cells[2], cells[3..].join(","))
    };
    format!("{CALLS},{headings}\n{}", rows.split('|').enumerate().map(row).collect::<String>())
}

const THREE_TRIPS: &str = "route_id,service_id,trip_id\nr,daily,t\nr,daily,u\nr,daily,v\n";

fn words(solved: &Result<Solved>) -> Vec<String> {
    let solved = solved.as_ref().unwrap();
    let routes = solved.routes(solved.best(), &Control::default()).unwrap();
    let lines = solved.itinerary(solved.best(), &routes[0]);
    lines.into_iter().map(|line| format!("{} {}", line.time.unwrap_or_default(), line.text).trim().to_owned()).collect()
}

fn warnings(solved: Result<Solved>) -> String {
    solved.unwrap().warnings.concat()
}

#[test]
fn a_ride_names_its_headsign_and_platform_and_the_walk_to_it_begins_in_time() {
    let stops = stops("platform_code", &[("a", 400.0, "3b"), ("b", 4000.0, ""), ("c", 8000.0, "")]);
    let line =
        |calls: &str| words(&ride(&[changed(&[("stops.txt", &stops), ("stop_times.txt", calls)])], DAY, "08:00"));
    let signed = line(&calls("stop_headsign", "t 08:20 a Market | t 08:25 b Depot | t 08:30 c"));
    assert_eq!(
        signed[..4],
        [
            "15 min to spare before leaving",
            "08:14 Leave",
            "Walk 5 min",
            "08:20 At a, platform 3b, take bus 12 towards Market"
        ]
    );
    assert_eq!(line(&calls("", "t 08:20 a | t 08:30 c"))[3], "08:20 At a, platform 3b, take bus 12 towards c");
}

#[test]
fn one_stays_on_by_a_block_or_a_rule_with_no_right_to_get_off_or_on() {
    let calls = calls(
        "pickup_type,drop_off_type",
        "t 08:10 a | t 08:15 b 0 1 | u 08:16 b 1 0 | u 08:30 c | v 08:40 a | v 09:00 c",
    );
    let with = |blocks: [&str; 2], rule: &str| {
        let trips = format!(
            "route_id,service_id,trip_id,block_id\nr,daily,t,{}\nr,daily,u,{}\nr,daily,v,\n",
            blocks[0], blocks[1]
        );
        let rules = format!("from_trip_id,to_trip_id,transfer_type\n{rule}\n");
        ride(&[changed(&[("trips.txt", &trips), ("stop_times.txt", &calls), ("transfers.txt", &rules)])], DAY, "08:00")
    };
    let expected = [
        "10 min to spare before leaving",
        "08:10 Leave",
        "08:10 At Stop a, take bus 12 towards Stop b",
        "08:16 At Stop b, stay on: it goes on as bus 12 towards Stop c",
        "08:30 Get off at Stop c, after 20 min",
        "08:30 Arrive",
    ];
    assert_eq!(words(&with(["x", "x"], "")), expected);
    assert_eq!(words(&with(["", ""], "t,u,4")), expected);
    assert_eq!([with(["x", "y"], ""), with(["x", "x"], "t,u,5")].map(minutes), [60.0; 2]);
}

#[test]
fn a_loop_with_frequencies_and_a_block_goes_round_again() {
    let calls = calls("", "t 08:00 b | t 08:10 c | t 08:20 a | t 08:25 b");
    let every_five = "trip_id,start_time,end_time,headway_secs\nt,07:00:00,10:00:00,300\n";
    let with = |block: &str| {
        let trips = format!("route_id,service_id,trip_id,block_id\nr,daily,t,{block}\n");
        let files = [("trips.txt", trips.as_str()), ("stop_times.txt", &calls), ("frequencies.txt", every_five)];
        minutes(ride(&[changed(&files)], DAY, "08:00"))
    };
    assert_eq!(["x", ""].map(with), [15.0, 20.0]);
}

#[test]
fn a_timed_change_always_connects_and_a_recommended_one_is_still_a_walk() {
    let stops = stops("", &[("a", 0.0, ""), ("b", 4000.0, ""), ("b2", 4300.0, ""), ("c", 8000.0, "")]);
    let calls = calls("", "t 08:10 a | t 08:15 b | u 08:16 b2 | u 08:25 c | v 08:19 b2 | v 08:30 c");
    let with = |rule: &str| {
        let rules = format!("from_stop_id,to_stop_id,transfer_type,min_transfer_time\n{rule}\n");
        let files = [
            ("stops.txt", stops.as_str()),
            ("trips.txt", THREE_TRIPS),
            ("stop_times.txt", &calls),
            ("transfers.txt", &rules),
        ];
        ride(&[changed(&files)], DAY, "08:00")
    };
    assert_eq!(["b,b2,1", "b,b2,0,0", ""].map(|rule| minutes(with(rule))), [25.0, 30.0, 30.0]);
    assert_eq!(warnings(with("b,b2,1")), "");
    assert_eq!(warnings(with("")), "Member A has only 15 s to spare for the change to bus 12 at 08:19 from b2.");
}

#[test]
fn pathways_and_entrances_give_the_times_inside_a_station() {
    let rows = [("s", 0.0, "1"), ("a", 0.0, "0,s"), ("east", 160.0, "2,s"), ("hall", 0.0, "3,s"), ("c", 8000.0, "")];
    let stops = stops("location_type,parent_station", &rows);
    let calls = calls("", "t 08:03 a | t 08:20 c | u 08:05 a | u 08:25 c | v 08:09 a | v 08:30 c");
    let with = |pathways: &str| {
        let pathways = format!("from_stop_id,to_stop_id,is_bidirectional,traversal_time,length\n{pathways}");
        let files = [
            ("stops.txt", stops.as_str()),
            ("trips.txt", THREE_TRIPS),
            ("stop_times.txt", &calls),
            ("pathways.txt", &pathways),
        ];
        minutes(ride(&[changed(&files)], DAY, "08:00"))
    };
    // It is two minutes to the entrance, and as long again in a straight line to the platform.
    assert_eq!(["", "east,hall,1,20\nhall,a,1,,40", "east,hall,1,200\nhall,a,0,100"].map(with), [25.0, 20.0, 30.0]);
}

#[test]
fn the_clock_is_that_of_the_stops_whatever_the_agency_and_the_order_of_the_feeds() {
    let agency = |zone: &str| format!("agency_name,agency_timezone\nOther lines,{zone}\n");
    let zoned = stops("stop_timezone", &[("a", 0.0, "Europe/Berlin"), ("c", 8000.0, "Europe/Berlin")]);
    let calls = calls("", "t 07:10 a | t 07:30 c");
    let from_london =
        changed(&[("agency.txt", &agency("Europe/London")), ("stops.txt", &zoned), ("stop_times.txt", &calls)]);
    assert_eq!(minutes(ride(&[from_london], DAY, "08:00")), 30.0);
    let from_afar = changed(&[("agency.txt", &agency("America/Chicago"))]);
    for feeds in [[from_afar.clone(), small_feed()], [small_feed(), from_afar]] {
        assert_eq!(words(&ride(&feeds, DAY, "08:00"))[1], "08:10 Leave");
        assert_eq!(minutes(ride(&feeds, DAY, "08:00")), 30.0);
    }
}

#[test]
fn a_ferry_with_a_timetable_is_taken_by_it() {
    let map = osm("n1 0 0 | n2 400 0 | n3 7600 0 | n4 8000 0 | w1 1,2 highway=residential | w2 3,4 highway=residential
        w3 2,3 route=ferry duration=00:10");
    let stops = stops("", &[("a", 380.0, ""), ("b", 7620.0, ""), ("c", 8000.0, "")]);
    let by = |route_type: &str, rows: &str| {
        let calls = calls("", rows);
        let routes = format!("route_id,route_type\nr,{route_type}\n");
        let feed = changed(&[("stops.txt", &stops), ("stop_times.txt", &calls), ("routes.txt", &routes)]);
        minutes(ride_on(&map, &[feed], DAY, "08:00")).round()
    };
    let shuttle = "t 08:50 a | t 09:00 b";
    let line = "t 08:50 a | t 09:00 b | t 09:02 c";
    assert_eq!([by("4", shuttle), by("4", line)], [65.0, 62.0]);
    // A bus that goes on past the piers is a bus, and the ferry is as the map has it.
    assert_eq!([by("3", shuttle), by("3", line)], [65.0, 20.0]);
}

#[test]
fn a_rider_is_warned_by_name() {
    let booked = changed(&[("stop_times.txt", &calls("pickup_type", "t 08:10 a 2 | t 08:30 c"))]);
    assert_eq!(warnings(ride(&[booked], DAY, "08:00")), "Member A must book bus 12 at 08:10 from Stop a beforehand.");
    assert_eq!(warnings(ride(&[small_feed()], DAY, "07:00")), "Member A waits 1 h 10 min for bus 12 at Stop a.");
    assert_eq!(
        warnings(ride(&[small_feed()], DAY, "21:00")),
        "Member A walks 1 h 40 min to the end of their trip: no ride within a walk of 20 min is quicker."
    );
    assert_eq!(warnings(ride(&[small_feed()], DAY, "08:00")), "");
}

#[test]
fn each_feed_that_does_not_cover_the_day_is_named_with_its_dates() {
    let expired = changed(&[("calendar.txt", &small_feed()[4].1.replace("2024", "2023"))]);
    assert_eq!(
        warnings(ride(&[small_feed(), expired], DAY, "08:00")),
        "Invented lines (feed1) has no service on 2024-03-05; its timetable runs from 2023-01-01 to 2023-12-31."
    );
}

#[test]
fn a_zip_of_feeds_opens_as_several_and_says_which_it_left_out() {
    let scratch = Scratch::new();
    let read = |zip: Vec<u8>| gtfs::read(&scratch.write("all.zip", zip), None, &Control::default());
    let inner = zipped(&small_feed());
    let feeds = read(zipped(&[("bus/gtfs.zip", &inner[..]), ("rail.zip", &inner), ("cut.zip", &inner[..90])])).unwrap();
    assert!(feeds.len() == 2, "{:?}", feeds[0].notes);
    assert!(feeds[0].notes.concat().contains("all.zip (cut.zip)"), "{:?}", feeds[0].notes);

    let in_folder = |folder: &str| {
        small_feed().into_iter().map(|(name, text)| (format!("{folder}/{name}"), text)).collect::<Vec<_>>()
    };
    let files = [in_folder("bus"), in_folder("rail")].concat();
    assert_eq!(
        read(zipped(&files.iter().map(|(name, text)| (name.as_str(), text)).collect::<Vec<_>>())).unwrap().len(),
        2
    );

    let names: Vec<String> = (0..51).map(|feed| format!("{feed}.zip")).collect();
    let too_many = zipped(&names.iter().map(|name| (name.as_str(), &inner)).collect::<Vec<_>>());
    assert!(read(too_many).unwrap_err().to_string().contains("limit of 50"));
}

#[test]
fn an_on_demand_feed_is_refused_as_such() {
    let windows =
        "trip_id,location_id,stop_sequence,start_pickup_drop_off_window\nt,zone,1,08:00:00\nt,zone,2,08:00:00\n";
    let forms = [changed(&[("stop_times.txt", windows)]), changed(&[("stops.txt", ""), ("locations.geojson", "{}")])];
    for feed in forms {
        let error = ride(&[feed], DAY, "08:00").err().unwrap().to_string();
        assert!(error.contains("on-demand"), "{error}");
        assert!(!error.contains("damaged"), "{error}");
    }
}

#[test]
fn a_feed_that_is_not_in_force_runs_as_on_its_nearest_ordinary_day() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(5, 2000.0, &[], || "highway=residential"));
    let struck_out = "service_id,date,exception_type\ndaily,20241230,2\n";
    scratch.write("feed.zip", zipped(&changed(&[("calendar_dates.txt", struck_out)])));
    let solve = |date: &str, borrow_rides: bool| {
        let member =
            serde_json::json!({"from": town_position(0.0, 0.0), "to": town_position(8000.0, 0.0), "mode": "transit"});
        let scenario = serde_json::json!({
            "map": {"network": "town.osm", "timetables": ["feed.zip"]}, "metric": "time", "members": [member],
            "query": {"kind": "errands", "categories": []},
            "clock": {"date": date, "start": "08:00", "borrow_rides": borrow_rides},
        });
        scratch.solve(&planner_for(0), &scenario)
    };
    for (date, borrowed) in [
        // In summer time, though the day that it borrows is not.
        ("2027-07-13", "Tuesday 31 December 2024"),
        ("2027-01-13", "Wednesday 18 December 2024"),
        ("2027-01-11", "Monday 23 December 2024"),
        ("2023-05-08", "Monday 8 January 2024"),
    ] {
        assert_eq!(minutes(solve(date, true)), 30.0);
        assert!(warnings(solve(date, true)).contains(borrowed), "{date}");
        assert!(solve(date, false).is_err());
    }
    assert_eq!(warnings(solve(DAY, true)), "");
}

fn asides(solved: Result<Solved>) -> Vec<String> {
    let lines = solved.unwrap().plan(0, &Control::default()).unwrap().trips.remove(0).itinerary;
    lines.into_iter().filter(|line| line.aside.is_some()).map(|line| line.text).collect()
}

#[test]
fn a_rider_is_told_the_next_ride_and_one_with_fewer_changes_and_the_cost_stays() {
    let solved = |direct_arrives: &str| {
        let calls =
            calls("", &format!("t 08:10 a | t 08:15 b | u 08:20 b | u 08:30 c | v 08:12 a | v {direct_arrives} c"));
        ride(&[changed(&[("trips.txt", THREE_TRIPS), ("stop_times.txt", &calls)])], DAY, "08:00")
    };
    assert_eq!(minutes(solved("08:34")), 30.0);
    assert_eq!(
        asides(solved("08:34")),
        [
            "If you miss it: bus 12 at 08:12 from Stop a, arriving 08:34",
            "With fewer changes: leave 08:12, bus 12 at 08:12 from Stop a, arriving 08:34",
            "If you miss it: walk, arriving 09:35",
        ]
    );
    assert_eq!(asides(solved("08:50")).len(), 2);
}

#[test]
fn a_rider_is_told_the_last_ride_home() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(5, 2000.0, &[("bar", 8000.0, 0.0)], || "highway=residential"));
    let calls = calls("", "t 17:30 a | t 17:50 c | u 21:10 c | u 21:30 a | v 24:40 c | v 25:00 a");
    scratch.write("feed.zip", zipped(&changed(&[("trips.txt", THREE_TRIPS), ("stop_times.txt", &calls)])));
    for query in [
        serde_json::json!({"kind": "outing", "stops": ["bar"]}),
        serde_json::json!({"kind": "meetup", "venue": "bar", "meet_at": true}),
    ] {
        let scenario = serde_json::json!({
            "map": {"network": "town.osm", "timetables": ["feed.zip"]}, "metric": "time", "query": query,
            "members": [{"from": town_position(0.0, 0.0), "mode": "transit"}],
            "clock": {"date": DAY, "start": "18:00", "end": "21:00"},
        });
        let told = asides(scratch.solve(&planner_for(0), &scenario));
        assert_eq!(told.last().unwrap(), "Last ride home: leave 00:40, bus 12 at 00:40 from Stop c, arriving 01:00");
    }
}

#[test]
fn headways_school_buses_and_buses_on_demand_are_told_apart() {
    let every = |exact: &str| {
        let frequencies =
            format!("trip_id,start_time,end_time,headway_secs,exact_times\nt,07:10:00,10:00:00,1800,{exact}\n");
        words(&ride(&[changed(&[("frequencies.txt", &frequencies)])], DAY, "08:00"))
            .concat()
            .contains("(about every 30 min)")
    };
    assert_eq!(["0", "", "1"].map(every), [true, true, false]);
    let of_type = |route_type: u16| {
        let routes = format!("route_id,route_short_name,route_type\nr,12,{route_type}\nplain,13,3\n");
        let trips = "route_id,service_id,trip_id\nr,daily,t\nplain,daily,u\n";
        let calls = calls("", "t 08:10 a | t 08:30 c | u 08:40 a | u 09:00 c");
        ride(&[changed(&[("routes.txt", &routes), ("trips.txt", trips), ("stop_times.txt", &calls)])], DAY, "08:00")
    };
    assert_eq!([712, 713, 715].map(of_type).map(minutes), [60.0, 30.0, 30.0]);
    assert!(warnings(of_type(712)).contains("school bus") && warnings(of_type(715)).contains("must book bus 12"));
}

#[test]
fn stop_access_says_whether_a_platform_is_reached_through_its_station() {
    let walk = |access: &str, second: (&str, f64, &str)| {
        let platform = format!("0,s,{access}");
        let rows =
            [("a", 0.0, platform.as_str()), ("s", 200.0, "1,,"), second, ("b", 2000.0, ",,"), ("c", 8000.0, ",,")];
        let stops = stops("location_type,parent_station,stop_access", &rows);
        let lines = words(&ride(&[changed(&[("stops.txt", &stops)])], DAY, "07:55"));
        lines.into_iter().find(|line| line.starts_with("Walk")).unwrap_or_default()
    };
    let [entrance, none] = [("e", 400.0, "2,s,"), ("x", 6000.0, ",,")];
    assert_eq!([walk("", entrance), walk("0", entrance), walk("1", entrance)], ["Walk 10 min", "Walk 10 min", ""]);
    assert_eq!([walk("", none), walk("0", none)], ["", "Walk 5 min"]);
}
