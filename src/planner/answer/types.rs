//! The result as programs get it. Each field is the JSON field of the same name, in the answer's unit.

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
    /// The index in `plans` of the one that the scenario has chosen, if it has, and that is still among them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chosen: Option<usize>,
    /// The least total for every allowed envy, if asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub staircase: Option<Vec<StairAnswer>>,
    /// What a person should know, such as rows that were skipped.
    pub warnings: Vec<String>,
    /// The work done.
    pub stats: Stats,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) trace: Option<Vec<StepAnswer>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) field: Option<Vec<SpotAnswer>>,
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
    /// The largest detour, if detours are compared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longest_detour: Option<f64>,
    /// The largest detour minus the smallest, if detours are compared. It is then what `max_envy` limits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detour_envy: Option<f64>,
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
    /// That cost minus their direct trip's, if detours are compared. It is negative where the plan is a short cut.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detour: Option<f64>,
    /// Their cost minus the least that any plan could cost them.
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
    /// If the map has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<String>,
    /// As OpenStreetMap's `opening_hours` spells them, if the map has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours: Option<String>,
    /// Whether opening hours count, and this place is taken as open only because its own are not known.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hours_unknown: bool,
    /// As the map has it, if it does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub website: Option<String>,
}

/// A stretch of a trip in one manner.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LegAnswer {
    /// `walk`, `bike`, `car`, `transit`, `ferry`, `park`, `wait`, or `stay` where stays count;
    /// `network` or `straight` where modes do not apply.
    pub mode: &'static str,
    /// Its part of the member's cost.
    pub cost: f64,
    /// Whether the whole group travels it together.
    pub shared: bool,
    /// Points as `[lon, lat]` or `[x, y]`.
    pub path: Vec<[f64; 2]>,
    /// The local date and time, in a plan with a clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departs: Option<String>,
    /// The local date and time, in a plan with a clock.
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
    /// Whether it is the vehicle of the ride before, on which one stays seated.
    pub stays_on: bool,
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
    /// The algorithm, in milliseconds. With timetables, also finding the best plan's journeys.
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
pub(super) struct StepAnswer {
    pub caption: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<RegionAnswer>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct SpotAnswer {
    #[serde(flatten)]
    pub(super) position: SpotPosition,
    pub(super) costs: Vec<f64>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum SpotPosition {
    OnTheGlobe { lat: f64, lon: f64 },
    OnThePlane { x: f64, y: f64 },
    Node { node: i64 },
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RegionAnswer {
    pub(super) role: &'static str,
    #[serde(flatten)]
    pub(super) shape: ShapeAnswer,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) member: Option<String>,
    pub(super) bound_by: &'static str,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "shape", rename_all = "lowercase")]
pub(super) enum ShapeAnswer {
    Ellipse { foci: [[f64; 2]; 2], major_axis: f64 },
    Circle { centre: [f64; 2], radius: f64 },
}

impl Answer {
    /// The one line that `fairtrip solve --json` prints, with the trace if one was asked for.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
