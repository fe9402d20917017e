//! Planning a trip: the question on the left, and its answer on the right.

pub mod answer;
mod changes;
pub mod question;
mod threshold;
