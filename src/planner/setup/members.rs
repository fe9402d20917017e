//! Where each member starts and ends, joined to the streets of their mode.

use super::ProblemBuilder;
use super::means::Means;
use super::positions::swap_advice;
use crate::geometry::{Cost, Unit, great_circle};
use crate::routing::{Direction, JOINING_METRES, Location, Sweep, Waypoint, Waypoints};
use crate::scenario::{Member, Metric, Position};
use crate::solve::WayHome;
use crate::solve::{Homeward, Traveller};
use crate::support::text::clipped;
use crate::support::{Error, Result};

const SURPRISING_STRETCH_METRES: f64 = 200.0;

impl ProblemBuilder<'_> {
    /// At a meetup they end where they meet, so `to` plays no part.
    pub(super) fn start_and_end(&self, member: &Member, index: usize) -> Result<[Location; 2]> {
        let locate = |position: &Position| {
            self.dataset.locate(position).map_err(|fault| Error::scenario(format!("{} {fault}.", member.label(index))))
        };
        let end = if self.scenario.query.kind().has_ends() { member.to.as_ref() } else { None };
        Ok([locate(&member.from)?, locate(end.unwrap_or(&member.from))?])
    }

    pub(super) fn traveller(
        &mut self,
        member: &Member,
        index: usize,
        home: [Location; 2],
        unit: Unit,
    ) -> Result<Traveller> {
        let name = clipped(&member.label(index), 60);
        let map = self.dataset.map();
        let is_far_outside =
            |location: &Location| map.frame.bounds.distance_to(location.at) > map.frame.bounds.longer_side();
        if !map.has_streets() && home.iter().any(is_far_outside) {
            self.warnings.push(format!("{name} is far outside the network; are the coordinates in its plane?"));
        }
        let means = Means::of_member(member);
        let router = self.router_of(means);
        let router_home = self.router_home(means);
        let start = self.join(router, means, home[0], &format!("{name}'s start"))?;
        let end = self.join(router, means, home[1], &format!("{name}'s end"))?;
        let end_afterwards = self.join(router_home, means, home[1], &format!("{name}'s end"))?;
        self.warn_if_off_the_streets(&name, [("start", start), ("end", end)]);
        let carried = unit.within(member.carried);
        Ok(Traveller {
            name,
            router,
            start: Waypoints::shared(vec![start]),
            end: Waypoints::shared(vec![end]),
            way_home: WayHome { router: router_home, end: Waypoints::shared(vec![end_afterwards]) },
            most: member.most.map(|most| unit.within(most)),

            direct: None,
            carried,
            handicap: carried,
        })
    }

    pub(super) fn homeward(&self, means: Means) -> Homeward {
        let has_vehicles = self.dataset.map().has_streets() && self.scenario.metric != Metric::Straight;
        let moves_on = self.scenario.query.categories().len() > 1;
        let stays_behind = Means::of_group(self.scenario).is_some_and(|together| means.leaves_a_vehicle(together));
        if has_vehicles && moves_on && stays_behind { Homeward::FromTheFirstStop } else { Homeward::FromTheLastStop }
    }

    /// Gives each member the direct trip that their detour is measured from. A rider's leaves at the clock's start.
    pub(super) fn measure_direct_trips(&self, members: &mut [Traveller]) -> Result<()> {
        for member in members.iter_mut() {
            let sweep = Sweep::new(&member.start, &member.end, Direction::Forward, self.control);
            let direct = self.routers[member.router].spread_one(sweep, &[Cost::ZERO])?[0];
            if !direct.is_finite() {
                return Err(Error::no_plan(format!(
                    "{} cannot get from their start to their end, so there is no detour to compare. Move one of them.",
                    member.name
                )));
            }
            member.direct = Some(direct);
        }
        let dearest = members.iter().filter_map(|member| member.direct).max().unwrap_or_default();
        for member in members {
            member.handicap = dearest - member.direct.unwrap_or_default() + member.carried;
        }
        Ok(())
    }

    fn join(&self, router: usize, means: Means, location: Location, what: &str) -> Result<Waypoint> {
        self.routers[router].join(location, JOINING_METRES).ok_or_else(|| {
            let travel = means.verb();
            let advice = swap_advice(self.dataset.map(), location.at).unwrap_or("; move it onto the map");
            Error::scenario(format!("{what} is more than 1 km from any street that they can {travel} on{advice}."))
        })
    }

    /// A marker in the sea or a field is more often a slip than meant.
    fn warn_if_off_the_streets(&mut self, name: &str, ends: [(&str, Waypoint); 2]) {
        for (which, waypoint) in ends {
            let metres = waypoint.joins_at().map_or(0.0, |street| great_circle(waypoint.at, street));
            if metres > SURPRISING_STRETCH_METRES {
                self.warnings.push(format!(
                    "{name}'s {which} is {metres:.0} m from any street that they can use; that counts as a straight \
                     line."
                ));
                return;
            }
        }
    }
}
