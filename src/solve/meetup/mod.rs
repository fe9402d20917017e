//! Each member does their own errands in order, and then all meet at one venue.
//!
//! The papers' algorithms are from Chen, Zhu, Liu, Yin, Lee and Xu, "Querying Optimal Routes for Group
//! Meetup".

pub mod approximate;
pub mod auto;
pub mod circle_filter;
mod events;
pub mod every_venue;
pub mod lower_bound;
mod narrator;
mod regions;
mod venues;
mod ways;

pub use auto::staircase;
pub use events::Observer;
pub use narrator::Narrator;
pub use regions::regions;
pub use ways::{costs_to, searches_from_each_venue};
