//! Parts a route into the stretches that each get one line of directions, by the ways that it takes.

use crate::geometry::lines::simplified;
use crate::geometry::{Point, great_circle, metres_from, unwrapped_near};
use crate::map::{Edge, Form, Map, Priority, Streets, Traffic};

/// A shorter stretch is a crossing or a corner, and is not worth a line. A driver cannot cut a corner.
const LEAST_METRES: f64 = 25.0;
const LEAST_DRIVEN_METRES: f64 = 12.0;
/// How far a pavement or a cycle track may lie from the middle of its road.
const BESIDE_A_STREET_METRES: f64 = 20.0;
/// Directions are taken over this, past the kerbs and crossings at a corner.
const HEADING_METRES: f64 = 40.0;
const LEAST_TURN_DEGREES: f64 = 50.0;

pub struct Stretch<'a> {
    pub street: Option<&'a str>,
    pub form: Form,
    /// With longitudes as the streets have them.
    pub path: Vec<Point>,
}

impl Stretch<'_> {
    pub fn metres(&self) -> f64 {
        metres(&self.path)
    }
}

fn metres(path: &[Point]) -> f64 {
    path.windows(2).map(|ends| great_circle(ends[0], ends[1])).sum()
}

pub fn stretches<'a>(map: &'a Map, streets: &'a Streets, traffic: Traffic, path: &[Point]) -> Vec<Stretch<'a>> {
    let path: Vec<Point> = path.iter().map(|&at| map.frame.unwrapped(at)).collect();
    let edges: Vec<Option<&Edge>> = path.windows(2).map(|ends| streets.edge_under(ends[0], ends[1])).collect();
    let mut stretches = Vec::new();
    // The steps from the door to the street, and back, count as part of that street.
    let mut edge = edges.iter().flatten().next();
    let mut label = (None, Form::Plain);
    for (ends, own) in path.windows(2).zip(&edges) {
        if (own.is_some() || stretches.is_empty())
            && let Some(&known) = own.as_ref().or(edge.take())
        {
            label = label_of(map, streets, known, [ends[0], ends[1]], traffic);
        }
        append(&mut stretches, Stretch { street: label.0, form: label.1, path: ends.to_vec() });
    }
    let least = if traffic == Traffic::Car { LEAST_DRIVEN_METRES } else { LEAST_METRES };
    // The very shortest go first, so that a street which is often interrupted becomes whole before it is judged.
    for least in [least / 2.0, least] {
        stretches = without_short_ones(stretches, least);
    }
    stretches.into_iter().flat_map(|stretch| split_at_turns(streets, traffic, stretch)).collect()
}

fn label_of<'a>(
    map: &'a Map,
    streets: &'a Streets,
    edge: &Edge,
    [from, to]: [Point; 2],
    traffic: Traffic,
) -> (Option<&'a str>, Form) {
    let rules = streets.rules(edge);
    match (streets.name(edge), rules.form) {
        (_, Form::Roundabout) => (None, Form::Roundabout),
        (Some(name), _) => (Some(name), Form::Plain),
        // A pavement goes by the name of its road.
        (None, Form::Plain) if rules.priority == Priority::Path && traffic != Traffic::Car => {
            (map.street_along(from, to, BESIDE_A_STREET_METRES), Form::Plain)
        }
        (None, form) => (None, form),
    }
}

fn append<'a>(stretches: &mut Vec<Stretch<'a>>, next: Stretch<'a>) {
    match stretches.last_mut() {
        Some(last) if (last.street, last.form) == (next.street, next.form) => last.path.extend(&next.path[1..]),
        _ => stretches.push(next),
    }
}

/// Each joins the one before it, and those at the start join the first that is long enough.
fn without_short_ones(stretches: Vec<Stretch<'_>>, least: f64) -> Vec<Stretch<'_>> {
    let stands_alone = |stretch: &&Stretch<'_>| stretch.metres() >= least && stretch.form != Form::Roundabout;
    let Some(first_long) = stretches.iter().find(stands_alone).or(stretches.first()) else { return stretches };
    let mut label = (first_long.street, first_long.form);
    let mut joined: Vec<Stretch<'_>> = Vec::new();
    for (index, stretch) in stretches.iter().enumerate() {
        let is_round = |stretch: &Stretch<'_>| stretch.form == Form::Roundabout;
        if stretch.metres() >= least || is_round(stretch) {
            label = (stretch.street, stretch.form);
        } else if label.1 == Form::Roundabout {
            // The mouth of an exit belongs to the street that it leads to.
            let onward = stretches[index..].iter().find(stands_alone).unwrap_or(stretch);
            label = (onward.street, onward.form);
        }
        append(&mut joined, Stretch { street: label.0, form: label.1, path: stretch.path.clone() });
    }
    joined
}

/// A corner is told where one could also have gone another way. A bend is not.
fn split_at_turns<'a>(streets: &Streets, traffic: Traffic, whole: Stretch<'a>) -> Vec<Stretch<'a>> {
    if whole.form == Form::Roundabout {
        return vec![whole];
    }
    let path = &whole.path;
    let is_a_fork = |at: Point| {
        let edges = streets.edges_at(at);
        edges.iter().filter(|(edge, _)| streets.rules(edge).is_open_to(traffic)).count() > 2
    };
    let angle_at = |index: usize| turn(-heading(path[..=index].iter().rev()), heading(path[index..].iter())).abs();
    let flat: Vec<Point> = path.iter().map(|&at| offset(path[0], at)).collect();
    let mut parts = Vec::new();
    let mut begins = 0;
    for corner in simplified(&flat, LEAST_METRES / 2.0).iter().skip(1) {
        let Some(bend) = (begins + 1..flat.len() - 1).find(|&index| flat[index] == *corner) else { continue };
        let near =
            (begins + 1..flat.len() - 1).filter(|&index| great_circle(path[index], path[bend]) <= LEAST_METRES / 2.0);
        // A way with no name cannot be followed by its signs, so each of its corners is told.
        let forks = near.filter(|&index| whole.street.is_none() || is_a_fork(path[index]));
        let Some(index) = forks.min_by_key(|&index| index.abs_diff(bend)) else { continue };
        let has_room = metres(&path[begins..=index]) >= LEAST_METRES && metres(&path[index..]) >= LEAST_METRES;
        if has_room && angle_at(index) > LEAST_TURN_DEGREES {
            parts.push(Stretch { path: path[begins..=index].to_vec(), ..whole });
            begins = index;
        }
    }
    parts.push(Stretch { path: path[begins..].to_vec(), ..whole });
    parts
}

/// Metres east and north.
fn offset(from: Point, to: Point) -> Point {
    metres_from(from, unwrapped_near(from, to))
}

/// In degrees, to the right.
pub fn turn(before: Point, after: Point) -> f64 {
    (before.y * after.x - before.x * after.y).atan2(before.x * after.x + before.y * after.y).to_degrees()
}

/// The way that `points` lead off from the first of them.
pub fn heading<'a>(mut points: impl Iterator<Item = &'a Point>) -> Point {
    let Some(&corner) = points.next() else { return Point::default() };
    let mut way = Point::default();
    for &at in points {
        way = offset(corner, at);
        if way.x.hypot(way.y) >= HEADING_METRES {
            break;
        }
    }
    way
}
