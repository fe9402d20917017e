//! Earliest arrival by rounds, for a vector of searches at once. It finds costs only, and the same ones as
//! [`super::raptor`].
//!
//! Each lane is a search of its own. Most of the work is in the walks, which are the same for every lane. On a
//! pattern each lane may be on another run, but those are few and next to each other.
//!
//! Invariants:
//! - A lane holds costs, which count from the moment `zero`. No time of the search is before that.
//! - Every list of walks has the quickest first, so a scan ends at the first that is too long.
//!
//! Cost: O(k (p + s w + c)) vector steps for k rounds, p stop points, s stops of all patterns and c changes, where the
//! lanes are spread over w runs; and the walks at both ends.

use super::Moment;
use super::pattern::RunIndex;
use super::raptor::FEW_TARGETS;
use super::riding::{Halt, Rider, is_missed, ride, ride_one_run};
use super::schedule::{PatternStop, Schedule};
use super::walks::{Walk, Walks};
use crate::geometry::Cost;
use crate::routing::lanes::{LaneSet, LaneTable, Span, WIDEST, lower, relax, span_below};
use crate::routing::{Row, Waits};
use crate::support::{Control, Result};

const NEVER: u32 = Cost::NEVER.0;
const UNMARKED: u32 = u32::MAX;

/// Up to [`WIDEST`] searches between the same two sets.
pub struct Searches<'a> {
    pub schedule: &'a Schedule,
    /// From each stop point, and to each.
    pub changes: &'a Walks,
    pub changes_reversed: &'a Walks,
    /// The moment that a cost of zero stands for.
    pub zero: Moment,
    pub waits: Waits,
    pub limit: Cost,
    /// By lane, then by source.
    pub begun: &'a [&'a [Cost]],
    pub to_stops: &'a Walks,
    /// By lane, then by target.
    pub on_foot: &'a [Row],
    pub from_stops: &'a Walks,
    pub control: &'a Control,
}

impl pulp::WithSimd for Searches<'_> {
    type Output = Result<Vec<Row>>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Self::Output {
        match self.begun.len() {
            0..=8 => Rounds::<8>::new(&self).run(),
            _ => Rounds::<WIDEST>::new(&self).run(),
        }
    }
}

struct Rounds<'a, const LANES: usize> {
    asked: &'a Searches<'a>,
    /// No cost from this on is of use to any lane.
    useless: u32,
    /// By stop point: when one can be ready to board, and what that was in the round before.
    ready: LaneTable<LANES>,
    was_ready: LaneTable<LANES>,
    /// By stop point: the earliest and the latest lane that is ready sooner than in the round before.
    boarders: Vec<Option<Span>>,
    set_down: LaneTable<LANES>,
    is_set_down_sooner: Vec<bool>,
    /// By pattern: the first of its stops that has boarders.
    first_stops: Vec<u32>,
    /// By pattern: the earliest run that one has stayed seated into, or without waits the earliest cost.
    seated: LaneTable<LANES>,
    /// By stay: the lanes that have made it.
    stayed: Vec<LaneSet>,
    targets: LaneTable<LANES>,
}

impl<'a, const LANES: usize> Rounds<'a, LANES> {
    #[inline(always)]
    fn new(asked: &'a Searches<'a>) -> Self {
        debug_assert_eq!(asked.begun.len(), asked.on_foot.len());
        debug_assert!(asked.begun.iter().all(|lane| lane.len() == asked.to_stops.len()));
        debug_assert!(asked.on_foot.iter().all(|lane| lane.len() == asked.from_stops.len()));
        let stop_points = asked.changes.len();
        let patterns = asked.schedule.patterns.len();
        Self {
            asked,
            useless: (asked.limit + Cost(1)).0,
            ready: LaneTable::blank(stop_points),
            was_ready: LaneTable::blank(stop_points),
            boarders: vec![None; stop_points],
            set_down: LaneTable::blank(stop_points),
            is_set_down_sooner: vec![false; stop_points],
            first_stops: vec![UNMARKED; patterns],
            seated: LaneTable::blank(patterns),
            stayed: vec![LaneSet::EMPTY; asked.schedule.stays.len()],
            targets: LaneTable::of_rows(asked.on_foot),
        }
    }

    #[inline(always)]
    fn run(mut self) -> Result<Vec<Row>> {
        let asked = self.asked;
        self.tighten_limit();
        for (&begun, walks) in LaneTable::<LANES>::of_rows(asked.begun).iter().zip(asked.to_stops.iter()) {
            walk(&mut self.ready, begun, walks, self.useless);
        }
        while self.find_boarders() {
            asked.control.check()?;
            for pattern in 0..self.first_stops.len() {
                match (std::mem::replace(&mut self.first_stops[pattern], UNMARKED), asked.waits) {
                    (UNMARKED, _) => {}
                    (first, Waits::Counted) => self.ride(pattern, first as usize),
                    (first, Waits::Ignored) => self.ride_without_waits(pattern, first as usize),
                }
            }
            if self.targets.len() <= FEW_TARGETS {
                gather(&mut self.targets, &self.set_down, asked.from_stops);
                self.tighten_limit();
            }
            self.change();
        }
        gather(&mut self.targets, &self.set_down, asked.from_stops);
        Ok(self.targets.rows(asked.begun.len()))
    }

