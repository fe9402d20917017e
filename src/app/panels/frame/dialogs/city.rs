//! Getting a city, and choosing a part of a map that is too large.

use super::area;
use crate::app::state::{Action, CityAction, Dialog};
use crate::app::widgets::{self, Outbox, cut_short, dialog_buttons, primary, quiet, split_row, strong};
use crate::app::work::city::{AreaChoice, CityDownload};
use crate::app::work::opening::TooLarge;
use crate::cities::{Item, Offer};
use crate::support::text::bytes;
use egui::{RichText, ScrollArea, Ui};

pub const WIDTH: f32 = 740.0;
/// So that the dialog holds still from one step to the next.
const BODY_HEIGHT: f32 = area::MAP_SIDE + 56.0;

pub fn show(ui: &mut Ui, city: &mut CityDownload, out: &mut Outbox) {
    ui.add_enabled_ui(!city.is_downloading(), |ui| {
        area::town_field(ui, &mut city.choice);
        body(ui, |ui| match &mut city.choice {
            choice if choice.area.is_none() || !choice.is_ready() => area::hits(ui, choice),
            _ => beside_the_map(ui, city),
        });
    });
    if city.should_look_again() && !ui.input(|input| input.pointer.any_down()) {
        out.push(CityAction::LookUp);
    }
    ui.add_space(4.0);
    if let Some(progress) = city.progress() {
        if widgets::progress(ui, progress) {
            out.push(CityAction::Stop);
        }
        return;
    }
    let mut by_hand = Outbox::default();
    split_row(ui, |ui| buttons(ui, city, out), |ui| by_hand.on(ui.link("Bring files by hand"), Dialog::FilesByHand));
    out.actions.extend(by_hand.actions);
}

fn body(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_height(BODY_HEIGHT);
        content(ui);
    });
}

fn with_the_map(ui: &mut Ui, choice: &mut AreaChoice) {
    ui.vertical(|ui| {
        ui.set_width(area::MAP_SIDE);
        if let Some(chosen) = &mut choice.area {
            area::map(ui, chosen);
        }
    });
    ui.add_space(10.0);
}

fn beside_the_map(ui: &mut Ui, city: &mut CityDownload) {
    ui.horizontal_top(|ui| {
        with_the_map(ui, &mut city.choice);
        ui.vertical(|ui| {
            ScrollArea::vertical().max_height(BODY_HEIGHT).auto_shrink(false).show(ui, |ui| {
                if let Some(failure) = &city.failure {
                    ui.colored_label(ui.visuals().error_fg_color, failure.to_string());
                }
                match city.offer().cloned() {
                    Some(offer) => what_is_on_offer(ui, &offer, city),
                    None if !city.has_looked() => before_looking(ui),
                    None => {}
                }
            });
        });
    });
}

fn before_looking(ui: &mut Ui) {
    ui.label(strong("Does the square hold everyone's home?"));
    ui.label("Only what lies in it is opened. A smaller one opens sooner.");
    quiet(
        ui,
        "Nothing has gone to the network yet. The next step reads the catalogues of Geofabrik and the Mobility \
         Database, a few MB, and asks them how large the files for this area are.",
    );
}

fn what_is_on_offer(ui: &mut Ui, offer: &Offer, city: &mut CityDownload) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 18.0;
    for warning in city.thin_service.iter().chain(&offer.warnings) {
        ui.colored_label(ui.visuals().warn_fg_color, warning);
    }
    ui.label(strong(if offer.maps.len() == 1 { "Map" } else { "Maps" }));
    for item in &offer.maps {
        split_row(ui, |ui| size(ui, item), |ui| cut_short(ui, &item.origin.title));
        terms(ui, item, "© OpenStreetMap contributors, ODbL", 0.0);
    }
    ui.add_space(8.0);
    ui.label(strong("Timetables"));
    if offer.feeds.is_empty() {
        ui.label("None is listed here. You can walk, cycle and drive, and add your agency's GTFS feed later.");
    }
    for item in &offer.feeds {
        let mut is_ticked = city.is_ticked(item);
        let tick = |ui: &mut Ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            let checkbox = egui::Checkbox::new(&mut is_ticked, &item.origin.title);
            if ui.add_enabled(item.can_be_fetched(), checkbox).on_hover_text(&item.origin.title).changed() {
                city.ticks.insert(item.origin.file_name.clone(), is_ticked);
            }
        };
        split_row(ui, |ui| size(ui, item), tick);
        terms(ui, item, "Licence", 18.0);
    }
}

fn size(ui: &mut Ui, item: &Item) {
    match (&item.kept, item.bytes) {
        (Some(kept), _) => quiet(ui, format!("here, from {}", kept.age_in_words())),
        (None, Some(size)) => ui.label(bytes(size)),
        (None, None) => quiet(ui, "size not known"),
    };
}

fn terms(ui: &mut Ui, item: &Item, name: &str, indent: f32) {
    ui.horizontal(|ui| {
        ui.add_space(indent);
        match &item.origin.licence {
            Some(address) => ui.hyperlink_to(RichText::new(name).small(), address).on_hover_text(address),
            None => quiet(ui, "Licence not stated"),
        };
        if let Some(doubt) = item.standing.doubt() {
            quiet(ui, format!("· {doubt}"));
        }
    });
    ui.add_space(4.0);
}

fn buttons(ui: &mut Ui, city: &CityDownload, out: &mut Outbox) {
    match city.offer() {
        Some(offer) => {
            let ticked = offer.maps.iter().chain(&offer.feeds).filter(|item| city.is_ticked(item));
            let sizes: Vec<Option<u64>> = ticked.filter(|item| item.kept.is_none()).map(|item| item.bytes).collect();
            let known = sizes.iter().flatten().fold(0, |sum: u64, &size| sum.saturating_add(size));
            let verb = match (sizes.is_empty(), sizes.contains(&None)) {
                (true, _) => "Open".to_owned(),
                (false, false) => format!("Download {}", bytes(known)),
                (false, true) if known > 0 => format!("Download over {}", bytes(known)),
                (false, true) => "Download".to_owned(),
            };
            out.on(primary(ui, &verb), CityAction::Download);
        }
        None => {
            let button = ui.add_enabled_ui(city.choice.area.is_some(), |ui| primary(ui, "See what is on offer"));
            out.on(button.inner, CityAction::LookUp);
        }
    }
    out.on(ui.button("Cancel"), Action::Show(None));
}

pub fn cut(ui: &mut Ui, too_large: &TooLarge, choice: &mut AreaChoice, out: &mut Outbox) {
    area::town_field(ui, choice);
    body(ui, |ui| {
        let explain = |ui: &mut Ui| {
            ui.label(too_large.reason.headline());
            ui.label("A part of it takes far less. Type your town, and fit the square to it.");
        };
        if choice.area.is_some() && choice.is_ready() {
            ui.horizontal_top(|ui| {
                with_the_map(ui, choice);
                ui.vertical(explain);
            });
        } else if choice.text.is_empty() {
            explain(ui);
        } else {
            area::hits(ui, choice);
        }
    });
    dialog_buttons(ui, |ui| {
        out.on(ui.add_enabled_ui(choice.area.is_some(), |ui| primary(ui, "Open this area")).inner, CityAction::Cut);
        out.on(ui.button("Cancel"), Action::Show(None));
    });
}
