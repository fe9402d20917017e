//! When the sun rises and sets.

use super::rule::{Minutes, WHOLE_DAY};
use crate::map::Locality;
use crate::map::locality::to_chrono;
use jiff::civil::{Date, Time};
use opening_hours::localization::Coordinates;
use opening_hours_syntax::rules::time::TimeEvent;

const NOON: Minutes = 12 * 60;

/// By the local clock. A sunset after midnight is past the day's end.
pub fn minutes_of(event: TimeEvent, day: Date, locality: &Locality) -> Minutes {
    let Some(zone) = &locality.zone else {
        return match event {
            TimeEvent::Dawn => 6 * 60,
            TimeEvent::Sunrise => 7 * 60,
            TimeEvent::Sunset => 19 * 60,
            TimeEvent::Dusk => 20 * 60,
        };
    };
    let is_in_the_morning = matches!(event, TimeEvent::Dawn | TimeEvent::Sunrise);
    let on_the_clock = || {
        let instant = Coordinates::new(locality.at.y, locality.at.x)?.event_time(to_chrono(day)?, event)?;
        let time = zone.to_datetime(jiff::Timestamp::from_second(instant.timestamp()).ok()?).time();
        Some(Time::midnight().duration_until(time).as_mins() as Minutes)
    };
    let is_summer = (4..=9).contains(&day.month()) == (locality.at.y > 0.0);
    match on_the_clock() {
        Some(minutes) if !is_in_the_morning && minutes < NOON / 2 => minutes + WHOLE_DAY.end,
        Some(minutes) if is_in_the_morning && minutes > NOON * 3 / 2 => WHOLE_DAY.start,
        Some(minutes) => minutes,
        // The sun stays up, or stays down.
        None if !is_summer => NOON,
        None if is_in_the_morning => WHOLE_DAY.start,
        None => WHOLE_DAY.end,
    }
}
