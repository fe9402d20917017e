//! Online tiles, against a mock server on loopback.

use super::*;
use crate::app::work::tile_fetcher::{Source, TileFetcher, TileNumber};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

/// Answers every request alike, and hands over each request's head.
fn mock_server(status: &'static str) -> (String, crossbeam_channel::Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/tiles/{{z}}/{{x}}/{{y}}.png", listener.local_addr().unwrap());
    let (sender, requests) = crossbeam_channel::unbounded();
    let tile = tiny_skia::Pixmap::new(256, 256).unwrap().encode_png().unwrap();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten().take(500) {
            let head: Vec<String> = BufReader::new(&stream)
                .lines()
                .map_while(|line| line.ok())
                .take_while(|line| !line.is_empty())
                .collect();
            let _ = sender.send(head.join("\n"));
            let reply = format!(
                "HTTP/1.1 {status}\r\nContent-Length: {}\r\nCache-Control: max-age=3600\r\nConnection: close\r\n\r\n",
                tile.len()
            );
            let _ = stream.write_all(&[reply.as_bytes(), &tile].concat());
        }
    });
    (address, requests)
}

fn with_tiles_from(scratch: &Scratch, address: &str) -> Session {
    let mut session = Session::start(scratch, &[saved_outing(scratch)]);
    assert!(!session.state().settings.online_tiles);
    for control in ["View", "Online tiles", "Show tiles from a server"] {
        session.click(control);
    }
    for (field, text) in [("Address", address), ("Credit", "Mock tiles")] {
        session.click(field);
        session.press(Modifiers::COMMAND, Key::A);
        session.enter(text);
    }
    // Checked before it is applied, so that the test can never reach the usual server.
    assert!(matches!(&session.state().dialog, Some(Dialog::Tiles(draft)) if draft.tile_address == address));
    session.click("Apply");
    session
}

#[test]
fn tiles_come_with_our_name_are_credited_and_are_kept_on_the_disk() {
    let scratch = Scratch::new();
    let (address, requests) = mock_server("200 OK");
    let mut session = with_tiles_from(&scratch, &address);
    session.wait(|session| session.shows("Tiles: Mock tiles"));
    let request = requests.recv().unwrap();
    assert!(request.starts_with("GET /tiles/1") && request.contains("user-agent: fairtrip/"), "{request}");
    drop(session);

    let first_tile = request.lines().next().unwrap();
    let mut next = Session::start(&scratch, &[scratch.path().join("trip.json")]);
    next.wait(|session| session.shows("Tiles: Mock tiles"));
    assert!(requests.try_iter().all(|request| !request.starts_with(first_tile)));
}

#[test]
fn when_the_server_fails_the_drawn_map_quietly_stays() {
    let scratch = Scratch::new();
    let (address, requests) = mock_server("503 Service Unavailable");
    let mut session = with_tiles_from(&scratch, &address);
    session.wait(|_| requests.len() > 4);
    session.settle();
    assert!(
        !session.shows("Mock tiles")
            && session.shows("© OpenStreetMap contributors")
            && session.state().notice.is_none()
    );
}

#[test]
fn an_overfull_tile_cache_is_trimmed_and_lost_tiles_are_fetched_again() {
    let scratch = Scratch::new();
    let (address, _requests) = mock_server("200 OK");
    with_tiles_from(&scratch, &address).wait(|session| session.shows("Tiles: Mock tiles"));
    let folder = Home::at(&scratch.path().join("home")).cache.join("tiles");
    let cached = crate::platform::files::all_under(&folder);
    let ballast = folder.join("ballast");
    assert!(!cached.is_empty());
    for image in cached {
        let _ = std::fs::remove_file(image);
    }
    let file = std::fs::File::create(&ballast).unwrap();
    file.set_len(501 << 20).and_then(|()| file.set_modified(std::time::UNIX_EPOCH)).unwrap();

    let mut next = Session::start(&scratch, &[scratch.path().join("trip.json")]);
    next.wait(|session| session.shows("Tiles: Mock tiles") && !ballast.exists());
}

#[test]
fn requests_that_hang_are_given_up_and_made_again() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/{{z}}/{{x}}/{{y}}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut streams = listener.incoming().flatten();
        let _never_answered: Vec<_> = streams.by_ref().take(2).collect();
        for mut stream in streams.take(50) {
            let head: Vec<String> = BufReader::new(&stream)
                .lines()
                .map_while(|line| line.ok())
                .take_while(|line| !line.is_empty())
                .collect();
            let asked = head.first().cloned().unwrap_or_default();
            let _ = write!(
                stream,
                "HTTP/1.1 200 OK\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{asked}",
                asked.len()
            );
        }
    });
    let source = Source { address, cache: None, time_limit: std::time::Duration::from_millis(500) };
    let fetcher = TileFetcher::new(std::task::Waker::noop(), source, |bytes| String::from_utf8(bytes.to_vec()).ok());
    let mut missing = [0, 1, 7].map(|x| TileNumber { x, y: 2, zoom: 3 }.turned()).to_vec();
    let mut fetched = Vec::new();
    for _ in 0..10_000 {
        for (tile, request) in fetcher.arrived() {
            missing.retain(|other| *other != tile);
            fetched.push(request);
        }
        if missing.is_empty() {
            break;
        }
        fetcher.want(&missing);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    fetched.sort();
    assert_eq!(fetched, ["GET /3/3/2 HTTP/1.1", "GET /3/4/2 HTTP/1.1", "GET /3/5/2 HTTP/1.1"]);
}
