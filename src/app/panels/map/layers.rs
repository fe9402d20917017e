//! Paints all that lies on the base map, from the bottom up.

use super::handles::Handles;
use super::tiles::DrawnTiles;
use crate::app::model::edit::Marker;
use crate::app::state::{CurrentStep, Snapshot, ends_of};
use crate::app::widgets::paint::{bounds, paint, point};
use crate::app::work::solver::Scene;
use crate::draw::labels::{self, Occupancy};
use crate::draw::picture::{Ghost, Picture};
use crate::draw::transit::TransitLayer;
use crate::draw::{Pen, Shape, View, example, markers, search, step};
use crate::geometry::lines::clip_line;
use crate::geometry::xy;
use crate::scenario::Objective;
use crate::solve::trace::Step;
use egui::{Pos2, Ui};

/// What the map's panel has ready for this frame.
pub struct Layers<'a> {
    pub tiles: &'a DrawnTiles,
    /// Present while online tiles cover the drawn map; they bring their own names.
    pub tile_credit: Option<String>,
    pub transit: Option<&'a TransitLayer>,
    pub handles: &'a Handles,
}

impl Layers<'_> {
    /// Returns whose route is under the pointer.
    pub fn paint(&self, ui: &Ui, snapshot: &Snapshot<'_>, view: &View, pointer: Option<Pos2>) -> Option<usize> {
        let palette = snapshot.palette;
        // The markers claim their room first and the base map's names last, though they are painted the other way.
        let mut taken = Occupancy::new(view);
        let buttons = bounds(super::floating::zoom_buttons_area(ui));
        taken.reserve(buttons.centre(), buttons.size());
        let mut above = self.member_markers(snapshot, view, &mut taken);

        let mut answer = Vec::new();
        let mut under_pointer = None;
        if let Some(scene) = snapshot.scene {
            answer.extend(search_layers(scene, snapshot, view));
            if let Some(picture) = snapshot.shown
                && snapshot.current_step.is_none_or(|current| current.is_last())
            {
                picture.make_room_for_pins(view, &mut taken);
                let routes = picture.routes_on_screen(view);
                under_pointer = pointer.and_then(|pointer| routes.member_at(point(pointer)));
                let routes = routes.shapes(palette, snapshot.hover.member, &mut taken);
                let pins = picture.pin_shapes(view, palette, snapshot.hover.member, &mut taken);
                let ghost = cheapest_plan(snapshot, picture, view, &mut taken);
                answer.extend([ghost.lines, routes, ghost.stops, pins].concat());
            }
            answer.extend(joining_lines(scene, snapshot, view));
            answer.extend(pointed_at(scene, snapshot, view));
        }

        above.splice(0..0, self.member_names(snapshot, view, &mut taken));

        let mut below = self.transit.map(|layer| layer.shapes(view, palette)).unwrap_or_default();
        if self.tile_credit.is_none() {
            below.extend(labels::place(self.tiles.labels(), view, palette, &mut taken));
        }
        paint(ui.painter(), below);
        let mut dimmed = ui.painter().clone();
        dimmed.multiply_opacity(if snapshot.stale { 0.35 } else { 1.0 });
        paint(&dimmed, answer);

        let frame = &snapshot.dataset.map().frame;
        let ring = |at| search::ring(view.screen_from_world(frame.world_from_map(at)), palette.accent());
        if let Some(asked) = &snapshot.map.why_not {
            above.push(ring(asked.visit.waypoint(0).at));
        }
        if let Some(result) = &snapshot.map.search_result {
            above.push(ring(result.at));
        }
        let credit = self.credit(snapshot);
        let corner = egui::Rect::from_min_max(ui.max_rect().max - egui::vec2(150.0, 18.0), ui.max_rect().max);
        ui.interact(corner, ui.scope_id().with("credit"), egui::Sense::hover())
            .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &credit));
        above.extend(markers::scale_bar(frame, view, palette));
        above.extend(markers::credit(&credit, view, palette));
        paint(ui.painter(), above);
        under_pointer
    }

    fn member_markers(&self, snapshot: &Snapshot<'_>, view: &View, taken: &mut Occupancy) -> Vec<Shape> {
        let palette = snapshot.palette;
        let mut shapes = Vec::new();
        for (handle, at) in self.handles.on_screen(view) {
            if !view.screen.grown(20.0).contains(at) {
                continue;
            }
            let Marker { member, is_end } = handle.marker;
            taken.reserve(at, xy(30.0, 30.0));
            if snapshot.map.selected == Some(handle.marker) {
                shapes.push(Shape::Disc { centre: at, radius: 21.0, fill: palette.member(member).faded(0.3) });
            }
            shapes.extend(markers::member(member, is_end, at, snapshot.hover.member == Some(member), palette));
        }
        shapes
    }

    fn member_names(&self, snapshot: &Snapshot<'_>, view: &View, taken: &mut Occupancy) -> Vec<Shape> {
        let members = snapshot.scenario.members();
        let mut shapes = Vec::new();
        for (handle, at) in self.handles.on_screen(view) {
            let Marker { member, is_end } = handle.marker;
            if snapshot.hover.member == Some(member) || !is_end && members.len() <= markers::MOST_NAMED_MEMBERS {
                shapes.extend(markers::member_name(member, &members[member].name, at, view, snapshot.palette, taken));
            }
        }
        shapes
    }

    fn credit(&self, snapshot: &Snapshot<'_>) -> String {
        let own = snapshot.dataset.credit(self.transit.is_some() || snapshot.scenario.uses_transit());
        match &self.tile_credit {
            Some(tiles) if !own.contains(tiles.as_str()) => format!("{own} · Tiles: {tiles}"),
            _ => own,
        }
    }
}

