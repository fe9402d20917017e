//! The classes of way, and what each is like when no other tag says more.

use crate::import::osm::tags::Tags;
use crate::map::Priority::{self, *};
use crate::map::Traffic;

#[derive(Clone, Copy, PartialEq)]
pub enum Users {
    Everyone,
    Cars,
    Walkers,
    Cyclists,
    WalkersAndCyclists,
    Nobody,
}

impl Users {
    pub fn include(self, traffic: Traffic) -> bool {
        match traffic {
            Traffic::Foot => matches!(self, Self::Everyone | Self::Walkers | Self::WalkersAndCyclists),
            Traffic::Bike => matches!(self, Self::Everyone | Self::Cyclists | Self::WalkersAndCyclists),
            Traffic::Car => matches!(self, Self::Everyone | Self::Cars),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Class {
    pub users: Users,
    pub priority: Priority,
    /// What each keeps up between junctions, where it may go.
    pub car_kmh: f64,
    pub bike_kmh: f64,
}

const fn class(users: Users, priority: Priority, car_kmh: f64, bike_kmh: f64) -> Class {
    Class { users, priority, car_kmh, bike_kmh }
}

/// None for a way that is not for travel.
#[rustfmt::skip]
pub fn class_of(tags: Tags<'_>) -> Option<Class> {
    use Users::*;
    let Some(highway) = tags.get("highway").filter(|&highway| highway != "bus_stop") else {
        if is_car_train(tags) {
            return Some(class(Cars, Path, 0.0, 0.0));
        }
        if is_ferry(tags) {
            return Some(class(WalkersAndCyclists, Path, 0.0, 0.0));
        }
        let is_walkway = is_platform(tags) || tags.get("man_made") == Some("pier");
        return is_walkway.then_some(class(Walkers, Path, 5.0, 8.0));
    };
    Some(match highway {
        //                        open to             priority   car   bike
        "motorway"       => class(Cars,               Motorway,  92.0, 15.0),
        "motorway_link"  => class(Cars,               Motorway,  46.0, 15.0),
        "trunk"          => class(Everyone,           Primary,   82.0, 15.0),
        "trunk_link"     => class(Everyone,           Primary,   40.0, 15.0),
        "primary"        => class(Everyone,           Primary,   62.0, 15.0),
        "primary_link"   => class(Everyone,           Primary,   30.0, 15.0),
        "secondary"      => class(Everyone,           Secondary, 54.0, 15.0),
        "secondary_link" => class(Everyone,           Secondary, 27.0, 15.0),
        "tertiary"       => class(Everyone,           Tertiary,  40.0, 15.0),
        "tertiary_link"  => class(Everyone,           Tertiary,  22.0, 15.0),
        "unclassified"   => class(Everyone,           Local,     27.0, 15.0),
        "residential"    => class(Everyone,           Local,     25.0, 15.0),
        "road"           => class(Everyone,           Local,     25.0, 15.0),
        "living_street"  => class(Everyone,           Service,   10.0, 14.0),
        "service"        => class(Everyone,           Service,   15.0, 14.0),
        "track"          => class(Everyone,           Service,   12.0, 12.0),
        "busway"         => class(Nobody,             Local,     20.0, 15.0),
        "bus_guideway"   => class(Nobody,             Local,     20.0, 15.0),
        "cycleway"       => class(Cyclists,           Path,      10.0, 15.0),
        "path"           => class(WalkersAndCyclists, Path,      10.0, 12.0),
        "bridleway"      => class(Nobody,             Path,      10.0,  9.0),
        "pedestrian"     => class(Walkers,            Path,       5.0, 10.0),
        "footway"        => class(Walkers,            Path,       5.0, 10.0),
        "crossing"       => class(Walkers,            Path,       5.0, 10.0),
        "platform"       => class(Walkers,            Path,       5.0,  8.0),
        "corridor"       => class(Walkers,            Path,       5.0,  5.0),
        "elevator"       => class(Walkers,            Path,       5.0,  5.0),
        "steps"          => class(Walkers,            Path,       5.0,  5.0),
        _ => return None,
    })
}

pub fn is_platform(tags: Tags<'_>) -> bool {
    ["railway", "public_transport"].iter().any(|key| tags.get(key) == Some("platform"))
}

/// Or a car train, which is taken in the same way.
pub fn is_ferry(tags: Tags<'_>) -> bool {
    tags.get("highway").is_none() && tags.get("route") == Some("ferry") || is_car_train(tags)
}

pub fn is_car_train(tags: Tags<'_>) -> bool {
    match tags.get("route") {
        Some("shuttle_train") => true,
        Some("train") => tags.get("service") == Some("car_shuttle"),
        _ => false,
    }
}
