//! Time in a timetable.

use crate::geometry::Cost;
use crate::map::timetable::DaySeconds;

/// Ticks after the midnight that begins the scenario's date.
pub type Moment = i32;
pub const SECOND: Moment = Cost::STREET_TICKS as Moment;

pub fn cost_of_seconds(seconds: DaySeconds) -> Cost {
    Cost::capped(u64::from(seconds.unsigned_abs()) * SECOND as u64)
}
