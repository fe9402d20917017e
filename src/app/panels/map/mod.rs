//! The map: its camera, its layers, and what the pointer and the keys do to it.

mod camera;
mod field;
mod floating;
mod handles;
mod keys;
mod layers;
mod online;
mod own_places;
mod panel;
mod placing;
mod pointer;
mod tiles;
mod why_not;

pub use field::beside_the_field_card;
pub use panel::MapPanel;
