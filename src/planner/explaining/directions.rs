//! A way along the streets, turn by turn.

use crate::geometry::lines::simplified;
use crate::geometry::{Point, great_circle, lerp, metres_from, unwrapped_near, wrapped};
use crate::map::Map;
use crate::map::Traffic;
use crate::planner::Turn;
use crate::support::text::clipped;

/// A path is named in pieces of at most this length.
const PIECE_METRES: f64 = 20.0;
/// A shorter stretch is a crossing or a corner, and is not worth a line.
const LEAST_METRES: f64 = 25.0;
/// How far a pavement or a cycle track may lie from the middle of its road, and a car from its own.
const BESIDE_A_STREET_METRES: f64 = 20.0;
const ON_A_STREET_METRES: f64 = 4.0;
const COMPASS: [&str; 8] = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/// A part of a way with one name, or with none and no sharp turn.
struct Stretch<'a> {
    street: Option<&'a str>,
    /// In map coordinates.
    path: Vec<Point>,
}

impl Stretch<'_> {
    fn metres(&self) -> f64 {
        self.path.windows(2).map(|ends| great_circle(ends[0], ends[1])).sum()
    }
}

/// One for each stretch of `path`: "Turn left into Mill Lane, 320 m".
pub fn turns(map: &Map, traffic: Traffic, path: &[Point]) -> Vec<Turn> {
    let stretches = stretches(map, traffic, path);
    let lines = in_words(&stretches, traffic);
    let turn = |(stretch, words): (Stretch<'_>, String)| Turn {
        words,
        street: stretch.street.map(str::to_owned),
        metres: stretch.metres(),
        path: stretch.path,
    };
    stretches.into_iter().zip(lines).map(turn).collect()
}

fn stretches<'a>(map: &'a Map, traffic: Traffic, path: &[Point]) -> Vec<Stretch<'a>> {
    let reach = if traffic == Traffic::Car { ON_A_STREET_METRES } else { BESIDE_A_STREET_METRES };
    let mut stretches = Vec::new();
    for ends in path.windows(2) {
        let pieces = (great_circle(ends[0], ends[1]) / PIECE_METRES).ceil().clamp(1.0, 50.0) as usize;
        let point =
            |piece: usize| wrapped(lerp(ends[0], unwrapped_near(ends[0], ends[1]), piece as f64 / pieces as f64));
        for piece in 0..pieces {
            let (from, to) = (point(piece), point(piece + 1));
            append(&mut stretches, Stretch { street: map.street_along(from, to, reach), path: vec![from, to] });
        }
    }
    // The very shortest go first, so that a street which is often interrupted becomes whole before it is judged.
    for least in [LEAST_METRES / 2.0, LEAST_METRES] {
        stretches = without_short_ones(stretches, least);
    }
    stretches.into_iter().flat_map(split_at_turns).collect()
}

fn append<'a>(stretches: &mut Vec<Stretch<'a>>, next: Stretch<'a>) {
    match stretches.last_mut() {
        Some(last) if last.street == next.street => last.path.extend(&next.path[1..]),
        _ => stretches.push(next),
    }
}

/// Each joins the one before it, and those at the start join the first that is long enough.
fn without_short_ones(stretches: Vec<Stretch<'_>>, least: f64) -> Vec<Stretch<'_>> {
    let Some(first_long) = stretches.iter().find(|stretch| stretch.metres() >= least).or(stretches.first()) else {
        return stretches;
    };
    let mut street = first_long.street;
    let mut joined = Vec::new();
    for stretch in stretches {
        if stretch.metres() >= least {
            street = stretch.street;
        }
        append(&mut joined, Stretch { street, ..stretch });
    }
    joined
}

/// A way with no name cannot be followed by its signs.
fn split_at_turns(whole: Stretch<'_>) -> Vec<Stretch<'_>> {
    if whole.street.is_some() {
        return vec![whole];
    }
    let flat: Vec<Point> = whole.path.iter().map(|&at| offset(whole.path[0], at)).collect();
    let mut parts = Vec::new();
    let mut begins = 0;
    for corner in simplified(&flat, LEAST_METRES / 2.0).windows(3) {
        let Some(index) = (begins + 1..flat.len() - 1).find(|&index| flat[index] == corner[1]) else { continue };
        let part = Stretch { street: None, path: whole.path[begins..=index].to_vec() };
        let onward = corner[2] - corner[1];
        let is_a_turn = turn(corner[1] - corner[0], onward).abs() > 50.0;
        if is_a_turn && part.metres() >= LEAST_METRES && onward.x.hypot(onward.y) >= LEAST_METRES {
            parts.push(part);
            begins = index;
        }
    }
    parts.push(Stretch { street: None, path: whole.path[begins..].to_vec() });
    parts
}

/// Metres east and north.
fn offset(from: Point, to: Point) -> Point {
    metres_from(from, unwrapped_near(from, to))
}

/// In degrees, to the right.
fn turn(before: Point, after: Point) -> f64 {
    (before.y * after.x - before.x * after.y).atan2(before.x * after.x + before.y * after.y).to_degrees()
}

/// The way that `points` lead off from the first of them, past the kerbs and crossings at a corner.
fn heading<'a>(mut points: impl Iterator<Item = &'a Point>) -> Point {
    let Some(&corner) = points.next() else { return Point::default() };
    let mut way = Point::default();
    for &at in points {
        way = offset(corner, at);
        if way.x.hypot(way.y) >= 1.6 * LEAST_METRES {
            break;
        }
    }
    way
}

fn in_words(stretches: &[Stretch<'_>], traffic: Traffic) -> Vec<String> {
    let unnamed = if traffic == Traffic::Car { "a road with no name" } else { "a path" };
    let mut lines = Vec::new();
    for (index, stretch) in stretches.iter().enumerate() {
        let onward = heading(stretch.path.iter());
        let street = stretch.street.map_or(unnamed.into(), |name| clipped(name, 80));
        let begin = match index.checked_sub(1) {
            None => {
                let eighths = (onward.x.atan2(onward.y).to_degrees() / 45.0).round().rem_euclid(8.0);
                format!("Head {} on", COMPASS[eighths as usize % COMPASS.len()])
            }
            Some(before) => turn_in_words(turn(-heading(stretches[before].path.iter().rev()), onward)),
        };
        let metres = ((stretch.metres() / 10.0).round() * 10.0).max(10.0);
        lines.push(format!("{begin} {street}, {}", crate::geometry::UnitKind::Metres.say(metres)));
    }
    lines
}

fn turn_in_words(degrees: f64) -> String {
    let side = if degrees > 0.0 { "right" } else { "left" };
    match degrees.abs() {
        ..25.0 => "Go straight on into".into(),
        25.0..50.0 => format!("Bear {side} into"),
        50.0..135.0 => format!("Turn {side} into"),
        _ => format!("Turn sharp {side} into"),
    }
}
