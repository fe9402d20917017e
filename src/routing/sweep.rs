//! What a router is asked.

use super::{Direction, Row, Waypoint, Waypoints};
use crate::geometry::Cost;
use crate::support::Control;

/// Whether a rider waits for each vehicle. If not, a cost is a lower bound that holds at any time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waits {
    Counted,
    Ignored,
}

/// What a spread runs between.
#[derive(Clone, Copy)]
pub struct Sweep<'a> {
    pub from: &'a Waypoints,
    pub to: &'a Waypoints,
    pub direction: Direction,
    /// Costs above this come back as [`Cost::NEVER`], which lets a search stop early.
    pub limit: Cost,
    pub waits: Waits,
    pub control: &'a Control,
}

impl<'a> Sweep<'a> {
    pub fn new(from: &'a Waypoints, to: &'a Waypoints, direction: Direction, control: &'a Control) -> Self {
        Self { from, to, direction, limit: Cost::NEVER, waits: Waits::Counted, control }
    }

    pub fn within(self, limit: Cost) -> Self {
        Self { limit, ..self }
    }

    pub fn without_waits(self) -> Self {
        Self { waits: Waits::Ignored, ..self }
    }

    /// Where travel begins and ends, for a sweep between single waypoints.
    pub(super) fn travelled(&self) -> (&'a Waypoint, &'a Waypoint) {
        debug_assert_eq!((self.from.len(), self.to.len()), (1, 1));
        match self.direction {
            Direction::Forward => (&self.from[0], &self.to[0]),
            Direction::Backward => (&self.to[0], &self.from[0]),
        }
    }

    pub(super) fn trim(&self, rows: &mut [Row]) {
        if self.limit.is_finite() {
            for cost in rows.iter_mut().flatten().filter(|cost| **cost > self.limit) {
                *cost = Cost::NEVER;
            }
        }
    }
}

/// A time that is fixed at a waypoint of a sweep's second set.
#[derive(Clone, Copy)]
pub struct Appointment {
    pub slot: usize,
    /// As a sweep in the other direction would begin with it. Forwards one arrives so long before the clock's start;
    /// backwards one leaves so long after it.
    pub clock: Cost,
}
