//! The objective in plain words, and the slider for how unequal the trips may be.

use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, amount, heading, quiet};
use crate::draw::chart::round_step;
use crate::geometry::UnitKind;
use crate::scenario::{Compare, Objective};
use egui::{Button, ComboBox, Slider, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let mut detours = scenario.compare == Compare::Detour;
    heading(ui, "Fairness", |ui| objective(ui, snapshot, out));
    if scenario.objective().takes_threshold() {
        threshold(ui, snapshot, out);
    }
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
                "Most equal, with no waste",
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

fn threshold(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let unit = snapshot.unit();
    let widest = widest_gap(ui, snapshot);
    let step = match unit {
        UnitKind::Seconds if widest > 600.0 => 60.0,
        UnitKind::Seconds if widest > 60.0 => 6.0,
        _ => round_step(widest / 100.0),
    };
    let mut limited = snapshot.scenario.max_envy.is_some();
    let mut value = snapshot.scenario.max_envy.unwrap_or(widest);
    let mut moved = false;
    ui.horizontal(|ui| {
        if ui
            .checkbox(&mut limited, "Limit the gap")
            .on_hover_text("The gap is the longest trip minus the shortest (the envy)")
            .changed()
        {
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
    let missed = snapshot.shown.and_then(|shown| shown.plan.missed_limit());
    let meaning = match (snapshot.scenario.max_envy, snapshot.scenario.compare) {
        (Some(_), _) if missed.is_some() => {
            ui.label(egui::RichText::new("The plan misses this limit.").small().color(ui.visuals().warn_fg_color));
            return;
        }
        (Some(most), Compare::Trip) => {
            format!("No one may travel more than {} {more} than another.", unit.say_limit(most))
        }
        (Some(most), Compare::Detour) => {
            format!("Detours may differ by {} at most.", unit.say_limit(most))
        }
        (None, Compare::Trip) => "Slide left to even the trips out.".into(),
        (None, Compare::Detour) => "Slide left to even the detours out.".into(),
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
