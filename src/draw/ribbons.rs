//! Routes as ribbons that lie side by side where they share a street.

use crate::draw::View;
use crate::geometry::lines::{clip_line, simplified};
use crate::geometry::{Frame, Point, distance, lerp, xy};
use crate::map::Traffic;
use crate::planner::{LegKind, PlannedTrip};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

pub const OWN_WIDTH: f64 = 4.0;
pub const SHARED_WIDTH: f64 = 7.0;
const GAP: f64 = 1.0;
/// However many share a street, they take no more than this.
const MOST_BUNDLE_WIDTH: f64 = 30.0;
const CORNER_RADIUS: f64 = 6.0;
/// On a long segment, a ribbon is in its lane this far from either end.
const LANE_CHANGE: f64 = 24.0;

/// One leg, in world coordinates.
#[derive(Clone)]
pub struct Ribbon {
    /// None for a leg that the group shares.
    pub member: Option<usize>,
    /// The line, for a ride.
    pub line: Option<String>,
    pub is_walk: bool,
    stretches: Vec<(Vec<Point>, Lane)>,
}

#[derive(Clone, Copy, PartialEq)]
struct Lane {
    /// How many pixels it keeps to the right of the street.
    offset: f64,
    /// Whether no other ribbon comes before it there.
    is_first: bool,
}

/// Orders the ribbons on one segment from left to right, each by its index, as seen going forwards.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Backwards(Reverse<usize>),
    Forwards(usize),
}

impl Ribbon {
    pub fn width(&self) -> f64 {
        if self.member.is_some() { OWN_WIDTH } else { SHARED_WIDTH }
    }

    pub fn world_points(&self) -> impl Iterator<Item = Point> {
        self.stretches.iter().flat_map(|(points, _)| points.iter().copied())
    }

    /// Its share of a drawing in which each street is one line, whoever uses it.
    pub fn first_on_its_streets(&self, view: &View) -> Vec<Vec<Point>> {
        let mut lines = Vec::new();
        for run in self.stretches.chunk_by(|a, b| a.1.is_first == b.1.is_first).filter(|run| run[0].1.is_first) {
            let points: Vec<Point> =
                run.iter().flat_map(|(points, _)| points).map(|&point| view.screen_from_world(point)).collect();
            lines.extend(clip_line(simplified(&points, 0.9), view.screen));
        }
        lines
    }

    /// The visible parts of its middle line.
    pub fn on_screen(&self, view: &View) -> Vec<Vec<Point>> {
        // Each corner, with the offset of the segment that leads to it.
        let mut corners: Vec<(Point, f64)> = Vec::new();
        for (points, Lane { offset, .. }) in &self.stretches {
            for point in simplified(points, 0.9 / view.scale()).into_iter().map(|point| view.screen_from_world(point)) {
                // A segment shorter than the offset would curl up.
                match corners.last().map(|&(last, _)| (last, distance(last, point))) {
                    Some((_, length)) if length <= 2.0 + offset.abs() => continue,
                    Some((last, length)) if length > 3.0 * LANE_CHANGE => {
                        let share = LANE_CHANGE / length;
                        corners.extend([share, 1.0 - share].map(|share| (lerp(last, point, share), *offset)));
                    }
                    _ => {}
                }
                corners.push((point, *offset));
            }
        }
        let shifted = (0..corners.len()).map(|index| {
            let right = |to: usize| {
                let (from, _) = corners.get(to.checked_sub(1)?)?;
                let (to, offset) = corners.get(to)?;
                Some((xy(from.y - to.y, to.x - from.x) / distance(*from, *to), *offset))
            };
            corners[index].0
                + match (right(index), right(index + 1)) {
                    (Some((a, before)), Some((b, after))) => {
                        (a * before + b * after) / (1.0 + a.x * b.x + a.y * b.y).max(0.7)
                    }
                    (one, other) => one.or(other).map_or(xy(0.0, 0.0), |(side, offset)| side * offset),
                }
        });
        clip_line(shifted, view.screen.grown(30.0)).iter().map(|part| rounded(part)).collect()
    }
}

