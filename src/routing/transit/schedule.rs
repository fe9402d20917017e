//! The patterns of a day in one direction of time, with the indexes that a search needs.
//!
//! Invariants: no pattern's last stop is among the boardings, and the stays ascend by the run that they are from.

use super::Moment;
use super::pattern::{Pattern, RunIndex};
use super::riding::Halt;
use super::staying::Stay;
use rayon::prelude::*;

/// A pattern, and an index into its stops.
#[derive(Clone, Copy)]
pub struct PatternStop {
    pub pattern: u32,
    pub position: u32,
}

pub struct Schedule {
    pub patterns: Vec<Pattern>,
    /// For each stop point, the patterns that can be boarded there and at which stop.
    pub boardings: Vec<Vec<PatternStop>>,
    /// Ascending, and where those from each pattern begin.
    pub stays: Vec<Stay>,
    first_stays: Vec<usize>,
    /// By pattern: those that some of its runs go on as.
    pub goes_on_as: Vec<Vec<u32>>,
}

impl Schedule {
    pub fn new(patterns: Vec<Pattern>, mut stays: Vec<Stay>, stop_points: usize) -> Self {
        let mut boardings = vec![Vec::new(); stop_points];
        for (pattern, index) in patterns.iter().zip(0..) {
            debug_assert!(pattern.stops.len() >= 2);
            debug_assert!(!pattern.has_overtaking());
            for (stop, position) in pattern.stops[..pattern.stops.len() - 1].iter().zip(0..) {
                if stop.may_board {
                    boardings[stop.stop_point.index()].push(PatternStop { pattern: index, position });
                }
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

    pub fn mirrored(&self) -> Self {
        let mirror = |index: RunIndex| RunIndex {
            run: self.patterns[index.pattern as usize].runs.len() as u32 - 1 - index.run,
            ..index
        };
        let stays = self.stays.iter().map(|stay| Stay { from: mirror(stay.to), to: mirror(stay.from) }).collect();
        Self::new(self.patterns.par_iter().map(Pattern::mirrored).collect(), stays, self.boardings.len())
    }

    #[inline]
    pub fn halt(&self, stop: PatternStop) -> Halt<'_> {
        Halt { pattern: &self.patterns[stop.pattern as usize], position: stop.position as usize }
    }

    /// The indices of the stays that one can make from a run before `limit`. Whoever boarded it at a stop
    /// could as well have waited for a later run of its pattern; whoever stayed seated into it could not.
    pub fn stays_from(&self, index: RunIndex, was_boarded: bool, limit: Moment) -> impl Iterator<Item = usize> {
        let pattern = &self.patterns[index.pattern as usize];
        let own = self.first_stays[index.pattern as usize]..self.first_stays[index.pattern as usize + 1];
        debug_assert!(self.stays[own.clone()].is_sorted());
        let first = own.start + self.stays[own.clone()].partition_point(|stay| stay.from < index);
        (first..own.end).take_while(move |&stay| {
            let run = self.stays[stay].from.run;
            (was_boarded || run == index.run) && pattern.arrival(pattern.stops.len() - 1, run) < limit
        })
    }
}
