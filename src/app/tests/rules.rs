//! The rules of real plans: what a new trip begins with, own places, limits, and who does which errand.

use super::*;
use crate::scenario::{Compare, HoursRule, Metric, Mode, Order};

/// A new trip on the small town, for two who walk.
fn new_trip(scratch: &Scratch) -> Session {
    let mut session = Session::start(scratch, &[small_town(scratch)]);
    for (east, north) in [(100.0, 200.0), (1300.0, 1200.0)] {
        session.click_at(session.at(east, north));
        session.click("Back at the start");
    }
    session.click("Done");
    session
}

impl Session {
    pub fn add(&mut self, button: &str, categories: &[&str]) {
        for category in categories {
            self.click(button);
            self.enter(category);
        }
    }

    pub fn type_into(&mut self, field: &str, text: &str) {
        self.click(field);
        self.enter(text);
    }
}

#[test]
fn a_new_trip_has_the_settings_of_a_real_one_and_an_old_file_keeps_its_own() {
    let scratch = Scratch::new();
    let mut session = new_trip(&scratch);
    session.add("Add a stop", &["cafe", "bar"]);
    session.set_mode("B", "drives");
    let trip = session.scenario();
    assert_eq!((trip.metric, trip.hours_rule(), trip.varied), (Metric::Time, HoursRule::Respect, true));
    assert_eq!((trip.objective(), trip.efficient), (crate::scenario::Objective::Balanced, true));
    assert!(trip.has_whole_stays() && trip.stays_count());
    assert_eq!((trip.query.most_together(), trip.parking_minutes), (Some(1200.0), 5.0));
    session.click_each(&["More options", "More alternatives"]);
    for control in ["Choose the date", "Opening hours", "Minutes to park", "Limit the way together", "No place in two"]
    {
        assert!(session.shows(control), "{control}");
    }
    session.type_into("The stay at cafe", "20");
    session.click("In any order");
    assert_eq!(
        (
            session.scenario().clock.as_ref().unwrap().minutes_at("cafe"),
            session.solved().problem.question.as_outing().unwrap().order
        ),
        (20.0, Order::Any)
    );
    session.click("Distance");
    assert_eq!((session.solved().problem.most_together(), session.scenario().hours_rule()), (None, HoursRule::Ignore));

    let file = saved_outing(&scratch);
    let mut old = Session::start(&Scratch::new(), std::slice::from_ref(&file));
    old.add("Add a stop", &["bank"]);
    old.click("Remove bank");
    assert_eq!(old.scenario(), &ScenarioData::open(&file).unwrap());
}

#[test]
fn a_spot_is_clicked_or_searched_for_then_named_dragged_and_removed() {
    let scratch = Scratch::new();
    let mut session = new_trip(&scratch);
    session.click("Add a stop");
    session.click("A certain spot");
    session.click_at(session.at(600.0, 600.0));
    session.press(Modifiers::COMMAND, Key::F);
    session.enter("bank10");
    session.wait(|session| session.shows("Add a stop here"));
    session.settle();
    session.click("Add a stop here");
    assert_eq!(session.stop_names(), ["Our spot", "bank10"]);

    // A name that the map has as a category must not turn the spot into any such place.
    session.type_into("The name of own place 1", "bar");
    assert_eq!((session.stop_names()[0].as_str(), session.solved().problem.layers[0].len()), ("bar", 1));
    session.click("Fit the plan");
    session.drag(session.at(600.0, 600.0), session.at(800.0, 600.0));
    let moved = session.solved().position(&session.solved().best().visits[0][0]);
    assert!(crate::geometry::great_circle(moved, town_spot(800.0, 600.0).into()) < 2.0);
    session.click("Remove bar");
    assert_eq!((session.stop_names(), session.scenario().own_places.len()), (vec!["bank10".to_owned()], 1));
}

#[test]
fn a_limit_that_leaves_no_plan_offers_the_least_that_would_do() {
    let scratch = Scratch::new();
    let mut session = new_trip(&scratch);
    session.add("Add a stop", &["cafe", "bank"]);
    session.click("More for B");
    session.click("Limit their trip");
    session.type_into("B's longest trip", "1");
    assert!(session.shows("B accepts 1 min at most"));
    session.click("Allow B");
    let solved = session.solved();
    assert_eq!(Some(solved.best().costs[1]), solved.problem.members[1].most);
    session.click("Lift B's limit");
    session.click("More options");
    session.type_into("The longest way between the stops, in all", "0.5");
    assert!(session.state().solver.error().is_some());
    session.click("Allow ");
    assert!(session.solved().scenario.query.most_together().is_some_and(|most| most > 30.0 && most < 600.0));
}

#[test]
fn errands_compare_detours_and_fuel_goes_to_whoever_drives() {
    let scratch = Scratch::new();
    let mut session = new_trip(&scratch);
    let (lon, lat) = town_spot(200.0, 200.0);
    session.drop_file(&scratch.write("pumps.csv", format!("category,lat,lon\nfuel,{lat},{lon}\n")));
    session.click("Add 1 place");
    session.add("Add a stop", &["bar"]);
    session.click("Errands");
    assert!(session.scenario().query.categories().is_empty());
    session.add("Add an errand", &["fuel", "bank"]);
    let errands_of = |session: &Session, member: usize| {
        session.solved().best().visits[member].iter().map(|visit| visit.layer.category.clone()).collect::<Vec<_>>()
    };
    assert_eq!(session.scenario().no_parking_at, ["fuel"]);
    assert!(session.scenario().compare == Compare::Detour && session.shows("Each detour"));
    assert!(errands_of(&session, 0).contains(&"fuel".to_owned()));
    session.set_mode("B", "drives");
    assert!(session.scenario().members()[1].mode == Mode::Car && errands_of(&session, 1).contains(&"fuel".to_owned()));

    session.click("Who may do fuel");
    session.click("Only A");
    session.click("Who may do bank");
    session.click("Only B");
    // What someone has chosen outlives a change of mode.
    session.set_mode("B", "cycles");
    assert_eq!([0, 1].map(|member| errands_of(&session, member)), [["fuel"], ["bank"]]);
    session.click("More alternatives");
    assert!(session.shows("A: petrol station by Grid Street · B: bank"));
}

#[test]
fn an_absurdly_dear_plan_says_so_and_offers_the_knee() {
    let scratch = Scratch::new();
    let cafes = [("cafe", 0.0, 0.0), ("cafe", 100.0, 0.0), ("cafe", 200.0, 1400.0)];
    scratch.write("town.osm", town(8, 200.0, &cafes, || "highway=residential"));
    let members = serde_json::json!([{"from": town_position(0.0, 0.0)}, {"from": town_position(400.0, 0.0)}]);
    let query = serde_json::json!({"kind": "outing", "stops": ["cafe"]});
    let trip =
        serde_json::json!({"map": {"network": "town.osm"}, "members": members, "query": query, "objective": "envy"});
    let mut session = Session::start(&scratch, &[scratch.write("trip.json", trip.to_string())]);
    assert!(session.stop_names() == ["cafe2"] && session.shows("This much fairness takes"));
    session.click("Settle for a gap of");
    assert!(session.stop_names() == ["cafe1"] && !session.shows("This much fairness takes"));
}

#[test]
fn a_meetup_can_be_anywhere_and_at_a_set_time() {
    let scratch = Scratch::new();
    let mut session = new_trip(&scratch);
    session.click("Meetup");
    session.click("Choose the venue");
    session.click("Anywhere");

    assert!(session.stop_names()[0].starts_with("Junction by") && session.shows("Everyone is there at 18:00."));
}
