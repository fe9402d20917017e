//! Fills an [`Answer`] in from what was solved.

use super::types::*;
use crate::geometry::Cost;
use crate::geometry::{Outline, Point, Surface, Unit};
use crate::map::Traffic;
use crate::planner::solving::ground::Spot;
use crate::planner::{Hop, LegKind, Options, PlannedLeg, Routes, Solved};
use crate::routing::transit::Moment;
use crate::solve::Score;

use crate::solve::trace::{Region, Role, Step};
use crate::solve::{Solution, Visit};
use crate::support::{Control, ErrorKind, Result};

impl Solved {
    pub(crate) fn answer(&self, options: &Options) -> Result<Answer> {
        let mut answer = self.answer_without_plans(options)?;
        for plan in &self.outcome.plans {
            let routes = options.routes.then(|| self.routes(plan, &options.control)).transpose()?;
            answer.plans.push(self.plan_answer(plan, routes.as_ref()));
        }
        Ok(answer)
    }

    pub(in crate::planner) fn answer_without_plans(&self, options: &Options) -> Result<Answer> {
        let unit = self.problem.unit;
        let work = self.outcome.work;
        let stair =
            |stair: crate::solve::Stair| StairAnswer { envy: unit.value(stair.envy), total: unit.value(stair.total) };
        let step = |step: &Step| StepAnswer {
            caption: step.caption.clone(),
            regions: step
                .regions
                .iter()
                .filter(|region| region.has_an_outline())
                .map(|region| self.region_answer(region))
                .collect(),
        };
        let mut warnings = self.warnings.clone();
        let staircase = match options.staircase.then(|| self.staircase(&options.control)) {
            // The plans are worth having without it.
            Some(Err(error)) if error.kind() == ErrorKind::Limit => {
                warnings.push(format!("The staircase is left empty. {error}"));
                Some(Vec::new())
            }
            staircase => staircase.transpose()?,
        };
        Ok(Answer {
            status: if self.outcome.infeasible { Status::Infeasible } else { Status::Ok },
            unit: unit.kind.symbol(),
            exact: !self.outcome.inexact,
            extra_envy_needed: self.extra_envy_needed(),
            feasible_combinations: self.outcome.feasible_combinations,
            plans: Vec::new(),
            chosen: self.index_of(&self.scenario.chosen),
            staircase: staircase.map(|stairs| stairs.into_iter().map(stair).collect()),
            warnings,
            stats: Stats {
                solve_ms: self.solving_time.as_secs_f64() * 1e3,
                prepare_ms: self.setup_time.as_secs_f64() * 1e3,
                candidates: work.candidates,
                examined: work.examined,
                pruning_rate: work.pruning_rate(),
                places_retrieved: work.places_retrieved,
                tree_nodes_read: work.tree_nodes_read,
                routes_computed: work.routes_computed,
            },
            trace: self.trace.as_ref().map(|trace| trace.steps.iter().map(step).collect()),
            field: options.field.map(|stop| self.field_answer(stop, &options.control)).transpose()?,
        })
    }

    fn field_answer(&self, stop: usize, control: &Control) -> Result<Vec<SpotAnswer>> {
        let map = self.dataset.map();
        let ground = self.whole_ground(control)?;
        let field = self.field(self.chosen(), stop, &ground, control)?;
        let answer = |(index, spot): (usize, &Spot)| {
            let at = spot.location.at;
            let position = match spot.location.node {
                None => SpotPosition::OnTheGlobe { lat: at.y, lon: at.x },
                Some(_) if map.is_a_plane() => SpotPosition::OnThePlane { x: at.x, y: at.y },
                Some(_) => SpotPosition::Node { node: spot.number },
            };
            Some(SpotAnswer {
                position,
                costs: field.costs_at(index)?.map(|cost| self.problem.unit.value(cost)).collect(),
            })
        };
        Ok(ground.spots.iter().enumerate().filter_map(answer).collect())
    }