fn cheapest_plan(snapshot: &Snapshot<'_>, shown: &Picture, view: &View, taken: &mut Occupancy) -> Ghost {
    let is_wanted = snapshot.is_studying() && snapshot.settings.show_cheapest && snapshot.current_step.is_none();
    match snapshot.cards.aimed_at(Objective::Total).map(|card| &card.picture) {
        Some(cheapest) if is_wanted && cheapest.plan.summary.score.total < shown.plan.summary.score.total => {
            cheapest.ghost(shown, view, snapshot.palette, taken)
        }
        _ => Ghost::default(),
    }
}

fn search_layers(scene: &Scene, snapshot: &Snapshot<'_>, view: &View) -> Vec<Shape> {
    let palette = snapshot.palette;
    let frame = &snapshot.dataset.map().frame;
    let current = snapshot.current_step;
    let mut shapes = Vec::new();
    if let Some(streets) = snapshot.true_regions() {
        shapes.extend(streets.shapes(view, palette, snapshot.hover.member));
    }
    if let Some(CurrentStep { trace, step, index }) = current {
        shapes.extend(step::below(&scene.solved, trace, index, view, palette));
        if snapshot.overlays.boxes {
            shapes.extend(search::boxes(trace, step, frame, view, palette));
        }
    }
    let final_regions = &scene.solved.overview.regions;
    if snapshot.overlays.regions && current.is_none_or(|current| !current.step.regions.ends_with(final_regions)) {
        shapes.extend(search::regions(final_regions, &[], frame, view, palette));
    }
    if snapshot.settings.show_places || current.is_some() {
        shapes.extend(scene.candidates.shapes(view, palette, current.map(|current| (current.trace, current.step))));
    }
    let pins = if current.is_none_or(|current| current.is_last()) { snapshot.shown } else { None };
    shapes.extend(example::weights(snapshot.dataset.map(), view, palette));
    shapes.extend(example::names(&scene.solved, view, palette, |place| pins.is_some_and(|pins| pins.visits(place))));
    if let Some(current) = current
        && !current.is_last()
    {
        shapes.extend(search::sketches(current.step, frame, view, palette));
    }
    shapes
}

/// A thin line from each marker to where it joins the network.
fn joining_lines(scene: &Scene, snapshot: &Snapshot<'_>, view: &View) -> Vec<Shape> {
    let on_screen = |at| view.screen_from_world(snapshot.dataset.map().frame.world_from_map(at));
    let mut shapes = Vec::new();
    for (index, (joined, given)) in
        scene.solved.overview.members.iter().zip(scene.solved.scenario.members()).enumerate()
    {
        let mut ends = vec![(&given.from, joined.start)];
        if let Some(to) = &given.to
            && let Some(end) = joined.end_elsewhere()
        {
            ends.push((to, end));
        }
        for (position, doorstep) in ends {
            if let Some(marker) = position.coordinates() {
                let line = [marker, doorstep.joins_at].map(on_screen);
                shapes.push(Pen::new(1.2, snapshot.palette.member(index)).lines(clip_line(line, view.screen)));
            }
        }
    }
    shapes
}

/// The plan or the venue that the pointer is on in a plot.
fn pointed_at(scene: &Scene, snapshot: &Snapshot<'_>, view: &View) -> Vec<Shape> {
    let frame = &snapshot.dataset.map().frame;
    let stops = if let Some(ends) = snapshot.hover.pair.and_then(|slots| ends_of(&scene.solved, slots)) {
        ends.map(|end| end.point()).to_vec()
    } else if let Some(slot) = snapshot.hover.venue
        && let Some(venues) = scene.solved.layers().first()
        && slot < venues.len()
    {
        vec![venues.point(slot)]
    } else {
        return Vec::new();
    };
    let sketches = scene.solved.sketches_through(&stops);
    let mut shapes = search::sketches(&Step { sketches, ..Step::default() }, frame, view, snapshot.palette);
    for stop in stops {
        shapes.push(search::ring(view.screen_from_plane(frame, stop), snapshot.palette.warning()));
    }
    shapes
}
