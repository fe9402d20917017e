//! Members' markers, numbered stops, name plates and the scale bar.

use super::labels::Occupancy;
use super::{Colour, Palette, Pen, Shape, Text, View};
use crate::geometry::{Frame, Point, distance, xy};
use crate::scenario::member_letter;
use crate::support::text::clipped;

const MARKER_RADIUS: f64 = 12.0;
/// From the spot that a pin points at to the middle of its head.
const PIN_LENGTH: f64 = 23.0;
/// What it is worth, in samples of a route, to have a plate right beside its marker.
const FURTHER_OUT: usize = 30;
/// With more members than this, their names would cover the map.
pub const MOST_NAMED_MEMBERS: usize = 16;

/// A member's start is a filled disc, and their end a hollow square.
pub fn member(index: usize, is_end: bool, at: Point, lit: bool, palette: Palette) -> Vec<Shape> {
    let colour = palette.member(index);
    let radius = MARKER_RADIUS + if lit { 2.0 } else { 0.0 };
    let body = |centre: Point, radius: f64, fill: Colour| {
        if is_end {
            Shape::Rectangle { centre, size: xy(1.8, 1.8) * radius, rounding: radius * 0.45, fill }
        } else {
            Shape::Disc { centre, radius, fill }
        }
    };
    let mut shapes = vec![
        body(at + xy(0.0, 1.5), radius + 2.5, Colour::BLACK.faded(0.2)),
        body(at, radius + 2.0, palette.paper()),
        body(at, radius, colour),
    ];
    if is_end {
        shapes.push(body(at, radius - 2.8, palette.paper()));
    }
    let letter = member_letter(index);
    let size = if letter.len() > 1 { 10.5 } else { 13.0 };
    let ink = if is_end { palette.ink() } else { colour.ink() };
    shapes.push(Text::new(&letter, at, size, ink).bold().into());
    shapes
}

/// Where to show a member's marker so that it does not hide one of `others` on the same spot.
pub fn beside(at: Point, others: &[Point]) -> Point {
    let steps = (0..4).map(|step| at + xy(0.0, 1.7 * MARKER_RADIUS * f64::from(step)));
    steps
        .into_iter()
        .find(|&spot| others.iter().all(|&other| distance(other, spot) >= MARKER_RADIUS / 2.0))
        .unwrap_or(at)
}

/// Where the head of a pin at `at` goes: above it, or swung aside if one of `others` is in the way.
pub fn pin_head(at: Point, others: &[Point]) -> Point {
    let angles = [0.0, 0.7, -0.7, 1.4, -1.4, 2.3, -2.3, std::f64::consts::PI];
    let swings =
        [PIN_LENGTH, 1.7 * PIN_LENGTH].map(|length| angles.map(|angle| at + xy(angle.sin(), -angle.cos()) * length));
    let room = |head: &Point| others.iter().map(|&other| distance(other, *head)).fold(2.3 * MARKER_RADIUS, f64::min);
    swings.into_iter().flatten().rev().max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or(at)
}

pub fn pin(at: Point, head: Point, mark: &str, colour: Colour, palette: Palette) -> Vec<Shape> {
    let body = |grown: f64, fill: Colour| {
        let down = (at - head) / distance(at, head).max(1.0);
        let neck = head + down * 7.0;
        let side = xy(down.y, -down.x) * (9.0 + grown);
        let tip = vec![neck - side, neck + side, at + down * grown * 1.4];
        [Shape::Area { rings: vec![tip], fill }, Shape::Disc { centre: head, radius: MARKER_RADIUS + grown, fill }]
    };
    let shadow = Shape::Disc { centre: at + xy(0.0, 1.0), radius: 4.5, fill: Colour::BLACK.faded(0.25) };
    let number = Text::new(mark, head, 13.0, colour.ink()).bold();
    let mut shapes = vec![shadow];
    shapes.extend(body(2.0, palette.paper()));
    shapes.extend(body(0.0, colour));
    shapes.push(number.into());
    shapes
}

