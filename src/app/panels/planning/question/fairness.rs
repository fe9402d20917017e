//! The objective in plain words, and what it compares.

use crate::app::model::edit::Edit;
use crate::app::panels::planning::threshold;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, heading};
use crate::scenario::{Compare, Objective};
use egui::{Button, ComboBox, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    heading(ui, "Fairness", |ui| objective(ui, snapshot, out));
    // In Plan, the limit is beside the answer.
    if snapshot.is_studying() && snapshot.scenario.objective().takes_threshold() {
        threshold::show(ui, snapshot, out);
    }
    let scenario = snapshot.scenario;
    let mut efficient = scenario.efficient;
    let hint = "Leave out every plan that another betters for someone and worsens for no one (Pareto-optimal only)";
    let choice = ui.checkbox(&mut efficient, "Send no one further than need be").on_hover_text(hint);
    out.on(choice, Edit::Efficient(efficient));

    let mut detours = scenario.compare == Compare::Detour;
    // For one who ends where they start, the detour is the whole trip.
    let some_end_elsewhere =
        scenario.members().iter().any(|member| member.to.as_ref().is_some_and(|to| *to != member.from));
    if scenario.query.kind().has_ends() && (detours || some_end_elsewhere) {
        let hint = "Count only what the plan adds to each member's own way from start to end";
        let choice = ui.checkbox(&mut detours, "Compare detours").on_hover_text(hint);
        out.on(choice, Edit::Compare(if detours { Compare::Detour } else { Compare::Trip }));
    }
}

fn objective(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let trip = if snapshot.scenario.compare == Compare::Detour { "detour" } else { "trip" };
    let words = |objective: Objective| {
        let (words, term) = match objective {
            Objective::Total => ("Least travel in all", "The least sum of the members' trips (total)"),
            Objective::Balanced => {
                ("Balanced", "Little travel, and long trips count for more (the least sum of squares)")
            }
            Objective::Longest => ("Keep the longest trip short", "The best for whoever is worst off (min-max)"),
            Objective::Envy => ("Most equal trips", "The least gap between two members, whatever the total (envy)"),
            Objective::Pareto => (
                "Most even",
                "The least gap among plans that no other beats for one member without hurting another (Pareto)",
            ),
        };
        (words.replace("trip", trip), term)
    };
    let chosen = snapshot.scenario.objective();
    let picker = ComboBox::from_id_salt("objective").selected_text(words(chosen).0).width(220.0).show_ui(ui, |ui| {
        for &objective in Objective::ALL {
            let (words, term) = words(objective);
            out.on(
                ui.add(Button::selectable(objective == chosen, words)).on_hover_text(term),
                Edit::Objective(objective),
            );
        }
    });
    picker.response.accessible_name("What to aim for");
}
