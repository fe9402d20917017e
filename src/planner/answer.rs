//! The result as programs get it. Each field is the JSON field of the same name, in the answer's unit.

use super::{Hop, Options, Solved};
use crate::geometry::{Outline, Point, Surface};
use crate::routing::Manner;
use crate::routing::transit::Moment;
use crate::solve::trace::{Region, Role, Step};
use crate::solve::{Plan, Visit};
use crate::support::Result;
use serde::Serialize;

/// Whether the threshold could be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The plans answer the question.
    Ok,
    /// No plan meets `max_envy`; the one plan given has the least envy.
    Infeasible,
}

/// The answer to a scenario.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// Whether the threshold could be met.
    pub status: Status,
    /// `m`, `s`, or `units` for a research network's own.
    pub unit: &'static str,
    /// False if the algorithm may have missed a better plan.
    pub exact: bool,
    /// The least to add to `max_envy`, when no plan meets it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extra_envy_needed: Option<f64>,
    /// How many choices of one place per stop meet an outing's `max_envy`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feasible_combinations: Option<u128>,
    /// The best first. Never empty.
    pub plans: Vec<PlanAnswer>,
    /// The least total for every allowed envy, if asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub staircase: Option<Vec<StairAnswer>>,
    /// What a person should know, such as rows that were skipped.
    pub warnings: Vec<String>,
    /// The work done.
    pub stats: Stats,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<StepAnswer>>,
}

/// One plan.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PlanAnswer {
    /// The sum of the members' costs.
    pub total: f64,
    /// The largest of them.
    pub longest: f64,
    /// The largest minus the smallest.
    pub envy: f64,
    /// This total over the least of any plan; none if the algorithm does not know it, or only it is 0.
    pub price_of_fairness: Option<f64>,
    /// In the scenario's order.
    pub members: Vec<MemberAnswer>,
}

/// One member's part in a plan.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MemberAnswer {
    /// As in the scenario, or else a letter.
    pub name: String,
    /// What their trip costs.
    pub cost: f64,
    /// That cost minus the least that any plan could cost them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_of_friendship: Option<f64>,
    /// The places that they visit, in order.
    pub stops: Vec<StopAnswer>,
    /// Their way, if asked for. The legs' costs add up to theirs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub legs: Option<Vec<LegAnswer>>,
}

/// A place that is visited.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StopAnswer {
    /// What `pinned` and `ruled_out` call it by.
    pub id: String,
    /// Empty if it has none.
    pub name: String,
    /// The category that it serves.
    pub category: String,
    /// On a map that lies on the globe.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lat: Option<f64>,
    /// On a map that lies on the globe.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lon: Option<f64>,
    /// On a research network with coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    /// On a research network with coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// The research network's node, if the place was given by one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub node: Option<i64>,
}

/// A stretch of a trip in one manner.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LegAnswer {
    /// `walk`, `bike`, `car`, `transit` or `wait`; `network` or `straight` where modes do not apply.
    pub mode: &'static str,
    /// Its part of the member's cost.
    pub cost: f64,
    /// Whether the whole group travels it together.
    pub shared: bool,
    /// Points as `[lon, lat]` or `[x, y]`.
    pub path: Vec<[f64; 2]>,
    /// The local date and time, in a plan with timetables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departs: Option<String>,
    /// The local date and time, in a plan with timetables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arrives: Option<String>,
    /// For a ride. In JSON its fields are the leg's own.
    #[serde(flatten)]
    pub ride: Option<RideAnswer>,
}

/// The vehicle of a leg.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RideAnswer {
    /// The line's short name, or else its long one.
    pub line: String,
    /// Where the vehicle says that it goes.
    pub headsign: String,
    /// The feed's `trip_id`.
    pub trip: String,
    /// The stops' names, from boarding to alighting.
    pub stops: Vec<String>,
}

/// From this envy on, this total is possible.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct StairAnswer {
    /// The least `max_envy` that allows it.
    pub envy: f64,
    /// The least total within that envy.
    pub total: f64,
}

/// The work behind an answer.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The algorithm alone, in milliseconds.
    pub solve_ms: f64,
    /// Before that: preparing the streets and joining members and places to them.
    pub prepare_ms: f64,
    /// The pairs, combinations, places or venues that it could have examined.
    pub candidates: u128,
    /// Those that it did.
    pub examined: u128,
    /// The share that it did not.
    pub pruning_rate: f64,
    /// Places taken from an R*-tree.
    pub places_retrieved: u64,
    /// R*-tree nodes opened.
    pub tree_nodes_read: u64,
    /// Shortest-path searches, or for the meetup paper's algorithms whole sequenced routes.
    pub routes_computed: u64,
}

