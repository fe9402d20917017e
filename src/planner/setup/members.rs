//! Where each member starts and ends, joined to the streets of their mode.

use super::ProblemBuilder;
use super::positions::swap_advice;
use crate::geometry::{Cost, Unit, great_circle};
use crate::routing::{Direction, JOINING_METRES, Location, Sweep, Waypoint, Waypoints};
use crate::scenario::{Member, Metric, Mode, Position};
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
        let start = self.join(member.mode, home[0], &format!("{name}'s start"))?;
        let end = self.join(member.mode, home[1], &format!("{name}'s end"))?;
        self.warn_if_off_the_streets(&name, [("start", start), ("end", end)]);
        let router = self.router_of(member.mode);
        Ok(Traveller {
            name,
            router,
            start: Waypoints::shared(vec![start]),
            end: Waypoints::shared(vec![end]),
            most: member.most.map(|most| unit.within(most)),

            direct: None,
            handicap: Cost::ZERO,
        })
    }

    /// A car stays at the first stop unless the group drives. A bike comes along if it is ridden or pushed.
    pub(super) fn homeward(&self, mode: Mode) -> Homeward {
        let modes_apply = self.dataset.map().has_streets() && self.scenario.metric != Metric::Straight;
        let moves_on = self.scenario.query.categories().len() > 1;
        let together = self.scenario.group_mode().unwrap_or_default();
        let stays_behind = match mode {
            Mode::Walk | Mode::Transit => false,
            Mode::Bike => !matches!(together, Mode::Bike | Mode::Walk),
            Mode::Car => together != Mode::Car,
        };
        if modes_apply && moves_on && stays_behind { Homeward::FromTheFirstStop } else { Homeward::FromTheLastStop }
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
            member.handicap = dearest - member.direct.unwrap_or_default();
        }
        Ok(())
    }

    fn join(&self, mode: Mode, location: Location, what: &str) -> Result<Waypoint> {
        self.routers[self.router_of(mode)].join(location, JOINING_METRES).ok_or_else(|| {
            let travel = match mode {
                Mode::Walk | Mode::Transit => "walk",
                Mode::Bike => "cycle",
                Mode::Car => "drive",
            };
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
