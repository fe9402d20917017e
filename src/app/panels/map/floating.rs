//! What floats over the map: the zoom buttons, the banner while placing, and the card of a place.

use super::placing::{self, place};
use super::why_not;
use crate::app::state::{Action, Placing, Snapshot};
use crate::app::widgets::paint::{paint, point, pos};
use crate::app::widgets::{self, Outbox, overlay, strong};
use crate::draw::{Pen, View};
use crate::geometry::{Point, xy};
use crate::scenario::member_letter;
use egui::{Align2, Pos2, Rect, Ui, vec2};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, view: &View, out: &mut Outbox) {
    let rect = ui.max_rect();
    zoom_buttons(ui, snapshot, out);
    if let Some(placing) = snapshot.map.placing {
        overlay(ui, "Placing", Align2::CENTER_TOP, rect.center_top() + vec2(-20.0, 10.0), rect, |ui| {
            placing::banner(ui, snapshot, placing, out)
        });
    }
    let on_screen = |at: Point| {
        let at = view.screen_from_world(snapshot.dataset.map().frame.world_from_map(at));
        view.screen.contains(at).then(|| pos(at))
    };
    if let Some(asked) = &snapshot.map.why_not
        && let Some(scene) = snapshot.scene
        && let Some(at) = on_screen(asked.visit.waypoint(0).at)
    {
        card(ui, at, |ui| why_not::show(ui, snapshot, asked, &scene.solved, out));
    } else if let Some(result) = &snapshot.map.search_result
        && let Some(at) = on_screen(result.at)
    {
        card(ui, at, |ui| search_result(ui, snapshot, result.at, &result.name, out));
    }
}

/// A card goes on the side of its place that has more room.
fn card(ui: &Ui, at: Pos2, content: impl FnOnce(&mut Ui)) {
    let rect = ui.max_rect();
    let (pivot, offset) =
        if at.y > rect.center().y { (Align2::CENTER_BOTTOM, -40.0) } else { (Align2::CENTER_TOP, 16.0) };
    overlay(ui, "About this place", pivot, at + vec2(0.0, offset), rect, content);
}

fn search_result(ui: &mut Ui, snapshot: &Snapshot<'_>, at: Point, name: &str, out: &mut Outbox) {
    let position = snapshot.dataset.position_of(at);
    let actions_before = out.actions.len();
    ui.set_width(220.0);
    widgets::split_row(
        ui,
        |ui| out.on(widgets::symbol(ui, "×", "Close"), Action::CloseCard),
        |ui| widgets::cut_short(ui, strong(name)),
    );
    if let Some(placing @ Placing::End { member, .. }) = snapshot.map.placing
        && widgets::primary(ui, &format!("{} ends here", member_letter(member))).clicked()
    {
        place(placing, position.clone(), out);
    }
    placing::menu(ui, snapshot, position, Some(name), out);
    // Whatever was chosen, the card has done its job.
    if out.actions.len() > actions_before {
        out.push(Action::CloseCard);
    }
}

pub fn zoom_buttons_area(ui: &Ui) -> Rect {
    Rect::from_min_size(ui.max_rect().right_top() + vec2(-42.0, 10.0), vec2(32.0, 92.0))
}

fn zoom_buttons(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let across = vec![xy(-5.0, 0.0), xy(5.0, 0.0)];
    let down = vec![xy(0.0, -5.0), xy(0.0, 5.0)];
    let corners = [xy(1.0, 1.0), xy(-1.0, 1.0), xy(1.0, -1.0), xy(-1.0, -1.0)]
        .map(|to| vec![xy(to.x * 2.0, to.y * 5.5), to * 5.5, xy(to.x * 5.5, to.y * 2.0)]);
    let buttons = [
        ("Zoom in", vec![across.clone(), down], Action::Zoom(1.0)),
        ("Zoom out", vec![across], Action::Zoom(-1.0)),
        ("Fit the plan", corners.into(), Action::FitPlan),
    ];
    let area = zoom_buttons_area(ui);
    ui.painter().add(egui::Frame::popup(ui.style()).inner_margin(0).paint(area));
    for ((name, strokes, action), row) in buttons.into_iter().zip(0_u8..) {
        let rect = Rect::from_min_size(area.min + vec2(2.0, 2.0 + 30.0 * f32::from(row)), vec2(28.0, 28.0));
        let button =
            ui.put(rect, egui::Button::new("").frame_when_inactive(false)).accessible_name(name).on_hover_text(name);
        let lines =
            strokes.into_iter().map(|stroke| stroke.into_iter().map(|offset| point(rect.center()) + offset).collect());
        paint(ui.painter(), [Pen::new(1.5, snapshot.palette.ink()).lines(lines.collect())]);
        out.on(button, action);
    }
}
