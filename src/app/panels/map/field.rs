//! The fairness field on the map: its colours, its card with the legend, and each member's cost under the pointer.

use crate::app::state::{Action, Snapshot};
use crate::app::widgets::paint::{colour, paint, point, pos};
use crate::app::widgets::{self, Outbox, overlay, quiet, split_row, strong};
use crate::draw::field::{FieldChoice, FieldPicture, LEGEND_SIZE, Measure};
use crate::draw::{Shape, View};
use crate::geometry::{Bounds, Cost};
use crate::planner::Solved;

use crate::support::text::clipped;
use egui::{Align2, Button, Color32, ColorImage, Rect, Response, Sense, TextureHandle, TextureOptions, Ui, pos2, vec2};

/// The share of the view's size that is shaded beyond it on each side.
const SPARE: f64 = 0.12;
const MOST_LISTED_MEMBERS: usize = 12;
const BUTTON_WIDTH: f32 = 104.0;

#[derive(Default)]
pub struct FieldTexture(Option<(u64, TextureHandle)>);

/// Asks for other ground to be shaded once the view has left the last, or takes too little of it.
pub fn follow_the_view(snapshot: &Snapshot<'_>, view: &View, out: &mut Outbox) {
    let shown = view.world_bounds(0.0);
    let serves = |covered: Bounds| {
        covered.contains(shown.min) && covered.contains(shown.max) && covered.longer_side() < shown.longer_side() * 1.6
    };
    if !snapshot.map.covered.is_some_and(serves) {
        out.push(Action::Cover(shown.grown(shown.longer_side() * SPARE)));
    }
}

impl FieldTexture {
    pub fn paint(&mut self, ui: &Ui, snapshot: &Snapshot<'_>, view: &View) {
        let Some((field, shades)) = snapshot.field_picture().zip(snapshot.shading.shades.as_ref()) else {
            self.0 = None;
            return;
        };
        let (_, texture) = match &mut self.0 {
            Some(known) if known.0 == shades.serial => known,
            stale => {
                let image = ColorImage::new([field.canvas.columns, field.canvas.rows], field.colours(colour));
                stale.insert((shades.serial, ui.ctx().load_texture("field", image, TextureOptions::LINEAR)))
            }
        };
        let [min, max] = [field.canvas.window.min, field.canvas.window.max].map(|at| pos(view.screen_from_world(at)));
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        let tint = Color32::WHITE.gamma_multiply(if snapshot.stale { 0.35 } else { 1.0 });
        ui.painter().image(texture.id(), Rect::from_min_max(min, max), whole, tint);
        paint(ui.painter(), [field.outline(view, snapshot.palette)]);
    }
}

/// The part of the `map` to the right of the field's button or card, where a message hides neither.
pub fn beside_the_field_card(snapshot: &Snapshot<'_>, map: Rect) -> Rect {
    let taken = if snapshot.field.is_some() { LEGEND_SIZE.x as f32 + 40.0 } else { BUTTON_WIDTH + 20.0 };
    map.with_min_x(map.left() + taken)
}

pub fn card(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let Some(solved) = snapshot.scene.map(|scene| &scene.solved).filter(|solved| solved.kind().gathers()) else {
        return;
    };
    let rect = ui.max_rect();
    let Some(choice) = snapshot.field else {
        let area = Rect::from_min_size(rect.left_bottom() + vec2(10.0, -64.0), vec2(BUTTON_WIDTH, 26.0));
        ui.painter().add(egui::Frame::popup(ui.style()).inner_margin(0).paint(area));
        let button = ui.put(area, Button::new("Where is fair?").frame_when_inactive(false));
        let button = button.on_hover_text("Colour the map by how short and even the trips would be if you met there");
        return out.on(button, Action::ShowField(Some(FieldChoice::USUAL)));
    };
    overlay(ui, "Fairness field", Align2::LEFT_BOTTOM, rect.left_bottom() + vec2(10.0, -38.0), rect, |ui| {
        ui.set_width(LEGEND_SIZE.x as f32);
        choices(ui, solved, choice, out);
        let (area, legend) = ui.allocate_exact_size(pos(LEGEND_SIZE).to_vec2(), Sense::hover());
        legend.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Label, true, "The field's legend: lighter is better")
        });
        match (snapshot.field_picture(), &snapshot.shading.failure) {
            (Some(field), _) => paint(ui.painter(), field.legend(point(area.min), snapshot.palette)),
            (None, Some(failure)) => drop(ui.put(area, egui::Label::new(failure.to_string()))),
            (None, None) => drop(ui.put(area, egui::Label::new("Measuring every street…"))),
        }
    });
}

