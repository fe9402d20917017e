//! Scenarios as version 1 saved them. Every later release must open these files, unchanged, and keep all
//! that they say. This also uses the public API as a program would, so a break in it fails here.
#![allow(clippy::unwrap_used, reason = "a test may panic")]

use fairtrip::{Answer, ErrorKind, Options, Planner, Scenario, Status};
use serde_json::Value;
use std::path::{Path, PathBuf};

fn saved(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version-1").join(name)
}

fn stops(answer: &Answer, member: usize) -> Vec<&str> {
    answer.plans[0].members[member].stops.iter().map(|stop| stop.id.as_str()).collect()
}

#[test]
fn each_query_of_version_1_still_gets_its_answer() {
    let planner = Planner::new();
    let [outing, errands, meetup] = ["outing.json", "errands.json", "meetup.json"]
        .map(|name| planner.solve(&Scenario::open(saved(name)).unwrap()).unwrap());
    assert_eq!(
        (outing.status, outing.plans.len(), stops(&outing, 2)),
        (Status::Ok, 3, vec!["node/2626760676", "node/1376356017", "shortlist.csv/2"])
    );
    assert_eq!(
        (stops(&errands, 0), stops(&errands, 1)),
        (vec!["node/1369465641", "node/1369465698", "node/1369465689"], vec![])
    );
    assert!(
        (outing.plans[0].total / 3454.02 - 1.0).abs() < 0.01 && (errands.plans[0].total / 1043.37 - 1.0).abs() < 0.01
    );
    assert_eq!(
        (meetup.exact, meetup.plans[0].total, stops(&meetup, 0)),
        (false, 1850.0, vec!["c1/1", "c2/4", "c3/13"])
    );
}

#[test]
fn saving_again_keeps_every_key() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["outing.json", "errands.json", "meetup.json", "tabs.json", "rules.json", "fairness.json"] {
        let original = folder.path().join(name);
        let copy = folder.path().join("copy.json");
        std::fs::copy(saved(name), &original).unwrap();
        Scenario::open(&original).unwrap().save(&copy).unwrap();
        let [before, after] =
            [original, copy].map(|path| serde_json::from_slice::<Value>(&std::fs::read(path).unwrap()).unwrap());
        assert_eq!(before, after, "{name}");
    }
}

#[test]
fn options_add_routes_and_can_cancel() {
    let planner = Planner::new();
    let scenario = Scenario::open(saved("meetup.json")).unwrap();
    let mut options = Options::default();
    options.routes = true;
    let answer = planner.solve_with(&scenario, &options).unwrap();
    assert_eq!(answer.plans[0].members[0].legs.as_ref().unwrap()[0].path[0], [150.0, 0.0]);
    options.control.cancel();
    assert_eq!(planner.solve_with(&scenario, &options).unwrap_err().kind(), ErrorKind::Cancelled);
}
