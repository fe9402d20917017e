//! A plan, ready to be drawn in any view.

use super::labels::Occupancy;
use super::ribbons::{self, Ribbon};
use super::{Colour, Palette, Pen, Shape, Text, View, markers};
use crate::geometry::{Bounds, Point, distance, distance_to_segment, xy};
use crate::map::PlaceId;
use crate::planner::{Plan, PlannedStop, Solved};

use crate::support::text::clipped;
use crate::support::{Control, Result};
use std::sync::Arc;

/// With more stops than this, only the lit member's are named.
const MOST_NAMED_STOPS: usize = 8;
/// In pixels.
const CROWDED: f64 = 120.0;

pub struct Picture {
    pub plan: Arc<Plan>,
    pub pins: Vec<Pin>,
    /// Members' starts, and their ends where those are elsewhere.
    pub ends: Vec<End>,
    ribbons: Vec<Ribbon>,
}

#[derive(Clone, Copy)]
pub struct End {
    pub member: usize,
    pub is_end: bool,
    pub world: Point,
}

/// A stop where it is drawn.
#[derive(Clone)]
pub struct Pin {
    pub stop: PlannedStop,
    pub world: Point,
}

/// The routes as they lie on one screen.
pub struct ScreenRoutes<'a>(Vec<(&'a Ribbon, Vec<Vec<Point>>)>);

/// A plan drawn faintly. Its lines go under the chosen plan's routes, and its stops over them.
#[derive(Default)]
pub struct Ghost {
    pub lines: Vec<Shape>,
    pub stops: Vec<Shape>,
}

impl Picture {
    pub fn new(solved: &Solved, plan: usize, control: &Control) -> Result<Self> {
        let frame = &solved.dataset.map().frame;
        let plan = solved.plan(plan, control)?;
        let pin =
            |stop: &PlannedStop| Pin { stop: stop.clone(), world: frame.world_from_map(stop.visit.waypoint(0).at) };
        let mut ends = Vec::new();
        for (member, person) in solved.overview.members.iter().enumerate() {
            ends.push(End { member, is_end: false, world: frame.world_from_map(person.start.at) });
            if let Some(end) = person.end_elsewhere() {
                ends.push(End { member, is_end: true, world: frame.world_from_map(end.at) });
            }
        }
        let pins = plan.stops.iter().map(pin).collect();
        Ok(Self { ribbons: ribbons::ribbons(&plan.trips, frame), plan: Arc::new(plan), pins, ends })
    }

    /// Those that it draws.
    pub fn stops(&self) -> impl Iterator<Item = &PlannedStop> {
        self.pins.iter().map(|pin| &pin.stop)
    }

    /// It draws the group's part, and one member's if one is given. Its plan is still everyone's.
    pub fn only(&self, member: Option<usize>) -> Self {
        let is_kept = |owner: Option<usize>| owner.is_none() || owner == member;
        Self {
            plan: self.plan.clone(),
            pins: self.pins.iter().filter(|pin| is_kept(pin.stop.member)).cloned().collect(),
            ends: self.ends.iter().filter(|end| is_kept(Some(end.member))).copied().collect(),
            ribbons: self.ribbons.iter().filter(|ribbon| is_kept(ribbon.member)).cloned().collect(),
        }
    }

    pub fn world_bounds(&self) -> Bounds {
        let marked = self.pins.iter().map(|pin| pin.world).chain(self.ends.iter().map(|end| end.world));
        Bounds::around(self.ribbons.iter().flat_map(Ribbon::world_points).chain(marked))
    }

    pub fn visits(&self, place: PlaceId) -> bool {
        self.stops().any(|stop| stop.visit.place() == place)
    }

