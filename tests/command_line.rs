//! The program as a shell sees it, with no display.
#![allow(clippy::unwrap_used, reason = "a test may panic")]

use serde_json::Value;
use std::path::{Path, PathBuf};

struct Run {
    status: i32,
    output: String,
    errors: String,
    folder: tempfile::TempDir,
}

/// `@name` stands for a file of `tests/`.
fn fairtrip(arguments: &str) -> Run {
    let whole = |argument: &str| {
        argument
            .strip_prefix('@')
            .map_or(argument.into(), |name| Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name))
    };
    run_with(arguments.split(' ').map(whole))
}

/// Runs in an empty folder.
fn run_with(arguments: impl Iterator<Item = PathBuf>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_fairtrip"));
    let done =
        command.args(arguments).current_dir(&folder).env("FAIRTRIP_HOME", folder.path().join("home")).output().unwrap();
    let [output, errors] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: done.status.code().unwrap(), output, errors, folder }
}

fn lines(run: &Run) -> Vec<Value> {
    run.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn solve_prints_a_line_for_each_scenario_errors_included() {
    let run = fairtrip("solve --json --routes --trace --staircase nowhere.json @version-1/outing.json");
    let [missing, outing] = <[Value; 2]>::try_from(lines(&run)).unwrap();
    assert_eq!(
        (run.status, &missing["status"], &outing["status"], &outing["unit"]),
        (1, &"error".into(), &"ok".into(), &"s".into())
    );
    assert!(
        missing["error"].as_str().unwrap().contains("nowhere.json")
            && run.errors.contains("warning: The tram times are invented")
    );
    let member = &outing["plans"][0]["members"][0];
    let legs: f64 = member["legs"].as_array().unwrap().iter().map(|leg| leg["cost"].as_f64().unwrap()).sum();
    assert!((legs - member["cost"].as_f64().unwrap()).abs() < 1e-6);
    assert!(outing["trace"][0]["caption"].is_string() && outing["staircase"][0]["total"].is_number());
}

#[test]
fn a_trace_has_regions_as_the_interface_spells_them() {
    let answer = lines(&fairtrip("solve --json --trace @version-1/errands.json")).remove(0);
    let regions = &answer["trace"].as_array().unwrap().last().unwrap()["regions"];
    assert_eq!(
        [&regions[0]["role"], &regions[0]["shape"], &regions[1]["role"], &regions[1]["shape"]],
        ["known", "circle", "search", "ellipse"]
    );
    assert!(
        regions[0]["radius"].is_number()
            && regions[1]["major_axis"].is_number()
            && (regions[1]["foci"][0][1].as_f64().unwrap() - 60.1712).abs() < 1e-9
    );
}

#[test]
fn solve_prints_a_table_for_people() {
    let run = fairtrip("solve @version-1/meetup.json");
    assert!(
        run.status == 0 && run.output.starts_with("Meetup for 2: c3") && run.output.contains("Plan 2: total"),
        "{}",
        run.output
    );
}

#[test]
fn info_tells_maps_timetables_and_lists_apart() {
    let run = fairtrip(
        "info --json builtin:helsinki builtin:helsinki-trams builtin:grid.cnode \
         @version-1/shortlist.csv @version-1/members.csv",
    );
    let facts = lines(&run);
    assert_eq!(
        facts.iter().map(|facts| facts["kind"].as_str().unwrap()).collect::<Vec<_>>(),
        ["map", "timetable", "network", "places", "members"]
    );
    assert_eq!(
        (run.status, &facts[0]["categories"]["cafe"], &facts[1]["first_date"], &facts[2]["nodes"]),
        (0, &89.into(), &"1900-01-01".into(), &325.into())
    );
    assert!(fairtrip("info builtin:helsinki").output.contains("cafe (89)"));
}

#[test]
fn prepare_export_and_experiment_write_their_files() {
    let cached =
        fairtrip("prepare @version-1/errands.json").folder.path().join("home/cache/maps").read_dir().unwrap().count();
    assert_eq!(cached, 5, "the map, and a graph and a hierarchy for each of two modes");
    assert!(fairtrip("export @version-1/outing.json -o plan.html").folder.path().join("plan.html").exists());
    let run = fairtrip("experiment envy-cost --map builtin:grid.cedge --runs 1");
    assert!(
        run.status == 0 && ["envy-cost.csv", "envy-cost.svg"].iter().all(|name| run.folder.path().join(name).exists())
    );
}

#[test]
fn a_wrong_call_exits_with_2_and_a_failed_input_with_1() {
    let calls = [
        "solve",
        "solve --fast a.json",
        "export a.json -o plan.doc",
        "experiment nonsense",
        "info nowhere.osm",
        "export @version-1/meetup.json -o plan.gpx",
    ];
    assert_eq!(calls.map(|call| fairtrip(call).status), [2, 2, 2, 2, 1, 1]);
}

#[test]
fn an_error_names_its_scenario_once() {
    let folder = tempfile::tempdir().unwrap();
    let crowd = vec![serde_json::json!({"from": {"node": 0}}); 257];
    let crowded = serde_json::json!({
        "map": {"network": "builtin:grid.cedge"}, "members": crowd, "query": {"kind": "errands", "categories": []}
    });
    for (name, text, cause) in
        [("crowd.json", crowded.to_string(), "limit is 256"), ("list.json", "[]".into(), "one object")]
    {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        for command in [&["solve"][..], &["export", "-o", "plan.csv"]] {
            let errors = run_with(command.iter().map(PathBuf::from).chain([path.clone()])).errors;
            assert!(errors.matches(name).count() == 1 && errors.contains(cause), "{errors}");
        }
    }
}

#[cfg(not(feature = "window"))]
#[test]
fn a_build_without_the_window_says_so_when_asked_for_it() {
    let run = fairtrip("builtin:helsinki");
    assert!(run.status == 1 && run.errors.contains("built without its window"), "{}", run.errors);
}

#[test]
fn the_field_has_every_members_cost_for_the_stop_that_is_asked_for() {
    let field = |flags: &str| lines(&fairtrip(&format!("solve --json {flags} @version-1/outing.json")))[0].clone();
    let [first, last, none] = ["--field", "--field-stop 3", "--field-stop 4"].map(field);
    let spots = first["field"].as_array().unwrap();
    assert!(spots.len() > 1000 && first["field"] != last["field"]);
    assert!(spots.iter().all(|spot| spot["lat"].is_f64() && spot["costs"].as_array().unwrap().len() == 3));
    assert!(none["error"].as_str().unwrap().contains("from 1 to 3"));
}

#[test]
fn a_step_is_drawn_with_its_caption_and_one_past_the_last_is_refused() {
    let trace = lines(&fairtrip("solve --json --trace @version-1/errands.json"))[0]["trace"].clone();
    let run = fairtrip("export @version-1/errands.json --step 1 -o step.svg");
    let drawing = std::fs::read_to_string(run.folder.path().join("step.svg")).unwrap();
    assert!(drawing.contains(&format!("<title>{}", trace[0]["caption"].as_str().unwrap().replace('\'', "&apos;"))));
    let past = fairtrip("export @version-1/errands.json --step 99999 -o step.svg");
    assert!(past.status == 1 && past.errors.contains(&format!("the last is {}", trace.as_array().unwrap().len())));
}

#[test]
fn info_tells_of_a_guessed_code_page_and_of_a_row_of_sums() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("members.csv");
    std::fs::write(&path, b"name,mode,lat,lon\n\xc0\xe6\xb5\xa8\xb8\xa3,walk,60.1,24.9\nTotal,,120.2,49.8\n").unwrap();
    let skipped = lines(&run_with(["info".into(), "--json".into(), path].into_iter()))[0]["skipped"].to_string();
    assert!(skipped.contains("save it as UTF-8") && skipped.contains("1 position not on the globe"), "{skipped}");
}

