//! What a search shows of itself: its places, its regions and its steps.

use super::{Colour, Palette, Pen, Shape, Text, View};
use crate::geometry::lines::{clip_line, clip_ring};
use crate::geometry::{Frame, Outline, Point, distance, xy};
use crate::map::PlaceId;
use crate::planner::Solved;
use crate::solve::trace::{Region, Role, State, Step, Trace};
use crate::solve::{Layer, Visit};
use std::sync::Arc;

const RIM_POINTS: usize = 180;
/// Of the places in one cell of this many pixels, one is drawn.
const DOT_CELL: f64 = 5.0;
const MOST_DOTS: usize = 5000;

/// The places of a query.
pub struct Candidates {
    /// Each with its places in world coordinates.
    layers: Vec<(Arc<Layer>, Vec<Point>)>,
    venues_are_junctions: bool,
    is_an_example: bool,
}

impl Candidates {
    pub fn new(solved: &Solved) -> Self {
        let frame = &solved.dataset.map().frame;
        let located = |layer: &Arc<Layer>| {
            (layer.clone(), layer.waypoints[0].iter().map(|waypoint| frame.world_from_map(waypoint.at)).collect())
        };
        Self {
            layers: solved.layers().into_iter().map(located).collect(),
            is_an_example: super::example::is_an_example(solved.dataset.map()),
            venues_are_junctions: solved.dataset.meets_anywhere(&solved.scenario),
        }
    }

    pub fn index_of(&self, category: &str) -> Option<usize> {
        self.layers.iter().position(|(layer, _)| layer.category == category.trim())
    }

    pub fn near(&self, view: &View, at: Point) -> Option<Visit> {
        let world = view.world_from_screen(at);
        let gaps = self.layers.iter().flat_map(|(layer, points)| {
            points.iter().enumerate().map(move |(slot, &point)| (distance(point, world), layer, slot))
        });
        gaps.filter(|(gap, ..)| gap * view.scale() < 7.0)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, layer, slot)| layer.visit(slot))
    }

    pub fn dot_radius(&self, visible: usize) -> f64 {
        match visible {
            501.. => 1.8,
            _ if self.is_an_example => 4.2,
            ..=120 => 3.4,
            _ => 2.6,
        }
    }

    /// Each place in view, with its category's index and where it is on the screen.
    pub fn on_screen(&self, view: &View) -> Vec<(usize, PlaceId, Point)> {
        let mut shown = Vec::new();
        for (index, (layer, points)) in self.layers.iter().enumerate() {
            let places =
                layer.places.iter().zip(points).map(|(&place, &at)| (index, place, view.screen_from_world(at)));
            shown.extend(places.filter(|&(_, _, at)| view.screen.contains(at)));
        }
        shown
    }

    /// With a trace and a step of it, each place shows its state then.
    pub fn shapes(&self, view: &View, palette: Palette, at_step: Option<(&Trace, &Step)>) -> Vec<Shape> {
        let shown = view.world_bounds(4.0);
        let visible: usize =
            self.layers.iter().map(|(_, points)| points.iter().filter(|&&point| shown.contains(point)).count()).sum();
        let size = view.screen.size() + xy(8.0, 8.0);
        let cell = if visible > MOST_DOTS { (size.x * size.y / MOST_DOTS as f64).sqrt().min(10.0) } else { DOT_CELL };
        let columns = (size.x / cell) as usize + 2;
        let radius = self.dot_radius(visible);
        let first_cell = xy((shown.min.x * view.scale() / cell).floor(), (shown.min.y * view.scale() / cell).floor());
        let mut filled = vec![false; columns * ((size.y / cell) as usize + 2)];
        let mut shapes = Vec::new();
        let mut on_top = Vec::new();
        // The rarest first, so that a common category does not hide it.
        let mut layers: Vec<_> = self.layers.iter().enumerate().collect();
        layers.sort_by_key(|(_, (layer, _))| layer.len());
        for (index, (layer, points)) in layers {
            // A dot on every junction would only hide the streets.
            if self.venues_are_junctions && index == 0 && at_step.is_none() {
                continue;
            }
            let colour = palette.category(index);
            for (&place, &point) in layer.places.iter().zip(points).filter(|(_, point)| shown.contains(**point)) {
                let centre = view.screen_from_world(point);
                let at = point * (view.scale() / cell) - first_cell;
                let state = at_step.and_then(|(trace, step)| trace.state(place, step.serial));
                let is_hidden = match filled.get_mut(at.y as usize * columns + at.x as usize) {
                    Some(cell) => std::mem::replace(cell, true),
                    None => true,
                };
                // What the search does not decide on stays in the background.
                let colour = if at_step.is_some() && state.is_none() { colour.faded(0.4) } else { colour };
                if state == Some(State::Examined) && on_top.len() < MOST_DOTS {
                    on_top.extend(dot(state, centre, radius, colour, palette));
                } else if !is_hidden {
                    shapes.extend(dot(state, centre, radius, colour, palette));
                }
            }
        }
        shapes.into_iter().chain(on_top).collect()
    }
}

/// A place in a state, or with none as a plain candidate.
pub fn dot(state: Option<State>, centre: Point, radius: f64, colour: Colour, palette: Palette) -> Vec<Shape> {
    let disc = |radius: f64, fill: Colour| Shape::Disc { centre, radius, fill };
    match state {
        None => vec![disc(radius, colour.faded(0.7))],
        Some(State::Unseen) => vec![disc(radius + 0.9, colour), disc(radius - 0.4, palette.paper())],
        Some(State::Examined) => vec![disc(radius + 2.2, palette.paper()), disc(radius + 1.2, colour)],
        Some(State::Pruned) => {
            let strokes = [xy(radius, radius), xy(radius, -radius)].map(|arm| vec![centre - arm, centre + arm]);
            vec![Pen::new(1.0, palette.muted().faded(0.7)).lines(strokes.into())]
        }
    }
}

