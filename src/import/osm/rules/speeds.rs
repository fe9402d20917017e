//! How fast a car or a bike really goes between junctions. What junctions cost is added by the router.

use super::classes::Class;
use super::measures::kmh;
use crate::import::osm::tags::Tags;
use crate::map::Speed;

/// Bends, crossings, parked cars and other traffic keep a car below the limit.
const SHARE_OF_THE_LIMIT: f64 = 0.8;
/// For a ferry that states no duration.
pub const FERRY_KMH: f64 = 15.0;
pub const CAR_TRAIN_KMH: f64 = 40.0;
/// A bike is carried on steps.
pub const BIKE_ON_STEPS_KMH: f64 = 2.0;

/// The most that a car and a bike manage, in km/h.
#[rustfmt::skip]
fn most_on(key: &str, value: &str) -> Option<(f64, f64)> {
    Some(match (key, value) {
        ("surface", "compacted" | "fine_gravel" | "wood")        => (60.0, 11.0),
        ("surface", "paving_stones" | "bricks" | "metal")        => (50.0, 11.0),
        ("surface", "sett")                                      => (40.0,  8.5),
        ("surface", "cobblestone" | "unhewn_cobblestone")        => (30.0,  6.5),
        ("surface", "unpaved" | "gravel" | "pebblestone")        => (40.0,  7.0),
        ("surface", "ground" | "dirt" | "earth" | "grass")       => (30.0,  8.0),
        ("surface", "sand" | "mud" | "rock" | "woodchips")       => (15.0,  4.8),
        ("tracktype", "grade2")                                  => (40.0, 12.0),
        ("tracktype", "grade3")                                  => (30.0, 10.0),
        ("tracktype", "grade4" | "grade5")                       => (20.0,  7.0),
        ("smoothness", "bad")                                    => (40.0, 12.0),
        ("smoothness", "very_bad")                               => (20.0,  8.0),
        ("smoothness", "horrible" | "very_horrible")             => (10.0,  5.0),
        _ => return None,
    })
}

fn surface_limits(tags: Tags<'_>) -> impl Iterator<Item = (f64, f64)> {
    tags.0.iter().filter_map(|&(key, value)| most_on(key, value))
}

/// `suffix` is `:forward` or `:backward`.
pub fn car_speed(tags: Tags<'_>, class: Class, suffix: &str) -> Speed {
    let limit = tags.get_joined("maxspeed", suffix).and_then(kmh).or_else(|| kmh(tags.get("maxspeed")?));
    let advised = tags.get("maxspeed:advisory").and_then(kmh);
    let unhindered = advised.or(limit).map_or(class.car_kmh, |limit| limit * SHARE_OF_THE_LIMIT);
    Speed::from_kmh(surface_limits(tags).map(|(car, _)| car).fold(unhindered, f64::min))
}

pub fn bike_speed(tags: Tags<'_>, class: Class) -> Speed {
    // A path that is signed for bikes is as good as a cycleway.
    let unhindered = if tags.get("bicycle") == Some("designated") { 15.0 } else { class.bike_kmh };
    Speed::from_kmh(surface_limits(tags).map(|(_, bike)| bike).fold(unhindered, f64::min))
}
