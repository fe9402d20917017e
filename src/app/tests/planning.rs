//! Asking a question, and reading its answer.

use super::*;
use crate::scenario::Objective;
use crate::scenario::{Metric, Mode, QueryKind};

#[test]
fn it_opens_on_the_balanced_plan_and_then_rests() {
    let mut session = Session::start(&Scratch::new(), &[]);
    assert_eq!(session.scenario().members().len(), 4);
    assert_eq!((session.scenario().objective(), session.scenario().efficient), (Objective::Balanced, true));
    assert!(session.shows("there and back"));
    assert_eq!(session.state().solver.cards().cards.len(), 3);
    session.wait(|session| {
        session.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay == std::time::Duration::MAX
    });
}

#[test]
fn a_group_is_clicked_onto_a_map_made_fair_saved_and_reopened() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[]);
    session.open(&small_town(&scratch));
    for (east, north) in [(100.0, 200.0), (1300.0, 200.0), (200.0, 1200.0), (600.0, 500.0)] {
        session.click_at(session.at(east, north));
        session.click_at(session.at(east + 60.0, north + 100.0));
    }
    session.click("Done");
    for category in ["bar", "CAFÉ", "restaurant"] {
        session.click("Add a stop");
        session.enter(category);
    }
    session.click("Visit bar later");
    session.click("Visit bar later");
    assert_eq!(session.scenario().query.categories(), ["cafe", "restaurant", "bar"]);
    let start = session.scenario().members()[1].from.coordinates().unwrap();
    assert!(
        crate::geometry::great_circle(start, town_spot(1300.0, 200.0).into()) < 1.0
            && session.scenario().members().iter().all(|member| member.to.is_some())
    );

    session.click("Set your own limit");
    let slider = session.harness.get_by_label("The largest gap").rect();
    session.drag(slider.right_center() - egui::vec2(8.0, 0.0), slider.left_center());
    assert!(session.solved().outcome.infeasible && session.shows("No plan is that equal"));
    let least_envy = session.solved().best().score().envy;
    session.click("Allow a gap of");
    assert!(!session.solved().outcome.infeasible && session.solved().best().score().envy == least_envy);

    let planned = session.scenario().members().to_vec();
    let stops = session.stop_names();
    session.press(Modifiers::COMMAND, Key::S);
    session.enter(scratch.path().join("evening").to_str().unwrap());
    session.click("File");
    session.click("Open the Helsinki example");
    assert_ne!(session.scenario().members(), planned);
    session.drop_file(&scratch.path().join("evening.json"));
    assert_eq!(
        (session.scenario().members(), session.stop_names(), session.solved().best().score().envy),
        (planned.as_slice(), stops, least_envy)
    );
}

#[test]
fn a_drag_is_one_step_to_undo_and_delete_removes() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    let before = session.scenario().clone();
    let cost = session.solved().best().score().total;
    session.drag(session.at(0.0, 0.0), session.at(1200.0, 1000.0));
    let after = session.scenario().clone();
    assert!(after != before && session.solved().best().score().total < cost);
    session.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((session.scenario(), session.solved().best().score().total), (&before, cost));
    session.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(session.scenario(), &after);
    session.click("B's start");
    session.press(Modifiers::NONE, Key::Delete);
    assert_eq!(session.scenario().members(), &after.members()[..1]);
}

#[test]
fn each_tab_keeps_the_members_and_its_own_question() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    session.click_each(&["Set your own limit", "Limit the gap"]);
    let outing = session.scenario().clone();
    session.click("Meetup");
    session.click("Add an errand for B");
    session.enter("bank");
    assert_eq!(
        (session.solved().kind(), session.solved().best().visits.iter().map(Vec::len).collect::<Vec<_>>()),
        (QueryKind::Meetup, vec![1, 2])
    );
    session.click("Errands");
    assert_eq!((session.solved().kind(), session.scenario().max_envy), (QueryKind::Errands, None));
    session.click("Outing");
    assert_eq!(
        (&session.scenario().query, session.scenario().max_envy, session.scenario().members().len()),
        (&outing.query, outing.max_envy, 2)
    );
}

