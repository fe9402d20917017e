//! Names on the base map: where each could go, and which of them fit without touching.

use super::{Palette, Shape, Text, View};
use crate::geometry::lines::{chains, simplified};
use crate::geometry::{Bounds, Point, distance, lerp, xy};
use crate::map::{Kind, Map};
use crate::support::text::clipped;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const CELL: f64 = 6.0;
/// One name is not repeated within so many pixels.
const REPEAT_GAP: f64 = 320.0;
const MOST_LABELS: usize = 110;
const MOST_HOUSE_NUMBERS: usize = 200;
const HOUSE_NUMBERS_FROM_ZOOM: f64 = 18.0;
const RESERVED: usize = 20;

#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    world: Point,
    angle: f64,
    kind: Kind,
}

impl Label {
    fn text(&self, at: Point, palette: Palette) -> Text {
        let (size, colour) = match self.kind {
            Kind::City => (15.0, palette.pick(0x4c5461, 0xb4bcc8)),
            Kind::Town => (13.0, palette.pick(0x5a6270, 0xa6afbc)),
            Kind::Village | Kind::Quarter => (11.5, palette.pick(0x7a818c, 0x8d96a4)),
            Kind::Water => (11.0, palette.pick(0x4f86a6, 0x5d8fb0)),
            Kind::Building => (9.5, palette.pick(0x8b8478, 0x7d8694)),
            Kind::Park => (10.5, palette.pick(0x5b8452, 0x6c9a7a)),
            _ => (10.5, palette.pick(0x73787f, 0x8b94a1)),
        };
        Text {
            bold: self.kind.is_settlement(),
            halo: Some(palette.land()),
            angle: self.angle,
            ..Text::new(&self.name, at, size, colour)
        }
    }
}

/// The labels whose middle lies in the view.
pub fn candidates(map: &Map, view: &View) -> Vec<Label> {
    let scenery = &map.scenery;
    let mut labels = house_numbers(map, view);
    for kind in scenery.kinds().rev() {
        let zooms = match kind {
            Kind::City => 0.0..14.5,
            Kind::Town => 8.5..15.5,
            Kind::Village => 11.5..16.5,
            Kind::Quarter => 13.5..16.5,
            Kind::Motorway | Kind::Primary | Kind::Water | Kind::Park => 13.5..30.0,
            Kind::Secondary => 14.5..30.0,
            Kind::Minor | Kind::Footstreet | Kind::Square => 15.5..30.0,
            _ => continue,
        };
        if !zooms.contains(&view.zoom) {
            continue;
        }
        let mut streets = BTreeMap::<&str, Vec<Vec<[u64; 2]>>>::new();
        scenery.visit(kind, view.world_bounds(if kind.is_street() { 150.0 } else { 0.0 }), |feature| {
            if feature.name.is_empty() {
                return;
            }
            if kind.is_street() {
                let piece = feature.line().map(|at| [at.x, at.y].map(f64::to_bits)).collect();
                streets.entry(feature.name).or_default().push(piece);
                return;
            }
            let size = feature.world_bounds.size() * view.scale();
            let label =
                || Label { name: clipped(feature.name, 40), world: feature.world_bounds.centre(), angle: 0.0, kind };
            let has_room = || size.y > 30.0 && size.x > label().text(size, Palette::default()).extent().x * 0.8;
            if kind.is_settlement() || has_room() {
                labels.push(label());
            }
        });
        for (name, pieces) in streets {
            // A street comes in many short pieces, of which none may be long enough for its name.
            for chain in chains(pieces, true) {
                let line: Vec<Point> = chain.into_iter().map(|bits| bits.map(f64::from_bits).into()).collect();
                labels.extend(
                    simplified(&line, 3.0 / view.scale())
                        .windows(2)
                        .flat_map(|run| along(name, kind, run[0], run[1], view)),
                );
            }
        }
    }
    labels.retain(|label| view.screen.contains(view.screen_from_world(label.world)));
    labels
}

fn house_numbers(map: &Map, view: &View) -> Vec<Label> {
    if view.zoom < HOUSE_NUMBERS_FROM_ZOOM {
        return Vec::new();
    }
    let area = Bounds::around(view.world_bounds(0.0).corners().map(|corner| map.frame.map_from_world(corner)));
    let label = |(address, at): (crate::map::Address<'_>, Point)| Label {
        name: clipped(address.number, 8),
        world: map.frame.world_from_map(at),
        angle: 0.0,
        kind: Kind::Building,
    };
    // Across the antimeridian, the corners lie at the two ends of the globe.
    if area.size().x > 1.0 { Vec::new() } else { map.gazetteer.houses_in(area).into_iter().map(label).collect() }
}

