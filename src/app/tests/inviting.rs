//! From a handful of addresses to an invitation.

use super::*;
use crate::scenario::Mode;
use egui_kittest::kittest::NodeT;

const ADDRESSES: [&str; 4] = ["Mikonkatu 8", "bulevardi 7", "22 Unioninkatu, Helsinki", "Kaisaniemenkatu 3"];

impl Session {
    fn value_of(&self, field: &str) -> String {
        self.harness.get_by_label(field).value().unwrap_or_default()
    }

    fn with_the_keyboard(&self) -> String {
        let focused = self.harness.query_all_by(|node| node.is_focused()).last();
        focused.and_then(|node| node.accesskit_node().label()).unwrap_or_default()
    }
}

fn four_friends(scratch: &Scratch) -> Session {
    let mut session = Session::start(scratch, &[]);
    session.harness.set_size(egui::vec2(1280.0, 720.0));
    session.settle();
    assert!(session.shows("This is an example"));
    session.click("Plan your own");
    for address in ADDRESSES {
        session.enter_member("", address);
    }
    session
}

#[test]
fn four_addresses_and_two_words_make_an_invitation_and_the_next_start_reopens_it() {
    let scratch = Scratch::new();
    let mut session = four_friends(&scratch);
    assert_eq!((session.scenario().members().len(), session.value_of("Where B starts").as_str()), (4, "Bulevardi 7"));
    session.set_mode("B", "cycles");
    session.add("Add a stop", &["pizzeria", "drinks"]);
    assert_eq!(session.with_the_keyboard(), "Add a stop");
    assert_eq!(session.scenario().query.categories(), ["pizza", "bar"]);
    assert_eq!(session.scenario().members()[1].mode, Mode::Bike);
    let vetoed = session.stop_names()[1].clone();
    session.click(&format!("About {vetoed}"));
    session.click("Rule it out");
    assert_ne!(session.stop_names()[1], vetoed);

    session.click("Share");
    session.wait(|session| session.shows("B: leave 17:"));
    session.click("Page for a phone");
    session.wait(|session| session.shows("The page is one file of"));
    session.click("Save…");
    session.enter(scratch.path().join("evening").to_str().unwrap());
    let page = std::fs::read_to_string(scratch.path().join("evening.html")).unwrap();
    assert!(
        ["<h1>Pizza and a bar on ", "Meet at 18:00 at ", "by bike", "Bulevardi"]
            .iter()
            .all(|words| page.contains(words))
    );

    session.press(Modifiers::COMMAND, Key::S);
    session.enter(scratch.path().join("evening").to_str().unwrap());
    let next = Session::start(&scratch, &[]);
    assert!(next.scenario() == session.scenario() && !next.shows("This is an example"));
}

#[test]
fn six_members_three_stops_and_the_time_fit_a_small_screen_and_tab_goes_in_order() {
    let scratch = Scratch::new();
    let mut session = four_friends(&scratch);
    assert_eq!(session.with_the_keyboard(), "The next member's name");
    session.enter_member("Fifth", "Mikonkatu 8");
    session.enter_member("Sixth", "Bulevardi 7");
    session.add("Add a stop", &["cafe", "cinema", "bar"]);
    session.set_mode("A", "rides");
    session.set_mode("B", "drives");
    assert!(session.harness.get_by_label("More options").rect().bottom() < 720.0);
    session.click("F's name");
    let mut order = Vec::new();
    for _ in 0..7 {
        session.press(Modifiers::NONE, Key::Tab);
        order.push(session.with_the_keyboard());
    }
    let expected = "Where F starts, How F travels, More for F, The next member's name, The next member's address, \
                    In any order, Add a stop";
    assert_eq!(order.join(", "), expected);
}

