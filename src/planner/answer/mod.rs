//! The result as programs get it: the public types, and their line of JSON.

mod answering;
mod json_line;
mod types;

pub use json_line::JsonLine;
pub use types::{Answer, LegAnswer, MemberAnswer, PlanAnswer, RideAnswer, StairAnswer, Stats, Status, StopAnswer};
