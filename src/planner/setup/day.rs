//! The local clock of a plan.

use std::sync::Arc;

use crate::map::Locality;
use crate::planner::When;
use crate::routing::transit::Transit;
use crate::routing::transit::{Moment, SECOND};
use crate::scenario::Clock;
use crate::support::{Error, Result};
use jiff::civil::{DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

#[derive(Clone)]
pub struct Day {
    zone: TimeZone,
    midnight: Timestamp,
    pub start: Moment,
    knows_its_zone: bool,
    /// If anyone rides.
    pub transit: Option<Arc<Transit>>,
}

impl Day {
    /// A timetable's zone comes before the map's. Where neither is known, the clocks are taken not to change.
    pub fn new(clock: &Clock, transit: Option<Arc<Transit>>, locality: &Locality) -> Result<Self> {
        let zone = transit.as_ref().map(|transit| transit.day.zone()).or(locality.zone.as_ref());
        let knows_its_zone = zone.is_some();
        let zone = zone.cloned().unwrap_or(TimeZone::UTC);
        let midnight = zone
            .to_timestamp(clock.date.to_datetime(Time::midnight()))
            .map_err(|cause| Error::scenario(format!("The date {} cannot be used: {cause}.", clock.date)))?;
        let mut day = Self { zone, midnight, start: 0, knows_its_zone, transit };
        day.start = day.ticks_after_start(clock.date.to_datetime(clock.start)) as Moment;
        Ok(day)
    }

    pub fn zone(&self) -> Option<&TimeZone> {
        self.knows_its_zone.then_some(&self.zone)
    }

    pub fn wall_clock(&self, moment: Moment) -> DateTime {
        self.zone.to_datetime(self.instant(moment).unwrap_or(self.midnight))
    }

    pub fn when(&self, moment: Moment) -> When {
        let instant = if self.knows_its_zone { self.instant(moment) } else { None };
        When { instant, local: self.wall_clock(moment) }
    }

    fn instant(&self, moment: Moment) -> Option<Timestamp> {
        self.midnight.checked_add(moment.div_euclid(SECOND).seconds()).ok()
    }

    pub fn ticks_after_start(&self, when: DateTime) -> i64 {
        let instant = self.zone.to_timestamp(when).unwrap_or(self.midnight);
        (instant.as_second() - self.midnight.as_second()) * i64::from(SECOND) - i64::from(self.start)
    }

    /// Differs between days whose clocks differ.
    pub fn key(&self) -> (Option<&str>, Timestamp, Moment) {
        (self.zone.iana_name(), self.midnight, self.start)
    }
}