#[derive(Clone, Debug, Serialize)]
struct StepAnswer {
    caption: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    regions: Vec<RegionAnswer>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RegionAnswer {
    role: &'static str,
    #[serde(flatten)]
    shape: ShapeAnswer,
    #[serde(skip_serializing_if = "Option::is_none")]
    member: Option<String>,
    bound_by: &'static str,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "shape", rename_all = "lowercase")]
enum ShapeAnswer {
    Ellipse { foci: [[f64; 2]; 2], major_axis: f64 },
    Circle { centre: [f64; 2], radius: f64 },
}

impl Answer {
    /// The one line that `fairtrip solve --json` prints, with the trace if one was asked for.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl Solved {
    pub(crate) fn answer(&self, options: &Options) -> Result<Answer> {
        let (unit, work) = (self.problem.unit, self.outcome.work);
        let stair =
            |stair: crate::solve::Stair| StairAnswer { envy: unit.value(stair.envy), total: unit.value(stair.total) };
        let step = |step: &Step| StepAnswer {
            caption: step.caption.clone(),
            regions: step.regions.iter().map(|region| self.region_answer(region)).collect(),
        };
        Ok(Answer {
            status: if self.outcome.infeasible { Status::Infeasible } else { Status::Ok },
            unit: unit.kind.symbol(),
            exact: !self.outcome.inexact,
            extra_envy_needed: self.extra_envy_needed(),
            feasible_combinations: self.outcome.feasible_combinations,
            plans: self.outcome.plans.iter().map(|plan| self.plan_answer(plan, options)).collect::<Result<_>>()?,
            staircase: options
                .staircase
                .then(|| self.staircase(&options.control))
                .transpose()?
                .map(|stairs| stairs.into_iter().map(stair).collect()),
            warnings: self.warnings.clone(),
            stats: Stats {
                solve_ms: self.solving_time.as_secs_f64() * 1e3,
                prepare_ms: self.posing_time.as_secs_f64() * 1e3,
                candidates: work.candidates,
                examined: work.examined,
                pruning_rate: work.pruning_rate(),
                places_retrieved: work.places_retrieved,
                tree_nodes_read: work.tree_nodes_read,
                routes_computed: work.routes_computed,
            },
            trace: self.trace.as_ref().map(|trace| trace.steps.iter().map(step).collect()),
        })
    }

    fn plan_answer(&self, plan: &Plan, options: &Options) -> Result<PlanAnswer> {
        let (unit, score) = (self.problem.unit, plan.score());
        let routes = options.routes.then(|| self.routes(plan, &options.control)).transpose()?;
        let member = |(index, member): (usize, &crate::scenario::Member)| MemberAnswer {
            name: member.label(index),
            cost: unit.value(plan.costs[index]),
            cost_of_friendship: self.outcome.least.as_ref().map(|(_, own)| unit.value(plan.costs[index] - own[index])),
            stops: plan.visits[index].iter().map(|visit| self.stop_answer(visit)).collect(),
            legs: routes.as_ref().map(|routes| routes[index].iter().flat_map(|hop| self.leg_answers(hop)).collect()),
        };
        Ok(PlanAnswer {
            total: unit.value(score.total),
            longest: unit.value(score.longest),
            envy: unit.value(score.envy),
            price_of_fairness: self.price_of_fairness(plan),
            members: self.spec.members().iter().enumerate().map(member).collect(),
        })
    }

    pub(crate) fn stop_answer(&self, visit: &Visit) -> StopAnswer {
        let (map, place) = (self.world.map(), self.world.places.get(visit.place()));
        let on_globe = map.frame.lon_lat(place.at);
        let on_plane = Some(place.at).filter(|_| map.frame.has_coordinates() && map.frame.surface != Surface::Earth);
        let node = if let crate::map::Network::Research(network) = &map.network {
            place.node.map(|node| network.number(node))
        } else {
            None
        };
        StopAnswer {
            id: place.id.to_owned(),
            name: place.name.to_owned(),
            category: visit.layer.category.clone(),
            lat: on_globe.map(|at| at.y),
            lon: on_globe.map(|at| at.x),
            x: on_plane.map(|at| at.x),
            y: on_plane.map(|at| at.y),
            node,
        }
    }

    pub(crate) fn leg_answers(&self, hop: &Hop) -> Vec<LegAnswer> {
        let time = |moment: Option<Moment>| Some(self.wall_clock(moment?)?.to_string());
        let mut now = hop.begins;
        let answer = |leg: &crate::routing::Leg| {
            let (mode, ride) = match &leg.manner {
                Manner::Street(Some(mode)) => (mode.name(), None),
                Manner::Street(None) if self.spec.metric == crate::scenario::Metric::Straight => ("straight", None),
                Manner::Street(None) => ("network", None),
                Manner::Wait => ("wait", None),
                Manner::Ride(ride) => (
                    "transit",
                    Some(RideAnswer {
                        line: ride.line.name.clone(),
                        headsign: ride.headsign.clone(),
                        trip: ride.trip.clone(),
                        stops: ride.stops.clone(),
                    }),
                ),
            };
            let departs = time(now);
            now = now.map(|now| now + leg.cost.0 as Moment);
            let path = leg.path.iter().map(|&point| point.into()).collect();
            LegAnswer {
                mode,
                cost: self.problem.unit.value(leg.cost),
                shared: hop.shared,
                path,
                departs,
                arrives: time(now),
                ride,
            }
        };
        hop.legs.iter().map(answer).collect()
    }

    pub(crate) fn region_answer(&self, region: &Region) -> RegionAnswer {
        let on_map = |point: Point| self.world.map().frame.map_from_plane(point).into();
        RegionAnswer {
            role: if region.role == Role::Search { "search" } else { "known" },
            shape: match region.outline {
                Outline::Ellipse(ellipse) => {
                    ShapeAnswer::Ellipse { foci: ellipse.foci.map(on_map), major_axis: ellipse.major_axis }
                }
                Outline::Circle { centre, radius } => ShapeAnswer::Circle { centre: on_map(centre), radius },
            },
            member: region.member.map(|member| self.problem.members[member].name.clone()),
            bound_by: region.bound_by,
        }
    }
}
