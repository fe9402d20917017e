//! The look that all plots share.

use crate::draw::chart::round_step;
use crate::geometry::UnitKind;
use egui::vec2;

/// A plot that keeps its place, with axes in the units that people say.
pub fn still_plot<'a>(name: &str, height: f32, across: UnitKind, up: UnitKind) -> egui_plot::Plot<'a> {
    let marks = |unit: UnitKind, pixels: f64| {
        move |input: egui_plot::GridInput| {
            let spans: &[f64] = if unit == UnitKind::Seconds { &[3600.0, 60.0] } else { &[] };
            let per_shown = spans.iter().copied().find(|&span| span <= input.base_step_size * pixels).unwrap_or(1.0);
            let step = round_step(input.base_step_size * pixels / per_shown) * per_shown;
            // Past ten minutes, a label is in whole minutes.
            let step = if unit == UnitKind::Seconds && input.bounds.1 > 570.0 { step.max(60.0) } else { step };
            let multiples = ((input.bounds.0 / step).ceil() as i64..=(input.bounds.1 / step).floor() as i64).take(40);
            multiples
                .map(|multiple| egui_plot::GridMark { value: multiple as f64 * step, step_size: step * 4.0 })
                .collect()
        }
    };
    let plot = egui_plot::Plot::new(name)
        .height(height)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false);
    let plot = plot
        .show_background(false)
        .show_crosshair(false)
        .set_margin_fraction(vec2(0.04, 0.1))
        .grid_color(egui::Color32::from_gray(128).gamma_multiply(0.3));
    // A label at the very end would be cut off.
    let plot = plot.x_axis_formatter(move |mark, range| {
        if range.end() - mark.value < 0.07 * (range.end() - range.start()) {
            String::new()
        } else {
            across.say(mark.value)
        }
    });
    plot.x_grid_spacer(marks(across, 16.0))
        .y_grid_spacer(marks(up, 7.0))
        .y_axis_formatter(move |mark, _| up.say(mark.value))
}