    pub fn routes_on_screen(&self, view: &View) -> ScreenRoutes<'_> {
        ScreenRoutes(self.ribbons.iter().map(|ribbon| (ribbon, ribbon.on_screen(view))).collect())
    }

    /// Where each stop's pin has its head.
    pub fn pin_heads(&self, view: &View) -> Vec<Point> {
        let mut in_the_way: Vec<Point> = self.ends.iter().map(|end| view.screen_from_world(end.world)).collect();
        for pin in &self.pins {
            in_the_way.push(markers::pin_head(view.screen_from_world(pin.world), &in_the_way));
        }
        in_the_way.split_off(self.ends.len())
    }

    /// Before anything else looks for room.
    pub fn make_room_for_pins(&self, view: &View, taken: &mut Occupancy) {
        for (pin, head) in self.pins.iter().zip(self.pin_heads(view)).filter(|(_, head)| view.screen.contains(*head)) {
            taken.reserve(head, xy(28.0, 28.0));
            taken.reserve(view.screen_from_world(pin.world), xy(8.0, 8.0));
        }
    }

    pub fn pin_shapes(&self, view: &View, palette: Palette, lit: Option<usize>, taken: &mut Occupancy) -> Vec<Shape> {
        let shown: Vec<(&Pin, Point)> =
            self.pins.iter().zip(self.pin_heads(view)).filter(|(_, head)| view.screen.contains(*head)).collect();
        let mut shapes = Vec::new();
        for &(Pin { stop, .. }, head) in &shown {
            if shown.len() <= MOST_NAMED_STOPS || stop.member.is_none() || stop.member == lit {
                // Among close pins, a plate may have to stand nearer to another's.
                let is_crowded = shown.iter().any(|&(_, other)| other != head && distance(other, head) < CROWDED);
                let mark =
                    if is_crowded && stop.number.is_some() { format!("{}  ", stop.mark()) } else { String::new() };
                let name =
                    Text::new(mark + &clipped(&stop.place.label, 28), head, 12.0, palette.traveller(stop.member))
                        .bold();
                shapes.extend(markers::name_plate(name, view, palette, taken));
            }
        }
        for &(Pin { stop, world }, head) in shown.iter().rev() {
            let at = view.screen_from_world(*world);
            shapes.extend(markers::pin(at, head, &stop.mark(), palette.traveller(stop.member), palette));
        }
        shapes
    }

    /// The plan as a faint comparison to `beside`.
    pub fn ghost(&self, beside: &Self, view: &View, palette: Palette, taken: &mut Occupancy) -> Ghost {
        let pen = |ribbon: &Ribbon| {
            Pen::new(if ribbon.member.is_some() { 2.0 } else { 3.0 }, palette.muted().towards(palette.land(), 0.25))
                .dashed(3.0, 6.0)
        };
        let lines = self.ribbons.iter().map(|ribbon| pen(ribbon).lines(ribbon.first_on_its_streets(view))).collect();
        let mut marks = Vec::new();
        let own_stops = || self.pins.iter().filter(|pin| !beside.visits(pin.stop.visit.place()));
        for pin in own_stops() {
            let centre = view.screen_from_world(pin.world);
            marks.push(Shape::Disc { centre, radius: 9.5, fill: palette.muted() });
            marks.push(Shape::Disc { centre, radius: 8.0, fill: palette.paper() });
            marks.push(Text::new(pin.stop.mark(), centre, 10.5, palette.muted()).bold().into());
            taken.reserve(centre, xy(18.0, 18.0));
        }
        if let Some(at) = own_stops().map(|pin| view.screen_from_world(pin.world)).find(|&at| view.screen.contains(at))
        {
            marks.extend(markers::name_plate(
                Text::new("cheapest plan", at, 11.0, palette.muted()),
                view,
                palette,
                taken,
            ));
        }
        Ghost { lines, stops: marks }
    }
}

