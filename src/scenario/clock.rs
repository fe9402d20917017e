//! When a plan takes place.

use super::dates::{parse_date, parse_time};
use super::{HoursRule, is_default};
use crate::support::text::fold;
use jiff::civil::{Date, DateTime, Time};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Typed", into = "Typed")]
pub struct Clock {
    pub date: Date,
    pub start: Time,
    pub end: Option<Time>,
    pub stay_minutes: f64,
    /// The minutes of the categories that have a stay of their own.
    pub stays: BTreeMap<String, f64>,
    pub max_walk_minutes: f64,
    pub opening_hours: HoursRule,
    /// Whether the stays of a member's errands are part of their cost.
    pub stays_count: bool,
    /// Whether the group must reach its last stop in time for the whole stay.
    pub whole_stays: bool,
    /// Whether a feed that is not in force runs as on its nearest ordinary day of the same weekday.
    pub borrow_rides: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Typed {
    date: String,
    start: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    end: Option<String>,
    #[serde(default)]
    stay_minutes: f64,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    stays: BTreeMap<String, f64>,
    #[serde(default = "usual_walk")]
    max_walk_minutes: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    opening_hours: HoursRule,
    #[serde(default, skip_serializing_if = "is_default")]
    stays_count: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    whole_stays: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    borrow_rides: bool,
}

fn usual_walk() -> f64 {
    20.0
}

impl Clock {
    pub fn new(date: Date, start: Time) -> Self {
        Self {
            date,
            start,
            end: None,
            stay_minutes: 0.0,
            stays: BTreeMap::new(),
            max_walk_minutes: usual_walk(),
            opening_hours: HoursRule::Ignore,
            stays_count: false,
            whole_stays: false,
            borrow_rides: false,
        }
    }

    /// The end moves with the start.
    pub fn move_to(&mut self, start: DateTime) {
        let shift = self.start.duration_until(start.time());
        self.end = self.end.map(|end| end.wrapping_add(shift));
        self.date = start.date();
        self.start = start.time();
    }

    pub fn minutes_at(&self, category: &str) -> f64 {
        let own = self.stays.iter().find(|(known, _)| fold(known) == fold(category));
        own.map_or(self.stay_minutes, |(_, &minutes)| minutes)
    }
}

impl TryFrom<Typed> for Clock {
    type Error = String;

    fn try_from(typed: Typed) -> Result<Self, String> {
        Ok(Self {
            date: parse_date(&typed.date)?,
            start: parse_time(&typed.start)?,
            end: typed.end.as_deref().map(parse_time).transpose()?,
            stay_minutes: typed.stay_minutes,
            stays: typed.stays,
            max_walk_minutes: typed.max_walk_minutes,
            opening_hours: typed.opening_hours,
            stays_count: typed.stays_count,
            whole_stays: typed.whole_stays,
            borrow_rides: typed.borrow_rides,
        })
    }
}

impl From<Clock> for Typed {
    fn from(clock: Clock) -> Self {
        Self {
            date: clock.date.to_string(),
            start: time_text(clock.start),
            end: clock.end.map(time_text),
            stay_minutes: clock.stay_minutes,
            stays: clock.stays,
            max_walk_minutes: clock.max_walk_minutes,
            opening_hours: clock.opening_hours,
            stays_count: clock.stays_count,
            whole_stays: clock.whole_stays,
            borrow_rides: clock.borrow_rides,
        }
    }
}

pub fn time_text(time: Time) -> String {
    time.strftime(if time.second() == 0 { "%H:%M" } else { "%H:%M:%S" }).to_string()
}
