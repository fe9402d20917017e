//! What is kept on the disk gives the answers that fresh work does.

use super::*;
use crate::map::Traffic;
use crate::routing::Travel;
use std::collections::BTreeMap;

/// The size and the time of creation of each.
fn cached(scratch: &Scratch) -> BTreeMap<PathBuf, (u64, Option<std::time::SystemTime>)> {
    let files = std::fs::read_dir(scratch.path().join("home/cache/maps")).unwrap().map(|entry| entry.unwrap().path());
    let about = |about: std::fs::Metadata| (about.len(), about.created().ok());
    files.map(|path| (path.clone(), about(path.metadata().unwrap()))).collect()
}

fn planner_at_home(scratch: &Scratch, hierarchy: HierarchyUse) -> Planner {
    Planner::at_home(Some(&Home::at(&scratch.path().join("home"))), hierarchy)
}

#[test]
fn the_disk_cache_follows_content_and_survives_damage() {
    let scratch = Scratch::new();
    let scenario = json!({
        "map": {"network": "town.osm"},
        "members": [{"from": town_position(0.0, 0.0), "to": town_position(490.0, 490.0)}],
        "query": {"kind": "errands", "categories": []},
    });
    let cost = |hierarchy| {
        let solved = scratch.solve(&planner_at_home(&scratch, hierarchy), &scenario).unwrap();
        let roads = solved.dataset.routable.roads(&Travel::new(Traffic::Foot, false), &Control::default()).unwrap();
        (solved.best().costs[0].0 / 1000, roads.has_hierarchy())
    };
    scratch.write("town.osm", town(50, 10.0, &[], || "highway=path"));
    assert_eq!((cost(HierarchyUse::Wait), cached(&scratch).len()), ((98, true), 3));
    assert_eq!(cost(HierarchyUse::Background), (98, true));
    for path in cached(&scratch).keys() {
        std::fs::write(path, "damaged").unwrap();
    }
    assert_eq!(cost(HierarchyUse::Wait), (98, true));
    assert!(cached(&scratch).values().all(|(bytes, _)| *bytes > 1000));
    // The same name and size, but a smaller town: the end now lies off its corner.
    scratch.write("town.osm", town(50, 5.0, &[], || "highway=path"));
    assert_eq!((cost(HierarchyUse::Wait), cached(&scratch).len()), ((83, true), 6));
}

#[test]
fn prepare_keeps_all_that_riders_need_and_a_changed_feed_is_read_again() {
    let scratch = Scratch::new();
    let cafes: Vec<_> = (0..220).map(|index| ("cafe", 7700.0 + f64::from(index), 0.0)).collect();
    scratch.write("town.osm", town(50, 200.0, &cafes, || "highway=residential"));
    let write_feed = |arrives: &str| {
        for (name, content) in small_feed() {
            scratch.write(&format!("feed/tables/{name}"), content.replace("08:30:00", arrives));
        }
    };
    let scenario = Scenario(scratch.parse(&json!({
        "map": {"network": "town.osm", "timetables": ["feed"]},
        "metric": "time",
        "members": [{"from": town_position(0.0, 100.0), "mode": "transit"}],
        "query": {"kind": "meetup", "venue": "cafe"},
        "clock": {"date": "2024-05-06", "start": "08:00"},
    })));
    let plans = |planner: Planner| {
        let answer = planner.solve_with(&scenario, &Options { routes: true, ..Options::default() }).unwrap();
        json!([answer.plans, answer.warnings])
    };
    let fresh = || plans(planner_for(0));
    let from_the_disk = || plans(planner_at_home(&scratch, HierarchyUse::Background));

    write_feed("08:30:00");
    planner_at_home(&scratch, HierarchyUse::Wait).prepare(&scenario, &Control::default()).unwrap();
    let prepared = cached(&scratch);
    assert_eq!(prepared.len(), 7, "the map, its graph and hierarchy, the feed, its changes, and the cafes' walks");
    let before = from_the_disk();
    assert!(before == fresh() && before.to_string().contains("transit"));
    assert_eq!(cached(&scratch), prepared);

    write_feed("08:40:00");
    assert!(from_the_disk() == fresh() && fresh() != before);
}

#[test]
fn feeds_and_graphs_come_back_from_the_disk_as_they_went() {
    let scratch = Scratch::new();
    let files = MapFiles {
        network: crate::import::HELSINKI.into(),
        timetables: vec![crate::import::HELSINKI_TRAMS.into()],
        ..MapFiles::default()
    };
    let control = Control::default();
    let opened = || {
        let dataset = planner_at_home(&scratch, HierarchyUse::Never).open(&files, &control).unwrap();
        let joined = [Traffic::Foot, Traffic::Car].map(|traffic| {
            use crate::routing::{Location, Router};
            let roads = dataset.routable.roads(&Travel::new(traffic, true), &control).unwrap();
            let join = |place: crate::map::Place<'_>| roads.join(Location { at: place.at, node: None }, 500.0);
            (roads.key(), roads.dearest_trip(), dataset.places.iter().map(join).collect::<Vec<_>>())
        });
        (format!("{:?}", dataset.feeds), joined)
    };
    let made = opened();
    let files = cached(&scratch);
    assert!(made == opened() && cached(&scratch) == files && files.len() == 4);
}

#[test]
fn prepare_fails_where_nothing_can_be_kept_but_solving_goes_on() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(50, 10.0, &[], || "highway=path"));
    scratch.write("home/cache", "a file where the folder should be");
    let scenario = Scenario(scratch.parse(&json!({
        "map": {"network": "town.osm"},
        "members": [{"from": town_position(0.0, 0.0), "to": town_position(490.0, 490.0)}],
        "query": {"kind": "errands", "categories": []},
    })));
    let planner = planner_at_home(&scratch, HierarchyUse::Wait);
    let refusal = planner.prepare(&scenario, &Control::default()).unwrap_err().to_string();
    assert!(refusal.contains("maps") && refusal.contains("a cache cannot be kept there"), "{refusal}");
    assert!(planner.solve(&scenario).is_ok());
    let homeless = Planner::new().prepare(&scenario, &Control::default()).unwrap_err().to_string();
    assert!(homeless.contains("FAIRTRIP_HOME"), "{homeless}");
}
