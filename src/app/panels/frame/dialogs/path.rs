//! Asks for a path. The system's dialog opens too, but it may be absent or hang, so a path can always be typed.

use crate::app::state::{Action, CityAction, PathPrompt, Purpose};
use crate::app::widgets::{Outbox, cut_short, dialog_buttons, primary, quiet, split_row};
use crate::app::work::export::Sharing;
use crate::export::Format;
use crate::platform::files;
use crate::support::paths::short_name;
use egui::text::{CCursor, CCursorRange};
use egui::{Button, TextEdit, Ui};
use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf, is_separator};

const MOST_ENTRIES: usize = 2000;

pub fn title(purpose: &Purpose) -> String {
    match purpose {
        Purpose::Open => "Open a map, timetable, list, scenario or lesson".into(),
        Purpose::Lesson(_) => "Save the lesson".into(),
        Purpose::Export(_, Sharing::Replay) => "Save the replay".into(),
        Purpose::Save(_) => "Save the scenario".into(),
        Purpose::Export(_, Sharing::Alternatives) => "Save the page of alternatives".into(),
        Purpose::Export(Format::Html, _) => "Save the page, to send it".into(),
        Purpose::Export(format, _) => format!("Export as {}", format.extension().to_uppercase()),
        Purpose::Experiment => "Save the readings and the plot".into(),
        Purpose::Locate(missing) => format!("Where is {}?", short_name(&missing.path)),
    }
}

pub fn show(ui: &mut Ui, prompt: &mut PathPrompt, out: &mut Outbox) {
    if let Purpose::Locate(missing) = &prompt.purpose {
        ui.label(format!(
            "The scenario needs it, and it is no longer at {}. The members are kept.",
            missing.path.display()
        ));
        if let Some(origin) = &missing.origin {
            let again = |ui: &mut Ui| {
                out.on(primary(ui, "Download it again").on_hover_text(&origin.address), CityAction::FetchAgain);
            };
            split_row(ui, again, |ui| cut_short(ui, format!("It was a download: {}", origin.title)));
        }
    }
    if let Some(failure) = &prompt.failure {
        ui.colored_label(ui.visuals().error_fg_color, failure.to_string());
    }
    let mut field = TextEdit::singleline(&mut prompt.text)
        .desired_width(f32::INFINITY)
        .margin(egui::Margin::symmetric(8, 6))
        .show(ui);
    let response = field.response.response.clone().accessible_name("Path");
    if !ui.is_sizing_pass()
        && let Some(from) = prompt.focus_from.take()
    {
        field
            .state
            .cursor
            .set_char_range(Some(CCursorRange::two(CCursor::new(from), CCursor::new(prompt.text.chars().count()))));
        field.state.store(ui.ctx(), response.id);
        response.request_focus();
    }
    if response.changed() {
        // Whoever types has no system dialog, or no use for it.
        prompt.system = None;
    }
    entries(ui, prompt, out);
    let path = prompt.completed(prompt.typed_path());
    let writes = prompt.purpose.writes().is_some();
    let usable = if writes {
        !prompt.text.trim().is_empty() && !prompt.text.ends_with(is_separator)
    } else {
        files::exists(&path)
    };
    let replaces = writes && files::exists(&path);
    quiet(
        ui,
        if replaces {
            format!("{} exists, and would be replaced.", short_name(&path))
        } else {
            "Type or paste a path, or pick from the list.".into()
        },
    );
    dialog_buttons(ui, |ui| {
        let verb = if replaces {
            "Replace"
        } else if writes {
            "Save"
        } else {
            "Open"
        };
        let entered = response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if ui.add_enabled_ui(usable, |ui| primary(ui, verb)).inner.clicked() || entered && usable && !replaces {
            out.push(Action::PathChosen(path));
        } else if entered {
            prompt.focus_from = Some(prompt.text.chars().count());
        }
        out.on(ui.button("Cancel"), Action::Show(None));
    });
}

/// What the folder holds that begins as the typed name does.
fn entries(ui: &mut Ui, prompt: &mut PathPrompt, out: &mut Outbox) {
    let typed = prompt.typed_path();
    let (folder, beginning) = match typed.parent() {
        Some(parent) if !prompt.text.ends_with(is_separator) => {
            (Path::new(".").join(parent), short_name(&typed).to_lowercase())
        }
        _ => (Path::new(".").join(&typed), String::new()),
    };
    if prompt.listing.as_ref().is_none_or(|(listed, _)| *listed != folder) {
        prompt.listing = Some((folder.clone(), list(&folder)));
    }
    let writes = prompt.purpose.writes().is_some();
    let up = format!("..{MAIN_SEPARATOR_STR}");
    let mut names = vec![&up];
    if let Some((_, listed)) = &prompt.listing {
        names.extend(listed.iter().filter(|name| writes || name.to_lowercase().starts_with(&beginning)));
    }
    let mut picked = None;
    egui::ScrollArea::vertical().max_height(200.0).min_scrolled_height(200.0).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for name in names {
            let row = Button::selectable(false, name.as_str()).truncate();
            if ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0))).clicked() {
                picked = Some(name.clone());
            }
        }
    });
    let Some(name) = picked else { return };
    let folder = files::absolute(&folder);
    let target = if name == up { folder.parent().unwrap_or(&folder).join("") } else { entry_shown_as(&folder, &name) };
    let is_folder = name.ends_with(is_separator);
    if is_folder && writes && !beginning.is_empty() {
        // The name that was typed goes along into the folder.
        prompt.retype(&target.join(short_name(&typed)));
    } else {
        prompt.retype(&target);
    }
    if !is_folder && !writes {
        out.push(Action::PathChosen(target));
    }
}

/// A name that is not UTF-8 is not shown as it is.
fn entry_shown_as(folder: &Path, name: &str) -> PathBuf {
    match files::list(folder).take(MOST_ENTRIES).find(|entry| short_name(entry) == name.trim_end_matches(is_separator))
    {
        Some(entry) if name.ends_with(is_separator) => entry.join(""),
        Some(entry) => entry,
        None => folder.join(name),
    }
}

/// Folders first, each with a separator after its name, and nothing hidden.
fn list(folder: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for entry in files::list(folder).take(MOST_ENTRIES) {
        let ending = if files::is_folder(&entry) { MAIN_SEPARATOR_STR } else { "" };
        let name = format!("{}{ending}", short_name(&entry));
        if !name.starts_with('.') {
            names.push(name);
        }
    }
    names.sort_by_key(|name| (!name.ends_with(is_separator), name.to_lowercase()));
    names
}