#[test]
fn the_work_goes_on_when_no_one_reads_standard_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = tempfile::tempdir().unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_fairtrip"));
    command.args(["info", "--json", "nowhere.osm", "builtin:grid.cedge"]).env("FAIRTRIP_HOME", folder.path());
    let done = command.stderr(writer).output().unwrap();
    assert_eq!((done.status.code(), String::from_utf8(done.stdout).unwrap().lines().count()), (Some(1), 2));
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_may_be_no_utf8_and_an_address_may_have_escapes() {
    use std::os::unix::ffi::OsStrExt;
    let folder = tempfile::tempdir().unwrap();
    let map = folder.path().join(std::ffi::OsStr::from_bytes(b"caf\xe9 map.pbf"));
    std::fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("maps/Helsinki.osm.pbf"), &map).unwrap();
    let address = format!("file://{}/caf%E9%20map.pbf", folder.path().display());
    let members = serde_json::json!([{"from": {"lat": 60.17, "lon": 24.94}}]);
    let query = serde_json::json!({"kind": "meetup", "venue": "cafe"});
    let json = serde_json::json!({"map": {"network": address}, "members": members, "query": query}).to_string();
    let saved = folder.path().join("my trip.json");
    fairtrip::Scenario::from_json(&json).unwrap().save(&saved).unwrap();

    let saved = format!("file://{}/my%20trip.json", folder.path().display());
    for arguments in [["info".into(), map], ["info".into(), address.into()], ["solve".into(), saved.into()]] {
        let run = run_with(arguments.into_iter());
        assert_eq!(run.status, 0, "{}", run.errors);
    }
}

