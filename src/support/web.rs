//! The one way in which fairtrip talks to a server.

use std::sync::Arc;
use ureq::config::ConfigBuilder;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::typestate::AgentScope;

/// The policies of OpenStreetMap's and Geofabrik's servers ask that a program name itself.
const USER_AGENT: &str = concat!("fairtrip/", env!("CARGO_PKG_VERSION"), " (a desktop planner for group trips)");

pub type Config = ConfigBuilder<AgentScope>;

/// With the system's certificates and its proxy. The caller adds its time limits.
pub fn client() -> Config {
    #[allow(deprecated, reason = "it lacks post-quantum key exchange, which public map data can do without")]
    let cryptography = Arc::new(rustls::crypto::ring::default_provider());
    let tls =
        TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).unversioned_rustls_crypto_provider(cryptography);
    ureq::Agent::config_builder().user_agent(USER_AGENT).tls_config(tls.build()).http_status_as_error(false)
}
