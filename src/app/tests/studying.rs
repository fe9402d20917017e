//! Watching, comparing, lessons and experiments.

use super::*;
use crate::app::model::lessons;
use crate::scenario::QueryKind;

fn shows_step(session: &Session, index: usize) -> bool {
    let steps = &session.solved().trace.as_ref().unwrap().steps;
    session.shows(&steps[index.min(steps.len() - 1)].caption)
        && session.shows(&format!("step {} of", index.min(steps.len() - 1) + 1))
}

#[test]
fn every_algorithm_can_be_stepped_and_played_by_mouse_and_keyboard() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    assert!(!session.shows("Watch the search") && !session.shows("Lessons"));
    session.click("Study");
    session.click("Watch the search");
    session.click("Pruning regions");
    for (&kind, tab) in QueryKind::ALL.iter().zip(["Outing", "Errands", "Meetup"]) {
        session.click(tab);
        for (algorithm, _) in kind.algorithms() {
            session.click("Choose the algorithm");
            session.click(algorithm.name());
            assert!(session.scenario().algorithm == algorithm && shows_step(&session, 0), "{algorithm}");
            session.click("Step forward");
            assert!(shows_step(&session, 1), "{algorithm}");
            session.press(Modifiers::NONE, Key::End);
            assert!(shows_step(&session, usize::MAX) && session.shows("Now: "), "{algorithm}");
        }
    }
    session.press(Modifiers::NONE, Key::Space);
    assert!(shows_step(&session, 0));
    session.wait(|session| shows_step(session, usize::MAX));
}

#[test]
fn a_pruned_place_says_which_bound_ruled_it_out() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    for control in ["Study", "Meetup", "Watch the search", "Choose the algorithm", "lower-bound", "Last step"] {
        session.click(control);
    }
    session.click_at(session.at(200.0, 530.0));
    assert!(session.shows("Ruled out at step") && session.shows("the longest way here is at least 2.07 km"));
}

#[test]
fn one_click_compares_the_algorithms() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    session.click("Study");
    session.click("Compare algorithms");
    session.wait(|session| session.shows("Run again"));
    assert!(session.harness.query_all_by_label("optimal").count() >= 4 && session.shows("four-partite"));
}

#[test]
fn every_lesson_can_be_paged_through_in_presentation_mode() {
    let mut session = Session::start(&Scratch::new(), &[]);
    session.press(Modifiers::NONE, Key::F5);
    assert!(session.harness.ctx.zoom_factor() > 1.2);
    session.click("Study");
    session.click("Lessons");
    session.click("1. ");
    for (index, lesson) in lessons::bundled().iter().enumerate() {
        for page in 0..lesson.pages.len() {
            let open = session.state().lesson.as_ref().unwrap();
            assert_eq!((open.bundled, open.page), (Some(index), page));
            assert!(session.shows(open.opening_words.as_ref().unwrap()));
            assert_eq!(&session.solved().scenario, session.scenario());
            let is_the_end = (index + 1, page + 1) == (lessons::bundled().len(), lesson.pages.len());
            session.click(if is_the_end {
                "Finish"
            } else if page + 1 < lesson.pages.len() {
                "Next"
            } else {
                "Next lesson"
            });
        }
    }
    assert!(session.state().lesson.is_none());
}

#[test]
fn an_experiment_runs_in_the_window_and_is_saved() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    for control in ["Study", "Experiments", "Feasible combinations"] {
        session.click(control);
    }
    session.wait(|session| session.shows("Save as CSV and SVG"));
    session.settle();
    assert!(session.shows("extra envy needed (m) against allowed envy (m)"));
    session.click("Save as CSV and SVG");
    session.enter(scratch.path().join("readings").to_str().unwrap());
    assert!(["readings.csv", "readings.svg"].iter().all(|name| scratch.path().join(name).exists()));
}
