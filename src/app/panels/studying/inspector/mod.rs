//! Watching a search: the bar under the map, and the step's details on the right.

pub mod algorithms;
mod all_plans;
pub mod bar;
pub mod details;
mod dominance;
mod four_partite;
mod lower_bounds;
mod tables;
pub mod timeline;
