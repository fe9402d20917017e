//! Both services on loopback, with an invented town, and with such faults as a test asks for.

use super::download::hexadecimal;
use super::{Client, Services};
use crate::platform::web::Agent;
use crate::support::lock;
use crate::testing::*;
use md5::{Digest, Md5};
use serde_json::json;
use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::Duration;

pub const MAP: &str = "/helsinki-latest.osm.pbf";
pub const HELSINKI_MAP: &[u8] = include_bytes!("../../maps/Helsinki.osm.pbf");
pub const FEED_HEADINGS: &str = "id,data_type,status,provider,location.country_code,location.municipality,\
    urls.authentication_type,urls.latest,urls.license,location.bounding_box.minimum_longitude,\
    location.bounding_box.minimum_latitude,location.bounding_box.maximum_longitude,\
    location.bounding_box.maximum_latitude";

/// What one GET of a path meets.
#[derive(Clone)]
pub enum Fault {
    /// With more headers, each ending its line.
    Status(u16, String),
    CutAfter(usize),
    StallAfter(usize),
    /// The path has this content from now on.
    Becomes(Vec<u8>),
}

#[derive(Default)]
pub struct Served {
    pub files: BTreeMap<String, Vec<u8>>,
    pub faults: BTreeMap<String, VecDeque<Fault>>,
    /// The head of each, in small letters.
    pub requests: Vec<String>,
    pub ignores_if_range: bool,
}

pub struct Mock {
    pub address: String,
    served: Arc<Mutex<Served>>,
}

pub fn region(id: &str, address: &str, [west, south, east, north]: [f64; 4]) -> serde_json::Value {
    let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    json!({
        "properties": {"id": id, "name": id, "urls": {"pbf": address}},
        "geometry": {"type": "MultiPolygon", "coordinates": [[ring]]},
    })
}

impl Mock {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self { address: format!("http://{}", listener.local_addr().unwrap()), served: Arc::default() };
        let served = mock.served.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let served = served.clone();
                std::thread::spawn(move || answer(stream, &served));
            }
        });
        let at = &mock.address;
        let regions = [
            region("finland", &format!("{at}/finland.osm.pbf"), [19.0, 59.0, 32.0, 70.0]),
            region("uusimaa", &format!("{at}{MAP}"), [23.0, 59.5, 27.0, 61.0]),
        ];
        mock.put("/index.json", json!({"features": regions}).to_string());
        let feeds = format!(
            "{FEED_HEADINGS}
             trams,gtfs,active,Invented Trams,FI,Helsinki,0,{at}/trams.zip,https://example.org/terms,24.9,60.1,25.0,60.2
             coaches,gtfs,active,Invented Coaches,FI,,0,{at}/elsewhere.zip,,20,59,31,69"
        );
        mock.put("/feeds.csv", feeds);
        mock.put(MAP, HELSINKI_MAP);
        mock.put("/trams.zip", include_bytes!("../../maps/helsinki-trams-invented.zip"));
        mock.put("/elsewhere.zip", zipped(&small_feed()));
        mock
    }

    pub fn served(&self) -> std::sync::MutexGuard<'_, Served> {
        lock(&self.served)
    }

    pub fn put(&self, path: &str, content: impl AsRef<[u8]>) {
        self.served().files.insert(path.into(), content.as_ref().to_vec());
    }

    pub fn fail(&self, path: &str, faults: impl IntoIterator<Item = Fault>) {
        self.served().faults.insert(path.into(), faults.into_iter().collect());
    }

    pub fn gets_of(&self, path: &str) -> Vec<String> {
        self.served().requests.iter().filter(|head| head.starts_with(&format!("get {path} "))).cloned().collect()
    }

    /// No proxy is used, so nothing leaves this machine.
    pub fn services_with(&self, patience: Duration) -> Services {
        Services {
            extracts: format!("{}/index.json", self.address),
            feeds: format!("{}/feeds.csv", self.address),
            client: Client::new(Agent::without_a_proxy(patience), Duration::from_millis(1)),
        }
    }

    pub fn services(&self) -> Services {
        self.services_with(Duration::from_secs(60))
    }
}

fn answer(mut stream: TcpStream, served: &Mutex<Served>) {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let head = lines.collect::<Vec<_>>().join("\n").to_lowercase();
    let header = |name: &str| head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
    let path = head.split(' ').nth(1).unwrap_or_default();
    let is_a_get = head.starts_with("get");
    let digest = |bytes: &[u8]| hexadecimal(&Md5::digest(bytes));

    let mut served = lock(served);
    served.requests.push(head.clone());
    let fault = if is_a_get { served.faults.get_mut(path).and_then(VecDeque::pop_front) } else { None };
    if let Some(Fault::Becomes(content)) = &fault {
        served.files.insert(path.into(), content.clone());
    }
    let of_the_digest = || Some(format!("{}  x\n", digest(served.files.get(path.strip_suffix(".md5")?)?)).into_bytes());
    let content = served.files.get(path).cloned().or_else(of_the_digest);
    let tag = format!("\"{}\"", digest(content.as_deref().unwrap_or_default()));
    let may_resume = served.ignores_if_range || header("if-range") == Some(&tag);
    drop(served);

    let from = header("range").and_then(|range| range.strip_prefix("bytes=")?.strip_suffix('-')?.parse().ok());
    let from = if may_resume { from } else { None };
    let (status, more, body) = match (&fault, &content, from) {
        (Some(Fault::Status(status, more)), ..) => (*status, more.clone(), &[][..]),
        (_, None, _) => (404, String::new(), &[][..]),
        _ if header("if-none-match") == Some(&tag) => (304, String::new(), &[][..]),
        (_, Some(all), Some(from)) if from >= all.len() => {
            (416, format!("Content-Range: bytes */{}\r\n", all.len()), &[][..])
        }
        (_, Some(all), Some(from)) => {
            (206, format!("Content-Range: bytes {from}-{}/{}\r\n", all.len() - 1, all.len()), &all[from..])
        }
        (_, Some(all), None) => (200, String::new(), &all[..]),
    };
    let length = body.len();
    let _ = write!(
        stream,
        "HTTP/1.1 {status} X\r\nContent-Length: {length}\r\nETag: {tag}\r\n{more}Connection: close\r\n\r\n"
    );
    let sent = match fault {
        _ if !is_a_get => 0,
        Some(Fault::CutAfter(bytes) | Fault::StallAfter(bytes)) => bytes.min(length),
        _ => length,
    };
    let _ = stream.write_all(&body[..sent]);
    if matches!(fault, Some(Fault::StallAfter(_))) {
        // Until the client hangs up.
        let _ = stream.peek(&mut [0]);
    }
}
