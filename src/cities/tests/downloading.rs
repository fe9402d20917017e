use crate::cities::mock::{Fault, HELSINKI_MAP, MAP, Mock};
use crate::cities::*;
use crate::scenario::Area;
use crate::support::{Control, ErrorKind, Result};
use crate::testing::*;
use std::path::PathBuf;
use std::time::Duration;

const AREA: Area = Area { lat: 60.17, lon: 24.94, km: 5.0 };
const OTHER_MAP: &[u8] = include_bytes!("../../../tests/inputs/uncompressed.osm.pbf");

struct Trial {
    mock: Mock,
    services: Services,
    scratch: Scratch,
}

impl Trial {
    fn new() -> Self {
        let mock = Mock::start();
        Self { services: mock.services(), mock, scratch: Scratch::new() }
    }

    fn offer(&self) -> Result<Offer> {
        let control = Control::default();
        Catalogues::fetch(&self.services, None, &control)?.offer(
            AREA,
            self.scratch.path(),
            &self.services.client,
            &control,
        )
    }

    /// With every feed on offer.
    fn get_with(&self, control: &Control) -> Result<Delivery> {
        let offer = self.offer()?;
        let [maps, feeds] = [offer.maps, offer.feeds].map(|items| items.into_iter().map(|item| item.origin).collect());
        let folder = self.scratch.path().to_owned();
        Order { area: AREA, maps, feeds, folder, if_kept: IfKept::AskForANewer }.deliver(&self.services.client, control)
    }

    fn get(&self) -> Result<Delivery> {
        self.get_with(&Control::default())
    }

    fn refusal(&self) -> String {
        self.get().err().unwrap().to_string()
    }

    fn map(&self) -> PathBuf {
        self.scratch.path().join("uusimaa.osm.pbf")
    }

    fn has_the_map(&self, content: &[u8]) -> bool {
        std::fs::read(self.map()).is_ok_and(|kept| kept == content)
    }

    fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.scratch.path()).unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

#[test]
fn an_offer_has_sizes_and_licences_and_fetches_nothing_large() {
    let trial = Trial::new();
    let offer = trial.offer().unwrap();
    assert_eq!((offer.maps.len(), offer.maps[0].bytes), (1, Some(HELSINKI_MAP.len() as u64)));
    assert_eq!(offer.feeds[0].origin.licence.as_deref(), Some("https://example.org/terms"));
    assert!(trial.mock.gets_of(MAP).is_empty());
    assert!(trial.names().is_empty());
    assert!(trial.mock.served().requests.iter().all(|head| head.contains("user-agent: fairtrip/")));
}

#[test]
fn files_land_whole_and_a_feed_with_no_stop_there_is_dropped() {
    let trial = Trial::new();
    trial.mock.put("/dated.osm.pbf", HELSINKI_MAP);
    trial.mock.fail(MAP, [Fault::Status(302, "Location: /dated.osm.pbf\r\n".into())]);
    let delivery = trial.get().unwrap();
    assert_eq!(trial.names(), [".trams.zip.origin", ".uusimaa.osm.pbf.origin", "trams.zip", "uusimaa.osm.pbf"]);
    assert!(trial.has_the_map(HELSINKI_MAP));
    assert!(delivery.map.timetables.len() == 1);
    assert!(delivery.map.area == Some(AREA));
    let dropped =
        "The timetable of Invented Coaches is left out. coaches.zip: none of its trips stops twice in the area.";
    assert!(delivery.warnings.contains(&dropped.to_owned()), "{:?}", delivery.warnings);

    let kept = Kept::all_in(trial.scratch.path());
    let refreshed = || refresh(&kept[0].origin, &trial.map(), &trial.services.client, &Control::default()).unwrap();
    assert_eq!(refreshed(), Refreshed::NothingNewer);
    trial.mock.put(MAP, OTHER_MAP);
    assert!(refreshed() == Refreshed::Renewed);
    assert!(trial.has_the_map(OTHER_MAP));
    kept.iter().for_each(|kept| kept.delete().unwrap());
    assert_eq!(kept[0].delete(), Ok(()));
    assert_eq!(trial.names(), [".trams.zip.origin", ".uusimaa.osm.pbf.origin"]);
    assert!(refreshed() == Refreshed::Renewed);
    assert!(trial.has_the_map(OTHER_MAP));
}

#[test]
fn a_cut_or_stalled_body_goes_on_from_where_it_was() {
    let mut trial = Trial::new();
    trial.services = trial.mock.services_with(Duration::from_secs(2));
    trial.mock.fail(MAP, [vec![Fault::CutAfter(1000); 6], vec![Fault::StallAfter(500)]].concat());
    trial.get().unwrap();
    assert!(trial.has_the_map(HELSINKI_MAP));
    assert!(trial.mock.gets_of(MAP)[7].contains("range: bytes=6500-"));
}

