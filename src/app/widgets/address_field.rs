//! A field for an address, a place's name, coordinates or a map link, with suggestions under it.

use super::controls::{quiet, select_all};
use super::outbox::Outbox;
use crate::app::state::Placing;
use crate::app::state::{Action, Snapshot};
use crate::geometry::Point;
use crate::map::Hit;
use crate::map::kinds::plain_name;
use crate::support::text::clipped;
use egui::{Button, Id, Key, Modifiers, Popup, Response, RichText, TextEdit, Ui};

const LEAST_LIST_WIDTH: f32 = 300.0;

pub struct AddressField<'a> {
    pub id: Id,
    pub name: &'a str,
    pub hint: &'a str,
    /// What it shows while no one types in it.
    pub text: String,
    /// In map coordinates. Of two suggestions that fit alike, the nearer comes first.
    pub near: Point,
    /// What a click on the map would place instead, where nothing is found.
    pub by_click: Option<Placing>,
}

/// What is being typed. One serves any number of fields, since only one has the keyboard.
#[derive(Default)]
pub struct Typing {
    field: Option<Id>,
    text: String,
    /// With the arrow keys, or by a first Enter that could have meant several things.
    marked: Option<usize>,
    /// Enter was pressed, perhaps before the suggestions had come.
    is_entered: bool,
}

struct Choice {
    hit: Option<usize>,
    /// None where that is not offered.
    wants_to_click: Option<bool>,
}

