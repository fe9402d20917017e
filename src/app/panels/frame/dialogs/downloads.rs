//! The downloaded files, to refresh or delete.

use crate::app::state::{Action, CityAction};
use crate::app::widgets::{self, Outbox, cut_short, dialog_buttons, primary, quiet, split_row, strong};
use crate::app::work::downloads::Downloads;
use crate::cities::{Content, Kept};
use crate::support::text::bytes;
use egui::{Button, ScrollArea, Ui};
use std::path::Path;

pub fn show(ui: &mut Ui, downloads: &Downloads, out: &mut Outbox) {
    if downloads.files.is_empty() {
        ui.label("Nothing is downloaded yet.");
    }
    ui.add_enabled_ui(downloads.refreshing.is_none(), |ui| {
        ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for kept in &downloads.files {
                row(ui, downloads, kept, out);
            }
        });
    });
    quiet(ui, format!("Kept in {}", downloads.folder.display()));
    match &downloads.outcome {
        Some(Ok(text)) => drop(ui.label(text)),
        Some(Err(error)) => drop(ui.colored_label(ui.visuals().error_fg_color, error.to_string())),
        None => {}
    }
    match &downloads.refreshing {
        Some(task) if widgets::progress(ui, task.progress()) => out.push(CityAction::Stop),
        Some(_) => {}
        None => dialog_buttons(ui, |ui| {
            out.on(primary(ui, "Close"), Action::Show(None));
            out.on(ui.button("Get a city…"), CityAction::Begin);
        }),
    }
}

fn row(ui: &mut Ui, downloads: &Downloads, kept: &Kept, out: &mut Outbox) {
    let title = &kept.origin.title;
    let is_in_use = downloads.in_use.contains(&kept.path);
    let is_deleted = downloads.deleted.contains(&kept.path);
    let buttons = |ui: &mut Ui| {
        let delete = ui.add_enabled(!is_in_use, Button::new("Delete")).accessible_name(format!("Delete {title}"));
        out.on(delete.on_disabled_hover_text("The open trip uses it"), CityAction::Delete(Box::new(kept.clone())));
        let verb = if kept.is_whole { "Refresh" } else { "Resume" };
        out.on(ui.button(verb).accessible_name(format!("{verb} {title}")), CityAction::Refresh(kept.path.clone()));
    };
    ui.add_enabled_ui(!is_deleted, |ui| split_row(ui, buttons, |ui| cut_short(ui, strong(title))));
    let state = match (is_deleted, kept.is_whole) {
        (true, true) => "Deleted. A saved trip that needs it will offer to download it again.".into(),
        (true, false) => "Deleted.".into(),
        (false, _) => about(kept, &downloads.folder),
    };
    quiet(ui, state);
    ui.add_space(10.0);
}

fn about(kept: &Kept, usual_folder: &Path) -> String {
    let content = match kept.origin.content {
        Content::Map => "Map",
        Content::Timetable => "Timetable",
    };
    let state = if kept.is_whole { "from" } else { "unfinished, begun" };
    let folder = kept.path.parent().filter(|&folder| folder != usual_folder);
    let folder = folder.map(|folder| format!(" · in {}", folder.display())).unwrap_or_default();
    format!("{content} · {} · {state} {}{folder}", bytes(kept.bytes), kept.age_in_words())
}
