//! The runs of one date and the days around it, and the clock that they keep.

use super::interchange::Interchange;
use super::pattern::{Pattern, Run, without_overtaking};
use super::schedule::Schedule;
use super::staying::stays;
use super::stop_points::CourseStop;
use super::zone::local_zone;
use super::{Moment, SECOND};
use crate::map::RideDays;
use crate::map::timetable::TripId;
use crate::routing::Direction;
use crate::support::{Control, Error, Result};
use jiff::civil::{Date, Time};
use jiff::{Timestamp, ToSpan, tz::TimeZone};
use rayon::prelude::*;

const DAY: i32 = 86_400;
/// `frequencies.txt` can ask for any number of runs.
const MOST_CALLS: usize = 40_000_000;

pub struct ServiceDay {
    pub days: RideDays,
    /// The clock of the scenario.
    zone: TimeZone,
    midnight: Timestamp,
    schedules: [Schedule; 2],
}

impl ServiceDay {
    pub fn new(interchange: &Interchange, days: RideDays, control: &Control) -> Result<Self> {
        let date = days.date;
        control.stage("Laying out the day's timetable")?;
        let zone = local_zone(&interchange.feeds);
        let midnight = instant(&zone, date, Time::midnight())?;
        let by_course = runs_by_course(interchange, &days, midnight)?;
        let mut groups: Vec<_> =
            interchange.courses.all.iter().zip(by_course).filter(|(_, runs)| !runs.is_empty()).collect();
        groups.sort_unstable_by_key(|&(stops, _)| stops);
        let patterns_of = |(stops, runs): (&Vec<CourseStop>, Vec<Run>)| {
            control.check()?;
            let queues = without_overtaking(&interchange.feeds, runs).into_iter();
            Ok(queues.map(|runs| Pattern::new(&interchange.feeds, stops.clone(), runs)).collect())
        };
        let patterns: Vec<Vec<Pattern>> = groups.into_par_iter().map(patterns_of).collect::<Result<_>>()?;
        let patterns: Vec<Pattern> = patterns.into_iter().flatten().collect();
        let stays = stays(&interchange.feeds, &patterns);
        let forward = Schedule::new(patterns, stays, interchange.stop_points.all.len());
        let backward = forward.mirrored();
        let schedules = [forward, backward];
        Ok(Self { days, zone, midnight, schedules })
    }

    pub(super) fn schedule(&self, direction: Direction) -> &Schedule {
        &self.schedules[direction as usize]
    }

    /// The moment at which the wall clock shows `time`, so many days after the date.
    pub fn moment(&self, days: i32, time: Time) -> Result<Moment> {
        let instant = instant(&self.zone, self.days.date.saturating_add(days.days()), time)?;
        Ok((instant.as_second() - self.midnight.as_second()) as Moment * SECOND)
    }

    pub fn zone(&self) -> &TimeZone {
        &self.zone
    }

    pub fn has_departure(&self, during: std::ops::RangeInclusive<Moment>) -> bool {
        self.schedule(Direction::Forward).patterns.iter().any(|pattern| pattern.has_departure(&during))
    }
}

/// The runs of the date, of the day after, and of the days before that may still be under way.
fn runs_by_course(interchange: &Interchange, days: &RideDays, midnight: Timestamp) -> Result<Vec<Vec<Run>>> {
    let date = days.date;
    let courses = &interchange.courses;
    let mut by_course = vec![Vec::new(); courses.all.len()];
    let mut calls = 0;
    for (index, feed) in interchange.feeds.iter().enumerate() {
        let latest = feed.trips.iter().filter_map(|trip| {
            Some(trip.calls.last()?.arrives + trip.frequencies.iter().map(|every| every.end).max().unwrap_or(0))
        });
        let days_back = 1 + (latest.max().unwrap_or(0) / DAY - 1).max(0);
        for offset in -days_back..=1 {
            let Ok(day) = date.checked_add(offset.days()) else { continue };
            let in_the_timetable = days.running(index, feed, offset);
            // GTFS counts from twelve hours before noon, which is not midnight when clocks change.
            let base = (instant(&feed.zone.0, day, Time::constant(12, 0, 0, 0))?.as_second() - midnight.as_second())
                as i32
                - DAY / 2;
            let running: Vec<bool> = feed.services.iter().map(|service| service.runs_on(in_the_timetable)).collect();
            for (id, trip) in (0..).map(TripId).zip(&feed.trips).filter(|(_, trip)| running[trip.service.index()]) {
                let runs = &mut by_course[courses.of_trip(index, id).index()];
                for shift in trip.shifts() {
                    calls += trip.calls.len();
                    if calls > MOST_CALLS {
                        return Err(Error::limit(format!(
                            "{} makes over 40 million calls around {date}, which is past the limit.",
                            feed.name
                        )));
                    }
                    runs.push(Run { feed: index, trip: id, shift: base + shift });
                }
            }
        }
    }
    Ok(by_course)
}

fn instant(zone: &TimeZone, date: Date, time: Time) -> Result<Timestamp> {
    zone.to_timestamp(date.to_datetime(time))
        .map_err(|cause| Error::scenario(format!("The date {date} cannot be used: {cause}.")))
}
