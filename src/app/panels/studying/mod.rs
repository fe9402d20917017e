//! Studying the algorithms: their steps, their comparison, lessons and experiments.

pub mod comparison;
pub mod experiments;
pub mod inspector;
pub mod lesson;
pub mod race;
