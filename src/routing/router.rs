//! What every router provides, and what follows from that for all of them.

use super::{Appointment, Leg, Location, Row, Sweep, WIDEST, Waypoint, Waypoints, slices};
use crate::geometry::{Cost, distance};
use crate::support::{Control, Error, Result};
use rayon::prelude::*;
use std::sync::Arc;

pub trait Router: Send + Sync {
    /// Differs between routers whose costs differ.
    fn key(&self) -> u64;

    /// Where `location` joins the network; none if no part of it lies within `metres`.
    fn join(&self, location: Location, metres: f64) -> Option<Waypoint>;

    /// The least ticks that one unit of straight-line length can cost. Zero prunes nothing.
    fn length_factor(&self) -> f64;

    /// No trip between two waypoints that can be travelled costs more ticks than this.
    fn dearest_trip(&self) -> u64;

    /// Whether a trip's cost depends on when it starts.
    fn is_timetabled(&self) -> bool {
        false
    }

    /// Whether a trip by way of a stop can cost less than the direct one. A stop lets one turn round, and lets a
    /// customer drive in at one side of a car park and out at the other.
    fn can_stops_shorten(&self) -> bool {
        false
    }

    /// How many lanes cost about as much time as one.
    fn free_lanes(&self) -> usize {
        rayon::current_num_threads()
    }

    /// Works out what is kept on the disk for a set.
    fn prepare(&self, _waypoints: &Waypoints, _control: &Control) -> Result<()> {
        Ok(())
    }

    /// For each lane of costs at `sweep.from`, the least cost at each waypoint of `sweep.to`.
    fn spread(&self, sweep: Sweep<'_>, lanes: &[&[Cost]]) -> Result<Vec<Row>>;

    /// For each appointment, the cost of the trip between its waypoint and the single one of `sweep.from`.
    fn by_appointment(&self, sweep: Sweep<'_>, appointments: &[Appointment]) -> Result<Row> {
        let costs = self.spread_one(sweep, &[Cost::ZERO])?;
        let cost = |own: &Appointment| if own.clock.is_finite() { costs[own.slot] } else { Cost::NEVER };
        Ok(appointments.iter().map(cost).collect())
    }

    /// The same timetable, with the clock's start moved on.
    fn starting_later(&self, _by: Cost) -> Option<SharedRouter> {
        None
    }

    /// The waypoint of `sweep.from` by which `lane` spread to the one waypoint of `sweep.to` for `reached`.
    fn origin(&self, sweep: Sweep<'_>, lane: &[Cost], reached: Cost) -> Result<usize> {
        debug_assert_eq!(lane.len(), sweep.from.len());
        debug_assert_eq!(sweep.to.len(), 1);
        // Straight lines rule out most waypoints, and a few are far quicker to search than all.
        let target = sweep.to[0].plane;
        let factor = self.length_factor() * (1.0 - 1e-9);
        let mut suspects = Vec::new();
        for (waypoint, &begun) in lane.iter().enumerate() {
            if begun <= reached
                && distance(sweep.from[waypoint].plane, target) * factor <= f64::from((reached - begun).0)
            {
                suspects.push(waypoint);
            }
        }
        let are_few = suspects.len() * 100 < lane.len();
        let searched = if are_few { &sweep.from.subset(&suspects) } else { sweep.from };
        let least = suspects.iter().map(|&waypoint| lane[waypoint]).min().unwrap_or(Cost::ZERO);
        let back = Sweep::new(sweep.to, searched, sweep.direction.reversed(), sweep.control);
        let onward = self.spread_one(back.within(reached - least), &[Cost::ZERO])?;
        for (index, &waypoint) in suspects.iter().enumerate() {
            let slot = if are_few { index } else { waypoint };
            if lane[waypoint] + onward[slot] == reached {
                return Ok(waypoint);
            }
        }
        Err(Error::internal("a route could not be retraced"))
    }

    /// The best trip between the single waypoints of `sweep`, begun at the cost `clock`. Legs are in travel order.
    fn legs(&self, sweep: Sweep<'_>, clock: Cost) -> Result<Vec<Leg>>;

    fn spread_one(&self, sweep: Sweep<'_>, lane: &[Cost]) -> Result<Row> {
        Ok(self.spread(sweep, &[lane])?.pop().unwrap_or_default())
    }

    /// One row for each waypoint of `sweep.from`, spread from that waypoint alone at the cost `clock`.
    fn table(&self, sweep: Sweep<'_>, clock: Cost) -> Result<Vec<Row>> {
        let all: Vec<usize> = (0..sweep.from.len()).collect();
        let chunks = all.par_chunks(WIDEST).map(|chunk| {
            let mut lanes = vec![vec![Cost::NEVER; chunk.len()]; chunk.len()];
            for (own, lane) in lanes.iter_mut().enumerate() {
                lane[own] = clock;
            }
            self.spread(Sweep { from: &sweep.from.subset(chunk), ..sweep }, &slices(&lanes))
        });
        let chunks: Vec<Vec<Row>> = chunks.collect::<Result<_>>()?;
        Ok(chunks.into_iter().flatten().collect())
    }
}

pub type SharedRouter = Arc<dyn Router>;
