//! The one way in which fairtrip talks to a server.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;
use ureq::ResponseExt;
use ureq::config::ConfigBuilder;
use ureq::http::HeaderMap;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::typestate::AgentScope;

pub use ureq::http::Method;

pub type Request = ureq::http::Request<()>;

/// The policies of OpenStreetMap's and Geofabrik's servers ask that a program name itself.
const USER_AGENT: &str = concat!("fairtrip/", env!("CARGO_PKG_VERSION"), " (a desktop planner for group trips)");

/// With no network, this is how long it takes to say so.
const LONGEST_TO_CONNECT: Duration = Duration::from_secs(4);

/// It uses the system's certificates and its proxy. Clones share their connections.
#[derive(Clone)]
pub struct Agent(ureq::Agent);

/// What a server says before the body.
pub struct Head {
    pub status: u16,
    /// After any redirects.
    pub address: String,
    headers: HeaderMap,
}

pub enum Failure {
    /// No connection could be made.
    Unreachable(String),
    FellSilent,
    BrokeOff,
    /// Another try would not help.
    Other(String),
}

impl Agent {
    /// It gives up a server that is silent for so long.
    pub fn with_patience(patience: Duration) -> Self {
        Self(patient(patience).build().new_agent())
    }

    /// It gives up a request that takes so long in all.
    pub fn with_time_limit(limit: Duration) -> Self {
        Self(configuration().timeout_global(Some(limit)).build().new_agent())
    }

    #[cfg(test)]
    pub fn without_a_proxy(patience: Duration) -> Self {
        Self(patient(patience).proxy(None).build().new_agent())
    }

    /// Waits for the head. Any status is an answer.
    pub fn run(&self, request: Request) -> Result<(Head, impl Read + use<>), Failure> {
        let response = self.0.run(request)?;
        let address = response.get_uri().to_string();
        let (head, body) = response.into_parts();
        Ok((Head { status: head.status.as_u16(), address, headers: head.headers }, body.into_reader()))
    }

    /// The whole of something small. None for any failure.
    pub fn get(&self, address: &str, most_bytes: u64) -> Option<Vec<u8>> {
        let mut response = self.0.get(address).call().ok().filter(|response| response.status() == 200)?;
        response.body_mut().with_config().limit(most_bytes).read_to_vec().ok()
    }
}

impl Head {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }
}

fn configuration() -> ConfigBuilder<AgentScope> {
    #[allow(deprecated, reason = "it lacks post-quantum key exchange, which public map data can do without")]
    let cryptography = Arc::new(rustls::crypto::ring::default_provider());
    let tls =
        TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).unversioned_rustls_crypto_provider(cryptography);
    ureq::Agent::config_builder().user_agent(USER_AGENT).tls_config(tls.build()).http_status_as_error(false)
}

fn patient(patience: Duration) -> ConfigBuilder<AgentScope> {
    let to_connect = Some(patience.min(LONGEST_TO_CONNECT));
    let patience = Some(patience);
    configuration()
        .timeout_resolve(to_connect)
        .timeout_connect(to_connect)
        .timeout_recv_response(patience)
        .timeout_per_read(patience)
        .timeout_per_write(patience)
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        ureq::Error::from(cause).into()
    }
}

impl From<ureq::Error> for Failure {
    fn from(cause: ureq::Error) -> Self {
        use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        use ureq::Error::{ConnectProxyFailed, ConnectionFailed, HostNotFound, Io, Timeout};
        use ureq::Timeout::{Connect, Resolve};
        match cause {
            Timeout(Resolve | Connect) => Self::Unreachable("no answer came in time".into()),
            Timeout(_) => Self::FellSilent,
            Io(cause) if matches!(cause.kind(), BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof) => {
                Self::BrokeOff
            }
            Io(cause) => Self::Unreachable(cause.to_string()),
            HostNotFound | ConnectionFailed | ConnectProxyFailed(_) => Self::Unreachable(cause.to_string()),
            _ => Self::Other(cause.to_string()),
        }
    }
}
