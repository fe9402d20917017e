//! The bar under the map: the algorithm, what to show of its search, and how much work it did.

use super::{algorithms, timeline};
use crate::app::state::{Action, RaceAction, Snapshot};
use crate::app::widgets::{self, Outbox};
use crate::scenario::Algorithm;
use egui::{Button, Ui};
use std::time::Duration;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    if let Some(current) = snapshot.current_step {
        timeline::show(ui, snapshot, current, out);
    } else if snapshot.overlays.regions {
        ui.label(about_the_regions(snapshot));
    }
    ui.horizontal(|ui| {
        algorithms::picker(ui, snapshot, out);
        let watching = snapshot.timeline.watching;
        let watch = ui
            .add(Button::new("Watch the search").selected(watching))
            .on_hover_text("Step through what the algorithm does");
        out.on(watch, Action::Watch(!watching));
        out.on(
            ui.add_enabled(snapshot.scene.is_some(), Button::new("Compare")).accessible_name("Compare algorithms"),
            Action::Compare,
        );
        let own = snapshot.scenario.algorithm;
        let rival =
            algorithms::rivals(snapshot).into_iter().rfind(|&other| other != own && other != Algorithm::Approximate);
        let race =
            ui.add_enabled(snapshot.scene.is_some(), Button::new("Race")).on_hover_text("Two algorithms side by side");
        out.on(race, RaceAction::Start([own, rival.unwrap_or_default()], snapshot.palette));
        let mut overlays = snapshot.overlays;
        let regions = ui
            .checkbox(&mut overlays.regions, "Pruning regions")
            .on_hover_text("No place outside them can be part of a plan as good as this one");
        out.on(regions, Action::ShowRegions(overlays.regions));
        if snapshot.current_step.is_some_and(|current| !current.trace.boxes.is_empty()) {
            out.on(ui.checkbox(&mut overlays.boxes, "Tree boxes"), Action::ShowBoxes(overlays.boxes));
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| status(ui, snapshot, out));
    });
}

fn status(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    if let Some(progress) = snapshot.progress {
        if widgets::progress(ui, progress) {
            out.push(Action::CancelSolving);
        }
        return;
    }
    let Some(scene) = snapshot.scene else { return };
    let solved = &scene.solved;
    let time = solved.solving_time.as_secs_f64() * 1e3;
    // A watched search has its own counts beside it, and its time includes the telling.
    let mut words = if snapshot.current_step.is_some() {
        String::new()
    } else {
        format!("examined {} in {time:.1} ms", solved.examined_in_words())
    };
    if snapshot.dataset.routable.is_building() {
        words += if words.is_empty() { "building the hierarchy" } else { " · building the hierarchy" };
        ui.ctx().request_repaint_after(Duration::from_secs(1));
    }
    widgets::cut_short(ui, egui::RichText::new(words).small().weak());
}

fn about_the_regions(snapshot: &Snapshot<'_>) -> String {
    let Some(solved) = snapshot.scene.map(|scene| &scene.solved) else { return String::new() };
    let meaning = match solved.scenario.algorithm {
        _ if solved.overview.regions.is_empty() => {
            return "No region: for this aim a dearer plan may be better.".into();
        }
        Algorithm::Approximate => "The search looked at no venue outside these.",
        _ if solved.overview.regions_hold_the_first_stop_only => "No plan this cheap begins outside the region.",
        _ => "No place outside can be part of a plan this cheap.",
    };
    format!("{meaning} {}", snapshot.true_regions().and_then(|streets| streets.in_words()).unwrap_or_default())
}
