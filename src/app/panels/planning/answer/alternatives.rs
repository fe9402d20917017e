//! The next best plans. Each previews on the map under the pointer.

use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{Outbox, heading, quiet};
use crate::app::work::solver::{MOST_DRAWN_PLANS, Scene};
use crate::planner::Solved;
use crate::scenario::{QueryKind, member_letter};
use crate::solve::Plan;
use crate::support::text::clipped;
use egui::{Button, RichText, Ui};

const AT_ONCE: usize = 5;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, scene: &Scene, chosen: usize, out: &mut Outbox) {
    let solved = &scene.solved;
    let wanted = snapshot.scenario.alternatives.unwrap_or(1);
    heading(ui, "Alternatives", |ui| {
        if wanted < MOST_DRAWN_PLANS && solved.outcome.plans.len() >= wanted {
            out.on(
                ui.button(if wanted > 1 { "More" } else { "Show" }).accessible_name("More alternatives"),
                Edit::Alternatives((wanted / AT_ONCE + 1) * AT_ONCE),
            );
        }
        if wanted > 1 {
            out.on(ui.button("Hide").accessible_name("Hide the alternatives"), Edit::Alternatives(1));
        }
    });
    let mut varied = snapshot.scenario.varied;
    let hint = "No alternative shares a place with a plan before it, fixed and pinned stops aside";
    out.on(ui.checkbox(&mut varied, "Each with other places").on_hover_text(hint), Edit::Varied(varied));
    if wanted > 1 && solved.outcome.plans.len() == 1 {
        quiet(ui, "There is no other plan.");
        return;
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    if wanted <= 1 {
        return;
    }
    for (index, plan) in solved.outcome.plans.iter().enumerate().take(MOST_DRAWN_PLANS) {
        let mut text = egui::text::LayoutJob::default();
        for part in [
            RichText::new(format!("{}. {}\n", index + 1, in_short(solved, plan))),
            RichText::new(solved.figures(plan)).small().weak(),
        ] {
            part.append_to(&mut text, ui.style(), egui::FontSelection::Default, egui::Align::Center);
        }
        let row = ui.add(Button::selectable(index == chosen, text).min_size(egui::vec2(ui.available_width(), 0.0)));
        if row.hovered() || row.has_focus() {
            out.hover.plan = Some(index);
        }
        out.on(row, Action::ChoosePlan(index));
    }
}

/// Its first and last stop, its venue, or who does what.
fn in_short(solved: &Solved, plan: &Plan) -> String {
    let label = |visit, most| clipped(&solved.problem.label(visit), most);
    match (solved.kind(), plan.visits[0].as_slice()) {
        (QueryKind::Outing, [first, .., last]) => format!("{} → {}", label(first, 18), label(last, 18)),
        (QueryKind::Outing | QueryKind::Meetup, [.., only]) => label(only, 38),
        _ => {
            let mut shares = Vec::new();
            for (member, visits) in plan.visits.iter().enumerate().filter(|(_, visits)| !visits.is_empty()) {
                let errands: Vec<&str> = visits.iter().map(|visit| visit.layer.category.as_str()).collect();
                shares.push(format!("{}: {}", member_letter(member), errands.join(", ")));
            }
            clipped(&shares.join(" · "), 80)
        }
    }
}