    pub(in crate::planner) fn plan_answer(&self, plan: &Solution, routes: Option<&Routes>) -> PlanAnswer {
        let unit = self.problem.unit;
        let score = plan.score();
        let own_ways =
            self.problem.members.iter().zip(&plan.costs).map(|(member, &cost)| cost + member.handicap - member.carried);
        let member = |(index, member): (usize, &crate::scenario::Member)| MemberAnswer {
            name: member.label(index),
            cost: unit.value(plan.costs[index]),
            detour: self.detour(plan, index),
            cost_of_friendship: self.outcome.least.as_ref().map(|(_, own)| unit.value(plan.costs[index] - own[index])),
            stops: plan.visits[index].iter().map(|visit| self.stop_answer(visit)).collect(),
            legs: routes.map(|routes| self.trip_answer(&routes[index])),
        };
        PlanAnswer {
            total: unit.value(score.total),
            longest: unit.value(score.longest),
            envy: unit.value(score.envy),
            longest_detour: (0..plan.costs.len()).filter_map(|member| self.detour(plan, member)).reduce(f64::max),
            detour_envy: self.problem.compares_detours().then(|| unit.value(Score::of_each(own_ways).envy)),
            price_of_fairness: self.price_of_fairness(plan),
            members: self.scenario.members().iter().enumerate().map(member).collect(),
        }
    }

    pub(crate) fn stop_answer(&self, visit: &Visit) -> StopAnswer {
        let map = self.dataset.map();
        let place = self.problem.places.get(visit.place());
        let details = self.problem.places.details(visit.place());
        let known = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        let on_globe = map.frame.lon_lat(self.position(visit));
        let is_on_a_plane = map.frame.has_coordinates() && map.frame.surface != Surface::Earth;
        let on_plane = is_on_a_plane.then_some(place.at);
        let node = if let crate::map::Network::Research(network) = &map.network {
            place.node.map(|node| network.number(node))
        } else {
            None
        };
        // A program that pins a list's place by its number expects that id back.
        let pinned_by_number =
            self.scenario.pinned.values().find(|id| self.problem.places.lasting_id(id) == Some(place.id));
        StopAnswer {
            id: pinned_by_number.map_or(place.id, String::as_str).to_owned(),
            name: place.name.to_owned(),
            category: visit.layer.category.clone(),
            lat: on_globe.map(|at| at.y),
            lon: on_globe.map(|at| at.x),
            x: on_plane.map(|at| at.x),
            y: on_plane.map(|at| at.y),
            node,
            address: known(details.address),
            hours: known(details.hours),
            hours_unknown: self.has_unknown_hours(visit),
            website: known(details.website),
        }
    }

    /// The legs add up to the member's cost, so a stay that counts is one of them.
    fn trip_answer(&self, hops: &[Hop]) -> Vec<LegAnswer> {
        let mut legs = Vec::new();
        for (index, hop) in hops.iter().enumerate() {
            legs.extend(self.leg_answers(hop));
            let stay = self.counted_stay(hops, index);
            if let Some(errand) = &hop.reaches
                && stay > Cost::ZERO
            {
                let time = |after: Cost| Some(self.wall_clock(hop.ends()? + after.0 as Moment)?.to_string());
                legs.push(LegAnswer {
                    mode: "stay",
                    cost: self.problem.unit.value(stay),
                    shared: false,
                    path: vec![self.position(errand).into()],
                    departs: time(Cost::ZERO),
                    arrives: time(stay),
                    ride: None,
                });
            }
        }
        legs
    }

    pub(crate) fn leg_answers(&self, hop: &Hop) -> Vec<LegAnswer> {
        self.legs(hop).iter().map(|leg| LegAnswer::new(leg, hop.shared, self.problem.unit)).collect()
    }

    pub(crate) fn region_answer(&self, region: &Region) -> RegionAnswer {
        let on_map = |point: Point| self.dataset.map().frame.map_from_plane(point).into();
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

impl LegAnswer {
    pub(crate) fn new(leg: &PlannedLeg, shared: bool, unit: Unit) -> Self {
        let mode = match leg.kind {
            LegKind::Street(Traffic::Foot) => "walk",
            LegKind::Street(Traffic::Bike) => "bike",
            LegKind::Street(Traffic::Car) => "car",
            LegKind::Network => "network",
            LegKind::Straight => "straight",
            LegKind::Ferry => "ferry",
            LegKind::Ride => "transit",
            LegKind::Park => "park",
            LegKind::Wait => "wait",
        };
        let ride = leg.ride.clone().map(|ride| RideAnswer {
            line: ride.line,
            headsign: ride.headsign,
            trip: ride.trip,
            stops: ride.stops,
            stays_on: ride.stays_on,
        });
        Self {
            mode,
            cost: unit.value(leg.cost),
            shared,
            path: leg.path.iter().map(|&point| point.into()).collect(),
            departs: leg.departs.map(|when| when.local.to_string()),
            arrives: leg.arrives.map(|when| when.local.to_string()),
            ride,
        }
    }
}
