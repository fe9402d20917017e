//! Turns a journey into legs that a person can follow: walk, wait, ride.

use super::changes::Effort;
use super::journey::Stage;
use super::ride_details::{Boarding, Ride, RideStop};
use super::shapes::along_shape;
use super::stop_points::StopPointId;
use super::{Moment, SECOND, Transit};
use crate::geometry::{Cost, Point};
use crate::map::Traffic;
use crate::map::timetable::Frequency;
use crate::map::timetable::{Stop, Stopping};
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::{Leg, Manner, Router, Sweep, Waypoint, Waypoints};
use crate::support::{Control, Result};

/// Where a walk begins or ends.
#[derive(Clone, Copy)]
enum End<'a> {
    Street(&'a Waypoint),
    Stop(StopPointId),
}

impl Transit {
    /// The legs fill the time from `begins` to `ends` without a gap.
    pub(super) fn itinerary(
        &self,
        sweep: Sweep<'_>,
        stages: &[Stage],
        begins: Moment,
        ends: Moment,
    ) -> Result<Vec<Leg>> {
        let (origin, destination) = sweep.travelled();
        let mut legs = Vec::new();
        let mut here = End::Street(origin);
        let mut now = begins;
        for (index, &stage) in stages.iter().enumerate() {
            let courses = &self.interchange.courses;
            let course = &courses.all[courses.of_trip(stage.run.feed, stage.run.trip).index()];
            let calls = &stage.run.trip(&self.interchange.feeds).calls;
            let boards_at = course[stage.boards].stop_point;
            let departs = (calls[stage.boards].departs + stage.run.shift) * SECOND;
            let arrives = (calls[stage.alights].arrives + stage.run.shift) * SECOND;
            let gap = Cost(departs.abs_diff(now));
            let (boarding, walk) = match here {
                End::Street(_) => (Boarding::First, self.on_the_streets(here, End::Stop(boards_at), sweep.control)?),
                End::Stop(_) if stage.stays_on => (Boarding::StayOn, Vec::new()),
                End::Stop(alighted) => self.change(alighted, boards_at, gap, sweep.control)?,
            };
            legs.extend(self.then_wait(walk, gap, End::Stop(boards_at)));
            let stays_aboard = stages.get(index + 1).is_some_and(|next| next.stays_on);
            legs.push(self.ride(stage, boarding, stays_aboard, Cost(arrives.abs_diff(departs))));
            here = End::Stop(course[stage.alights].stop_point);
            now = arrives;
        }
        let walk = self.on_the_streets(here, End::Street(destination), sweep.control)?;
        legs.extend(self.then_wait(walk, Cost(ends.abs_diff(now)), End::Street(destination)));
        Ok(legs)
    }

    fn position(&self, end: End<'_>) -> Point {
        match end {
            End::Street(waypoint) => waypoint.at,
            End::Stop(stop_point) => self.interchange.stop_points.stop(stop_point).at,
        }
    }

    /// `walk`, and a wait for what is left of `time`.
    fn then_wait(&self, mut walk: Vec<Leg>, time: Cost, at: End<'_>) -> Vec<Leg> {
        walk.push(Leg { manner: Manner::Wait, cost: time - Leg::total_cost(&walk), path: vec![self.position(at)] });
        walk.retain(|leg| leg.cost > Cost::ZERO || leg.path.len() > 1);
        walk
    }

    fn change(
        &self,
        alighted: StopPointId,
        boards_at: StopPointId,
        gap: Cost,
        control: &Control,
    ) -> Result<(Boarding, Vec<Leg>)> {
        let found = self.interchange.changes.from(alighted, Forward).find(|(walk, _)| walk.stop_point == boards_at);
        let effort = found.map_or(Effort { walk: gap, needs: gap }, |(_, effort)| effort);
        let boarding = if effort.needs.is_finite() {
            Boarding::Change { spare: gap - effort.needs }
        } else {
            Boarding::TimedChange
        };
        let [from, to] = [alighted, boards_at].map(End::Stop);
        let on_the_streets = self.on_the_streets(from, to, control)?;
        if !on_the_streets.is_empty() && Leg::total_cost(&on_the_streets) == effort.walk && effort.walk <= gap {
            return Ok((boarding, on_the_streets));
        }
        // Inside a station, or by a passage that `transfers.txt` vouches for.
        let mut path = vec![self.position(from), self.position(to)];
        path.dedup();
        Ok((boarding, vec![Leg { manner: Manner::Street(Some(Traffic::Foot)), cost: effort.walk.min(gap), path }]))
    }

