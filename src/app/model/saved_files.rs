//! The window's files as earlier releases saved them. Every later one must open them whole.

use super::lessons::Lesson;
use super::recovery::Recovery;
use super::settings::Settings;
use crate::cities::Origin;
use crate::platform::environment::Home;
use crate::testing::Scratch;
use serde_json::Value;
use std::path::Path;

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version-1").join(name)).unwrap()
}

#[test]
fn the_settings_keep_every_key() {
    let scratch = Scratch::new();
    scratch.write("settings.json", sample("settings.json"));
    let read = serde_json::to_value(Settings::load(Some(&Home::at(scratch.path())))).unwrap();
    let saved: Value = serde_json::from_slice(&sample("settings.json")).unwrap();
    for (key, value) in saved.as_object().unwrap() {
        assert_eq!(&read[key], value, "{key}");
    }
}

#[test]
fn unsaved_work_is_offered_back() {
    let scratch = Scratch::new();
    let home = Home::at(scratch.path());
    std::fs::create_dir(&home.recovery).unwrap();
    std::fs::write(home.recovery.join("1-1.json"), sample("recovery.json")).unwrap();
    let work = Recovery::new(Some(&home)).left_behind().unwrap();
    assert_eq!(work.file.unwrap(), Path::new("/trips/evening.json"));
    assert_eq!(work.scenario.query.categories(), ["cafe", "bar"]);
}

#[test]
fn a_lessons_field_still_moves_its_one_stop() {
    let scratch = Scratch::new();
    let lesson = Lesson::open(&scratch.write("lesson.json", sample("lesson.json"))).unwrap().unwrap();
    assert_eq!((lesson.pages[0].watch, lesson.pages[0].regions), (true, true));
    assert_eq!(lesson.pages[1].scenario.max_envy, Some(100.0));
    assert_eq!(lesson.pages[1].field.unwrap().moved_stop(), Some(1));
}

#[test]
fn a_download_is_known_by_its_record() {
    let scratch = Scratch::new();
    scratch.write(".trams.zip.origin", sample("download-record.json"));
    let origin = Origin::of(&scratch.path().join("trams.zip")).unwrap();
    assert_eq!(origin.address, "https://feeds.example/trams.zip");
    assert_eq!(origin.licence.unwrap(), "https://feeds.example/terms");
}
