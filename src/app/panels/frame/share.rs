//! The ways into sharing: the plan's dialog, and while a search is watched, its step and its replay.

use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{Outbox, primary};
use crate::app::work::export::Sharing;
use crate::export::Format;
use egui::Ui;

const THE_PLAN: Action = Action::Preview(Format::Text, Sharing::WithEveryone);

pub fn is_possible(snapshot: &Snapshot<'_>) -> bool {
    snapshot.scene.is_some() && !snapshot.stale
}

pub fn button(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let button = primary(ui, "Share");
    if snapshot.current_step.is_some() {
        egui::Popup::menu(&button).show(|ui| menu(ui, snapshot, out));
    } else {
        out.on(button, THE_PLAN);
    }
}

pub fn menu(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    out.on(ui.button("Share or export the plan…"), THE_PLAN);
    if let Some(current) = snapshot.current_step {
        let step = Sharing::Step(current.index);
        out.on(ui.button("Slide of this step (PNG)…"), Action::Export(Format::Png, step));
        out.on(ui.button("Slide of this step (SVG)…"), Action::Export(Format::Svg, step));
        out.on(ui.button("Replay of the whole search, for a browser…"), Action::Export(Format::Html, Sharing::Replay));
    }
}
