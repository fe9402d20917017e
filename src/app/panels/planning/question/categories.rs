//! The stops, errands or venue, and the places that are pinned or ruled out.

use super::{category_picker, clock, together, who_may};
use crate::app::model::edit::Edit;
use crate::app::model::own_places::{Visitor, fixed_for};
use crate::app::state::Snapshot;
use crate::app::widgets::{self, Outbox, Row, cut_short, heading, quiet, split_row, symbol, symbol_if, typed};
use crate::map::kinds::{icon, plain_name};
use crate::scenario::{Order, OwnPlace, QueryKind};
use crate::support::text::{capitalised, grouped};
use egui::{RichText, Ui};

/// A longer shortlist belongs in a list of places.
const MOST_LISTED_OWN_PLACES: usize = 30;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let query = &snapshot.scenario.query;
    let categories = query.categories();
    let (button, name, hint) = match query.kind() {
        QueryKind::Outing => ("+ Add a stop", "Add a stop", "Choose the kinds of place to visit together."),
        QueryKind::Errands => ("+ Add an errand", "Add an errand", "Choose the errands to share out."),
        QueryKind::Meetup => ("Choose the venue", "Choose the venue", "Choose the kind of place to meet at."),
    };
    heading(ui, "What", |ui| {
        together::order(ui, snapshot, out);
        // Its id must not change when a checkbox appears before it, for it has the keyboard.
        let button = ui
            .scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique("add a category")), |ui| ui.button(button));
        let button = button.inner.accessible_name(name);
        if let Some(category) = category_picker::show(&button, snapshot, Visitor::Group, out) {
            out.push(Edit::Categories([categories, &[category]].concat()));
        }
    });
    if categories.is_empty() {
        quiet(ui, hint);
    }
    for index in 0..categories.len() {
        ui.push_id(index, |ui| row(ui, snapshot, index, out));
    }

    other_own_places(ui, snapshot, out);
    constraints(ui, snapshot, out);
}

fn row(ui: &mut Ui, snapshot: &Snapshot<'_>, index: usize, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let categories = scenario.query.categories();
    let category = &categories[index];
    let is_ordered = scenario.query.kind().moves_together() && scenario.query.order() == Order::Given;
    let spot = fixed_for(scenario, snapshot.dataset, category);
    let mut changed = categories.to_vec();
    let mut row = Row::new(ui, "category");
    row.left(|ui| {
        let colour = snapshot.scene.and_then(|scene| scene.candidates.index_of(category)).unwrap_or(index);
        let mark = if is_ordered { (index + 1).to_string() } else { String::new() };
        widgets::badge(ui, &mark, snapshot.palette.category(colour));
        if let Some(spot) = spot {
            out.actions.extend(name_field(ui, spot, &scenario.own_places[spot]).map(Into::into));
        } else {
            ui.add_sized(
                [16.0, 20.0],
                egui::Label::new(RichText::new(icon(category, &snapshot.dataset.places)).size(16.0)),
            );
            cut_short(ui, capitalised(&plain_name(category)));
        }
    });
    row.right(|ui| {
        if scenario.query.kind().shares_out() {
            who_may::show(ui, snapshot, category, out);
        }
        if scenario.running_clock().is_some() {
            clock::stay(ui, snapshot, category, out);
        } else if let Some(count) = snapshot.dataset.places.count_of(category) {
            quiet(ui, grouped(count as u128)).on_hover_text("How many this map has");
        }
        ui.spacing_mut().item_spacing.x = 0.0;
        if is_ordered {
            if symbol_if(ui, index > 0, "↑", &format!("Visit {category} earlier")).clicked() {
                changed.swap(index, index - 1);
            }
            if symbol_if(ui, index + 1 < categories.len(), "↓", &format!("Visit {category} later")).clicked() {
                changed.swap(index, index + 1);
            }
        }
        if symbol(ui, "×", &format!("Remove {category}")).clicked() {
            match spot {
                Some(spot) => out.push(Edit::RemoveOwnPlace(spot)),
                None => drop(changed.remove(index)),
            }
        }
    });
    if changed != categories {
        out.push(Edit::Categories(changed));
    }
}

fn name_field(ui: &mut Ui, index: usize, place: &OwnPlace) -> Option<Edit> {
    let shown = if place.name.is_empty() { &place.category } else { &place.name };
    let label = format!("The name of own place {}", index + 1);
    let name = typed(ui, &label, shown.clone(), ui.available_width() - 8.0, |text| Ok(text.to_owned()))?;
    (name != *shown).then_some(Edit::RenameOwnPlace(index, name))
}

/// Those that are no row of any query: a shortlist's, a spot of a member's own, or one that nothing visits.
fn other_own_places(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let rows = QueryKind::ALL.iter().filter_map(|&kind| scenario.query_of(kind)).flat_map(|query| query.categories());
    let rows = rows.filter_map(|category| fixed_for(scenario, snapshot.dataset, category));
    let rows: Vec<usize> = rows.collect();
    let others = scenario.own_places.iter().enumerate().filter(|(index, _)| !rows.contains(index));
    for (index, place) in others.take(MOST_LISTED_OWN_PLACES) {
        let mut renamed = None;
        let remove = |ui: &mut Ui| {
            out.on(symbol(ui, "×", &format!("Remove own place {}", index + 1)), Edit::RemoveOwnPlace(index))
        };
        split_row(ui, remove, |ui| {
            ui.weak("Own place").on_hover_text(&place.category);
            renamed = name_field(ui, index, place);
        });
        out.actions.extend(renamed.map(Into::into));
    }
}

fn constraints(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let pinned =
        snapshot.scenario.pinned.iter().map(|(category, id)| ("Pinned", id, "Unpin", Edit::Unpin(category.clone())));
    for (state, id, verb, edit) in
        pinned.chain(snapshot.scenario.ruled_out.iter().map(|id| ("Ruled out", id, "Allow", Edit::Allow(id.clone()))))
    {
        let own = snapshot.scenario.own_places.iter().enumerate().find(|(index, _)| OwnPlace::id(*index) == *id);
        // Finding a place by its id reads through all of them, so the name is kept.
        let name = ui.data_mut(|data| {
            let places = &snapshot.dataset.places;
            let name = || match places.with_id(id).map(|place| places.get(place).name) {
                Some("") | None => id.clone(),
                Some(name) => name.to_owned(),
            };
            data.get_temp_mut_or_insert_with(egui::Id::unique((snapshot.dataset.stamp, id)), name).clone()
        });
        let name = own.map(|(_, place)| place.name.clone()).filter(|name| !name.is_empty()).unwrap_or(name);
        split_row(
            ui,
            |ui| out.on(symbol(ui, "×", &format!("{verb} {name}")), edit),
            |ui| cut_short(ui, RichText::new(format!("{state}: {name}")).weak()),
        );
    }
}
