//! Where each panel goes.

use super::{dialogs, example, menu, notice, search_box, shortcuts};
use crate::app::panels::map::{MapPanel, beside_the_field_card};
use crate::app::panels::planning::{answer, question};
use crate::app::panels::studying::{comparison, experiments, inspector, lesson, race};
use crate::app::state::{Action, AppState, Snapshot, Tab};
use crate::app::widgets;
use crate::app::widgets::paint::colour;
use crate::app::widgets::{Outbox, Typing};
use crate::draw::Palette;
use egui::{CentralPanel, Frame, Margin, Panel, Rect, ScrollArea, Ui};

/// What the panels keep for themselves between frames.
#[derive(Default)]
pub struct Panels {
    pub map: MapPanel,
    pub question: question::QuestionPanel,
    searching: Typing,
    race: race::RaceWindow,
}

impl Panels {
    /// Of `state`, only the draft in an open dialog is changed.
    pub fn show(&mut self, ui: &mut Ui, state: &mut AppState, out: &mut Outbox) {
        let mut map_rect = ui.max_rect();
        let mut room = map_rect;
        match Snapshot::new(state, Palette { dark: ui.visuals().dark_mode }) {
            Some(snapshot) => {
                map_rect = self.show_document(ui, state, &snapshot, out);
                room = beside_the_field_card(&snapshot, map_rect);
            }
            None => {
                CentralPanel::default_margins().show(ui, |_| {});
            }
        }
        notice::show(ui, state, map_rect, room, out);
        if let Some(dialog) = &mut state.dialog {
            dialogs::show(ui, dialog, &state.settings, out);
        }
    }

    /// Returns where the map is.
    fn show_document(&mut self, ui: &mut Ui, state: &AppState, snapshot: &Snapshot<'_>, out: &mut Outbox) -> Rect {
        let panel = |x, y| Frame::new().fill(colour(snapshot.palette.paper())).inner_margin(Margin::symmetric(x, y));
        if state.dialog.is_none() {
            shortcuts::read(ui, snapshot, state.presenting, out);
        }
        let near = self.map.camera.centre(snapshot);
        Panel::top("menu").frame(panel(8, 5)).show(ui, |ui| {
            menu::show(ui, snapshot, state.presenting, out, |ui, out| {
                search_box::show(ui, snapshot, &mut self.searching, near, out)
            });
        });
        if snapshot.is_studying() {
            Panel::bottom("inspector").frame(panel(12, 6)).show(ui, |ui| inspector::bar::show(ui, snapshot, out));
        }
        if !state.presenting {
            let side = Panel::left("question").frame(panel(0, 0)).default_size(392.0).size_range(330.0..=560.0);
            side.show(ui, |ui| scrolled(ui, |ui| self.question.show(ui, snapshot, near, out)));
        }
        Panel::right("answer").frame(panel(0, 0)).default_size(310.0).size_range(280.0..=700.0).show(ui, |ui| {
            let margin = Margin { left: 12, right: 12, top: 8, bottom: 0 };
            Frame::new().inner_margin(margin).show(ui, |ui| tabs(ui, snapshot, state.tab, out));
            ui.add_space(-6.0);
            scrolled(ui, |ui| match state.tab {
                Tab::Search => inspector::details::show(ui, snapshot, out),
                tab => answer::show(ui, snapshot, tab, out),
            });
        });
        if snapshot.document.is_example && !snapshot.is_studying() {
            Panel::top("example").frame(panel(12, 6)).show(ui, |ui| example::show(ui, out));
        }
        if let Some(open) = &state.lesson {
            Panel::top("lesson").frame(panel(14, 8)).show(ui, |ui| lesson::show(ui, snapshot, open, out));
        }
        let map = CentralPanel::no_frame().show(ui, |ui| self.map.show(ui, snapshot, state.home.as_ref(), out));
        if let Some(running) = &state.comparison {
            comparison::show(ui, snapshot, running, out);
        }
        self.race.show(ui, snapshot, state.race.as_ref(), out);
        if let Some(run) = &state.experiment {
            experiments::show(ui, snapshot, run, out);
        }
        map.response.rect
    }
}

fn scrolled(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| Frame::new().inner_margin(Margin::symmetric(12, 8)).show(ui, content));
}

fn tabs(ui: &mut Ui, snapshot: &Snapshot<'_>, chosen: Tab, out: &mut Outbox) {
    let tabs = [
        (Tab::Plan, "Overview", "The stops, and how fair the trips are"),
        (Tab::Itineraries, "Itineraries", "What each member does, and when"),
        (Tab::Search, "Search", "What the algorithm holds at this step"),
    ];
    match widgets::tabs(ui, chosen, if snapshot.is_studying() { &tabs } else { &tabs[..2] }) {
        Some(Tab::Search) if !snapshot.timeline.watching => out.push(Action::Watch(true)),
        Some(tab) => out.push(Action::ShowTab(tab)),
        None => {}
    }
}
