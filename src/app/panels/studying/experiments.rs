//! The plots of one of the papers' experiments, which grow as it runs on the open map.

use crate::app::state::{Action, Purpose, Snapshot};
use crate::app::widgets::paint::colour;
use crate::app::widgets::{self, Outbox, quiet, strong};
use crate::app::work::experiment::ExperimentRun;
use crate::draw::chart::{self, Chart};
use crate::draw::{Palette, Shape};
use crate::experiment::{Sizes, charts};
use crate::geometry::{UnitKind, figure};
use crate::support::control::Progress;
use egui::{DragValue, Ui};
use egui_plot::{HoverPosition, Line, Points};

pub fn show(ui: &Ui, snapshot: &Snapshot<'_>, run: &ExperimentRun, out: &mut Outbox) {
    let room = ui.max_rect().shrink2(egui::vec2(120.0, 70.0));
    let window = egui::Window::new("Experiment").default_pos(room.min).default_size(room.size());
    let open = widgets::window(ui, window, |ui| {
        ui.label(strong(run.next_setup.experiment.about()));
        quiet(ui, "On the open map, with random members and, where the papers do so, invented places.");
        ui.horizontal_wrapped(|ui| controls(ui, run, out));
        ui.separator();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| plots(ui, run, snapshot.palette));
    });
    if !open {
        out.push(Action::CloseExperiment);
    }
}

fn controls(ui: &mut Ui, run: &ExperimentRun, out: &mut Outbox) {
    if !run.task.is_finished() {
        if widgets::progress(ui, Progress { stage: "Running", done: Some(run.done), bytes: None }) {
            out.push(Action::CancelExperiment);
        }
        return;
    }
    let mut setup = run.next_setup;
    ui.add(DragValue::new(&mut setup.seed).prefix("Seed ")).accessible_name("Seed");
    ui.add(DragValue::new(&mut setup.runs).range(1..=1000).suffix(" runs a point")).accessible_name("Runs a point");
    let sizes = &mut setup.sizes;
    size(ui, "Members", &mut sizes.members, 12, 1..=Sizes::MOST_MEMBERS);
    size(ui, "Categories", &mut sizes.categories, 4, 2..=Sizes::MOST_CATEGORIES);
    size(ui, "Places of each", &mut sizes.places_each, 50, 1..=Sizes::MOST_PLACES);
    if setup != run.next_setup {
        out.push(Action::SetUpExperiment(setup));
    }
    out.on(widgets::primary(ui, "Run again"), Action::RunExperiment(setup));
    if !run.readings.is_empty() {
        out.on(ui.button("Save as CSV and SVG…"), Action::AskForPath(Purpose::Experiment));
    }
}

fn size(ui: &mut Ui, name: &str, size: &mut Option<u16>, at_first: u16, range: std::ops::RangeInclusive<u16>) {
    let mut is_own = size.is_some();
    if ui.checkbox(&mut is_own, name).on_hover_text("Instead of the paper's, where it is not what varies").changed() {
        *size = is_own.then_some(at_first);
    }
    if let Some(size) = size {
        ui.add(DragValue::new(size).range(range)).accessible_name(format!("{name}, as a number"));
    }
}

fn plots(ui: &mut Ui, run: &ExperimentRun, palette: Palette) {
    if let Some(failure) = &run.failure {
        ui.colored_label(ui.visuals().error_fg_color, failure.to_string());
    }
    let charts = charts(&run.readings);
    let columns = chart::columns(&charts);
    let height = (ui.available_height() / charts.len().div_ceil(columns).max(1) as f32 - 70.0).max(220.0);
    for row in charts.chunks(columns) {
        ui.columns(columns, |columns| {
            for (ui, chart) in columns.iter_mut().zip(row) {
                plot(ui, chart, height, palette);
            }
        });
    }
}

fn plot(ui: &mut Ui, chart: &Chart, height: f32, palette: Palette) {
    let plotted = chart.plotted();
    let logarithmic = chart.is_logarithmic();
    let value = move |plotted: f64| figure(if logarithmic { 10_f64.powf(plotted) } else { plotted });
    ui.label(strong(format!("{}{}", chart.y_label, if logarithmic { ", on a log scale" } else { "" })));
    ui.horizontal_wrapped(|ui| {
        for series in &chart.series {
            let fill = palette.member(series.colour);
            widgets::legend_entry(ui, &series.name, |centre| vec![Shape::Disc { centre, radius: 3.5, fill }]);
        }
    });
    let name = format!("{} against {}", chart.y_label, chart.x_label);
    let plot = widgets::still_plot(&name, height, UnitKind::File, UnitKind::File)
        .set_margin_fraction(egui::vec2(0.09, 0.1))
        .x_axis_label(egui::RichText::new(&chart.x_label).small().weak())
        .y_axis_formatter(move |mark, _| value(mark.value));
    let plot = plot.label_formatter(move |hover| match hover {
        HoverPosition::NearDataPoint { plot_name, position, .. } => {
            Some(format!("{plot_name}: {} at {}", value(position.y), figure(position.x)))
        }
        HoverPosition::Elsewhere { .. } => None,
    });
    let shown = plot.show(ui, |plot| {
        for series in &chart.series {
            let points: Vec<[f64; 2]> = series.points.iter().map(|&point| plotted(point).into()).collect();
            plot.line(
                Line::new(&series.name, points.clone())
                    .width(2.0)
                    .color(colour(palette.member(series.colour)))
                    .allow_hover(false),
            );
            plot.points(Points::new(&series.name, points).radius(3.0).color(colour(palette.member(series.colour))));
        }
    });
    shown.response.accessible_name(name);
    ui.add_space(8.0);
}
