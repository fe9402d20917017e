//! Why an outing has no plan.

use super::pairs::Pairs;
use crate::geometry::Cost;
use crate::routing::{Direction::Forward, Row};
use crate::scenario::Order;
use crate::support::{Error, Result};
use std::sync::Arc;

impl Pairs<'_> {
    /// Says who or what stands in the way, once it is known that no plan can be travelled. It looks at the streets
    /// alone: the planner lifts limits and opening hours to see whether they are the cause.
    pub fn obstacle(&self) -> Error {
        self.find_obstacle().map_or_else(|error| error, Error::no_plan)
    }

    fn find_obstacle(&self) -> Result<String> {
        let context = self.context;
        let problem = self.context.problem;
        let outing = self.tour.outing;
        let first = &self.firsts.category;
        let last = &self.lasts.category;
        let is_stuck = |row: &[Cost]| !row.iter().any(|cost| cost.is_finite());
        let slowest = |rows: &[Arc<Row>], slot: usize| rows.iter().map(|row| row[slot]).max().unwrap_or(Cost::ZERO);
        for (index, member) in problem.members.iter().enumerate() {
            if is_stuck(&self.own.by_first[index]) && self.own.takes_the_way_back(index) {
                let name = &member.name;
                return Ok(format!("{name} cannot get to any {first} and from there to their end. Change their mode."));
            } else if is_stuck(&self.own.by_first[index]) {
                return Ok(format!(
                    "{} cannot reach any {first} from their start. Move it, or change their mode.",
                    member.name
                ));
            } else if is_stuck(&self.own.by_last[index]) {
                return Ok(format!(
                    "{} cannot get from any {last} to their end. Move it, or change their mode.",
                    member.name
                ));
            }
        }
        let mut reached: Row = (0..self.firsts.len())
            .map(|slot| if slowest(&self.own.by_first, slot).is_finite() { Cost::ZERO } else { Cost::NEVER })
            .collect();
        if is_stuck(&reached) {
            let apart = (1..self.own.by_first.len())
                .find(|&upto| (0..reached.len()).all(|slot| !slowest(&self.own.by_first[..=upto], slot).is_finite()));
            return Ok(format!(
                "{} cannot reach any {first} that the others can. Move their start.",
                problem.members[apart.unwrap_or(0)].name
            ));
        }
        let in_order = if outing.order == Order::Given { problem.layers.as_slice() } else { &[] };
        for hop in in_order.windows(2) {
            let sweep = context.sweep(&hop[0].waypoints[outing.router], &hop[1].waypoints[outing.router], Forward);
            reached = context.spread_one(outing.router, sweep, &hop[0].all_passed(&reached, Forward))?;
            if is_stuck(&reached) {
                return Ok(format!(
                    "The group cannot get from any {} that it reaches to any {}.",
                    hop[0].category, hop[1].category
                ));
            }
        }
        let homeward =
            (0..reached.len()).any(|slot| reached[slot].is_finite() && slowest(&self.own.by_last, slot).is_finite());
        let repeated = self.tour.stops.iter().find(|stop| !stop.alike.is_empty());
        Ok(match repeated {
            _ if outing.order == Order::Any => "In no order can the group get to all of its stops and home.".into(),
            Some(stop) if homeward => {
                format!("The group cannot reach enough different places of {}.", stop.layer.category)
            }
            None if homeward && self.own.returning > 0 => {
                format!("There is no way back from any {last} to a vehicle at the {first}.")
            }
            _ => format!("There is no {last} that the group reaches and from which every member can get to their end."),
        })
    }
}
