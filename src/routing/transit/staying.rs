//! Which run goes on as which, so that a rider may stay seated: by a transfer rule, or by their block.
//!
//! Invariant: a run goes on only as one that departs no sooner than it arrives.
//!
//! Cost: O(r log r) for r runs in blocks, and as much again for the runs of each rule.

use super::pattern::{Pattern, Run, RunIndex};
use crate::geometry::great_circle;
use crate::map::timetable::{BlockId, DaySeconds, Feed, Trip, TripId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A vehicle that stands longer, or starts again farther off, has put its riders out.
const MOST_LAYOVER: DaySeconds = 20 * 60;
const SAME_STOP_METRES: f64 = 150.0;
/// A rule holds for the next run of its second trip, if that leaves within this.
const MOST_RULED_WAIT: DaySeconds = 12 * 3600;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stay {
    pub from: RunIndex,
    pub to: RunIndex,
}

/// A run, with the times of its whole trip.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Timed {
    departs: DaySeconds,
    arrives: DaySeconds,
    trip: TripId,
    index: RunIndex,
}

pub fn stays(feeds: &[Arc<Feed>], patterns: &[Pattern]) -> Vec<Stay> {
    let mut stays = Vec::new();
    for (index, feed) in feeds.iter().enumerate() {
        // The runs of a trip with frequencies are many vehicles. In a block, those of a loop go round again.
        let goes_round = |trip: &Trip| trip.block.is_some() && !trip.frequencies.is_empty() && meet(trip, trip);
        let loops = (0..).map(TripId).zip(&feed.trips).filter(|(_, trip)| goes_round(trip));
        let mut rules: Vec<([TripId; 2], DaySeconds)> = loops.map(|(id, _)| ([id, id], MOST_LAYOVER)).collect();
        rules.extend(feed.seat_rules.iter().filter(|rule| rule.may_stay).map(|rule| (rule.trips, MOST_RULED_WAIT)));
        let forbidden: FxHashSet<_> =
            feed.seat_rules.iter().filter(|rule| !rule.may_stay).map(|rule| rule.trips).collect();
        rules.retain(|(trips, _)| !forbidden.contains(trips));

        let mut by_trip: FxHashMap<TripId, Vec<Timed>> =
            rules.iter().flat_map(|(trips, _)| *trips).map(|trip| (trip, Vec::new())).collect();
        let mut by_block = FxHashMap::<BlockId, Vec<Timed>>::default();
        for (index, run) in runs(patterns).filter(|(_, run)| run.feed == index) {
            let trip = run.trip(feeds);
            let [departs, arrives] = trip.ends.map(|(_, time)| time + run.shift);
            let timed = Timed { departs, arrives, trip: run.trip, index };
            if let Some(runs) = by_trip.get_mut(&run.trip) {
                runs.push(timed);
            }
            if let Some(block) = trip.block
                && trip.frequencies.is_empty()
            {
                by_block.entry(block).or_default().push(timed);
            }
        }
        for runs in by_trip.values_mut().chain(by_block.values_mut()) {
            runs.sort_unstable();
        }
        for (trips, most_wait) in rules {
            let [firsts, seconds] = trips.map(|trip| &by_trip[&trip]);
            debug_assert!(seconds.is_sorted_by_key(|second| second.departs));
            for first in firsts {
                let next = seconds.get(seconds.partition_point(|second| second.departs < first.arrives));
                if let Some(next) = next
                    && next.departs - first.arrives <= most_wait
                {
                    stays.push(Stay { from: first.index, to: next.index });
                }
            }
        }
        for [first, next] in by_block.values().flat_map(|runs| runs.array_windows()) {
            let goes_on = (0..=MOST_LAYOVER).contains(&(next.departs - first.arrives))
                && meet(&feed.trips[first.trip.index()], &feed.trips[next.trip.index()]);
            if goes_on && !forbidden.contains(&[first.trip, next.trip]) {
                stays.push(Stay { from: first.index, to: next.index });
            }
        }
    }
    stays
}

/// Whether one trip ends where the other begins.
fn meet(first: &Trip, next: &Trip) -> bool {
    let [_, (ends_at, _)] = first.ends;
    let [(begins_at, _), _] = next.ends;
    great_circle(ends_at, begins_at) <= SAME_STOP_METRES
}

fn runs(patterns: &[Pattern]) -> impl Iterator<Item = (RunIndex, Run)> {
    patterns
        .iter()
        .zip(0..)
        .flat_map(|(own, pattern)| own.runs.iter().zip(0..).map(move |(&own, run)| (RunIndex { pattern, run }, own)))
}
