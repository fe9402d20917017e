//! The cheapest way from one waypoint through one place of each layer in turn: a sequenced route.

use super::{Context, Layer, Visit, stays_at};
use crate::geometry::Cost;
use crate::routing::{Direction, Row, Waypoints};
use crate::support::{Result, fingerprint};
use std::sync::Arc;

/// Backwards, travel goes from a target through the stops, the last first, and ends at `source` at the clock's start.
#[derive(Clone)]
pub struct Course {
    pub router: usize,
    pub direction: Direction,
    /// One waypoint.
    pub source: Arc<Waypoints>,
    pub stops: Vec<Arc<Layer>>,
    pub targets: Arc<Waypoints>,
}

pub struct Chain<'a> {
    context: &'a Context<'a>,
    course: Course,
    /// The clock on reaching each place of each stop, and then each target.
    clocks: Vec<Arc<Row>>,
}

impl<'a> Chain<'a> {
    /// With `remember`, rows that an earlier solve found are reused.
    pub fn new(context: &'a Context<'a>, course: Course, remember: bool) -> Result<Self> {
        let Course { router, direction, .. } = course;
        let mut key = fingerprint(&("chain", context.problem.router(router).key(), course.source.key(), direction));
        let mut chain = Self { context, course, clocks: Vec::new() };
        for hop in 0..=chain.course.stops.len() {
            let [from, to] = chain.ends_of(hop);
            let step = || context.spread_one(router, context.sweep(from, to, direction), &chain.setting_out(hop));
            let row = if remember {
                key =
                    fingerprint(&(key, hop.checked_sub(1).map(|stop| chain.course.stops[stop].key(router)), to.key()));
                context.memo.row(key, step)?
            } else {
                Arc::new(step()?)
            };
            chain.clocks.push(row);
        }
        Ok(chain)
    }

    fn ends_of(&self, hop: usize) -> [&Waypoints; 2] {
        let Course { router, source, stops, targets, .. } = &self.course;
        let from = hop.checked_sub(1).map_or(source, |stop| &stops[stop].waypoints[*router]);
        [from, stops.get(hop).map_or(targets, |stop| &stop.waypoints[*router])]
    }

    /// The clock at each waypoint from which a hop begins.
    fn setting_out(&self, hop: usize) -> Row {
        match hop.checked_sub(1) {
            Some(stop) => self.course.stops[stop].all_passed(&self.clocks[stop], self.course.direction),
            None => vec![Cost::ZERO],
        }
    }

    /// The cost to each target, without the stays on the way.
    pub fn costs(&self) -> Row {
        let stays = stays_at(&self.course.stops);
        self.clocks[self.course.stops.len()].iter().map(|&clock| clock - stays).collect()
    }

    /// The first stop of which no place can be reached.
    pub fn dead_end(&self) -> Option<&Layer> {
        let unreached = self.clocks.iter().position(|row| !row.iter().any(|clock| clock.is_finite()))?;
        self.course.stops.get(unreached).map(Arc::as_ref)
    }

    /// The places on the way to a target, in the order of the stops.
    pub fn retrace(&self, mut slot: usize) -> Result<Vec<Visit>> {
        let router = self.context.problem.router(self.course.router);
        let mut visits = Vec::new();
        for hop in (1..=self.course.stops.len()).rev() {
            let [from, to] = self.ends_of(hop);
            let target = to.subset(&[slot]);
            let sweep = self.context.sweep(from, &target, self.course.direction);
            slot = router.origin(sweep, &self.setting_out(hop), self.clocks[hop][slot])?;
            visits.push(self.course.stops[hop - 1].visit(slot));
        }
        visits.reverse();
        Ok(visits)
    }
}
