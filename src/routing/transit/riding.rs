//! The ride along a pattern, which every search shares: board the earliest run that can be caught, and be set down
//! at its arrival times at later stops. It is the loop over a route's stops in RAPTOR's Algorithm 1.
//!
//! Invariant: no run overtakes another, so the earliest run that can be caught is the best at every later stop.
//!
//! Cost: O(s) for a ride past s stops, and O(log r) for each boarding among r runs.
//!
//! All of it is inlined, for only then do the lanes get their vector instructions.

use super::Moment;
use super::pattern::Pattern;
use super::stop_points::StopPointId;

/// A pattern at one of its stops.
#[derive(Clone, Copy)]
pub struct Halt<'a> {
    pub pattern: &'a Pattern,
    pub position: usize,
}

impl<'a> Halt<'a> {
    #[inline(always)]
    pub fn stop_point(self) -> StopPointId {
        self.pattern.stops[self.position].stop_point
    }

    #[inline(always)]
    pub fn arrival(self, run: u32) -> Moment {
        self.pattern.arrival(self.position, run)
    }

    /// By run, ascending.
    #[inline(always)]
    pub fn arrivals(self) -> &'a [Moment] {
        self.pattern.arrivals_at(self.position)
    }

    /// By run, ascending.
    #[inline(always)]
    pub fn departures(self) -> &'a [Moment] {
        self.pattern.departures_at(self.position)
    }

    /// The earliest run that one who is `ready` then can catch.
    #[inline(always)]
    pub fn catch(self, ready: Moment) -> Option<u32> {
        self.catch_before(self.pattern.runs.len() as u32, ready)
    }

    /// The same, if it is earlier than `run`. It seldom is, and one comparison tells.
    #[inline(always)]
    pub fn catch_before(self, run: u32, ready: Moment) -> Option<u32> {
        let earlier = &self.departures()[..run as usize];
        if is_missed(*earlier.last()?, ready) {
            return None;
        }
        debug_assert!(earlier.is_sorted(), "a run overtakes another");
        Some(earlier.partition_point(|&departure| is_missed(departure, ready)) as u32)
    }

    /// As [`Self::catch`], by stepping from a `guess`. That is quicker if the guess is the run of the stop before.
    #[inline(always)]
    pub fn catch_near(self, guess: u32, ready: Moment) -> Option<u32> {
        let departures = self.departures();
        let mut run = guess as usize;
        while run > 0 && !is_missed(departures[run - 1], ready) {
            run -= 1;
        }
        while run < departures.len() && is_missed(departures[run], ready) {
            run += 1;
        }
        if run < departures.len() { Some(run as u32) } else { None }
    }
}

/// For moments, or for the costs that stand for them in lanes. One who is ready just as a run departs catches it.
#[inline(always)]
pub fn is_missed<Time: Ord>(departure: Time, ready: Time) -> bool {
    departure < ready
}

/// What a search does along a pattern.
pub trait Rider {
    /// One may board here, or change to an earlier run.
    #[inline(always)]
    fn board(&mut self, _halt: Halt<'_>) {}

    /// The vehicle leaves for the next stop. Says whether it is worth following.
    #[inline(always)]
    fn leave(&mut self, _halt: Halt<'_>) -> bool {
        true
    }

    /// One may get off here.
    fn alight(&mut self, halt: Halt<'_>);
}

/// Takes `rider` along `pattern` from the stop at `first`. Says whether it came to the last stop.
#[inline(always)]
pub fn ride(pattern: &Pattern, first: usize, rider: &mut impl Rider) -> bool {
    for next in first + 1..pattern.stops.len() {
        let here = Halt { pattern, position: next - 1 };
        if pattern.stops[here.position].may_board {
            rider.board(here);
        }
        if !rider.leave(here) {
            return false;
        }
        if pattern.stops[next].may_alight {
            rider.alight(Halt { pattern, position: next });
        }
    }
    true
}

/// Keeps to one run from the stop at `first`. `set_down` hears where and when one can get off.
#[inline(always)]
pub fn ride_one_run(pattern: &Pattern, first: usize, run: u32, set_down: impl FnMut(Halt<'_>, Moment)) {
    ride(pattern, first, &mut OnOneRun { run, set_down });
}

struct OnOneRun<F> {
    run: u32,
    set_down: F,
}

impl<F: FnMut(Halt<'_>, Moment)> Rider for OnOneRun<F> {
    #[inline(always)]
    fn alight(&mut self, halt: Halt<'_>) {
        (self.set_down)(halt, halt.arrival(self.run));
    }
}
