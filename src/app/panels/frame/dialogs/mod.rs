//! The modal dialogs.

mod area;
mod city;
mod downloads;
mod help;
mod list;
mod path;
mod share;

use super::shortcuts;
use crate::app::model::settings::Settings;
use crate::app::state::{Action, Dialog};
use crate::app::widgets::{Outbox, dialog_buttons, primary, quiet};
use crate::support::{paths::short_name, text::count};
use egui::Ui;

pub fn show(ui: &Ui, dialog: &mut Dialog, settings: &Settings, out: &mut Outbox) {
    let title = match dialog {
        Dialog::Path(prompt) => path::title(&prompt.purpose),
        Dialog::Unsaved(name, _) => format!("Save your changes to {name}?"),
        Dialog::Recover(_) => "Pick up where you left off?".into(),
        Dialog::List(preview) => format!("What is in {}?", short_name(&preview.choice.file.path)),
        Dialog::Tiles(_) => "Online tiles".into(),
        Dialog::City(_) => "Get a city".into(),
        Dialog::Cut(..) => "This map is too large to open whole".into(),
        Dialog::Downloads(_) => "Downloads".into(),
        Dialog::Share(_) => "Share the plan".into(),
        Dialog::FilesByHand => "Bring files by hand".into(),
        Dialog::Shortcuts => "Keyboard shortcuts".into(),
        Dialog::About => format!("fairtrip {}", env!("CARGO_PKG_VERSION")),
    };
    let id = egui::Id::unique(("dialog", std::mem::discriminant(dialog)));
    let frame = egui::Frame::window(ui.style()).inner_margin(20);
    let modal = egui::Modal::new(id).frame(frame).area(egui::Modal::default_area(id).accessible_name(&title)).show(
        ui.ctx(),
        |ui| {
            ui.set_width(match dialog {
                Dialog::Shortcuts | Dialog::Share(_) => 620.0,
                Dialog::City(_) | Dialog::Cut(..) => city::WIDTH,
                _ => 520.0,
            });
            ui.spacing_mut().item_spacing.y = 8.0;
            ui.heading(title);
            content(ui, dialog, settings, out);
        },
    );
    // A stray click beside the dialog is no reason to lose a download.
    let is_downloading = matches!(dialog, Dialog::City(city) if city.is_downloading());
    if modal.should_close() && !(is_downloading && modal.backdrop_response.clicked()) {
        out.push(Action::Show(None));
    }
}

fn content(ui: &mut Ui, dialog: &mut Dialog, settings: &Settings, out: &mut Outbox) {
    match dialog {
        Dialog::Path(prompt) => return path::show(ui, prompt, out),
        Dialog::Unsaved(_, then) => {
            ui.label("They will be lost if you do not.");
            return dialog_buttons(ui, |ui| {
                if primary(ui, "Save").clicked() {
                    out.push(Action::Save(then.take()));
                }
                out.on(ui.button("Cancel"), Action::Show(None));
                if ui.button("Don't save").clicked()
                    && let Some(pending) = then.take()
                {
                    out.push(Action::Proceed(pending));
                }
            });
        }
        Dialog::Recover(work) => {
            let members = count(work.scenario.members().len(), "member");
            let map = short_name(work.scenario.map.network.first()).replace("builtin:", "");
            ui.label(format!(
                "fairtrip was stopped with unsaved work: the {} of {members} on {map}.",
                work.scenario.query.kind()
            ));
            return dialog_buttons(ui, |ui| {
                out.on(primary(ui, "Restore"), Action::Recover(work.as_ref().clone()));
                out.on(ui.button("Ask me next time"), Action::Show(None));
                out.on(ui.button("Discard"), Action::Discard(work.as_ref().clone()));
            });
        }
        Dialog::List(preview) => return list::show(ui, preview, out),
        Dialog::Tiles(draft) => return tiles(ui, draft, settings, out),
        Dialog::City(city) => return city::show(ui, city, out),
        Dialog::Cut(too_large, choice) => return city::cut(ui, too_large, choice, out),
        Dialog::Downloads(list) => return downloads::show(ui, list, out),
        Dialog::Share(preview) => return share::show(ui, preview, out),
        Dialog::FilesByHand => help::files_by_hand(ui),
        Dialog::Shortcuts => shortcuts::sheet(ui),
        Dialog::About => help::about(ui),
    }
    dialog_buttons(ui, |ui| out.on(primary(ui, "Close"), Action::Show(None)));
}

fn tiles(ui: &mut Ui, draft: &mut Settings, settings: &Settings, out: &mut Outbox) {
    ui.checkbox(&mut draft.online_tiles, "Show tiles from a server over the drawn map");
    for (name, text) in [("Address", &mut draft.tile_address), ("Credit", &mut draft.tile_credit)] {
        let label = ui.label(name);
        ui.add(egui::TextEdit::singleline(text).desired_width(f32::INFINITY)).labelled_by(label.id);
    }
    let usable = draft.has_usable_tile_address();
    if usable {
        quiet(
            ui,
            "The server learns which areas you look at. \
             Tiles are kept on the disk; where one cannot be had, the drawn map shows.",
        );
    } else {
        ui.colored_label(
            ui.visuals().error_fg_color,
            "An address begins with https:// or http://, and holds {z}, {x} and {y}.",
        );
    }
    dialog_buttons(ui, |ui| {
        if ui.add_enabled_ui(usable, |ui| primary(ui, "Apply")).inner.clicked() {
            out.configure(settings, |settings| settings.clone_from(draft));
            out.push(Action::Show(None));
        }
        out.on(ui.button("Cancel"), Action::Show(None));
    });
}
