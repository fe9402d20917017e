//! The log that `--verbose` writes to standard error, for someone who reports a fault.

use crate::platform::clock;
use log::LevelFilter;
use std::io::Write;

pub fn begin() {
    let began = clock::now();
    // A program that uses the library may have a logger already.
    let _ = env_logger::Builder::new()
        .filter_level(LevelFilter::Warn)
        .filter_module("fairtrip", LevelFilter::Debug)
        .format(move |line, record| writeln!(line, "[{:8.3}] {}", began.elapsed().as_secs_f64(), record.args()))
        .try_init();
    log::info!(
        "fairtrip {} on {} {}, with {} threads",
        env!("CARGO_PKG_VERSION"),
        std::env::consts::OS,
        std::env::consts::ARCH,
        rayon::current_num_threads()
    );
}
