//! The menu bar.

use super::shortcuts::{self, Shortcut};
use crate::app::model::lessons::{self, LessonPage};
use crate::app::model::settings::Theme;
use crate::app::state::{Action, Dialog, Placing, Purpose, Snapshot};
use crate::app::widgets::Outbox;
use crate::app::work::opening::Request;
use crate::experiment::Experiment;
use crate::export::Format;
use crate::support::files::short_name;
use egui::{Button, Response, Ui};

pub fn show(
    ui: &mut Ui,
    snapshot: &Snapshot<'_>,
    presenting: bool,
    out: &mut Outbox,
    on_the_right: impl FnOnce(&mut Ui, &mut Outbox),
) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| file(ui, snapshot, out));
        ui.menu_button("Edit", |ui| {
            out.on(item(ui, &shortcuts::UNDO, snapshot.document.can_undo()), Action::Undo);
            out.on(item(ui, &shortcuts::REDO, snapshot.document.can_redo()), Action::Redo);
            ui.separator();
            out.on(item(ui, &shortcuts::ADD_MEMBER, true), Action::Place(Some(Placing::NewMember)));
        });
        ui.menu_button("View", |ui| view(ui, snapshot, presenting, out));
        ui.menu_button("Lessons", |ui| {
            for (index, lesson) in lessons::all().iter().enumerate() {
                out.on(
                    ui.button(format!("{}. {}", index + 1, lesson.title)),
                    Action::TurnTo(LessonPage { lesson: index, page: 0 }),
                );
            }
        });
        ui.menu_button("Experiments", |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for &experiment in Experiment::all() {
                out.on(ui.button(experiment.about()), Action::OpenExperiment(experiment));
            }
        });
        ui.menu_button("Help", |ui| {
            out.on(ui.button("Get a map of your own city"), Dialog::OwnCity);
            out.on(item(ui, &shortcuts::SHEET, true), Dialog::Shortcuts);
            out.on(ui.button("About fairtrip"), Dialog::About);
        });
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.add_enabled_ui(snapshot.scene.is_some() && !snapshot.stale, |ui| {
                ui.menu_button("Share", |ui| exports(ui, out))
            });
            on_the_right(ui, out);
            if presenting {
                out.on(ui.button("Stop presenting"), Action::Present(false));
            }
        });
    });
}

fn item(ui: &mut Ui, shortcut: &Shortcut, enabled: bool) -> Response {
    ui.add_enabled(enabled, Button::new(shortcut.name).shortcut_text(ui.ctx().format_shortcut(&shortcut.keys)))
        .accessible_name(shortcut.name)
}

fn file(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    out.on(
        item(ui, &shortcuts::OPEN, true).on_hover_text("A map, timetable, list or scenario"),
        Action::AskForPath(Purpose::Open),
    );
    ui.add_enabled_ui(!snapshot.settings.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in &snapshot.settings.recent {
                out.on(
                    ui.button(short_name(path)).on_hover_text(path.display().to_string()),
                    Action::Open(Request::Files(vec![path.clone()])),
                );
            }
        })
    });
    out.on(ui.button("New trip on this map"), Action::Open(Request::NewTrip));
    out.on(ui.button("Open the Helsinki example"), Action::Open(Request::Example));
    out.on(ui.button("Get a map of your own city"), Dialog::OwnCity);
    ui.separator();
    out.on(item(ui, &shortcuts::SAVE, true), Action::Save(None));
    out.on(item(ui, &shortcuts::SAVE_AS, true), Action::AskForPath(Purpose::Save(None)));
    ui.add_enabled_ui(snapshot.scene.is_some() && !snapshot.stale, |ui| {
        ui.menu_button("Export", |ui| exports(ui, out))
    });
    ui.separator();
    out.on(item(ui, &shortcuts::QUIT, true), Action::Quit);
}

fn exports(ui: &mut Ui, out: &mut Outbox) {
    out.on(ui.button("Copy a summary for a chat"), Action::CopySummary);
    ui.separator();
    let formats = [
        (Format::Html, "Page for a phone (HTML)…"),
        (Format::Png, "Slide (PNG)…"),
        (Format::Svg, "Slide (SVG)…"),
        (Format::Geojson, "Routes, stops and regions (GeoJSON)…"),
        (Format::Gpx, "Tracks (GPX)…"),
        (Format::Csv, "Spreadsheet (CSV)…"),
    ];
    for (format, name) in formats {
        out.on(ui.button(name), Action::Export(format));
    }
}

fn view(ui: &mut Ui, snapshot: &Snapshot<'_>, presenting: bool, out: &mut Outbox) {
    out.on(item(ui, &shortcuts::FIT, true), Action::FitPlan);
    out.on(ui.button("Show the whole map"), Action::FitMap);
    out.on(
        item(ui, &shortcuts::PRESENT, true).on_hover_text("Larger text and lines, for a projector"),
        Action::Present(!presenting),
    );
    ui.separator();
    out.configure(snapshot.settings, |settings| {
        ui.checkbox(&mut settings.show_places, "Candidate places");
        ui.checkbox(&mut settings.show_cheapest, "The cheapest plan, as a ghost");
        ui.checkbox(&mut settings.show_transit, "Stops and lines");
        ui.separator();
        for (theme, name) in [(Theme::System, "The system's theme"), (Theme::Light, "Light"), (Theme::Dark, "Dark")] {
            ui.radio_value(&mut settings.theme, theme, name);
        }
    });
    ui.separator();
    out.on(ui.button("Online tiles…"), Dialog::Tiles(Box::new(snapshot.settings.clone())));
}