pub fn plate(text: Text, fill: Colour) -> Vec<Shape> {
    let centre = text.at;
    let size = text.extent() + xy(12.0, 6.0);
    let shadow = Shape::Rectangle {
        centre: centre + xy(0.0, 1.0),
        size: size + xy(2.0, 2.0),
        rounding: 6.0,
        fill: Colour::BLACK.faded(0.16),
    };
    vec![shadow, Shape::Rectangle { centre, size, rounding: 5.0, fill }, text.into()]
}

/// A plate next to a marker at `text.at`, on the side where it covers least.
pub fn name_plate(text: Text, view: &View, palette: Palette, taken: &mut Occupancy) -> Vec<Shape> {
    let size = text.extent() + xy(14.0, 8.0);
    let reach = size / 2.0 + xy(MARKER_RADIUS + 4.0, MARKER_RADIUS + 4.0);
    let sides = [
        xy(1.0, 0.0),
        xy(-1.0, 0.0),
        xy(0.0, -1.0),
        xy(0.9, -0.8),
        xy(-0.9, -0.8),
        xy(0.9, 0.8),
        xy(-0.9, 0.8),
        xy(0.0, 1.0),
    ];
    let is_off_screen =
        |centre: Point| !(view.screen.contains(centre - size / 2.0) && view.screen.contains(centre + size / 2.0));
    // A step further out is better than on top of a marker.
    let spots =
        [0.0, 20.0].map(|more| sides.map(|side| text.at + xy(side.x * (reach.x + more), side.y * (reach.y + more))));
    let at = spots
        .into_iter()
        .flatten()
        .enumerate()
        .min_by_key(|&(index, centre)| {
            (is_off_screen(centre), taken.overlap(centre, size - xy(10.0, 8.0)) + FURTHER_OUT * (index / sides.len()))
        })
        .map_or(text.at, |(_, centre)| centre);
    taken.reserve(at, size);
    plate(Text { at, ..text }, palette.paper())
}

/// Beside a member's marker, unless they have none but their letter.
pub fn member_name(
    index: usize,
    name: &str,
    at: Point,
    view: &View,
    palette: Palette,
    taken: &mut Occupancy,
) -> Vec<Shape> {
    if name.trim().is_empty() || name == member_letter(index) || !view.screen.contains(at) {
        return Vec::new();
    }
    let ink = palette.member(index).towards(palette.ink(), 0.35);
    name_plate(Text::new(clipped(name, 16), at, 11.0, ink).bold(), view, palette, taken)
}

/// In the bottom left corner. A layout has no lengths, and so no scale.
pub fn scale_bar(frame: &Frame, view: &View, palette: Palette) -> Vec<Shape> {
    let [here, there] =
        [0.0, 110.0].map(|x| frame.map_from_world(view.world_from_screen(view.screen.centre() + xy(x, 0.0))));
    let most = frame.length(here, there);
    if !frame.has_coordinates() || !most.is_normal() {
        return Vec::new();
    }
    let length = super::chart::round_step(most);
    let left = xy(view.screen.min.x + 12.0, view.screen.max.y - 10.0);
    let right = left + xy(110.0 * length / most, 0.0);
    let bar = vec![left - xy(0.0, 5.0), left, right, right - xy(0.0, 5.0)];
    let is_degrees = frame.surface == crate::geometry::Surface::Degrees { per_unit: 1.0 };
    let words = format!("{}{}", frame.length_unit().say(length), if is_degrees { "°" } else { "" });
    let text = Text {
        halo: Some(palette.land()),
        ..Text::new(words, (left + right) / 2.0 - xy(0.0, 10.0), 11.0, palette.ink())
    };
    vec![Pen::new(3.5, palette.land()).line(bar.clone()), Pen::new(1.2, palette.ink()).line(bar), text.into()]
}

/// In the bottom right corner.
pub fn credit(credit: &str, view: &View, palette: Palette) -> Vec<Shape> {
    let mut text = Text::new(credit, view.screen.max, 10.5, palette.muted());
    // Never cut off and never over the scale bar: a long credit is set smaller.
    text.size *= ((view.screen.size().x - 150.0) / text.extent().x).clamp(0.6, 1.0);
    let size = text.extent() + xy(12.0, 6.0);
    text.at = view.screen.max - size / 2.0;
    vec![Shape::Rectangle { centre: text.at, size, rounding: 0.0, fill: palette.paper().faded(0.85) }, text.into()]
}
