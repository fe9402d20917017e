//! Requests that can be cancelled at any moment, time out, and are made again when that may help.

use super::addresses::{is_on_the_web, title};
use crate::platform::clock;
use crate::platform::threads;
use crate::platform::web::{self, Agent, Failure, Head, Method};
use crate::support::{Control, Error, Result};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use std::io::Read;
use std::time::Duration;

const BY_HAND: &str = "To bring the files by hand, get an extract (.osm.pbf) from download.geofabrik.de and a GTFS \
    feed (.zip) from mobilitydatabase.org, on any computer, and open them here.";
const LOOK_UP_EVERY: Duration = Duration::from_millis(20);
/// In a row with nothing gained, and in all.
const MOST_VAIN_TRIES: u32 = 4;
const MOST_TRIES: u32 = 100;
const LONGEST_WAIT: Duration = Duration::from_secs(120);

#[derive(Clone)]
pub struct Client {
    agent: Agent,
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
    Head(Box<Head>),
    Bytes(Vec<u8>),
    Failed(Failure),
}

pub struct Reply {
    pub head: Box<Head>,
    messages: Receiver<Message>,
}

/// It names the server alone, which is all that a reader can act on.
pub fn failure(address: &str, cause: impl std::fmt::Display) -> Error {
    log::info!("{} failed: {cause}", title(address));
    let server = address.split_once("://").and_then(|(_, rest)| rest.split(['/', '?']).next()?.rsplit('@').next());
    Error::file(title(server.unwrap_or(address)).as_ref(), cause)
}

impl Default for Client {
    fn default() -> Self {
        Self::new(Agent::with_patience(Duration::from_secs(20)), Duration::from_secs(1))
    }
}

impl Client {
    pub fn new(agent: Agent, first_pause: Duration) -> Self {
        Self { agent, first_pause }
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
            let until = clock::now() + asked.unwrap_or(self.first_pause * (1 << vain.saturating_sub(1)));
            while let Some(left) = until.checked_duration_since(clock::now()) {
                control.check()?;
                threads::sleep(left.min(LOOK_UP_EVERY));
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
        let mut request = web::Request::builder().method(method).uri(address);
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
        let relay = move || {
            if let Err(cause) = relay(&agent, request, &sender) {
                let _ = sender.send(Message::Failed(cause));
            }
        };
        threads::spawn("download", relay).map_err(Error::internal)?;
        let reply = match receive(&messages, control)? {
            Some(Message::Head(head)) => Reply { head, messages },
            Some(Message::Failed(cause)) => return Err(setback_of(address, cause)),
            Some(Message::Bytes(_)) | None => return Err(Error::internal("a request ended unanswered").into()),
        };
        match reply.head.status {
            429 | 503 => Err(Setback::Passing {
                cause: format!("the server is busy ({})", reply.head.status),
                wait: reply.retry_after(),
            }),
            408 | 500 | 502 | 504 => {
                Err(Setback::Passing { cause: format!("the server failed ({})", reply.head.status), wait: None })
            }
            _ => Ok(reply),
        }
    }

    /// The whole of something small. None if the server does not have it.
    pub fn small(&self, address: &str, most: usize, control: &Control) -> Result<Option<Vec<u8>>> {
        self.persist(address, control, || {
            let reply = self.ask(Method::GET, address, &[], control)?;
            match reply.head.status {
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
        self.ask(Method::HEAD, address, &[], control).ok().filter(|reply| reply.head.status == 200)?.length()
    }
}

fn relay(agent: &Agent, request: web::Request, sender: &Sender<Message>) -> std::result::Result<(), Failure> {
    let (head, mut reader) = agent.run(request)?;
    let mut message = Message::Head(Box::new(head));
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

fn setback_of(address: &str, cause: Failure) -> Setback {
    let passing = |cause: &str| Setback::Passing { cause: cause.into(), wait: None };
    match cause {
        Failure::Unreachable(cause) => Setback::Unreachable(title(&cause)),
        Failure::FellSilent => passing("the server fell silent"),
        Failure::BrokeOff => passing("the connection broke off"),
        Failure::Other(cause) => failure(address, title(&cause)).into(),
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.header(name)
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
        Duration::try_from(when.duration_since(clock::timestamp())).ok()
    }

    /// The next piece of the body. None at its end.
    pub fn next(&self, control: &Control) -> std::result::Result<Option<Vec<u8>>, Setback> {
        match receive(&self.messages, control)? {
            Some(Message::Bytes(bytes)) => Ok(Some(bytes)),
            Some(Message::Failed(cause)) => Err(setback_of(&self.head.address, cause)),
            Some(Message::Head(..)) | None => Ok(None),
        }
    }

    pub fn refusal(&self, address: &str) -> Error {
        match self.head.status {
            404 | 410 => failure(address, format!("the server has no such file ({})", self.head.status)),
            status => failure(address, format!("the server refused it ({status})")),
        }
    }
}
