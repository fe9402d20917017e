//! The runs of one date and the days around it, grouped into patterns in which no run overtakes another.

use super::interchange::Interchange;
use super::staying::{RunIndex, Stay, stays};
use super::stop_points::CourseStop;
use super::zone::local_zone;
use super::{Moment, SECOND};
use crate::geometry::Cost;
use crate::map::timetable::{Trip, TripId};
use crate::routing::Direction;
use crate::support::{Control, Error, Result};
use jiff::civil::{Date, Time};
use jiff::{Timestamp, ToSpan, tz::TimeZone};
use rayon::prelude::*;

const DAY: i32 = 86_400;
/// `frequencies.txt` can ask for any number of runs.
const MOST_CALLS: usize = 40_000_000;

/// One vehicle's run of a trip.
#[derive(Clone, Copy)]
pub struct Run {
    pub feed: usize,
    pub trip: TripId,
    /// Seconds to add to the trip's times to count them from the date's midnight.
    pub shift: i32,
}

pub struct Pattern {
    pub stops: Vec<CourseStop>,
    pub runs: Vec<Run>,
    /// By stop, then by run, so that a stop's departures ascend.
    departures: Vec<Moment>,
    arrivals: Vec<Moment>,
    /// From each stop to the next, the least time of any run.
    pub quickest_hops: Vec<Cost>,
}

pub struct Schedule {
    pub patterns: Vec<Pattern>,
    /// For each stop point, the patterns that can be boarded there and at which stop.
    pub boardings: Vec<Vec<(u32, u32)>>,
    /// Ascending, and where those from each pattern begin.
    pub stays: Vec<Stay>,
    first_stays: Vec<usize>,
    /// By pattern: those that some of its runs go on as.
    pub goes_on_as: Vec<Vec<u32>>,
}

pub struct ServiceDay {
    pub date: Date,
    /// The clock of the scenario.
    zone: TimeZone,
    midnight: Timestamp,
    schedules: [Schedule; 2],
}

impl ServiceDay {
    pub fn new(interchange: &Interchange, date: Date, control: &Control) -> Result<Self> {
        control.stage("Laying out the day's timetable")?;
        let zone = local_zone(&interchange.feeds);
        let midnight = instant(&zone, date, Time::midnight())?;
        let courses = &interchange.courses;
        let mut by_course = vec![Vec::new(); courses.all.len()];
        let mut calls = 0;
        for (index, feed) in interchange.feeds.iter().enumerate() {
            let latest = feed.trips.iter().filter_map(|trip| {
                Some(trip.calls.last()?.arrives + trip.frequencies.iter().map(|every| every.end).max().unwrap_or(0))
            });
            let days_back = 1 + (latest.max().unwrap_or(0) / DAY - 1).max(0);
            for day in (-days_back..=1).filter_map(|offset| date.checked_add(offset.days()).ok()) {
                // GTFS counts from twelve hours before noon, which is not midnight when clocks change.
                let base = (instant(&feed.zone, day, Time::constant(12, 0, 0, 0))?.as_second() - midnight.as_second())
                    as i32
                    - DAY / 2;
                let running: Vec<bool> = feed.services.iter().map(|service| service.runs_on(day)).collect();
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
        let mut groups: Vec<_> = courses.all.iter().zip(by_course).filter(|(_, runs)| !runs.is_empty()).collect();
        groups.sort_unstable_by_key(|&(stops, _)| stops);
        let patterns_of = |(stops, runs): (&Vec<CourseStop>, Vec<Run>)| {
            control.check()?;
            let queues = without_overtaking(interchange, runs).into_iter();
            Ok(queues.map(|runs| Pattern::new(interchange, stops.clone(), runs)).collect())
        };
        let patterns: Vec<Vec<Pattern>> = groups.into_par_iter().map(patterns_of).collect::<Result<_>>()?;
        let patterns: Vec<Pattern> = patterns.into_iter().flatten().collect();
        let stays = stays(interchange, &patterns);
        let forward = Schedule::new(patterns, stays, interchange.stop_points.len());
        let backward = forward.mirrored();
        let schedules = [forward, backward];
        Ok(Self { date, zone, midnight, schedules })
    }

    pub(super) fn schedule(&self, direction: Direction) -> &Schedule {
        &self.schedules[direction as usize]
    }

    /// The moment at which the wall clock shows `time`, so many days after the date.
    pub fn moment(&self, days: i32, time: Time) -> Result<Moment> {
        let instant = instant(&self.zone, self.date.saturating_add(days.days()), time)?;
        Ok((instant.as_second() - self.midnight.as_second()) as Moment * SECOND)
    }

    pub fn zone(&self) -> &TimeZone {
        &self.zone
    }

    pub fn has_departure(&self, during: std::ops::RangeInclusive<Moment>) -> bool {
        let leaving = |pattern: &Pattern| {
            pattern.departures[..pattern.departures.len() - pattern.runs.len()]
                .iter()
                .any(|moment| during.contains(moment))
        };
        self.schedules[0].patterns.iter().any(leaving)
    }
}

fn instant(zone: &TimeZone, date: Date, time: Time) -> Result<Timestamp> {
    zone.to_timestamp(date.to_datetime(time))
        .map_err(|cause| Error::scenario(format!("The date {date} cannot be used: {cause}.")))
}

impl Run {
    pub fn trip<'a>(&self, interchange: &'a Interchange) -> &'a Trip {
        &interchange.feeds[self.feed].trips[self.trip.index()]
    }

