use super::*;
use crate::scenario::Scenario;
use crate::support::Control;
use crate::testing::{Scratch, planner_for};
use serde::Deserialize;
use serde_json::{Map, Value};

/// With no `change` it is about the page as it opens, and otherwise about what its text tells the reader to try.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Check {
    #[serde(default)]
    change: Map<String, Value>,
    /// Each figure's least and greatest value.
    claims: Vec<(Figure, f64, f64)>,
}

#[test]
fn every_page_says_what_is_so_and_what_it_foretells_comes_true() {
    let planner = planner_for(0);
    assert_eq!(bundled().len(), FILES.len());
    let mut faults = Vec::new();
    for (lesson, file) in bundled().iter().zip(FILES) {
        let file: Value = serde_json::from_str(file).unwrap();
        for (index, page) in lesson.pages.iter().enumerate() {
            let checks = Vec::<Check>::deserialize(&file["pages"][index]["checks"]).unwrap();
            assert!(checks[0].change.is_empty() && !checks[0].claims.is_empty());
            for Check { change, claims } in checks {
                let keys = serde_json::from_str(&page.scenario.to_json(None).unwrap()).unwrap();
                let scenario = Scenario(file::changed(&keys, &change, Path::new(".")).unwrap());
                let solved = planner.run(&scenario, page.watch, &Control::default()).unwrap();
                assert!(!filled_in(&page.text, Some(&solved)).contains('{'), "{}", page.text);
                for (figure, least, most) in claims {
                    let value = figure.of(&solved).0;
                    if !value.is_some_and(|value| (least..=most).contains(&value)) {
                        faults.push(format!("{}, page {}: {figure:?} is {value:?}", lesson.title, index + 1));
                    }
                }
            }
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
fn a_lesson_is_saved_and_opened_whole_and_a_scenario_is_none() {
    let scratch = Scratch::new();
    let path = scratch.path().join("lesson.json");
    for lesson in bundled() {
        // Backwards, later pages lack keys that the first has.
        let lesson = Lesson { pages: lesson.pages.iter().rev().cloned().collect(), ..lesson.clone() };
        lesson.save(&path).unwrap();
        assert_eq!(Lesson::open(&path).unwrap(), Some(lesson));
    }
    bundled()[0].pages[0].scenario.save(&path).unwrap();
    assert_eq!(Lesson::open(&path).unwrap(), None);
}

#[test]
fn a_cut_or_mutated_lesson_is_read_or_refused_by_name() {
    let scratch = Scratch::new();
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for round in 0..600 {
        let mut bytes = FILES[round % FILES.len()].as_bytes().to_vec();
        let at = random.usize(..bytes.len());
        if round % 3 == 0 {
            bytes.truncate(at)
        } else {
            bytes[at] = random.u8(..)
        }
        match Lesson::open(&scratch.write("hurt.json", bytes)) {
            Ok(lesson) => assert!(lesson.is_none_or(|lesson| !lesson.pages.is_empty())),
            Err(error) => {
                assert!(error.to_string().contains("hurt.json"), "{error}");
                refused += 1;
            }
        }
    }
    assert!(refused > 200);
}
