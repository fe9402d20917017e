//! The next best plans. Each previews on the map under the pointer.

use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{Outbox, heading, paragraph, quiet};
use crate::app::work::solver::{MOST_DRAWN_PLANS, Scene};
use crate::support::text::clipped;
use egui::{Button, RichText, Ui};

const AT_ONCE: usize = 5;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, scene: &Scene, out: &mut Outbox) {
    let solved = &scene.solved;
    let chosen = snapshot.chosen_plan;
    let wanted = snapshot.scenario.alternatives.unwrap_or(1);
    heading(ui, "Alternatives", |ui| {
        if wanted < MOST_DRAWN_PLANS && solved.overview.plan_count >= wanted {
            out.on(
                ui.button(if wanted > 1 { "More" } else { "Show" }).accessible_name("More alternatives"),
                Edit::Alternatives((wanted / AT_ONCE + 1) * AT_ONCE),
            );
        }
        if wanted > 1 && chosen == 0 {
            out.on(ui.button("Hide").accessible_name("Hide the alternatives"), Edit::Alternatives(1));
        }
    });
    if wanted <= 1 {
        return;
    }
    let mut varied = snapshot.scenario.varied;
    let hint = "No alternative shares a place with a plan before it, fixed and pinned stops aside";
    out.on(ui.checkbox(&mut varied, "No place in two plans").on_hover_text(hint), Edit::Varied(varied));
    if solved.overview.plan_count == 1 {
        quiet(
            ui,
            if varied {
                "Every other plan that counts shares a place with this one."
            } else {
                "There is no other plan."
            },
        );
        return;
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    for index in 0..solved.overview.plan_count.min(MOST_DRAWN_PLANS) {
        let about = RichText::new(format!("{}. {}\n", index + 1, clipped(&solved.in_short(index), 160)));
        let text = paragraph(ui, [about, RichText::new(solved.summary(index).figures.to_string()).small().weak()]);
        let row =
            ui.add(Button::selectable(index == chosen, text).wrap().min_size(egui::vec2(ui.available_width(), 0.0)));
        if row.hovered() || row.has_focus() {
            out.hover.plan = Some(index);
        }
        out.on(row, Action::ChoosePlan(index));
    }
}
