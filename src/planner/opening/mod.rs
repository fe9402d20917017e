//! Opens the files of a scenario, and keeps what is worked out from them.

pub mod added_places;
pub mod cached_files;
pub mod dataset;
pub mod feed_file;
pub mod routable;
pub mod scenario_places;
