//! All that fairtrip asks of the system: threads, the clock, files, the environment, memory and the network.
//!
//! Another platform needs another body for this module. `clippy.toml` keeps such calls out of the rest of the crate.

#![allow(clippy::disallowed_methods, reason = "this is the one place for them")]

pub mod clock;
pub mod environment;
pub mod files;
pub mod memory;
pub mod replacing;
pub mod threads;
pub mod web;