/// Beside a street that a route takes, whatever the zoom. `line` is on the screen.
pub fn beside_a_route(
    name: &str,
    line: &[Point],
    view: &View,
    palette: Palette,
    taken: &mut Occupancy,
) -> Option<Shape> {
    let mut runs: Vec<[Point; 2]> = simplified(line, 6.0).windows(2).map(|ends| [ends[0], ends[1]]).collect();
    runs.sort_by(|a, b| distance(b[0], b[1]).total_cmp(&distance(a[0], a[1])));
    for [from, to] in runs.into_iter().filter(|&[from, to]| distance(from, to) > 16.0) {
        let ahead = if from.x <= to.x { to - from } else { from - to } / distance(from, to);
        for (share, side) in
            [0.5, 0.3, 0.7].into_iter().flat_map(|share| [-17.0, 17.0, -25.0, 25.0].map(|side| (share, side)))
        {
            let text = Text {
                halo: Some(palette.paper()),
                angle: ahead.y.atan2(ahead.x),
                ..Text::new(
                    clipped(name, 30),
                    lerp(from, to, share) + xy(-ahead.y, ahead.x) * side,
                    10.5,
                    palette.ink(),
                )
            };
            let reach = ahead * text.extent().x / 2.0;
            if view.screen.contains(text.at + reach)
                && view.screen.contains(text.at - reach)
                && taken.take_if_free(&text)
            {
                return Some(text.into());
            }
        }
    }
    None
}

fn along(name: &str, kind: Kind, from: Point, to: Point, view: &View) -> Vec<Label> {
    let (left, right) = if from.x <= to.x { (from, to) } else { (to, from) };
    let label = Label { name: clipped(name, 40), world: from, angle: (right.y - left.y).atan2(right.x - left.x), kind };
    let fits = (distance(from, to) * view.scale() / (label.text(from, Palette::default()).extent().x + 12.0)).min(50.0)
        as usize;
    (0..fits)
        .map(|index| Label { world: lerp(from, to, (index as f64 + 0.5) / fits as f64), ..label.clone() })
        .collect()
}

/// The parts of the screen that are taken. Its cells are fixed to the world, so panning changes nothing.
pub struct Occupancy {
    origin: Point,
    /// Each with how bad it is to cover it.
    cells: FxHashMap<[i64; 2], usize>,
}

impl Occupancy {
    pub fn new(view: &View) -> Self {
        let mut taken = Self { origin: view.screen_from_world(xy(0.0, 0.0)), cells: FxHashMap::default() };
        // The scale bar and the credit.
        taken.take(xy(view.screen.min.x + 70.0, view.screen.max.y - 16.0), xy(130.0, 28.0));
        taken.take(view.screen.max - xy(150.0, 8.0), xy(300.0, 16.0));
        taken
    }

    fn cells_of(&self, centre: Point, size: Point, angle: f64) -> impl Iterator<Item = [i64; 2]> + use<> {
        let (sin, cos) = angle.sin_cos();
        let centre = centre - self.origin;
        let samples = |length: f64| {
            let steps = (length / CELL * 1.2).ceil().max(1.0) as usize;
            (0..=steps).map(move |step| (step as f64 / steps as f64 - 0.5) * length)
        };
        let points = samples(size.x).flat_map(move |along| {
            samples(size.y).map(move |across| centre + xy(along * cos - across * sin, along * sin + across * cos))
        });
        points.map(|at| [(at.x / CELL).floor() as i64, (at.y / CELL).floor() as i64])
    }

    /// How much of a rectangle is taken, in samples.
    pub fn overlap(&self, centre: Point, size: Point) -> usize {
        self.cells_of(centre, size, 0.0).filter_map(|cell| self.cells.get(&cell)).sum()
    }

    /// For what may be covered if there is no other room, such as a route.
    pub fn take(&mut self, centre: Point, size: Point) {
        for cell in self.cells_of(centre, size, 0.0) {
            self.cells.entry(cell).or_insert(1);
        }
    }

    /// For markers and plates, which must stay readable.
    pub fn reserve(&mut self, centre: Point, size: Point) {
        self.cells.extend(self.cells_of(centre, size, 0.0).map(|cell| (cell, RESERVED)));
    }

    fn take_if_free(&mut self, text: &Text) -> bool {
        // The names of districts need air around them.
        let size = text.extent() + if text.bold { xy(34.0, 20.0) } else { xy(8.0, 2.0) };
        let free = !self.cells_of(text.at, size, text.angle).any(|cell| self.cells.contains_key(&cell));
        if free {
            self.cells.extend(self.cells_of(text.at, size, text.angle).map(|cell| (cell, 1)));
        }
        free
    }
}

/// Places as many as fit, the more important first.
pub fn place<'a>(
    labels: impl Iterator<Item = &'a Label>,
    view: &View,
    palette: Palette,
    taken: &mut Occupancy,
) -> Vec<Shape> {
    let mut labels: Vec<&Label> =
        labels.filter(|label| view.screen.grown(40.0).contains(view.screen_from_world(label.world))).collect();
    labels.sort_by_key(|label| (std::cmp::Reverse(label.kind), label.world.x.to_bits()));
    let mut placed: Vec<Text> = Vec::new();
    for label in labels {
        let at = view.screen_from_world(label.world);
        let (most, gap) = match label.kind {
            Kind::Building => (MOST_LABELS + MOST_HOUSE_NUMBERS, REPEAT_GAP / 8.0),
            _ => (MOST_LABELS, REPEAT_GAP),
        };
        if placed.len() < most && !placed.iter().any(|other| other.text == label.name && distance(other.at, at) < gap) {
            let text = label.text(at, palette);
            if taken.take_if_free(&text) {
                placed.push(text);
            }
        }
    }
    placed.into_iter().map(Shape::Text).collect()
}
