//! Barriers, doors and traffic signals.

use super::access::{specific, stated};
use super::classes::Users;
use super::conditions::closures;
use super::conditions::under_each_condition;
use super::measures::fits_a_car;
use crate::import::osm::tags::Tags;
use crate::map::{Access, ByTraffic, Conditional, NodeRules, Traffic, TrafficControl};

/// None for a node that never holds anyone up.
pub fn node_rules(tags: Tags<'_>) -> Option<Conditional<NodeRules>> {
    if !is_obstacle(tags) && control(tags).is_none() {
        return None;
    }
    let read = |tags: Tags<'_>| NodeRules {
        access: ByTraffic::from_fn(|traffic| access(tags, traffic)),
        control: control(tags),
    };
    let mut rules = under_each_condition(tags, read);
    if is_obstacle(tags) {
        for closure in closures(tags) {
            rules = rules.and_while(closure, |rules| shut(tags, *rules));
        }
    }
    rules.variants.iter().any(|variant| *variant != NodeRules::FREE).then_some(rules)
}

/// Walkers and cyclists go round a bar.
fn shut(tags: Tags<'_>, rules: NodeRules) -> NodeRules {
    let is_a_bar = matches!(
        tags.get("barrier"),
        Some("lift_gate" | "swing_gate" | "sliding_beam" | "toll_booth" | "bollard" | "chain")
    );
    let access = |traffic: Traffic| match rules.access.get(traffic) {
        usual if is_a_bar && traffic != Traffic::Car => usual,
        usual => usual.max(Access::Private),
    };
    NodeRules { access: ByTraffic::from_fn(access), ..rules }
}

/// On any other node, such as a crossing or a car park, access tags are not about passing by.
fn is_obstacle(tags: Tags<'_>) -> bool {
    tags.0.iter().any(|(key, _)| matches!(*key, "barrier" | "entrance" | "door"))
}

fn control(tags: Tags<'_>) -> Option<TrafficControl> {
    match tags.get("highway")? {
        "traffic_signals" => Some(TrafficControl::Signals),
        "stop" => Some(TrafficControl::StopSign),
        _ => None,
    }
}

/// Who gets past a barrier when no access tag says otherwise. A bike may be pushed.
fn passed_by(tags: Tags<'_>, barrier: &str) -> Users {
    match barrier.trim() {
        "wall" | "fence" | "hedge" | "retaining_wall" | "city_wall" | "ditch" => Users::Nobody,
        "stile" | "kissing_gate" | "turnstile" | "full-height_turnstile" => Users::Walkers,
        "kerb" if tags.get("kerb") == Some("raised") => Users::WalkersAndCyclists,
        "gate" | "lift_gate" | "swing_gate" | "sliding_gate" | "bump_gate" | "hampshire_gate" | "sliding_beam"
        | "toll_booth" | "border_control" | "checkpoint" | "cattle_grid" | "height_restrictor" | "sally_port"
        | "arch" | "coupure" | "entrance" | "kerb" | "no" => Users::Everyone,
        // Bollards, blocks, chains, and whatever else a mapper calls a barrier.
        _ => Users::WalkersAndCyclists,
    }
}

fn access(tags: Tags<'_>, traffic: Traffic) -> Access {
    if !is_obstacle(tags) {
        return Access::Open;
    }
    if traffic == Traffic::Car && !fits_a_car(tags) {
        return Access::Closed;
    }
    let mut barriers = tags.get("barrier").unwrap_or("no").split(';');
    let gets_past = barriers.all(|barrier| passed_by(tags, barrier).include(traffic));
    let is_locked = tags.get("locked") == Some("yes") || tags.get("entrance") == Some("emergency");
    let usual = if is_locked { Access::Private } else { Access::Open };
    let own = match specific(tags, traffic, "") {
        Some(access) => access,
        // Whoever lives behind a gate has its key, whatever its sign says.
        None if gets_past => stated(tags, "access", "").unwrap_or(Access::Open).clamp(usual, Access::Private),
        None => Access::Closed,
    };
    if traffic == Traffic::Bike && gets_past { own.min(access(tags, Traffic::Foot)) } else { own }
}