#[test]
fn a_saved_scenario_keeps_the_other_tabs() {
    let scratch = Scratch::new();
    let file = saved_outing(&scratch);
    let mut session = Session::start(&scratch, std::slice::from_ref(&file));
    for control in [
        "Set your own limit",
        "Limit the gap",
        "Errands",
        "More options",
        "What to aim for",
        "Keep the longest detour short",
    ] {
        session.click(control);
    }
    let errands = session.scenario().clone();
    session.click("Outing");
    session.press(Modifiers::COMMAND, Key::S);
    let mut reopened = Session::start(&scratch, &[file]);
    reopened.click("Errands");
    assert_eq!(reopened.scenario(), &errands);
    // Metres mean nothing as seconds, on any tab.
    reopened.click_each(&["More options", "Time"]);
    reopened.click("Outing");
    assert_eq!((session.scenario().max_envy.is_some(), reopened.scenario().max_envy), (true, None));
}

#[test]
fn the_limit_changes_only_when_its_box_is_typed_in() {
    let scratch = Scratch::new();
    let file = saved_outing(&scratch);
    ScenarioData { metric: Metric::Time, max_envy: Some(488.5), ..ScenarioData::open(&file).unwrap() }
        .save(&file)
        .unwrap();
    let mut session = Session::start(&scratch, &[file]);
    session.click("The largest gap, as a number");
    session.press(Modifiers::NONE, Key::Enter);
    assert_eq!(session.scenario().max_envy, Some(488.5));
    session.click("The largest gap, as a number");
    session.enter("2,5");
    assert_eq!(session.scenario().max_envy, Some(150.0));
}

#[test]
fn done_stays_in_one_place_while_members_are_added() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    session.press(Modifiers::NONE, Key::N);
    let before = session.harness.get_by_label("Done").rect();
    session.click_at(session.at(600.0, 600.0));
    assert!(session.shows("Click where C ends"));
    assert_eq!(session.harness.get_by_label("Done").rect(), before);
}

#[test]
fn alternatives_preview_and_the_staircase_sets_the_limit() {
    let mut session = Session::start(&Scratch::new(), &[]);
    session.click("Set your own limit");
    let plot = session.harness.get_by_label("Least total against the allowed gap").rect();
    session.click_at(plot.center());
    let limit = session.scenario().max_envy.unwrap();
    assert!(limit > 60.0 && session.solved().best().score().envy <= session.solved().overview.unit.within(limit));
    session.click_each(&["Set your own limit", "More options", "Send no one further", "More alternatives"]);
    assert_eq!(session.state().solver.scene().unwrap().pictures.len(), 4, "there are four cinemas");
    session.harness.get_by_label_contains("3. ").hover();
    session.settle();
    assert_eq!((session.state().hover.plan, session.state().chosen_plan()), (Some(2), 0));
}

#[test]
fn a_place_is_asked_about_pinned_and_ruled_out_from_the_map() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    assert_ne!(session.stop_names()[0], "cafe2");
    session.click_at(session.at(1200.0, 400.0));
    session.wait(|session| session.shows("The best plan that uses it"));
    session.click("Pin it");
    assert_eq!(session.stop_names()[0], "cafe2");
    session.gesture(PointerButton::Secondary, &[session.at(1200.0, 400.0)]);
    session.click("Rule it out");
    assert!(
        session.stop_names()[0] != "cafe2" && session.scenario().pinned.is_empty() && session.shows("Ruled out: cafe2")
    );
}

#[test]
fn the_search_box_finds_names_and_pasted_positions() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    let (lon, lat) = town_spot(300.0, 900.0);
    for (text, spot) in [("BANK10".to_owned(), (700.0, 1170.0)), (format!("geo:{lat},{lon}"), (300.0, 900.0))] {
        session.press(Modifiers::COMMAND, Key::F);
        session.enter(&text);
        session.wait(|session| session.shows("Add a member here"));
        session.settle();
        session.click("Add a member here");
        assert_eq!(
            session.scenario().members().last().unwrap().from.coordinates(),
            Some(town_spot(spot.0, spot.1).into())
        );
    }
}