    /// Where an end meets the street, each with the time inside the station. Forwards that is inwards.
    fn doors(&self, end: End<'_>, direction: Direction) -> (Waypoints, Vec<Cost>) {
        match end {
            End::Street(waypoint) => (Waypoints::new(vec![*waypoint]), vec![Cost::ZERO]),
            End::Stop(stop_point) => {
                let doors: Vec<usize> = self.interchange.doors.of(stop_point).collect();
                let times = doors.iter().map(|&door| self.interchange.doors.all[door].time(direction)).collect();
                (self.interchange.doors.waypoints.subset(&doors), times)
            }
        }
    }

    /// The quickest walk, by the best doors. Empty if there is none.
    fn on_the_streets(&self, from: End<'_>, to: End<'_>, control: &Control) -> Result<Vec<Leg>> {
        let (exits, outwards) = self.doors(from, Backward);
        let (entries, inwards) = self.doors(to, Forward);
        let mut best = (Cost::NEVER, 0, 0);
        if exits.len() + entries.len() > 2 {
            let sweep = Sweep::new(&exits, &entries, Forward, control).within(self.interchange.max_walk);
            for (exit, row) in self.interchange.walk.table(sweep, Cost::ZERO)?.into_iter().enumerate() {
                for (entry, street) in row.into_iter().enumerate() {
                    best = best.min((outwards[exit] + street + inwards[entry], exit, entry));
                }
            }
        }
        let (_, exit, entry) = best;
        let Some(mut legs) = self.interchange.walk.route(&exits[exit], &entries[entry], control)? else {
            return Ok(Vec::new());
        };
        let last = legs.len() - 1;
        legs[0].cost = legs[0].cost + outwards[exit];
        legs[0].path.insert(0, self.position(from));
        legs[last].cost = legs[last].cost + inwards[entry];
        legs[last].path.push(self.position(to));
        for leg in &mut legs {
            leg.path.dedup();
        }
        Ok(legs)
    }

    fn ride(&self, stage: Stage, boarding: Boarding, stays_aboard: bool, cost: Cost) -> Leg {
        let Stage { run, boards, alights, stays_on } = stage;
        let feed = &self.interchange.feeds[run.feed];
        let trip = run.trip(&self.interchange.feeds);
        let stops: Vec<&Stop> = trip.calls.iter().map(|call| &feed.stops[call.stop.index()]).collect();
        let positions: Vec<Point> = stops.iter().map(|stop| stop.at).collect();
        let shaped = trip.shape.and_then(|shape| along_shape(&feed.shapes[shape.index()], &positions, boards, alights));
        let named =
            |stop: &&Stop| RideStop { name: stop.name.clone(), platform: stop.platform.clone(), label: stop.label() };
        // The run may be one of the day before or after, and the clocks may have changed.
        let is_within =
            |every: &&Frequency| (-3..=1).any(|days| (every.first..every.end).contains(&(run.shift - days * 86_400)));
        let frequency = trip.frequencies.iter().find(is_within).or(trip.frequencies.first());
        let ride = Ride {
            about_every: frequency.filter(|every| !every.is_exact).map(|every| Cost((every.headway * SECOND) as u32)),
            line: feed.lines[trip.line.index()].clone(),
            headsign: trip.calls[boards].headsign.map_or(&trip.headsign, |sign| &feed.headsigns[sign.index()]).clone(),
            trip: trip.id.clone(),
            invented: feed.invented,
            stops: stops[boards..=alights].iter().map(named).collect(),
            boarding,
            must_be_booked: !stays_on && trip.calls[boards].pickup == Stopping::IfBooked
                || !stays_aboard && trip.calls[alights].drop_off == Stopping::IfBooked,
        };
        let path = shaped.unwrap_or_else(|| positions[boards..=alights].to_vec());
        Leg { manner: Manner::Ride(Box::new(ride)), cost, path }
    }
}
