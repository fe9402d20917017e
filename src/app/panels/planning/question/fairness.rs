//! The objective in plain words, and the slider for how unequal the trips may be.

use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, heading, quiet};
use crate::draw::chart::round_step;
use crate::geometry::UnitKind;
use crate::scenario::{Metric, Objective};
use egui::{DragValue, Slider, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    heading(ui, "Fairness", |_| {});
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
            out.on(ui.radio(objective == scenario.objective(), words).on_hover_text(term), Edit::Objective(objective));
        }
    });
    if scenario.objective().takes_threshold() {
        threshold(ui, snapshot, out);
    }
}

fn threshold(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let unit = if snapshot.scenario.metric == Metric::Time {
        UnitKind::Seconds
    } else {
        snapshot.dataset.map().frame.length_unit()
    };
    let widest = widest_gap(ui, snapshot);
    let step = round_step(widest / 100.0);
    let mut limited = snapshot.scenario.max_envy.is_some();
    let mut value = snapshot.scenario.max_envy.unwrap_or(widest);
    let (per_shown, suffix) = match unit {
        UnitKind::Metres => (1.0, " m"),
        UnitKind::Seconds => (60.0, " min"),
        UnitKind::File => (1.0, ""),
    };
    let mut shown = value / per_shown;
    let mut moved = false;
    ui.horizontal(|ui| {
        if ui.checkbox(&mut limited, "Limit the gap").on_hover_text("The envy threshold, max_envy").changed() {
            out.push(Edit::Threshold(limited.then_some((widest * 0.5 / step).round() * step)));
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let rounded = |number: f64| {
                let number = if unit == UnitKind::File { number } else { (number * 10.0).round() / 10.0 };
                crate::geometry::figure(number).replace(',', "")
            };
            // Leaving the box parses its text, which must not replace the limit with its rounding.
            let untouched = rounded(shown);
            let number = DragValue::new(&mut shown)
                .speed(step / per_shown)
                .range(0.0..=1e12)
                .clamp_existing_to_range(false)
                .suffix(suffix)
                .update_while_editing(false)
                .custom_formatter(|number, _| rounded(number))
                .custom_parser(
                    |text| if text == untouched { None } else { text.trim().replace(',', ".").parse().ok() },
                );
            if limited && ui.add(number).accessible_name("The largest gap, as a number").changed() {
                value = shown * per_shown;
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
    match snapshot.scenario.max_envy {
        Some(most) if unit == UnitKind::Seconds => {
            quiet(ui, format!("No one travels more than {} longer than anyone else.", unit.say(most)))
        }
        Some(most) => quiet(ui, format!("No one travels more than {} further than anyone else.", unit.say(most))),
        None => quiet(ui, "Trips may be as unequal as they come. Slide left to even them out."),
    };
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
