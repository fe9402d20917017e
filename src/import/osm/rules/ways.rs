//! Puts a way's class, access, directions and speeds together.

use super::access::{is_right_of_way, specific, stated};
use super::classes::is_car_train;
use super::classes::is_platform;
use super::classes::{Class, class_of, is_ferry};
use super::conditions::closures;
use super::conditions::under_each_condition;
use super::directions::directions;
use super::measures::{fits_a_car, kmh};
use super::speeds::CAR_TRAIN_KMH;
use super::speeds::{BIKE_ON_STEPS_KMH, FERRY_KMH, bike_speed, car_speed};
use crate::import::osm::tags::Tags;
use crate::map::Condition;
use crate::map::Form;
use crate::map::{Access, ByTraffic, Conditional, Passage, Setting, Speed, Traffic, WayRules};

const SIDES: [&str; 2] = [":forward", ":backward"];
const EXPRESSWAY_KMH: f64 = 80.0;

/// None for a way that no one can ever use.
pub fn way_rules(tags: Tags<'_>) -> Option<Conditional<WayRules>> {
    let class = class_of(tags)?;
    let mut rules = under_each_condition(tags, |tags| read(tags, class));
    // Whoever is behind a shut gate gets out, but no ferry sails for them.
    let shut = if is_ferry(tags) { Access::Closed } else { Access::Private };
    for closure in closures(tags) {
        rules = rules.and_while(closure, |rules| no_more_than(*rules, shut));
    }
    if is_ice(tags)
        && let Some(frost) = Condition::parse("frost")
    {
        // With no date it is water, as it is for most of the year.
        let mut frozen = rules.variants.clone().into_iter();
        rules = rules
            .map(|rules| no_more_than(*rules, Access::Closed))
            .and_while(frost, |thawed| frozen.next().unwrap_or(*thawed));
    }
    rules.variants.iter().any(WayRules::is_open_to_anyone).then_some(rules)
}

fn is_ice(tags: Tags<'_>) -> bool {
    tags.affirms("ice_road") || tags.affirms("winter_road") || tags.get("surface") == Some("ice")
}

fn no_more_than(mut rules: WayRules, access: Access) -> WayRules {
    for passage in rules.passages_mut() {
        passage.access = passage.access.max(access);
    }
    rules
}

/// Whether a closed way or a multipolygon is open ground that people cross where they like.
pub fn is_square(tags: Tags<'_>) -> bool {
    let is_area = tags.get("area") == Some("yes") || tags.get("type") == Some("multipolygon");
    is_area
        && (is_platform(tags)
            || matches!(tags.get("highway"), Some("pedestrian" | "footway" | "path" | "living_street" | "platform")))
}

fn read(tags: Tags<'_>, class: Class) -> WayRules {
    let foot = passages(tags, class, Traffic::Foot);
    let ridden = passages(tags, class, Traffic::Bike);
    let bike = [0, 1].map(|side| ridden_or_pushed(tags, ridden[side], foot[side]));
    let car = passages(tags, class, Traffic::Car);
    WayRules {
        passages: ByTraffic { foot, bike, car },
        setting: setting(tags),
        priority: class.priority,
        form: form(tags),
    }
}

fn passages(tags: Tags<'_>, class: Class, traffic: Traffic) -> [Passage; 2] {
    if !is_fit_for(tags, traffic) {
        return [Passage::CLOSED; 2];
    }
    let directions = directions(tags, traffic);
    let is_usual = is_usually_open(tags, class, traffic);
    [0, 1].map(|side| {
        let access = match specific(tags, traffic, SIDES[side]) {
            Some(access) => access,
            None if is_right_of_way(tags, traffic) => Access::Open,
            None if is_usual && is_too_fast_for(tags, traffic) => {
                stated(tags, "access", SIDES[side]).unwrap_or(Access::Open).max(Access::Limited)
            }
            // `access=yes` lifts a ban; it does not make a footway a road.
            None if is_usual => stated(tags, "access", SIDES[side]).unwrap_or(Access::Open),
            None => Access::Closed,
        };
        if access == Access::Closed || !directions.allow(side) {
            return Passage::CLOSED;
        }
        let speed = match traffic {
            _ if is_car_train(tags) => Speed::from_kmh(CAR_TRAIN_KMH),
            _ if is_ferry(tags) => Speed::from_kmh(FERRY_KMH),
            Traffic::Foot => Speed::WALKING,
            Traffic::Bike => bike_speed(tags, class),
            Traffic::Car => car_speed(tags, class, SIDES[side]),
        };
        Passage { access, is_on_foot: traffic == Traffic::Foot, speed }
    })
}

