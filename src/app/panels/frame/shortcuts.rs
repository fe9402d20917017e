//! The keyboard, and the sheet that lists it.

use crate::app::model::edit::Edit;
use crate::app::panels::studying::inspector::timeline;
use crate::app::state::{Action, Dialog, Placing, Purpose, Snapshot};
use crate::app::widgets;
use crate::app::widgets::Outbox;
use crate::app::work::export::Sharing;
use crate::app::work::opening::Request;
use crate::scenario::QueryKind;
use egui::{Key, KeyboardShortcut, Modifiers, Ui};

pub struct Shortcut {
    pub name: &'static str,
    pub keys: KeyboardShortcut,
}

const fn shortcut(name: &'static str, modifiers: Modifiers, key: Key) -> Shortcut {
    Shortcut { name, keys: KeyboardShortcut::new(modifiers, key) }
}

const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
pub const NEW: Shortcut = shortcut("New", Modifiers::COMMAND, Key::N);
pub const OPEN: Shortcut = shortcut("Open…", Modifiers::COMMAND, Key::O);
pub const SAVE: Shortcut = shortcut("Save", Modifiers::COMMAND, Key::S);
pub const SAVE_AS: Shortcut = shortcut("Save as…", COMMAND_SHIFT, Key::S);
pub const QUIT: Shortcut = shortcut("Quit", Modifiers::COMMAND, Key::Q);
pub const SEARCH: Shortcut = shortcut("Search the map", Modifiers::COMMAND, Key::F);
pub const UNDO: Shortcut = shortcut("Undo", Modifiers::COMMAND, Key::Z);
pub const REDO: Shortcut = shortcut("Redo", COMMAND_SHIFT, Key::Z);
pub const ADD_MEMBER: Shortcut = shortcut("Click members onto the map", Modifiers::NONE, Key::N);
pub const FIT: Shortcut = shortcut("Fit the plan", Modifiers::NONE, Key::F);
pub const PRESENT: Shortcut = shortcut("Presentation mode", Modifiers::NONE, Key::F5);
pub const SHEET: Shortcut = shortcut("Keyboard shortcuts", Modifiers::NONE, Key::F1);
const COPY: Shortcut = shortcut("Copy the summary", Modifiers::COMMAND, Key::E);
const WATCH: Shortcut = shortcut("Study: watch the search", Modifiers::NONE, Key::W);
const REGIONS: Shortcut = shortcut("Study: pruning regions", Modifiers::NONE, Key::R);

pub fn read(ui: &Ui, snapshot: &Snapshot<'_>, presenting: bool, out: &mut Outbox) {
    let pressed = |shortcut: &Shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut.keys));
    let key = |key: Key| pressed(&shortcut("", Modifiers::NONE, key));
    // Of two shortcuts on one key, the one with Shift is tried first: the other would match too.
    let anywhere = [
        (SAVE_AS, Action::AskForPath(Purpose::Save(None))),
        (SAVE, Action::Save(None)),
        (NEW, Action::Open(Request::NewTrip)),
        (COPY, Action::CopySummary(Sharing::WithEveryone)),
        (OPEN, Action::AskForPath(Purpose::Open)),
        (QUIT, Action::Quit),
        (PRESENT, Action::Present(!presenting)),
        (SHEET, Dialog::Shortcuts.into()),
    ];
    for (shortcut, action) in anywhere {
        if pressed(&shortcut) {
            out.push(action);
        }
    }
    if ui.ctx().text_edit_focused() || egui::Popup::is_any_open(ui.ctx()) {
        return;
    }
    let mut outside_fields = vec![
        (REDO, Action::Redo),
        (shortcut("", Modifiers::COMMAND, Key::Y), Action::Redo),
        (UNDO, Action::Undo),
        (ADD_MEMBER, Action::Place(Some(Placing::NewMember))),
        (FIT, Action::FitPlan),
    ];
    if snapshot.is_studying() {
        outside_fields.extend([
            (WATCH, Action::Watch(!snapshot.timeline.watching)),
            (REGIONS, Action::ShowRegions(!snapshot.overlays.regions)),
        ]);
    }
    for (shortcut, action) in outside_fields {
        if pressed(&shortcut) {
            out.push(action);
        }
    }
    let bare_keys = [
        (Key::Num1, Edit::Kind(QueryKind::Outing).into()),
        (Key::Num2, Edit::Kind(QueryKind::Errands).into()),
        (Key::Num3, Edit::Kind(QueryKind::Meetup).into()),
        (Key::Plus, Action::Zoom(1.0)),
        (Key::Equals, Action::Zoom(1.0)),
        (Key::Minus, Action::Zoom(-1.0)),
    ];
    for (bare_key, action) in bare_keys {
        if key(bare_key) {
            out.push(action);
        }
    }
    if let Some(marker) = snapshot.map.selected
        && (key(Key::Delete) || key(Key::Backspace))
    {
        out.push(if marker.is_end { Edit::RoundTrip(marker.member) } else { Edit::RemoveMember(marker.member) });
        out.push(Action::Select(None));
    }
    if ui.input(|input| input.key_pressed(Key::Escape)) {
        out.actions.extend([Action::Place(None), Action::Select(None), Action::CloseCard, Action::DismissNotice]);
    }
    if snapshot.map.selected.is_none() && ui.memory(|memory| memory.focused().is_none()) {
        timeline::read_keys(snapshot, key, out);
    }
}

pub fn sheet(ui: &mut Ui) {
    let named =
        [NEW, OPEN, SAVE, SAVE_AS, COPY, UNDO, REDO, SEARCH, ADD_MEMBER, FIT, WATCH, REGIONS, PRESENT, SHEET, QUIT];
    let named = named.map(|shortcut| (ui.ctx().format_shortcut(&shortcut.keys), shortcut.name.trim_end_matches('…')));
    let others = [
        ("1  2  3", "Outing, errands, meetup"),
        ("+  −", "Zoom"),
        ("← ↑ → ↓", "Pan, or move the selected marker"),
        ("Enter", "While adding: place at the middle"),
        ("Delete", "Remove the selected marker"),
        ("Escape", "Stop adding, or close"),
        ("Tab", "Next control"),
        ("Space", "While watching: play or pause"),
        ("←  →", "While watching: one step"),
        ("B", "While watching: the next better plan"),
        ("Home  End", "While watching: first or last step"),
        ("[  ]", "While watching: slower or faster"),
    ];
    ui.horizontal_top(|ui| {
        for (index, rows) in
            [named.to_vec(), others.map(|(keys, meaning)| (keys.to_owned(), meaning)).to_vec()].into_iter().enumerate()
        {
            egui::Grid::new(("shortcuts", index)).spacing([14.0, 0.0]).show(ui, |ui| {
                for (keys, meaning) in rows {
                    ui.label(widgets::strong(keys));
                    ui.label(meaning);
                    ui.end_row();
                }
            });
            ui.add_space(16.0);
        }
    });
}