    #[inline(always)]
    fn change(&mut self) {
        let sooner = self.is_set_down_sooner.iter().filter(|&&is_sooner| is_sooner).count();
        // Gathering takes half the time of scattering, but must go over every stop point.
        if sooner * 2 > self.ready.len() {
            gather(&mut self.ready, &self.set_down, self.asked.changes_reversed);
        } else {
            for point in (0..self.ready.len()).filter(|&point| self.is_set_down_sooner[point]) {
                walk(&mut self.ready, self.set_down[point], &self.asked.changes[point], self.useless);
            }
        }
        self.is_set_down_sooner.fill(false);
    }

    #[inline(always)]
    fn tighten_limit(&mut self) {
        let mut latest = [0; LANES];
        for target in self.targets.iter() {
            for lane in 0..LANES {
                latest[lane] = latest[lane].max(target[lane]);
            }
        }
        self.useless = self.useless.min(latest[..self.asked.begun.len()].iter().copied().max().unwrap_or(0));
    }

    /// Says whether there are any.
    #[inline(always)]
    fn find_boarders(&mut self) -> bool {
        let mut found = false;
        for (point, (&ready, was_ready)) in self.ready.iter().zip(self.was_ready.iter_mut()).enumerate() {
            let mut ceiling = *was_ready;
            self.boarders[point] = None;
            if !lower(was_ready, ready) {
                continue;
            }
            lower(&mut ceiling, [self.useless; LANES]);
            self.boarders[point] = span_below(ready, ceiling);
            if self.boarders[point].is_some() {
                found = true;
                for &PatternStop { pattern, position } in &self.asked.schedule.boardings[point] {
                    self.first_stops[pattern as usize] = self.first_stops[pattern as usize].min(position);
                }
            }
        }
        found
    }

    #[inline(always)]
    fn get_off(&mut self, point: usize, arrivals: [u32; LANES]) {
        self.is_set_down_sooner[point] |= lower(&mut self.set_down[point], arrivals);
    }

    /// Only for moments from `zero` on.
    #[inline(always)]
    fn cost_at(&self, moment: Moment) -> u32 {
        debug_assert!(moment >= self.asked.zero);
        moment.wrapping_sub(self.asked.zero) as u32
    }

    /// Goes along a pattern, each lane on the earliest run that it can catch.
    #[inline(always)]
    fn ride(&mut self, index: usize, first: usize) {
        let pattern = &self.asked.schedule.patterns[index];
        let mut rider = OnTheEarliestRuns { rounds: self, runs: [NEVER; LANES], ridden: None, last_caught: None };
        ride(pattern, first, &mut rider);
        let OnTheEarliestRuns { runs, ridden, .. } = rider;
        if let Some(ridden) = ridden {
            self.stay_seated(RunIndex { pattern: index as u32, run: ridden.least }, runs);
        }
    }

    /// Goes on into every run that a lane's vehicle, or a later one of its pattern, becomes. That takes no round.
    #[inline(always)]
    fn stay_seated(&mut self, earliest: RunIndex, runs: [u32; LANES]) {
        let schedule = self.asked.schedule;
        let limit = self.asked.zero.saturating_add_unsigned(self.useless);
        let mut open: Vec<(usize, LaneSet)> = Vec::new();
        for stay in schedule.stays_from(earliest, true, limit) {
            open.push((stay, LaneSet::at_most(runs, schedule.stays[stay].from.run)));
            while let Some((stay, lanes)) = open.pop() {
                let lanes = lanes.without(self.stayed[stay]);
                if lanes != LaneSet::EMPTY {
                    self.stayed[stay] = self.stayed[stay].with(lanes);
                    let seated = schedule.stays[stay].to;
                    open.extend(schedule.stays_from(seated, false, limit).map(|next| (next, lanes)));
                    self.ride_seated(seated, lanes);
                }
            }
        }
    }

    #[inline(always)]
    fn ride_seated(&mut self, seated: RunIndex, lanes: LaneSet) {
        if lower(&mut self.seated[seated.pattern as usize], lanes.holding(seated.run)) {
            let pattern = &self.asked.schedule.patterns[seated.pattern as usize];
            ride_one_run(
                pattern,
                0,
                seated.run,
                #[inline(always)]
                |halt, arrival| {
                    self.get_off(halt.stop_point().index(), lanes.holding(self.cost_at(arrival)));
                },
            );
        }
    }

