//! What every algorithm works with: the problem, and routing that is counted, remembered and cancellable.

use super::layer::LayerSource;
use super::{Layer, Memo, Problem, Traveller};
use crate::geometry::{Cost, Total};
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::{Appointment, Row, Sweep, Waypoints, slices};
use crate::support::{Control, Result, fingerprint};
use rayon::prelude::*;
use std::borrow::Borrow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub struct Context<'a> {
    pub problem: &'a Problem,
    pub control: &'a Control,
    pub memo: &'a Memo,
    searches: Arc<AtomicU64>,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem, control: &'a Control, memo: &'a Memo) -> Self {
        Self { problem, control, memo, searches: Arc::default() }
    }

    /// For a part of the problem; its searches count towards the whole.
    pub fn about<'b>(&'b self, problem: &'b Problem) -> Context<'b> {
        Context { problem, control: self.control, memo: self.memo, searches: self.searches.clone() }
    }

    pub fn searches(&self) -> u64 {
        self.searches.load(Ordering::Relaxed)
    }

    pub fn sweep<'b>(&'b self, from: &'b Waypoints, to: &'b Waypoints, direction: Direction) -> Sweep<'b> {
        Sweep::new(from, to, direction, self.control)
    }

    pub fn spread(&self, router: usize, sweep: Sweep<'_>, lanes: &[Row]) -> Result<Vec<Row>> {
        debug_assert!(lanes.iter().all(|lane| lane.len() == sweep.from.len()));
        self.searches.fetch_add(lanes.len() as u64, Ordering::Relaxed);
        self.problem.router(router).spread(sweep, &slices(lanes))
    }

    pub fn spread_one(&self, router: usize, sweep: Sweep<'_>, lane: &[Cost]) -> Result<Row> {
        self.searches.fetch_add(1, Ordering::Relaxed);
        self.problem.router(router).spread_one(sweep, lane)
    }

    pub fn table(&self, router: usize, sweep: Sweep<'_>, clock: Cost) -> Result<Vec<Row>> {
        self.searches.fetch_add(sweep.from.len() as u64, Ordering::Relaxed);
        self.problem.router(router).table(sweep, clock)
    }

    pub fn by_appointment(&self, router: usize, sweep: Sweep<'_>, appointments: &[Appointment]) -> Result<Row> {
        self.searches.fetch_add(1, Ordering::Relaxed);
        self.problem.router(router).by_appointment(sweep, appointments)
    }

    /// The costs from one waypoint to each of `to`, or backwards from each of `to` to it.
    pub fn around(&self, router: usize, waypoint: &Waypoints, to: &Waypoints, direction: Direction) -> Result<Row> {
        self.spread_one(router, self.sweep(waypoint, to, direction), &[Cost::ZERO])
    }

    /// Each member's cost to each place. With timetables, that is of arriving by the clock's start.
    pub fn arrivals(&self, layer: &Layer) -> Result<Vec<Arc<Row>>> {
        self.member_rows(layer, Forward, Cost::ZERO)
    }

    /// Each member's cost from each place to their end. With timetables, they leave at the clock `leaves`.
    pub fn departures(&self, layer: &Layer, leaves: Cost) -> Result<Vec<Arc<Row>>> {
        self.member_rows(layer, Backward, leaves)
    }

    /// The places of several layers as one, which keeps what routers prepare for it from one solve to the next.
    pub fn union(&self, parts: &[Arc<Layer>]) -> Result<Arc<Layer>> {
        let places = parts.iter().flat_map(|part| part.places.iter().copied()).collect();
        let routers = 0..self.problem.routers.len();
        let waypoints = routers.map(|router| self.all_waypoints(parts, router)).collect::<Result<_>>()?;
        Ok(Arc::new(Layer {
            source: LayerSource::UnionOf(parts.to_vec()),
            ..Layer::new("stop".into(), places, waypoints)
        }))
    }

    pub fn all_waypoints(&self, layers: &[Arc<Layer>], router: usize) -> Result<Arc<Waypoints>> {
        let sets = || layers.iter().map(|layer| &layer.waypoints[router]);
        let key = (self.problem.router(router).key(), sets().map(|set| set.key()).collect::<Vec<_>>());
        self.memo.unions.get(key, || Ok(Waypoints::new(sets().flat_map(|set| set.iter().copied()).collect())))
    }

    fn member_rows(&self, layer: &Layer, direction: Direction, clock: Cost) -> Result<Vec<Arc<Row>>> {
        match &layer.source {
            LayerSource::Own => self.search_member_rows(layer, direction, clock),
            LayerSource::MostOf(whole, slots) => {
                let part = |row: &Arc<Row>| Arc::new(slots.iter().map(|&slot| row[slot]).collect());
                Ok(self.member_rows(whole, direction, clock)?.iter().map(part).collect())
            }
            LayerSource::UnionOf(parts) => {
                let mut rows = vec![Row::new(); self.problem.members.len()];
                for part in parts {
                    for (row, more) in rows.iter_mut().zip(self.member_rows(part, direction, clock)?) {
                        row.extend_from_slice(&more);
                    }
                }
                Ok(rows.into_iter().map(Arc::new).collect())
            }
        }
    }

    fn search_member_rows(&self, layer: &Layer, direction: Direction, clock: Cost) -> Result<Vec<Arc<Row>>> {
        let members = &self.problem.members;

        let key = |member: &'a Traveller| {
            let (router, home) = member.home(direction);
            fingerprint(&(
                "member",
                self.problem.router(router).key(),
                home.key(),
                layer.waypoints[router].key(),
                direction,
                clock,
            ))
        };
        self.memo.rows(&members.iter().map(key).collect::<Vec<_>>(), |missing| {
            let mut rows = vec![Row::new(); missing.len()];
            for (router, places) in layer.waypoints.iter().enumerate() {
                let own: Vec<usize> =
                    (0..missing.len()).filter(|&index| members[missing[index]].home(direction).0 == router).collect();
                if own.is_empty() {
                    continue;
                }
                let homes =
                    Waypoints::new(own.iter().map(|&index| members[missing[index]].home(direction).1[0]).collect());
                let found = if self.problem.router(router).is_timetabled() {
                    let appointments: Vec<_> = (0..places.len()).map(|slot| Appointment { slot, clock }).collect();
                    let row = |member: usize| {
                        self.by_appointment(
                            router,
                            self.sweep(&homes.subset(&[member]), places, direction),
                            &appointments,
                        )
                    };
                    (0..own.len()).into_par_iter().map(row).collect::<Result<_>>()?
                } else {
                    self.table(router, self.sweep(&homes, places, direction), Cost::ZERO)?
                };
                for (index, row) in own.into_iter().zip(found) {
                    rows[index] = row;
                }
            }
            Ok(rows)
        })
    }
}

/// `row` with `cost` added to each entry.
pub fn raised(row: &[Cost], cost: Cost) -> Row {
    row.iter().map(|&entry| entry + cost).collect()
}

/// The first of the least finite entries, and where it is.
pub fn least(costs: impl IntoIterator<Item = Cost>) -> Option<(Cost, usize)> {
    let (cost, position) = costs.into_iter().zip(0..).min()?;
    cost.is_finite().then_some((cost, position))
}

/// For each slot, the sum of the rows there; [`Total::NEVER`] where one of them cannot be travelled.
pub fn sums_by_slot(rows: &[impl Borrow<Row>]) -> Vec<Total> {
    let sum = |slot: usize| {
        let costs = rows.iter().map(|row| row.borrow()[slot]);
        if costs.clone().all(Cost::is_finite) { Total::of(costs) } else { Total::NEVER }
    };
    (0..rows[0].borrow().len()).map(sum).collect()
}