impl ScreenRoutes<'_> {
    /// Whose own route passes within a few pixels of `at`.
    pub fn member_at(&self, at: Point) -> Option<usize> {
        let gap = |lines: &[Vec<Point>]| {
            lines
                .iter()
                .flat_map(|line| line.windows(2))
                .map(|ends| distance_to_segment(at, ends[0], ends[1]))
                .fold(f64::MAX, f64::min)
        };
        let near = self.0.iter().map(|(ribbon, lines)| (gap(lines), ribbon.member)).filter(|&(gap, _)| gap < 6.0);
        near.min_by(|a, b| a.0.total_cmp(&b.0))?.1
    }

    /// With a member `lit`, the others fade.
    pub fn shapes(&self, palette: Palette, lit: Option<usize>, taken: &mut Occupancy) -> Vec<Shape> {
        let is_faded = |ribbon: &Ribbon| lit.is_some() && ribbon.member.is_some() && ribbon.member != lit;
        let mut ordered: Vec<_> = self.0.iter().collect();
        ordered.sort_by_key(|(ribbon, _)| !is_faded(ribbon));
        let mut shapes: Vec<Shape> = ordered
            .iter()
            .map(|(ribbon, lines)| Pen::new(ribbon.width() + 2.5, palette.paper()).lines(lines.clone()))
            .collect();
        let mut rides = Vec::new();
        for (ribbon, lines) in ordered {
            let colour =
                palette.traveller(ribbon.member).towards(palette.land(), if is_faded(ribbon) { 0.72 } else { 0.0 });
            let width = ribbon.width();
            let every = |gap: f64| lines.iter().flat_map(move |line| ribbons::along(line, gap));
            for (at, _) in every(6.0) {
                taken.take(at, xy(1.0, 1.0));
            }
            if ribbon.is_walk {
                shapes.push(Pen::new(width, colour.towards(palette.paper(), 0.7)).lines(lines.clone()));
                shapes.extend(every(width + 3.0).map(|(centre, _)| Shape::Disc {
                    centre,
                    radius: width / 2.0 + 0.5,
                    fill: colour,
                }));
                continue;
            }
            shapes.push(Pen::new(width, colour).lines(lines.clone()));
            for (at, ahead) in every(90.0) {
                let arrow = |size: f64, fill| {
                    let side = xy(-ahead.y, ahead.x) * size * 0.85;
                    let ahead = ahead * size;
                    Shape::Area {
                        rings: vec![vec![at + ahead, at - ahead * 0.7 + side, at - ahead * 0.7 - side]],
                        fill,
                    }
                };
                shapes.push(if ribbon.member.is_some() { arrow(6.0, colour) } else { arrow(3.4, palette.paper()) });
            }
            if let Some(line) = &ribbon.line {
                rides.push((line, colour, every(10.0).collect::<Vec<_>>()));
            }
        }
        for (line, colour, marks) in rides {
            shapes.extend(line_badge(line, colour, &marks, taken));
        }
        shapes
    }
}

/// Beside the ride, as near its middle as there is room. `marks` lie along it, each with the direction there.
fn line_badge(line: &str, colour: Colour, marks: &[(Point, Point)], taken: &mut Occupancy) -> Vec<Shape> {
    let text = Text::new(clipped(line, 12), Point::default(), 11.0, colour.ink()).bold();
    let size = text.extent() + xy(12.0, 6.0);
    let mut spots = Vec::new();
    for (index, &(at, ahead)) in marks.iter().enumerate().step_by(marks.len() / 20 + 1) {
        let aside = xy(-ahead.y * (size.x / 2.0 + 7.0), ahead.x * (size.y / 2.0 + 7.0));
        spots.extend([at + aside, at - aside].map(|spot| (index.abs_diff(marks.len() / 2), spot)));
    }
    let best = spots.into_iter().min_by_key(|&(off_middle, at)| (taken.overlap(at, size - xy(8.0, 8.0)), off_middle));
    let Some((_, at)) = best else { return Vec::new() };
    taken.reserve(at, size);
    markers::plate(Text { at, ..text }, colour)
}
