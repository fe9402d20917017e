//! Which part of the map is in view: zooming, and fitting a plan to the screen.

use super::handles::Handles;
use crate::app::state::{Fit, Snapshot};
use crate::app::widgets::paint::point;
use crate::draw::{View, example, step};
use crate::geometry::{Bounds, Point, distance, lon_lat_from_world, world_from_lon_lat, xy};
use crate::map::PlaceId;
use crate::scenario::{Algorithm, QueryKind};
use egui::Ui;
use walkers::MapMemory;

/// Pixels kept free around a fitted plan.
const FIT_MARGIN: f64 = 56.0;
/// What the field's card takes of the bottom left corner.
const FIELD_CARD: Point = xy(290.0, 150.0);
/// What a message of three lines takes of the bottom, beyond the margin.
const NOTICE_HEIGHT: f64 = 64.0;
/// A pin nearer to the edge than this is cut off.
const PIN_ROOM: f64 = 30.0;
const WHEEL_POINTS_A_LEVEL: f64 = 100.0;
const SEARCH_RESULT_ZOOM: f64 = 16.5;

/// What a fit depends on.
#[derive(Clone, Copy, PartialEq)]
struct FitInputs {
    screen: Bounds,
    with_regions: bool,
    with_field: bool,
    query: Option<(QueryKind, Algorithm)>,
}

#[derive(Clone, Copy)]
struct LastFit {
    fit: Fit,
    inputs: FitInputs,
    view: View,
}

#[derive(Default)]
pub struct Camera {
    /// The map widget pans and zooms this itself.
    pub(super) memory: MapMemory,
    /// What to bring into view in the next frame.
    wanted: Option<Fit>,
    /// While no one has moved the camera, new inputs fit again.
    last_fit: Option<LastFit>,
    least_zoom: f64,
    /// The stops of the chosen plan, when they were last seen to be in view.
    seen_stops: Vec<PlaceId>,
    /// As it was in the last frame.
    pub view: Option<View>,
}

impl Camera {
    pub fn fit(&mut self, fit: Fit) {
        self.wanted = Some(fit);
    }

    pub fn zoom_by(&mut self, levels: f64) {
        let _ = self.memory.set_zoom(self.within_zooms(self.memory.zoom() + levels));
    }

    /// In map coordinates.
    pub fn centre(&self, snapshot: &Snapshot<'_>) -> Point {
        let frame = &snapshot.dataset.map().frame;
        self.view.map_or(frame.bounds.centre(), |view| frame.map_from_world(view.centre))
    }

    pub(super) fn look_at(&mut self, view: View) {
        self.memory.center_at(lon_lat_from_world(view.centre).into());
        let _ = self.memory.set_zoom(view.zoom);
    }

    /// Before the map widget is shown.
    pub(super) fn begin_frame(&mut self, ui: &Ui, snapshot: &Snapshot<'_>, handles: &Handles, screen: Bounds) {
        self.follow_new_stops(ui, snapshot);
        self.fit_if_asked(snapshot, handles, screen);
        self.zoom_by_wheel(ui);
        self.stay_on_the_map(snapshot, handles, screen);
    }

    /// Fits a plan that has other stops than the last, if one of them is out of view. Not while someone aims or drags.
    fn follow_new_stops(&mut self, ui: &Ui, snapshot: &Snapshot<'_>) {
        let Some((chosen, view)) = snapshot.chosen().zip(self.view) else { return };
        let stops: Vec<PlaceId> = chosen.stops().map(|stop| stop.visit.place()).collect();
        if stops == self.seen_stops || snapshot.map.placing.is_some() || ui.input(|input| input.pointer.any_down()) {
            return;
        }
        self.seen_stops = stops;
        let in_view = view.world_bounds(-PIN_ROOM);
        if chosen.pins.iter().any(|pin| !in_view.contains(pin.world)) {
            self.wanted.get_or_insert(Fit::Plan);
        }
    }

    /// The widget's own gestures know no bounds.
    fn stay_on_the_map(&mut self, snapshot: &Snapshot<'_>, handles: &Handles, screen: Bounds) {
        let map = snapshot.dataset.map().frame.world_bounds();
        let known = handles.iter().map(|handle| handle.world).fold(map, Bounds::with);
        // A search's regions may be larger than the map.
        let spare = if snapshot.is_studying() { 1.5 } else { 0.3 };
        self.least_zoom = (View::fitting(known, screen, FIT_MARGIN).zoom - spare).max(*View::ZOOMS.start());
        self.zoom_by(0.0);
        let Some(centre) = self.memory.detached().map(|centre| world_from_lon_lat(centre.0)) else { return };
        let allowed = known.grown(known.longer_side() / 4.0);
        if !allowed.contains(centre) && snapshot.map.search_result.is_none() {
            self.memory.center_at(lon_lat_from_world(allowed.nearest(centre)).into());
        }
    }

    fn within_zooms(&self, zoom: f64) -> f64 {
        zoom.max(self.least_zoom).min(*View::ZOOMS.end())
    }

    /// After the map widget has had its say. Returns this frame's view.
    pub(super) fn end_frame(&mut self, screen: Bounds) -> View {
        let centre = self.memory.detached().map_or(xy(0.5, 0.5), |centre| world_from_lon_lat(centre.0));
        let view = View::new(centre, self.memory.zoom(), screen);
        self.view = Some(view);
        view
    }