#[test]
fn a_dropped_feed_lets_a_member_ride_and_the_date_stays() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(5, 2000.0, &[], || "highway=residential"));
    let members = scratch
        .write("us.csv", format!("name;from lat;from lon;to lat;to lon\nEast;50;8;50;{}\n", town_spot(8000.0, 0.0).0));
    let mut session = Session::start(&scratch, &[scratch.path().join("town.osm"), members]);
    session.click("Use 1 member");
    session.click("Errands");
    session.drop_file(&scratch.write("feed.zip", zipped(&small_feed())));
    let date = session.scenario().clock.as_ref().unwrap().date;
    session.set_mode("A", "rides");
    let clock = session.scenario().clock.clone().unwrap();
    assert_eq!(
        (session.scenario().members()[0].mode, session.scenario().metric, clock.date),
        (Mode::Transit, Metric::Time, date)
    );
    assert!(session.shows("so the rides are those of"));
    session.click("Choose the date");
    session.click("17");
    session.click("Start time");
    session.press(Modifiers::COMMAND, Key::A);
    session.enter("8 am");
    session.click("Itineraries");
    assert!(
        session.shows("take bus 12")
            && session.solved().best().costs[0].0 == 30 * 6000
            && session.scenario().clock.as_ref().unwrap().date.day() == 17
    );
    let slider = session.harness.get_by_label("Time of day").rect();
    session.click_at(slider.center());
    assert!(!session.shows("take bus 12"));
}

#[test]
fn the_bundled_trams_run_on_any_date_and_are_marked_as_invented() {
    let mut session = Session::start(&Scratch::new(), &[]);
    session.set_mode("B", "rides");
    session.click("Itineraries");
    assert!(session.shows("The tram times are invented") && session.solved().problem.has_timetables());
    let feed = &session.solved().dataset.feeds[0];
    assert!(feed.runs_on(jiff::civil::date(1999, 12, 31)) && feed.runs_on(jiff::civil::date(2099, 6, 1)));
}

#[test]
fn a_network_without_places_gets_seeded_ones_that_the_scenario_keeps() {
    let scratch = Scratch::new();
    let mut session = Session::start(
        &scratch,
        &[scratch.write("ring.edges", (0..40).map(|node| format!("{node} {}\n", (node + 1) % 40)).collect::<String>())],
    );
    session.press(Modifiers::NONE, Key::Enter);
    session.press(Modifiers::NONE, Key::Escape);
    session.click("Add a stop");
    session.click("c3");
    let json = session.scenario().to_json(None).unwrap();
    assert!(json.contains("\"seed\": 1") && json.contains("\"node\""), "{json}");
    let again = Planner::new().solve(&crate::Scenario::from_json(&json).unwrap()).unwrap();
    assert_eq!(
        again.plans[0].members[0].stops[0].id,
        session.solved().dataset.places.get(session.solved().best().visits[0][0].place()).id
    );
}

#[test]
fn a_list_is_shown_before_it_is_applied_and_a_column_can_be_given_another_meaning() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    let before = session.scenario().clone();
    let (lon, lat) = town_spot(600.0, 600.0);
    session.drop_file(
        &scratch.write("spots.csv", format!("name,lat,lon,Wheels,website\nOld Mill,{lat},{lon},bike,example.org\n")),
    );
    assert!(session.shows("Old Mill · spots") && session.shows("Add 1 place") && *session.scenario() == before);
    for control in ["Members", "What Wheels means", "mode"] {
        session.click(control);
    }
    session.wait(|session| session.shows("Old Mill · bike"));
    session.click("Use 1 member");
    let members = session.scenario().members();
    assert_eq!((members.len(), members[0].name.as_str(), members[0].mode), (1, "Old Mill", Mode::Bike));
}