#[test]
fn an_address_in_two_towns_is_asked_about_and_a_dragged_marker_fills_its_field() {
    let scratch = Scratch::new();
    let objects = "n1 0 0 | n2 400 0 | n3 5000 0 | n4 5400 0 | w1 1,2 highway=residential name=Mill~Lane
        w2 2,3 highway=residential name=Long~Road | w3 3,4 highway=residential name=Mill~Lane
        n10 200 10 addr:street=Mill~Lane addr:housenumber=3 addr:city=Weston
        n11 5200 10 addr:street=Mill~Lane addr:housenumber=3 addr:city=Easton";
    let mut session = Session::start(&scratch, &[scratch.write("towns.osm", osm(objects))]);
    session.enter_member("", "Mill Lane 3");
    assert!(session.scenario().members().is_empty() && session.shows("Weston") && session.shows("Easton"));
    session.press(Modifiers::NONE, Key::ArrowDown);
    session.press(Modifiers::NONE, Key::Enter);
    assert_eq!(session.value_of("Where A starts"), "Mill Lane 3");
    session.click("View");
    session.click("Show the whole map");
    let home = session.on_screen(session.scenario().members()[0].from.coordinates().unwrap());
    session.drag(home, session.at(2500.0, 0.0));
    assert_eq!(session.value_of("Where A starts"), "Long Road");
    session.type_into("The next member's address", "Mill Lane 9, Weston");
    assert!(session.value_of("Where B starts") == "Mill Lane 3" && session.shows("no. 9 is not mapped"));
}

#[test]
fn enter_in_the_search_box_plants_no_member_and_a_short_link_is_explained() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[small_town(&scratch)]);
    session.press(Modifiers::COMMAND, Key::F);
    session.enter("bank10");
    assert!(session.scenario().members().is_empty() && session.shows("Add a member here"));
    session.press(Modifiers::COMMAND, Key::F);
    session.enter("https://maps.app.goo.gl/abc");
    assert!(session.shows("shortened") && session.scenario().members().is_empty());
}

#[test]
fn the_map_opens_where_its_streets_are_and_cannot_be_zoomed_away() {
    let scratch = Scratch::new();
    let far_road = r#"<node id="900" lon="9" lat="50.5"/><way id="9000"><nd ref="64"/><nd ref="900"/>
        <tag k="highway" v="primary"/></way></osm>"#;
    let map = town(8, 200.0, &[], || "highway=residential").replace("</osm>", far_road);
    let mut session = Session::start(&scratch, &[scratch.write("town.osm", map)]);
    let width = |session: &Session| session.at(1400.0, 0.0).x - session.at(0.0, 0.0).x;
    assert!(width(&session) > 400.0);
    for _ in 0..12 {
        session.click("Zoom out");
    }
    assert!((5.0..20.0).contains(&width(&session)), "{}", width(&session));
}

#[test]
fn pasted_lines_become_members_in_one_step() {
    let mut session = Session::start(&Scratch::new(), &[]);
    session.click("Plan your own");
    session.harness.event(Event::Paste("West: Mikonkatu 8\nEast: Bulevardi 7, bike".into()));
    session.settle();
    assert_eq!([session.value_of("B's name"), session.value_of("Where B starts")], ["East", "Bulevardi 7"]);
    session.click_each(&["Edit", "Undo"]);
    assert!(session.scenario().members().is_empty());
}

#[test]
fn typing_goes_on_after_an_unclear_address_and_one_that_is_left_is_told_of() {
    let mut session = Session::start(&Scratch::new(), &[]);
    session.click("Plan your own");
    session.enter_member("", "Mikon");
    session.enter("katu 8");
    assert_eq!(session.value_of("Where A starts"), "Mikonkatu 8");
    session.enter_member("", "Zzyzx Road");
    session.press(Modifiers::NONE, Key::Tab);
    assert!(session.shows("“Zzyzx Road” was not used"));
}

#[test]
fn an_address_that_is_not_found_can_be_clicked_instead() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[saved_outing(&scratch)]);
    let before = session.scenario().members().to_vec();
    let spot = before[1].from.coordinates().unwrap() + crate::geometry::xy(0.001, 0.0);
    session.click("Where A starts");
    session.enter("Zorblat 99");
    session.click("Click the spot on the map");
    assert!(session.shows("Click where A starts"));
    session.click_at(session.on_screen(spot));
    let moved = session.scenario().members()[0].from.coordinates().unwrap();
    assert!(crate::geometry::great_circle(moved, spot) < 10.0 && session.scenario().members().len() == before.len());
}
