//! The menu of ways to share a plan.

use crate::app::state::{Action, Snapshot};
use crate::app::widgets::Outbox;
use crate::app::work::export::Sharing;
use crate::export::Format;
use crate::support::text::clipped;
use egui::{Button, Ui};

pub fn is_possible(snapshot: &Snapshot<'_>) -> bool {
    snapshot.scene.is_some() && !snapshot.stale
}

pub fn menu(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let Some(scene) = snapshot.scene else { return };
    if let Some(current) = snapshot.current_step {
        let step = Sharing::Step(current.index);
        out.on(ui.button("Slide of this step (PNG)…"), Action::Export(Format::Png, step));
        out.on(ui.button("Slide of this step (SVG)…"), Action::Export(Format::Svg, step));
        out.on(ui.button("Replay of the whole search, for a browser…"), Action::Export(Format::Html, Sharing::Replay));
        ui.separator();
    }
    invitations(ui, snapshot, Sharing::WithEveryone, out);
    ui.separator();
    out.on(ui.button("Page of alternatives, to choose from…"), Action::Export(Format::Html, Sharing::Alternatives));
    ui.menu_button("For one member, with no one else's home", |ui| {
        egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
            for member in 0..scene.solved.overview.members.len() {
                let name = clipped(&scene.solved.overview.members[member].heading, 30);
                ui.push_id(member, |ui| {
                    ui.menu_button(name, |ui| invitations(ui, snapshot, Sharing::WithMember(member), out))
                });
            }
        });
    });
    ui.separator();
    let formats = [
        (Format::Png, "Slide of the plan (PNG)…"),
        (Format::Svg, "Slide of the plan (SVG)…"),
        (Format::Geojson, "Routes and stops (GeoJSON)…"),
        (Format::Gpx, "Tracks (GPX)…"),
        (Format::Csv, "Spreadsheet (CSV)…"),
    ];
    for (format, name) in formats {
        out.on(ui.button(name), Action::Export(format, Sharing::WithEveryone));
    }
}

fn invitations(ui: &mut Ui, snapshot: &Snapshot<'_>, sharing: Sharing, out: &mut Outbox) {
    out.on(ui.button("Copy a summary for a chat"), Action::CopySummary(sharing));
    out.on(ui.button("Page for a phone, with the way…"), Action::Export(Format::Html, sharing));
    let calendar = ui.add_enabled(snapshot.scenario.running_clock().is_some(), Button::new("Calendar entry…"));
    out.on(calendar.on_disabled_hover_text("Set a time first"), Action::Export(Format::Calendar, sharing));
}
