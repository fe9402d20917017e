//! The searchable list that a kind of place is picked from.

use crate::app::model::category_offers::offers;
use crate::app::model::own_places::Visitor;
use crate::app::state::{Action, Placing, Snapshot};
use crate::app::widgets::{Outbox, quiet};
use crate::planner::ANYWHERE;
use crate::support::text::{capitalised, clipped, grouped};
use egui::{Button, Key, Modifiers, Popup, Response, RichText, ScrollArea, TextEdit};

/// Opens under `button` when that is clicked, and returns the category picked. Or it asks for a spot on the map.
pub fn show(button: &Response, snapshot: &Snapshot<'_>, visitor: Visitor, out: &mut Outbox) -> Option<String> {
    let popup = Popup::from_toggle_button_response(button)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .accessible_name("Kinds of place");
    let shown = popup.show(|ui| {
        let id = button.id.with("search");
        let (mut text, mut marked): (String, usize) =
            if button.clicked() { Default::default() } else { ui.data(|data| data.get_temp(id)).unwrap_or_default() };
        ui.set_width(260.0);
        let field = TextEdit::singleline(&mut text).hint_text("pizza, chemist, restaurant+vegan…").return_key(None);
        let field = ui.add(field.desired_width(f32::INFINITY).margin(egui::Margin::symmetric(6, 4)));
        if ui.memory(|memory| memory.focused().is_none_or(|focused| focused == button.id)) {
            field.request_focus();
        }
        let matches = offers(snapshot.scenario, &snapshot.dataset.places, &text);
        let pressed = |key| {
            field.has_focus() && !button.clicked() && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
        };
        let step = isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp));
        marked =
            if field.changed() { 0 } else { marked.saturating_add_signed(step).min(matches.len().saturating_sub(1)) };
        let mut picked = None;
        if let Some(offer) = matches.get(marked)
            && pressed(Key::Enter)
        {
            picked = Some(offer.category.clone());
        }
        let wide = |ui: &mut egui::Ui, words: &str| {
            ui.add(Button::selectable(false, words).min_size(egui::vec2(ui.available_width(), 0.0)))
        };
        if wide(ui, "A certain spot on the map…").clicked() {
            out.push(Action::Place(Some(Placing::Spot(visitor))));
            ui.close();
        }
        let is_for_the_venue = visitor == Visitor::Group && snapshot.scenario.query.kind().has_a_venue();
        if is_for_the_venue && wide(ui, "Anywhere, at any street corner").clicked() {
            picked = Some(ANYWHERE.to_owned());
        }
        ui.separator();
        ScrollArea::vertical().max_height(280.0).min_scrolled_height(280.0).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (index, offer) in matches.iter().enumerate() {
                let name = if offer.name.contains('=') { offer.name.clone() } else { capitalised(&offer.name) };
                let icon = egui::AtomExt::atom_size(RichText::new(offer.icon).size(15.0), egui::vec2(18.0, 16.0));
                let row = Button::selectable(index == marked, (icon, clipped(&name, 34)))
                    .right_text(RichText::new(grouped(offer.count as u128)).weak());
                let row = ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0))).accessible_name(&offer.name);
                if index == marked && step != 0 {
                    row.scroll_to_me(None);
                }
                if row.clicked() {
                    picked = Some(offer.category.clone());
                }
            }
            if matches.is_empty() {
                quiet(ui, "This map has no such kind of place.");
            }
        });
        ui.data_mut(|data| data.insert_temp(id, (text, marked)));
        if picked.is_some() {
            // Enter opens it again, for the next.
            button.request_focus();
            ui.close();
        }
        picked
    });
    shown?.inner
}
