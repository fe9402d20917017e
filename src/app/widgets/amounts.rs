//! Boxes for an amount, which can be dragged or typed in.

use crate::geometry::{UnitKind, figure};
use egui::{DragValue, Ui};

/// For a `value` in the metric's unit; seconds are shown as minutes. Returns the new one if it was changed.
pub fn amount(ui: &mut Ui, name: &str, value: f64, unit: UnitKind, step: f64) -> Option<f64> {
    let (per_shown, suffix) = match unit {
        UnitKind::Metres => (1.0, " m"),
        UnitKind::Seconds => (60.0, " min"),
        UnitKind::File => (1.0, ""),
    };
    let rounded = |number: f64| {
        let number = if unit == UnitKind::File { number } else { (number * 10.0).round() / 10.0 };
        figure(number).replace(',', "")
    };
    let mut shown = value / per_shown;
    // Leaving the box parses its text, which must not replace the value with its rounding.
    let untouched = rounded(shown);
    let number = DragValue::new(&mut shown)
        .speed(step / per_shown)
        .range(0.0..=1e12)
        .clamp_existing_to_range(false)
        .suffix(suffix)
        .update_while_editing(false)
        .custom_formatter(|number, _| rounded(number))
        .custom_parser(|text| if text == untouched { None } else { text.trim().replace(',', ".").parse().ok() });
    ui.add(number).accessible_name(name).on_hover_text(name).changed().then_some(shown * per_shown)
}

/// For whole minutes, up to `most`.
pub fn minutes(ui: &mut Ui, name: &str, minutes: f64, most: f64) -> Option<f64> {
    amount(ui, name, minutes * 60.0, UnitKind::Seconds, 30.0).map(|seconds| (seconds / 60.0).round().min(most))
}
