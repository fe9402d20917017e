//! The tags of a turn restriction: what it says, and to whom.

use super::access::keys;
use super::conditions::under_each_condition;
use crate::import::osm::tags::Tags;
use crate::map::Condition;
use crate::map::{ByTraffic, Conditional, Traffic, TurnRule};

/// None for a relation that is no restriction, or that never binds a car or a bike.
pub fn turn_rule(tags: Tags<'_>) -> Option<Conditional<ByTraffic<Option<TurnRule>>>> {
    let subtype = tags.get("type")?.strip_prefix("restriction")?;
    let mut rule = under_each_condition(tags, |tags| ByTraffic::from_fn(|traffic| read(tags, subtype, traffic)));
    if let Some(lifted) = old_hours(tags).and_then(|hours| Condition::outside(&hours)) {
        rule = rule.and_while(lifted, |_| ByTraffic::from_fn(|_| None));
    }
    rule.variants.iter().any(|rule| rule.car.is_some() || rule.bike.is_some()).then_some(rule)
}

/// `day_on`, `day_off`, `hour_on` and `hour_off`, which came before conditions, as opening hours.
fn old_hours(tags: Tags<'_>) -> Option<String> {
    let ranges = |on: &str, off: &str| {
        let pairs = tags.get(on)?.split(';').zip(tags.get(off)?.split(';'));
        Some(pairs.map(|(on, off)| format!("{on}-{off}")).collect::<Vec<_>>().join(","))
    };
    let parts: Vec<String> =
        [ranges("day_on", "day_off"), ranges("hour_on", "hour_off")].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join(" "))
}

/// `subtype` is empty, or as in the old `type=restriction:hgv`.
fn read(tags: Tags<'_>, subtype: &str, traffic: Traffic) -> Option<TurnRule> {
    let names_it = |name: &str| keys(traffic).contains(&name.trim());
    let is_for_others = subtype.strip_prefix(':').is_some_and(|vehicle| !names_it(vehicle));
    let is_excepted = tags.get("except").is_some_and(|names| names.split([';', ',']).any(names_it));
    if traffic == Traffic::Foot || is_for_others || is_excepted {
        return None;
    }
    let specific = keys(traffic).iter().find_map(|key| tags.get_joined("restriction:", key));
    match specific.or(tags.get("restriction"))? {
        value if value.ends_with("_on_red") => None,
        value if value.starts_with("no_") => Some(TurnRule::No),
        value if value.starts_with("only_") => Some(TurnRule::Only),
        _ => None,
    }
}