    fn is_still_at(&self, fitted: View) -> bool {
        self.view
            .is_some_and(|view| view.zoom == fitted.zoom && distance(view.centre, fitted.centre) * view.scale() < 1.0)
    }

    fn fit_if_asked(&mut self, snapshot: &Snapshot<'_>, handles: &Handles, screen: Bounds) {
        let with_regions = snapshot.overlays.regions || snapshot.timeline.watching;
        let query = snapshot.scene.map(|scene| (scene.solved.kind(), scene.solved.scenario.algorithm));
        let inputs = FitInputs { screen, with_regions, with_field: snapshot.field.is_some(), query };
        let is_placing = snapshot.map.placing.is_some();
        let fit = match (self.wanted.take(), self.last_fit) {
            (Some(fit), _) => fit,
            (None, Some(last)) if last.inputs != inputs && self.is_still_at(last.view) && !is_placing => last.fit,
            _ => return,
        };

        let map = snapshot.dataset.map();
        let plan = plan_bounds(snapshot, handles, with_regions);
        let view = if fit == Fit::SearchResult
            && let Some(result) = &snapshot.map.search_result
        {
            let zoom = if map.has_streets() { self.memory.zoom().max(SEARCH_RESULT_ZOOM) } else { self.memory.zoom() };
            View::new(map.frame.world_from_map(result.at), zoom, screen)
        } else if fit == Fit::Card {
            let place = snapshot.map.why_not.as_ref().map(|asked| map.frame.world_from_map(asked.visit.waypoint(0).at));
            let is_out_of_view =
                |place: &Point| self.view.is_none_or(|view| !view.world_bounds(-20.0).contains(*place));
            let Some(place) = place.filter(is_out_of_view) else { return };
            View::new(place, self.memory.zoom(), screen)
        } else if example::is_an_example(map) {
            let known = handles.iter().map(|handle| handle.world).fold(map.frame.world_bounds(), Bounds::with);
            View::fitting(known, screen, if map.is_a_plane() { 12.0 } else { FIT_MARGIN })
        } else if fit == Fit::Plan && plan.is_empty() {
            View::fitting(map.busiest_part(), screen, 12.0)
        } else if fit != Fit::Plan {
            View::fitting(map.frame.world_bounds(), screen, 12.0)
        } else if inputs.with_field {
            clear_of_the_legend(plan, screen)
        } else if map.has_streets() {
            // On a projector the map is low, and needs its height.
            let margin = FIT_MARGIN.min(screen.size().y / 10.0);
            let foot = if snapshot.has_a_notice { NOTICE_HEIGHT } else { 0.0 };
            let above = View::fitting(plan, Bounds { max: screen.max - xy(0.0, foot), ..screen }, margin);
            on_the_whole_screen(above, screen)
        } else {
            // A bare network says little from close by.
            View::fitting(plan.grown(map.frame.world_bounds().longer_side() / 40.0), screen, FIT_MARGIN)
        };
        self.look_at(view);
        self.last_fit = (matches!(fit, Fit::Plan | Fit::Map) && !is_placing).then_some(LastFit { fit, inputs, view });
    }

    /// Keeps what is under the pointer there. The map widget's own wheel depends on the frame rate.
    fn zoom_by_wheel(&mut self, ui: &Ui) {
        let turned = ui.input(|input| input.smooth_scroll_delta.y);
        if turned == 0.0 || !ui.rect_contains_pointer(ui.max_rect()) {
            return;
        }
        let Some(view) = self.view else { return };
        let Some(pointer) = ui.input(|input| input.pointer.hover_pos()).map(point) else { return };
        let zoom = self.within_zooms(view.zoom + f64::from(turned) / WHEEL_POINTS_A_LEVEL);
        let zoomed = View::new(view.centre, zoom, view.screen);
        let centre = view.centre + view.world_from_screen(pointer) - zoomed.world_from_screen(pointer);
        self.look_at(View::new(centre, zoom, view.screen));
    }
}

/// Above the field's card or to the right of it, whichever shows more.
fn clear_of_the_legend(plan: Bounds, screen: Bounds) -> View {
    let above = Bounds { max: screen.max - xy(0.0, FIELD_CARD.y), ..screen };
    let beside = Bounds { min: screen.min + xy(FIELD_CARD.x, 0.0), ..screen };
    let [above, beside] = [above, beside].map(|room| View::fitting(plan, room, FIT_MARGIN * 0.75));
    on_the_whole_screen(if above.zoom > beside.zoom { above } else { beside }, screen)
}

/// What `part` shows stays where it is.
fn on_the_whole_screen(part: View, screen: Bounds) -> View {
    View::new(part.world_from_screen(screen.centre()), part.zoom, screen)
}

/// Around the markers, the routes and, as far as they lie on the map, the regions. In world coordinates.
fn plan_bounds(snapshot: &Snapshot<'_>, handles: &Handles, with_regions: bool) -> Bounds {
    let mut points: Vec<Point> = handles.iter().map(|handle| handle.world).collect();
    if let Some(routes) = snapshot.shown.map(|picture| picture.world_bounds())
        && !routes.is_empty()
    {
        points.extend(routes.corners());
    }
    if with_regions && let Some(scene) = snapshot.scene {
        points.extend(step::world_bounds(&scene.solved).corners());
    }
    Bounds::around(points)
}