    #[inline(always)]
    fn ride_without_waits(&mut self, index: usize, first: usize) {
        let schedule = self.asked.schedule;
        let mut open = vec![(index, first, [NEVER; LANES])];
        while let Some((index, first, aboard)) = open.pop() {
            let mut rider = WithoutWaits { rounds: self, aboard };
            ride(&schedule.patterns[index], first, &mut rider);
            let at_the_end = rider.aboard;
            for &next in &schedule.goes_on_as[index] {
                if lower(&mut self.seated[next as usize], at_the_end) {
                    open.push((next as usize, 0, at_the_end));
                }
            }
        }
    }
}

/// Each lane changes to an earlier run wherever it is ready for one.
struct OnTheEarliestRuns<'r, 'a, const LANES: usize> {
    rounds: &'r mut Rounds<'a, LANES>,
    /// By lane; endless until it boards.
    runs: [u32; LANES],
    /// The earliest and the latest of those.
    ridden: Option<Span>,
    /// The run that the earliest lane could catch at the last stop where there was one.
    last_caught: Option<u32>,
}

impl<const LANES: usize> Rider for OnTheEarliestRuns<'_, '_, LANES> {
    #[inline(always)]
    fn board(&mut self, halt: Halt<'_>) {
        let point = halt.stop_point().index();
        let Some(boarders) = self.rounds.boarders[point] else { return };
        let earliest = self.rounds.asked.zero.saturating_add_unsigned(boarders.least);
        let first_run = match self.last_caught {
            Some(guess) => halt.catch_near(guess, earliest),
            None => halt.catch(earliest),
        };
        debug_assert_eq!(first_run, halt.catch(earliest));
        let Some(first_run) = first_run else { return };
        self.last_caught = Some(first_run);
        // The later lanes catch that run or one of the next few.
        let ready = self.rounds.ready[point];
        let mut caught = [NEVER; LANES];
        for (run, &departure) in (first_run..).zip(&halt.departures()[first_run as usize..]) {
            let departs = self.rounds.cost_at(departure);
            for lane in 0..LANES {
                caught[lane] = caught[lane].min(if is_missed(departs, ready[lane]) { NEVER } else { run });
            }
            if !is_missed(departs, boarders.greatest) {
                break;
            }
        }
        if lower(&mut self.runs, caught) {
            self.ridden = span_below(self.runs, [NEVER; LANES]);
        }
    }

    #[inline(always)]
    fn alight(&mut self, halt: Halt<'_>) {
        let Some(ridden) = self.ridden else { return };
        let mut arrivals = [NEVER; LANES];
        // Counting down in the lanes keeps the comparison as narrow as they are.
        let mut runs_ahead = self.runs;
        for ahead in &mut runs_ahead {
            *ahead -= ridden.least;
        }
        for &arrival in &halt.arrivals()[ridden.least as usize..ridden.greatest as usize + 1] {
            let cost = self.rounds.cost_at(arrival);
            for lane in 0..LANES {
                arrivals[lane] = if runs_ahead[lane] == 0 { cost } else { arrivals[lane] };
                runs_ahead[lane] = runs_ahead[lane].wrapping_sub(1);
            }
        }
        self.rounds.get_off(halt.stop_point().index(), arrivals);
    }
}

/// As if a vehicle were always there, and made each hop as fast as any run does.
struct WithoutWaits<'r, 'a, const LANES: usize> {
    rounds: &'r mut Rounds<'a, LANES>,
    /// By lane: the cost so far.
    aboard: [u32; LANES],
}

impl<const LANES: usize> Rider for WithoutWaits<'_, '_, LANES> {
    #[inline(always)]
    fn board(&mut self, halt: Halt<'_>) {
        lower(&mut self.aboard, self.rounds.ready[halt.stop_point().index()]);
    }

    #[inline(always)]
    fn leave(&mut self, halt: Halt<'_>) -> bool {
        let leaving = std::mem::replace(&mut self.aboard, [NEVER; LANES]);
        relax(&mut self.aboard, leaving, halt.pattern.quickest_hops[halt.position]);
        true
    }

    #[inline(always)]
    fn alight(&mut self, halt: Halt<'_>) {
        self.rounds.get_off(halt.stop_point().index(), self.aboard);
    }
}

#[inline(always)]
fn gather<const LANES: usize>(known: &mut [[u32; LANES]], set_down: &[[u32; LANES]], walks: &Walks) {
    for (known, walks) in known.iter_mut().zip(walks.iter()) {
        let mut least = *known;
        for walk in walks {
            relax(&mut least, set_down[walk.stop_point.index()], walk.time);
        }
        *known = least;
    }
}

#[inline(always)]
fn walk<const LANES: usize>(ready: &mut [[u32; LANES]], from: [u32; LANES], walks: &[Walk], useless: u32) {
    debug_assert!(walks.is_sorted_by_key(|walk| walk.time));
    let too_long = useless.saturating_sub(from.into_iter().fold(NEVER, u32::min));
    for walk in walks {
        if walk.time.0 >= too_long {
            break;
        }
        relax(&mut ready[walk.stop_point.index()], from, walk.time);
    }
}
