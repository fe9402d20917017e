//! A pattern is some runs with the same stops, of which none overtakes another. RAPTOR calls it a route.

use super::stop_points::CourseStop;
use super::{Moment, SECOND};
use crate::geometry::Cost;
use crate::map::timetable::{Feed, Trip, TripId};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// One vehicle's run of a trip.
#[derive(Clone, Copy)]
pub struct Run {
    pub feed: usize,
    pub trip: TripId,
    /// Seconds to add to the trip's times to count them from the date's midnight.
    pub shift: i32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RunIndex {
    pub pattern: u32,
    pub run: u32,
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

impl Run {
    pub fn trip<'a>(&self, feeds: &'a [Arc<Feed>]) -> &'a Trip {
        &feeds[self.feed].trips[self.trip.index()]
    }

    /// Each call's arrival and departure.
    fn times<'a>(self, feeds: &'a [Arc<Feed>]) -> impl Iterator<Item = [Moment; 2]> + 'a {
        self.trip(feeds)
            .calls
            .iter()
            .map(move |call| [call.arrives, call.departs].map(|time| (time + self.shift) * SECOND))
    }
}

pub fn without_overtaking(feeds: &[Arc<Feed>], mut runs: Vec<Run>) -> Vec<Vec<Run>> {
    runs.sort_by_key(|run| run.times(feeds).next());
    let mut queues: Vec<Vec<Run>> = Vec::new();
    for run in runs {
        let follows = |ahead: &Run| {
            ahead.times(feeds).zip(run.times(feeds)).all(|(ahead, own)| ahead[0] <= own[0] && ahead[1] <= own[1])
        };
        match queues.iter_mut().find(|queue| queue.last().is_some_and(follows)) {
            Some(queue) => queue.push(run),
            None => queues.push(vec![run]),
        }
    }
    queues
}

impl Pattern {
    pub fn new(feeds: &[Arc<Feed>], stops: Vec<CourseStop>, runs: Vec<Run>) -> Self {
        let mut arrivals = vec![0; stops.len() * runs.len()];
        let mut departures = arrivals.clone();
        for (index, run) in runs.iter().enumerate() {
            for (stop, times) in run.times(feeds).enumerate() {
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

    pub fn has_departure(&self, during: &RangeInclusive<Moment>) -> bool {
        let before_the_last_stop = &self.departures[..self.departures.len() - self.runs.len()];
        before_the_last_stop.iter().any(|moment| during.contains(moment))
    }

    /// The same pattern with time running backwards.
    pub fn mirrored(&self) -> Self {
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
