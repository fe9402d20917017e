//! From a town's name to a trip there, against a mock on loopback.

use super::*;
use crate::app::work::city::CityDownload;
use crate::cities::mock::{Fault, HELSINKI_MAP, MAP, Mock};

impl Session {
    fn with_services_of(scratch: &Scratch, mock: &Mock) -> Self {
        let mut session = Self::start(scratch, &[]);
        session.harness.state_mut().as_mut().unwrap().state.services = mock.services();
        session
    }

    fn city(&self) -> &CityDownload {
        let Some(Dialog::City(city)) = &self.state().dialog else { panic!("the dialog is not open") };
        city
    }

    fn wait_for(&mut self, words: &str) {
        self.wait(|session| session.shows(words));
        self.settle();
    }

    fn choose_helsinki(&mut self) {
        self.click("File");
        self.click("Get a city");
        self.wait(|session| session.city().choice.is_ready());
        self.enter("helsin");
    }
}

#[test]
fn a_town_is_typed_its_area_fitted_and_its_files_fetched_only_when_asked() {
    let scratch = Scratch::new();
    let mock = Mock::start();
    let mut session = Session::with_services_of(&scratch, &mock);
    session.choose_helsinki();
    let first = session.city().choice.area.unwrap();
    let middle = session.harness.get_by_label("The area, on an outline map").rect().center();
    session.drag(middle, middle + egui::vec2(20.0, 0.0));
    let moved = session.city().choice.area.unwrap();
    assert!(moved.lon > first.lon + 0.02 && (moved.lat - first.lat).abs() < 0.001 && moved.km == first.km);
    session.drag(middle + egui::vec2(72.0, 0.0), middle + egui::vec2(54.0, 0.0));
    let area = session.city().choice.area.unwrap();
    assert_eq!((area.km, area.centre()), (first.km * 0.75, moved.centre()));
    assert!(mock.served().requests.is_empty());

    session.click("See what is on offer");
    session.wait_for("Invented Trams");
    assert!(session.shows("Licence not stated") && mock.gets_of(MAP).is_empty());
    mock.fail(MAP, [Fault::Status(404, String::new()), Fault::StallAfter(2000)]);
    session.click("Download");
    session.wait_for("the server has no such file");
    session.click("Download");
    session.wait_for("Downloading the map, 2 kB of");
    session.click("Cancel");
    let part = scratch.path().join("home/downloads/uusimaa.osm.pbf.part");
    session.wait(|_| std::fs::File::open(&part).unwrap().try_lock().is_ok());
    session.click("Download");
    session.wait(|session| session.scenario().map.area.is_some());
    let map = session.scenario().map.clone();
    assert_eq!((map.area, map.timetables.len()), (Some(area), 1));
    assert!(session.scenario().clock.is_some() && mock.gets_of("/elsewhere.zip").is_empty());

    drop(session);
    let mut session = Session::with_services_of(&scratch, &mock);
    assert_eq!(session.scenario().map, map);
    assert_eq!(session.state().document.as_ref().unwrap().name(), "Helsinki");

    mock.put("/index.json", "<html>Log in to this network");
    let asked = mock.served().requests.len();
    session.choose_helsinki();
    session.click("See what is on offer");
    session.wait_for("This is what they listed last time");
    session.click("Open");
    session.wait(|session| session.scenario().map.area == Some(first));
    assert_eq!((&session.scenario().map.timetables, mock.served().requests.len()), (&map.timetables, asked + 1));
}

#[test]
fn an_expired_feed_offers_its_refresh_and_only_unused_files_can_be_deleted() {
    let scratch = Scratch::new();
    let mock = Mock::start();
    let feed = |last_day: &str| {
        let in_helsinki = "stop_id,stop_name,stop_lat,stop_lon\na,A,60.17,24.94\nb,B,60.171,24.945\nc,C,60.172,24.95\n";
        let table = |(name, content): (&'static str, String)| match name {
            "stops.txt" => (name, in_helsinki.to_owned()),
            _ => (name, content.replace("20241231", last_day)),
        };
        zipped(&small_feed().into_iter().map(table).collect::<Vec<_>>())
    };
    mock.put("/trams.zip", feed("20241231"));
    let mut session = Session::with_services_of(&scratch, &mock);
    session.choose_helsinki();
    session.click("See what is on offer");
    session.wait_for("Invented Trams");
    session.click("Download");
    session.wait_for("The area has 1 trip on a weekday, at 3 stops. That is thin");
    assert!(session.shows("Invented Coaches may have more"));
    session.click("Download");
    session.wait_for("ended on 2024-12-31");
    session.click("More options");
    session.wait_for("It ended on 31 Dec 2024.");

    mock.put("/trams.zip", feed("20250131"));
    session.click("Refresh");
    session.wait_for("The server's newest for Invented Trams ended on 31 Jan 2025.");
    mock.put("/trams.zip", feed("20991231"));
    session.click("Refresh Invented Trams");
    session.wait_for("Invented Trams is renewed.");
    assert!(!session.shows("It ended on") && session.shows("from today"));
    let zip = scratch.path().join("home/downloads/trams.zip");
    let trip = scratch.path().join("trip.json");
    session.scenario().save(&trip).unwrap();
    session.harness.get_by_label("Delete Invented Trams").click();
    session.settle();
    assert!(zip.exists());
    for control in ["Close", "File", "Open the Helsinki example", "File", "Downloads", "Delete Invented Trams"] {
        session.click(control);
        if session.shows("Don't save") {
            session.click("Don't save");
        }
    }
    assert!(!zip.exists() && session.shows("Deleted."));

    session.click("Close");
    session.drop_file(&trip);
    session.click("Download it again");
    assert_eq!(session.scenario().map.timetables, [zip]);
    assert_eq!(session.state().document.as_ref().unwrap().dataset().feeds.len(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_map_that_is_too_large_asks_for_an_area() {
    let scratch = Scratch::new();
    let mut session = Session::start(&scratch, &[]);
    // Files of 8 GB that take no room on the disk; together they need over a terabyte of memory.
    let maps = Vec::from_iter((0..20).map(|index| scratch.write(&format!("{index}.osm.pbf"), HELSINKI_MAP)));
    let resize = |bytes: u64| {
        for map in &maps {
            std::fs::File::options().write(true).open(map).unwrap().set_len(bytes).unwrap();
        }
    };
    resize(8 << 30);
    session.harness.input_mut().dropped_files.extend(maps.iter().map(|map| Arc::new(Dropped(map.clone())) as _));
    session.settle();
    assert!(session.shows("too large to open whole") && session.shows("the other files would take about"));
    resize(HELSINKI_MAP.len() as u64);
    session.wait(|session| matches!(&session.state().dialog, Some(Dialog::Cut(_, choice)) if choice.is_ready()));
    session.enter("Helsinki");
    session.click("Open this area");
    assert_eq!((session.scenario().map.network.all(), session.scenario().map.area.unwrap().lat), (&maps[..], 60.17));
    assert!(session.scenario().clock.is_some());
}