#[test]
fn a_map_past_the_memory_is_refused_with_the_key_to_use() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_fairtrip"));
    command.args(["info", "builtin:helsinki"]).env("FAIRTRIP_HOME", folder.path()).env("FAIRTRIP_MEMORY_MB", "1");
    let errors = String::from_utf8(command.output().unwrap().stderr).unwrap();
    assert!(errors.contains("1.0 MB is free") && errors.contains("map.area"), "{errors}");
}

#[test]
fn a_package_gets_its_man_pages_completions_and_icon() {
    let run = fairtrip("desktop-files out");
    let read = |name: &str| {
        String::from_utf8_lossy(&std::fs::read(run.folder.path().join("out").join(name)).unwrap()).into_owned()
    };
    assert!(read("fairtrip-get.1").contains("extracts") && read("fairtrip.png").contains("PNG"));
    assert!(["fairtrip.bash", "fairtrip.fish", "_fairtrip"].iter().all(|name| read(name).contains("staircase")));
}

#[test]
fn verbose_tells_of_stages_and_caches_and_leaves_the_output_alone() {
    let quiet = fairtrip("solve --json @version-1/outing.json");
    assert!(quiet.errors.lines().all(|line| line.starts_with("warning: ")), "{}", quiet.errors);
    for call in ["--verbose solve --json @version-1/outing.json", "solve --json @version-1/outing.json --verbose"] {
        let run = fairtrip(call);
        for expected in ["Opening the map: ", "Cache miss (disk): map::Map", "Solved outing by auto"] {
            assert!(run.errors.contains(expected), "{expected} is not in {}", run.errors);
        }
        assert_eq!(lines(&run)[0]["plans"], lines(&quiet)[0]["plans"]);
    }
}

#[test]
fn an_export_never_replaces_the_list_of_members() {
    let folder = tempfile::tempdir().unwrap();
    let [list, trip] = ["us.csv", "trip.json"].map(|name| folder.path().join(name));
    let members = "name,lat,lon\nWest,60.16899,24.93823\n";
    std::fs::write(&list, members).unwrap();
    let scenario = r#"{"map": {"network": "builtin:helsinki"}, "members": "us.csv",
        "query": {"kind": "meetup", "venue": "cafe"}}"#;
    std::fs::write(&trip, scenario).unwrap();
    let run = run_with(["export".into(), trip, "-o".into(), folder.path().join(".").join("us.csv")].into_iter());
    assert_eq!(run.status, 1);
    assert!(run.errors.contains("us.csv: this is one of the inputs"), "{}", run.errors);
    assert_eq!(std::fs::read_to_string(list).unwrap(), members);
}

#[test]
fn a_changed_trip_replaces_its_calendar_entry_and_another_trip_does_not() {
    let folder = tempfile::tempdir().unwrap();
    let entry = |file: &str, start: &str| {
        let trip = serde_json::json!({
            "map": {"network": "builtin:helsinki"}, "metric": "time", "members": [{"from": {"lat": 60.17,
            "lon": 24.94}}],
            "query": {"kind": "outing", "stops": ["cafe"]}, "clock": {"date": "2027-01-15", "start": start},
        });
        let [file, calendar] = [file, "trip.ics"].map(|name| folder.path().join(name));
        std::fs::write(&file, trip.to_string()).unwrap();
        let mut export = std::process::Command::new(env!("CARGO_BIN_EXE_fairtrip"));
        export.env("FAIRTRIP_HOME", folder.path()).arg("export").arg(file).arg("-o").arg(&calendar);
        assert!(export.status().unwrap().success());
        let text = std::fs::read_to_string(calendar).unwrap();
        let value = |key: &str| text.lines().find_map(|line| line.strip_prefix(key)).unwrap().to_owned();
        (value("UID:"), value("SEQUENCE:").parse::<u32>().unwrap(), value("DTSTART;TZID=Europe/Helsinki:"))
    };
    let [first, changed, other] = [entry("a.json", "18:00"), entry("a.json", "19:00"), entry("b.json", "19:00")];
    assert!(first.0 == changed.0 && changed.0 != other.0 && first.1 < changed.1);
    assert_eq!(changed.2, "20270115T190000");
}
