//! The readers, on tiny files.

mod areas;
mod crossings;
mod damage;
mod feeds;
mod maps;
mod places;
mod rides;