fn is_usually_open(tags: Tags<'_>, class: Class, traffic: Traffic) -> bool {
    match traffic {
        // `segregated` is only tagged where walkers and cyclists share a way.
        Traffic::Foot if tags.get("segregated").is_some() || has_sidewalk(tags) => true,
        Traffic::Foot | Traffic::Bike => class.users.include(traffic) && !tags.affirms("motorroad"),
        Traffic::Car => class.users.include(traffic) && tags.get("service") != Some("emergency_access"),
    }
}

/// A fast dual carriageway with no lane or pavement of one's own. The law may allow it, but no one would follow.
fn is_too_fast_for(tags: Tags<'_>, traffic: Traffic) -> bool {
    let has_a_lane = |&(key, value): &(&str, &str)| key.starts_with("cycleway") && !matches!(value, "no" | "separate");
    let has_room = match traffic {
        Traffic::Foot => has_sidewalk(tags),
        Traffic::Bike => tags.0.iter().any(has_a_lane),
        Traffic::Car => true,
    };
    let is_fast = tags.get("maxspeed").and_then(kmh).is_some_and(|limit| limit >= EXPRESSWAY_KMH);
    tags.get("highway") == Some("trunk") && tags.affirms("oneway") && is_fast && !has_room
}

fn has_sidewalk(tags: Tags<'_>) -> bool {
    let keys = ["sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right"];
    keys.iter().any(|key| matches!(tags.get(key), Some("both" | "left" | "right" | "yes")))
}

/// Whether it can be done at all, whatever the law says.
fn is_fit_for(tags: Tags<'_>, traffic: Traffic) -> bool {
    let is_alpine = tags.get("sac_scale").is_some_and(|scale| scale.contains("alpine"));
    let is_climb = tags.get("via_ferrata_scale").is_some() || tags.affirms("via_ferrata");
    if is_alpine || is_climb || tags.affirms("impassable") || tags.get("status") == Some("impassable") {
        return false;
    }
    let is_steps = tags.get("highway") == Some("steps");
    match (traffic, tags.get("smoothness")) {
        (Traffic::Foot, _) => true,
        (Traffic::Bike, smoothness) => !is_steps && smoothness != Some("impassable"),
        (Traffic::Car, Some("impassable" | "very_horrible")) => false,
        (Traffic::Car, _) => !is_steps && fits_a_car(tags),
    }
}

/// A bike is pushed where that is more welcome than riding it.
fn ridden_or_pushed(tags: Tags<'_>, ridden: Passage, walked: Passage) -> Passage {
    // A ferry that takes no bikes takes none that are pushed.
    if is_ferry(tags) && tags.get("bicycle") != Some("dismount") || ridden.access <= walked.access {
        return ridden;
    }
    if tags.get("highway") == Some("steps") {
        return Passage { speed: Speed::from_kmh(BIKE_ON_STEPS_KMH), ..walked };
    }
    walked
}

fn form(tags: Tags<'_>) -> Form {
    match tags.get("highway") {
        _ if is_car_train(tags) => Form::CarTrain,
        _ if matches!(tags.get("junction"), Some("roundabout" | "circular")) => Form::Roundabout,
        Some("steps") => Form::Steps,
        Some(class) if class.ends_with("_link") => Form::SlipRoad,
        _ => Form::Plain,
    }
}

fn setting(tags: Tags<'_>) -> Setting {
    let is_motorway = matches!(tags.get("highway"), Some("motorway" | "motorway_link")) || tags.affirms("motorroad");
    let levels = || {
        tags.get("level")
            .into_iter()
            .flat_map(|levels| levels.split(';'))
            .filter_map(|level| level.trim().parse::<f64>().ok())
    };
    let is_below = levels().reduce(f64::max).is_some_and(|highest| highest < 0.0)
        || tags.get("location") == Some("underground")
        || tags.affirms("indoor") && tags.get("layer").is_some_and(|layer| layer.starts_with('-'));
    let is_above = levels().reduce(f64::min).is_some_and(|lowest| lowest >= 1.0);
    if is_ferry(tags) {
        Setting::Ferry
    } else if is_motorway || tags.is_tunnel() || is_below {
        Setting::Sealed
    } else if tags.affirms("bridge") || is_above {
        Setting::Bridge
    } else {
        Setting::Ground
    }
}
