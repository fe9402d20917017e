//! The field, races, one's own examples and lessons, and what is taken to class.

use super::*;
use crate::app::model::lessons::Lesson;
use crate::geometry::xy;

fn studying(scratch: &Scratch) -> Session {
    let mut session = Session::start(scratch, &[saved_outing(scratch)]);
    session.click("Study");
    session
}

#[test]
fn the_field_shows_in_the_plan_follows_a_drag_and_is_on_the_slide() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    session.click("Where is fair?");
    let costs_at_a_junction = |session: &Session| {
        let state = session.state();
        assert!(state.shading.has_caught_up_with(&state.scene().unwrap().solved, state.map.covered));
        let junction = session.in_the_world(session.scenario().members()[1].from.coordinates().unwrap());
        state.shading.shades.as_ref().unwrap().field.as_ref().unwrap().costs_near(junction).unwrap().1
    };
    let before = costs_at_a_junction(&session);
    let start = session.on_screen(session.scenario().members()[0].from.coordinates().unwrap());
    session.drag(start, start + egui::vec2(60.0, -50.0));
    assert_ne!(costs_at_a_junction(&session)[0], before[0]);

    for control in ["Longest", "Share", "Slide (SVG)", "Save…"] {
        session.click(control);
    }
    let slide = scratch.path().join("slide.svg");
    session.enter(slide.to_str().unwrap());
    assert!(std::fs::read_to_string(slide).unwrap().contains("Longest trip if all met there"));
}

#[test]
fn a_long_message_is_kept_clear_of_the_fields_controls_and_of_a_fitted_plan() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    session.drop_file(&scratch.path().join(format!("{}.osm.pbf", "a long name ".repeat(12))));
    let is_covered = |session: &Session, label: &str| {
        let message = session.harness.get_by_label_contains("a long name").rect();
        message.intersects(session.harness.get_by_label(label).rect())
    };
    assert!(!is_covered(&session, "Where is fair?"));
    let lowest_home = |session: &Session| {
        let homes = session.scenario().members().iter().map(|member| member.from.coordinates().unwrap());
        homes.map(|home| session.on_screen(home).y).fold(0.0, f32::max)
    };
    let before = lowest_home(&session);
    session.click("Fit the plan");
    assert!(lowest_home(&session) < before - 20.0);
    session.click("Where is fair?");
    assert!(!is_covered(&session, "The field's legend: lighter is better"));
}

#[test]
fn a_watched_step_is_shared_as_a_slide_and_the_search_as_a_replay() {
    let scratch = Scratch::new();
    let mut session = studying(&scratch);
    session.click("Errands");
    session.add("Add an errand", &["cafe", "bar"]);
    for control in ["Watch the search", "Choose the algorithm", "ellipse", "Next better plan"] {
        session.click(control);
    }
    let step = session.state().current_step().unwrap().step.clone();
    assert!(step.improves && session.shows("Theorem"));
    for (control, name) in [("Slide of this step (SVG)", "step.svg"), ("Replay of the whole search", "replay.html")] {
        session.click("Share");
        session.click(control);
        let path = scratch.path().join(name);
        session.enter(path.to_str().unwrap());
        let text = std::fs::read_to_string(path).unwrap();
        assert!(text.contains(&step.caption) && text.contains("Least costs") && text.contains("Theorem"), "{name}");
    }
}

#[test]
fn two_algorithms_race_to_the_end() {
    let scratch = Scratch::new();
    let mut session = studying(&scratch);
    for control in ["Meetup", "Choose the algorithm", "lower-bound", "Race"] {
        session.click(control);
    }
    session.wait(|session| session.shows("Play the race"));
    session.settle();
    assert!(!session.shows("Finished after"));
    session.click("Play the race");
    assert!(session.shows("Pause the race"));
    session.wait(|session| session.shows("Play the race"));
    assert!(session.shows("Finished after") && !session.shows(" not seen"));
}

#[test]
fn an_example_is_clicked_onto_the_plane_and_its_places_are_dragged() {
    let scratch = Scratch::new();
    let mut session = studying(&scratch);
    session.click("Lessons");
    session.click("An empty plane");
    session.click_at(session.on_screen(xy(200.0, 300.0)));
    session.click("+ cafe");
    for x in [500.0, 800.0] {
        session.click_at(session.on_screen(xy(x, 300.0)));
    }
    session.click("Done");
    assert_eq!(session.stop_names(), ["Cafe 1"]);
    session.drag(session.on_screen(xy(800.0, 300.0)), session.on_screen(xy(300.0, 300.0)));
    assert_eq!(session.stop_names(), ["Cafe 2"]);
    assert!((session.solved().problem.unit.value(session.solved().best().score().total) - 200.0).abs() < 10.0);
}

#[test]
fn a_lesson_is_written_guarded_saved_and_opened_and_its_words_outlast_a_change() {
    let scratch = Scratch::new();
    let mut session = studying(&scratch);
    for control in ["Lessons", "Write a lesson", "The page's text"] {
        session.click(control);
    }
    session.harness.event(egui::Event::Text("It costs {total}.".into()));
    session.settle();
    for control in ["Add a page", "Meetup", "Watch the search", "Leave the lesson"] {
        session.click(control);
    }
    assert!(session.shows("Save your changes to My lesson?"));
    session.click("Save");
    let path = scratch.path().join("mine.json");
    session.enter(path.to_str().unwrap());
    let pages = Lesson::open(&path).unwrap().unwrap().pages;
    assert_eq!(
        pages.iter().map(|page| (page.text.as_str(), page.watch)).collect::<Vec<_>>(),
        [("It costs {total}.", false), ("", true)]
    );
    assert!(session.state().lesson.is_none() && pages[0].scenario.query.kind() != pages[1].scenario.query.kind());

    session.open(&path);
    let words = session.state().lesson.as_ref().unwrap().opening_words.clone().unwrap();
    let start = session.on_screen(session.scenario().members()[0].from.coordinates().unwrap());
    session.drag(start, start + egui::vec2(60.0, -50.0));
    assert!(words.contains(" km") && session.shows(&words) && session.shows("That was before your change"));
}
