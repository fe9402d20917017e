//! A timetable's stops and lines, as a layer under the routes.

use super::{Colour, Palette, Pen, Shape, View};
use crate::geometry::lines::{clip_line, simplified};
use crate::geometry::{Bounds, Point, distance};
use crate::planner::Dataset;
use rustc_hash::FxHashSet;

const STOPS_FROM_ZOOM: f64 = 14.5;
/// In world coordinates. A line is kept at so many levels of detail, each twice as coarse as the one before.
const FINEST_TOLERANCE: f64 = 4e-8;
const LEVELS: usize = 10;
const TOLERANCE_ON_SCREEN: f64 = 0.7;

/// In world coordinates.
#[derive(Default)]
pub struct TransitLayer {
    lines: Vec<Stretch>,
    stops: Vec<(Point, String)>,
}

struct Stretch {
    colour: Option<Colour>,
    bounds: Bounds,
    /// By level.
    points: [Vec<Point>; LEVELS],
}

impl Stretch {
    fn new(colour: Option<Colour>, run: &[Point]) -> Self {
        let mut line = run.to_vec();
        let points = std::array::from_fn(|level| {
            line = simplified(&line, FINEST_TOLERANCE * f64::from(1 << level));
            line.clone()
        });
        Self { colour, bounds: Bounds::around(run.iter().copied()), points }
    }
}

impl TransitLayer {
    pub fn new(dataset: &Dataset) -> Self {
        let frame = &dataset.map().frame;
        let mut layer = Self::default();
        for feed in &dataset.feeds {
            layer.stops.extend(feed.stops.iter().map(|stop| (frame.world_from_map(stop.at), stop.label())));
            let mut courses = FxHashSet::default();
            let mut segments = FxHashSet::default();
            for trip in &feed.trips {
                let shape = trip.shape.filter(|shape| feed.shapes[shape.index()].len() > 1);
                let stops = match shape {
                    Some(_) => Vec::new(),
                    None => trip.calls.iter().map(|call| call.stop).collect(),
                };
                if !courses.insert((shape, stops.clone())) {
                    continue;
                }
                let course = match shape {
                    Some(shape) => feed.shapes[shape.index()].clone(),
                    None => stops.iter().map(|stop| feed.stops[stop.index()].at).collect(),
                };
                let colour =
                    feed.lines[trip.line.index()].colour.map(|[red, green, blue]| Colour([red, green, blue, 255]));
                // Many lines share a street, which is drawn once.
                let mut runs: Vec<Vec<Point>> = Vec::new();
                for ends in course.windows(2) {
                    if !segments.insert([ends[0].x, ends[0].y, ends[1].x, ends[1].y].map(f64::to_bits)) {
                        continue;
                    }
                    let [from, to] = [ends[0], ends[1]].map(|end| frame.world_from_map(end));
                    match runs.last_mut() {
                        Some(run) if run.last() == Some(&from) => run.push(to),
                        _ => runs.push(vec![from, to]),
                    }
                }
                layer.lines.extend(runs.iter().map(|run| Stretch::new(colour, run)));
            }
        }
        layer
    }

    pub fn shapes(&self, view: &View, palette: Palette) -> Vec<Shape> {
        let shown = view.world_bounds(0.0);
        let tolerance = TOLERANCE_ON_SCREEN / view.scale();
        let level = ((tolerance / FINEST_TOLERANCE).log2() as usize).min(LEVELS - 1);
        let line = |Stretch { colour, points, .. }: &Stretch| {
            let on_screen = points[level].iter().map(|&point| view.screen_from_world(point));
            Pen::new(
                1.3,
                colour.unwrap_or(palette.accent()).towards(palette.muted(), 0.45).towards(palette.land(), 0.58),
            )
            .lines(clip_line(on_screen, view.screen))
        };
        let stop = |(centre, _): (Point, &str)| {
            [(3.0, palette.muted().towards(palette.land(), 0.2)), (1.8, palette.paper())].map(|(radius, fill)| {
                Shape::Rectangle { centre, size: Point::from([2.0 * radius; 2]), rounding: 1.0, fill }
            })
        };
        let in_view = self.lines.iter().filter(|stretch| stretch.bounds.meets(shown));
        in_view.map(line).chain(self.visible_stops(view).flat_map(stop)).collect()
    }

    pub fn stop_at(&self, view: &View, at: Point) -> Option<&str> {
        self.visible_stops(view).find(|&(stop, _)| distance(stop, at) < 5.0).map(|(_, name)| name)
    }

    fn visible_stops(&self, view: &View) -> impl Iterator<Item = (Point, &str)> + use<'_> {
        let view = *view;
        let stops = if view.zoom >= STOPS_FROM_ZOOM { self.stops.as_slice() } else { &[] };
        stops
            .iter()
            .map(move |(world, name)| (view.screen_from_world(*world), name.as_str()))
            .filter(move |(at, _)| view.screen.contains(*at))
    }
}
