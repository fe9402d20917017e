//! A table of every algorithm's answer, time and work on the open scenario.

use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{self, Outbox, quiet, strong};
use crate::app::work::comparison::Comparison;
use crate::planner::Contender;
use crate::support::text::{clipped, grouped};
use egui::Ui;

pub fn show(ui: &Ui, snapshot: &Snapshot<'_>, comparison: &Comparison, out: &mut Outbox) {
    let window = egui::Window::new("Compare algorithms")
        .default_pos(ui.max_rect().center())
        .pivot(egui::Align2::CENTER_CENTER)
        .resizable(false);
    let open = widgets::window(ui, window, |ui| {
        egui::Grid::new("comparison")
            .striped(true)
            .spacing([16.0, 4.0])
            .show(ui, |ui| table(ui, snapshot, comparison, out));
        for Contender { algorithm, result } in &comparison.rows {
            if let Err(refusal) = result {
                ui.set_max_width(700.0);
                quiet(ui, format!("{algorithm}: {}", clipped(&refusal.to_string(), 260)));
            }
        }
        if let Some(failure) = &comparison.failure {
            ui.colored_label(ui.visuals().error_fg_color, failure.to_string());
        }
        if !comparison.task.is_finished() {
            if widgets::progress(ui, comparison.task.progress()) {
                out.push(Action::CancelComparison);
            }
        } else {
            ui.horizontal(|ui| {
                out.on(ui.button("Run again"), Action::Compare);
                let changed = comparison.scenario.with_algorithm(Default::default())
                    != snapshot.scenario.with_algorithm(Default::default());
                quiet(
                    ui,
                    if changed {
                        "The scenario has changed since."
                    } else {
                        "One run each, with nothing reused. Click a name to use that algorithm."
                    },
                );
            });
        }
    });
    if !open {
        out.push(Action::CloseComparison);
    }
}

fn table(ui: &mut Ui, snapshot: &Snapshot<'_>, comparison: &Comparison, out: &mut Outbox) {
    let answer = if comparison.scenario.objective().takes_threshold() {
        format!("Answer ({})", comparison.scenario.objective())
    } else {
        "Answer (envy)".into()
    };
    for name in ["Algorithm", &answer, "Over the best", "Time", "Examined", "Tree nodes", "Routes"] {
        ui.label(strong(name));
    }
    ui.end_row();
    for Contender { algorithm, result } in &comparison.rows {
        let fits = result.is_ok() && snapshot.scenario.query.kind() == comparison.scenario.query.kind();
        out.on(
            ui.add_enabled(fits, egui::Button::selectable(*algorithm == snapshot.scenario.algorithm, algorithm.name())),
            Edit::Algorithm(*algorithm),
        );
        let Ok(showing) = result else {
            ui.weak("does not fit");
            ui.end_row();
            continue;
        };
        let gap = match showing.gap {
            None => "breaks the limit".to_owned(),
            Some(0.0) => "optimal".to_owned(),
            Some(gap) => format!("+{:.1}%", gap * 100.0),
        };
        let work = showing.work;
        let time = format!("{:.2} ms", showing.time.as_secs_f64() * 1e3);
        let examined = format!("{} of {}", grouped(work.examined), grouped(work.candidates));
        let cells = [
            showing.answer.clone(),
            gap,
            time,
            examined,
            grouped(work.tree_nodes_read.into()),
            grouped(work.routes_computed.into()),
        ];
        for cell in cells {
            ui.label(cell);
        }
        ui.end_row();
    }
}