fn rounded(line: &[Point]) -> Vec<Point> {
    let mut points = vec![line[0]];
    for corner in line.windows(3) {
        let [enters, leaves] = [corner[0], corner[2]]
            .map(|other| lerp(corner[1], other, (CORNER_RADIUS / distance(corner[1], other).max(1e-9)).min(0.45)));
        points.extend(
            [0.0, 0.33, 0.67, 1.0]
                .map(|share| lerp(lerp(enters, corner[1], share), lerp(corner[1], leaves, share), share)),
        );
    }
    points.push(line[line.len() - 1]);
    points.dedup_by(|a, b| distance(*a, *b) < 0.3);
    points
}

pub fn ribbons(trips: &[PlannedTrip], frame: &Frame) -> Vec<Ribbon> {
    let mut legs = Vec::new();
    for (member, trip) in trips.iter().enumerate() {
        for hop in trip.hops.iter().filter(|hop| !hop.shared || member == 0) {
            for leg in hop.legs.iter().filter(|leg| leg.path.len() > 1) {
                let line = match &leg.ride {
                    Some(ride) => Some(ride.line.clone()),
                    None if leg.kind == LegKind::Ferry => Some("Ferry".to_owned()),
                    None => None,
                };
                legs.push((
                    Ribbon {
                        member: (!hop.shared).then_some(member),
                        is_walk: leg.kind == LegKind::Street(Traffic::Foot),
                        line,
                        stretches: Vec::new(),
                    },
                    &leg.path,
                ));
            }
        }
    }
    // For each segment, who uses it: those who go one way keep to their right, as traffic does.
    let segment = |ends: &[Point]| {
        let [from, to] = [ends[0], ends[1]].map(|end| [end.x, end.y].map(f64::to_bits));
        ([from.min(to), from.max(to)], from < to)
    };
    let rank =
        |forwards: bool, index: usize| if forwards { Rank::Forwards(index) } else { Rank::Backwards(Reverse(index)) };
    let mut users = FxHashMap::<_, Vec<(Rank, f64)>>::default();
    for (index, (ribbon, path)) in legs.iter().enumerate() {
        for (key, forwards) in path.windows(2).map(segment) {
            users.entry(key).or_default().push((rank(forwards, index), ribbon.width() + GAP));
        }
    }
    // Each line has a shape of its own, so rides on one street share no points. Every rider keeps a lane instead.
    let mut riders: Vec<Option<usize>> =
        legs.iter().filter(|(ribbon, _)| ribbon.line.is_some()).map(|(ribbon, _)| ribbon.member).collect();
    riders.sort_unstable();
    riders.dedup();
    let rider_lane = (OWN_WIDTH + GAP).min(MOST_BUNDLE_WIDTH / 2.0 / riders.len().max(1) as f64);
    for (index, (ribbon, path)) in legs.iter_mut().enumerate() {
        let ride_offset = match riders.binary_search(&ribbon.member) {
            Ok(place) if ribbon.line.is_some() => Some((place as f64 + 0.5) * rider_lane),
            _ => None,
        };
        for ends in path.windows(2) {
            let (key, forwards) = segment(ends);
            let all: f64 = users[&key].iter().map(|(_, width)| width).sum();
            let to_the_left: f64 =
                users[&key].iter().filter(|(other, _)| *other < rank(forwards, index)).map(|(_, width)| width).sum();
            let offset = (to_the_left + (ribbon.width() + GAP - all) / 2.0)
                * (MOST_BUNDLE_WIDTH / all).min(1.0)
                * if forwards { 1.0 } else { -1.0 };
            let [from, to] = [ends[0], ends[1]].map(|end| frame.world_from_map(end));
            let lane = Lane { offset: ride_offset.unwrap_or(offset), is_first: to_the_left == 0.0 };
            match ribbon.stretches.last_mut() {
                Some((points, known)) if *known == lane => points.push(to),
                _ => ribbon.stretches.push((vec![from, to], lane)),
            }
        }
    }
    // Shared legs go on top.
    legs.sort_by_key(|(ribbon, _)| ribbon.member.is_none());
    legs.into_iter().map(|(ribbon, _)| ribbon).collect()
}

/// Points every `gap` pixels along a line, each with the direction there.
pub fn along(line: &[Point], gap: f64) -> Vec<(Point, Point)> {
    let mut marks = Vec::new();
    let mut next = gap / 2.0;
    for ends in line.windows(2) {
        let length = distance(ends[0], ends[1]);
        while next < length {
            marks.push((lerp(ends[0], ends[1], next / length), (ends[1] - ends[0]) / length));
            next += gap;
        }
        next -= length;
    }
    marks
}
