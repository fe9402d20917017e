//! The front door: refusals, pins, reuse, caches and saved scenarios.

mod caches;
mod days;
mod rules;
mod words;

use super::*;
use crate::scenario::{Algorithm, QueryKind, ScenarioData};
use crate::support::ErrorKind;
use crate::testing::*;
use serde_json::{Value, json};

fn invented_town() -> (Scratch, Value) {
    let scratch = Scratch::new();
    let mut random = fastrand::Rng::with_seed(1);
    let mut places: Vec<_> = (0..60)
        .map(|place| (["cafe", "bank", "bar"][place % 3], random.f64() * 1400.0, random.f64() * 1400.0))
        .collect();
    places.push(("cafe", 5000.0, 0.0));
    scratch.write("town.osm", town(8, 200.0, &places, || "highway=residential"));
    let members = json!([
        {"name": "North", "from": town_position(100.0, 1300.0)},
        {"name": "South", "from": town_position(900.0, 50.0)},
    ]);
    (
        scratch,
        json!({
            "map": {"network": "town.osm"},
            "members": members,
            "query": {"kind": "outing", "stops": ["cafe", "bank", "bar"]},
        }),
    )
}

fn with(scenario: &Value, changes: Value) -> Value {
    let mut scenario = scenario.clone();
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

#[test]
fn a_category_whose_rows_were_all_skipped_says_so() {
    let (scratch, good) = invented_town();
    scratch.write("ours.csv", "category,lat,lon\npool,50.001,8.001\nsauna,north,8\n");
    let changes =
        json!({"map": {"network": "town.osm", "places": ["ours.csv"]}, "query": {"kind": "meetup", "venue": "sauna"}});
    let scenario = Scenario::open(scratch.write("sauna.json", with(&good, changes).to_string())).unwrap();
    let error = planner_for(0).solve(&scenario).err().unwrap().to_string();
    assert!(error.contains("sauna") && error.contains("ours.csv: skipped 1 row"), "{error}");
}

#[test]
fn a_member_far_from_the_streets_gets_a_warning() {
    let (scratch, good) = invented_town();
    let members = json!([
        {"name": "Near", "from": town_position(-150.0, 200.0)},
        {"name": "Far", "from": town_position(0.0, 0.0), "to": town_position(-400.0, 200.0)},
    ]);
    let warnings = scratch.solve(&planner_for(0), &with(&good, json!({"members": members}))).unwrap().warnings;
    let stretches: Vec<_> = warnings.iter().filter(|warning| warning.contains("straight line")).collect();
    assert!(stretches.len() == 1 && stretches[0].starts_with("Far's end is 400 m from any street"), "{warnings:?}");
}

#[test]
fn only_an_exact_answer_says_that_a_place_cannot_beat_it() {
    let (scratch, good) = invented_town();
    let claims = |algorithm: &str| {
        let solved = scratch.solve(&planner_for(0), &with(&good, json!({"algorithm": algorithm}))).unwrap();
        let mut visits = solved.problem.layers.iter().flat_map(|layer| (0..layer.len()).map(|slot| layer.visit(slot)));
        visits.any(|visit| solved.verdict(&visit).contains("no plan with it beats"))
    };
    assert_eq!(["auto", "gnn"].map(claims), [true, false]);
}

#[test]
fn a_meetup_begins_when_the_last_member_arrives_stays_included() {
    let scratch = Scratch::new();
    scratch
        .write("town.osm", town(5, 2000.0, &[("bank", 8000.0, 0.0), ("bar", 8000.0, 0.0)], || "highway=residential"));
    scratch.write("feed.zip", zipped(&small_feed()));
    let scenario = json!({
        "map": {"network": "town.osm", "timetables": ["feed.zip"]},
        "metric": "time",
        "members": [
            {"from": town_position(0.0, 0.0), "mode": "transit"},
            {"from": town_position(8000.0, 0.0), "errands": ["bank"]},
        ],
        "query": {"kind": "meetup", "venue": "bar"},
        "clock": {"date": "2024-05-06", "start": "08:00", "stay_minutes": 45},
    });
    let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
    assert_eq!(
        solved.meeting(&solved.plan(0, &Control::default()).unwrap()).as_deref(),
        Some("Everyone is there at 08:45.")
    );
}

#[test]
fn a_bad_scenario_is_refused_with_the_names_of_what_is_wrong() {
    let (scratch, good) = invented_town();
    let planner = planner_for(0);
    let rider = json!([{"from": town_position(0.0, 0.0), "mode": "transit"}]);
    let errands = json!({"kind": "errands", "categories": ["bank"]});
    let ten_errands = json!({"kind": "errands", "categories": vec!["bank"; 10]});
    let cases = [
        (json!({"version": 2, "new_key": 1}), "version 2;newer"),
        (json!({"max_envi": 3}), "unknown key;max_envi"),
        (json!({"members": [{"from": {"lat": 50}}]}), "members[0].from;lat and lon"),
        (json!({"members": []}), "no members"),
        (json!({"members": vec![&good["members"][0]; 257]}), "257 members;256"),
        (json!({"max_envy": -1}), "max_envy;negative"),
        (json!({"max_envy": 5, "objective": "pareto"}), "max_envy;pareto"),
        (json!({"max_envy": 5, "query": errands, "algorithm": "ellipse"}), "max_envy;ellipse"),
        (json!({"query": {"kind": "outing", "stops": vec!["cafe"; 7], "order": "any"}}), "7 stops in any order;6"),
        (json!({"query": {"kind": "outing", "stops": ["cafe"], "order": "any"}, "algorithm": "gnn"}), "gnn;order"),
        (json!({"query": {"kind": "outing", "stops": ["cafe"], "most_together": -1}}), "most_together;negative"),
        (json!({"query": {"kind": "outing", "stops": ["cafe+bar"]}}), "cafe and bar at once"),
        (json!({"query": {"kind": "meetup", "venue": "bar"}, "compare": "detour"}), "detour;meetup"),
        (json!({"query": {"kind": "meetup", "venue": "bar", "meet_at": true}}), "meet_at;clock"),
        (json!({"clock": {"date": "2024-03-05", "start": "18:00", "opening_hours": "respect"}}), "opening_hours;time"),
        (json!({"own_places": [{"category": "hall", "name": "Ours", "at": {"node": 99_999}}]}), "Ours;99999"),
        (json!({"own_places": [{"category": " ", "at": {"node": 1}}]}), "own/1;no category"),
        (json!({"parking_minutes": -1}), "parking_minutes"),
        (json!({"query": ten_errands, "members": vec![&good["members"][0]; 6], "objective": "envy"}), "50 million"),
        (json!({"algorithm": "gnn", "objective": "longest"}), "gnn;longest"),
        (json!({"algorithm": "lower-bound"}), "lower-bound;outing"),
        (json!({"algorithm": "ellipse", "members": rider}), "ellipse;transit;lower bound"),
        (json!({"members": rider}), "transit;distance"),
        (json!({"query": {"kind": "outing", "stops": vec!["cafe"; 11]}}), "11 stops"),
        (
            json!({"query": {"kind": "outing", "stops": vec!["cafe"; 9]}, "algorithm": "exhaustive"}),
            "exhaustive;could not finish",
        ),
        (json!({"query": {"kind": "outing", "stops": [" "]}}), "empty"),
        (json!({"query": {"kind": "meetup", "venue": "baar"}}), "baar;bar"),
        (json!({"query": {"kind": "meetup", "venue": "bar", "mu": 0.5}}), "mu;auto"),
        (json!({"members": [{"name": "West", "from": {"lat": 8.001, "lon": 50.001}}]}), "West;swap"),
        (json!({"pinned": {"bar": "node/1"}}), "node/1;bar"),
        (json!({"map": {"network": "moved.osm"}}), "moved.osm;no such file"),
    ];
    for (changes, words) in cases {
        let data = ScenarioData::from_json(&with(&good, changes).to_string(), scratch.path());
        let error =
            data.and_then(|data| planner.solve(&Scenario(data)).map_err(|error| error.to_string())).unwrap_err();
        assert!(words.split(';').all(|word| error.contains(word)), "{words}: {error}");
    }
}

#[test]
fn a_member_who_cannot_reach_any_place_is_named_in_each_query() {
    let scratch = Scratch::new();
    scratch.write("net.edges", "% asym\n1 2\n2 1\n2 3\n");
    scratch.write("places.csv", "category,node\ncafe,1\n");
    for kind in QueryKind::ALL {
        let members = json!([{"from": {"node": 2}}, {"name": "Downhill", "from": {"node": 3}, "to": {"node": 1}}]);
        let query = crate::scenario::Query::new(*kind, vec!["cafe".into()]);
        let error = scratch.solve(
            &planner_for(0),
            &json!({"map": {"network": "net.edges", "places": ["places.csv"]}, "members": members, "query": query}),
        );
        assert!(error.err().unwrap().to_string().starts_with("Downhill cannot"), "{kind}");
    }
}

#[test]
fn the_plan_follows_a_pinned_or_ruled_out_place() {
    let (scratch, scenario) = invented_town();
    let planner = planner_for(0);
    let bank = |changes: Value| {
        let solved = scratch.solve(&planner, &with(&scenario, changes)).unwrap();
        (
            solved.dataset.places.get(solved.best().visits[0][1].place()).id.to_owned(),
            solved.best().score().total,
            solved.warnings,
        )
    };
    let (usual, least, warnings) = bank(json!({}));
    assert_eq!(warnings, ["Left out 1 place of cafe over 500 m from any street."]);
    let (second, dearer, _) = bank(json!({"ruled_out": [usual]}));
    assert!(second != usual && dearer >= least);
    let (pinned, total, _) = bank(json!({"pinned": {" Bank": second}}));
    assert_eq!((pinned, total), (second, dearer));
}

#[test]
fn modes_may_differ_and_an_edit_reuses_what_it_leaves_unchanged() {
    let (scratch, mut scenario) = invented_town();
    let planner = planner_for(0);
    scenario["metric"] = json!("time");
    scenario["members"][1]["mode"] = json!("bike");
    let searches = |scenario: &Value| scratch.solve(&planner, scenario).unwrap().outcome.work.routes_computed;
    let first = searches(&with(&scenario, json!({"max_envy": 300})));
    assert!(searches(&with(&scenario, json!({"max_envy": 100}))) <= 2 && first > 20);

    let mut meetup = with(&scenario, json!({"query": {"kind": "meetup", "venue": "bar"}}));
    for member in 0..2 {
        meetup["members"][member]["errands"] = json!(["cafe", "bank"]);
    }
    assert_eq!(searches(&meetup), 6);
    meetup["members"][0]["from"] = town_position(400.0, 400.0);
    assert_eq!(searches(&meetup), 3);
    let reused = scratch.solve(&planner, &meetup).unwrap();
    let fresh = scratch.solve(&planner_for(1), &meetup).unwrap();
    assert_eq!(reused.best().costs, fresh.best().costs);
}

#[test]
fn the_stated_sizes_are_supported() {
    let (scratch, scenario) = invented_town();
    let planner = planner_for(0);
    let members: Vec<Value> = (0..64)
        .map(|member| json!({"from": town_position(f64::from(member) * 20.0, f64::from(member % 7) * 200.0)}))
        .collect();
    let eight = ["cafe", "bank", "bar", "cafe", "bank", "bar", "cafe", "bank"];
    let outing = scratch
        .solve(
            &planner,
            &with(&scenario, json!({"members": members, "query": {"kind": "outing", "stops": eight}, "max_envy": 1e6})),
        )
        .unwrap();
    assert_eq!(outing.outcome.feasible_combinations, Some((20 * 19 * 18) * (20 * 19 * 18) * (20 * 19)));
    let ten = [&eight[..], &eight[..2]].concat();
    let errands = scratch
        .solve(&planner, &with(&scenario, json!({"members": members, "query": {"kind": "errands", "categories": ten}})))
        .unwrap();
    assert_eq!(errands.best().visits.iter().flatten().count(), 10);
}

#[test]
fn every_algorithm_can_be_cancelled() {
    let (scratch, scenario) = invented_town();
    let planner = planner_for(1);
    for &kind in QueryKind::ALL {
        let data = ScenarioData {
            query: crate::scenario::Query::new(kind, vec!["cafe".into(), "bar".into()]),
            ..scratch.parse(&scenario)
        };
        let solved = planner.run(&Scenario(data), false, &Control::default()).unwrap();
        for (algorithm, _) in kind.algorithms() {
            let control = Control::default();
            let memo = crate::solve::Memo::default();
            control.cancel();
            let outcome = crate::solve::solve(&crate::solve::Context::new(&solved.problem, &control, &memo), algorithm);
            assert_eq!(outcome.err().map(|error| error.kind()), Some(ErrorKind::Cancelled), "{kind}, {algorithm}");
        }
    }
}

#[test]
fn a_comparison_runs_what_fits_and_says_why_the_rest_does_not() {
    let (scratch, scenario) = invented_town();
    let planner = planner_for(0);
    let control = Control::default();
    let data = scratch.parse(&with(&scenario, json!({"objective": "longest"})));
    let mut rows = Vec::new();
    compare(&planner.open(&data.map, &control).unwrap(), &data, &control, |row| {
        rows.push((row.algorithm, row.result.ok().and_then(|showing| showing.gap)))
    })
    .unwrap();
    use Algorithm::*;
    assert_eq!(
        rows,
        [(Auto, Some(0.0)), (Gnn, None), (FourPartite, Some(0.0)), (Ellipse, None), (Exhaustive, Some(0.0))]
    );
}

#[test]
fn a_scenario_survives_a_windows_editor_and_a_move_with_its_map() {
    let (scratch, scenario) = invented_town();
    let data = scratch.parse(&scenario);
    scratch.write("trips/.keep", "");
    data.save(&scratch.path().join("trips/ours.json")).unwrap();
    let text = std::fs::read_to_string(scratch.path().join("trips/ours.json")).unwrap();
    assert!(text.contains(r#""network": "../town.osm""#), "{text}");
    let from_windows = format!("\u{feff}{}", text.replace('\n', "\r\n").replace("../", r"..\\"));
    let path =
        scratch.write("trips/ours.json", from_windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    let reopened = ScenarioData::open(&path).unwrap();
    assert_eq!(
        (reopened.map.network.first().canonicalize().unwrap(), reopened.members()),
        (data.map.network.first().canonicalize().unwrap(), data.members())
    );
}

#[test]
fn the_json_that_is_written_plan_by_plan_is_the_answers() {
    let (scratch, good) = invented_town();
    let mut scenario = with(&good, json!({"alternatives": 40, "max_envy": 2000}));
    scenario["members"][0]["name"] = json!(r#""plans":["#);
    for routes in [false, true] {
        let options = Options { routes, staircase: true, ..Options::default() };
        let solved = scratch.solve(&planner_for(0), &scenario).unwrap();
        let whole = solved.answer(&options).unwrap();
        assert_eq!(whole.plans.len(), 40);
        assert_eq!(JsonLine::new(solved, &options).unwrap().to_string(), whole.to_json());
    }
}

#[test]
fn a_crowd_of_riders_is_refused_only_past_the_stated_limits() {
    let scratch = Scratch::new();
    let kinds = ["cafe", "bank", "bar", "pub", "atm", "fuel", "library", "pharmacy", "cinema", "school"];
    for (name, content) in small_feed() {
        scratch.write(&format!("feed/{name}"), content);
    }
    scratch.write("town.osm", town(50, 200.0, &kinds.map(|kind| (kind, 200.0, 0.0)), || "highway=residential"));
    let refusal = |riders: usize, errands: usize, query: Value, alternatives: usize| {
        let rider = json!({"from": town_position(0.0, 0.0), "mode": "transit", "errands": kinds[..errands]});
        let scenario = json!({
            "map": {"network": "town.osm", "timetables": ["feed"]},
            "metric": "time",
            "members": vec![rider; riders],
            "query": query,
            "alternatives": alternatives,
            "clock": {"date": "2024-05-06", "start": "08:00"},
        });
        scratch.solve(&planner_for(0), &scenario).err().map(|error| (error.kind(), error.to_string()))
    };
    let meetup = |meet_at: bool| json!({"kind": "meetup", "venue": "cafe", "meet_at": meet_at});
    assert_eq!(refusal(20, 10, meetup(true), 25), None);
    assert_eq!(refusal(21, 10, meetup(false), 1), None);
    for (refusal, limit) in [
        (refusal(65, 0, json!({"kind": "errands", "categories": kinds}), 1), "limit is 64."),
        (refusal(21, 10, meetup(true), 1), "limit is 200."),
        (refusal(20, 10, meetup(false), 26), "limit is 25."),
    ] {
        assert!(
            refusal.as_ref().is_some_and(|(kind, text)| *kind == ErrorKind::Limit && text.contains(limit)),
            "{refusal:?}"
        );
    }
}

#[test]
fn the_field_of_a_view_without_streets_is_empty() {
    let (scratch, good) = invented_town();
    let solved = scratch.solve(&planner_for(0), &good).unwrap();
    let control = Control::default();
    let nowhere = solved.joined(Arc::default(), 1, false, &control).unwrap();
    for stop in 0..3 {
        assert_eq!(solved.field(solved.best(), stop, &nowhere, &control).unwrap().len(), 0);
    }
}
