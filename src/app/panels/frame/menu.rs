//! The menu bar.

use super::share;
use super::shortcuts::{self, Shortcut};
use crate::app::model::lessons;
use crate::app::model::settings::{Theme, Workspace};
use crate::app::state::{Action, CityAction, Dialog, LessonAction, Placing, Purpose, Snapshot};
use crate::app::widgets::{Outbox, Row, tabs};
use crate::app::work::opening::Request;
use crate::experiment::Experiment;
use crate::import::PLANE;
use crate::support::paths::short_name;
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
        if snapshot.is_studying() {
            study_menus(ui, out);
        }
        ui.menu_button("Help", |ui| {
            out.on(ui.button("Bring files by hand"), Dialog::FilesByHand);
            out.on(item(ui, &shortcuts::SHEET, true), Dialog::Shortcuts);
            out.on(ui.button("About fairtrip"), Dialog::About);
        });
        let mut row = Row::new(ui, "menu");
        row.right(|ui| {
            if presenting {
                out.on(ui.button("Stop presenting"), Action::Present(false));
            }
            let workspaces = [
                (Workspace::Plan, "Plan", "Plan a trip, and invite the others"),
                (Workspace::Study, "Study", "Watch the algorithms, with lessons and experiments"),
            ];
            let switch = ui.allocate_ui(egui::vec2(150.0, 23.0), |ui| {
                ui.spacing_mut().interact_size.y = 19.0;
                tabs(ui, snapshot.settings.workspace, &workspaces)
            });
            out.actions.extend(switch.inner.map(Action::Enter));
            if !presenting {
                on_the_right(ui, out);
            }
            ui.add_enabled_ui(share::is_possible(snapshot), |ui| share::button(ui, snapshot, out));
        });
    });
}

fn study_menus(ui: &mut Ui, out: &mut Outbox) {
    ui.menu_button("Lessons", |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for (index, lesson) in lessons::bundled().iter().enumerate() {
            out.on(ui.button(format!("{}. {}", index + 1, lesson.title)), LessonAction::OpenBundled(index));
        }
        ui.separator();
        out.on(ui.button("An empty plane, for your own example"), Action::Open(Request::Files(vec![PLANE.into()])));
        out.on(ui.button("Write a lesson").on_hover_text("It begins with what is on the screen"), LessonAction::Write);
        out.on(ui.button("Open a lesson…"), Action::AskForPath(Purpose::Open));
    });
    ui.menu_button("Experiments", |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for &experiment in Experiment::all() {
            out.on(ui.button(experiment.about()), Action::OpenExperiment(experiment));
        }
    });
}

fn item(ui: &mut Ui, shortcut: &Shortcut, enabled: bool) -> Response {
    ui.add_enabled(enabled, Button::new(shortcut.name).shortcut_text(ui.ctx().format_shortcut(&shortcut.keys)))
        .accessible_name(shortcut.name)
}

fn file(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    out.on(item(ui, &shortcuts::NEW, true).on_hover_text("A new trip on this map"), Action::Open(Request::NewTrip));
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
    out.on(ui.button("Open the Helsinki example"), Action::Open(Request::Example));
    ui.separator();
    out.on(ui.button("Get a city…").on_hover_text("Download a town's map and timetables"), CityAction::Begin);
    out.on(ui.button("Downloads…"), CityAction::ShowDownloads);
    ui.separator();
    out.on(item(ui, &shortcuts::SAVE, true), Action::Save(None));
    out.on(item(ui, &shortcuts::SAVE_AS, true), Action::AskForPath(Purpose::Save(None)));
    ui.add_enabled_ui(share::is_possible(snapshot), |ui| share::menu(ui, snapshot, out));
    ui.separator();
    out.on(item(ui, &shortcuts::QUIT, true), Action::Quit);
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
        if snapshot.is_studying() {
            ui.checkbox(&mut settings.show_cheapest, "The cheapest plan, as a ghost");
        }
        ui.checkbox(&mut settings.show_transit, "Stops and lines");
        ui.separator();
        for (theme, name) in [(Theme::System, "The system's theme"), (Theme::Light, "Light"), (Theme::Dark, "Dark")] {
            ui.radio_value(&mut settings.theme, theme, name);
        }
    });
    ui.separator();
    out.on(ui.button("Online tiles…"), Dialog::Tiles(Box::new(snapshot.settings.clone())));
}
