//! The search box: streets, addresses and places of the open map, and pasted coordinates or links.

use super::shortcuts;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets;
use crate::app::widgets::Outbox;
use crate::app::work::search;
use crate::app::work::task::Task;
use crate::geometry::Point;
use crate::map::Hit;
use crate::support::text::clipped;
use egui::{Button, Key, Popup, RichText, TextEdit, Ui};

const WIDTH: f32 = 294.0;

#[derive(Default)]
pub struct SearchBox {
    text: String,
    searching: Option<Task<Vec<Hit>>>,
    hits: Vec<Hit>,
    highlighted: usize,
    open: bool,
    /// Enter was pressed, perhaps before the hits had come.
    accepted: bool,
}

impl SearchBox {
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot<'_>, near: Point, out: &mut Outbox) {
        let field = ui.add(
            TextEdit::singleline(&mut self.text)
                .hint_text("Search the map, or paste coordinates")
                .desired_width(WIDTH)
                .margin(egui::Margin::symmetric(8, 4)),
        );
        let field = field.accessible_name(shortcuts::SEARCH.name);
        if ui.input_mut(|input| input.consume_shortcut(&shortcuts::SEARCH.keys)) {
            self.text.clear();
            field.request_focus();
        }
        if field.changed() {
            self.searching = Some(search::start(snapshot.waker, snapshot.dataset.clone(), self.text.clone(), near));
            self.open = true;
            self.accepted = false;
        }
        if let Some(hits) = Task::finish(&mut self.searching) {
            self.hits = hits.unwrap_or_default();
            self.highlighted = 0;
        }
        let pressed = |key| ui.input(|input| input.key_pressed(key));
        if field.has_focus() {
            if pressed(Key::ArrowDown) {
                self.highlighted += 1;
            }
            if pressed(Key::ArrowUp) {
                self.highlighted = self.highlighted.saturating_sub(1);
            }
            self.highlighted = self.highlighted.min(self.hits.len().saturating_sub(1));
        }
        if field.lost_focus() && pressed(Key::Enter) {
            self.accepted = true;
        }
        let mut chosen = None;
        if self.accepted && self.searching.is_none() {
            self.accepted = false;
            chosen = Some(self.highlighted);
        }
        if self.text.trim().is_empty() {
            self.open = false;
        }
        Popup::from_response(&field)
            .open_bool(&mut self.open)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .accessible_name("Search results")
            .show(|ui| {
                ui.set_width(WIDTH - 16.0);
                for (index, hit) in self.hits.iter().enumerate() {
                    let row = Button::selectable(index == self.highlighted, clipped(&hit.name, 60))
                        .right_text(RichText::new(&hit.kind).small().weak())
                        .truncate();
                    if ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0))).clicked() {
                        chosen = Some(index);
                    }
                }
                if self.hits.is_empty() {
                    widgets::quiet(
                        ui,
                        if self.searching.is_some() { "Searching…" } else { "Nothing on this map has that name." },
                    );
                }
            });
        if let Some(hit) = chosen.and_then(|index| self.hits.get(index)) {
            out.push(Action::ShowSearchResult(hit.at, hit.name.clone()));
            self.open = false;
        }
    }
}
