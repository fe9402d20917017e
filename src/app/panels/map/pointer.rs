//! The pointer on the map: hovering, clicking, dragging markers, and the context menus.

use super::handles::{Handles, position_at};
use super::placing::{self, place};
use super::why_not::pin_buttons;
use crate::app::model::edit::Edit;
use crate::app::state::{Action, Placing, Snapshot};
use crate::app::widgets::paint::{point, pos};
use crate::app::widgets::{Outbox, strong};
use crate::draw::View;
use crate::draw::transit::TransitLayer;
use crate::geometry::{Point, distance};
use crate::map::kinds::plain_name;
use crate::solve::Visit;
use egui::{CursorIcon, Rect, Response, Sense, Ui, vec2};

pub fn hover_or_click(
    snapshot: &Snapshot<'_>,
    view: &View,
    map: &Response,
    transit: Option<&TransitLayer>,
    route_under_pointer: Option<usize>,
    out: &mut Outbox,
) {
    let Some(pointer) = map.hover_pos().map(point) else { return };
    if map.dragged() {
        return;
    }
    if let Some(placing) = snapshot.map.placing {
        map.ctx.set_cursor_icon(CursorIcon::Crosshair);
        if map.clicked() {
            place(placing, position_at(snapshot.dataset, view.world_from_screen(pointer)), out);
        }
    } else if let Some((visit, name)) = place_at(snapshot, view, pointer) {
        let words = format!("{name} · {}", plain_name(&visit.layer.category));
        let place = map.clone().on_hover_cursor(CursorIcon::PointingHand).on_hover_text_at_pointer(words);
        out.on(place, Action::AskWhyNot(visit));
    } else {
        out.hover.member = out.hover.member.or(route_under_pointer);
        if let Some(stop) = transit.and_then(|layer| layer.stop_at(view, pointer)) {
            map.clone().on_hover_text_at_pointer(stop);
        } else if let Some(picture) = snapshot.field_picture() {
            super::field::hover(snapshot, view, map, picture);
        }
        if map.clicked() {
            out.actions.extend([Action::Select(None), Action::CloseCard]);
        }
    }
}

#[derive(Default)]
pub struct ContextMenu {
    /// Where it was opened, in world coordinates.
    at: Option<Point>,
}

impl ContextMenu {
    pub fn show(&mut self, snapshot: &Snapshot<'_>, view: &View, map: &Response, out: &mut Outbox) {
        if map.secondary_clicked() {
            self.at = map.interact_pointer_pos().map(|pointer| view.world_from_screen(point(pointer)));
        }
        let Some(world) = self.at else { return };
        map.context_menu(|ui| {
            if let Some(scene) = snapshot.scene
                && let Some((visit, name)) = place_at(snapshot, view, view.screen_from_world(world))
            {
                ui.label(strong(name));
                pin_buttons(ui, snapshot, &scene.solved, &visit, out);
                ui.separator();
            }
            placing::menu(ui, snapshot, position_at(snapshot.dataset, world), None, out);
        });
    }
}

pub fn drag_markers(ui: &mut Ui, snapshot: &Snapshot<'_>, view: &View, handles: &Handles, out: &mut Outbox) {
    for (handle, at) in handles.on_screen(view) {
        let marker = handle.marker;
        let own = &snapshot.scenario.members()[marker.member];
        let position = if marker.is_end { own.to.as_ref().unwrap_or(&own.from) } else { &own.from };
        let area = Rect::from_center_size(pos(at), vec2(28.0, 28.0));
        let response = ui.interact(area, egui::Id::unique(marker), Sense::click_and_drag());
        let name = format!("{}'s {}", own.label(marker.member), if marker.is_end { "end" } else { "start" });
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &name));
        if response.hovered() || response.dragged() {
            out.hover.member = Some(marker.member);
            ui.ctx().set_cursor_icon(if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
        if response.dragged()
            && let Some(pointer) = response.interact_pointer_pos()
        {
            if response.drag_started() {
                out.push(Action::Select(Some(marker)));
            }
            let target = position_at(snapshot.dataset, view.world_from_screen(view.screen.nearest(point(pointer))));
            if target != *position {
                out.push(Edit::Move(marker, target));
            }
        }
        if response.clicked()
            && let Some(placing) = snapshot.map.placing
        {
            match placing {
                // A click on their own marker leaves a member's trip a round one.
                Placing::End { member, then_more } if member == marker.member => {
                    out.push(Action::Place(then_more.then_some(Placing::NewMember)))
                }
                _ => place(placing, position.clone(), out),
            }
        } else if response.clicked() || response.gained_focus() {
            out.push(Action::Select(Some(marker)));
        }
        response.context_menu(|ui| marker_menu(ui, snapshot, marker.member, out));
        response.on_hover_text(name);
    }
}

fn marker_menu(ui: &mut Ui, snapshot: &Snapshot<'_>, member: usize, out: &mut Outbox) {
    let own = &snapshot.scenario.members()[member];
    if snapshot.scenario.query.kind().has_ends() {
        out.on(ui.button("Place their end…"), Action::Place(Some(Placing::End { member, then_more: false })));
        out.on(ui.add_enabled(own.to.is_some(), egui::Button::new("End where they start")), Edit::RoundTrip(member));
    }
    out.on(ui.button(format!("Remove {}", own.label(member))), Edit::RemoveMember(member));
}

/// The stop or the candidate under the pointer, and its name.
fn place_at(snapshot: &Snapshot<'_>, view: &View, pointer: Point) -> Option<(Visit, String)> {
    let scene = snapshot.scene?;
    let picture = snapshot.shown?;
    let pinned = picture
        .stops()
        .zip(picture.pin_heads(view))
        .find(|&(_, head)| distance(head, pointer) < 14.0)
        .map(|(stop, _)| stop.visit.clone());
    let visit = match pinned {
        Some(visit) => visit,
        None if snapshot.settings.show_places || scene.solved.trace.is_some() => {
            scene.candidates.near(view, pointer)?
        }
        None => return None,
    };
    Some((visit.clone(), scene.solved.label(&visit)))
}