fn choices(ui: &mut Ui, solved: &Solved, choice: FieldChoice, out: &mut Outbox) {
    let measures = [
        (Measure::Balance, "Balance", "The mean trip, in which long ones count for more (the root mean square)"),
        (Measure::Gap, "Gap", "The longest trip minus the shortest"),
        (Measure::Longest, "Longest", "The trip of whoever is worst off"),
        (Measure::Total, "Total", "Everyone's travel added up"),
    ];
    let mut chosen = None;
    ui.spacing_mut().button_padding.x = 2.0;
    split_row(
        ui,
        |ui| out.on(widgets::symbol(ui, "×", "Hide the field"), Action::ShowField(None)),
        |ui| chosen = widgets::tabs(ui, choice.measure, &measures),
    );
    out.actions.extend(chosen.map(|measure| Action::ShowField(Some(FieldChoice { measure, ..choice }))));
    let stops = solved.overview.categories.len();
    if stops > 1 {
        ui.horizontal_wrapped(|ui| {
            quiet(ui, "Move");
            let all = ui.add(Button::selectable(choice.whole, "all stops")).accessible_name("The field of all stops");
            out.on(all, Action::ShowField(Some(FieldChoice { whole: true, ..choice })));
            for stop in 0..stops {
                let button = ui.add(Button::selectable(Some(stop) == choice.moved_stop(), (stop + 1).to_string()));
                let button = button.accessible_name(format!("The field of stop {}", stop + 1));
                out.on(button, Action::ShowField(Some(FieldChoice { stop, whole: false, ..choice })));
            }
        });
        if choice.measure == Measure::Gap && choice.moved_stop().is_some_and(|stop| (1..stops - 1).contains(&stop)) {
            quiet(ui, "All go to this stop together, so it cannot change the gap.");
        }
    }
}

/// `map` is hovered at a spot where nothing else is.
pub fn hover(snapshot: &Snapshot<'_>, view: &View, map: &Response, field: &FieldPicture) {
    let Some((pointer, scene)) = map.hover_pos().zip(snapshot.scene) else { return };
    let Some((spot, costs)) = field.costs_near(view.world_from_screen(point(pointer))) else { return };
    // The field may still be of the group before an edit.
    if costs.len() != scene.solved.overview.members.len() {
        return;
    }
    let painter = map.ctx.layer_painter(map.layer_id).with_clip_rect(map.rect);
    paint(&painter, [Shape::Disc { centre: view.screen_from_world(spot), radius: 3.5, fill: snapshot.palette.ink() }]);
    map.clone().on_hover_ui_at_pointer(|ui| costs_there(ui, snapshot, &scene.solved, costs));
}

fn costs_there(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, costs: Vec<Cost>) {
    let figures = solved.figures_of(costs);
    ui.set_width(190.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 20.0;
    for (member, &trip) in figures.trips.iter().enumerate().take(MOST_LISTED_MEMBERS) {
        let name = |ui: &mut Ui| {
            widgets::member_badge(ui, member, snapshot.palette);
            ui.label(clipped(&solved.overview.members[member].heading, 14))
        };
        split_row(ui, |ui| ui.label(figures.say(trip)), name);
    }
    split_row(ui, |ui| ui.label(strong(figures.say(figures.gap()))), |ui| ui.label(strong("Gap")));
    split_row(ui, |ui| ui.label(figures.say(figures.total())), |ui| ui.label("In all"));
}
