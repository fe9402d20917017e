//! The cheapest way from one waypoint through one place of each layer in turn: a sequenced route.

use super::{Context, Layer, Visit, stays_at};
use crate::geometry::Cost;
use crate::routing::{Direction, Row, WIDEST, Waypoints};
use crate::support::{Error, Result, fingerprint};
use std::sync::Arc;

const ROWS_AT_ONCE: usize = 128;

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
    pub fn retrace(&self, slot: usize) -> Result<Vec<Visit>> {
        Ok(self.retrace_each(&[slot])?.swap_remove(0))
    }

    /// The same for several targets. Their ways soon run together, and each shared hop is retraced once.
    pub fn retrace_each(&self, targets: &[usize]) -> Result<Vec<Vec<Visit>>> {
        let stops = &self.course.stops;
        // Callers add the target.
        let mut ways: Vec<Vec<Visit>> = targets.iter().map(|_| Vec::with_capacity(stops.len() + 1)).collect();
        let mut slots = targets.to_vec();
        for hop in (1..=stops.len()).rev() {
            let mut distinct = slots.clone();
            distinct.sort_unstable();
            distinct.dedup();
            let origins = self.origins(hop, &distinct, targets.len() > WIDEST)?;
            for (slot, way) in slots.iter_mut().zip(&mut ways) {
                *slot = origins[distinct.partition_point(|other| other < slot)];
                way.push(stops[hop - 1].visit(*slot));
            }
        }
        for way in &mut ways {
            way.reverse();
        }
        Ok(ways)
    }

    /// For some waypoints at which a hop ends, the one where it began. With `by_table`, from rows that other
    /// members' chains can use too.
    fn origins(&self, hop: usize, slots: &[usize], by_table: bool) -> Result<Vec<usize>> {
        let context = self.context;
        context.control.check()?;
        let direction = self.course.direction;
        let router = context.problem.router(self.course.router);
        let [from, to] = self.ends_of(hop);
        let begun = self.setting_out(hop);
        let reached = &self.clocks[hop];
        if !by_table || router.is_timetabled() {
            let origin = |&slot: &usize| {
                router.origin(context.sweep(from, &to.subset(&[slot]), direction), &begun, reached[slot])
            };
            return slots.iter().map(origin).collect();
        }
        let shared = fingerprint(&("retrace", router.key(), from.key(), to.key(), direction));
        let mut origins = Vec::new();
        for slots in slots.chunks(ROWS_AT_ONCE) {
            let keys: Vec<u64> = slots.iter().map(|slot| fingerprint(&(shared, slot))).collect();
            let rows = context.memo.rows(&keys, |missing| {
                let targets = to.subset(&missing.iter().map(|&index| slots[index]).collect::<Vec<_>>());
                router.table(context.sweep(&targets, from, direction.reversed()), Cost::ZERO)
            })?;
            for (&slot, onward) in slots.iter().zip(rows) {
                let origin = begun.iter().zip(onward.iter()).position(|(&begun, &cost)| begun + cost == reached[slot]);
                origins.push(origin.ok_or_else(|| Error::internal("a route could not be retraced"))?);
            }
        }
        Ok(origins)
    }
}
