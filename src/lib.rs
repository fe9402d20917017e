//! Fair group trips on OpenStreetMap extracts, GTFS timetables and research networks.
//!
//! A [`Planner`] answers a [`Scenario`]: a joint outing, shared-out errands or a meetup. The window and
//! the command line run the same code.
//!
//! ```
//! use fairtrip::{Planner, Scenario, Status};
//!
//! let scenario = Scenario::from_json(r#"{
//!     "map": {"network": "builtin:helsinki"},
//!     "members": [
//!         {"name": "North", "from": {"lat": 60.1745, "lon": 24.9490}},
//!         {"name": "South", "from": {"lat": 60.1650, "lon": 24.9400}}
//!     ],
//!     "query": {"kind": "outing", "stops": ["cafe", "cinema"]},
//!     "max_envy": 100
//! }"#)?;
//! let answer = Planner::new().solve(&scenario)?;
//!
//! assert_eq!(answer.status, Status::Ok);
//! assert!(answer.plans[0].envy <= 100.0);
//! for stop in &answer.plans[0].members[0].stops {
//!     println!("{}: {}", stop.category, stop.name);
//! }
//! # Ok::<(), fairtrip::Error>(())
//! ```
//!
//! The default feature `window` brings in the GUI crates. A program that only solves can turn it off.

#![cfg_attr(
    not(feature = "window"),
    allow(dead_code, unused_imports, reason = "the lower layers also serve the window; the full build checks these")
)]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

#[cfg(feature = "window")]
mod app;
mod cities;
mod cli;
mod draw;
mod experiment;
mod export;
mod geometry;
mod import;
mod map;
mod planner;
mod platform;
mod routing;
mod scenario;
mod solve;
#[cfg(test)]
mod structure;
mod support;
#[cfg(test)]
mod testing;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub use app::bench;
pub use planner::{
    Answer, LegAnswer, MemberAnswer, Options, PlanAnswer, Planner, RideAnswer, StairAnswer, Stats, Status, StopAnswer,
};
pub use scenario::Scenario;
pub use support::{Control, Error, ErrorKind};

/// Runs the `fairtrip` program on this process's arguments.
pub fn run() -> std::process::ExitCode {
    cli::run(open_window)
}

#[cfg(feature = "window")]
use app::open_window;

#[cfg(not(feature = "window"))]
fn open_window(_files: Vec<std::path::PathBuf>) -> support::Result<()> {
    Err(Error::scenario(
        "This fairtrip was built without its window. Name a command, such as solve; --help lists them. \
         For the window, build it with the default features.",
    ))
}
