//! Whatever may take long. It runs on other threads, so that a frame never waits.

pub mod cards;
pub mod city;
pub mod comparison;
pub mod downloads;
pub mod experiment;
pub mod export;
pub mod file_dialog;
pub mod list_preview;
pub mod opening;
pub mod pasted_members;
pub mod race;
pub mod search;
pub mod shading;
pub mod share_preview;
pub mod solver;
pub mod task;
pub mod tile_fetcher;
pub mod transit_layer;
pub mod why_not;
