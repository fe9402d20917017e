//! What a search shows of itself: its places, its regions and its steps.

use super::{Colour, Palette, Pen, Shape, Text, View};
use crate::geometry::lines::{clip_line, clip_ring};
use crate::geometry::{Frame, Outline, Point, distance, xy};
use crate::map::{Network, lon_lat_from_grid};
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
}

impl Candidates {
    pub fn new(solved: &Solved) -> Self {
        let frame = &solved.dataset.map().frame;
        let located = |layer: &Arc<Layer>| {
            (layer.clone(), layer.waypoints[0].iter().map(|waypoint| frame.world_from_map(waypoint.at)).collect())
        };
        Self {
            layers: solved.problem.all_layers().into_iter().map(located).collect(),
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

    /// With a trace and a step of it, each place shows its state then.
    pub fn shapes(&self, view: &View, palette: Palette, at_step: Option<(&Trace, &Step)>) -> Vec<Shape> {
        let shown = view.world_bounds(4.0);
        let visible: usize =
            self.layers.iter().map(|(_, points)| points.iter().filter(|&&point| shown.contains(point)).count()).sum();
        let size = view.screen.size() + xy(8.0, 8.0);
        let cell = if visible > MOST_DOTS { (size.x * size.y / MOST_DOTS as f64).sqrt().min(10.0) } else { DOT_CELL };
        let columns = (size.x / cell) as usize + 2;
        let radius = if visible > 500 { 1.8 } else { 2.6 };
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
                let state = at_step.map(|(trace, step)| trace.state(place, step.serial));
                let is_hidden = match filled.get_mut(at.y as usize * columns + at.x as usize) {
                    Some(cell) => std::mem::replace(cell, true),
                    None => true,
                };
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
    let colour_of = |region: &Region| match region.role {
        Role::Known => palette.muted(),
        Role::Search => region.member.map_or(palette.accent(), |member| palette.member(member)),
    };
    let former = earlier.iter().map(|region| {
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
    for region in regions {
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

/// The streets of a trace's `reach`, in world coordinates.
pub fn reach_lines(solved: &Solved) -> Vec<Vec<Point>> {
    let map = solved.dataset.map();
    let line = |edge: crate::map::EdgeId| match &map.network {
        Network::Streets(streets) => streets
            .shape(&streets.edges[edge.index()])
            .iter()
            .map(|&point| map.frame.world_from_map(lon_lat_from_grid(point)))
            .collect(),
        Network::Research(network) => {
            network.links[edge.index()].ends.map(|end| map.frame.world_from_map(network.point(end))).into()
        }
    };
    solved.trace.iter().flat_map(|trace| &trace.reach).map(|(edge, _)| line(*edge)).collect()
}

/// The streets within each member's circle, in the colour of the nearest; in ink where all reach.
pub fn reach(
    trace: &Trace,
    lines: &[Vec<Point>],
    step: &Step,
    view: &View,
    palette: Palette,
    lit: Option<usize>,
) -> Vec<Shape> {
    let Some(radius) = step.cutoff else { return Vec::new() };
    let Some(members) = trace.reach.first().map(|(_, costs)| costs.len()) else { return Vec::new() };
    let shown = view.world_bounds(20.0);
    let mut by_member = vec![Vec::new(); members];
    let mut by_all = Vec::new();
    for ((_, costs), line) in trace.reach.iter().zip(lines) {
        if !shown.contains(line[0]) && !shown.contains(line[line.len() - 1]) {
            continue;
        }
        let on_screen = || line.iter().map(|&point| view.screen_from_world(point)).collect();
        if costs.iter().all(|&cost| cost <= radius) {
            by_all.push(on_screen());
        } else if let Some(member) = lit.or_else(|| (0..costs.len()).min_by_key(|&member| costs[member]))
            && costs.get(member).is_some_and(|&cost| cost <= radius)
        {
            by_member[member].push(on_screen());
        }
    }
    let pen = |colour: Colour| Pen::new(1.1, colour.towards(palette.land(), 0.4));
    let mut shapes = Vec::new();
    for (member, lines) in by_member.into_iter().enumerate() {
        shapes.push(pen(palette.member(member)).lines(lines));
    }
    shapes.push(pen(palette.ink()).lines(by_all));
    shapes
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
