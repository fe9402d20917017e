//! Shows what was understood of a list, and lets one say what it holds and what each column means.

use crate::app::state::Action;
use crate::app::widgets::{self, Outbox, cut_short, dialog_buttons, primary, quiet, strong};
use crate::app::work::list_preview::{ListChoice, ListPreview};
use crate::app::work::opening::Request;
use crate::import::lists::{Column, ColumnSummary, End, ListKind, Part};
use crate::support::text::{clipped, count};
use egui::{Button, ComboBox, RichText, ScrollArea, Ui};

const IGNORED: &str = "(ignored)";
const PARTS: [Part; 11] = [
    Part::Address,
    Part::Coordinates,
    Part::Lat,
    Part::Lon,
    Part::Street,
    Part::Number,
    Part::Postcode,
    Part::Town,
    Part::X,
    Part::Y,
    Part::Node,
];

pub fn show(ui: &mut Ui, preview: &ListPreview, out: &mut Outbox) {
    let choice = &preview.choice;
    let kinds = [
        (ListKind::Members, "Members", "They replace the group"),
        (ListKind::Places, "Places", "They join the map's places"),
    ];
    if let Some(kind) = widgets::tabs(ui, choice.kind, &kinds) {
        out.push(Action::RereadList(ListChoice { kind, ..choice.clone() }));
    }
    ScrollArea::vertical().max_height(230.0).show(ui, |ui| {
        egui::Grid::new("columns").min_col_width(160.0).spacing([10.0, 4.0]).show(ui, |ui| {
            for heading in ["Column", "First value", "Read as"] {
                quiet(ui, heading);
            }
            ui.end_row();
            for (index, column) in preview.reading.columns.iter().enumerate() {
                ui.label(strong(clipped(&column.heading, 22)));
                ui.label(clipped(&column.first_cell, 22));
                ui.push_id(index, |ui| meaning(ui, choice, column, out));
                ui.end_row();
            }
        });
    });
    ui.separator();
    let (noun, verb) = if choice.kind == ListKind::Members { ("member", "Use") } else { ("place", "Add") };
    let mut words = format!("{verb} the {noun}s");
    match &preview.reading.outcome {
        Ok(understood) => {
            words = format!("{verb} {}", count(understood.count, noun));
            for row in &understood.first_rows {
                cut_short(ui, row);
            }
            if choice.kind == ListKind::Members {
                quiet(ui, "They replace the group. Undo brings it back.");
            }
            for note in &understood.notes {
                ui.label(RichText::new(note).small().color(ui.visuals().warn_fg_color));
            }
        }
        Err(error) => drop(ui.colored_label(ui.visuals().error_fg_color, error.to_string())),
    }
    dialog_buttons(ui, |ui| {
        let is_ready = preview.rereading.is_none() && preview.reading.outcome.is_ok();
        let has_the_keyboard = ui.memory(|memory| memory.focused().is_some());
        let apply = ui.add_enabled_ui(is_ready, |ui| primary(ui, &words)).inner;
        if is_ready && !has_the_keyboard {
            apply.request_focus();
        }
        if apply.clicked() {
            out.actions.extend([Action::Open(Request::List(choice.clone())), Action::Show(None)]);
        }
        out.on(ui.button("Cancel"), Action::Show(None));
    });
}

fn meaning(ui: &mut Ui, choice: &ListChoice, column: &ColumnSummary, out: &mut Outbox) {
    let words = |meaning: Option<Column>| match meaning {
        Some(Column::Tag) => "category".to_owned(),
        meaning => meaning.map_or(IGNORED.to_owned(), Column::heading),
    };
    let picker =
        ComboBox::from_id_salt("meaning").selected_text(words(column.meaning)).width(150.0).show_ui(ui, |ui| {
            for offer in std::iter::once(None).chain(offers(choice.kind).into_iter().map(Some)) {
                if ui.add(Button::selectable(offer == column.meaning, words(offer))).clicked() {
                    let mut choice = choice.clone();
                    choice.renaming.insert(column.heading.clone(), offer.map(Column::heading).unwrap_or_default());
                    out.push(Action::RereadList(choice));
                }
            }
        });
    picker.response.accessible_name(format!("What {} means", column.heading));
}

fn offers(kind: ListKind) -> Vec<Column> {
    let at = |end| PARTS.map(|part| Column::At(end, part));
    match kind {
        ListKind::Members => {
            [&[Column::Name, Column::Mode, Column::Errands][..], &at(End::From), &at(End::To)].concat()
        }
        ListKind::Places => {
            let plain = [Column::Name, Column::Category, Column::Hours, Column::Website, Column::Phone, Column::Id];
            [&plain[..], &at(End::Only)].concat()
        }
    }
}