#[test]
fn a_file_that_changes_midway_is_never_spliced() {
    for ignores_if_range in [false, true] {
        let trial = Trial::new();
        trial.mock.served().ignores_if_range = ignores_if_range;
        trial.mock.fail(MAP, [Fault::CutAfter(100), Fault::Becomes(OTHER_MAP.into())]);
        trial.get().unwrap();
        assert!(trial.has_the_map(OTHER_MAP));
    }
}

#[test]
fn a_cancel_keeps_the_part_and_the_next_run_resumes_it() {
    let trial = Trial::new();
    trial.mock.fail(MAP, [Fault::StallAfter(5000)]);
    let control = Control::default();
    std::thread::scope(|scope| {
        let getting = scope.spawn(|| trial.get_with(&control));
        while control.progress().bytes.is_none_or(|(held, _)| held < 5000) && !getting.is_finished() {
            std::thread::yield_now();
        }
        assert!(trial.refusal().contains("another fairtrip is downloading this"));
        control.cancel();
        assert_eq!(getting.join().unwrap().err().unwrap().kind(), ErrorKind::Cancelled);
    });
    let kept = Kept::all_in(trial.scratch.path());
    assert_eq!((kept.len(), kept[0].is_whole, kept[0].bytes, trial.map().exists()), (1, false, 5000, false));
    trial.get().unwrap();
    assert!(trial.has_the_map(HELSINKI_MAP));
    assert!(trial.mock.gets_of(MAP)[1].contains("range: bytes=5000-"));
}

#[test]
fn a_busy_server_is_waited_for_unless_it_asks_for_too_long() {
    let trial = Trial::new();
    let busy = |wait: &str| Fault::Status(429, format!("Retry-After: {wait}\r\n"));
    trial.mock.fail(MAP, [busy("3600")]);
    assert!(trial.refusal().contains("asks to be left alone for 60 minutes"));
    trial.mock.fail(MAP, [busy("Fri, 01 Jan 2100 00:00:00 GMT")]);
    assert!(trial.refusal().contains("asks to be left alone"));
    assert!(trial.mock.gets_of(MAP).len() == 2);
    trial.mock.fail(MAP, vec![Fault::Status(500, String::new()); 4]);
    assert!(trial.refusal().contains("the server failed (500), after 4 tries"));
    trial.mock.fail(MAP, [busy("0"), busy("soon")]);
    trial.get().unwrap();
}

#[test]
fn what_is_wrong_is_not_kept_and_never_replaces_what_is_right() {
    let trial = Trial::new();
    trial.get().unwrap();
    let names = trial.names();
    let digest = format!("{MAP}.md5");
    trial.mock.put(MAP, OTHER_MAP);
    trial.mock.put(&digest, "0".repeat(32));
    assert!(trial.refusal().contains("did not match its MD5 digest"));
    trial.mock.served().files.remove(&digest);
    for (content, words) in [(&b"<!DOCTYPE html>"[..], "a web page"), (&OTHER_MAP[..OTHER_MAP.len() - 9], "cut short")]
    {
        trial.mock.put(MAP, content);
        assert!(trial.refusal().contains(words), "{words}");
    }
    trial.mock.served().files.remove(MAP);
    let refusal = trial.refusal();
    assert!(refusal.contains(": the server has no such file (404)") && !refusal.contains("http"), "{refusal}");
    assert!(trial.has_the_map(HELSINKI_MAP));
    assert!(trial.names() == names);
}

#[test]
fn the_map_comes_without_a_digest_a_feed_or_the_list_of_feeds() {
    let trial = Trial::new();
    trial.mock.fail(&format!("{MAP}.md5"), [Fault::Status(404, String::new())]);
    trial.mock.put("/trams.zip", "\n<html>Sign in</html>");
    trial.mock.put("/elsewhere.zip", "no zip");
    let delivery = trial.get().unwrap();
    assert!(delivery.map.timetables.is_empty());
    assert!(trial.names().len() == 2);
    let said = delivery.warnings.join("\n");
    assert!(
        ["no digest for uusimaa", "a web page", "Coaches is left out"].iter().all(|words| said.contains(words)),
        "{said}"
    );
    trial.mock.put("/feeds.csv", "<html>");
    assert!(trial.offer().unwrap().warnings[0].starts_with("No timetables are on offer"));
}

#[test]
fn with_no_network_it_says_how_to_bring_files_by_hand() {
    let mut trial = Trial::new();
    let closed = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    trial.services.extracts = format!("http://{closed}/index.json");
    assert!(trial.refusal().contains("there may be no network. To bring the files by hand"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_leaves_no_part() {
    for part in ["uusimaa.osm.pbf.part", "trams.zip.part"] {
        let trial = Trial::new();
        std::os::unix::fs::symlink("/dev/full", trial.scratch.path().join(part)).unwrap();
        assert!(trial.refusal().contains("the download could not be written: No space"));
        assert!(trial.names().iter().all(|name| !name.contains(".part")));
    }
}