    /// Each call's arrival and departure.
    fn times<'a>(self, interchange: &'a Interchange) -> impl Iterator<Item = [Moment; 2]> + 'a {
        self.trip(interchange)
            .calls
            .iter()
            .map(move |call| [call.arrives, call.departs].map(|time| (time + self.shift) * SECOND))
    }
}

fn without_overtaking(interchange: &Interchange, mut runs: Vec<Run>) -> Vec<Vec<Run>> {
    runs.sort_by_key(|run| run.times(interchange).next());
    let mut queues: Vec<Vec<Run>> = Vec::new();
    for run in runs {
        let follows = |ahead: &Run| {
            ahead
                .times(interchange)
                .zip(run.times(interchange))
                .all(|(ahead, own)| ahead[0] <= own[0] && ahead[1] <= own[1])
        };
        match queues.iter_mut().find(|queue| queue.last().is_some_and(follows)) {
            Some(queue) => queue.push(run),
            None => queues.push(vec![run]),
        }
    }
    queues
}

impl Pattern {
    fn new(interchange: &Interchange, stops: Vec<CourseStop>, runs: Vec<Run>) -> Self {
        let mut arrivals = vec![0; stops.len() * runs.len()];
        let mut departures = arrivals.clone();
        for (index, run) in runs.iter().enumerate() {
            for (stop, times) in run.times(interchange).enumerate() {
                [arrivals[stop * runs.len() + index], departures[stop * runs.len() + index]] = times;
            }
        }
        let hop = |(departures, arrivals): (&[Moment], &[Moment])| {
            Cost(
                departures
                    .iter()
                    .zip(arrivals)
                    .map(|(departs, &arrives)| departs.abs_diff(arrives))
                    .fold(u32::MAX, u32::min),
            )
        };
        let quickest_hops = departures.chunks(runs.len()).zip(arrivals.chunks(runs.len()).skip(1)).map(hop).collect();
        Self { stops, runs, departures, arrivals, quickest_hops }
    }

    #[inline]
    pub fn arrival(&self, position: usize, run: u32) -> Moment {
        self.arrivals[position * self.runs.len() + run as usize]
    }

    /// By run, ascending.
    #[inline]
    pub fn arrivals_at(&self, position: usize) -> &[Moment] {
        &self.arrivals[position * self.runs.len()..][..self.runs.len()]
    }

    /// By run, ascending.
    #[inline]
    pub fn departures_at(&self, position: usize) -> &[Moment] {
        &self.departures[position * self.runs.len()..][..self.runs.len()]
    }

    /// The same pattern with time running backwards.
    fn mirrored(&self) -> Self {
        let mirror = |moments: &[Moment]| moments.iter().rev().map(|moment| -moment).collect();
        Self {
            stops: self
                .stops
                .iter()
                .rev()
                .map(|stop| CourseStop { may_board: stop.may_alight, may_alight: stop.may_board, ..*stop })
                .collect(),
            runs: self.runs.iter().rev().copied().collect(),
            departures: mirror(&self.arrivals),
            arrivals: mirror(&self.departures),
            quickest_hops: self.quickest_hops.iter().rev().copied().collect(),
        }
    }
}

impl Schedule {
    fn new(patterns: Vec<Pattern>, mut stays: Vec<Stay>, stop_points: usize) -> Self {
        let mut boardings = vec![Vec::new(); stop_points];
        for (pattern, index) in patterns.iter().zip(0..) {
            for (stop, position) in
                pattern.stops[..pattern.stops.len() - 1].iter().zip(0..).filter(|(stop, _)| stop.may_board)
            {
                boardings[stop.stop_point.index()].push((index, position));
            }
        }
        stays.sort_unstable();
        stays.dedup();
        let first_stay = |pattern: usize| stays.partition_point(|stay| (stay.from.pattern as usize) < pattern);
        let first_stays = (0..=patterns.len()).map(first_stay).collect();
        let mut goes_on_as = vec![Vec::new(); patterns.len()];
        for Stay { from, to } in &stays {
            if !goes_on_as[from.pattern as usize].contains(&to.pattern) {
                goes_on_as[from.pattern as usize].push(to.pattern);
            }
        }
        Self { patterns, boardings, stays, first_stays, goes_on_as }
    }

    fn mirrored(&self) -> Self {
        let mirror = |index: RunIndex| RunIndex {
            run: self.patterns[index.pattern as usize].runs.len() as u32 - 1 - index.run,
            ..index
        };
        let stays = self.stays.iter().map(|stay| Stay { from: mirror(stay.to), to: mirror(stay.from) }).collect();
        Self::new(self.patterns.par_iter().map(Pattern::mirrored).collect(), stays, self.boardings.len())
    }

    /// The indices of the stays that one can make from a run before `limit`. Whoever boarded it at a stop
    /// could as well have waited for a later run of its pattern; whoever stayed seated into it could not.
    pub fn stays_from(&self, index: RunIndex, was_boarded: bool, limit: Moment) -> impl Iterator<Item = usize> {
        let pattern = &self.patterns[index.pattern as usize];
        let own = self.first_stays[index.pattern as usize]..self.first_stays[index.pattern as usize + 1];
        let first = own.start + self.stays[own.clone()].partition_point(|stay| stay.from < index);
        (first..own.end).take_while(move |&stay| {
            let run = self.stays[stay].from.run;
            (was_boarded || run == index.run) && pattern.arrival(pattern.stops.len() - 1, run) < limit
        })
    }
}
