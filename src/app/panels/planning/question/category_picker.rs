//! The searchable list that a kind of place is picked from.

use crate::app::model::own_places::Visitor;
use crate::app::state::{Action, Placing, Snapshot};
use crate::app::widgets::{Outbox, quiet};
use crate::map::Places;
use crate::planner::ANYWHERE;
use crate::scenario::QueryKind;
use crate::support::text::{clipped, fold, grouped};
use egui::{Button, Popup, Response, RichText, ScrollArea, TextEdit};

/// What people go out for comes before the commonest things, which are benches and car parks.
const USUAL: [&str; 16] = [
    "cafe",
    "restaurant",
    "bar",
    "pub",
    "cinema",
    "museum",
    "park",
    "theatre",
    "library",
    "ice cream",
    "fast food",
    "supermarket",
    "bakery",
    "pharmacy",
    "bank",
    "post office",
];
const MOST_LISTED: usize = 300;
const MOST_COMBINED: usize = 40;

/// Opens under `button` when that is clicked, and returns the category picked. Or it asks for a spot on the map.
pub fn show(button: &Response, snapshot: &Snapshot<'_>, visitor: Visitor, out: &mut Outbox) -> Option<String> {
    let popup = Popup::from_toggle_button_response(button)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .accessible_name("Kinds of place");
    let shown = popup.show(|ui| {
        let id = button.id.with("search");
        let mut text =
            if button.clicked() { String::new() } else { ui.data(|data| data.get_temp(id)).unwrap_or_default() };
        ui.set_width(250.0);
        let field = ui.add(
            TextEdit::singleline(&mut text)
                .hint_text("cafe, pizza, restaurant+vegan…")
                .desired_width(f32::INFINITY)
                .margin(egui::Margin::symmetric(6, 4)),
        );
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if ui.memory(|memory| memory.focused().is_none_or(|focused| focused == button.id)) {
            field.request_focus();
        }
        let matches = offers(snapshot, &text);
        let mut picked = if entered { matches.first().map(|(name, _)| name.clone()) } else { None };
        let wide = |ui: &mut egui::Ui, words: &str| {
            ui.add(Button::selectable(false, words).min_size(egui::vec2(ui.available_width(), 0.0)))
        };
        if wide(ui, "A certain spot on the map…").clicked() {
            out.push(Action::Place(Some(Placing::Spot(visitor))));
            ui.close();
        }
        let is_for_the_venue = visitor == Visitor::Group && snapshot.scenario.query.kind() == QueryKind::Meetup;
        if is_for_the_venue && wide(ui, "Anywhere, at any street corner").clicked() {
            picked = Some(ANYWHERE.to_owned());
        }
        ui.separator();
        ScrollArea::vertical().max_height(280.0).min_scrolled_height(280.0).auto_shrink(false).show(ui, |ui| {
            for (index, (name, count)) in matches.iter().enumerate() {
                let row = Button::selectable(index == 0 && !text.is_empty(), clipped(name, 40))
                    .right_text(RichText::new(grouped(*count as u128)).weak())
                    .truncate();
                if ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0))).clicked() {
                    picked = Some(name.clone());
                }
            }
            if matches.is_empty() {
                quiet(ui, "This map has no such kind of place.");
            }
        });
        ui.data_mut(|data| data.insert_temp(id, text));
        if picked.is_some() {
            ui.close();
        }
        picked
    });
    shown?.inner
}

/// The scenario's own categories, then the map's. After a plus, the kinds that the places before it are too.
fn offers(snapshot: &Snapshot<'_>, text: &str) -> Vec<(String, usize)> {
    let places = &snapshot.dataset.places;
    if let Some((first, second)) = text.rsplit_once('+').filter(|(first, _)| places.of_category(first).is_ok()) {
        let both = |(name, _): (&str, usize)| {
            let category = format!("{}+{name}", first.trim());
            let count = places.of_category(&category).ok()?.len();
            Some((category, count))
        };
        return matching(places, second).into_iter().take(MOST_COMBINED).filter_map(both).collect();
    }
    let mut offers: Vec<(String, usize)> = Vec::new();
    for own in &snapshot.scenario.own_places {
        let is_new = fold(&own.category).contains(&fold(text))
            && places.count_of(&own.category).is_none()
            && offers.len() < MOST_LISTED;
        match offers.iter_mut().find(|(known, _)| fold(known) == fold(&own.category)) {
            Some((_, count)) => *count += 1,
            None if is_new => offers.push((own.category.clone(), 1)),
            None => {}
        }
    }
    offers.extend(matching(places, text).into_iter().map(|(name, count)| (name.to_owned(), count)));
    offers
}

/// Plain names first, and tags such as `cuisine=pizza` once something is typed.
fn matching<'a>(places: &'a Places, text: &str) -> Vec<(&'a str, usize)> {
    let wanted = fold(text).replace(" =", "=").replace("= ", "=");
    let repeats_a_plain_name = |name: &str, count: usize| {
        name.split_once('=').is_some_and(|(_, value)| places.plain_count(value) == Some(count))
    };
    let is_listed = |&(name, count): &(&str, usize)| {
        if !name.contains('=') {
            return name.contains(&wanted);
        }
        !wanted.is_empty() && name.contains(&wanted) && (wanted.contains('=') || !repeats_a_plain_name(name, count))
    };
    let mut matches: Vec<_> = places.categories().filter(is_listed).collect();
    matches.sort_by_cached_key(|&(name, count)| {
        let usual = USUAL.iter().position(|usual| *usual == name).unwrap_or(USUAL.len());
        (name != wanted, name.contains('='), !name.starts_with(&wanted), usual, std::cmp::Reverse(count))
    });
    matches.truncate(MOST_LISTED);
    matches
}
