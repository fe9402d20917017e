//! The reducer, driven by actions alone. There is no window, and the clock is the test's own.

use super::*;
use crate::app::model::edit::{Edit, Marker};
use crate::app::model::fixtures::saved_outing;
use crate::app::model::settings::Settings;
use crate::app::work::export::Sharing;
use crate::app::work::opening::Request;
use crate::draw::Palette;
use crate::platform::environment::Home;
use crate::scenario::{Algorithm, Position, QueryKind, ScenarioData};
use crate::testing::{Scratch, town_spot};
use std::task::Waker;
use std::time::Duration;

const FIRST_START: Marker = Marker { member: 0, is_end: false };

fn fresh(scratch: &Scratch) -> AppState {
    AppState::new(Waker::noop().clone(), Some(Home::at(&scratch.path().join("home"))), Settings::default())
}

fn opened(scratch: &Scratch) -> AppState {
    let mut state = fresh(scratch);
    run(&mut state, Action::Open(Request::Files(vec![saved_outing(scratch)])));
    state.effects.clear();
    state
}

/// Applies `action`, and waits for all the work that follows from it.
fn run(state: &mut AppState, action: impl Into<Action>) {
    state.apply(action.into());
    for _ in 0..30_000 {
        for action in state.poll_work() {
            state.apply(action);
        }
        state.end_frame(Activity::Idle);
        if state.opening.is_none() && state.exporting.is_none() && state.solver.is_idle() {
            return;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    panic!("the work never ended");
}

fn scenario(state: &AppState) -> &ScenarioData {
    state.document.as_ref().unwrap().scenario()
}

fn at(east: f64, north: f64) -> Position {
    Position::LonLat(town_spot(east, north).into())
}

fn step(state: &AppState) -> usize {
    state.current_step().unwrap().index
}

#[test]
fn moves_are_one_step_of_history_until_the_pointer_lets_go() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    let before = scenario(&state).clone();
    for east in [200.0, 400.0] {
        state.apply(Edit::Move(FIRST_START, at(east, 0.0)).into());
        state.end_frame(Activity::Dragging);
    }
    state.end_frame(Activity::Idle);
    run(&mut state, Edit::Move(FIRST_START, at(600.0, 0.0)));

    run(&mut state, Action::Undo);
    assert_eq!(scenario(&state).members()[0].from, at(400.0, 0.0));
    run(&mut state, Action::Undo);
    assert_eq!(scenario(&state), &before);
    assert_eq!(state.scene().unwrap().solved.scenario, before);
}

#[test]
fn a_new_member_is_asked_for_their_end_unless_all_meet() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    state.apply(Action::Place(Some(Placing::NewMember)));
    state.apply(Edit::AddMember(String::new(), at(600.0, 600.0)).into());
    assert_eq!(state.map.placing, Some(Placing::End { member: 2, then_more: true }));

    state.apply(Edit::Kind(QueryKind::Meetup).into());
    state.apply(Edit::AddMember(String::new(), at(800.0, 600.0)).into());
    assert_eq!(scenario(&state).members().len(), 4);
    assert_eq!(state.map.placing, None);
}

#[test]
fn no_selection_outlives_a_change_of_members() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    for change in [Edit::RemoveMember(1).into(), Action::Undo] {
        state.apply(Action::Select(Some(FIRST_START)));
        state.apply(change);
        assert_eq!(state.map.selected, None);
    }
}

#[test]
fn an_edit_past_the_limits_is_refused_with_a_message() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    state.apply(Edit::Alternatives(usize::MAX).into());
    assert!(matches!(&state.notice, Some(Notice::Error(text)) if text.contains("alternatives")));
    let document = state.document.as_ref().unwrap();
    assert!(!document.is_unsaved() && !document.can_undo());
}

#[test]
fn quitting_waits_until_the_work_is_saved() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    run(&mut state, Edit::RemoveMember(1));
    state.apply(Action::Quit);
    assert_eq!(state.effects, []);
    let Some(Dialog::Unsaved(_, pending)) = state.dialog.take() else { panic!("nothing was asked") };

    state.apply(Action::Save(pending));
    assert_eq!(state.effects, [Effect::Close]);
    assert_eq!(ScenarioData::open(&scratch.path().join("trip.json")).unwrap().members().len(), 1);
}

