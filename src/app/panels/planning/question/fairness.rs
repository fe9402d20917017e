//! The objective in plain words, and the slider for how unequal the trips may be.

use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, amount, heading, quiet};
use crate::draw::chart::round_step;
use crate::geometry::UnitKind;
use crate::scenario::{Compare, Objective, QueryKind};
use egui::{Slider, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let mut detours = scenario.compare == Compare::Detour;
    let trip = if detours { "detour" } else { "trip" };
    heading(ui, "Fairness", |ui| {
        // For one who ends where they start, the detour is the whole trip.
        let some_end_elsewhere =
            scenario.members().iter().any(|member| member.to.as_ref().is_some_and(|to| *to != member.from));
        if scenario.query.kind() != QueryKind::Meetup && (detours || some_end_elsewhere) {
            let hint = "Count only what the plan adds to each member's own way from start to end";
            let choice = ui.checkbox(&mut detours, "Compare detours").on_hover_text(hint);
            out.on(choice, Edit::Compare(if detours { Compare::Detour } else { Compare::Trip }));
        }
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for &objective in Objective::ALL {
            let (words, term) = match objective {
                Objective::Total => ("Least travel in all", "Objective total: the least sum of the members' costs"),
                Objective::Longest => {
                    ("Keep the longest trip short", "Objective longest: the least greatest cost (min-max)")
                }
                Objective::Envy => {
                    ("Most equal trips", "Objective envy: the least gap between two members' costs, whatever the total")
                }
                Objective::Pareto => (
                    "Most equal, with no waste",
                    "Objective pareto: the least envy among Pareto-optimal plans, \
                     which no other plan beats for one member without hurting another",
                ),
            };
            out.on(
                ui.radio(objective == scenario.objective(), words.replace("trip", trip)).on_hover_text(term),
                Edit::Objective(objective),
            );
        }
    });
    if scenario.objective().takes_threshold() {
        threshold(ui, snapshot, out);
    }
}

fn threshold(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let unit = snapshot.unit();
    let widest = widest_gap(ui, snapshot);
    let step = round_step(widest / 100.0);
    let mut limited = snapshot.scenario.max_envy.is_some();
    let mut value = snapshot.scenario.max_envy.unwrap_or(widest);
    let mut moved = false;
    ui.horizontal(|ui| {
        if ui.checkbox(&mut limited, "Limit the gap").on_hover_text("The envy threshold, max_envy").changed() {
            out.push(Edit::Threshold(limited.then_some((widest * 0.5 / step).round() * step)));
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if limited && let Some(typed) = amount(ui, "The largest gap, as a number", value, unit, step) {
                value = typed;
                moved = true;
            }
        });
    });
    ui.spacing_mut().slider_width = ui.available_width();
    let slider = Slider::new(&mut value, 0.0..=widest)
        .show_value(false)
        .step_by(step)
        .clamping(egui::SliderClamping::Edits)
        .trailing_fill(limited);
    if ui.add(slider).accessible_name("The largest gap").changed() || moved {
        out.push(Edit::Threshold(Some(value)));
    }
    let more = if unit == UnitKind::Seconds { "longer" } else { "further" };
    let meaning = match (snapshot.scenario.max_envy, snapshot.scenario.compare) {
        (Some(most), Compare::Trip) => format!("No one travels more than {} {more} than anyone else.", unit.say(most)),
        (Some(most), Compare::Detour) => {
            format!("No one's detour is more than {} longer than another's.", unit.say(most))
        }
        (None, Compare::Trip) => "Trips may be as unequal as they come. Slide left to even them out.".into(),
        (None, Compare::Detour) => "Detours may be as unequal as they come. Slide left to even them out.".into(),
    };
    quiet(ui, meaning);
}

/// A little over the cheapest plan's gap, past which a threshold changes nothing. It holds still during a drag.
fn widest_gap(ui: &Ui, snapshot: &Snapshot<'_>) -> f64 {
    let id = egui::Id::unique("widest gap");
    let held = ui.data(|data| data.get_temp::<f64>(id));
    let cheapest = snapshot.extras.and_then(|extras| Some(extras.unit.value(extras.stairs.last()?.envy)));
    let fresh =
        cheapest.map(|gap| (gap * 1.15).max(snapshot.scenario.max_envy.unwrap_or(0.0))).filter(|&gap| gap > 0.0);
    let widest = match held {
        Some(held) if ui.input(|input| input.pointer.any_down()) => held,
        _ => fresh.or(held).unwrap_or(1000.0),
    };
    ui.data_mut(|data| data.insert_temp(id, widest));
    widest
}
