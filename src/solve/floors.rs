//! Lower bounds that hold where a stop can shorten a trip.
//!
//! The papers take the direct way as the least that a trip can cost. With turn restrictions or limited access it
//! is not: a stop lets one turn round, or leave a car park by its other gate. The bound is then the cheapest way
//! with as many stops as one likes among the places that could be visited. Nearly always it is the direct way.

use super::{Context, Layer, Traveller};
use crate::geometry::Cost;
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::{Row, Waypoints};
use crate::support::Result;
use rayon::prelude::*;
use std::sync::Arc;

impl Context<'_> {
    fn can_stops_shorten(&self) -> bool {
        self.problem.routers.iter().any(|router| router.can_stops_shorten())
    }

    /// By layer, member and slot: the least that a trip by way of that place can cost, with stops at any others.
    pub fn least_by_way_of(&self, layers: &[Arc<Layer>]) -> Result<Vec<Vec<Row>>> {
        let (there, onward) = rayon::join(|| self.least_rows(layers, Forward), || self.least_rows(layers, Backward));
        let sum =
            |(there, onward): (&Arc<Row>, &Arc<Row>)| there.iter().zip(onward.iter()).map(|(&a, &b)| a + b).collect();
        Ok(there?.iter().zip(&onward?).map(|(there, onward)| there.iter().zip(onward).map(sum).collect()).collect())
    }

    /// By member: the least that their trip can cost, given its `direct` cost.
    pub fn least_trips(&self, layers: &[Arc<Layer>], direct: Vec<Cost>) -> Result<Vec<Cost>> {
        // One member's ellipse is bounded by their own trip, whatever its floor.
        if !self.can_stops_shorten() || direct.len() == 1 {
            return Ok(direct);
        }
        Ok(least_of(&self.least_by_way_of(layers)?, direct))
    }

    /// The least that a member's way to each venue can cost, with their errands or without.
    pub fn least_to_venues(&self, member: &Traveller, errands: &[Arc<Layer>], direct: &Row) -> Result<Row> {
        let router = member.router;
        if errands.is_empty() || !self.problem.router(router).can_stops_shorten() {
            return Ok(direct.clone());
        }
        let venues = &self.problem.layers[0].waypoints[router];
        self.least_between(router, &member.start, errands, venues, Forward)
    }

    /// The least cost between `home` and each of `targets`, directly or with stops at places of `layers`.
    pub fn least_between(
        &self,
        router: usize,
        home: &Waypoints,
        layers: &[Arc<Layer>],
        targets: &Waypoints,
        direction: Direction,
    ) -> Result<Row> {
        let direct = self.around(router, home, targets, direction)?;
        if layers.is_empty() || !self.may_gain_by_stops(router) {
            return Ok(direct);
        }
        let at_the_stops = self.around(router, home, &*self.all_waypoints(layers, router)?, direction)?;
        let with_stops = self.onward_from(router, layers, at_the_stops, targets, direction)?;
        Ok(with_stops.into_iter().zip(direct).map(|(with_stops, direct)| with_stops.min(direct)).collect())
    }

    /// Spreads a cost at each place of `layers` to `targets`, with further stops at those places where that gains.
    pub fn onward_from(
        &self,
        router: usize,
        layers: &[Arc<Layer>],
        costs: Row,
        targets: &Waypoints,
        direction: Direction,
    ) -> Result<Row> {
        let stops = self.all_waypoints(layers, router)?;
        let mut lanes = vec![costs];
        if self.may_gain_by_stops(router) {
            self.go_on_through(router, &stops, direction, layers.len() - 1, &mut lanes)?;
        }
        self.spread_one(router, self.sweep(&stops, targets, direction), &lanes[0])
    }

    /// A rider gains too: the limit on a walk begins anew at each stop.
    fn may_gain_by_stops(&self, router: usize) -> bool {
        self.problem.router(router).can_stops_shorten() || self.problem.router(router).is_timetabled()
    }

    /// By layer, member and slot: forwards from the start to the place, backwards from the place to the end.
    fn least_rows(&self, layers: &[Arc<Layer>], direction: Direction) -> Result<Vec<Vec<Arc<Row>>>> {
        let direct = |layer: &Arc<Layer>| {
            if direction == Forward { self.arrivals(layer) } else { self.departures(layer, Cost::ZERO) }
        };
        let mut rows: Vec<Vec<Arc<Row>>> = layers.par_iter().map(direct).collect::<Result<_>>()?;
        let members = &self.problem.members;
        for router in (0..self.problem.routers.len()).filter(|&router| self.problem.router(router).can_stops_shorten())
        {
            let own: Vec<usize> = (0..members.len()).filter(|&member| members[member].router == router).collect();
            let lane = |&member: &usize| rows.iter().flat_map(|layer| layer[member].iter().copied()).collect();
            let mut lanes: Vec<Row> = own.iter().map(lane).collect();
            let stops = self.all_waypoints(layers, router)?;
            self.go_on_through(router, &stops, direction, layers.len().saturating_sub(1), &mut lanes)?;
            for (&member, mut lane) in own.iter().zip(lanes) {
                for layer in rows.iter_mut().rev() {
                    layer[member] = Arc::new(lane.split_off(lane.len() - layer[member].len()));
                }
            }
        }
        Ok(rows)
    }

    /// Lowers each lane to what up to `most_stops` further stops allow.
    fn go_on_through(
        &self,
        router: usize,
        stops: &Waypoints,
        direction: Direction,
        most_stops: usize,
        lanes: &mut Vec<Row>,
    ) -> Result<()> {
        for _ in 0..most_stops {
            let mut onward = self.spread(router, self.sweep(stops, stops, direction), lanes)?;
            for (new, old) in onward.iter_mut().flatten().zip(lanes.iter().flatten()) {
                *new = (*new).min(*old);
            }
            if onward == *lanes {
                break;
            }
            *lanes = onward;
        }
        Ok(())
    }
}

/// Lowers each member's `direct` cost to their least by way of any place.
pub fn least_of(by_way_of: &[Vec<Row>], mut direct: Vec<Cost>) -> Vec<Cost> {
    for layer in by_way_of {
        for (least, trips) in direct.iter_mut().zip(layer) {
            *least = trips.iter().copied().fold(*least, Cost::min);
        }
    }
    direct
}