impl Typing {
    /// Returns the field, and what was chosen in it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        snapshot: &Snapshot<'_>,
        field: AddressField<'_>,
        out: &mut Outbox,
    ) -> (Response, Option<Hit>) {
        let mut text = if self.field == Some(field.id) { self.text.clone() } else { field.text };
        let whole =
            ui.painter().layout_no_wrap(text.clone(), egui::TextStyle::Body.resolve(ui.style()), egui::Color32::BLACK);
        let is_long = self.field != Some(field.id) && whole.size().x + 12.0 > ui.available_width();
        let edit = TextEdit::singleline(&mut text).id(field.id).hint_text(field.hint).return_key(None).char_limit(2000);
        // A long address is set smaller, so that its number stays in sight.
        let edit = if is_long {
            edit.font(egui::FontId::proportional(11.0)).margin(egui::Margin::symmetric(4, 4))
        } else {
            edit.margin(egui::Margin::symmetric(6, 3))
        };
        let response = ui.add(edit.desired_width(ui.available_width()));
        let response = response.accessible_name(field.name);
        if response.gained_focus() && self.field != Some(field.id) {
            select_all(ui, field.id, &text);
            // The map's names are gathered while the first letters are typed.
            out.push(Action::Search(String::new(), field.near));
        }
        if response.changed() {
            out.push(Action::Search(text.clone(), field.near));
            *self = Self { field: Some(field.id), text, marked: None, is_entered: false };
        }
        if self.field != Some(field.id) {
            return (response, None);
        }

        let search = snapshot.search;
        if response.has_focus() {
            self.read_keys(ui, search.hits.len());
        }
        let has_answered = search.has_answered(&self.text);
        let certain =
            search.hits.first().filter(|hit| has_answered && (hit.is_certain || hit.is_a_stand_in)).map(|_| 0);
        let mut chosen = None;
        if self.is_entered && has_answered {
            self.is_entered = false;
            chosen = self.marked.or(certain);
            self.marked = search.hits.first().is_some_and(|hit| !hit.is_far_fetched).then_some(0);
        }
        let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
        let mut choice = Choice { hit: chosen, wants_to_click: field.by_click.map(|_| false) };
        let is_in_use = self.suggest(snapshot, &response, self.marked.or(certain), &mut choice);
        if choice.wants_to_click == Some(true) {
            *self = Self::default();
            out.push(Action::Place(field.by_click));
            return (response, None);
        }
        let mut chosen = choice.hit;
        if !response.has_focus() && !is_in_use {
            if !is_escaped {
                chosen = chosen.or(self.marked).or(certain);
                if chosen.is_none() && !self.text.trim().is_empty() {
                    let why =
                        search.failure.as_ref().map_or("no one place was chosen for it.".into(), ToString::to_string);
                    out.push(Action::Warn(format!("“{}” was not used: {why}", clipped(self.text.trim(), 60))));
                }
            }
            *self = Self::default();
        }
        let hit = chosen.and_then(|index| search.hits.get(index)).cloned();
        if let Some(hit) = &hit {
            *self = Self::default();
            if hit.is_a_stand_in {
                out.push(Action::Warn(format!(
                    "On this map {}, so {} stands in for it. Drag the marker if that is too far.",
                    hit.kind, hit.name
                )));
            }
        }
        (response, hit)
    }

    fn read_keys(&mut self, ui: &Ui, hits: usize) {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if pressed(Key::ArrowDown) && hits > 0 {
            self.marked = Some(self.marked.map_or(0, |marked| (marked + 1).min(hits - 1)));
        }
        if pressed(Key::ArrowUp) {
            self.marked = self.marked.map(|marked| marked.saturating_sub(1));
        }
        self.is_entered |= pressed(Key::Enter);
    }

    /// Says whether the pointer is at work in the list.
    fn suggest(&self, snapshot: &Snapshot<'_>, field: &Response, lit: Option<usize>, choice: &mut Choice) -> bool {
        let search = snapshot.search;
        let list =
            Popup::from_response(field).open(!self.text.trim().is_empty()).accessible_name("Suggestions").show(|ui| {
                ui.set_width(field.rect.width().max(LEAST_LIST_WIDTH));
                ui.spacing_mut().item_spacing.y = 1.0;
                if search.hits.first().is_some_and(|hit| hit.is_far_fetched) {
                    ui.colored_label(ui.visuals().warn_fg_color, "Not on this map. These are somewhat like it.");
                } else if self.marked.is_some()
                    && search.hits.first().is_some_and(|hit| !hit.is_certain && !hit.is_a_stand_in)
                {
                    ui.colored_label(ui.visuals().warn_fg_color, "Which one? Enter takes the marked one.");
                }
                for (index, hit) in search.hits.iter().enumerate() {
                    let row = Button::selectable(Some(index) == lit, two_lines(ui, hit)).sense(egui::Sense::CLICK);
                    if ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0))).clicked() {
                        choice.hit = Some(index);
                    }
                }
                if let Some(failure) = &search.failure {
                    ui.colored_label(ui.visuals().error_fg_color, failure.to_string());
                } else if search.hits.is_empty() {
                    quiet(ui, if search.is_idle() { "Nothing on this map has that name." } else { "Searching…" });
                }
                let is_lost = search.is_idle() && !search.hits.first().is_some_and(|hit| hit.is_certain);
                if is_lost && let Some(wants_to_click) = &mut choice.wants_to_click {
                    *wants_to_click =
                        ui.add(Button::new("Click the spot on the map").sense(egui::Sense::CLICK)).clicked();
                }
            });
        let is_pressed = field.ctx.input(|input| input.pointer.any_down() || input.pointer.any_released());
        list.is_some_and(|list| {
            is_pressed && field.ctx.pointer_latest_pos().is_some_and(|at| list.response.rect.contains(at))
        })
    }
}

fn two_lines(ui: &Ui, hit: &Hit) -> egui::text::LayoutJob {
    let about = [plain_name(&hit.kind), clipped(&hit.locality, 60)];
    let about: Vec<String> = about.into_iter().filter(|part| !part.is_empty()).collect();
    super::controls::paragraph(
        ui,
        [RichText::new(clipped(&hit.name, 60) + "\n"), RichText::new(about.join(" · ")).small().weak()],
    )
}
