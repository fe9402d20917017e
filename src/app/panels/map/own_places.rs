//! The markers of the scenario's own places. They follow a drag at once, ahead of the answer.

use super::handles::position_at;
use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::Outbox;
use crate::app::widgets::paint::{paint, point, pos};
use crate::draw::example::is_an_example;
use crate::draw::{Shape, View};
use crate::geometry::{Point, xy};
use crate::scenario::OwnPlace;
use crate::support::text::fold;
use egui::{CursorIcon, Rect, Sense, Ui, vec2};

/// A shortlist longer than this is drawn as the map's places are.
const MOST_MARKED: usize = 200;
const RADIUS: f64 = 7.0;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, view: &View, out: &mut Outbox) {
    let map = snapshot.dataset.map();
    let visited: Vec<String> = snapshot.scenario.categories().into_iter().map(|category| fold(category)).collect();
    let places = snapshot.scenario.own_places.iter().enumerate().take(MOST_MARKED);
    for (index, place) in places {
        let is_visited = visited.contains(&fold(&place.category));
        if !is_visited && !map.is_a_plane() {
            continue;
        }
        let Some(at) = location(snapshot, index, place) else { continue };
        let centre = view.screen_from_world(map.frame.world_from_map(at));
        let diamond = |radius: f64, fill| {
            let corners = [xy(0.0, -radius), xy(radius, 0.0), xy(0.0, radius), xy(-radius, 0.0)];
            Shape::Area { rings: vec![corners.map(|corner| centre + corner).into()], fill }
        };
        // In an example every place is an own one, and the answer draws each with its category and its fate.
        if !(is_an_example(map) && is_visited && snapshot.scene.is_some() && !snapshot.stale) {
            let diamonds =
                [diamond(RADIUS + 2.5, snapshot.palette.paper()), diamond(RADIUS, snapshot.palette.accent())];
            paint(ui.painter(), diamonds);
        }

        // It reaches up to the head of the pin, which is what people take hold of.
        let area = Rect::from_center_size(pos(centre) - vec2(0.0, 12.0), vec2(26.0, 46.0));
        let response = ui.interact(area, egui::Id::unique(("own place", index)), Sense::click_and_drag());
        let name = if place.name.is_empty() { &place.category } else { &place.name };
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("The marker of {name}")));
        if response.hovered() || response.dragged() {
            ui.ctx().set_cursor_icon(if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
        if response.dragged()
            && let Some(pointer) = response.interact_pointer_pos()
        {
            let target = position_at(snapshot.dataset, view.world_from_screen(view.screen.nearest(point(pointer))));
            if target != place.at {
                out.push(Edit::MoveOwnPlace(index, target));
            }
        }
        if response.clicked() {
            let visit = snapshot.scene.and_then(|scene| scene.candidates.near(view, centre));
            out.actions.extend(visit.map(Action::AskWhyNot));
        }
        response.context_menu(|ui| out.on(ui.button(format!("Remove {name}")), Edit::RemoveOwnPlace(index)));
        response.on_hover_text(format!("{name}. Drag to move it."));
    }
}

/// In map coordinates. Finding a node reads through the map, so the last answer is asked where that is.
fn location(snapshot: &Snapshot<'_>, index: usize, place: &OwnPlace) -> Option<Point> {
    place.at.coordinates().or_else(|| snapshot.scene?.solved.own_place(index))
}
