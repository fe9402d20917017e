//! Nothing is lost.

use super::*;

fn edited(scratch: &Scratch) -> Session {
    let mut session = Session::start(scratch, &[saved_outing(scratch)]);
    session.click("Remove bar");
    session
}

fn ask_to_close(session: &mut Session) {
    session
        .harness
        .input_mut()
        .viewports
        .entry(egui::ViewportId::ROOT)
        .or_default()
        .events
        .push(egui::ViewportEvent::Close);
    session.settle();
}

#[test]
fn a_damaged_file_is_named_and_the_work_stays() {
    let scratch = Scratch::new();
    let mut session = edited(&scratch);
    let before = session.scenario().clone();
    session.drop_file(&scratch.write("half.osm", "<osm><node id='1' lat='1' lon='1'/><wa"));
    assert!(session.shows("half.osm: the file is damaged or cut short"));
    assert_eq!((session.scenario(), session.stop_names().len()), (&before, 1));
}

#[test]
fn a_bad_file_at_the_start_leaves_the_example_and_the_message() {
    let scratch = Scratch::new();
    let session = Session::start(&scratch, &[scratch.path().join("nowhere.osm")]);
    assert!(session.shows("nowhere.osm: there is no such file") && session.scenario().members().len() == 4);
}

#[test]
fn closing_or_opening_with_unsaved_work_asks_first() {
    let scratch = Scratch::new();
    let mut session = edited(&scratch);
    session.drop_file(&scratch.path().join("town.osm"));
    session.click("Cancel");
    assert_eq!(session.scenario().members().len(), 2);
    ask_to_close(&mut session);
    assert!(session.shows("Save your changes to trip.json?") && !session.state().closing);
    session.click("Save");
    assert!(session.state().closing);
    assert_eq!(ScenarioData::open(&scratch.path().join("trip.json")).unwrap().query.categories(), ["cafe"]);
}

#[test]
fn a_failed_save_keeps_the_window_open_and_asks_for_another_place() {
    let scratch = Scratch::new();
    let mut session = edited(&scratch);
    let path = scratch.path().join("trip.json");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    ask_to_close(&mut session);
    session.click("Save");
    assert!(session.shows("read-only") && !session.state().closing);
    session.enter(scratch.path().join("other.json").to_str().unwrap());
    assert!(session.state().closing && scratch.path().join("other.json").exists());
}

#[test]
fn after_a_kill_the_next_start_offers_the_work_back() {
    let scratch = Scratch::new();
    let killed = edited(&scratch);
    let work = killed.scenario().clone();
    assert!(
        !Session::start(&scratch, &[]).shows("Pick up where you left off?"),
        "a window that is still open keeps its own work"
    );
    drop(killed);
    let mut next = Session::start(&scratch, &[]);
    next.click("Restore");
    let document = next.state().document.as_ref().unwrap();
    assert_eq!((document.scenario(), document.is_unsaved(), document.name().as_str()), (&work, true, "trip.json"));
    ask_to_close(&mut next);
    next.click("Don't save");
    drop(next);
    assert!(!Session::start(&scratch, &[]).shows("Pick up where you left off?"));
}

#[test]
fn a_scenario_whose_map_has_moved_asks_for_it_and_keeps_its_members() {
    let scratch = Scratch::new();
    let scenario = saved_outing(&scratch);
    let moved = scratch.write("maps/renamed.osm", "");
    std::fs::rename(scratch.path().join("town.osm"), &moved).unwrap();
    let mut session = Session::start(&scratch, &[scenario]);
    assert!(session.shows("Where is town.osm?"));
    session.enter(moved.to_str().unwrap());
    assert_eq!(
        (session.scenario().map.network.first(), session.scenario().members().len(), session.stop_names().len()),
        (moved.as_path(), 2, 2)
    );
    assert!(session.state().document.as_ref().unwrap().is_unsaved());
}

#[test]
fn a_panic_in_a_solver_becomes_a_message_and_the_window_lives_on() {
    let scratch = Scratch::new();
    let mut session = edited(&scratch);
    let state = &mut session.harness.state_mut().as_mut().unwrap().state;
    state.solver.run(&state.waker, |_, _| panic!("an index is out of bounds"));
    session.settle();
    assert!(session.shows("fairtrip met a bug (an index is out of bounds)"));
    session.click("Solve again");
    assert_eq!(session.stop_names().len(), 1);
}

#[test]
fn the_theme_the_window_and_recent_files_are_remembered() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    session.click("View");
    session.click("Light");
    session.harness.set_size(egui::vec2(1100.0, 800.0));
    session.settle();
    ask_to_close(&mut session);
    let mut next = Session::start(&scratch, &[]);
    assert_eq!((next.harness.ctx.theme(), next.state().settings.window_size()), (egui::Theme::Light, [1100.0, 800.0]));
    for control in ["File", "Open recent", "trip.json"] {
        next.click(control);
    }
    assert_eq!(next.scenario().members().len(), 2);
}

#[test]
fn a_plan_is_exported_and_its_summary_copied() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    session.click("Share");
    session.click("Tracks (GPX)");
    session.click("Save…");
    session.enter(scratch.path().join("our.walk").to_str().unwrap());
    assert!(std::fs::read_to_string(scratch.path().join("our.walk.gpx")).unwrap().contains("<trkpt"));
    session.click("Share");
    session.harness.get_by_label("Copy").click();
    session.wait(|session| {
        let commands = &session.harness.output().platform_output.commands;
        commands.iter().any(|command| match command {
            egui::OutputCommand::CopyText(text) => text.starts_with("A cafe and a bar"),
            _ => false,
        })
    });
}

#[test]
fn the_help_pages_open_and_close() {
    let mut session = Session::start(&Scratch::new(), &[]);
    for (page, words) in [
        ("Bring files by hand", "mobilitydatabase.org"),
        ("Keyboard shortcuts", "Remove the selected marker"),
        ("About fairtrip", "OpenStreetMap"),
    ] {
        session.click("Help");
        session.click(page);
        assert!(session.shows(words), "{page}");
        session.press(Modifiers::NONE, Key::Escape);
        assert!(session.state().dialog.is_none());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_map_in_a_folder_whose_name_is_no_utf8_is_opened_remembered_and_recovered() {
    let scratch = Scratch::new();
    let folder = format!("file://{}/caf%E9%20maps", scratch.path().display());
    let map = crate::support::paths::from_text(&folder).join("town.osm");
    std::fs::create_dir(map.parent().unwrap()).unwrap();
    std::fs::write(&map, town(3, 100.0, &[], || "highway=residential")).unwrap();
    let mut session = Session::start(&scratch, &[]);
    session.open(Path::new(&format!("{folder}/town.osm")));
    session.click_at(session.at(50.0, 100.0));
    drop(session);

    let mut next = Session::start(&scratch, &[]);
    assert_eq!((next.scenario().map.network.first(), &next.state().settings.recent[0]), (&*map, &map));
    next.click("Restore");
    assert_eq!((next.scenario().map.network.first(), next.scenario().members().len()), (&*map, 1));
}
