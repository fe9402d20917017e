//! The slider for how unequal the trips may be, and what it has done to each member.

use super::changes::changes;
use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, amount, quiet};
use crate::app::work::cards::name_of;
use crate::draw::chart::round_step;
use crate::geometry::UnitKind;
use crate::scenario::{Compare, Objective};
use egui::{Slider, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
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
    let missed = snapshot.chosen().and_then(|shown| shown.plan.missed_limit());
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
        (None, _) => "Slide left for a smaller gap, and see who gains and who loses.".into(),
    };
    quiet(ui, meaning);
    if limited && let Some(changes) = who_gains(snapshot) {
        ui.label(egui::RichText::new(changes).small());
    }
}

/// Against the same objective with no limit, or else against the balanced plan.
fn who_gains(snapshot: &Snapshot<'_>) -> Option<String> {
    let (reference, card) = match snapshot.cards.aimed_at(snapshot.scenario.objective()) {
        Some(card) => ("no limit", card),
        None => (name_of(Objective::Balanced), snapshot.cards.aimed_at(Objective::Balanced)?),
    };
    let changes = changes(&card.solved, &card.picture.plan.summary.figures, &snapshot.chosen()?.plan.summary.figures);
    Some(format!("Compared with {reference}: {changes}"))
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
