//! A pattern is some runs with the same stops, of which none overtakes another. RAPTOR calls it a route.
//!
//! Invariant: it has two stops and one run at least, and at each stop both arrivals and departures ascend by run.
//!
//! Cost: O(r log r + r p s) to part r runs of s stops into p patterns.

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

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Times {
    arrives: Moment,
    departs: Moment,
}

impl Run {
    pub fn trip<'a>(&self, feeds: &'a [Arc<Feed>]) -> &'a Trip {
        &feeds[self.feed].trips[self.trip.index()]
    }

    /// At each of its calls.
    fn times(self, feeds: &[Arc<Feed>]) -> impl Iterator<Item = Times> {
        self.trip(feeds).calls.iter().map(move |call| Times {
            arrives: (call.arrives + self.shift) * SECOND,
            departs: (call.departs + self.shift) * SECOND,
        })
    }

    /// Whether it is nowhere earlier than `ahead`, which has the same stops.
    fn follows(self, ahead: Self, feeds: &[Arc<Feed>]) -> bool {
        let mut calls = ahead.times(feeds).zip(self.times(feeds));
        calls.all(|(ahead, own)| ahead.arrives <= own.arrives && ahead.departs <= own.departs)
    }
}

pub fn without_overtaking(feeds: &[Arc<Feed>], mut runs: Vec<Run>) -> Vec<Vec<Run>> {
    runs.sort_by_key(|run| run.times(feeds).next());
    let mut queues: Vec<Vec<Run>> = Vec::new();
    for run in runs {
        match queues.iter_mut().find(|queue| queue.last().is_some_and(|&ahead| run.follows(ahead, feeds))) {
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
                arrivals[stop * runs.len() + index] = times.arrives;
                departures[stop * runs.len() + index] = times.departs;
            }
        }
        let mut pattern = Self { stops, runs, departures, arrivals, quickest_hops: Vec::new() };
        pattern.quickest_hops = (1..pattern.stops.len()).map(|position| pattern.quickest_hop_to(position)).collect();
        pattern
    }

    fn quickest_hop_to(&self, position: usize) -> Cost {
        let mut quickest = u32::MAX;
        for (departs, &arrives) in self.departures_at(position - 1).iter().zip(self.arrivals_at(position)) {
            quickest = quickest.min(departs.abs_diff(arrives));
        }
        Cost(quickest)
    }

    #[inline]
    pub fn arrival(&self, position: usize, run: u32) -> Moment {
        debug_assert!((run as usize) < self.runs.len());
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

    pub fn has_overtaking(&self) -> bool {
        (0..self.stops.len()).any(|stop| !self.arrivals_at(stop).is_sorted() || !self.departures_at(stop).is_sorted())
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