fn rim(outline: Outline, frame: &Frame, view: &View) -> Vec<Point> {
    outline.points(RIM_POINTS).map(|point| view.screen_from_plane(frame, point)).collect()
}

fn closed(rim: &[Point], view: &View) -> Vec<Vec<Point>> {
    clip_line(rim.iter().chain(rim.first()).copied(), view.screen.grown(8.0))
}

/// Regions, and faintly the `earlier` outlines of those that have changed.
pub fn regions(regions: &[Region], earlier: &[Region], frame: &Frame, view: &View, palette: Palette) -> Vec<Shape> {
    let regions: Vec<&Region> = regions.iter().filter(|region| region.has_an_outline()).collect();
    let colour_of = |region: &Region| match region.role {
        Role::Known => region.member.map_or(palette.muted(), |member| palette.member(member)),
        Role::Search => region.member.map_or(palette.accent(), |member| palette.member(member)),
    };
    let former = earlier.iter().filter(|region| region.has_an_outline()).map(|region| {
        Pen::new(1.2, colour_of(region).faded(0.7))
            .dashed(2.0, 4.0)
            .lines(closed(&rim(region.outline, frame, view), view))
    });
    let mut shapes: Vec<Shape> = former.collect();
    let mut words: Vec<Text> = Vec::new();
    // A name goes where its rim is farthest from the foci, which is where the markers are.
    let foci: Vec<Point> = regions
        .iter()
        .take(16)
        .flat_map(|region| region.outline.as_ellipse().foci)
        .map(|focus| view.screen_from_plane(frame, focus))
        .collect();
    let room = |at: &Point| foci.iter().map(|&focus| distance(focus, *at)).fold(140.0, f64::min) - at.y * 1e-3;
    for region in &regions {
        let rim = rim(region.outline, frame, view);
        let colour = colour_of(region);
        shapes.push(Shape::Area {
            rings: vec![clip_ring(rim.clone(), view.screen.grown(8.0))],
            fill: colour.faded(0.2 / regions.len().max(3) as f64),
        });
        let pen =
            if region.role == Role::Known { Pen::new(1.5, colour).dashed(8.0, 5.0) } else { Pen::new(2.0, colour) };
        shapes.push(pen.lines(closed(&rim, view)));
        for centre in region.outline.as_ellipse().foci.map(|focus| view.screen_from_plane(frame, focus)) {
            shapes.push(
                Pen::new(1.5, colour)
                    .lines([xy(5.0, 0.0), xy(0.0, 5.0)].map(|arm| vec![centre - arm, centre + arm]).into()),
            );
        }
        let is_clear = |at: &Point| {
            view.screen.grown(-56.0).contains(*at)
                && words.iter().all(|other| (other.at.y - at.y).abs() > 16.0 || (other.at.x - at.x).abs() > 110.0)
        };
        if let Some(at) =
            rim.into_iter().map(|at| at - xy(0.0, 9.0)).filter(is_clear).max_by(|a, b| room(a).total_cmp(&room(b)))
        {
            let owner =
                region.member.map(|member| format!("{}: ", crate::scenario::member_letter(member))).unwrap_or_default();
            words.push(Text {
                halo: Some(palette.paper()),
                ..Text::new(format!("{owner}{}", region.bound_by), at, 11.5, colour).bold()
            });
        }
    }
    shapes.into_iter().chain(words.into_iter().map(Shape::Text)).collect()
}

/// The R*-tree nodes read up to `step`; those read in it stand out.
pub fn boxes(trace: &Trace, step: &Step, frame: &Frame, view: &View, palette: Palette) -> Vec<Shape> {
    let outline = |(serial, bounds): &(u32, crate::geometry::Bounds)| {
        let pen = if *serial == step.serial {
            Pen::new(2.0, palette.warning())
        } else {
            Pen::new(1.0, palette.ink().faded(0.4))
        };
        pen.lines(closed(&bounds.corners().map(|corner| view.screen_from_plane(frame, corner)), view))
    };
    trace.boxes.iter().take_while(|(serial, _)| *serial <= step.serial).map(outline).collect()
}

/// A step's best trips so far as straight lines, and a ring around the place that it is about.
pub fn sketches(step: &Step, frame: &Frame, view: &View, palette: Palette) -> Vec<Shape> {
    let mut shapes = Vec::new();
    for sketch in &step.sketches {
        let lines =
            clip_line(sketch.points.iter().map(|&point| view.screen_from_plane(frame, point)), view.screen.grown(8.0));
        shapes.extend([
            Pen::new(4.5, palette.paper().faded(0.8)).lines(lines.clone()),
            Pen::new(2.5, palette.traveller(sketch.member)).lines(lines),
        ]);
    }
    if let Some(focus) = step.focus {
        shapes.push(ring(view.screen_from_plane(frame, focus), palette.warning()));
    }
    shapes
}

pub fn ring(centre: Point, colour: Colour) -> Shape {
    let points: Vec<Point> = Outline::Circle { centre, radius: 10.0 }.points(24).collect();
    Pen::new(2.5, colour).line([points.as_slice(), &points[..1]].concat())
}
