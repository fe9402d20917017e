//! Requests that can be cancelled at any moment, time out, and are made again when that may help.

use super::addresses::{is_on_the_web, title};
use crate::support::{Control, Error, Result, web};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use std::io::Read;
use std::time::{Duration, Instant};
use ureq::ResponseExt;
use ureq::http::{HeaderMap, Method, Request};

const BY_HAND: &str = "To bring the files by hand, get an extract (.osm.pbf) from download.geofabrik.de and a GTFS \
    feed (.zip) from mobilitydatabase.org, on any computer, and open them here.";
const LOOK_UP_EVERY: Duration = Duration::from_millis(20);
/// In a row with nothing gained, and in all.
const MOST_VAIN_TRIES: u32 = 4;
const MOST_TRIES: u32 = 100;
const LONGEST_WAIT: Duration = Duration::from_secs(120);

#[derive(Clone)]
pub struct Client {
    agent: ureq::Agent,
    /// Before the second try. It doubles with each one in vain.
    first_pause: Duration,
}

/// Why one try failed.
pub enum Setback {
    /// Another try may do, after so long if the server has said.
    Passing {
        cause: String,
        wait: Option<Duration>,
    },
    /// The body broke off after some of it had come, and the next try can go on from there.
    Interrupted(String),
    /// No connection could be made.
    Unreachable(String),
    Final(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

enum Message {
    Head(u16, Box<HeaderMap>, String),
    Bytes(Vec<u8>),
    Failed(ureq::Error),
}

pub struct Reply {
    pub status: u16,
    headers: Box<HeaderMap>,
    /// After any redirects.
    pub address: String,
    messages: Receiver<Message>,
}

pub fn failure(address: &str, cause: impl std::fmt::Display) -> Error {
    Error::file(title(address).as_ref(), cause)
}

impl Default for Client {
    fn default() -> Self {
        Self::new(web::client(), Duration::from_secs(20), Duration::from_secs(1))
    }
}

impl Client {
    /// A server that is silent for `patience` is given up.
    pub fn new(config: web::Config, patience: Duration, first_pause: Duration) -> Self {
        let patience = Some(patience);
        let config = config.timeout_resolve(patience).timeout_connect(patience).timeout_recv_response(patience);
        Self { agent: config.timeout_per_read(patience).timeout_per_write(patience).build().new_agent(), first_pause }
    }

    /// Repeats `attempt` for as long as there is hope.
    pub fn persist<T>(
        &self,
        address: &str,
        control: &Control,
        mut attempt: impl FnMut() -> std::result::Result<T, Setback>,
    ) -> Result<T> {
        let mut vain = 0;
        let mut tries = 0;
        loop {
            tries += 1;
            vain += 1;
            let (cause, asked) = match attempt() {
                Ok(value) => return Ok(value),
                Err(Setback::Final(error)) => return Err(error),
                Err(Setback::Unreachable(cause)) if tries == 1 || vain >= MOST_VAIN_TRIES => {
                    let cause = format!("it cannot be reached ({cause}), so there may be no network. {BY_HAND}");
                    return Err(failure(address, cause));
                }
                Err(Setback::Unreachable(cause)) => (cause, None),
                Err(Setback::Passing { cause, wait }) => (cause, wait),
                Err(Setback::Interrupted(cause)) => {
                    vain = 0;
                    (cause, None)
                }
            };
            if let Some(wait) = asked.filter(|&wait| wait > LONGEST_WAIT) {
                let minutes = wait.as_secs().div_ceil(60);
                return Err(failure(address, format!("{cause}, and asks to be left alone for {minutes} minutes")));
            }
            if vain >= MOST_VAIN_TRIES || tries >= MOST_TRIES {
                return Err(failure(address, format!("{cause}, after {tries} tries; try again later")));
            }
            control.stage("Waiting to try again")?;
            let until = Instant::now() + asked.unwrap_or(self.first_pause * (1 << vain.saturating_sub(1)));
            while let Some(left) = until.checked_duration_since(Instant::now()) {
                control.check()?;
                std::thread::sleep(left.min(LOOK_UP_EVERY));
            }
        }
    }

    /// A server that is busy or broken is a setback; any other status is a reply.
    pub fn ask(
        &self,
        method: Method,
        address: &str,
        headers: &[(&str, String)],
        control: &Control,
    ) -> std::result::Result<Reply, Setback> {
        let mut request = Request::builder().method(method).uri(address);
        for (name, value) in headers {
            request = request.header(*name, value);
        }
        let request = match request.body(()) {
            Ok(request) if is_on_the_web(address) => request,
            _ => return Err(failure(address, "this is no address that begins with https:// or http://").into()),
        };
        // On a thread of its own, since a socket that stalls cannot be cancelled. It ends when no one listens.
        let (sender, messages) = crossbeam_channel::bounded(16);
        let agent = self.agent.clone();
        let relay =
            move || relay(&agent, request, &sender).or_else(|cause| sender.send(Message::Failed(cause)).map_err(drop));
        std::thread::Builder::new().name("download".into()).spawn(relay).map_err(Error::internal)?;
        let reply = match receive(&messages, control)? {
            Some(Message::Head(status, headers, address)) => Reply { status, headers, address, messages },
            Some(Message::Failed(cause)) => return Err(setback_of(address, cause)),
            Some(Message::Bytes(_)) | None => return Err(Error::internal("a request ended unanswered").into()),
        };
        match reply.status {
            429 | 503 => Err(Setback::Passing {
                cause: format!("the server is busy ({})", reply.status),
                wait: reply.retry_after(),
            }),
            408 | 500 | 502 | 504 => {
                Err(Setback::Passing { cause: format!("the server failed ({})", reply.status), wait: None })
            }
            _ => Ok(reply),
        }
    }

    /// The whole of something small. None if the server does not have it.
    pub fn small(&self, address: &str, most: usize, control: &Control) -> Result<Option<Vec<u8>>> {
        self.persist(address, control, || {
            let reply = self.ask(Method::GET, address, &[], control)?;
            match reply.status {
                200 => {}
                404 | 410 => return Ok(None),
                _ => return Err(reply.refusal(address).into()),
            }
            let mut body = Vec::new();
            while let Some(bytes) = reply.next(control)? {
                body.extend(bytes);
                if body.len() > most {
                    return Err(failure(address, format!("it is past the limit of {} MB", most >> 20)).into());
                }
            }
            Ok(Some(body))
        })
    }

    /// In bytes, if the server says so at once.
    pub fn size(&self, address: &str, control: &Control) -> Option<u64> {
        self.ask(Method::HEAD, address, &[], control).ok().filter(|reply| reply.status == 200)?.length()
    }
}

fn relay(agent: &ureq::Agent, request: Request<()>, sender: &Sender<Message>) -> std::result::Result<(), ureq::Error> {
    let response = agent.run(request)?;
    let address = response.get_uri().to_string();
    let (head, body) = response.into_parts();
    let mut reader = body.into_reader();
    let mut message = Message::Head(head.status.as_u16(), Box::new(head.headers), address);
    while sender.send(message).is_ok() {
        let mut bytes = vec![0; 1 << 16];
        match reader.read(&mut bytes)? {
            0 => break,
            count => bytes.truncate(count),
        }
        message = Message::Bytes(bytes);
    }
    Ok(())
}

/// None after the last.
fn receive(messages: &Receiver<Message>, control: &Control) -> Result<Option<Message>> {
    loop {
        control.check()?;
        match messages.recv_timeout(LOOK_UP_EVERY) {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

fn setback_of(address: &str, cause: ureq::Error) -> Setback {
    use std::io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    use ureq::Timeout::{Connect, Resolve};
    let passing = |cause: &str| Setback::Passing { cause: cause.into(), wait: None };
    match cause {
        ureq::Error::Timeout(Resolve | Connect) => Setback::Unreachable("no answer came in time".into()),
        ureq::Error::Timeout(_) => passing("the server fell silent"),
        ureq::Error::Io(cause)
            if matches!(cause.kind(), BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof) =>
        {
            passing("the connection broke off")
        }
        ureq::Error::Io(cause) => Setback::Unreachable(title(&cause.to_string())),
        ureq::Error::HostNotFound | ureq::Error::ConnectionFailed | ureq::Error::ConnectProxyFailed(_) => {
            Setback::Unreachable(title(&cause.to_string()))
        }
        _ => failure(address, title(&cause.to_string())).into(),
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn length(&self) -> Option<u64> {
        self.header("content-length")?.parse().ok()
    }

    /// In seconds or as a date.
    fn retry_after(&self) -> Option<Duration> {
        let text = self.header("retry-after")?.trim();
        if let Ok(seconds) = text.parse() {
            return Some(Duration::from_secs(seconds));
        }
        let when = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok()?;
        Duration::try_from(when.duration_since(jiff::Timestamp::now())).ok()
    }

    /// The next piece of the body. None at its end.
    pub fn next(&self, control: &Control) -> std::result::Result<Option<Vec<u8>>, Setback> {
        match receive(&self.messages, control)? {
            Some(Message::Bytes(bytes)) => Ok(Some(bytes)),
            Some(Message::Failed(cause)) => Err(setback_of(&self.address, cause)),
            Some(Message::Head(..)) | None => Ok(None),
        }
    }

    pub fn refusal(&self, address: &str) -> Error {
        match self.status {
            404 | 410 => failure(address, format!("the server has no such file ({})", self.status)),
            status => failure(address, format!("the server refused it ({status})")),
        }
    }
}