#[test]
fn a_file_that_cannot_be_opened_leaves_the_example_and_its_message() {
    let scratch = Scratch::new();
    let mut state = fresh(&scratch);
    run(&mut state, Action::DropFiles(vec![scratch.path().join("nowhere.osm")]));
    assert_eq!(state.document.as_ref().unwrap().name(), "Helsinki");
    assert!(matches!(&state.notice, Some(Notice::Error(text)) if text.contains("nowhere.osm")));
}

#[test]
fn only_the_first_answer_of_a_document_moves_the_camera() {
    let scratch = Scratch::new();
    let mut state = fresh(&scratch);
    run(&mut state, Action::Open(Request::Files(vec![saved_outing(&scratch)])));
    // Once for the markers, and once for the routes.
    assert_eq!(std::mem::take(&mut state.effects), [Effect::Fit(Fit::Plan), Effect::Fit(Fit::Plan)]);
    run(&mut state, Edit::Move(FIRST_START, at(600.0, 0.0)));
    assert_eq!(state.effects, []);
}

#[test]
fn a_hovered_alternative_is_previewed_and_the_chosen_one_is_saved() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    let shows = |state: &AppState, plan: usize| {
        let shown = Snapshot::new(state, Palette::default()).unwrap().shown.unwrap();
        std::ptr::eq(shown, &state.scene().unwrap().pictures[plan])
    };
    run(&mut state, Edit::Alternatives(5));
    state.apply(Action::ChoosePlan(1));
    assert!(shows(&state, 1));
    state.hover.plan = Some(3);
    assert!(shows(&state, 3));
    state.hover.plan = None;
    run(&mut state, Action::Save(None));
    let mut reopened = fresh(&scratch);
    run(&mut reopened, Action::Open(Request::Files(vec![scratch.path().join("trip.json")])));
    assert!(shows(&reopened, 1));
    let vetoed = scenario(&reopened).chosen[0][0].clone();
    run(&mut reopened, Edit::RuleOut(vetoed));
    assert!(shows(&reopened, 0) && scenario(&reopened).chosen.is_empty() && reopened.notice.is_some());
}

#[test]
fn the_summary_goes_to_the_clipboard() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    run(&mut state, Action::CopySummary(Sharing::WithEveryone));
    assert!(matches!(&state.effects[..], [Effect::CopyText(text)] if text.starts_with("A cafe and a bar")));
}

fn watching(scratch: &Scratch) -> AppState {
    let mut state = opened(scratch);
    state.apply(Edit::Algorithm(Algorithm::Exhaustive).into());
    run(&mut state, Action::Watch(true));
    state
}

#[test]
fn the_timeline_plays_by_the_clock_and_stops_at_its_end() {
    let scratch = Scratch::new();
    let mut state = watching(&scratch);
    let advance_to = |state: &mut AppState, now: f64| {
        state.now = now;
        state.advance_timeline()
    };
    state.apply(Action::PlayOrPause);
    // Two steps a second, counted from the first frame that plays.
    assert_eq!(advance_to(&mut state, 100.0), Some(Duration::from_millis(500)));
    assert_eq!(step(&state), 0);
    assert_eq!(advance_to(&mut state, 100.75), Some(Duration::from_millis(250)));
    assert_eq!(step(&state), 1);

    state.apply(Action::PlayOrPause);
    assert_eq!(advance_to(&mut state, 200.0), None);
    assert_eq!(step(&state), 1);

    state.apply(Action::PlayOrPause);
    advance_to(&mut state, 300.0);
    advance_to(&mut state, 9000.0);
    assert!(state.current_step().unwrap().is_last() && !state.timeline.is_playing());
    state.apply(Action::PlayOrPause);
    assert_eq!(step(&state), 0);
}

#[test]
fn an_edit_shows_the_end_of_the_search_and_a_new_algorithm_its_start() {
    let scratch = Scratch::new();
    let mut state = watching(&scratch);
    run(&mut state, Edit::Move(FIRST_START, at(600.0, 0.0)));
    assert!(step(&state) > 0 && state.current_step().unwrap().is_last());
    run(&mut state, Edit::Algorithm(Algorithm::Gnn));
    assert_eq!(step(&state), 0);
}

#[test]
fn a_copy_of_unsaved_work_that_could_not_be_written_is_tried_again() {
    let scratch = Scratch::new();
    let mut state = opened(&scratch);
    let obstacle = scratch.write("home/recovery", "");
    run(&mut state, Edit::RemoveMember(1));
    std::fs::remove_file(&obstacle).unwrap();
    state.now += 60.0;
    state.end_frame(Activity::Idle);
    assert_eq!(crate::platform::files::all_under(&obstacle).len(), 2, "the copy and its lock");
}
