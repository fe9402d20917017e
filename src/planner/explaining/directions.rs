//! A way along the streets, turn by turn.

use super::stretches::{Stretch, heading, stretches, turn};
use crate::geometry::{Point, UnitKind, wrapped};
use crate::map::{Access, Form, Map, Network, Priority, Streets, Traffic};
use crate::planner::Turn;
use crate::support::text::clipped;

const COMPASS: [&str; 8] = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
const ORDINALS: [&str; 8] = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];

/// One for each stretch of `path`: "Turn left into Mill Lane, 320 m".
pub fn turns(map: &Map, traffic: Traffic, path: &[Point]) -> Vec<Turn> {
    let Network::Streets(streets) = &map.network else { return Vec::new() };
    let stretches = stretches(map, streets, traffic, path);
    let mut turns: Vec<Turn> = Vec::new();
    for (index, stretch) in stretches.iter().enumerate() {
        let is_left_again = index + 1 < stretches.len();
        if stretch.form == Form::Roundabout && is_left_again {
            continue;
        }
        let mut path = stretch.path.clone();
        let mut metres = stretch.metres();
        let onward = heading(path.iter());
        let name = name_of(stretch, traffic);
        let words = match stretches[..index].last() {
            None => {
                let eighths = (onward.x.atan2(onward.y).to_degrees() / 45.0).round().rem_euclid(8.0);
                format!("Head {} on {name}", COMPASS[eighths as usize % COMPASS.len()])
            }
            Some(ring) if ring.form == Form::Roundabout => {
                path.splice(..1, ring.path.iter().copied());
                metres += ring.metres();
                // Walkers go round either way, and one who starts on the ring has no entry to count from.
                match ORDINALS.get(exits_passed(streets, ring)) {
                    Some(ordinal) if traffic != Traffic::Foot && index > 1 => {
                        format!("At the roundabout, take the {ordinal} exit into {name}")
                    }
                    _ => format!("Leave the roundabout by {name}"),
                }
            }
            Some(before) if stretch.form == Form::SlipRoad && before.form != Form::SlipRoad => {
                // It parts so gently that a bend in the road could give the wrong side.
                "Take the slip road".into()
            }
            Some(before) => {
                let is_the_same = (before.street, before.form) == (stretch.street, stretch.form);
                let link = if is_the_same && (stretch.street.is_some() || stretch.form == Form::SlipRoad) {
                    "to stay on"
                } else {
                    "into"
                };
                format!("{} {link} {name}", turn_in_words(turn(-heading(before.path.iter().rev()), onward)))
            }
        };
        let rounded = UnitKind::Metres.say(((metres / 10.0).round() * 10.0).max(10.0));
        let path = path.into_iter().map(wrapped).collect();
        turns.push(Turn {
            words: format!("{words}, {rounded}"),
            street: stretch.street.map(str::to_owned),
            metres,
            path,
        });
    }
    turns
}

/// The roads that lead off a roundabout before the one that is taken. Drives and paths do not count.
fn exits_passed(streets: &Streets, ring: &Stretch<'_>) -> usize {
    let has_an_exit = |&&at: &&Point| {
        streets.edges_at(at).into_iter().any(|(edge, side)| {
            let rules = streets.rules(edge);
            rules.form != Form::Roundabout
                && rules.priority > Priority::Service
                && rules.passages.car[side].access != Access::Closed
        })
    };
    ring.path[1..ring.path.len() - 1].iter().filter(has_an_exit).count()
}

fn name_of(stretch: &Stretch<'_>, traffic: Traffic) -> String {
    let unnamed = match stretch.form {
        Form::Roundabout => "the roundabout",
        Form::SlipRoad => "the slip road",
        Form::Steps => "the steps",
        Form::Plain | Form::CarTrain if traffic == Traffic::Car => "a road with no name",
        Form::Plain | Form::CarTrain => "a path",
    };
    stretch.street.map_or(unnamed.into(), |name| clipped(name, 80))
}

fn turn_in_words(degrees: f64) -> String {
    let side = if degrees > 0.0 { "right" } else { "left" };
    match degrees.abs() {
        ..25.0 => "Go straight on".into(),
        25.0..50.0 => format!("Bear {side}"),
        50.0..135.0 => format!("Turn {side}"),
        _ => format!("Turn sharp {side}"),
    }
}
