//! One member's trip in a line: when to leave, by what, any long wait, and when they are back.

use super::Export;
use crate::geometry::{Cost, Rounding};
use crate::map::Traffic;
use crate::planner::{LegKind, PlannedHop, PlannedTrip};
use crate::scenario::QueryKind;
use crate::support::text::{clipped, listed};

/// A shorter wait is not worth a guest's notice.
const LEAST_TOLD_WAIT_MINUTES: i64 = 10;

impl Export<'_> {
    /// "leave 17:32 by bus 12, back 22:31 on foot".
    pub(super) fn departure(&self, member: usize) -> String {
        let trip = &self.plan().trips[member];
        if self.has_nothing_to_do(member) {
            return "nothing to do".into();
        }
        let (there, home) = match self.solved.kind() {
            QueryKind::Outing => (&trip.hops[..1], &trip.hops[trip.hops.len() - 1..]),
            QueryKind::Errands | QueryKind::Meetup => (&trip.hops[..], &[][..]),
        };
        let times: Vec<&str> =
            trip.itinerary.iter().filter(|line| line.is_stop).filter_map(|line| line.time.as_deref()).collect();
        let [way_there, way_home] = [there, home].map(means);
        let mut parts = Vec::new();
        parts.push(match times.first() {
            _ if trip.hops.iter().all(|hop| hop.shared || hop.cost == Cost::ZERO) => return "already there".into(),
            Some(leaves) => format!("leave {leaves} {way_there}"),
            None => way_there.clone(),
        });
        parts.extend(self.early_arrival(trip));
        let rides_home = home.iter().flat_map(|hop| &hop.legs).any(|leg| leg.ride.is_some());
        let way_home = if way_home == way_there && !rides_home { "" } else { &way_home };
        let back = if self.solved.overview.members[member].end_elsewhere().is_some() { "arrive" } else { "back" };
        match times.last() {
            Some(ends) if self.solved.kind().has_ends() => parts.push(format!("{back} {ends} {way_home}")),
            Some(_) => {}
            None => parts.push(format!("{} {}", self.trip(member), self.solved.overview.extent(member))),
        }
        parts.iter().map(|part| part.trim()).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn has_nothing_to_do(&self, member: usize) -> bool {
        self.solved.kind().shares_out() && self.plan().trips[member].hops.len() == 1
    }

    /// "there 25 min early".
    fn early_arrival(&self, trip: &PlannedTrip) -> Option<String> {
        let is_the_meeting =
            |hop: &&PlannedHop| hop.reaches.is_some_and(|stop| self.plan().stops[stop].member.is_none());
        let hop = trip.hops.iter().find(is_the_meeting)?;
        let arrives = hop.legs.iter().rfind(|leg| leg.kind != LegKind::Wait).map_or(hop.begins, |leg| leg.arrives)?;
        let minutes = Rounding::MINUTES.nearest(arrives.local.duration_until(self.plan().meets?.local).as_secs_f64());
        (minutes >= LEAST_TOLD_WAIT_MINUTES).then(|| format!("there {} early", Rounding::MINUTES.say(minutes)))
    }
}

/// "by bus 12 and bus 3", "by car" or "on foot". A walk to a vehicle goes unsaid.
fn means(hops: &[PlannedHop]) -> String {
    let mut vehicles: Vec<String> = Vec::new();
    let mut walks = false;
    for leg in hops.iter().flat_map(|hop| &hop.legs) {
        match leg.kind {
            LegKind::Street(Traffic::Foot) => walks = true,
            LegKind::Street(Traffic::Bike) => vehicles.push("bike".into()),
            LegKind::Street(Traffic::Car) => vehicles.push("car".into()),
            LegKind::Ferry => vehicles.push("ferry".into()),
            LegKind::Ride => vehicles.extend(leg.ride.iter().map(|ride| clipped(&ride.vehicle, 24))),
            LegKind::Network | LegKind::Straight | LegKind::Park | LegKind::Wait => {}
        }
    }
    vehicles.dedup();
    match (vehicles.is_empty(), walks) {
        (false, _) => format!("by {}", listed(&vehicles, "and")),
        (true, true) => "on foot".into(),
        (true, false) => String::new(),
    }
}
