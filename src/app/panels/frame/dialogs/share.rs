//! The Share dialog: a form, whom it is for, and what they will get.

use crate::app::state::Action;
use crate::app::widgets::{Outbox, dialog_buttons, primary, quiet};
use crate::app::work::export::Sharing;
use crate::app::work::share_preview::SharePreview;
use crate::export::{Format, Preview};
use crate::support::text::{capitalised, clipped};
use egui::{Button, ColorImage, ComboBox, Frame, ScrollArea, TextureHandle, TextureOptions, Ui, vec2};
use std::sync::Arc;

const FORMS_WIDTH: f32 = 190.0;
/// The dialog fits the least window with this.
const PREVIEW_HEIGHT: f32 = 420.0;

const FOR_GUESTS: [(Format, &str); 3] =
    [(Format::Text, "Summary for a chat"), (Format::Html, "Page for a phone"), (Format::Calendar, "Calendar entry")];
const FOR_PROGRAMS: [(Format, &str); 5] = [
    (Format::Png, "Slide (PNG)"),
    (Format::Svg, "Slide (SVG)"),
    (Format::Geojson, "Routes (GeoJSON)"),
    (Format::Gpx, "Tracks (GPX)"),
    (Format::Csv, "Spreadsheet (CSV)"),
];

pub fn show(ui: &mut Ui, chosen: &SharePreview, out: &mut Outbox) {
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(FORMS_WIDTH);
            ui.spacing_mut().item_spacing.y = 2.0;
            forms(ui, chosen, out);
            ui.add_space(12.0);
            ui.add_enabled_ui(chosen.sharing != Sharing::Alternatives, |ui| reader(ui, chosen, out));
        });
        ui.add_space(6.0);
        ui.vertical(|ui| {
            Frame::new().fill(ui.visuals().faint_bg_color).corner_radius(8).inner_margin(12).show(ui, |ui| {
                let area = ScrollArea::vertical().id_salt(chosen.format.extension()).auto_shrink(false);
                area.max_height(PREVIEW_HEIGHT).min_scrolled_height(PREVIEW_HEIGHT).show(ui, |ui| {
                    match &chosen.preview {
                        None => drop(ui.spinner().accessible_name("Making the preview")),
                        Some(Ok(preview)) => content(ui, preview),
                        Some(Err(error)) => drop(ui.colored_label(ui.visuals().error_fg_color, error.to_string())),
                    }
                });
            })
        });
    });
    dialog_buttons(ui, |ui| {
        let save = Action::Export(chosen.format, chosen.sharing);
        if chosen.format == Format::Text {
            if primary(ui, "Copy").clicked() {
                out.actions.extend([Action::CopySummary(chosen.sharing), Action::Show(None)]);
            }
            out.on(ui.button("Save…"), save);
        } else {
            out.on(primary(ui, "Save…"), save);
        }
        out.on(ui.button("Close"), Action::Show(None));
    });
}

fn forms(ui: &mut Ui, chosen: &SharePreview, out: &mut Outbox) {
    let reader = if chosen.sharing == Sharing::Alternatives { Sharing::WithEveryone } else { chosen.sharing };
    let mut form = |ui: &mut Ui, name: &str, format: Format, sharing: Sharing| {
        let obstacle = format.obstacle(&chosen.solved);
        let button = Button::selectable((format, sharing) == (chosen.format, chosen.sharing), name);
        let button = ui.add_enabled(obstacle.is_none(), button.min_size(vec2(FORMS_WIDTH, 26.0)));
        out.on(
            button.on_disabled_hover_text(capitalised(obstacle.unwrap_or_default())),
            Action::Preview(format, sharing),
        );
    };
    for (format, name) in FOR_GUESTS {
        form(ui, name, format, reader);
    }
    form(ui, "Page of plans to vote on", Format::Html, Sharing::Alternatives);
    ui.separator();
    for (format, name) in FOR_PROGRAMS {
        form(ui, name, format, reader);
    }
}

fn reader(ui: &mut Ui, chosen: &SharePreview, out: &mut Outbox) {
    let members = &chosen.solved.overview.members;
    let name = |sharing: Sharing| match sharing {
        Sharing::WithMember(member) => format!("For {} alone", clipped(&members[member].heading, 16)),
        _ => "For everyone".to_owned(),
    };
    let picker =
        ComboBox::from_id_salt("reader").selected_text(name(chosen.sharing)).width(FORMS_WIDTH).show_ui(ui, |ui| {
            for sharing in std::iter::once(Sharing::WithEveryone).chain((0..members.len()).map(Sharing::WithMember)) {
                out.on(
                    ui.add(Button::selectable(sharing == chosen.sharing, name(sharing))),
                    Action::Preview(chosen.format, sharing),
                );
            }
        });
    picker.response.accessible_name("Whom it is for");
    quiet(
        ui,
        match (chosen.sharing, chosen.format) {
            (Sharing::WithMember(_), _) => "It shows no one else's home.",
            (Sharing::Alternatives, _) | (_, Format::Text | Format::Calendar) => "It shows no one's home.",
            _ => "It shows where everyone starts.",
        },
    );
}

fn content(ui: &mut Ui, preview: &Arc<Preview>) {
    if !preview.text.is_empty() {
        ui.label(preview.text.trim_end());
    }
    let Some(picture) = &preview.picture else { return };
    let id = egui::Id::unique("previewed picture");
    let known = ui.data(|data| data.get_temp::<(Arc<Preview>, TextureHandle)>(id));
    let texture = match known {
        Some((of, texture)) if Arc::ptr_eq(&of, preview) => texture,
        _ => {
            let size = [picture.width(), picture.height()].map(|side| side as usize);
            let texture = ui.ctx().load_texture(
                "preview",
                ColorImage::from_rgba_premultiplied(size, picture.data()),
                TextureOptions::LINEAR,
            );
            ui.data_mut(|data| data.insert_temp(id, (preview.clone(), texture.clone())));
            texture
        }
    };
    ui.add(
        egui::Image::new(&texture).max_width(ui.available_width()).corner_radius(6).alt_text("The preview's picture"),
    );
}
